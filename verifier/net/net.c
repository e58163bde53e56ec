#include "net/net.h"

#include "net/layers.h"
#include "net/sctp.h"
#include "net/sorter.h"
#include "net/topology_builder.h"

/* The associations of one protocol. */
typedef struct {
    SbcSctp sctp;
    SbcTopologyBuilder builder;
} Interface;

struct SbcNet {
    Interface sbc; /* its clock, census and refusal are those of the capture */
    Interface *s1; /* NULL unless it is followed */
    SbcSorter sorter;
    SbcDatagrams *datagrams;
    GArray *udp_ports; /* uint16_t */
};

static void doubt_path(const Interface *interface, const SbcPath *path, SbcLoss loss)
{
    SbcDirection *direction = sbc_associations_on_path(&interface->sctp.associations, path);
    if (direction && !sbc_tsn_tracker_covers(&direction->tsns, loss.frame)) {
        direction->doubted_packet = 0;
        sbc_tsn_tracker_doubt(&direction->tsns, loss);
    }
}

static void on_datagram_lost(const SbcPath *path, SbcLoss loss, void *context)
{
    const SbcNet *net = context;
    doubt_path(&net->sbc, path, loss);
    if (net->s1)
        doubt_path(net->s1, path, loss);
}

SbcNet *sbc_net_new(SbcMessageSink sink, void *context)
{
    SbcNet *net = g_new0(SbcNet, 1);
    sbc_sctp_init(&net->sbc.sctp, SBC_PORT, SBC_PPID, sink, context);
    net->datagrams = sbc_datagrams_new(&net->sbc.sctp.status, on_datagram_lost, net);
    sbc_topology_builder_init(&net->sbc.builder);
    net->udp_ports = g_array_new(false, false, sizeof(uint16_t));
    return net;
}

void sbc_net_follow_s1ap(SbcNet *net, SbcMessageFilter wants, SbcMessageSink sink, void *context)
{
    net->s1 = g_new(Interface, 1);
    sbc_sctp_init(&net->s1->sctp, SBC_S1_PORT, SBC_S1_PPID, sink, context);
    net->s1->sctp.wants = wants;
    net->s1->sctp.status.most_gaps = SBC_MAX_S1_GAPS;
    sbc_topology_builder_init(&net->s1->builder);
}

static void clear_interface(Interface *interface)
{
    sbc_topology_builder_clear(&interface->builder);
    sbc_sctp_clear(&interface->sctp);
}

void sbc_net_free(SbcNet *net)
{
    if (!net)
        return;
    sbc_datagrams_free(net->datagrams);
    clear_interface(&net->sbc);
    if (net->s1)
        clear_interface(net->s1);
    g_free(net->s1);
    sbc_sorter_clear(&net->sorter);
    g_array_unref(net->udp_ports);
    g_free(net);
}

