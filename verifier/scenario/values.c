/* The names of IEs in a scenario, and the text of their values. */
#include "scenario/language.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

enum {
    MOST_PLACES = 65536, /* one more than a list may hold, which its count can still say */
};

const SbcIeKey sbc_ie_keys[] = {
    { "id", SBC_IE_MESSAGE_IDENTIFIER, SBC_CELLS },
    { "serial", SBC_IE_SERIAL_NUMBER, SBC_CELLS },
    { "tais", SBC_IE_LIST_OF_TAIS, SBC_TAIS },
    { "tais", SBC_IE_LIST_OF_TAIS_RESTART, SBC_TAIS },
    { "cells", SBC_IE_WARNING_AREA_LIST, SBC_CELLS },
    { "cells", SBC_IE_BROADCAST_SCHEDULED_AREA_LIST, SBC_CELLS },
    { "cells", SBC_IE_BROADCAST_CANCELLED_AREA_LIST, SBC_CELLS },
    { "cells", SBC_IE_RESTARTED_CELL_LIST, SBC_CELLS },
    { "cells", SBC_IE_FAILED_CELL_LIST, SBC_CELLS },
    { "area-tais", SBC_IE_WARNING_AREA_LIST, SBC_TAIS },
    { "area-eais", SBC_IE_WARNING_AREA_LIST, SBC_EAIS },
    { "eais", SBC_IE_LIST_OF_EAIS_RESTART, SBC_EAIS },
    { "period", SBC_IE_REPETITION_PERIOD, SBC_CELLS },
    { "extended-period", SBC_IE_EXTENDED_REPETITION_PERIOD, SBC_CELLS },
    { "broadcasts", SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED, SBC_CELLS },
    { "dcs", SBC_IE_DATA_CODING_SCHEME, SBC_CELLS },
    { "content", SBC_IE_WARNING_MESSAGE_CONTENT, SBC_CELLS },
    { "concurrent", SBC_IE_CONCURRENT_WARNING_MESSAGE_INDICATOR, SBC_CELLS },
    { "indicate", SBC_IE_SEND_WRITE_REPLACE_WARNING_INDICATION, SBC_CELLS },
    { "indicate", SBC_IE_SEND_STOP_WARNING_INDICATION, SBC_CELLS },
    { "stop-all", SBC_IE_STOP_ALL_INDICATOR, SBC_CELLS },
    { "cause", SBC_IE_CAUSE, SBC_CELLS },
    { "diagnostics", SBC_IE_CRITICALITY_DIAGNOSTICS, SBC_CELLS },
    { "unknown-tais", SBC_IE_UNKNOWN_TRACKING_AREA_LIST, SBC_TAIS },
    { "empty", SBC_IE_BROADCAST_EMPTY_AREA_LIST, SBC_ENBS },
    { "enb", SBC_IE_GLOBAL_ENB_ID, SBC_ENBS },
    { NULL, SBC_IE_NONE, SBC_CELLS },
};

bool sbc_find_ie_key(SbcKind kind, const char *name, SbcIeKey *key)
{
    uint32_t id = sbc_ie_named(name);
    bool by_id = id != SBC_IE_NONE ||
                 (g_str_has_prefix(name, "ie") && sbc_parse_count(name + 2, UINT16_MAX, &id, NULL));
    const SbcIeKey *found = NULL;
    for (const SbcIeKey *row = sbc_ie_keys; row->name; row++) {
        if (by_id ? row->id != id : !g_str_equal(row->name, name))
            continue;
        if (!found || (!by_id && sbc_ie_spec(kind, row->id)))
            found = row;
    }
    *key = (SbcIeKey){ name, found ? found->id : id, found ? found->kind : SBC_CELLS };
    return found || by_id;
}

uint8_t *sbc_parse_hex(SbcScenario *scenario, const char *text, size_t *size, GError **error)
{
    uint8_t *octets = sbc_arena_alloc(scenario->arena, strlen(text) / 2 + 1);
    *size = 0;
    for (const char *next = text; *(next += strspn(next, " ")); next += 2) {
        if (!g_ascii_isxdigit(next[0]) || !g_ascii_isxdigit(next[1])) {
            sbc_fail(error, "\"%s\" is not octets: write pairs of hexadecimal digits", text);
            return NULL;
        }
        octets[(*size)++] =
            (uint8_t)(g_ascii_xdigit_value(next[0]) << 4 | g_ascii_xdigit_value(next[1]));
    }
    return octets;
}

static bool parse_place(SbcPlmn plmn, SbcPlaceKind kind, const char *text, SbcPlace *place,
                        GError **error)
{
    g_autoptr(GString) whole = g_string_new(NULL);
    if (kind != SBC_EAIS && !strchr(text, ':')) {
        sbc_plmn_append(whole, plmn);
        g_string_append_c(whole, ':');
    }
    return sbc_place_parse(kind, g_string_append(whole, text)->str, place, error);
}

