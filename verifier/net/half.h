/* One direction of an SCTP association, and what is known of its sender.
 *
 * A packet names only its own direction, by ports and verification tag. So each half starts alone,
 * with a stand-in for its peer that collects what it says about the other direction, until the
 * real peer is found. */
#pragma once

#include "net/layers.h"
#include "net/reassembly.h"

typedef struct {
    uint16_t source_port, destination_port;
    uint32_t tag;
    uint64_t variant; /* tells apart what ports and tag do not; nearly always 0 */
} SbcHalfKey;

typedef struct {
    SbcAddress address;
    bool used; /* seen in a packet's header, not merely listed in a handshake */
} SbcOwnAddress;

/* An INIT ACK. A server may answer each copy of an INIT with another; the client takes one. */
typedef struct {
    uint32_t tag, initial_tsn;
    SbcMoment seen;
} SbcOffer;

enum {
    SBC_MAX_OFFERS = 4
};

/* The last number of its kind, by which two halves recognise each other. */
typedef struct {
    bool known;
    uint32_t tsn;
} SbcClue;

typedef struct SbcHalf {
    SbcHalfKey key;
    struct SbcHalf *peer; /* never NULL */
    bool is_stand_in;
    bool is_sbcap;
    bool has_named_protocol, has_nameless; /* as a stranger: it sent data with, or before, a PPID */
    GList link; /* among strangers, or among SBc-AP halves that are alone */

    SbcPath path;      /* of its last packet */
    GArray *addresses; /* SbcOwnAddress, of its sender */
    bool has_listed;   /* its sender's INIT or INIT ACK was read */
    bool is_client;
    SbcOffer offers[SBC_MAX_OFFERS];
    size_t offer_count; /* ever made; the last few are kept */
    SbcClue sent, acknowledged;

    uint32_t first_frame, last_frame; /* of what it sent, or 0 */
    SbcTime created;
    SbcTime greeted, active, closed; /* first handshake, traffic and end; or SBC_NEVER */

    SbcLedger ledger;
    SbcReassembly *reassembly; /* NULL until there is data */
    uint64_t doubted_packet;   /* the digest of the one cut packet in doubt, or 0 */

    uint32_t flow;  /* its index in the topology; a stand-in's may change */
    uint32_t index; /* among all halves and stand-ins, while the topology is laid out */
} SbcHalf;

/* A half and its stand-in. */
SbcHalf *sbc_half_new(SbcHalfKey key, SbcTally *tally, SbcTime capture_start, SbcTime now);

/* Frees the half alone, not its peer. */
void sbc_half_free(SbcHalf *half);

static inline bool sbc_half_is_alone(const SbcHalf *half)
{
    return half->peer->is_stand_in;
}

/* True if that is news. */
bool sbc_half_add_address(SbcHalf *half, const SbcAddress *address, bool used);

/* NULL if the address is not known as its sender's. */
const SbcOwnAddress *sbc_half_address(const SbcHalf *half, const SbcAddress *address);

/* NULL if it made no such offer. */
const SbcOffer *sbc_half_offer(const SbcHalf *half, uint32_t tag);

typedef enum {
    SBC_MATCH_NONE,
    SBC_MATCH_PORTS,   /* nothing speaks against it */
    SBC_MATCH_ONE_END, /* and an address speaks for it */
    SBC_MATCH_TSN,     /* from here on it is proof enough */
    SBC_MATCH_TSN_AND_ONE_END,
    SBC_MATCH_PATH,
    SBC_MATCH_TSN_AND_PATH,
    SBC_MATCH_TAG,
} SbcMatch;

/* How well two halves that are alone fit each other. */
SbcMatch sbc_half_match(const SbcHalf *a, const SbcHalf *b);

/* Makes them each other's peer, in place of their stand-ins. */
void sbc_half_join(SbcHalf *a, SbcHalf *b);