void sbc_net_add_port(SbcNet *net, uint16_t port)
{
    g_array_append_val(net->sbc.sctp.associations.ports, port);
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

uint32_t sbc_net_sctp_count(const SbcNet *net)
{
    return net->sbc.sctp.census.frames[SBC_LAYER_SCTP];
}

bool sbc_net_reads_link(int link_type)
{
    return sbc_layer_of_link(link_type) != SBC_LAYER_UNKNOWN_LINK;
}

void sbc_net_tick(SbcNet *net, uint32_t frame, SbcTime time)
{
    SbcSctp *sctp = &net->sbc.sctp;
    if (sctp->clock.started && frame == sctp->frame)
        return;
    sctp->frame = frame;
    sbc_clock_tick(&sctp->clock, frame, time);
    net->sbc.builder.topology.frame_count = MAX(net->sbc.builder.topology.frame_count, frame);
}

static void note_packet(const SbcNet *net, Interface *interface)
{
    if (interface->sctp.sender && sbc_datagrams_any_lost(net->datagrams))
        interface->sctp.status.losses_changed = true; /* its TSN may settle one */
    sbc_topology_builder_note_packet(&interface->builder, &interface->sctp);
}

/* It gets a copy of the clock, so that what it does to that is forgotten. */
static Interface *s1_now(const SbcNet *net)
{
    net->s1->sctp.clock = net->sbc.sctp.clock;
    net->s1->sctp.frame = net->sbc.sctp.frame;
    return net->s1;
}

/* As sbc_sctp_read(). */
static bool read_sctp(SbcNet *net, const SbcNetPacket *packet)
{
    bool is_s1ap = net->s1 && sbc_sorter_is_s1ap(&net->sorter, &net->sbc.sctp, packet);
    Interface *interface = is_s1ap ? s1_now(net) : &net->sbc;
    if (interface->sctp.status.refusal)
        return true;
    bool is_known = sbc_sctp_read(&interface->sctp, packet);
    note_packet(net, interface);
    return is_known;
}

/* The rest may never come, and the first fragment can tell what is then missing. */
static void preview(SbcNet *net, SbcNetPacket packet)
{
    packet.preview = true;
    if (sbc_peel(&packet, packet.fragment.holds) != SBC_LAYER_SCTP)
        return;
    if (read_sctp(net, &packet))
        sbc_datagrams_explain(net->datagrams);
}

/* Peels as far as the fragments so far allow. The packet may then point into *whole. */
static SbcLayer peel_and_reassemble(SbcNet *net, SbcNetPacket *packet, SbcLayer layer,
                                    GBytes **whole)
{
    while ((layer = sbc_peel(packet, layer)) == SBC_LAYER_FRAGMENT) {
        SbcMoment now = { net->sbc.sctp.frame, net->sbc.sctp.clock.now };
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
    SbcSctp *sctp = &net->sbc.sctp;
    if (sctp->status.refusal)
        return false;
    sbc_net_tick(net, frame->number, frame->time);
    begin_packet(net, frame, packet);

    g_autoptr(GBytes) whole = NULL;
    layer = peel_and_reassemble(net, packet, layer, &whole);
    sctp->census.frames[layer]++;
    if (layer == SBC_LAYER_SCTP)
        read_sctp(net, packet);
    else if (layer == SBC_LAYER_SBCAP)
        sbc_sctp_read_bare(sctp, packet);
    else if (layer == SBC_LAYER_OTHER_UDP)
        sbc_census_udp(&sctp->census, packet);
    else if (layer == SBC_LAYER_UNKNOWN_LINK)
        sbc_census_unknown_link(&sctp->census, frame->link_type, frame->link_name);
    else if (layer == SBC_LAYER_TOO_DEEP)
        sctp->status.refusal = SBC_REFUSE_TUNNELS;
    note_packet(net, &net->sbc);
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

SbcTime sbc_net_now(const SbcNet *net)
{
    return net->sbc.sctp.clock.now;
}

void sbc_net_mark_cut_short(SbcNet *net)
{
    net->sbc.builder.topology.cut_short = true;
    net->sbc.sctp.status.losses_changed = true;
}

const SbcTopology *sbc_net_topology(SbcNet *net)
{
    return sbc_topology_builder_update(&net->sbc.builder, &net->sbc.sctp, net->datagrams);
}

const SbcTopology *sbc_net_s1_topology(SbcNet *net)
{
    if (!net->s1)
        return NULL;
    Interface *s1 = s1_now(net);
    SbcTopology *topology = &s1->builder.topology;
    s1->sctp.status.losses_changed |= topology->cut_short != net->sbc.builder.topology.cut_short ||
                                      sbc_datagrams_any_lost(net->datagrams);
    topology->cut_short = net->sbc.builder.topology.cut_short;
    topology->frame_count = net->sbc.builder.topology.frame_count;
    return sbc_topology_builder_update(&s1->builder, &s1->sctp, net->datagrams);
}

void sbc_net_explain_silence(const SbcNet *net, GString *holds, GString *advice)
{
    sbc_census_explain(&net->sbc.sctp.census, net->sbc.builder.topology.frame_count, holds, advice);
}
