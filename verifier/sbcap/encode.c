#include "sbcap/encode.h"

#include "base/error.h"
#include "per/compose.h"
#include "per/writer.h"
#include "sbcap/place_value.h"

struct SbcBuilder {
    SbcKind kind;
    SbcEnvelope envelope;
    SbcArena *arena;
    GPtrArray *fields;
    const char *mistake; /* the first thing that could not be encoded */
};

SbcBuilder *sbc_builder_new(SbcKind kind)
{
    const SbcMessageSpec *spec = sbc_message_spec(kind);
    SbcBuilder *builder = g_new(SbcBuilder, 1);
    *builder = (SbcBuilder){
        .kind = kind,
        .envelope = { sbc_message_choice(spec), spec->procedure, spec->criticality },
        .arena = sbc_arena_new(),
        .fields = g_ptr_array_new(),
    };
    return builder;
}

void sbc_builder_free(SbcBuilder *builder)
{
    if (!builder)
        return;
    g_ptr_array_unref(builder->fields);
    sbc_arena_free(builder->arena);
    g_free(builder);
}

SbcEnvelope *sbc_builder_envelope(SbcBuilder *builder)
{
    return &builder->envelope;
}

SbcEncodedIe *sbc_build_raw(SbcBuilder *builder, unsigned id, const uint8_t *octets, size_t size)
{
    const SbcIeSpec *spec = sbc_ie_spec(builder->kind, id);
    SbcEncodedIe *field = sbc_arena_array(builder->arena, SbcEncodedIe, 1);
    *field = (SbcEncodedIe){
        .id = (uint16_t)id,
        .criticality = spec ? spec->criticality : SBC_IGNORE,
        .extension = spec && spec->extension,
        .octets = sbc_arena_copy(builder->arena, octets, size),
        .size = size,
    };
    g_ptr_array_add(builder->fields, field);
    return field;
}

static SbcEncodedIe *note_mistake(SbcBuilder *builder, unsigned id, const char *mistake)
{
    if (!builder->mistake)
        builder->mistake = sbc_arena_strdup(builder->arena, mistake);
    return sbc_build_raw(builder, id, NULL, 0);
}

static SbcEncodedIe *note_wrong_type(SbcBuilder *builder, unsigned id, const char *what)
{
    const char *name = sbc_ie_name(id);
    g_autofree char *mistake = name ? g_strdup_printf("%s cannot hold %s", name, what)
                                    : g_strdup_printf("IE %u has no known type", id);
    return note_mistake(builder, id, mistake);
}

SbcEncodedIe *sbc_build_value(SbcBuilder *builder, unsigned id, const SbcValue *value)
{
    g_autoptr(GError) error = NULL;
    g_auto(SbcPerWriter) writer = sbc_writer_new();
    if (!sbc_write_value(&writer, value, &error))
        return note_mistake(builder, id, error->message);
    return sbc_build_raw(builder, id, writer.octets->data, writer.octets->len);
}

SbcEncodedIe *sbc_build_copy(SbcBuilder *builder, const SbcIe *ie)
{
    SbcEncodedIe *field = ie->value ? sbc_build_value(builder, ie->id, ie->value)
                                    : sbc_build_raw(builder, ie->id, ie->octets, ie->size);
    field->criticality = ie->criticality;
    field->extension = ie->extension;
    return field;
}

SbcEncodedIe *sbc_build_number(SbcBuilder *builder, SbcIeId id, uint32_t number)
{
    const SbcType *type = sbc_ie_type(id);
    if (!type || (type->form != SBC_FORM_NUMBER && type->form != SBC_FORM_BITS))
        return note_wrong_type(builder, id, "a number");
    SbcValue *value = sbc_value_new(builder->arena, &sbc_types[id]);
    value->number = number;
    return sbc_build_value(builder, id, value);
}

SbcEncodedIe *sbc_build_flag(SbcBuilder *builder, SbcIeId id)
{
    const SbcType *type = sbc_ie_type(id);
    if (!type || !sbc_type_is_flag(type))
        return note_wrong_type(builder, id, "a flag");
    return sbc_build_number(builder, id, 1);
}

SbcEncodedIe *sbc_build_string(SbcBuilder *builder, SbcIeId id, const uint8_t *octets, size_t size)
{
    const SbcType *type = sbc_ie_type(id);
    if (!type || type->form != SBC_FORM_OCTETS)
        return note_wrong_type(builder, id, "a string");
    uint32_t count = (uint32_t)MIN(size, UINT32_MAX);
    SbcValue value = { .type = &sbc_types[id], .octets = octets, .count = count };
    return sbc_build_value(builder, id, &value);
}

static bool lists(const SbcType *type, SbcPlaceKind kind)
{
    return type->form == SBC_FORM_LIST && type->item->tag == sbc_place_tag(kind);
}

/* The values in which an IE holds `count` places, or NULL if it cannot. */
static SbcValue *put_places(SbcArena *arena, SbcValue *value, SbcPlaceKind kind, size_t count)
{
    const SbcType *type = value->type;
    if (lists(type, kind))
        return sbc_value_put_items(arena, value, count);
    for (size_t i = 0; type->form == SBC_FORM_CHOICE && i < type->member_count; i++) {
        if (lists(type->members[i].type, kind))
            return sbc_value_put_items(arena, sbc_value_put(arena, value, i), count);
    }
    return count == 1 ? value : NULL;
}

