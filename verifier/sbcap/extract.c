#include "sbcap/extract.h"

#include "sbcap/place_value.h"

static void collect_places(const SbcValue *value, GArray *const places[SBC_PLACE_KINDS])
{
    SbcPlaceKind kind;
    SbcPlace place;
    if (sbc_value_place(value, &kind, &place)) {
        if (places[kind])
            g_array_append_val(places[kind], place);
        return;
    }
    for (size_t i = 0, count = sbc_value_item_count(value); i < count; i++)
        collect_places(&value->items[i], places);
}

void sbc_ie_places(const SbcIe *ie, GArray *const places[SBC_PLACE_KINDS])
{
    if (ie && ie->value)
        collect_places(ie->value, places);
}

static bool collect_count(void *counts, G_GNUC_UNUSED const char *name, const SbcValue *value)
{
    if (value->type != &sbc_types[SBC_TYPE_CANCELLED_CELL])
        return true;
    SbcPlaceKind kind;
    SbcCellCount count = { .broadcasts = (unsigned)value->items[1].number };
    sbc_value_place(&value->items[0], &kind, &count.cell);
    g_array_append_val(counts, count);
    return false;
}

void sbc_ie_counts(const SbcIe *ie, GArray *counts)
{
    if (ie && ie->value)
        sbc_value_walk(ie->value, &(SbcVisitor){ .enter = collect_count }, counts);
}

static int number_in(const SbcPdu *pdu, SbcIeId id)
{
    const SbcIe *ie = sbc_pdu_find(pdu, id);
    return ie && ie->value ? (int)ie->number : -1;
}

SbcCoded sbc_pdu_coded(const SbcPdu *pdu, const SbcValue *content)
{
    return (SbcCoded){ content->octets, content->count, number_in(pdu, SBC_IE_DATA_CODING_SCHEME),
                       number_in(pdu, SBC_IE_MESSAGE_IDENTIFIER) };
}

static int number_of(const SbcValue *record, const char *name)
{
    const SbcValue *member = sbc_value_member(record, name);
    return member ? (int)member->number : -1;
}

bool sbc_ie_diagnostics(const SbcIe *ie, SbcDiagnostics *diagnostics)
{
    diagnostics->procedure = -1;
    diagnostics->triggering_message = -1;
    diagnostics->procedure_criticality = -1;
    diagnostics->item_count = 0;
    if (!ie || !ie->value || ie->id != SBC_IE_CRITICALITY_DIAGNOSTICS)
        return false;
    diagnostics->procedure = number_of(ie->value, "procedureCode");
    diagnostics->triggering_message = number_of(ie->value, "triggeringMessage");
    diagnostics->procedure_criticality = number_of(ie->value, "procedureCriticality");
    const SbcValue *list = sbc_value_member(ie->value, "iE-CriticalityDiagnostics");
    for (size_t i = 0; list && i < list->count; i++) {
        const SbcValue *item = &list->items[i];
        int type = number_of(item, "typeOfError");
        diagnostics->items[diagnostics->item_count++] = (SbcDiagnosis){
            .id = (uint16_t)number_of(item, "iE-ID"),
            .criticality = (SbcCriticality)number_of(item, "iECriticality"),
            .type = (SbcTypeOfError)MIN(type, SBC_OTHER_ERROR),
        };
    }
    return true;
}
