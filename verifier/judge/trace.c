#include "judge/trace.h"

#include <stdlib.h>

static SbcPair *find_pair(GHashTable *pairs, uint32_t cbc, uint32_t mme)
{
    return g_hash_table_lookup(pairs, &(SbcPair){ .cbc = cbc, .mme = mme });
}

static guint hash_pair(const void *key)
{
    const SbcPair *pair = key;
    return pair->cbc * 65599 + pair->mme;
}

static gboolean same_pair(const void *a, const void *b)
{
    const SbcPair *x = a;
    const SbcPair *y = b;
    return x->cbc == y->cbc && x->mme == y->mme;
}

typedef struct {
    SbcTrace *trace;
    GHashTable *pairs;
    SbcCentre **centres; /* by node */
} Roles;

static SbcPair *make_pair(Roles *roles, uint32_t cbc, uint32_t mme)
{
    SbcTrace *trace = roles->trace;
    SbcPair *newest = trace->pairs->len ? trace->pairs->pdata[trace->pairs->len - 1] : NULL;
    if (newest && newest->cbc == cbc && newest->mme == mme)
        return newest;
    SbcPair *pair = find_pair(roles->pairs, cbc, mme);
    if (pair)
        return pair;
    SbcCentre *centre = roles->centres[cbc];
    if (!centre) {
        centre = roles->centres[cbc] = sbc_arena_array(trace->arena, SbcCentre, 1);
        *centre = (SbcCentre){ g_ptr_array_new(), g_hash_table_new(NULL, NULL),
                               g_hash_table_new(NULL, NULL), g_ptr_array_new() };
        g_ptr_array_add(trace->centres, centre);
    }
    pair = sbc_arena_array(trace->arena, SbcPair, 1);
    pair->cbc = cbc;
    pair->mme = mme;
    pair->centre = centre;
    pair->kin = g_hash_table_new(NULL, NULL);
    pair->flows = g_ptr_array_new();
    g_hash_table_add(roles->pairs, pair);
    g_ptr_array_add(trace->pairs, pair);
    g_ptr_array_add(centre->pairs, pair);
    return pair;
}

/* Who sends on a flow, by what the two nodes send in other messages. */
static SbcParty sender_on(const Roles *roles, const SbcFlow *flow)
{
    if (find_pair(roles->pairs, flow->from, flow->to))
        return SBC_CBC;
    if (find_pair(roles->pairs, flow->to, flow->from))
        return SBC_MME;
    return roles->centres[flow->from] ? SBC_CBC : roles->centres[flow->to] ? SBC_MME : SBC_NO_PARTY;
}

static SbcPair *pair_on(Roles *roles, const SbcFlow *flow, SbcParty sender)
{
    return sender == SBC_MME ? make_pair(roles, flow->to, flow->from)
                             : make_pair(roles, flow->from, flow->to);
}

/* First for the messages that only one party sends, then for those that either does. */
static void assign_pairs(Roles *roles, bool either)
{
    const SbcTrace *trace = roles->trace;
    for (size_t i = 0; i < trace->messages.count; i++) {
        SbcTraced *traced = trace->messages.items[i];
        SbcEvent *event = &traced->event;
        if (traced->pair || (!either && !event->sender))
            continue;
        const SbcFlow *flow = &trace->topology->flows[event->wire->flow];
        event->sender = either ? sender_on(roles, flow) : event->sender;
        traced->pair = pair_on(roles, flow, event->sender ? event->sender : SBC_CBC);
        event->sender = event->sender ? event->sender : SBC_CBC;
        event->cbc = traced->pair->cbc;
        event->mme = traced->pair->mme;
    }
}

static void add_gap(SbcPair *pair, SbcParty sender, const SbcLoss *loss)
{
    if (!pair->gaps[sender])
        pair->gaps[sender] = g_array_new(FALSE, FALSE, sizeof(SbcGap));
    SbcGap gap = { loss, loss };
    g_array_append_val(pair->gaps[sender], gap);
}

