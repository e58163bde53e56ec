/* One direction of an SCTP association, and what is known of its sender.
 *
 * A packet names only its own direction, by ports and verification tag. So each direction starts
 * alone, with a stand-in for its peer that collects what it says about the other direction, until
 * the real peer is found. */
#pragma once

#include "net/history.h"
#include "net/packet.h"
#include "net/reassembly.h"

typedef struct {
    uint16_t source_port, destination_port;
    uint32_t tag;
    uint64_t variant; /* tells apart what ports and tag do not; nearly always 0 */
} SbcDirectionKey;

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

/* The last number of its kind, by which two directions recognise each other. */
typedef struct {
    bool known;
    uint32_t tsn;
} SbcClue;

/* The last TSN on which the sender's timer ran out. */
typedef struct {
    int64_t position;
    unsigned count;
    SbcMoment last;
} SbcRetransmissions;

typedef struct SbcDirection {
    SbcDirectionKey key;
    struct SbcDirection *peer; /* never NULL */
    bool is_stand_in;
    bool is_followed;
    bool has_named_protocol, has_nameless; /* as a stranger: it sent data with, or before, a PPID */
    GList link; /* among strangers, or among SBc-AP directions that are alone */

    SbcPath path;      /* of its last packet */
    GArray *addresses; /* SbcOwnAddress, of its sender */
    bool has_listed;   /* its sender's INIT or INIT ACK was read */
    bool is_client, has_aborted;
    SbcOffer offers[SBC_MAX_OFFERS];
    size_t offer_count; /* ever made; the last few are kept */
    SbcClue sent, acknowledged;

    uint32_t first_frame, last_frame; /* of what it sent, or 0 */
    SbcTime created, data_time;       /* the latter of its last data that was no repeat */
    SbcTime greeted, active, closed;  /* first handshake, traffic and end; or SBC_NEVER */

    SbcTsnTracker tsns;
    SbcRetransmissions retransmissions;
    SbcHistory history;
    SbcReassembly *reassembly; /* NULL until there is data */
    uint64_t doubted_packet;   /* the hash of the one cut packet in doubt, or 0 */

    uint32_t flow;  /* its index in the topology; a stand-in's may change */
    uint32_t index; /* among all directions and stand-ins, while the topology is laid out */
} SbcDirection;

/* A direction and its stand-in. */
SbcDirection *sbc_direction_new(SbcDirectionKey key, SbcTopologyStatus *status,
                                SbcTime capture_start, SbcTime now);

/* Frees the direction alone, not its peer. */
void sbc_direction_free(SbcDirection *direction);

static inline bool sbc_direction_is_alone(const SbcDirection *direction)
{
    return direction->peer->is_stand_in;
}

/* True if that is news. */
bool sbc_direction_add_address(SbcDirection *direction, const SbcAddress *address, bool used);

/* NULL if the address is not known as its sender's. */
const SbcOwnAddress *sbc_direction_address(const SbcDirection *direction,
                                           const SbcAddress *address);

/* NULL if it made no such offer. */
const SbcOffer *sbc_direction_offer(const SbcDirection *direction, uint32_t tag);

typedef enum {
    SBC_PROOF_NONE,
    SBC_PROOF_PORTS,   /* nothing speaks against it */
    SBC_PROOF_ONE_END, /* and an address speaks for it */
    SBC_PROOF_TSN,     /* from here on it is proof enough */
    SBC_PROOF_TSN_AND_ONE_END,
    SBC_PROOF_PATH,
    SBC_PROOF_TSN_AND_PATH,
    SBC_PROOF_TAG,
} SbcPeerProof;

/* How well two directions that are alone fit each other. */
SbcPeerProof sbc_peer_proof(const SbcDirection *a, const SbcDirection *b);

/* Makes them each other's peer, in place of their stand-ins. */
void sbc_direction_join(SbcDirection *a, SbcDirection *b);
