#include "net/topology_builder.h"

#include "base/order.h"
#include "net/nodes.h"

void sbc_topology_builder_init(SbcTopologyBuilder *builder)
{
    *builder = (SbcTopologyBuilder){
        .nodes = g_array_new(false, false, sizeof(SbcNode)),
        .addresses = g_array_new(false, false, sizeof(SbcAddress)),
        .flows = g_array_new(false, false, sizeof(SbcFlow)),
        .losses = g_array_new(false, false, sizeof(SbcLoss)),
    };
}

void sbc_topology_builder_clear(SbcTopologyBuilder *builder)
{
    g_array_unref(builder->nodes);
    g_array_unref(builder->addresses);
    g_array_unref(builder->flows);
    g_array_unref(builder->losses);
}

static SbcFlow *flow_of(const SbcTopologyBuilder *builder, const SbcDirection *direction)
{
    return &g_array_index(builder->flows, SbcFlow, direction->flow);
}

void sbc_topology_builder_note_packet(SbcTopologyBuilder *builder, SbcSctp *sctp)
{
    const SbcDirection *direction = g_steal_pointer(&sctp->sender);
    if (!direction || sctp->status.layout_changed)
        return;
    SbcFlow *flow = flow_of(builder, direction);
    SbcNode *node = &g_array_index(builder->nodes, SbcNode, flow->from);
    flow->last_frame = MAX(flow->last_frame, direction->last_frame);
    node->last_frame = MAX(node->last_frame, direction->last_frame);
}

/* ---- Nodes and flows ---- */

static void add_end(GArray *ends, SbcDirection *direction)
{
    direction->index = ends->len;
    g_array_append_vals(ends, &(SbcEnd){ direction, direction->index, 0 }, 1);
}

/* Both ends of each association, the one that spoke first in front. */
static GArray *list_ends(const GPtrArray *directions)
{
    GArray *ends = g_array_sized_new(false, false, sizeof(SbcEnd), directions->len);
    for (guint i = 0; i < directions->len; i++) {
        SbcDirection *direction = directions->pdata[i], *peer = direction->peer;
        if (!peer->is_stand_in && peer->flow < direction->flow)
            continue;
        bool peer_first = peer->first_frame > 0 && (direction->first_frame == 0 ||
                                                    peer->first_frame < direction->first_frame);
        add_end(ends, peer_first ? peer : direction);
        add_end(ends, peer_first ? direction : peer);
    }
    return ends;
}

/* A stand-in shares the flow of the direction that it probably is, or gets one after those of the
 * directions. Returns the number of flows. */
static guint place_stand_ins(const SbcAssociations *table, GArray *ends)
{
    guint count = table->directions->len;
    for (guint i = 0; i < table->directions->len; i++) {
        const SbcDirection *direction = table->directions->pdata[i];
        if (!sbc_direction_is_alone(direction))
            continue;
        const SbcDirection *guess = sbc_associations_guess(table, direction);
        direction->peer->flow = guess ? guess->flow : count++;
        if (guess)
            g_array_index(ends, SbcEnd, direction->peer->index).same_as = guess->index;
    }
    return count;
}

static SbcTime first_traffic(const SbcDirection *direction)
{
    return MIN(direction->active, direction->peer->active);
}

static SbcTime time_up(const SbcDirection *direction)
{
    SbcTime active = first_traffic(direction),
            greeted = MIN(direction->greeted, direction->peer->greeted);
    return active != SBC_NEVER && greeted == SBC_NEVER ? INT64_MIN : active;
}

static void fill_flows(SbcTopologyBuilder *builder, const GArray *ends, guint count)
{
    SbcFlow blank = { .up = SBC_NEVER, .down = SBC_NEVER };
    g_array_set_size(builder->flows, 0);
    for (guint i = 0; i < count; i++)
        g_array_append_val(builder->flows, blank);
    for (guint i = 0; i < ends->len; i++) {
        const SbcEnd *end = &g_array_index(ends, SbcEnd, i);
        const SbcDirection *direction = end->direction;
        SbcFlow *flow = flow_of(builder, direction);
        flow->from = end->node;
        flow->to = g_array_index(ends, SbcEnd, direction->peer->index).node;
        flow->reverse = direction->peer->flow;
        flow->last_frame = MAX(flow->last_frame, direction->last_frame);
        flow->up = MIN(flow->up, time_up(direction));
        flow->down = MIN(flow->down, MIN(direction->closed, direction->peer->closed));
    }
}

typedef struct {
    uint32_t from, to;
    uint16_t source_port, destination_port;
} Sockets;

/* Two sockets have one association at a time: a restart ends the one before. */
static void end_restarted(SbcTopologyBuilder *builder, const GArray *ends)
{
    g_autoptr(GHashTable) latest =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    for (guint i = 0; i < ends->len; i++) {
        const SbcDirection *direction = g_array_index(ends, SbcEnd, i).direction;
        SbcFlow *flow = flow_of(builder, direction);
        if (first_traffic(direction) == SBC_NEVER)
            continue;
        Sockets sockets = { flow->from, flow->to, direction->key.source_port,
                            direction->key.destination_port };
        GBytes *key = g_bytes_new(&sockets, sizeof sockets);
        SbcFlow *before = g_hash_table_lookup(latest, key);
        if (before && before != flow && before->last_frame < flow->last_frame)
            before->down = MIN(before->down, first_traffic(direction));
        g_hash_table_insert(latest, key, flow);
    }
}

