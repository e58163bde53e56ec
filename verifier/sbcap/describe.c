#include "sbcap/describe.h"

#include "base/text.h"
#include "cbs/coordinates.h"
#include "cbs/meaning.h"
#include "cbs/trigger.h"
#include "sbcap/extract.h"
#include "sbcap/place_value.h"

#include <inttypes.h>

enum {
    MOST_HEX_OCTETS = 24,
};

static void append_hex(GString *out, const uint8_t *octets, size_t size)
{
    g_string_append_printf(out, "%zu octet%s", size, sbc_plural(size));
    for (size_t i = 0; i < MIN(size, MOST_HEX_OCTETS); i++)
        g_string_append_printf(out, i ? "%02x" : ": %02x", octets[i]);
    if (size > MOST_HEX_OCTETS)
        g_string_append(out, "...");
}

static void append_count(GString *out, size_t count, const char *noun)
{
    g_string_append_printf(out, "%zu %s%s", count, noun, sbc_plural(count));
}

/* Puts a comma after whatever has been written since `start`. */
static void separate(GString *out, size_t start)
{
    if (out->len > start)
        g_string_append(out, ", ");
}

static void describe_identifier(GString *out, unsigned number)
{
    g_string_append_printf(out, "%u (%s)", number, sbc_identifier(number).name);
}

static void describe_serial(GString *out, unsigned serial)
{
    g_string_append_printf(out, "0x%04x (%s, code %u, update %u)", serial,
                           sbc_scope_name(sbc_serial_scope(serial)), sbc_serial_code(serial),
                           sbc_serial_update(serial));
}

static void describe_seconds(GString *out, unsigned seconds)
{
    g_string_append_printf(out, "%u s", seconds);
}

static void describe_scheme(GString *out, unsigned dcs)
{
    SbcScheme scheme = sbc_scheme((uint8_t)dcs);
    g_string_append_printf(out, "0x%02x (%s", dcs, sbc_alphabet_name(scheme.alphabet));
    if (scheme.language)
        g_string_append_printf(out, ", %s", scheme.language);
    g_string_append_printf(out, "%s%s)", scheme.prefixed ? ", language in the text" : "",
                           scheme.has_header ? ", with a header" : "");
}

static void describe_warning_type(GString *out, unsigned type)
{
    const char *name = sbc_warning_type_name(type);
    g_string_append_printf(out, "0x%04x (%s%s%s)", type, name ? name : "reserved type",
                           type & 0x100 ? ", emergency user alert" : "",
                           type & 0x80 ? ", popup" : "");
}

static void describe_ie_id(GString *out, unsigned id)
{
    if (sbc_ie_name(id))
        g_string_append(out, sbc_ie_name(id));
    else
        g_string_append_printf(out, "IE %u", id);
}

/* The numbers that mean more than their type's row says. */
static void (*const number_describers[SBC_TYPE_LIMIT])(GString *out, unsigned number) = {
    [SBC_IE_MESSAGE_IDENTIFIER] = describe_identifier,
    [SBC_IE_SERIAL_NUMBER] = describe_serial,
    [SBC_IE_REPETITION_PERIOD] = describe_seconds,
    [SBC_IE_EXTENDED_REPETITION_PERIOD] = describe_seconds,
    [SBC_IE_DATA_CODING_SCHEME] = describe_scheme,
    [SBC_IE_WARNING_TYPE] = describe_warning_type,
    [SBC_TYPE_PLMN] = sbc_plmn_append,
    [SBC_TYPE_IE_ID] = describe_ie_id,
};

