/* Builds packets from the inside out. Each function takes over the arrays that it is given. */
#pragma once

#include "net/chunk.h"
#include "net/net.h"

typedef GByteArray Wire;

enum {
    LINK_ETHERNET = 1,
    LINK_RAW = 101,
    PROTOCOL_SCTP = 132,
    WHOLE = SBC_FLAG_BEGINS | SBC_FLAG_ENDS,
};

typedef struct {
    const char *address;
    uint16_t port;
    uint32_t tag; /* that packets to it carry */
    uint32_t tsn; /* the next that it sends */
} Peer;

Wire *wire_hex(const char *digits); /* spaces are skipped */
Wire *wire_text(const char *text);
Wire *wire_copy(const Wire *wire); /* which it leaves alone */
Wire *wire_join(Wire *first, Wire *second);
Wire *wire_under(const char *header_digits, Wire *payload);
Wire *wire_put16(Wire *wire, size_t value);
Wire *wire_put32(Wire *wire, uint32_t value);

Wire *wire_chunk(SbcChunkType type, uint8_t flags, Wire *body); /* the body may be NULL */
Wire *wire_data(uint32_t tsn, uint8_t flags, uint32_t ppid, const char *text);
/* `number` is the PPID in a first fragment, and else the fragment's number. */
Wire *wire_i_data(uint32_t tsn, uint8_t flags, uint32_t message, uint32_t number, const char *text);
/* If `gap` is not 0, the TSN that far beyond the cumulative one has come too. */
Wire *wire_sack(uint32_t cumulative, uint16_t gap);
Wire *wire_shutdown(uint32_t cumulative);
/* `listed` has addresses with spaces between them. */
Wire *wire_init(SbcChunkType type, const Peer *from, const char *listed);

Wire *wire_sctp(const Peer *from, const Peer *to, Wire *chunks);
Wire *wire_udp(uint16_t from, uint16_t to, Wire *payload);
Wire *wire_ip(const char *from, const char *to, uint8_t protocol, Wire *payload);
/* Up to `size` octets of a payload, which it leaves alone. */
Wire *wire_ip_fragment(const char *from, const char *to, uint8_t protocol, uint16_t id,
                       const Wire *payload, size_t offset, size_t size);
/* The chunks in SCTP in IP. */
Wire *wire_packet(const Peer *from, const Peer *to, Wire *chunks);