static void lay_out(SbcTopologyBuilder *builder, const SbcAssociations *table)
{
    g_autoptr(GArray) ends = list_ends(table->directions);
    guint flow_count = place_stand_ins(table, ends);
    sbc_find_nodes(table, (SbcEnd *)(void *)ends->data, ends->len, builder->nodes,
                   builder->addresses);
    fill_flows(builder, ends, flow_count);
    end_restarted(builder, ends);
}

/* ---- Losses ---- */

typedef struct {
    const SbcAssociations *table;
    GArray *losses;
} Collector;

static void collect_datagram(const SbcPath *path, SbcLoss loss, void *context)
{
    const Collector *collector = context;
    const SbcDirection *direction = sbc_associations_on_path(collector->table, path);
    if (!direction || sbc_tsn_tracker_covers(&direction->tsns, loss.frame))
        return;
    loss.flow = direction->flow;
    g_array_append_val(collector->losses, loss);
}

static void collect_direction(const SbcDirection *direction, SbcTime capture_start, GArray *losses)
{
    guint first = losses->len;
    sbc_tsn_tracker_report(&direction->tsns, direction->flow, losses);
    if (direction->key.tag ==
        0) { /* a tool made the headers up, and counted both directions as one */
        guint kept = first;
        for (guint i = first; i < losses->len; i++) {
            if (g_array_index(losses, SbcLoss, i).kind != SBC_LOSS_TSN_GAP)
                g_array_index(losses, SbcLoss, kept++) = g_array_index(losses, SbcLoss, i);
        }
        g_array_set_size(losses, kept);
    }
    if (direction->reassembly)
        sbc_reassembly_report(direction->reassembly, direction->flow, capture_start, losses);
}

static gint compare_losses(gconstpointer left, gconstpointer right)
{
    const SbcLoss *a = left, *b = right;
    if (a->until != b->until)
        return a->until > b->until ? 1 : -1;
    return SBC_COMPARE(a->frame, b->frame);
}

static void collect_losses(SbcTopologyBuilder *builder, const SbcSctp *sctp,
                           const SbcDatagrams *datagrams)
{
    GArray *losses = g_array_set_size(builder->losses, 0);
    const GPtrArray *directions = sctp->associations.directions;
    for (guint i = 0; i < directions->len; i++) {
        const SbcDirection *direction = directions->pdata[i];
        collect_direction(direction, sctp->clock.first, losses);
        if (sbc_direction_is_alone(direction))
            collect_direction(direction->peer, sctp->clock.first, losses);
    }
    sbc_datagrams_each_lost(datagrams, collect_datagram,
                            &(Collector){ &sctp->associations, losses });
    g_array_sort(losses, compare_losses);

    builder->open_losses = 0;
    for (guint i = losses->len; i-- > 0;) {
        const SbcLoss *loss = &g_array_index(losses, SbcLoss, i);
        if (loss->until != SBC_NEVER)
            break;
        /* The rest of this message is what the end of the file cut off. */
        if (builder->topology.cut_short && sctp->clock.now - loss->since <= SBC_TRANSIT)
            g_array_remove_index(losses, i);
        else
            builder->open_losses++;
    }
}

/* The clock may have taken back the time at which a loss showed. */
static void close_losses(SbcTopologyBuilder *builder, SbcTime end)
{
    GArray *losses = builder->losses;
    for (guint i = losses->len; i-- > 0;) {
        SbcLoss *loss = &g_array_index(losses, SbcLoss, i);
        if (i < losses->len - builder->open_losses && loss->until <= end)
            break;
        loss->until = end;
        loss->since = MIN(loss->since, end);
    }
}

const SbcTopology *sbc_topology_builder_update(SbcTopologyBuilder *builder, SbcSctp *sctp,
                                               const SbcDatagrams *datagrams)
{
    SbcTopologyStatus *status = &sctp->status;
    if (status->layout_changed)
        lay_out(builder, &sctp->associations);
    if (status->layout_changed || status->losses_changed)
        collect_losses(builder, sctp, datagrams);
    status->layout_changed = status->losses_changed = false;
    close_losses(builder, sctp->clock.now);

    SbcTopology *topology = &builder->topology;
    topology->nodes = (const SbcNode *)(void *)builder->nodes->data;
    topology->node_count = builder->nodes->len;
    topology->flows = (const SbcFlow *)(void *)builder->flows->data;
    topology->flow_count = builder->flows->len;
    topology->losses = (const SbcLoss *)(void *)builder->losses->data;
    topology->loss_count = builder->losses->len;
    topology->first_time = sctp->clock.first;
    topology->last_time = sctp->clock.now;
    topology->clock_step_frame = sctp->clock.step_frame;
    topology->refusal = status->refusal;
    topology->conflict_count = status->conflict_count;
    topology->conflict_frame = status->conflict_frame;
    topology->associations = &sctp->associations;
    topology->unread_frames = sctp->census.frames[SBC_LAYER_UNKNOWN_LINK];
    topology->unread_link = topology->unread_frames > 0 ? sctp->census.unknown_link : NULL;
    return topology;
}
