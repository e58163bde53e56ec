#include "s1ap/message.h"

#include "sbcap/place_value.h"

typedef struct {
    SbcArena *arena;
    const SbcPdu *pdu;
    const SbcMessageSpec *spec;
    const SbcIe *first[SBC_IE_LIMIT]; /* by twin: of a repeated IE, the first counts */
    SbcFaults faults;
    GArray *findings;
} Reading;

/* ---- What is wrong with it ---- */

typedef struct {
    const char *name; /* the last part of the check id */
    SbcResult result;
    SbcTopic topic;
    const char *says;
} Rule;

static const Rule envelope = { "decodes", SBC_FAIL, SBC_ABOUT_ENCODING,
                               "The S1AP message decodes" };
static const Rule decodes = { "decodes", SBC_FAIL, SBC_ABOUT_ENCODING, "The IE decodes on S1AP" };
static const Rule mandatory = { "mandatory", SBC_FAIL, SBC_ABOUT_PRESENCE,
                                "A mandatory IE is present on S1AP" };
static const Rule once = { "repeated", SBC_FAIL, SBC_ABOUT_ENCODING, "No IE is repeated on S1AP" };
static const Rule order = { "order", SBC_WARN, SBC_ABOUT_ENCODING,
                            "The IEs are in the order that S1AP gives them" };
static const Rule criticality = { "criticality", SBC_WARN, SBC_ABOUT_ENCODING,
                                  "The criticality is the one that S1AP assigns" };

static void report(Reading *reading, const Rule *rule, SbcIeId ie, const char *expected,
                   const char *actual)
{
    SbcFinding finding = {
        .id = sbc_arena_printf(reading->arena, "s1ap.%s.%s", ie ? sbc_ie_name(ie) : "message",
                               rule->name),
        .says = rule->says,
        .expected = expected,
        .actual = sbc_arena_strdup(reading->arena, actual),
        .source = "TS 36.413 9.3",
        .result = rule->result,
        .topic = rule->topic,
        .ie = ie,
    };
    g_array_append_val(reading->findings, finding);
}

static void audit_criticality(Reading *reading, SbcIeId ie, SbcCriticality assigned,
                              SbcCriticality sent)
{
    if (sent != assigned)
        report(reading, &criticality, ie, sbc_criticality_name(assigned),
               sbc_criticality_name(sent));
}

/* IEs that the message does not define are passed over: later releases add some. */
static void audit_ies(Reading *reading)
{
    const SbcIeSpec *last = NULL;
    SbcIeSet repeated = 0;
    bool is_in_order = true;
    for (size_t i = 0; i < reading->pdu->ie_count; i++) {
        const SbcIe *ie = &reading->pdu->ies[i];
        const SbcIeSpec *spec = sbc_message_ie(reading->spec, ie->id);
        SbcIeId twin = spec ? sbc_s1_twin(ie->id) : SBC_IE_NONE;
        if (!twin || repeated & SBC_BIT(twin))
            continue;
        if (reading->first[twin]) {
            repeated |= SBC_BIT(twin);
            report(reading, &once, twin, "once", "more than once");
            continue;
        }
        reading->first[twin] = ie;
        if (ie->fault) {
            reading->faults.undecodable |= SBC_BIT(twin);
            report(reading, &decodes, twin, "a valid encoding", ie->fault);
        }
        audit_criticality(reading, twin, spec->criticality, ie->criticality);
        if (last && spec < last && is_in_order) {
            is_in_order = false; /* once is enough */
            report(
                reading, &order, twin,
                sbc_arena_printf(reading->arena, "before %s", sbc_ie_name(sbc_s1_twin(last->id))),
                "after it");
        }
        last = spec;
    }
}

static void audit(Reading *reading)
{
    const SbcPdu *pdu = reading->pdu;
    if (pdu->fault)
        report(reading, &envelope, SBC_IE_NONE, "a valid S1AP PDU", pdu->fault);
    else
        audit_criticality(reading, SBC_IE_NONE, reading->spec->criticality, pdu->criticality);
    audit_ies(reading);
    reading->faults.broken = reading->faults.odd = reading->faults.undecodable;
    for (size_t i = 0; i < reading->spec->ie_count; i++) {
        const SbcIeSpec *spec = &reading->spec->ies[i];
        SbcIeId twin = sbc_s1_twin(spec->id);
        if (!twin || reading->first[twin] || !(spec->mandatory || pdu->fault))
            continue;
        reading->faults.broken |= SBC_BIT(twin); /* what was not read may have been there */
        if (!pdu->fault)
            report(reading, &mandatory, twin, "present", "absent");
    }
}

/* ---- What it says ---- */

static void add_supported_tais(const SbcValue *list, GArray *tais)
{
    for (const SbcValue *ta = list->items; ta < list->items + list->count; ta++) {
        const SbcValue *plmns = &ta->items[1];
        for (size_t i = 0; i < plmns->count; i++) {
            SbcPlace tai = sbc_tai((SbcPlmn)plmns->items[i].number, (uint16_t)ta->items[0].number);
            g_array_append_val(tais, tai);
        }
    }
}

/* A report counts for its cells, however it groups them. Any other list has one kind of place. */
static SbcPlaceKind kind_of_places(const SbcIe *ie)
{
    if (ie->id == SBC_S1_SUPPORTED_TAS)
        return SBC_TAIS;
    const SbcValue *value = ie->value;
    SbcPlaceKind kind;
    SbcPlace place;
    while (!sbc_value_place(value, &kind, &place)) {
        if (value->type->form == SBC_FORM_RECORD)
            return SBC_CELLS;
        value = value->items;
    }
    return kind;
}

