#include "meanings.h"

#include "cbs/coordinates.h"
#include "cbs/meaning.h"
#include "cbs/trigger.h"
#include "sbcap/describe.h"
#include "sbcap/extract.h"
#include "sbcap/types.h"

enum {
    LINE_CHARACTERS = 72, /* of up to three octets, so that a line fits in a label */
    CELL_BITS = 8,
};

/* A value, and where it is in the tree. */
typedef struct {
    SbcDissection *dissection;
    proto_tree *beside, *inside;
    proto_item *item;
    const SbcValue *value;
} Shown;

static proto_item *add_part(const Shown *shown, proto_tree *tree, SbcDisplayField field,
                            uint64_t number)
{
    SbcRange range = shown->value->range;
    return proto_tree_add_uint(tree, sbc_hf[field], shown->dissection->tvb, (int)range.offset,
                               (int)range.length, (uint32_t)number);
}

static void add_flag(const Shown *shown, SbcDisplayField field)
{
    SbcRange range = shown->value->range;
    proto_tree_add_boolean(shown->inside, sbc_hf[field], shown->dissection->tvb, (int)range.offset,
                           (int)range.length, (uint32_t)shown->value->number);
}

static proto_item *add_words(const Shown *shown, proto_tree *tree, SbcDisplayField field,
                             const char *words)
{
    SbcRange range = shown->value->range;
    return proto_tree_add_string(tree, sbc_hf[field], shown->dissection->tvb, (int)range.offset,
                                 (int)range.length,
                                 sbc_safe(shown->dissection->pinfo->pool, words));
}

/* Lets a collapsed line say what the command's reports say. */
static void describe(const Shown *shown)
{
    if (!shown->dissection->is_visible)
        return;
    GString *label = shown->dissection->label;
    g_string_assign(label, PITEM_FINFO(shown->item)->hfinfo->name);
    g_string_append(label, ": ");
    sbc_describe_value(label, shown->value, 0);
    proto_item_set_text(shown->item, "%s", label->str);
}

static void show_identifier(const Shown *shown)
{
    describe(shown);
    add_words(shown, shown->inside, SBC_HF_ALERT_TYPE,
              sbc_identifier((unsigned)shown->value->number).name);
}

static void show_serial(const Shown *shown)
{
    describe(shown);
    for (SbcDisplayField field = SBC_HF_SCOPE; field <= SBC_HF_UPDATE; field++)
        add_part(shown, shown->inside, field, shown->value->number);
}

static void show_scheme(const Shown *shown)
{
    describe(shown);
    add_words(shown, shown->inside, SBC_HF_ALPHABET,
              sbc_alphabet_name(sbc_scheme((uint8_t)shown->value->number).alphabet));
}

static void show_warning_type(const Shown *shown)
{
    describe(shown);
    add_part(shown, shown->inside, SBC_HF_ETWS_TYPE, shown->value->number);
    add_flag(shown, SBC_HF_ETWS_USER_ALERT);
    add_flag(shown, SBC_HF_ETWS_POPUP);
}

static void show_cell_id(const Shown *shown)
{
    add_part(shown, shown->beside, SBC_HF_CELL_ENB, shown->value->number >> CELL_BITS);
    add_part(shown, shown->beside, SBC_HF_CELL_LOCAL, shown->value->number % (1 << CELL_BITS));
}

static const SbcIe *find_decoded(const Shown *shown, SbcIeId id)
{
    const SbcIe *ie = sbc_pdu_find(shown->dissection->pdu, id);
    return ie && ie->value ? ie : NULL;
}

static void show_timing(const Shown *shown)
{
    const SbcIe *period = find_decoded(shown, SBC_IE_EXTENDED_REPETITION_PERIOD);
    if (!period)
        period = find_decoded(shown, SBC_IE_REPETITION_PERIOD);
    if (!period || !proto_field_is_referenced(shown->beside, sbc_hf[SBC_HF_TIMING]))
        return;
    GString *words = g_string_truncate(shown->dissection->label, 0);
    sbc_timing_append(words, period->number, (uint32_t)shown->value->number);
    proto_item_set_generated(add_words(shown, shown->beside, SBC_HF_TIMING, words->str));
}

