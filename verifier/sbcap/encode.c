#include "sbcap/encode.h"

#include "base/error.h"
#include "sbcap/compose.h"
#include "sbcap/writer.h"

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
        .envelope = { spec->response ? SBC_SUCCESSFUL_OUTCOME : SBC_INITIATING_MESSAGE,
                      spec->procedure, spec->criticality },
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

SbcField *sbc_build_raw(SbcBuilder *builder, unsigned id, const uint8_t *octets, size_t size)
{
    const SbcIeSpec *spec = sbc_ie_spec(builder->kind, id);
    SbcField *field = sbc_arena_array(builder->arena, SbcField, 1);
    *field = (SbcField){
        .id = (uint16_t)id,
        .criticality = spec ? spec->criticality : SBC_IGNORE,
        .extension = spec && spec->extension,
        .octets = sbc_arena_copy(builder->arena, octets, size),
        .size = size,
    };
    g_ptr_array_add(builder->fields, field);
    return field;
}

static SbcField *note_mistake(SbcBuilder *builder, unsigned id, const char *mistake)
{
    if (!builder->mistake)
        builder->mistake = sbc_arena_strdup(builder->arena, mistake);
    return sbc_build_raw(builder, id, NULL, 0);
}

static SbcField *note_wrong_type(SbcBuilder *builder, unsigned id, const char *what)
{
    const char *name = sbc_ie_name(id);
    g_autofree char *mistake = name ? g_strdup_printf("%s cannot hold %s", name, what)
                                    : g_strdup_printf("IE %u has no known type", id);
    return note_mistake(builder, id, mistake);
}

SbcField *sbc_build_value(SbcBuilder *builder, unsigned id, const SbcValue *value)
{
    g_autoptr(GError) error = NULL;
    g_auto(SbcWriter) writer = sbc_writer_new();
    if (!sbc_write_value(&writer, value, &error))
        return note_mistake(builder, id, error->message);
    return sbc_build_raw(builder, id, writer.octets->data, writer.octets->len);
}

SbcField *sbc_build_copy(SbcBuilder *builder, const SbcIe *ie)
{
    SbcField *field = ie->value ? sbc_build_value(builder, ie->id, ie->value)
                                : sbc_build_raw(builder, ie->id, ie->octets, ie->size);
    field->criticality = ie->criticality;
    field->extension = ie->extension;
    return field;
}

SbcField *sbc_build_number(SbcBuilder *builder, SbcIeId id, uint32_t number)
{
    const SbcType *type = sbc_ie_type(id);
    if (!type || (type->form != SBC_FORM_NUMBER && type->form != SBC_FORM_BITS))
        return note_wrong_type(builder, id, "a number");
    SbcValue *value = sbc_value_new(builder->arena, (SbcTypeId)id);
    value->number = number;
    return sbc_build_value(builder, id, value);
}

SbcField *sbc_build_flag(SbcBuilder *builder, SbcIeId id)
{
    const SbcType *type = sbc_ie_type(id);
    if (!type || type->tag != SBC_TAG_FLAG)
        return note_wrong_type(builder, id, "a flag");
    return sbc_build_number(builder, id, 1);
}

SbcField *sbc_build_string(SbcBuilder *builder, SbcIeId id, const uint8_t *octets, size_t size)
{
    const SbcType *type = sbc_ie_type(id);
    if (!type || type->form != SBC_FORM_OCTETS)
        return note_wrong_type(builder, id, "a string");
    uint32_t count = (uint32_t)MIN(size, UINT32_MAX);
    SbcValue value = { .type = (SbcTypeId)id, .octets = octets, .count = count };
    return sbc_build_value(builder, id, &value);
}

static bool lists(const SbcType *type, SbcPlaceKind kind)
{
    return type->form == SBC_FORM_LIST && sbc_types[type->item].tag == sbc_place_tag(kind);
}

