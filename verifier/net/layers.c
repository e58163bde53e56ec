#include "net/layers.h"

#include "net/exported.h"
#include "net/limits.h"

/* ---- What the numbers in one header say about the next ---- */

typedef struct {
    int number;
    SbcLayer layer;
} Next;

static const Next link_types[] = {
    { 1, SBC_LAYER_ETHERNET },   { 113, SBC_LAYER_COOKED }, { 276, SBC_LAYER_COOKED2 },
    { 101, SBC_LAYER_IP },       { 12, SBC_LAYER_IP },      { 14, SBC_LAYER_IP },
    { 228, SBC_LAYER_IP },       { 229, SBC_LAYER_IP },     { 0, SBC_LAYER_LOOPBACK },
    { 108, SBC_LAYER_LOOPBACK }, { 226, SBC_LAYER_IPNET },  { 9, SBC_LAYER_PPP },
    { 50, SBC_LAYER_PPP },       { 248, SBC_LAYER_SCTP },   { 252, SBC_LAYER_EXPORTED },
    { 197, SBC_LAYER_ERF },      { 104, SBC_LAYER_VLAN }, /* Cisco HDLC has the same shape: two
                                                             octets, then an EtherType */
};

static const Next ether_types[] = {
    { 0x0800, SBC_LAYER_IP },      { 0x86dd, SBC_LAYER_IP },      { 0x8100, SBC_LAYER_VLAN },
    { 0x88a8, SBC_LAYER_VLAN },    { 0x9100, SBC_LAYER_VLAN },    { 0x9200, SBC_LAYER_VLAN },
    { 0x8847, SBC_LAYER_MPLS },    { 0x8848, SBC_LAYER_MPLS },    { 0x8864, SBC_LAYER_PPPOE },
    { 0x88be, SBC_LAYER_ERSPAN2 }, { 0x22eb, SBC_LAYER_ERSPAN3 }, { 0x6558, SBC_LAYER_ETHERNET },
};

static const Next erf_types[] = {
    { 2, SBC_LAYER_ETHERNET },  { 11, SBC_LAYER_ETHERNET }, { 16, SBC_LAYER_ETHERNET },
    { 20, SBC_LAYER_ETHERNET }, { 22, SBC_LAYER_IP },       { 23, SBC_LAYER_IP },
};

static const Next ppp_protocols[] = {
    { 0x0021, SBC_LAYER_IP },
    { 0x0057, SBC_LAYER_IP },
    { 0x0281, SBC_LAYER_MPLS },
};

static const Next ip_protocols[] = {
    { 132, SBC_LAYER_SCTP },       { 6, SBC_LAYER_TCP },         { 17, SBC_LAYER_UDP },
    { 4, SBC_LAYER_IP },           { 41, SBC_LAYER_IP },         { 47, SBC_LAYER_GRE },
    { 137, SBC_LAYER_MPLS },       { 50, SBC_LAYER_ESP },        { 51, SBC_LAYER_AUTHENTICATION },
    { 0, SBC_LAYER_IP_OPTIONS },   { 43, SBC_LAYER_IP_OPTIONS }, { 60, SBC_LAYER_IP_OPTIONS },
    { 44, SBC_LAYER_IP_FRAGMENT },
};

enum {
    SCTP_OVER_UDP = 9899,
    GTP_U = 2152,
};

static const Next udp_ports[] = {
    { SCTP_OVER_UDP, SBC_LAYER_SCTP }, { 4789, SBC_LAYER_VXLAN }, { 8472, SBC_LAYER_VXLAN },
    { 6081, SBC_LAYER_GENEVE },        { 4754, SBC_LAYER_GRE },   { 6635, SBC_LAYER_MPLS },
    { 4500, SBC_LAYER_ESP },           { GTP_U, SBC_LAYER_GTP },
};

/* These answer to the port that a packet came from. The others use that for entropy. */
static const Next udp_source_ports[] = {
    { SCTP_OVER_UDP, SBC_LAYER_SCTP },
    { GTP_U, SBC_LAYER_GTP },
};

static SbcLayer look_up(const Next *table, size_t count, int number, SbcLayer otherwise)
{
    for (size_t i = 0; i < count; i++) {
        if (table[i].number == number)
            return table[i].layer;
    }
    return otherwise;
}

#define LOOK_UP(table, number, otherwise) look_up(table, G_N_ELEMENTS(table), number, otherwise)

SbcLayer sbc_layer_of_link(int link_type)
{
    return LOOK_UP(link_types, link_type, SBC_LAYER_UNKNOWN_LINK);
}

static SbcLayer ether_type_at(const SbcNetPacket *packet, size_t at)
{
    uint16_t type = sbc_bytes_u16(packet->bytes, at);
    bool is_length = type <= 1500;
    return is_length ? SBC_LAYER_SNAP : LOOK_UP(ether_types, type, SBC_LAYER_OTHER);
}

