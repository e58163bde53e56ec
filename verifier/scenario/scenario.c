#include "scenario/scenario.h"

#include "base/error.h"
#include "net/net.h"
#include "scenario/s1ap.h"

enum {
    TEST_PLMN = 0x00f110,
    MOST_NODES = 254, /* of each party: what a documentation network holds */
};

SbcScenario *sbc_scenario_new(void)
{
    SbcScenario *scenario = g_new(SbcScenario, 1);
    *scenario = (SbcScenario){
        .arena = sbc_arena_new(),
        .nodes = g_array_new(FALSE, FALSE, sizeof(SbcScenarioNode)),
        .links = g_array_new(FALSE, FALSE, sizeof(SbcScenarioLink)),
        .messages = g_array_new(FALSE, FALSE, sizeof(SbcScenarioMessage)),
        .plmn = TEST_PLMN,
        .port = SBC_PORT,
        .handshake = true,
    };
    return scenario;
}

static GArray *copy_array(GArray *array)
{
    GArray *copy = g_array_new(FALSE, FALSE, g_array_get_element_size(array));
    return g_array_append_vals(copy, array->data, array->len);
}

SbcScenario *sbc_scenario_copy(const SbcScenario *scenario)
{
    SbcScenario *copy = g_memdup2(scenario, sizeof *scenario);
    copy->arena = sbc_arena_new();
    copy->nodes = copy_array(scenario->nodes);
    copy->links = copy_array(scenario->links);
    copy->messages = copy_array(scenario->messages);
    return copy;
}

void sbc_scenario_free(SbcScenario *scenario)
{
    if (!scenario)
        return;
    g_array_unref(scenario->nodes);
    g_array_unref(scenario->links);
    g_array_unref(scenario->messages);
    sbc_arena_free(scenario->arena);
    g_free(scenario);
}

bool sbc_scenario_name_node(SbcScenario *scenario, const char *name, unsigned *node, GError **error)
{
    static const SbcAddress networks[] = {
        [SBC_CBC] = { 4, { 192, 0, 2 } },
        [SBC_MME] = { 4, { 198, 51, 100 } },
        [SBC_ENB] = { 4, { 203, 0, 113 } },
    };
    SbcParty party = g_str_has_prefix(name, "cbc")   ? SBC_CBC
                     : g_str_has_prefix(name, "mme") ? SBC_MME
                     : g_str_has_prefix(name, "enb") ? SBC_ENB
                                                     : SBC_NO_PARTY;
    if (!party)
        return sbc_fail(error, "\"%s\" is no node: its name must start with cbc, mme or enb", name);
    unsigned peers = 0;
    for (*node = 0; *node < scenario->nodes->len; ++*node) {
        const SbcScenarioNode *known = sbc_scenario_node(scenario, *node);
        if (g_str_equal(known->name, name))
            return true;
        peers += known->party == party;
    }
    if (peers == MOST_NODES)
        return sbc_fail(error, "there can be at most %d %ss", MOST_NODES, sbc_party_name(party));
    SbcScenarioNode added = {
        .name = sbc_arena_strdup(scenario->arena, name),
        .party = party,
        .address = networks[party],
    };
    added.address.octets[3] = (uint8_t)(peers + 1);
    g_array_append_val(scenario->nodes, added);
    return true;
}

int sbc_scenario_find_link(const SbcScenario *scenario, unsigned a, unsigned b)
{
    for (unsigned i = 0; i < scenario->links->len; i++) {
        const SbcScenarioLink *link = &g_array_index(scenario->links, SbcScenarioLink, i);
        if ((link->cbc == a && link->mme == b) || (link->cbc == b && link->mme == a))
            return (int)i;
    }
    return -1;
}

bool sbc_scenario_connect(SbcScenario *scenario, unsigned a, unsigned b, GError **error)
{
    const SbcScenarioNode *first = sbc_scenario_node(scenario, a);
    const SbcScenarioNode *second = sbc_scenario_node(scenario, b);
    if ((first->party == SBC_MME) == (second->party == SBC_MME))
        return sbc_fail(error, "%s cannot talk to %s: one must be an MME, and the other not",
                        first->name, second->name);
    if (first->address.size != second->address.size)
        return sbc_fail(error, "%s and %s need addresses of the same IP version", first->name,
                        second->name);
    SbcScenarioLink link = { first->party == SBC_MME ? b : a, first->party == SBC_MME ? a : b };
    if (sbc_scenario_find_link(scenario, a, b) < 0)
        g_array_append_val(scenario->links, link);
    return true;
}

