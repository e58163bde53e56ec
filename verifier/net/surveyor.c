#include "net/surveyor.h"

#include "net/nodes.h"

void sbc_surveyor_init(SbcSurveyor *surveyor)
{
    *surveyor = (SbcSurveyor){
        .nodes = g_array_new(false, false, sizeof(SbcNode)),
        .addresses = g_array_new(false, false, sizeof(SbcAddress)),
        .flows = g_array_new(false, false, sizeof(SbcFlow)),
        .losses = g_array_new(false, false, sizeof(SbcLoss)),
    };
}

void sbc_surveyor_clear(SbcSurveyor *surveyor)
{
    g_array_unref(surveyor->nodes);
    g_array_unref(surveyor->addresses);
    g_array_unref(surveyor->flows);
    g_array_unref(surveyor->losses);
}

static SbcFlow *flow_of(const SbcSurveyor *surveyor, const SbcHalf *half)
{
    return &g_array_index(surveyor->flows, SbcFlow, half->flow);
}

void sbc_surveyor_note_packet(SbcSurveyor *surveyor, SbcSctp *sctp)
{
    const SbcHalf *half = g_steal_pointer(&sctp->sender);
    if (!half || sctp->tally.layout_changed)
        return;
    SbcFlow *flow = flow_of(surveyor, half);
    SbcNode *node = &g_array_index(surveyor->nodes, SbcNode, flow->from);
    flow->last_frame = MAX(flow->last_frame, half->last_frame);
    node->last_frame = MAX(node->last_frame, half->last_frame);
}

/* ---- Nodes and flows ---- */

static void add_end(GArray *ends, SbcHalf *half)
{
    half->index = ends->len;
    g_array_append_vals(ends, &(SbcEnd){ half, half->index, 0 }, 1);
}

/* Both ends of each association, the one that spoke first in front. */
static GArray *list_ends(const GPtrArray *halves)
{
    GArray *ends = g_array_sized_new(false, false, sizeof(SbcEnd), halves->len);
    for (guint i = 0; i < halves->len; i++) {
        SbcHalf *half = halves->pdata[i], *peer = half->peer;
        if (!peer->is_stand_in && peer->flow < half->flow)
            continue;
        bool peer_first = peer->first_frame > 0 &&
                          (half->first_frame == 0 || peer->first_frame < half->first_frame);
        add_end(ends, peer_first ? peer : half);
        add_end(ends, peer_first ? half : peer);
    }
    return ends;
}

/* A stand-in shares the flow of the half that it probably is, or gets one after those of the
 * halves. Returns the number of flows. */
static guint place_stand_ins(const SbcAssociations *table, GArray *ends)
{
    guint count = table->halves->len;
    for (guint i = 0; i < table->halves->len; i++) {
        const SbcHalf *half = table->halves->pdata[i];
        if (!sbc_half_is_alone(half))
            continue;
        const SbcHalf *guess = sbc_associations_guess(table, half);
        half->peer->flow = guess ? guess->flow : count++;
        if (guess)
            g_array_index(ends, SbcEnd, half->peer->index).same_as = guess->index;
    }
    return count;
}

static SbcTime first_traffic(const SbcHalf *half)
{
    return MIN(half->active, half->peer->active);
}

static SbcTime time_up(const SbcHalf *half)
{
    SbcTime active = first_traffic(half), greeted = MIN(half->greeted, half->peer->greeted);
    return active != SBC_NEVER && greeted == SBC_NEVER ? INT64_MIN : active;
}

static void fill_flows(SbcSurveyor *surveyor, const GArray *ends, guint count)
{
    SbcFlow blank = { .up = SBC_NEVER, .down = SBC_NEVER };
    g_array_set_size(surveyor->flows, 0);
    for (guint i = 0; i < count; i++)
        g_array_append_val(surveyor->flows, blank);
    for (guint i = 0; i < ends->len; i++) {
        const SbcEnd *end = &g_array_index(ends, SbcEnd, i);
        const SbcHalf *half = end->half;
        SbcFlow *flow = flow_of(surveyor, half);
        flow->from = end->node;
        flow->to = g_array_index(ends, SbcEnd, half->peer->index).node;
        flow->last_frame = MAX(flow->last_frame, half->last_frame);
        flow->up = MIN(flow->up, time_up(half));
        flow->down = MIN(flow->down, MIN(half->closed, half->peer->closed));
    }
}

typedef struct {
    uint32_t from, to;
    uint16_t source_port, destination_port;
} Sockets;

/* Two sockets have one association at a time: a restart ends the one before. */
static void end_restarted(SbcSurveyor *surveyor, const GArray *ends)
{
    g_autoptr(GHashTable) latest =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    for (guint i = 0; i < ends->len; i++) {
        const SbcHalf *half = g_array_index(ends, SbcEnd, i).half;
        SbcFlow *flow = flow_of(surveyor, half);
        if (first_traffic(half) == SBC_NEVER)
            continue;
        Sockets sockets = { flow->from, flow->to, half->key.source_port,
                            half->key.destination_port };
        GBytes *key = g_bytes_new(&sockets, sizeof sockets);
        SbcFlow *before = g_hash_table_lookup(latest, key);
        if (before && before != flow && before->last_frame < flow->last_frame)
            before->down = MIN(before->down, first_traffic(half));
        g_hash_table_insert(latest, key, flow);
    }
}