static SbcLayer ip_protocol_at(const SbcNetPacket *packet, size_t at)
{
    return LOOK_UP(ip_protocols, sbc_bytes_u8(packet->bytes, at), SBC_LAYER_OTHER);
}

static SbcLayer too_short(const SbcNetPacket *packet)
{
    return packet->snapped ? SBC_LAYER_CUT : SBC_LAYER_OTHER;
}

/* Steps over a header of `size` octets, after which comes `next`. */
static SbcLayer pass(SbcNetPacket *packet, size_t size, SbcLayer next)
{
    if (!sbc_bytes_has(packet->bytes, size))
        return too_short(packet);
    packet->bytes = sbc_bytes_after(packet->bytes, size);
    return next;
}

/* ---- Links ---- */

static SbcLayer peel_ethernet(SbcNetPacket *packet)
{
    return pass(packet, 14, ether_type_at(packet, 12));
}

static SbcLayer peel_vlan(SbcNetPacket *packet)
{
    return pass(packet, 4, ether_type_at(packet, 2));
}

static SbcLayer peel_snap(SbcNetPacket *packet)
{
    bool is_snap = sbc_bytes_u32(packet->bytes, 0) == 0xaaaa0300;
    return pass(packet, 8, is_snap ? ether_type_at(packet, 6) : SBC_LAYER_OTHER);
}

static SbcLayer peel_cooked(SbcNetPacket *packet)
{
    return pass(packet, 16, ether_type_at(packet, 14));
}

static SbcLayer peel_cooked2(SbcNetPacket *packet)
{
    return pass(packet, 20, ether_type_at(packet, 0));
}

/* The address family differs by system and byte order; IP's own version field does not. */
static SbcLayer peel_loopback(SbcNetPacket *packet)
{
    return pass(packet, 4, SBC_LAYER_IP);
}

static SbcLayer peel_ipnet(SbcNetPacket *packet)
{
    return pass(packet, 24, SBC_LAYER_IP);
}

/* Endace's record, within pcap or pcapng. Each type's top bit announces an extension header. */
static SbcLayer peel_erf(SbcNetPacket *packet)
{
    uint8_t type = sbc_bytes_u8(packet->bytes, 8);
    size_t size = 16;
    for (uint8_t last = type; last & 0x80; size += 8)
        last = sbc_bytes_u8(packet->bytes, size);
    SbcLayer next = LOOK_UP(erf_types, type & 0x7f, SBC_LAYER_OTHER);
    return pass(packet, next == SBC_LAYER_ETHERNET ? size + 2 : size, next);
}

static SbcLayer peel_ppp(SbcNetPacket *packet)
{
    size_t at = sbc_bytes_u16(packet->bytes, 0) == 0xff03 ? 2 : 0;
    uint8_t first = sbc_bytes_u8(packet->bytes, at);
    bool compressed = first & 1;
    int protocol = compressed ? first : sbc_bytes_u16(packet->bytes, at);
    return pass(packet, at + (compressed ? 1 : 2),
                LOOK_UP(ppp_protocols, protocol, SBC_LAYER_OTHER));
}

static SbcLayer peel_pppoe(SbcNetPacket *packet)
{
    return pass(packet, 6, SBC_LAYER_PPP);
}

/* MPLS does not say what it carries; the first four bits do, by convention (RFC 4385). */
static SbcLayer peel_mpls(SbcNetPacket *packet)
{
    bool is_last_label = sbc_bytes_u8(packet->bytes, 2) & 1;
    if (!is_last_label)
        return pass(packet, 4, SBC_LAYER_MPLS);
    int version = sbc_bytes_u8(packet->bytes, 4) >> 4;
    if (version == 4 || version == 6)
        return pass(packet, 4, SBC_LAYER_IP);

    /* Ethernet, after a control word unless it only makes sense without. */
    SbcLayer with = ether_type_at(packet, 20), without = ether_type_at(packet, 16);
    bool only_without = (with == SBC_LAYER_OTHER || with == SBC_LAYER_SNAP) &&
                        (without == SBC_LAYER_IP || without == SBC_LAYER_VLAN);
    return pass(packet, version == 0 && !only_without ? 8 : 4, SBC_LAYER_ETHERNET);
}

/* ---- IP ---- */

static SbcLayer fragment_of(SbcNetPacket *packet, SbcLayer holds)
{
    bool is_whole = packet->fragment.offset == 0 && !packet->fragment.more;
    if (is_whole || (holds < SBC_LAYER_ENDS && holds != SBC_LAYER_SCTP))
        return holds;
    packet->fragment.holds = holds;
    return SBC_LAYER_FRAGMENT;
}