static void describe_number(GString *out, const SbcValue *value)
{
    const SbcType *type = value->type;
    const char *label = sbc_type_label(type, value->number);
    bool is_tac =
        value->type == &sbc_types[SBC_TYPE_TAC] || value->type == &sbc_types[SBC_TYPE_5GS_TAC];
    SbcTypeId id = sbc_type_id(type);
    if (number_describers[id])
        number_describers[id](out, (unsigned)value->number);
    else if (sbc_type_is_flag(type))
        g_string_append(out, "true");
    else if (label && value->type == &sbc_types[SBC_IE_CAUSE])
        g_string_append_printf(out, "%" PRIu64 " (%s)", value->number, label);
    else if (label)
        g_string_append(out, label);
    else if (type->form == SBC_FORM_BITS && !is_tac)
        g_string_append_printf(out, "0x%0*" PRIx64, (int)(value->count + 3) / 4, value->number);
    else
        g_string_append_printf(out, "%" PRIu64, value->number);
}

/* A PLMN and an id, written as sbc_place_append() does. */
static void describe_place(GString *out, const SbcValue *value)
{
    SbcTag tag = value->type->tag;
    const SbcValue *id = sbc_value_id(value);
    if (tag == SBC_TAG_GNB || tag == SBC_TAG_NG_ENB)
        g_string_append(out, tag == SBC_TAG_GNB ? "gNB " : "ng-eNB ");
    describe_number(out, &value->items[0]);
    g_string_append_c(out, ':');
    describe_number(out, id);
    bool is_node = tag == SBC_TAG_ENB || tag == SBC_TAG_GNB || tag == SBC_TAG_NG_ENB;
    if (is_node && id->type != &sbc_types[SBC_TYPE_MACRO_ENB_ID])
        g_string_append_printf(out, "/%u", id->count);
}

static void describe_list(GString *out, const SbcValue *list, size_t most_items)
{
    append_count(out, list->count, list->type->noun);
    for (size_t i = 0; i < MIN(list->count, most_items); i++) {
        g_string_append(out, i ? ", " : ": ");
        sbc_describe_value(out, &list->items[i], most_items);
    }
    if (most_items > 0 && list->count > most_items)
        g_string_append(out, ", ...");
}

/* Either a set of optional parts, or one thing with details: "001-01:17 (2 cells: ...)". */
static void describe_record(GString *out, const SbcValue *record, size_t most_items)
{
    bool is_set = record->type->optional_count > 0;
    size_t start = out->len;
    for (size_t i = 0; i < record->count; i++) {
        const SbcValue *member = &record->items[i];
        if (!member->type)
            continue;
        if (out->len > start)
            g_string_append(out, is_set ? "; " : " (");
        if (member->type == &sbc_types[SBC_TYPE_BROADCASTS])
            append_count(out, member->number, "broadcast");
        else
            sbc_describe_value(out, member, most_items);
        if (i > 0 && !is_set)
            g_string_append_c(out, ')');
    }
    if (out->len == start)
        g_string_append(out, "empty");
}

static void describe_diagnosis(GString *out, const SbcValue *item)
{
    enum {
        CRITICALITY,
        ID,
        TYPE_OF_ERROR
    };
    describe_number(out, &item->items[ID]);
    g_string_append(out, " (");
    describe_number(out, &item->items[TYPE_OF_ERROR]);
    g_string_append(out, ", ");
    describe_number(out, &item->items[CRITICALITY]);
    g_string_append_c(out, ')');
}

static void describe_coordinates(GString *out, const SbcValue *value, size_t most_items)
{
    SbcCoordinates coordinates;
    g_autoptr(GString) why = g_string_new(NULL);
    if (sbc_coordinates_read(value->octets, value->count, &coordinates, why))
        sbc_coordinates_append(out, &coordinates, most_items);
    else
        g_string_append_printf(out, "does not decode: %s", why->str);
}

void sbc_describe_value(GString *out, const SbcValue *value, size_t most_items)
{
    const SbcType *type = value->type;
    if (type->form == SBC_FORM_NUMBER || type->form == SBC_FORM_BITS)
        describe_number(out, value);
    else if (type == &sbc_types[SBC_IE_WARNING_AREA_COORDINATES])
        describe_coordinates(out, value, most_items);
    else if (type->form == SBC_FORM_OCTETS)
        append_hex(out, value->octets, value->count);
    else if (type->form == SBC_FORM_LIST)
        describe_list(out, value, most_items);
    else if (type->form == SBC_FORM_CHOICE)
        sbc_describe_value(out, value->items, most_items);
    else if (type->tag != SBC_TAG_NONE)
        describe_place(out, value);
    else if (value->type == &sbc_types[SBC_TYPE_DIAGNOSIS])
        describe_diagnosis(out, value);
    else
        describe_record(out, value, most_items);
}

