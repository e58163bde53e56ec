#include "net/net.h"

#include "net/layers.h"
#include "net/sctp.h"
#include "net/topology_builder.h"

struct SbcNet {
    SbcSctp sctp;
    SbcDatagrams *datagrams;
    SbcTopologyBuilder builder;
    GArray *udp_ports; /* uint16_t */
};

static void on_datagram_lost(const SbcPath *path, SbcLoss loss, void *context)
{
    const SbcNet *net = context;
    SbcDirection *direction = sbc_associations_on_path(&net->sctp.associations, path);
    if (direction && !sbc_tsn_tracker_covers(&direction->tsns, loss.frame)) {
        direction->doubted_packet = 0;
        sbc_tsn_tracker_doubt(&direction->tsns, loss);
    }
}

SbcNet *sbc_net_new(SbcMessageSink sink, void *context)
{
    SbcNet *net = g_new(SbcNet, 1);
    sbc_sctp_init(&net->sctp, sink, context);
    net->datagrams = sbc_datagrams_new(&net->sctp.status, on_datagram_lost, net);
    sbc_topology_builder_init(&net->builder);
    net->udp_ports = g_array_new(false, false, sizeof(uint16_t));
    sbc_net_add_port(net, SBC_PORT);
    return net;
}

void sbc_net_free(SbcNet *net)
{
    if (!net)
        return;
    sbc_topology_builder_clear(&net->builder);
    sbc_datagrams_free(net->datagrams);
    sbc_sctp_clear(&net->sctp);
    g_array_unref(net->udp_ports);
    g_free(net);
}

void sbc_net_add_port(SbcNet *net, uint16_t port)
{
    g_array_append_val(net->sctp.associations.ports, port);
}

void sbc_net_add_udp_port(SbcNet *net, uint16_t port)
{
    g_array_append_val(net->udp_ports, port);
}

static void begin_packet(const SbcNet *net, const SbcFrame *frame, SbcNetPacket *packet)
{
    packet->bytes = (SbcBytes){ frame->data, frame->captured, MAX(frame->length, frame->captured) };
    packet->snapped = frame->captured < frame->length;
    packet->sctp_udp_ports = net->udp_ports;
}

bool sbc_net_finds_sctp(const SbcNet *net, const SbcFrame *frame)
{
    SbcNetPacket packet = { 0 };
    begin_packet(net, frame, &packet);
    SbcLayer layer = sbc_peel(&packet, sbc_layer_of_link(frame->link_type));
    return layer == SBC_LAYER_SCTP || layer == SBC_LAYER_FRAGMENT || layer == SBC_LAYER_TOO_DEEP;
}

bool sbc_net_reads_link(int link_type)
{
    return sbc_layer_of_link(link_type) != SBC_LAYER_UNKNOWN_LINK;
}

void sbc_net_tick(SbcNet *net, uint32_t frame, SbcTime time)
{
    SbcSctp *sctp = &net->sctp;
    if (sctp->clock.started && frame == sctp->frame)
        return;
    sctp->frame = frame;
    sbc_clock_tick(&sctp->clock, frame, time);
    net->builder.topology.frame_count = MAX(net->builder.topology.frame_count, frame);
}

static void note_packet(SbcNet *net)
{
    if (net->sctp.sender && sbc_datagrams_any_lost(net->datagrams))
        net->sctp.status.losses_changed = true; /* its TSN may settle one */
    sbc_topology_builder_note_packet(&net->builder, &net->sctp);
}

/* The rest may never come, and the first fragment can tell what is then missing. */
static void preview(SbcNet *net, SbcNetPacket packet)
{
    packet.preview = true;
    if (sbc_peel(&packet, packet.fragment.holds) != SBC_LAYER_SCTP)
        return;
    if (sbc_sctp_read(&net->sctp, &packet))
        sbc_datagrams_explain(net->datagrams);
    note_packet(net);
}

/* Peels as far as the fragments so far allow. The packet may then point into *whole. */
static SbcLayer peel_and_reassemble(SbcNet *net, SbcNetPacket *packet, SbcLayer layer,
                                    GBytes **whole)
{
    while ((layer = sbc_peel(packet, layer)) == SBC_LAYER_FRAGMENT) {
        SbcMoment now = { net->sctp.frame, net->sctp.clock.now };
        GBytes *payload = sbc_datagrams_add(net->datagrams, packet, now);
        if (!payload) {
            if (packet->fragment.offset == 0)
                preview(net, *packet);
            break;
        }
        g_bytes_unref(*whole);
        *whole = payload;
        packet->bytes.data = g_bytes_get_data(payload, &packet->bytes.length);
        packet->bytes.captured = packet->bytes.length;
        packet->snapped = false;
        layer = packet->fragment.holds;
    }
    return layer;
}

static bool feed(SbcNet *net, const SbcFrame *frame, SbcNetPacket *packet, SbcLayer layer)
{
    SbcSctp *sctp = &net->sctp;
    if (sctp->status.refusal)
        return false;
    sbc_net_tick(net, frame->number, frame->time);
    begin_packet(net, frame, packet);

    g_autoptr(GBytes) whole = NULL;
    layer = peel_and_reassemble(net, packet, layer, &whole);
    sctp->census.frames[layer]++;
    if (layer == SBC_LAYER_SCTP)
        sbc_sctp_read(sctp, packet);
    else if (layer == SBC_LAYER_SBCAP)
        sbc_sctp_read_bare(sctp, packet);
    else if (layer == SBC_LAYER_OTHER_UDP)
        sbc_census_udp(&sctp->census, packet);
    else if (layer == SBC_LAYER_UNKNOWN_LINK)
        sbc_census_unknown_link(&sctp->census, frame->link_type, frame->link_name);
    else if (layer == SBC_LAYER_TOO_DEEP)
        sctp->status.refusal = SBC_REFUSE_TUNNELS;
    note_packet(net);
    return sctp->status.refusal == NULL;
}

bool sbc_net_feed(SbcNet *net, const SbcFrame *frame)
{
    bool is_packet = frame->link_type != SBC_LINK_NO_PACKET;
    SbcLayer layer = is_packet ? sbc_layer_of_link(frame->link_type) : SBC_LAYER_OTHER;
    return feed(net, frame, &(SbcNetPacket){ 0 }, layer);
}

bool sbc_net_feed_sctp(SbcNet *net, const SbcFrame *packet, const SbcAddress *source,
                       const SbcAddress *destination)
{
    return feed(net, packet, &(SbcNetPacket){ .path = { *source, *destination } }, SBC_LAYER_SCTP);
}

void sbc_net_mark_cut_short(SbcNet *net)
{
    net->builder.topology.cut_short = true;
    net->sctp.status.losses_changed = true;
}

const SbcTopology *sbc_net_topology(SbcNet *net)
{
    return sbc_topology_builder_update(&net->builder, &net->sctp, net->datagrams);
}

void sbc_net_explain_silence(const SbcNet *net, GString *holds, GString *advice)
{
    sbc_census_explain(&net->sctp.census, net->builder.topology.frame_count, holds, advice);
}
