#include "feed.h"

#include "capture/reader.h"
#include "net/packet.h"

#include <epan/ipproto.h>
#include <epan/proto_data.h>

/* The SCTP packet that Wireshark found in a frame. */
typedef struct {
    tvbuff_t *tvb;
    SbcPath path;
} Found;

static int own_protocol;
static dissector_handle_t stock_sctp;

/* ---- What Wireshark finds ---- */

static SbcAddress address_from(const address *from)
{
    SbcAddress to = { 0 };
    if (from->type == AT_IPv4 || from->type == AT_IPv6) {
        to.size = (uint8_t)from->len;
        memcpy(to.octets, from->data, to.size);
    }
    return to;
}

static int watch_sctp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    if (!PINFO_FD_VISITED(pinfo) && !pinfo->flags.in_error_pkt) {
        Found *found = wmem_new(pinfo->pool, Found);
        *found = (Found){ tvb, { address_from(&pinfo->src), address_from(&pinfo->dst) } };
        p_add_proto_data(pinfo->pool, pinfo, own_protocol, 0, found);
    }
    return call_dissector_only(stock_sctp, tvb, pinfo, tree, data);
}

void sbc_feed_handoff(int protocol)
{
    own_protocol = protocol;
    stock_sctp = dissector_get_uint_handle(find_dissector_table("ip.proto"), IP_PROTO_SCTP);
    if (!stock_sctp)
        return;
    /* A protocol in name only adds no layer to the frame, and is off only when SCTP is. */
    int watcher = proto_register_protocol_in_name_only(
        "SCTP, watched by sbcheck", "SCTP (sbcheck)", "sbcheck.sctp",
        dissector_handle_get_protocol_index(stock_sctp), FT_PROTOCOL);
    dissector_add_uint("ip.proto", IP_PROTO_SCTP, create_dissector_handle(watch_sctp, watcher));
}

bool sbc_stock_has_dissected(const packet_info *pinfo)
{
    return proto_is_frame_protocol(pinfo->layers, "sbcap");
}

/* ---- Decode As ---- */

static void take_port(SbcFeed *feed, uint16_t port)
{
    uint8_t bit = (uint8_t)(1U << port % 8);
    if (port != SBC_PORT && !(feed->ports[port / 8] & bit))
        sbc_net_add_port(feed->net, port);
    feed->ports[port / 8] |= bit;
}

static bool is_stock_sbcap(dtbl_entry_t *entry)
{
    dissector_handle_t handle = dtbl_entry_get_handle(entry);
    return handle &&
           dissector_handle_get_protocol_index(handle) == proto_get_id_by_filter_name("sbcap");
}

static void note_port(const char *table _U_, ftenum_t type _U_, void *port, void *entry, void *feed)
{
    if (is_stock_sbcap(entry))
        take_port(feed, (uint16_t)GPOINTER_TO_UINT(port));
}

static void note_ppid(const char *table _U_, ftenum_t type _U_, void *ppid, void *entry, void *feed)
{
    if (is_stock_sbcap(entry) && GPOINTER_TO_UINT(ppid) != SBC_PPID)
        ((SbcFeed *)feed)->follows_stock = true;
}

static void note_udp_port(const char *table _U_, ftenum_t type _U_, void *port, void *entry,
                          void *net)
{
    dissector_handle_t handle = dtbl_entry_get_handle(entry);
    if (handle &&
        dissector_handle_get_protocol_index(handle) == proto_get_id_by_filter_name("sctp"))
        sbc_net_add_udp_port(net, (uint16_t)GPOINTER_TO_UINT(port));
}

void sbc_feed_init(SbcFeed *feed, SbcNet *net)
{
    *feed = (SbcFeed){ .net = net, .link = SBC_NO_LINK_YET };
    dissector_table_foreach("sctp.port", note_port, feed);
    dissector_table_foreach("sctp.ppi", note_ppid, feed);
    dissector_table_foreach("udp.port", note_udp_port, net);
}

/* ---- Frames ---- */

static void set_bytes(SbcFrame *frame, tvbuff_t *tvb)
{
    frame->captured = tvb_captured_length(tvb);
    frame->length = tvb_reported_length(tvb);
    frame->data = frame->captured ? tvb_get_ptr(tvb, 0, (int)frame->captured) : (const uint8_t *)"";
}

SbcTime sbc_feed_frame(SbcFeed *feed, tvbuff_t *tvb, packet_info *pinfo)
{
    SbcFrame frame = { .number = pinfo->num,
                       .time = sbc_stamp(pinfo->abs_ts.secs, pinfo->abs_ts.nsecs) };
    sbc_set_link(&frame, pinfo->rec, &feed->link);
    set_bytes(&frame, tvb);

    /* A frame that a read filter drops passes its number on, and the next needs its own time. */
    if (frame.number == feed->last_frame)
        sbc_net_tick(feed->net, 0, frame.time);
    feed->last_frame = frame.number;

    if (feed->follows_stock && pinfo->ptype == PT_SCTP && sbc_stock_has_dissected(pinfo))
        take_port(feed, (uint16_t)MIN(pinfo->srcport, pinfo->destport));

    const Found *found = p_get_proto_data(pinfo->pool, pinfo, own_protocol, 0);
    uint32_t reached = sbc_net_sctp_count(feed->net);
    if (!found || sbc_net_finds_sctp(feed->net, &frame))
        feed->refused = !sbc_net_feed(feed->net, &frame);
    /* Fragments may make up a tunnel that only Wireshark can open. */
    if (found && !feed->refused && sbc_net_sctp_count(feed->net) == reached) {
        set_bytes(&frame, found->tvb);
        feed->refused =
            !sbc_net_feed_sctp(feed->net, &frame, &found->path.source, &found->path.destination);
    }
    return frame.time;
}