/* After a line break, else after the last space that fits. */
static const char *end_of_line(const char *text)
{
    const char *after_space = NULL;
    const char *at = text;
    for (int count = 0; *at && count < LINE_CHARACTERS; count++, at = g_utf8_next_char(at)) {
        if (*at == '\n')
            return at + 1;
        if (*at == ' ')
            after_space = at + 1;
    }
    return *at && after_space ? after_space : at;
}

/* A label is too short for a long text, so the lines beneath it hold the whole. */
static void add_text(const Shown *shown, const char *text)
{
    wmem_allocator_t *pool = shown->dissection->pinfo->pool;
    proto_item *item = add_words(shown, shown->beside, SBC_HF_TEXT, text);
    if (!*end_of_line(text))
        return;
    proto_tree *lines = proto_item_add_subtree(item, sbc_ett[SBC_ETT_TEXT]);
    for (const char *end = NULL; *text; text = end) {
        end = end_of_line(text);
        char *line = wmem_strndup(pool, text, (size_t)(end - text));
        add_words(shown, lines, SBC_HF_TEXT_LINE, g_strchomp(line));
    }
}

/* Where some octets of a string are in the message. They are the last of its range. */
static SbcRange part_of(const Shown *shown, size_t offset, size_t size)
{
    SbcRange range = shown->value->range;
    if (range.length < shown->value->count) /* the IE came in fragments */
        return range;
    return (SbcRange){ range.offset + range.length - shown->value->count + (uint32_t)offset,
                       (uint32_t)size };
}

static void add_trigger(const Shown *shown, const SbcTrigger *trigger)
{
    tvbuff_t *tvb = shown->dissection->tvb;
    for (size_t i = 0; i < trigger->count; i++) {
        SbcRange at = part_of(shown, 1 + SBC_TRIGGER_HEADER_OCTETS + i * SBC_TRIGGER_ALERT_OCTETS,
                              SBC_TRIGGER_ALERT_OCTETS);
        uint32_t identifier = trigger->references[i] >> 16;
        uint32_t serial = trigger->references[i] & 0xffff;
        proto_item *item = proto_tree_add_item(shown->beside, sbc_hf[SBC_HF_TRIGGERED], tvb,
                                               (int)at.offset, (int)at.length, ENC_NA);
        proto_item_append_text(item, ": %u/0x%04x", identifier, serial);
        proto_tree *parts = proto_item_add_subtree(item, sbc_ett[SBC_ETT_VALUE]);
        proto_tree_add_uint(parts, sbc_hf[SBC_HF_TRIGGERED_IDENTIFIER], tvb, (int)at.offset, 2,
                            identifier);
        proto_tree_add_uint(parts, sbc_hf[SBC_HF_TRIGGERED_SERIAL], tvb, (int)at.offset + 2, 2,
                            serial);
    }
}

static void show_content(const Shown *shown)
{
    if (!sbc_fields_are_wanted(shown->beside, SBC_HF_PAGES, SBC_HF_TRIGGERED_SERIAL))
        return;
    SbcCoded coded = sbc_pdu_coded(shown->dissection->pdu, shown->value);
    g_auto(SbcText) text = sbc_text_of(NULL);
    SbcContentKind kind = sbc_content_read(&coded, &text);
    if (text.pages)
        add_part(shown, shown->inside, SBC_HF_PAGES, text.pages);

    SbcTrigger trigger;
    if (kind == SBC_CONTENT_TEXT) {
        if (*text.language)
            add_words(shown, shown->inside, SBC_HF_LANGUAGE, text.language);
        add_text(shown, text.string->str);
    } else if (coded.identifier == SBC_TRIGGER_IDENTIFIER &&
               sbc_trigger_read(coded.octets, coded.size, &trigger,
                                g_string_truncate(text.why, 0))) {
        add_trigger(shown, &trigger);
    }
    if (!shown->dissection->is_visible)
        return;
    const char *name = shown->value->type->name;
    if (text.why->len)
        proto_item_set_text(shown->item, "%s: %zu octets (%s)", name, coded.size, text.why->str);
    else
        proto_item_set_text(shown->item, "%s: %u page%s", name, text.pages,
                            plurality(text.pages, "", "s"));
}