static SbcItem read_places(SbcArena *arena, const SbcIe *ie)
{
    g_autoptr(GArray) found = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    GArray *places[SBC_PLACE_KINDS] = { 0 };
    SbcPlaceKind kind = kind_of_places(ie);
    places[kind] = found;
    if (ie->id == SBC_S1_SUPPORTED_TAS)
        add_supported_tais(ie->value, found);
    else
        sbc_ie_places(ie, places);
    SbcSet set = sbc_set_of_array(arena, found, kind);
    return (SbcItem){ .data = set.items, .size = set.count, .place_kind = (uint16_t)kind };
}

static SbcItem read_item(SbcArena *arena, const SbcIe *ie, SbcIeId twin)
{
    if (sbc_ie_lists_places(twin))
        return read_places(arena, ie);
    bool is_string = ie->value->type->form == SBC_FORM_OCTETS;
    SbcItem item = { .size = is_string ? ie->value->count : (uint32_t)ie->size };
    item.data = sbc_arena_copy(arena, is_string ? ie->value->octets : ie->octets, item.size);
    item.number = ie->number;
    if (twin != SBC_IE_WARNING_MESSAGE_CONTENT)
        return item;
    SbcContent *content = sbc_arena_array(arena, SbcContent, 1);
    *content = (SbcContent){ item.data, .unread = "it is of S1AP", .size = (uint16_t)item.size };
    return (SbcItem){ .data = content };
}

static void read_items(const Reading *reading, SbcMessage *twin)
{
    for (SbcIeId id = 0; id < SBC_IE_LIMIT; id++)
        twin->present |= reading->first[id] ? SBC_BIT(id) : 0;
    SbcItem *item = sbc_arena_array(reading->arena, SbcItem, sbc_ie_count(twin->present));
    twin->items = item;
    for (SbcIeSet rest = twin->present; rest; rest &= rest - 1, item++) {
        SbcIeId id = (SbcIeId)__builtin_ctzll(rest);
        if (reading->first[id]->value)
            *item = read_item(reading->arena, reading->first[id], id);
    }
    twin->reference = (uint32_t)(sbc_number(twin, SBC_IE_MESSAGE_IDENTIFIER) & 0xffff) << 16 |
                      (uint32_t)(sbc_number(twin, SBC_IE_SERIAL_NUMBER) & 0xffff);
}

static const SbcFaults *keep_faults(Reading *reading, bool with_findings)
{
    static const SbcFaults none;
    const GArray *findings = reading->findings;
    if (findings->len == 0)
        return &none;
    if (with_findings) {
        reading->faults.finding_count = findings->len;
        reading->faults.findings =
            sbc_arena_copy(reading->arena, findings->data, findings->len * sizeof(SbcFinding));
    }
    return sbc_arena_copy(reading->arena, &reading->faults, sizeof reading->faults);
}

const SbcS1Message *sbc_s1_message_read(SbcArena *arena, SbcDecoder *decoder, const uint8_t *data,
                                        size_t size)
{
    const SbcPdu *pdu = sbc_decode_pdu(decoder, &sbc_s1ap, data, size);
    g_autoptr(GArray) findings = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
    Reading reading = { arena, pdu, sbc_s1_spec(pdu->kind), .findings = findings };
    audit(&reading);

    SbcS1Message *message = sbc_arena_array(arena, SbcS1Message, 1);
    message->kind = pdu->kind;
    message->twin.kind = sbc_s1_twin_kind(pdu->kind);
    message->twin.faults = keep_faults(&reading, message->twin.kind != SBC_UNKNOWN_MESSAGE ||
                                                     pdu->kind == SBC_S1_UNKNOWN_MESSAGE);
    read_items(&reading, &message->twin);
    return message;
}

/* ---- Against its twin ---- */

static bool is_faithful(const SbcMessage *s1ap, const SbcMessage *sbcap, SbcIeId ie)
{
    const SbcItem *got = sbc_item(s1ap, ie), *given = sbc_item(sbcap, ie);
    if (!got || !given)
        return got == given;
    if (ie == SBC_IE_WARNING_AREA_LIST)
        return got->place_kind == given->place_kind &&
               sbc_set_within(sbc_places(s1ap, ie), sbc_places(sbcap, ie));
    if (ie == SBC_IE_REPETITION_PERIOD)
        return got->number == MIN(given->number, SBC_S1_LONGEST_PERIOD);
    if (ie == SBC_IE_EXTENDED_REPETITION_PERIOD) /* it has more than one encoding */
        return got->number == given->number;
    return sbc_same_ie(s1ap, sbcap, ie);
}

SbcIeSet sbc_s1_changes(const SbcS1Message *s1ap, const SbcMessage *sbcap)
{
    const SbcMessageSpec *spec = sbc_s1_spec(s1ap->kind);
    SbcIeSet changes = 0;
    for (size_t i = 0; i < spec->ie_count; i++) {
        SbcIeId ie = sbc_s1_twin(spec->ies[i].id);
        if (!is_faithful(&s1ap->twin, sbcap, ie))
            changes |= SBC_BIT(ie);
    }
    return changes & ~(s1ap->twin.faults->broken | sbcap->faults->broken);
}