static void find_earliest(GArray *gaps)
{
    for (size_t i = gaps ? gaps->len : 0; i > 1; i--) {
        SbcGap *gap = &g_array_index(gaps, SbcGap, i - 2);
        if (gap[1].earliest->since < gap->earliest->since)
            gap->earliest = gap[1].earliest;
    }
}

/* Gives each pair its flows and losses. An MME that sent no message gets its pair here. */
static void assign_flows(Roles *roles)
{
    const SbcTrace *trace = roles->trace;
    const SbcTopology *topology = trace->topology;
    for (size_t i = 0; i < topology->flow_count; i++) {
        const SbcFlow *flow = &topology->flows[i];
        SbcParty sender = sender_on(roles, flow);
        if (sender) {
            SbcPair *pair = pair_on(roles, flow, sender);
            g_ptr_array_add(pair->flows, (SbcFlow *)flow);
            pair->heard[sender] |= flow->last_frame != 0;
        }
    }
    for (size_t i = 0; i < topology->loss_count; i++) {
        const SbcFlow *flow = &topology->flows[topology->losses[i].flow];
        SbcParty sender = sender_on(roles, flow);
        if (sender)
            add_gap(pair_on(roles, flow, sender), sender, &topology->losses[i]);
    }
    for (size_t i = 0; i < trace->pairs->len; i++) {
        SbcPair *pair = trace->pairs->pdata[i];
        find_earliest(pair->gaps[SBC_CBC]);
        find_earliest(pair->gaps[SBC_MME]);
    }
}

static void assign_roles(SbcTrace *trace)
{
    g_autoptr(GHashTable) pairs = g_hash_table_new(hash_pair, same_pair);
    Roles roles = { trace, pairs,
                    sbc_arena_array(trace->arena, SbcCentre *, trace->topology->node_count) };
    assign_pairs(&roles, false);
    assign_pairs(&roles, true);
    assign_flows(&roles);
}

static int compare(int64_t a, int64_t b)
{
    return (a > b) - (a < b);
}

static int by_flow(const void *a, const void *b)
{
    const SbcNetMessage *x = (*(SbcTraced *const *)a)->event.wire;
    const SbcNetMessage *y = (*(SbcTraced *const *)b)->event.wire;
    return x->flow != y->flow ? compare(x->flow, y->flow) : compare(x->sequence, y->sequence);
}

static int by_position(const void *a, const void *b)
{
    int order = compare((*(SbcTraced *const *)a)->position, (*(SbcTraced *const *)b)->position);
    return order ? order : by_flow(a, b);
}

static bool is_in_sending_order(const SbcTrace *trace)
{
    const SbcNetMessage **last =
        sbc_arena_array(trace->arena, const SbcNetMessage *, trace->topology->flow_count);
    for (size_t i = 0; i < trace->messages.count; i++) {
        const SbcNetMessage *wire = trace->messages.items[i]->event.wire;
        if (last[wire->flow] && last[wire->flow]->sequence > wire->sequence)
            return false;
        last[wire->flow] = wire;
    }
    return true;
}

/* Moves a message that was captured late to just before the first that its sender sent after it. */
static void restore_sending_order(SbcList list)
{
    qsort(list.items, list.count, sizeof *list.items, by_flow);
    for (size_t i = list.count; i > 1; i--) {
        SbcTraced *earlier = list.items[i - 2];
        const SbcTraced *later = list.items[i - 1];
        if (earlier->event.wire->flow == later->event.wire->flow)
            earlier->position = MIN(earlier->position, later->position);
    }
    qsort(list.items, list.count, sizeof *list.items, by_position);
}

/* Numbers the messages in their final order, and lists them by pair and kind. */
static void index_messages(SbcTrace *trace)
{
    SbcTime later = SBC_NEVER;
    for (size_t i = trace->messages.count; i-- > 0;) {
        SbcTraced *traced = trace->messages.items[i];
        traced->position = (uint32_t)i;
        later = traced->time = MIN(traced->time, later);
        traced->pair->messages[traced->event.kind].count++;
    }
    for (size_t i = 0; i < trace->messages.count; i++) {
        SbcTraced *traced = trace->messages.items[i];
        SbcList *list = &traced->pair->messages[traced->event.kind];
        if (!list->items)
            *list = (SbcList){ sbc_arena_array(trace->arena, SbcTraced *, list->count), 0 };
        list->items[list->count++] = traced;
    }
}