static void add_point(const Shown *shown, proto_tree *tree, SbcRange at, SbcPoint point)
{
    tvbuff_t *tvb = shown->dissection->tvb;
    GString *words = g_string_truncate(shown->dissection->label, 0);
    sbc_point_append(words, point);
    proto_item *item = proto_tree_add_string(tree, sbc_hf[SBC_HF_POINT], tvb, (int)at.offset,
                                             (int)at.length, words->str);
    proto_tree *parts = proto_item_add_subtree(item, sbc_ett[SBC_ETT_POINT]);
    proto_tree_add_double(parts, sbc_hf[SBC_HF_LATITUDE], tvb, (int)at.offset, (int)at.length,
                          point.latitude);
    proto_tree_add_double(parts, sbc_hf[SBC_HF_LONGITUDE], tvb, (int)at.offset, (int)at.length,
                          point.longitude);
}

static void add_shape(const Shown *shown, const SbcCoordinates *coordinates, const SbcShape *shape)
{
    tvbuff_t *tvb = shown->dissection->tvb;
    SbcRange at = part_of(shown, shape->offset, shape->size);
    GString *words = g_string_truncate(shown->dissection->label, 0);
    sbc_shape_append(words, coordinates, shape, 0);
    words->str[0] = g_ascii_toupper(words->str[0]);
    proto_item *item = proto_tree_add_none_format(
        shown->inside, sbc_hf[shape->is_circle ? SBC_HF_CIRCLE : SBC_HF_POLYGON], tvb,
        (int)at.offset, (int)at.length, "%s", words->str);
    proto_tree *parts = proto_item_add_subtree(item, sbc_ett[SBC_ETT_SHAPE]);
    for (size_t i = 0; i < shape->count; i++) {
        size_t offset = shape->offset + (size_t)SBC_SHAPE_HEADER_OCTETS + i * SBC_POINT_BITS / 8;
        add_point(shown, parts, part_of(shown, offset, (SBC_POINT_BITS + 7) / 8),
                  coordinates->points[shape->first + i]);
    }
    if (shape->is_circle)
        proto_tree_add_double(parts, sbc_hf[SBC_HF_RADIUS], tvb, (int)at.offset, (int)at.length,
                              shape->radius);
}

static void show_coordinates(const Shown *shown)
{
    SbcCoordinates coordinates;
    describe(shown);
    if (!sbc_fields_are_wanted(shown->beside, SBC_HF_POLYGON, SBC_HF_WAIT) ||
        !sbc_coordinates_read(shown->value->octets, shown->value->count, &coordinates, NULL))
        return;
    for (size_t i = 0; i < coordinates.shape_count; i++)
        add_shape(shown, &coordinates, &coordinates.shapes[i]);
    if (coordinates.wait >= 0)
        add_part(shown, shown->inside, SBC_HF_WAIT, (uint64_t)coordinates.wait);
}

static void (*const showers[SBC_TYPE_LIMIT])(const Shown *shown) = {
    [SBC_IE_MESSAGE_IDENTIFIER] = show_identifier,
    [SBC_IE_SERIAL_NUMBER] = show_serial,
    [SBC_IE_REPETITION_PERIOD] = describe,
    [SBC_IE_EXTENDED_REPETITION_PERIOD] = describe,
    [SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED] = show_timing,
    [SBC_IE_DATA_CODING_SCHEME] = show_scheme,
    [SBC_IE_WARNING_TYPE] = show_warning_type,
    [SBC_IE_WARNING_MESSAGE_CONTENT] = show_content,
    [SBC_IE_WARNING_AREA_COORDINATES] = show_coordinates,
    [SBC_TYPE_CELL_ID] = show_cell_id,
    [SBC_TYPE_IE_ID] = describe,
};

void sbc_meanings_add(SbcDissection *dissection, proto_tree *tree, proto_item *item,
                      const SbcValue *value)
{
    SbcTypeId id = sbc_type_id(value->type);
    if (!showers[id])
        return;
    int subtree = sbc_ett[id < SBC_IE_LIMIT ? SBC_ETT_IE + id : SBC_ETT_VALUE];
    showers[id](&(Shown){ .dissection = dissection,
                          .beside = tree,
                          .inside = proto_item_add_subtree(item, subtree),
                          .item = item,
                          .value = value });
}