static const SbcIe *find_decoded(const SbcPdu *pdu, SbcIeId id)
{
    const SbcIe *ie = sbc_pdu_find(pdu, id);
    return ie && ie->value ? ie : NULL;
}

static void describe_content(GString *out, const SbcPdu *pdu, const SbcValue *content)
{
    SbcCoded coded = sbc_pdu_coded(pdu, content);
    g_auto(SbcText) text = sbc_text_of(NULL);
    SbcContentKind kind = sbc_content_read(&coded, &text);
    SbcTrigger trigger;
    if (text.pages)
        append_count(out, text.pages, "page");
    else
        append_hex(out, coded.octets, coded.size);
    if (kind == SBC_CONTENT_TEXT)
        g_string_append_printf(out, "%s%s: \"%s\"", *text.language ? ", " : "", text.language,
                               text.string->str);
    else if (coded.identifier == SBC_TRIGGER_IDENTIFIER &&
             sbc_trigger_read(coded.octets, coded.size, &trigger, g_string_truncate(text.why, 0)))
        sbc_trigger_append(g_string_append(out, ", naming "), &trigger);
    else
        g_string_append_printf(out, " (%s)", text.why->str);
}

void sbc_describe_ie(GString *out, const SbcPdu *pdu, const SbcIe *ie, size_t most_items)
{
    if (ie->fault)
        g_string_append_printf(out, "does not decode: %s", ie->fault);
    else if (!ie->value)
        append_hex(out, ie->octets, ie->size);
    else if (ie->id == SBC_IE_WARNING_MESSAGE_CONTENT)
        describe_content(out, pdu, ie->value);
    else
        sbc_describe_value(out, ie->value, most_items);
}

static void gist_reference(GString *out, const SbcPdu *pdu)
{
    const SbcIe *identifier = find_decoded(pdu, SBC_IE_MESSAGE_IDENTIFIER);
    const SbcIe *serial = find_decoded(pdu, SBC_IE_SERIAL_NUMBER);
    if (identifier)
        g_string_append_printf(out, "%u", identifier->number);
    if (serial)
        g_string_append_printf(out, "%s/0x%04x", identifier ? "" : "?", serial->number);
    else if (identifier)
        g_string_append(out, "/?");
}

static void gist_timing(GString *out, const SbcPdu *pdu, size_t start)
{
    const SbcIe *broadcasts = find_decoded(pdu, SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED);
    const SbcIe *period = find_decoded(pdu, SBC_IE_EXTENDED_REPETITION_PERIOD);
    if (!period)
        period = find_decoded(pdu, SBC_IE_REPETITION_PERIOD);
    if (period && broadcasts) {
        separate(out, start);
        sbc_timing_append(out, period->number, broadcasts->number);
    }
}

