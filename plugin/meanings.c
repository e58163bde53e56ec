#include "meanings.h"

#include "cbs/content.h"
#include "cbs/meaning.h"
#include "sbcap/describe.h"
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

static void show_content(const Shown *shown)
{
    const SbcValue *content = shown->value;
    const SbcIe *scheme = find_decoded(shown, SBC_IE_DATA_CODING_SCHEME);
    if (!sbc_fields_are_wanted(shown->beside, SBC_HF_PAGES, SBC_HF_TEXT_LINE))
        return;
    GString *why = g_string_truncate(shown->dissection->label, 0);
    unsigned pages = sbc_content_pages(content->octets, content->count, why);
    if (pages)
        add_part(shown, shown->inside, SBC_HF_PAGES, pages);

    g_autoptr(GString) text = g_string_new(NULL);
    char language[3] = "";
    if (pages && scheme &&
        sbc_content_text((uint8_t)scheme->number, content->octets, content->count, text, language,
                         why)) {
        if (*language)
            add_words(shown, shown->inside, SBC_HF_LANGUAGE, language);
        add_text(shown, text->str);
    }
    if (!shown->dissection->is_visible)
        return;
    const char *name = content->type->name;
    if (why->len)
        proto_item_set_text(shown->item, "%s: %u octets (%s)", name, content->count, why->str);
    else
        proto_item_set_text(shown->item, "%s: %u page%s", name, pages, plurality(pages, "", "s"));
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