const SbcEncodedIe *sbc_scenario_field(const SbcScenarioMessage *message, unsigned id)
{
    for (size_t i = 0; i < message->field_count; i++) {
        if (message->fields[i].id == id)
            return &message->fields[i];
    }
    return NULL;
}

void sbc_scenario_splice(SbcScenario *scenario, SbcScenarioMessage *message, size_t index,
                         size_t removed, const SbcEncodedIe *field)
{
    SbcEncodedIe *fields = sbc_arena_array(scenario->arena, SbcEncodedIe, message->field_count + 1);
    size_t count = 0;
    for (size_t i = 0; i < index; i++)
        fields[count++] = message->fields[i];
    if (field)
        fields[count++] = *field;
    for (size_t i = index + removed; i < message->field_count; i++)
        fields[count++] = message->fields[i];
    message->fields = fields;
    message->field_count = count;
}

static const SbcIeSpec *spec_of(const SbcScenarioMessage *message, unsigned id)
{
    return message->s1ap ? sbc_message_ie(message->s1ap, sbc_s1_id_of(id))
                         : sbc_ie_spec(message->kind, id);
}

/* Specs lie in the order of their IEs. Those that the message does not have come last. */
static uintptr_t rank(const SbcScenarioMessage *message, unsigned id)
{
    const SbcIeSpec *spec = spec_of(message, id);
    return spec ? (uintptr_t)spec : UINTPTR_MAX;
}

void sbc_scenario_put(SbcScenario *scenario, SbcScenarioMessage *message, const SbcEncodedIe *field)
{
    const SbcEncodedIe *old = sbc_scenario_field(message, field->id);
    const SbcIeSpec *spec = spec_of(message, field->id);
    SbcEncodedIe put = { field->id, spec ? spec->criticality : SBC_IGNORE, spec && spec->extension,
                         field->octets, field->size };
    size_t index = 0;
    if (old) {
        index = (size_t)(old - message->fields);
        put.criticality = old->criticality;
        put.extension = old->extension;
    }
    while (!old && index < message->field_count &&
           rank(message, message->fields[index].id) <= rank(message, field->id))
        index++;
    sbc_scenario_splice(scenario, message, index, old ? 1 : 0, &put);
}

/* The IE, as the decoder reads it from a message that has no other. `*pdu` holds its octets. */
static const SbcIe *decode_field(const SbcScenarioMessage *message, SbcIeId id, SbcDecoder *decoder,
                                 GBytes **pdu)
{
    const SbcEncodedIe *field = sbc_scenario_field(message, id);
    if (!field)
        return NULL;
    g_autoptr(SbcBuilder) builder = sbc_builder_new(SBC_START_REQUEST);
    sbc_build_raw(builder, id, field->octets, field->size);
    *pdu = sbc_builder_finish(builder, NULL);
    return sbc_pdu_find(sbc_decode(decoder, g_bytes_get_data(*pdu, NULL), g_bytes_get_size(*pdu)),
                        id);
}

int64_t sbc_scenario_number(const SbcScenarioMessage *message, SbcIeId id)
{
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    g_autoptr(GBytes) pdu = NULL;
    const SbcIe *ie = decode_field(message, id, decoder, &pdu);
    return ie && ie->value ? (int64_t)ie->number : -1;
}

GArray *sbc_scenario_places(const SbcScenarioMessage *message, SbcIeId id, SbcPlaceKind kind)
{
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    g_autoptr(GBytes) pdu = NULL;
    GArray *places[SBC_PLACE_KINDS] = { 0 };
    places[kind] = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    sbc_ie_places(decode_field(message, id, decoder, &pdu), places);
    return places[kind];
}

GBytes *sbc_scenario_encode(const SbcScenarioMessage *message, GError **error)
{
    if (message->raw)
        return g_bytes_new(message->raw, message->raw_size);
    if (message->s1ap)
        return sbc_encode_s1ap(&message->envelope, message->s1ap, message->fields,
                               message->field_count, error);
    g_autoptr(SbcBuilder) builder = sbc_builder_new(message->kind);
    *sbc_builder_envelope(builder) = message->envelope;
    for (size_t i = 0; i < message->field_count; i++)
        *sbc_build_raw(builder, 0, NULL, 0) = message->fields[i];
    return sbc_builder_finish(builder, error);
}