/* The IEs that a gist shows, each with the words around its count or value. */
static const struct {
    const char *before;
    const char *after;
} gist_words[SBC_IE_LIMIT] = {
    [SBC_IE_LIST_OF_TAIS] = { "via ", "" },
    [SBC_IE_LIST_OF_5GS_TAIS] = { "via ", "" },
    [SBC_IE_WARNING_AREA_LIST] = { "", "" },
    [SBC_IE_WARNING_AREA_LIST_5GS] = { "", "" },
    [SBC_IE_GLOBAL_ENB_ID] = { "eNB ", "" },
    [SBC_IE_GLOBAL_GNB_ID] = { "", "" },
    [SBC_IE_GLOBAL_RAN_NODE_ID] = { "", "" },
    [SBC_IE_UNKNOWN_TRACKING_AREA_LIST] = { "", " unknown" },
    [SBC_IE_UNKNOWN_5GS_TRACKING_AREA_LIST] = { "", " unknown" },
    [SBC_IE_BROADCAST_SCHEDULED_AREA_LIST] = { "", " scheduled" },
    [SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS] = { "", " scheduled" },
    [SBC_IE_BROADCAST_CANCELLED_AREA_LIST] = { "", " cancelled" },
    [SBC_IE_BROADCAST_CANCELLED_AREA_LIST_5GS] = { "", " cancelled" },
    [SBC_IE_BROADCAST_EMPTY_AREA_LIST] = { "", " empty" },
    [SBC_IE_BROADCAST_EMPTY_AREA_LIST_5GS] = { "", " empty" },
    [SBC_IE_RESTARTED_CELL_LIST] = { "", " restarted" },
    [SBC_IE_RESTARTED_CELL_LIST_NR] = { "", " restarted" },
    [SBC_IE_FAILED_CELL_LIST] = { "", " failed" },
    [SBC_IE_FAILED_CELL_LIST_NR] = { "", " failed" },
};

static void gist_diagnostics(GString *out, const SbcIe *ie, size_t start)
{
    const SbcValue *items = sbc_value_member(ie->value, "iE-CriticalityDiagnostics");
    if (!items)
        return;
    separate(out, start);
    describe_diagnosis(out, &items->items[0]);
    if (items->count > 1)
        g_string_append_printf(out, " and %u more", items->count - 1);
}

static bool count_cell(void *count, G_GNUC_UNUSED const char *name, const SbcValue *value)
{
    SbcTag tag = value->type->tag;
    *(size_t *)count += tag == SBC_TAG_CELL || tag == SBC_TAG_NR_CELL;
    return tag == SBC_TAG_NONE;
}

/* What matters in a report is its cells, however it groups them. */
static void gist_value(GString *out, const SbcValue *value)
{
    if (value->type->optional_count == 0) {
        sbc_describe_value(out, value, 0);
        return;
    }
    size_t cells = 0;
    sbc_value_walk(value, &(SbcVisitor){ .enter = count_cell }, &cells);
    append_count(out, cells, "cell");
}

static void gist_ie(GString *out, const SbcPdu *pdu, const SbcIe *ie, size_t start)
{
    /* The TAIs only route a request that has an area. */
    if (ie->id == SBC_IE_LIST_OF_TAIS && ie->value && find_decoded(pdu, SBC_IE_WARNING_AREA_LIST))
        return;
    if (!ie->value) {
        separate(out, start);
        g_string_append_printf(out, "bad %s", sbc_ie_name(ie->id));
    } else if (ie->id == SBC_IE_CAUSE) {
        separate(out, start);
        if (sbc_cause_name(ie->number))
            g_string_append(out, sbc_cause_name(ie->number));
        else
            g_string_append_printf(out, "Cause %u", ie->number);
    } else if (ie->id == SBC_IE_CRITICALITY_DIAGNOSTICS) {
        gist_diagnostics(out, ie, start);
    } else if (ie->id == SBC_IE_STOP_ALL_INDICATOR) {
        separate(out, start);
        g_string_append(out, "all alerts");
    } else if (gist_words[ie->id].before) {
        separate(out, start);
        g_string_append(out, gist_words[ie->id].before);
        gist_value(out, ie->value);
        g_string_append(out, gist_words[ie->id].after);
    }
}

void sbc_describe_pdu(GString *out, const SbcPdu *pdu)
{
    size_t start = out->len;
    bool seen[SBC_IE_LIMIT] = { false };
    gist_reference(out, pdu);
    for (size_t i = 0; i < pdu->ie_count; i++) {
        const SbcIe *ie = &pdu->ies[i];
        if (!sbc_ie_type(ie->id) || seen[ie->id])
            continue;
        seen[ie->id] = true;
        gist_ie(out, pdu, ie, start);
    }
    gist_timing(out, pdu, start);
    if (pdu->fault) {
        separate(out, start);
        g_string_append_printf(out, "malformed: %s", pdu->fault);
    }
}
