/* Each S1 association by itself. */
#include "trace/s1_stages.h"

/* ---- Who is the eNB ---- */

typedef struct {
    SbcS1Trace *s1;
    SbcEnb **on_flow;
    bool *is_mme; /* by node */
} Finder;

static void add_enb(const Finder *finder, uint32_t flow, SbcParty sender)
{
    SbcS1Trace *s1 = finder->s1;
    const SbcFlow *there = &s1->topology->flows[flow], *back = &s1->topology->flows[there->reverse];
    SbcEnb *enb = sbc_arena_array(s1->arena, SbcEnb, 1);
    enb->down = sender == SBC_MME ? there : back;
    enb->up = sender == SBC_MME ? back : there;
    enb->mme = SBC_UNTIED;
    enb->events = g_ptr_array_new();
    finder->on_flow[flow] = finder->on_flow[there->reverse] = enb;
    finder->is_mme[enb->down->from] = true;
    g_ptr_array_add(s1->enbs, enb);
}

/* First by the messages that only one party sends, then by what else the two nodes do. */
static void find_enbs(const Finder *finder, const GArray *records, bool either)
{
    for (size_t i = 0; i < records->len; i++) {
        const SbcS1Record *record = &g_array_index(records, SbcS1Record, i);
        const SbcFlow *flow = &finder->s1->topology->flows[record->wire.flow];
        SbcParty sender = sbc_s1_spec(record->message->kind)->sender;
        if (either && finder->is_mme[flow->from] != finder->is_mme[flow->to])
            sender = finder->is_mme[flow->from] ? SBC_MME : SBC_ENB;
        if (sender && !finder->on_flow[record->wire.flow])
            add_enb(finder, record->wire.flow, sender);
    }
}

/* An association that carries only other procedures, or nothing. */
static void find_idle_enbs(const Finder *finder)
{
    const SbcTopology *topology = finder->s1->topology;
    for (uint32_t i = 0; i < topology->flow_count; i++) {
        const SbcFlow *flow = &topology->flows[i];
        if (!finder->on_flow[i] && finder->is_mme[flow->from] && !finder->is_mme[flow->to] &&
            flow->last_frame && topology->flows[flow->reverse].last_frame)
            add_enb(finder, i, SBC_MME);
    }
}

static void add_events(const Finder *finder, const GArray *records)
{
    SbcS1Trace *s1 = finder->s1;
    s1->events = sbc_arena_array(s1->arena, SbcS1Event, records->len);
    for (size_t i = 0; i < records->len; i++) {
        const SbcS1Record *record = &g_array_index(records, SbcS1Record, i);
        SbcEnb *enb = finder->on_flow[record->wire.flow];
        if (!enb || sbc_topology_delivery(s1->topology, &record->wire) == SBC_DELIVERY_CORRUPT)
            continue;
        SbcS1Event *event = &s1->events[s1->event_count++];
        *event = (SbcS1Event){ &record->wire, record->message, .enb = enb };
        event->sender = &s1->topology->flows[record->wire.flow] == enb->down ? SBC_MME : SBC_ENB;
        g_ptr_array_add(enb->events, event);
    }
}

static void add_losses(const Finder *finder)
{
    const SbcTopology *topology = finder->s1->topology;
    for (size_t i = 0; i < topology->loss_count; i++) {
        SbcEnb *enb = finder->on_flow[topology->losses[i].flow];
        if (enb && !enb->losses)
            enb->losses = g_ptr_array_new();
        if (enb)
            g_ptr_array_add(enb->losses, (gpointer)&topology->losses[i]);
    }
}

/* ---- Setups ---- */

static GArray *setups_of(SbcEnb *enb)
{
    if (!enb->setups)
        enb->setups = g_array_new(FALSE, FALSE, sizeof(SbcEnbSetup));
    return enb->setups;
}

static void add_setup(SbcEnb *enb, const SbcS1Event *outcome, SbcSet tais)
{
    g_array_append_vals(setups_of(enb), &(SbcEnbSetup){ outcome->wire, tais }, 1);
}

