/* Tells CBC from MME by what each sends. */
#include "trace/stages.h"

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
    GPtrArray **cbcs; /* by node: its pairs, if it is a CBC */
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
    if (!roles->cbcs[cbc])
        roles->cbcs[cbc] = g_ptr_array_new();
    pair = sbc_arena_array(trace->arena, SbcPair, 1);
    pair->cbc = cbc;
    pair->mme = mme;
    pair->number = trace->pairs->len;
    pair->of_cbc = roles->cbcs[cbc];
    pair->flows = g_ptr_array_new();
    g_hash_table_add(roles->pairs, pair);
    g_ptr_array_add(trace->pairs, pair);
    g_ptr_array_add(pair->of_cbc, pair);
    return pair;
}

/* Who sends on a flow, by what the two nodes send in other messages. */
static SbcParty sender_on(const Roles *roles, const SbcFlow *flow)
{
    if (find_pair(roles->pairs, flow->from, flow->to))
        return SBC_CBC;
    if (find_pair(roles->pairs, flow->to, flow->from))
        return SBC_MME;
    return roles->cbcs[flow->from] ? SBC_CBC : roles->cbcs[flow->to] ? SBC_MME : SBC_NO_PARTY;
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
    for (size_t i = 0; i < trace->events.count; i++) {
        SbcEvent *event = trace->events.items[i];
        if (event->pair || (!either && !event->sender))
            continue;
        const SbcFlow *flow = &trace->topology->flows[event->wire->flow];
        event->sender = either ? sender_on(roles, flow) : event->sender;
        event->pair = pair_on(roles, flow, event->sender ? event->sender : SBC_CBC);
        event->sender = event->sender ? event->sender : SBC_CBC;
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

void sbc_trace_pairs(SbcTrace *trace)
{
    g_autoptr(GHashTable) pairs = g_hash_table_new(hash_pair, same_pair);
    Roles roles = { trace, pairs,
                    sbc_arena_array(trace->arena, GPtrArray *, trace->topology->node_count) };
    assign_pairs(&roles, false);
    assign_pairs(&roles, true);
    assign_flows(&roles);
}