static SbcLayer peel_ipv4(SbcNetPacket *packet)
{
    SbcBytes header = packet->bytes;
    if (!sbc_bytes_has(header, 20))
        return too_short(packet);
    size_t size = (size_t)(header.data[0] & 0x0f) * 4;
    size_t total = sbc_bytes_u16(header, 2);
    if (total == 0) /* segmentation offload leaves it open */
        total = header.length;
    if (size < 20 || total < size)
        return SBC_LAYER_OTHER;

    uint16_t place = sbc_bytes_u16(header, 6);
    packet->fragment.id = sbc_bytes_u16(header, 4);
    packet->fragment.offset = (size_t)(place & 0x1fff) * 8;
    packet->fragment.more = place & 0x2000;
    sbc_address_set(&packet->path.source, header.data + 12, 4);
    sbc_address_set(&packet->path.destination, header.data + 16, 4);
    packet->bytes = sbc_bytes_sized(header, total);
    return pass(packet, size, fragment_of(packet, ip_protocol_at(packet, 9)));
}

static SbcLayer peel_ipv6(SbcNetPacket *packet)
{
    SbcBytes header = packet->bytes;
    if (!sbc_bytes_has(header, 40))
        return too_short(packet);
    size_t payload = sbc_bytes_u16(header, 4);
    if (payload > 0) /* a jumbogram, or offload, leaves it open */
        packet->bytes = sbc_bytes_sized(header, 40 + payload);
    sbc_address_set(&packet->path.source, header.data + 8, 16);
    sbc_address_set(&packet->path.destination, header.data + 24, 16);
    return pass(packet, 40, ip_protocol_at(packet, 6));
}

static SbcLayer peel_ip(SbcNetPacket *packet)
{
    if (packet->depth++ > SBC_MAX_TUNNELS)
        return SBC_LAYER_TOO_DEEP;
    switch (sbc_bytes_u8(packet->bytes, 0) >> 4) {
    case 4:
        return peel_ipv4(packet);
    case 6:
        return peel_ipv6(packet);
    default:
        return pass(packet, 1, SBC_LAYER_OTHER);
    }
}

static SbcLayer peel_ip_options(SbcNetPacket *packet)
{
    return pass(packet, 8 + (size_t)sbc_bytes_u8(packet->bytes, 1) * 8, ip_protocol_at(packet, 0));
}

static SbcLayer peel_authentication(SbcNetPacket *packet)
{
    return pass(packet, 8 + (size_t)sbc_bytes_u8(packet->bytes, 1) * 4, ip_protocol_at(packet, 0));
}

static SbcLayer peel_ip_fragment(SbcNetPacket *packet)
{
    uint16_t place = sbc_bytes_u16(packet->bytes, 2);
    packet->fragment.id = sbc_bytes_u32(packet->bytes, 4);
    packet->fragment.offset = place & 0xfff8;
    packet->fragment.more = place & 1;
    return pass(packet, 8, fragment_of(packet, ip_protocol_at(packet, 0)));
}

/* ---- Tunnels ---- */

static SbcLayer layer_in_udp(const SbcNetPacket *packet, uint16_t source, uint16_t destination)
{
    const GArray *named = packet->sctp_udp_ports;
    for (guint i = 0; named && i < named->len; i++) {
        uint16_t port = g_array_index(named, uint16_t, i);
        if (port == source || port == destination)
            return SBC_LAYER_SCTP;
    }
    return LOOK_UP(udp_ports, destination, LOOK_UP(udp_source_ports, source, SBC_LAYER_OTHER_UDP));
}

static SbcLayer peel_udp(SbcNetPacket *packet)
{
    packet->source_port = sbc_bytes_u16(packet->bytes, 0);
    packet->destination_port = sbc_bytes_u16(packet->bytes, 2);
    SbcLayer next = layer_in_udp(packet, packet->source_port, packet->destination_port);
    size_t length = sbc_bytes_u16(packet->bytes, 4);
    if (length >= 8)
        packet->bytes = sbc_bytes_sized(packet->bytes, length);
    return pass(packet, 8, next);
}

static SbcLayer peel_gre(SbcNetPacket *packet)
{
    enum {
        CHECKSUM = 0x8000,
        KEY = 0x2000,
        SEQUENCE = 0x1000,
        ROUTING_OR_VERSION = 0x4007
    };
    uint16_t flags = sbc_bytes_u16(packet->bytes, 0);
    if (flags & ROUTING_OR_VERSION)
        return SBC_LAYER_OTHER;
    size_t size =
        4U + (flags & CHECKSUM ? 4 : 0) + (flags & KEY ? 4 : 0) + (flags & SEQUENCE ? 4 : 0);
    SbcLayer next = ether_type_at(packet, 2);
    if (next == SBC_LAYER_ERSPAN2 && !(flags & SEQUENCE)) /* type I has no header */
        next = SBC_LAYER_ETHERNET;
    return pass(packet, size, next);
}