/* An outcome whose request the capture lacks leaves the TAs unknown. */
static void follow_setups(SbcEnb *enb)
{
    const SbcSet unknown = { .kind = SBC_SET_ABSENT };
    const SbcMessage *asked = NULL;
    for (size_t i = 0; i < enb->events->len; i++) {
        const SbcS1Event *event = enb->events->pdata[i];
        const SbcMessage *said = &event->message->twin;
        SbcS1Kind kind = event->message->kind;
        SbcSet ids = sbc_places(said, SBC_IE_GLOBAL_ENB_ID);
        if (ids.count && (kind == SBC_S1_SETUP_REQUEST || !enb->id))
            enb->id = ids.items[0];
        if (kind == SBC_S1_SETUP_REQUEST || kind == SBC_S1_UPDATE_REQUEST) {
            asked = said;
        } else if (sbc_s1_spec(kind)->response && said->kind == SBC_UNKNOWN_MESSAGE) {
            bool keeps_tas =
                asked && !sbc_has(asked, SBC_IE_LIST_OF_TAIS) && !asked->faults->broken;
            if (kind == SBC_S1_SETUP_FAILURE)
                add_setup(enb, event, unknown);
            else if (kind != SBC_S1_UPDATE_FAILURE && !keeps_tas)
                add_setup(enb, event, asked ? sbc_places(asked, SBC_IE_LIST_OF_TAIS) : unknown);
            asked = NULL;
        }
    }
}

/* ---- Responses ---- */

static bool is_response(const SbcS1Event *event)
{
    SbcS1Kind kind = event->message->kind;
    return event->sender == SBC_ENB &&
           (kind == SBC_S1_START_RESPONSE || kind == SBC_S1_KILL_RESPONSE ||
            (kind == SBC_S1_UNKNOWN_MESSAGE && event->wire->size > 1));
}

/* With no `exact` reference, only one will do that came lately or has half of it, and none whose
 * place a request that the capture lacks could have. */
static bool may_answer(const SbcS1Trace *s1, const SbcS1Event *response, const SbcS1Event *request,
                       bool exact)
{
    const SbcMessage *answer = &response->message->twin;
    if (request->wire->data[1] != response->wire->data[1]) /* the procedure codes */
        return false;
    if (exact)
        return sbc_has_reference(answer) && answer->reference == request->message->twin.reference;
    SbcTime since = response->wire->time - s1->trace->timeout;
    bool is_timely = request->wire->time >= since;
    if (!sbc_has_reference(answer))
        return is_timely;
    return (is_timely || sbc_shares_half_a_reference(answer, &request->message->twin)) &&
           !sbc_s1_find_loss(s1, request->enb, SBC_MME, MIN(since, request->wire->time),
                             response->wire->time);
}

/* A response answers the oldest open request, unless that has been overtaken by a timely one. */
static GList *choose_request(const SbcS1Trace *s1, const SbcS1Event *response, const GQueue *open,
                             bool exact)
{
    GList *chosen = NULL;
    for (GList *link = open->tail; link; link = link->prev) {
        const SbcS1Event *request = link->data;
        bool is_stale = response->wire->time - request->wire->time > s1->trace->timeout;
        if (is_stale && (chosen || (!exact && link != open->tail)))
            break;
        if (may_answer(s1, response, request, exact))
            chosen = link;
    }
    return chosen;
}

static void link_responses(const SbcS1Trace *s1, const SbcEnb *enb, bool exact)
{
    GQueue open = G_QUEUE_INIT;
    for (size_t i = 0; i < enb->events->len; i++) {
        SbcS1Event *event = enb->events->pdata[i];
        if (sbc_s1_is_request(event) && !event->response)
            g_queue_push_tail(&open, event);
        GList *link =
            is_response(event) && !event->request ? choose_request(s1, event, &open, exact) : NULL;
        if (!link)
            continue;
        event->request = link->data;
        event->request->response = event;
        g_queue_delete_link(&open, link);
    }
    g_queue_clear(&open);
}

/* ---- Whose cell it is ---- */

static SbcSet cells_named_by(SbcArena *arena, const SbcEnb *enb)
{
    SbcSet cells = { .kind = SBC_CELLS };
    for (size_t i = 0; i < enb->events->len; i++) {
        const SbcS1Event *event = enb->events->pdata[i];
        if (event->sender == SBC_ENB && !sbc_s1_is_request(event) &&
            event->message->twin.kind != SBC_UNKNOWN_MESSAGE &&
            !sbc_set_within(sbc_s1_cells(event), cells))
            cells = sbc_set_union(arena, cells, sbc_s1_cells(event));
    }
    return cells;
}