/* The values in which an IE holds `count` places, or NULL if it cannot. */
static SbcValue *put_places(SbcArena *arena, SbcValue *value, SbcPlaceKind kind, size_t count)
{
    const SbcType *type = sbc_value_type(value);
    if (lists(type, kind))
        return sbc_value_put_items(arena, value, count);
    for (size_t i = 0; type->form == SBC_FORM_CHOICE && i < type->member_count; i++) {
        if (lists(&sbc_types[type->members[i].type], kind))
            return sbc_value_put_items(arena, sbc_value_put(arena, value, i), count);
    }
    return count == 1 ? value : NULL;
}

SbcField *sbc_build_places(SbcBuilder *builder, SbcIeId id, SbcPlaceKind kind,
                           const SbcPlace *places, size_t count)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcValue *value = sbc_ie_type(id) ? sbc_value_new(arena, (SbcTypeId)id) : NULL;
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
        if (items[i].type == SBC_TYPE_CANCELLED_CELL)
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

SbcField *sbc_build_report(SbcBuilder *builder, SbcIeId id, const SbcReportedCell *cells,
                           size_t count)
{
    static const SbcPlaceKind members[] = { SBC_CELLS, SBC_TAIS, SBC_EAIS };
    if (id != SBC_IE_BROADCAST_SCHEDULED_AREA_LIST && id != SBC_IE_BROADCAST_CANCELLED_AREA_LIST)
        return note_wrong_type(builder, id, "a report of LTE cells");
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcValue *report = sbc_value_new(arena, (SbcTypeId)id);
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

SbcField *sbc_build_diagnostics(SbcBuilder *builder, const SbcDiagnostics *diagnostics)
{
    SbcArena *arena = builder->arena;
    SbcValue *value = sbc_value_new(arena, SBC_IE_CRITICALITY_DIAGNOSTICS);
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

static size_t count_fields(const SbcBuilder *builder, bool extension)
{
    size_t count = 0;
    for (unsigned i = 0; i < builder->fields->len; i++) {
        const SbcField *field = builder->fields->pdata[i];
        count += field->extension == extension;
    }
    return count;
}

static bool write_container(SbcWriter *body, const SbcBuilder *builder, bool extension)
{
    /* Only the extensions cannot be empty, so their count is sent less one. */
    if (!sbc_write_number(body, count_fields(builder, extension) - extension, UINT16_MAX))
        return false;
    for (unsigned i = 0; i < builder->fields->len; i++) {
        const SbcField *field = builder->fields->pdata[i];
        if (field->extension != extension)
            continue;
        sbc_write_bits(body, field->id, 16);
        sbc_write_bits(body, field->criticality, 2);
        sbc_write_open(body, field->octets, field->size);
    }
    return true;
}

static bool write_body(SbcWriter *body, const SbcBuilder *builder, GError **error)
{
    bool has_extensions = count_fields(builder, true) > 0;
    if (builder->mistake)
        return sbc_fail(error, "%s", builder->mistake);
    if (has_extensions && builder->kind == SBC_ERROR_INDICATION)
        return sbc_fail(error, "an Error-Indication has no place for extensions");
    sbc_write_bits(body, has_extensions, 2); /* after the extension bit */
    if (!write_container(body, builder, false) ||
        (has_extensions && !write_container(body, builder, true)))
        return sbc_fail(error, "a message cannot have more than %d IEs", UINT16_MAX);
    return true;
}

GBytes *sbc_builder_finish(SbcBuilder *builder, GError **error)
{
    g_auto(SbcWriter) body = sbc_writer_new();
    if (!write_body(&body, builder, error))
        return NULL;
    g_auto(SbcWriter) pdu = sbc_writer_new();
    sbc_write_bits(&pdu, builder->envelope.choice, 3); /* with its extension bit */
    sbc_write_number(&pdu, builder->envelope.procedure, UINT8_MAX);
    sbc_write_bits(&pdu, builder->envelope.criticality, 2);
    sbc_write_open(&pdu, body.octets->data, body.octets->len);
    return g_bytes_new(pdu.octets->data, pdu.octets->len);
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