static void lay_out(SbcSurveyor *surveyor, const SbcAssociations *table)
{
    g_autoptr(GArray) ends = list_ends(table->halves);
    guint flow_count = place_stand_ins(table, ends);
    sbc_find_nodes(table, (SbcEnd *)(void *)ends->data, ends->len, surveyor->nodes,
                   surveyor->addresses);
    fill_flows(surveyor, ends, flow_count);
    end_restarted(surveyor, ends);
}

/* ---- Losses ---- */

typedef struct {
    const SbcAssociations *table;
    GArray *losses;
} Collector;

static void collect_datagram(const SbcPath *path, SbcLoss loss, void *context)
{
    const Collector *collector = context;
    const SbcHalf *half = sbc_associations_on_path(collector->table, path);
    if (!half || sbc_ledger_covers(&half->ledger, loss.frame))
        return;
    loss.flow = half->flow;
    g_array_append_val(collector->losses, loss);
}

static void collect_half(const SbcHalf *half, SbcTime capture_start, GArray *losses)
{
    guint first = losses->len;
    sbc_ledger_report(&half->ledger, half->flow, losses);
    if (half->key.tag == 0) { /* a tool made the headers up, and counted both directions as one */
        guint kept = first;
        for (guint i = first; i < losses->len; i++) {
            if (g_array_index(losses, SbcLoss, i).kind != SBC_LOSS_TSN_GAP)
                g_array_index(losses, SbcLoss, kept++) = g_array_index(losses, SbcLoss, i);
        }
        g_array_set_size(losses, kept);
    }
    if (half->reassembly)
        sbc_reassembly_report(half->reassembly, half->flow, capture_start, losses);
}

static gint compare_losses(gconstpointer left, gconstpointer right)
{
    const SbcLoss *a = left, *b = right;
    if (a->until != b->until)
        return a->until > b->until ? 1 : -1;
    return (a->frame > b->frame) - (a->frame < b->frame);
}

static void collect_losses(SbcSurveyor *surveyor, const SbcSctp *sctp,
                           const SbcDatagrams *datagrams)
{
    GArray *losses = g_array_set_size(surveyor->losses, 0);
    const GPtrArray *halves = sctp->associations.halves;
    for (guint i = 0; i < halves->len; i++) {
        const SbcHalf *half = halves->pdata[i];
        collect_half(half, sctp->clock.first, losses);
        if (sbc_half_is_alone(half))
            collect_half(half->peer, sctp->clock.first, losses);
    }
    sbc_datagrams_each_lost(datagrams, collect_datagram,
                            &(Collector){ &sctp->associations, losses });
    g_array_sort(losses, compare_losses);

    surveyor->open_losses = 0;
    for (guint i = losses->len; i-- > 0;) {
        const SbcLoss *loss = &g_array_index(losses, SbcLoss, i);
        if (loss->until != SBC_NEVER)
            break;
        /* The rest of this message is what the end of the file cut off. */
        if (surveyor->topology.cut_short && sctp->clock.now - loss->since <= SBC_TRANSIT)
            g_array_remove_index(losses, i);
        else
            surveyor->open_losses++;
    }
}

/* The clock may have taken back the time at which a loss showed. */
static void close_losses(SbcSurveyor *surveyor, SbcTime end)
{
    GArray *losses = surveyor->losses;
    for (guint i = losses->len; i-- > 0;) {
        SbcLoss *loss = &g_array_index(losses, SbcLoss, i);
        if (i < losses->len - surveyor->open_losses && loss->until <= end)
            break;
        loss->until = end;
        loss->since = MIN(loss->since, end);
    }
}

const SbcTopology *sbc_surveyor_update(SbcSurveyor *surveyor, SbcSctp *sctp,
                                       const SbcDatagrams *datagrams)
{
    SbcTally *tally = &sctp->tally;
    if (tally->layout_changed)
        lay_out(surveyor, &sctp->associations);
    if (tally->layout_changed || tally->losses_changed)
        collect_losses(surveyor, sctp, datagrams);
    tally->layout_changed = tally->losses_changed = false;
    close_losses(surveyor, sctp->clock.now);

    SbcTopology *topology = &surveyor->topology;
    topology->nodes = (const SbcNode *)(void *)surveyor->nodes->data;
    topology->node_count = surveyor->nodes->len;
    topology->flows = (const SbcFlow *)(void *)surveyor->flows->data;
    topology->flow_count = surveyor->flows->len;
    topology->losses = (const SbcLoss *)(void *)surveyor->losses->data;
    topology->loss_count = surveyor->losses->len;
    topology->first_time = sctp->clock.first;
    topology->last_time = sctp->clock.now;
    topology->clock_step_frame = sctp->clock.step_frame;
    topology->refusal = tally->refusal;
    topology->unread_frames = sctp->census.frames[SBC_LAYER_UNKNOWN_LINK];
    topology->unread_link = topology->unread_frames > 0 ? sctp->census.unknown_link : NULL;
    return topology;
}