/* The id that it gave, and for each cell beyond that, as behind a gateway, one of `bits`. */
static void claim(const SbcS1Trace *s1, SbcEnb *enb, unsigned bits)
{
    SbcSet cells = cells_named_by(s1->arena, enb);
    SbcPlace *ids = sbc_arena_array(s1->arena, SbcPlace, cells.count + 1);
    size_t count = 0;
    if (enb->id)
        ids[count++] = enb->id;
    for (size_t i = 0; i < cells.count; i++) {
        if (!enb->id || sbc_enb_of(cells.items[i], sbc_enb_bits(enb->id)) != enb->id)
            ids[count++] = sbc_enb_of(cells.items[i], bits);
    }
    enb->owns = sbc_set_of(ids, count, SBC_ENBS);
}

static void index_claims(const SbcS1Trace *s1)
{
    g_hash_table_remove_all(s1->by_id);
    for (size_t i = s1->enbs->len; i-- > 0;) {
        SbcEnb *enb = s1->enbs->pdata[i];
        for (size_t k = 0; k < enb->owns.count; k++) {
            GSList link = { enb, (GSList *)sbc_s1_enbs_named(s1, enb->owns.items[k]) };
            g_hash_table_insert(s1->by_id, (gpointer)&enb->owns.items[k],
                                sbc_arena_copy(s1->arena, &link, sizeof link));
        }
    }
}

/* Two at once on one MME are not the same macro eNB, so their ids must be longer. */
static bool has_rival(const SbcS1Trace *s1, const SbcEnb *enb)
{
    for (size_t i = 0; i < enb->owns.count; i++) {
        for (const GSList *link = sbc_s1_enbs_named(s1, enb->owns.items[i]); link;
             link = link->next) {
            const SbcEnb *other = link->data;
            if (other != enb && other->down->from == enb->down->from &&
                sbc_enbs_coexist(other, enb))
                return true;
        }
    }
    return false;
}

/* A cell does not tell how long its eNB's id is. Most have 20 bits. */
static void settle_claims(const SbcS1Trace *s1)
{
    for (size_t i = 0; i < s1->enbs->len; i++) {
        SbcEnb *enb = s1->enbs->pdata[i];
        claim(s1, enb, enb->id ? SBC_CELL_BITS : SBC_MACRO_ENB_BITS);
    }
    index_claims(s1);
    for (size_t i = 0; i < s1->enbs->len; i++) {
        SbcEnb *enb = s1->enbs->pdata[i];
        if (!enb->id && has_rival(s1, enb))
            claim(s1, enb, SBC_CELL_BITS);
    }
    index_claims(s1);
}

/* ---- Setups from before the capture ---- */

/* An eNB whose association is older than the capture, and begins there with anything but a setup,
 * has been accepted. So has one that begins with a request. The table of cells then stands in for
 * its TAs. */
static void assume_setup(const SbcS1Trace *s1, SbcEnb *enb, const SbcNetwork *network)
{
    static const SbcNetMessage before_capture = { .time = INT64_MIN };
    if (enb->events->len == 0 ||
        (enb->down->up != INT64_MIN && !sbc_s1_is_request(enb->events->pdata[0])))
        return;
    SbcS1Kind first = ((const SbcS1Event *)enb->events->pdata[0])->message->kind;
    if (first == SBC_S1_SETUP_REQUEST || first == SBC_S1_SETUP_RESPONSE ||
        first == SBC_S1_SETUP_FAILURE)
        return;
    SbcSet tais = sbc_network_tais_of_enbs(s1->arena, network, enb->owns);
    if (tais.count)
        g_array_prepend_vals(setups_of(enb), &(SbcEnbSetup){ &before_capture, tais }, 1);
}

void sbc_s1_trace_enbs(SbcS1Trace *s1, const SbcS1Recording *recording)
{
    Finder finder = { s1, sbc_arena_array(s1->arena, SbcEnb *, s1->topology->flow_count),
                      sbc_arena_array(s1->arena, bool, s1->topology->node_count) };
    find_enbs(&finder, recording->records, false);
    find_enbs(&finder, recording->records, true);
    find_idle_enbs(&finder);
    add_events(&finder, recording->records);
    add_losses(&finder);
    for (size_t i = 0; i < s1->enbs->len; i++) {
        follow_setups(s1->enbs->pdata[i]);
        link_responses(s1, s1->enbs->pdata[i], true);
        link_responses(s1, s1->enbs->pdata[i], false);
    }
    settle_claims(s1);
    const SbcNetwork *network = s1->trace->settings->network;
    for (size_t i = 0; network && i < s1->enbs->len; i++)
        assume_setup(s1, s1->enbs->pdata[i], network);
}