static void collect_enbs(SbcTrace *trace)
{
    static const SbcIeId lists[] = { SBC_IE_GLOBAL_ENB_ID, SBC_IE_BROADCAST_EMPTY_AREA_LIST };
    g_autoptr(GArray) enbs = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    for (size_t i = 0; i < trace->messages.count; i++) {
        for (size_t k = 0; k < G_N_ELEMENTS(lists); k++) {
            SbcSet set = sbc_places(sbc_message(trace->messages.items[i]), lists[k]);
            if (set.count)
                g_array_append_vals(enbs, set.items, set.count);
        }
    }
    trace->enbs = sbc_set_of(sbc_arena_copy(trace->arena, enbs->data, enbs->len * sizeof(SbcPlace)),
                             enbs->len, SBC_ENBS);
}

static void add_messages(SbcTrace *trace, const SbcRecording *recording, const GArray *indexes)
{
    size_t count = indexes ? indexes->len : sbc_recording_count(recording);
    SbcTraced *all = sbc_arena_array(trace->arena, SbcTraced, count);
    trace->messages = (SbcList){ sbc_arena_array(trace->arena, SbcTraced *, count), count };
    for (uint32_t i = 0; i < count; i++) {
        SbcTraced *traced = trace->messages.items[i] = &all[i];
        SbcEvent *event = &traced->event;
        event->index = indexes ? g_array_index(indexes, uint32_t, i) : i;
        event->wire = sbc_recording_message(recording, event->index);
        event->message = sbc_recording_decoded(recording, event->index);
        event->kind = sbc_message(traced)->kind;
        event->sender = sbc_message_spec(event->kind)->sender;
        traced->time = event->wire->time;
        traced->position = i;
        if (event->sender == SBC_CBC)
            traced->as_request = sbc_arena_array(trace->arena, SbcRequest, 1);
    }
}

SbcTrace *sbc_trace_new(SbcRecording *recording, const GArray *indexes, SbcTime timeout)
{
    SbcTrace *trace = g_new0(SbcTrace, 1);
    trace->arena = sbc_arena_new();
    trace->topology = sbc_net_topology(sbc_recording_net(recording));
    trace->timeout = timeout;
    trace->pairs = g_ptr_array_new();
    trace->centres = g_ptr_array_new();

    sbc_recording_decode(recording);
    add_messages(trace, recording, indexes);
    assign_roles(trace);
    if (!is_in_sending_order(trace))
        restore_sending_order(trace->messages);
    sbc_trace_responses(trace);
    index_messages(trace);
    sbc_trace_near_replies(trace);
    sbc_trace_alerts(trace);
    collect_enbs(trace);
    return trace;
}

void sbc_trace_free(SbcTrace *trace)
{
    for (size_t i = 0; i < trace->pairs->len; i++) {
        SbcPair *pair = trace->pairs->pdata[i];
        g_hash_table_unref(pair->kin);
        g_ptr_array_unref(pair->flows);
        g_clear_pointer(&pair->gaps[SBC_CBC], g_array_unref);
        g_clear_pointer(&pair->gaps[SBC_MME], g_array_unref);
    }
    for (size_t i = 0; i < trace->centres->len; i++) {
        SbcCentre *centre = trace->centres->pdata[i];
        g_ptr_array_unref(centre->pairs);
        g_hash_table_unref(centre->alerts);
        g_hash_table_unref(centre->stops);
        g_ptr_array_unref(centre->restarts);
    }
    g_ptr_array_unref(trace->pairs);
    g_ptr_array_unref(trace->centres);
    sbc_arena_free(trace->arena);
    g_free(trace);
}

size_t sbc_list_from(SbcList list, uint32_t position)
{
    size_t low = 0;
    size_t high = list.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (list.items[middle]->position < position)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}