static SbcLayer peel_erspan2(SbcNetPacket *packet)
{
    return pass(packet, 8, SBC_LAYER_ETHERNET);
}

static SbcLayer peel_erspan3(SbcNetPacket *packet)
{
    uint16_t flags = sbc_bytes_u16(packet->bytes, 10);
    bool holds_ip = (flags >> 10 & 0x1f) == 2;
    bool has_subheader = flags & 1;
    return pass(packet, has_subheader ? 20 : 12, holds_ip ? SBC_LAYER_IP : SBC_LAYER_ETHERNET);
}

static SbcLayer peel_vxlan(SbcNetPacket *packet)
{
    return pass(packet, 8, SBC_LAYER_ETHERNET);
}

static SbcLayer peel_geneve(SbcNetPacket *packet)
{
    size_t options = (size_t)(sbc_bytes_u8(packet->bytes, 0) & 0x3f) * 4;
    return pass(packet, 8 + options, ether_type_at(packet, 2));
}

/* GTP-U does not say whether it carries IP or, as it may in 5G, Ethernet. */
static SbcLayer layer_in_gtp(const SbcNetPacket *packet)
{
    SbcBytes bytes = packet->bytes;
    int version = sbc_bytes_u8(bytes, 0) >> 4;
    bool fits_ip = (version == 4 && sbc_bytes_u16(bytes, 2) == bytes.length) ||
                   (version == 6 && sbc_bytes_u16(bytes, 4) + 40U == bytes.length);
    SbcLayer after_macs = ether_type_at(packet, 12);
    bool fits_ethernet = after_macs == SBC_LAYER_IP || after_macs == SBC_LAYER_VLAN;
    return fits_ethernet && !fits_ip ? SBC_LAYER_ETHERNET : SBC_LAYER_IP;
}

/* TS 29.281, clause 5. */
static SbcLayer peel_gtp(SbcNetPacket *packet)
{
    enum {
        VERSION_AND_TYPE = 0xf0,
        GTP_V1 = 0x30,
        EXTENSION = 0x04,
        ANY_OPTION = 0x07, /* one flag brings the fields of all three */
        G_PDU = 255,
    };
    SbcBytes header = packet->bytes;
    if (!sbc_bytes_has(header, 8))
        return too_short(packet);
    uint8_t flags = header.data[0];
    if ((flags & VERSION_AND_TYPE) != GTP_V1 || header.data[1] != G_PDU)
        return SBC_LAYER_OTHER_UDP;
    size_t size = flags & ANY_OPTION ? 12 : 8;
    while (flags & EXTENSION && sbc_bytes_u8(header, size - 1) != 0) {
        size_t words = sbc_bytes_u8(header, size);
        if (words == 0)
            return too_short(packet);
        size += words * 4;
    }
    if (!sbc_bytes_has(header, size))
        return too_short(packet);
    packet->bytes = sbc_bytes_after(header, size);
    return layer_in_gtp(packet);
}

static SbcLayer (*const peelers[])(SbcNetPacket *) = {
    [SBC_LAYER_ETHERNET] = peel_ethernet,
    [SBC_LAYER_VLAN] = peel_vlan,
    [SBC_LAYER_SNAP] = peel_snap,
    [SBC_LAYER_COOKED] = peel_cooked,
    [SBC_LAYER_COOKED2] = peel_cooked2,
    [SBC_LAYER_LOOPBACK] = peel_loopback,
    [SBC_LAYER_IPNET] = peel_ipnet,
    [SBC_LAYER_ERF] = peel_erf,
    [SBC_LAYER_PPP] = peel_ppp,
    [SBC_LAYER_PPPOE] = peel_pppoe,
    [SBC_LAYER_EXPORTED] = sbc_peel_exported,
    [SBC_LAYER_MPLS] = peel_mpls,
    [SBC_LAYER_IP] = peel_ip,
    [SBC_LAYER_IP_OPTIONS] = peel_ip_options,
    [SBC_LAYER_IP_FRAGMENT] = peel_ip_fragment,
    [SBC_LAYER_AUTHENTICATION] = peel_authentication,
    [SBC_LAYER_UDP] = peel_udp,
    [SBC_LAYER_GRE] = peel_gre,
    [SBC_LAYER_ERSPAN2] = peel_erspan2,
    [SBC_LAYER_ERSPAN3] = peel_erspan3,
    [SBC_LAYER_VXLAN] = peel_vxlan,
    [SBC_LAYER_GENEVE] = peel_geneve,
    [SBC_LAYER_GTP] = peel_gtp,
};

SbcLayer sbc_peel(SbcNetPacket *packet, SbcLayer layer)
{
    while (layer >= SBC_LAYER_ENDS)
        layer = peelers[layer](packet);
    return layer;
}
