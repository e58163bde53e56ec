/* Keeps the most recent packets with data, so that a second copy of a TSN can be held against the
 * first.
 *
 * A wrong checksum says nothing by itself: with offload, a host captures its packets before they
 * have one. So every first copy is believed, and checksums are worked out only when copies differ.
 */
#pragma once

#include "net/chunk.h"
#include "net/message.h"

/* The packets of all directions. It starts zeroed. */
typedef struct {
    uint8_t *octets;
    uint64_t written;         /* ever; a place in the ring is counted in the same way */
    const uint8_t *last_data; /* the packet at `last_place`; to be reset for each new one */
    uint64_t last_place;
} SbcPacketRing;

typedef enum {
    SBC_CHECKSUM_UNTRIED,
    SBC_CHECKSUM_HOLDS,
    SBC_CHECKSUM_FAILS,
} SbcChecksumState;

typedef struct {
    int64_t position;
    uint64_t place;        /* of its packet */
    uint32_t size, offset; /* of the packet, and of the chunk in it */
    SbcChecksumState checksum;
    bool in_conflict;
} SbcKeptChunk;

/* The chunks of one direction. It starts zeroed. */
typedef struct {
    GArray *chunks;        /* SbcKeptChunk, by position */
    guint prune_at;        /* a number of chunks */
    GHashTable *withdrawn; /* from a sequence to the index below which its messages are corrupt */
} SbcHistory;

void sbc_packet_ring_clear(SbcPacketRing *ring);
void sbc_history_clear(SbcHistory *history);

/* Keeps a whole chunk of `packet`, in place of any other at that position. */
void sbc_history_keep(SbcHistory *history, SbcPacketRing *ring, int64_t position, SbcBytes packet,
                      const SbcChunk *chunk);

/* NULL if it is no longer kept. It lasts, like its user data, until the next chunk is kept. */
SbcKeptChunk *sbc_history_find(const SbcHistory *history, const SbcPacketRing *ring,
                               int64_t position);

SbcUserData sbc_kept_user_data(const SbcKeptChunk *kept, const SbcPacketRing *ring);
bool sbc_kept_checksum_holds(SbcKeptChunk *kept, const SbcPacketRing *ring);

/* All parts (SbcUserData) of the whole message that a kept chunk belongs to, in order; or NULL if
 * some are no longer kept. The caller frees the array. */
GArray *sbc_history_message(const SbcHistory *history, const SbcPacketRing *ring,
                            const SbcKeptChunk *kept);

/* Notes that the messages with this sequence, among the first `given`, are corrupt. */
void sbc_history_withdraw(SbcHistory *history, int64_t sequence, uint32_t given);
bool sbc_history_is_withdrawn(const SbcHistory *history, const SbcNetMessage *message);