/* "FIRST" or "FIRST..LAST". */
static bool append_range(SbcPlmn plmn, SbcPlaceKind kind, const char *text, GArray *places,
                         GError **error)
{
    g_auto(GStrv) ends = g_strsplit(text, "..", 2);
    SbcPlace first = 0, last = 0;
    if (!parse_place(plmn, kind, ends[0] ? ends[0] : "", &first, error) ||
        !parse_place(sbc_place_plmn(first), kind, ends[0] && ends[1] ? ends[1] : text, &last,
                     error))
        return false;
    SbcPlace step = kind == SBC_CELLS  ? sbc_cell(0, 1)
                    : kind == SBC_ENBS ? sbc_cell(0, 1U << (SBC_CELL_BITS - sbc_enb_bits(first)))
                                       : 1;
    if (last < first)
        return sbc_fail(error, "the range %s runs backwards", text);
    if (places->len + (last - first) / step >= MOST_PLACES)
        return sbc_fail(error, "a list cannot hold more than %d places", MOST_PLACES);
    for (SbcPlace place = first; place <= last; place += step)
        g_array_append_val(places, place);
    return true;
}

typedef struct {
    SbcScenario *scenario;
    const SbcScenarioMessage *message;
    SbcBuilder *builder;
    SbcIeKey key;
    GError **error;
} Making;

static SbcEncodedIe *make_places(const Making *making, char **items)
{
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    for (; *items; items++) {
        if (!append_range(making->scenario->plmn, making->key.kind, *items, places, making->error))
            return NULL;
    }
    return sbc_build_places(making->builder, making->key.id, making->key.kind,
                            (const SbcPlace *)(void *)places->data, places->len);
}

/* What follows "@" in a report: "tai:17" or "eai:5". */
static bool parse_grouping(const Making *making, const char *text, SbcReportedCell *cell)
{
    if (!g_str_has_prefix(text, "tai:") && !g_str_has_prefix(text, "eai:"))
        return sbc_fail(making->error, "\"@%s\" is no group: write @tai:17 or @eai:5", text);
    cell->listed_by = text[0] == 't' ? SBC_TAIS : SBC_EAIS;
    return parse_place(making->scenario->plmn, cell->listed_by, text + 4, &cell->area,
                       making->error);
}

static SbcEncodedIe *make_report(const Making *making, char **items)
{
    g_autoptr(GArray) places = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(SbcReportedCell));
    for (; *items; items++) {
        SbcReportedCell cell = { .listed_by = SBC_CELLS, .broadcasts = making->message->broadcast };
        char *group = strchr(*items, '@');
        if (group)
            *group++ = '\0';
        if ((group && !parse_grouping(making, group, &cell)) ||
            !append_range(making->scenario->plmn, SBC_CELLS, *items, places, making->error))
            return NULL;
        while (cells->len < places->len) {
            cell.cell = g_array_index(places, SbcPlace, cells->len);
            g_array_append_val(cells, cell);
        }
    }
    return sbc_build_report(making->builder, making->key.id,
                            (const SbcReportedCell *)(void *)cells->data, cells->len);
}

static bool fail_unknown_ie(const char *name, GError **error)
{
    SbcNearest nearest = sbc_nearest_to(name);
    for (unsigned id = 0; id < SBC_IE_LIMIT; id++) {
        if (sbc_ie_name(id))
            sbc_nearest_offer(&nearest, sbc_ie_name(id));
    }
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    return sbc_fail(error, "\"%s\" is not an IE%s", name, suggestion);
}

/* "IE", then any of "/missing", "/ignore" and "/notify". */
static bool parse_diagnosis(const char *text, SbcDiagnosis *item, GError **error)
{
    static const char *const marks[] = { "reject", "ignore", "notify", "missing" };
    g_auto(GStrv) parts = g_strsplit(text, "/", 0);
    SbcIeKey key;
    if (!parts[0] || !sbc_find_ie_key(SBC_START_REQUEST, parts[0], &key))
        return fail_unknown_ie(text, error);
    *item = (SbcDiagnosis){ (uint16_t)key.id, SBC_REJECT, SBC_NOT_UNDERSTOOD };
    for (char **part = parts + 1; *part; part++) {
        int mark = SBC_LOOK_UP(*part, marks, "a criticality or \"missing\"", error);
        if (mark < 0)
            return false;
        if (mark > SBC_NOTIFY)
            item->type = SBC_MISSING;
        else
            item->criticality = (SbcCriticality)mark;
    }
    return true;
}

