/* Puts SCTP packets into IP and Ethernet, and frames into a pcap file. */
#include "capture/magic.h"
#include "scenario/wire.h"

enum {
    LINKTYPE_ETHERNET = 1,
    ETHERTYPE_IPV4 = 0x0800,
    ETHERTYPE_IPV6 = 0x86dd,
    SHORTEST_FRAME = 60,
    IPV4_HEADER = 20,
    DONT_FRAGMENT = 0x4000,
    HOP_LIMIT = 64,
    PROTOCOL_SCTP = 132,
    SCTP_HEADER = 12,
    SNAP_LENGTH = 262144,
};

/* Four bits at a time, which needs only a table that the compiler can work out. */
static uint32_t crc32c(const uint8_t *octets, size_t size)
{
#define BIT(crc) ((crc) >> 1 ^ ((crc)&1 ? 0x82f63b78U : 0))
#define NIBBLE(n) BIT(BIT(BIT(BIT(n##U))))
    static const uint32_t table[] = {
        NIBBLE(0),  NIBBLE(1),  NIBBLE(2),  NIBBLE(3),  NIBBLE(4),  NIBBLE(5),
        NIBBLE(6),  NIBBLE(7),  NIBBLE(8),  NIBBLE(9),  NIBBLE(10), NIBBLE(11),
        NIBBLE(12), NIBBLE(13), NIBBLE(14), NIBBLE(15),
    };
    uint32_t crc = UINT32_MAX;
    for (size_t i = 0; i < size; i++) {
        crc ^= octets[i];
        crc = crc >> 4 ^ table[crc & 0xf];
        crc = crc >> 4 ^ table[crc & 0xf];
    }
    return ~crc;
}

static void store_little_endian(uint8_t *out, uint32_t number)
{
    for (unsigned i = 0; i < 4; i++)
        out[i] = (uint8_t)(number >> 8 * i);
}

static void append_ipv4(GByteArray *frame, const SbcAddress *from, const SbcAddress *to,
                        size_t size)
{
    sbc_append_number(frame, ETHERTYPE_IPV4, 2);
    sbc_append_number(frame, 0x4500, 2);
    sbc_append_number(frame, IPV4_HEADER + size, 2);
    sbc_append_number(frame, DONT_FRAGMENT, 4); /* and so no identification */
    sbc_append_number(frame, HOP_LIMIT << 24 | PROTOCOL_SCTP << 16, 4);
    g_byte_array_append(frame, from->octets, 4);
    g_byte_array_append(frame, to->octets, 4);

    uint8_t *header = frame->data + frame->len - IPV4_HEADER;
    uint32_t sum = 0;
    for (unsigned i = 0; i < IPV4_HEADER; i += 2)
        sum += (uint32_t)(header[i] << 8 | header[i + 1]);
    while (sum > UINT16_MAX)
        sum = (sum & UINT16_MAX) + (sum >> 16);
    header[10] = (uint8_t)(~sum >> 8);
    header[11] = (uint8_t)~sum;
}

static void append_ipv6(GByteArray *frame, const SbcAddress *from, const SbcAddress *to,
                        size_t size)
{
    sbc_append_number(frame, ETHERTYPE_IPV6, 2);
    sbc_append_number(frame, 0x60000000, 4);
    sbc_append_number(frame, size << 16 | PROTOCOL_SCTP << 8 | HOP_LIMIT, 4);
    g_byte_array_append(frame, from->octets, 16);
    g_byte_array_append(frame, to->octets, 16);
}

/* From the range kept for documentation (RFC 7042). */
static void append_mac(GByteArray *frame, unsigned node)
{
    sbc_append_number(frame, 0x00005e005300U | ((node + 1) & 0xff), 6);
}

void sbc_packet_frame(const SbcScenario *scenario, const SbcScenarioPacket *packet,
                      GByteArray *frame)
{
    const SbcAddress *from = &sbc_scenario_node(scenario, packet->from)->address;
    const SbcAddress *to = &sbc_scenario_node(scenario, packet->to)->address;
    size_t size = SCTP_HEADER + packet->size;
    g_byte_array_set_size(frame, 0);
    append_mac(frame, packet->to);
    append_mac(frame, packet->from);
    (from->size == 4 ? append_ipv4 : append_ipv6)(frame, from, to, size);

    sbc_append_number(frame, packet->from_port, 2);
    sbc_append_number(frame, packet->to_port, 2);
    sbc_append_number(frame, packet->tag, 4);
    sbc_append_number(frame, 0, 4);
    g_byte_array_append(frame, packet->chunks, (unsigned)packet->size);
    uint8_t *sctp = frame->data + frame->len - size;
    store_little_endian(sctp + 8, crc32c(sctp, size));
    while (frame->len < SHORTEST_FRAME)
        sbc_append_number(frame, 0, 1);
}

void sbc_packet_feed(const SbcScenario *scenario, const SbcScenarioPacket *packet, uint32_t number,
                     SbcNet *net)
{
    g_autoptr(GByteArray) frame = g_byte_array_sized_new((unsigned)packet->size + 80);
    sbc_packet_frame(scenario, packet, frame);
    SbcFrame fed = {
        .number = number,
        .time = packet->time,
        .link_type = LINKTYPE_ETHERNET,
        .data = frame->data,
        .captured = frame->len,
        .length = frame->len,
    };
    sbc_net_feed(net, &fed);
}

typedef struct {
    const SbcScenario *scenario;
    SbcNet *net;
    uint32_t count;
} Feeder;

static void feed_packet(const SbcScenarioPacket *packet, void *context)
{
    Feeder *feeder = context;
    sbc_packet_feed(feeder->scenario, packet, ++feeder->count, feeder->net);
}

bool sbc_scenario_feed(const SbcScenario *scenario, SbcNet *net, GError **error)
{
    return sbc_scenario_play(scenario, feed_packet, &(Feeder){ scenario, net, 0 }, error);
}

/* Little-endian on any machine, so that the bytes are the same everywhere. */
static void write_words(FILE *out, const uint32_t *words, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t octets[4];
        store_little_endian(octets, words[i]);
        fwrite(octets, 1, sizeof octets, out);
    }
}

typedef struct {
    const SbcScenario *scenario;
    FILE *out;
    GByteArray *frame;
} Writer;

static void write_packet(const SbcScenarioPacket *packet, void *context)
{
    const Writer *writer = context;
    GByteArray *frame = writer->frame;
    sbc_packet_frame(writer->scenario, packet, frame);
    const uint32_t header[] = { (uint32_t)(packet->time / SBC_SECOND),
                                (uint32_t)(packet->time % SBC_SECOND / 1000), frame->len,
                                frame->len };
    write_words(writer->out, header, G_N_ELEMENTS(header));
    fwrite(frame->data, 1, frame->len, writer->out);
}

bool sbc_scenario_write(const SbcScenario *scenario, FILE *out, GError **error)
{
    /* Microseconds, version 2.4, no time zone and no accuracy. */
    static const uint32_t header[] = { SBC_PCAP_MAGIC, 0x00040002,       0, 0,
                                       SNAP_LENGTH,    LINKTYPE_ETHERNET };
    g_autoptr(GByteArray) frame = g_byte_array_new();
    write_words(out, header, G_N_ELEMENTS(header));
    return sbc_scenario_play(scenario, write_packet, &(Writer){ scenario, out, frame }, error);
}