SbcEncodedIe *sbc_build_places(SbcBuilder *builder, SbcIeId id, SbcPlaceKind kind,
                               const SbcPlace *places, size_t count)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcValue *value = sbc_ie_type(id) ? sbc_value_new(arena, &sbc_types[id]) : NULL;
    SbcValue *items = value ? put_places(arena, value, kind, count) : NULL;
    bool ok = items;
    for (size_t i = 0; ok && i < count; i++)
        ok = sbc_value_set_place(arena, &items[i], kind, places[i]);
    return ok ? sbc_build_value(builder, id, value) : note_wrong_type(builder, id, "these places");
}

static void put_reported_cells(SbcArena *arena, SbcValue *list, const SbcReportedCell *cells,
                               size_t count)
{
    SbcValue *items = sbc_value_put_items(arena, list, count);
    for (size_t i = 0; i < count; i++) {
        sbc_value_set_place(arena, &items[i].items[0], SBC_CELLS, cells[i].cell);
        if (items[i].type == &sbc_types[SBC_TYPE_CANCELLED_CELL])
            items[i].items[1].number = cells[i].broadcasts;
    }
}

/* How many cells from `first` on have its area. */
static size_t run_length(const SbcReportedCell *cells, size_t count, size_t first)
{
    size_t end = first + 1;
    while (end < count && cells[end].area == cells[first].area)
        end++;
    return end - first;
}

static void put_reported_areas(SbcArena *arena, SbcValue *list, const SbcReportedCell *cells,
                               size_t count)
{
    size_t area_count = 0;
    for (size_t i = 0; i < count; i += run_length(cells, count, i))
        area_count++;
    SbcValue *area = sbc_value_put_items(arena, list, area_count);
    for (size_t i = 0, run; i < count; i += run, area++) {
        run = run_length(cells, count, i);
        sbc_value_set_place(arena, &area->items[0], cells[i].listed_by, cells[i].area);
        put_reported_cells(arena, &area->items[1], &cells[i], run);
    }
}

SbcEncodedIe *sbc_build_report(SbcBuilder *builder, SbcIeId id, const SbcReportedCell *cells,
                               size_t count)
{
    static const SbcPlaceKind members[] = { SBC_CELLS, SBC_TAIS, SBC_EAIS };
    if (id != SBC_IE_BROADCAST_SCHEDULED_AREA_LIST && id != SBC_IE_BROADCAST_CANCELLED_AREA_LIST)
        return note_wrong_type(builder, id, "a report of LTE cells");
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcValue *report = sbc_value_new(arena, &sbc_types[id]);
    SbcReportedCell *chosen = sbc_arena_array(arena, SbcReportedCell, count);
    for (size_t member = 0; member < G_N_ELEMENTS(members); member++) {
        size_t chosen_count = 0;
        for (size_t i = 0; i < count; i++) {
            if (cells[i].listed_by == members[member])
                chosen[chosen_count++] = cells[i];
        }
        if (chosen_count == 0)
            continue;
        SbcValue *list = sbc_value_put(arena, report, member);
        if (members[member] == SBC_CELLS)
            put_reported_cells(arena, list, chosen, chosen_count);
        else
            put_reported_areas(arena, list, chosen, chosen_count);
    }
    return sbc_build_value(builder, id, report);
}

static void put_number(SbcArena *arena, SbcValue *record, const char *name, int number)
{
    if (number >= 0)
        sbc_value_put_named(arena, record, name)->number = (unsigned)number;
}

SbcEncodedIe *sbc_build_diagnostics(SbcBuilder *builder, const SbcDiagnostics *diagnostics)
{
    SbcArena *arena = builder->arena;
    SbcValue *value = sbc_value_new(arena, &sbc_types[SBC_IE_CRITICALITY_DIAGNOSTICS]);
    put_number(arena, value, "procedureCode", diagnostics->procedure);
    put_number(arena, value, "triggeringMessage", diagnostics->triggering_message);
    put_number(arena, value, "procedureCriticality", diagnostics->procedure_criticality);
    if (diagnostics->item_count > 0) {
        SbcValue *list = sbc_value_put_named(arena, value, "iE-CriticalityDiagnostics");
        SbcValue *items = sbc_value_put_items(arena, list, diagnostics->item_count);
        for (size_t i = 0; i < diagnostics->item_count; i++) {
            const SbcDiagnosis *item = &diagnostics->items[i];
            put_number(arena, &items[i], "iECriticality", (int)item->criticality);
            put_number(arena, &items[i], "iE-ID", item->id);
            put_number(arena, &items[i], "typeOfError", (int)item->type);
        }
    }
    return sbc_build_value(builder, SBC_IE_CRITICALITY_DIAGNOSTICS, value);
}

GBytes *sbc_builder_finish(SbcBuilder *builder, GError **error)
{
    if (builder->mistake) {
        sbc_fail(error, "%s", builder->mistake);
        return NULL;
    }
    return sbc_write_pdu(sbc_message_spec(builder->kind), &builder->envelope, builder->fields,
                         error);
}

GBytes *sbc_encode(const SbcPdu *pdu, GError **error)
{
    SbcBuilder *builder = sbc_builder_new(pdu->kind);
    builder->envelope.criticality = pdu->criticality;
    for (size_t i = 0; i < pdu->ie_count; i++)
        sbc_build_copy(builder, &pdu->ies[i]);
    GBytes *bytes = sbc_builder_finish(builder, error);
    sbc_builder_free(builder);
    return bytes;
}