static SbcEncodedIe *make_diagnostics(const Making *making, char **items)
{
    SbcDiagnostics diagnostics = { -1, -1, -1, 0, { { 0 } } };
    if (making->message->trigger >= 0) {
        const SbcMessageSpec *spec = sbc_message_spec((SbcKind)making->message->trigger);
        diagnostics.procedure = spec->procedure;
        diagnostics.triggering_message = spec->response;
        diagnostics.procedure_criticality = (int)spec->criticality;
    }
    for (; *items; items++) {
        if (diagnostics.item_count == G_N_ELEMENTS(diagnostics.items)) {
            sbc_fail(making->error, "diagnostics cannot name more than 256 IEs");
            return NULL;
        }
        if (!parse_diagnosis(*items, &diagnostics.items[diagnostics.item_count++], making->error))
            return NULL;
    }
    return sbc_build_diagnostics(making->builder, &diagnostics);
}

static bool parse_label(const SbcType *type, const char *text, uint32_t *number, GError **error)
{
    size_t count = g_strv_length((char **)type->labels);
    g_autofree char *what = g_strconcat("a ", type->name, NULL);
    int index = sbc_look_up(text, type->labels, count, sizeof(char *), what, error);
    *number = (uint32_t)index;
    return index >= 0;
}

static SbcEncodedIe *make_number(const Making *making, const SbcType *type, const char *value)
{
    uint32_t most = type->form == SBC_FORM_BITS ? (1U << type->most) - 1 : UINT32_MAX;
    uint32_t number;
    bool ok = type->labels && !g_ascii_isdigit(*value)
                  ? parse_label(type, value, &number, making->error)
                  : sbc_parse_count(value, most, &number, making->error);
    return ok ? sbc_build_number(making->builder, making->key.id, number) : NULL;
}

static SbcEncodedIe *make_string(const Making *making, const char *value)
{
    size_t size = strlen(value);
    const uint8_t *octets = (const uint8_t *)value;
    if (g_str_has_prefix(value, "hex:"))
        octets = sbc_parse_hex(making->scenario, value + 4, &size, making->error);
    return octets ? sbc_build_string(making->builder, making->key.id, octets, size) : NULL;
}

static SbcEncodedIe *make_list(const Making *making, const char *value)
{
    g_auto(GStrv) items = g_strsplit(value, ",", 0);
    switch (making->key.id) {
    case SBC_IE_CRITICALITY_DIAGNOSTICS:
        return make_diagnostics(making, items);
    case SBC_IE_BROADCAST_SCHEDULED_AREA_LIST:
    case SBC_IE_BROADCAST_CANCELLED_AREA_LIST:
        return make_report(making, items);
    default:
        return make_places(making, items);
    }
}

static SbcEncodedIe *make_field(const Making *making, const char *value)
{
    const SbcType *type = sbc_ie_type(making->key.id);
    if (value && g_str_has_prefix(value, "raw:")) {
        size_t size;
        const uint8_t *octets = sbc_parse_hex(making->scenario, value + 4, &size, making->error);
        return octets ? sbc_build_raw(making->builder, making->key.id, octets, size) : NULL;
    }
    if (type && sbc_type_is_flag(type) && !value)
        return sbc_build_flag(making->builder, making->key.id);
    if (!type || sbc_type_is_flag(type) || !value) {
        sbc_fail(making->error,
                 !type   ? "%s has no known type: give its octets, as in =raw:0102"
                 : value ? "%s is a flag, and takes no value"
                         : "%s needs a value, after \"=\"",
                 making->key.name);
        return NULL;
    }
    if (type->form == SBC_FORM_NUMBER || type->form == SBC_FORM_BITS)
        return make_number(making, type, value);
    return type->form == SBC_FORM_OCTETS ? make_string(making, value) : make_list(making, value);
}

static SbcEncodedIe keep(SbcScenario *scenario, const SbcEncodedIe *built)
{
    SbcEncodedIe field = *built;
    field.octets = sbc_arena_copy(scenario->arena, built->octets, built->size);
    return field;
}

bool sbc_parse_value(SbcScenario *scenario, const SbcScenarioMessage *message, SbcIeKey key,
                     const char *value, SbcEncodedIe *field, GError **error)
{
    g_autoptr(SbcBuilder) builder = sbc_builder_new(message->kind);
    const SbcEncodedIe *built =
        make_field(&(Making){ scenario, message, builder, key, error }, value);
    if (!built)
        return false;
    /* The builder keeps its complaints until the end. */
    g_autoptr(GBytes) pdu = sbc_builder_finish(builder, error);
    *field = keep(scenario, built);
    return pdu;
}

void sbc_put_built(SbcScenario *scenario, SbcScenarioMessage *message, const SbcEncodedIe *built)
{
    SbcEncodedIe field = keep(scenario, built);
    sbc_scenario_put(scenario, message, &field);
}
