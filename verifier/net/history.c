#include "net/history.h"

#include "base/order.h"
#include "net/checksum.h"
#include "net/limits.h"

#include <string.h>

enum {
    RING = SBC_MAX_HISTORY_OCTETS,
    LONGEST_PACKET = RING / 16,
    FEW_CHUNKS = 16,
};

/* ---- The ring ---- */

void sbc_packet_ring_clear(SbcPacketRing *ring)
{
    g_free(ring->octets);
}

static uint64_t store(SbcPacketRing *ring, SbcBytes packet)
{
    if (packet.data == ring->last_data)
        return ring->last_place;
    if (!ring->octets)
        ring->octets = g_malloc(RING);
    size_t room = RING - ring->written % RING;
    if (room < packet.length) /* no packet wraps round */
        ring->written += room;
    memcpy(ring->octets + ring->written % RING, packet.data, packet.length);
    ring->last_data = packet.data;
    ring->last_place = ring->written;
    ring->written += packet.length;
    return ring->last_place;
}

static bool is_in_ring(const SbcKeptChunk *kept, const SbcPacketRing *ring)
{
    return ring->written - kept->place <= RING;
}

static SbcBytes packet_of(const SbcKeptChunk *kept, const SbcPacketRing *ring)
{
    return (SbcBytes){ ring->octets + kept->place % RING, kept->size, kept->size };
}

SbcUserData sbc_kept_user_data(const SbcKeptChunk *kept, const SbcPacketRing *ring)
{
    SbcBytes rest = sbc_bytes_after(packet_of(kept, ring), kept->offset);
    SbcChunk chunk = { 0 };
    sbc_next_chunk(&rest, &chunk);
    return sbc_chunk_user_data(&chunk, kept->position);
}

bool sbc_kept_checksum_holds(SbcKeptChunk *kept, const SbcPacketRing *ring)
{
    if (kept->checksum == SBC_CHECKSUM_UNTRIED)
        kept->checksum =
            sbc_checksum_holds(packet_of(kept, ring)) ? SBC_CHECKSUM_HOLDS : SBC_CHECKSUM_FAILS;
    return kept->checksum == SBC_CHECKSUM_HOLDS;
}

/* ---- One direction's chunks ---- */

void sbc_history_clear(SbcHistory *history)
{
    g_clear_pointer(&history->chunks, g_array_unref);
    g_clear_pointer(&history->withdrawn, g_hash_table_unref);
}

static SbcKeptChunk *chunk_at(const SbcHistory *history, guint index)
{
    return &g_array_index(history->chunks, SbcKeptChunk, index);
}

/* The index of the first chunk that is not before `position`. */
static guint index_of(const SbcHistory *history, int64_t position)
{
    guint count = history->chunks->len;
    if (count == 0 || chunk_at(history, count - 1)->position < position)
        return count;
    return (guint)SBC_BISECT(i, count, chunk_at(history, (guint)i)->position < position);
}

static void prune(SbcHistory *history, const SbcPacketRing *ring)
{
    guint count = 0;
    for (guint i = 0; i < history->chunks->len; i++) {
        if (is_in_ring(chunk_at(history, i), ring))
            *chunk_at(history, count++) = *chunk_at(history, i);
    }
    g_array_set_size(history->chunks, count);
    history->prune_at = count + count / 2 + FEW_CHUNKS;
}

void sbc_history_keep(SbcHistory *history, SbcPacketRing *ring, int64_t position, SbcBytes packet,
                      const SbcChunk *chunk)
{
    SbcKeptChunk kept = { .position = position };
    if (packet.length == 0 || packet.length > LONGEST_PACKET || packet.captured < packet.length) {
        packet = chunk->bytes;
        kept.checksum = SBC_CHECKSUM_FAILS;
    }
    kept.place = store(ring, packet);
    kept.size = (uint32_t)packet.length;
    kept.offset = (uint32_t)(chunk->bytes.data - packet.data);

    if (!history->chunks)
        history->chunks = g_array_new(false, false, sizeof(SbcKeptChunk));
    if (history->chunks->len >= history->prune_at)
        prune(history, ring);
    guint index = index_of(history, position);
    if (index == history->chunks->len)
        g_array_append_val(history->chunks, kept);
    else if (chunk_at(history, index)->position == position)
        *chunk_at(history, index) = kept;
    else
        g_array_insert_val(history->chunks, index, kept);
}

SbcKeptChunk *sbc_history_find(const SbcHistory *history, const SbcPacketRing *ring,
                               int64_t position)
{
    if (!history->chunks)
        return NULL;
    guint index = index_of(history, position);
    if (index == history->chunks->len)
        return NULL;
    SbcKeptChunk *kept = chunk_at(history, index);
    return kept->position == position && is_in_ring(kept, ring) ? kept : NULL;
}

/* Fragments of I-DATA may lie among those of other messages. */
GArray *sbc_history_message(const SbcHistory *history, const SbcPacketRing *ring,
                            const SbcKeptChunk *kept)
{
    SbcUserData part = sbc_kept_user_data(kept, ring);
    uint64_t message_id = part.message_id;
    guint index = index_of(history, kept->position);
    while (!part.begins || part.message_id != message_id) {
        if (index == 0 || !is_in_ring(chunk_at(history, --index), ring))
            return NULL;
        part = sbc_kept_user_data(chunk_at(history, index), ring);
    }
    g_autoptr(GArray) parts = g_array_new(false, false, sizeof(SbcUserData));
    for (; index < history->chunks->len && is_in_ring(chunk_at(history, index), ring); index++) {
        part = sbc_kept_user_data(chunk_at(history, index), ring);
        if (part.message_id != message_id)
            continue;
        g_array_append_val(parts, part);
        if (part.ends)
            return part.position >= kept->position ? g_steal_pointer(&parts) : NULL;
    }
    return NULL;
}

/* ---- Messages that were given from a corrupt copy ---- */

void sbc_history_withdraw(SbcHistory *history, int64_t sequence, uint32_t given)
{
    if (!history->withdrawn)
        history->withdrawn = g_hash_table_new_full(g_int64_hash, g_int64_equal, g_free, NULL);
    g_hash_table_insert(history->withdrawn, g_memdup2(&sequence, sizeof sequence),
                        GUINT_TO_POINTER(given));
}

bool sbc_history_is_withdrawn(const SbcHistory *history, const SbcNetMessage *message)
{
    return history->withdrawn &&
           message->index <
               GPOINTER_TO_UINT(g_hash_table_lookup(history->withdrawn, &message->sequence));
}
