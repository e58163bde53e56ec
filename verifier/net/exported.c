#include "net/exported.h"

#include "net/message.h"

#include <string.h>

enum {
    TAG_END = 0,
    TAG_DISSECTOR = 12,
    TAG_DISSECTOR_TABLE = 14,
    TAG_IPV4_SOURCE = 20,
    TAG_IPV4_DESTINATION = 21,
    TAG_IPV6_SOURCE = 22,
    TAG_IPV6_DESTINATION = 23,
    TAG_SOURCE_PORT = 25,
    TAG_DESTINATION_PORT = 26,
    TAG_TABLE_ENTRY = 32,
};

static const struct {
    const char *name;
    uint32_t entry; /* in the dissector table of that name; 0 for a dissector */
    SbcLayer layer;
} contents[] = {
    { "sbcap", 0, SBC_LAYER_SBCAP },
    { "sbc-ap", 0, SBC_LAYER_SBCAP },
    { "sctp.ppi", SBC_PPID, SBC_LAYER_SBCAP },
    { "sctp.port", SBC_PORT, SBC_LAYER_SBCAP },
    { "sctp", 0, SBC_LAYER_SCTP },
    { "ip.proto", 132, SBC_LAYER_SCTP },
    { "ip", 0, SBC_LAYER_IP },
    { "ipv4", 0, SBC_LAYER_IP },
    { "ipv6", 0, SBC_LAYER_IP },
    { "raw_ip", 0, SBC_LAYER_IP },
    { "eth", 0, SBC_LAYER_ETHERNET },
    { "eth_withfcs", 0, SBC_LAYER_ETHERNET },
    { "eth_withoutfcs", 0, SBC_LAYER_ETHERNET },
    { "eth_maybefcs", 0, SBC_LAYER_ETHERNET },
};

static SbcLayer layer_named(SbcBytes name, uint32_t entry)
{
    size_t size = 0;
    while (sbc_bytes_u8(name, size) != 0) /* zeros pad it */
        size++;
    for (size_t i = 0; i < G_N_ELEMENTS(contents) && size > 0; i++) {
        if (contents[i].entry == entry && strlen(contents[i].name) == size &&
            memcmp(contents[i].name, name.data, size) == 0)
            return contents[i].layer;
    }
    return SBC_LAYER_OTHER;
}

static void read_address(SbcBytes value, SbcAddress *address)
{
    if (value.captured == 4 || value.captured == 16)
        sbc_address_set(address, value.data, value.captured);
}

SbcLayer sbc_peel_exported(SbcNetPacket *packet)
{
    SbcBytes name = { 0 };
    uint32_t entry = 0;
    while (sbc_bytes_has(packet->bytes, 4)) {
        uint16_t tag = sbc_bytes_u16(packet->bytes, 0);
        size_t size = sbc_bytes_u16(packet->bytes, 2);
        SbcBytes value = sbc_bytes_sized(sbc_bytes_after(packet->bytes, 4), size);
        packet->bytes = sbc_bytes_after(packet->bytes, 4 + size);
        switch (tag) {
        case TAG_END:
            return layer_named(name, entry);
        case TAG_DISSECTOR:
        case TAG_DISSECTOR_TABLE:
            name = value;
            break;
        case TAG_TABLE_ENTRY:
            entry = sbc_bytes_u32(value, 0);
            break;
        case TAG_IPV4_SOURCE:
        case TAG_IPV6_SOURCE:
            read_address(value, &packet->path.source);
            break;
        case TAG_IPV4_DESTINATION:
        case TAG_IPV6_DESTINATION:
            read_address(value, &packet->path.destination);
            break;
        case TAG_SOURCE_PORT:
            packet->source_port = (uint16_t)sbc_bytes_u32(value, 0);
            break;
        case TAG_DESTINATION_PORT:
            packet->destination_port = (uint16_t)sbc_bytes_u32(value, 0);
            break;
        default:
            break;
        }
    }
    return packet->snapped ? SBC_LAYER_CUT : SBC_LAYER_OTHER;
}
