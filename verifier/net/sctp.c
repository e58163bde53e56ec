#include "net/sctp.h"

#include "net/chunks.h"

enum {
    HASHED = 20, /* a packet is known by this many of its first octets, and its length */
    MAX_NAMELESS = 64,
};

typedef struct {
    SbcDirectionKey key;
    size_t size;
    uint8_t chunk[];
} Nameless;

/* What a first pass over a packet's chunks shows. */
typedef struct {
    size_t chunk_count;
    SbcChunk first;
    bool has_data, has_ppid, has_own_ppid;
    uint32_t ppid;
    SbcClue sent, acknowledged;
    bool hides_data; /* there is room for data where the packet cannot be read */
} Glance;

void sbc_sctp_init(SbcSctp *sctp, uint16_t port, uint32_t ppid, SbcMessageSink sink, void *context)
{
    *sctp = (SbcSctp){ .ppid = ppid, .sink = sink, .context = context };
    sctp->bundles = g_hash_table_new(NULL, NULL);
    sbc_associations_init(&sctp->associations, &sctp->status, &sctp->clock);
    g_array_append_val(sctp->associations.ports, port);
}

void sbc_sctp_clear(SbcSctp *sctp)
{
    sbc_associations_clear(&sctp->associations);
    sbc_packet_ring_clear(&sctp->ring);
    g_hash_table_unref(sctp->bundles);
    g_queue_clear_full(&sctp->nameless, g_free);
}

static void glance_at_data(Glance *glance, const SbcChunk *chunk, uint32_t own_ppid)
{
    glance->has_data = true;
    uint32_t tsn, ppid;
    if (sbc_chunk_tsn(chunk, &tsn))
        glance->sent = (SbcClue){ true, tsn };
    else
        glance->hides_data |= chunk->bytes.length >= SBC_SMALLEST_DATA_CHUNK;
    if (sbc_chunk_ppid(chunk, &ppid)) {
        glance->has_ppid = true;
        glance->ppid = ppid;
        glance->has_own_ppid |= sbc_ppid_is(ppid, own_ppid);
    }
}

static Glance glance_at(const SbcNetPacket *packet, uint32_t own_ppid)
{
    Glance glance = { 0 };
    SbcBytes rest = sbc_bytes_after(packet->bytes, SBC_SCTP_HEADER);
    SbcChunk chunk;
    bool ends_in_long_chunk = false;
    while (sbc_next_chunk(&rest, &chunk)) {
        uint32_t tsn;
        if (glance.chunk_count++ == 0)
            glance.first = chunk;
        if (sbc_chunk_is_data(&chunk))
            glance_at_data(&glance, &chunk, own_ppid);
        else if (sbc_chunk_acknowledges(&chunk) && sbc_chunk_tsn(&chunk, &tsn))
            glance.acknowledged = (SbcClue){ true, tsn };
        ends_in_long_chunk =
            chunk.bytes.captured < chunk.bytes.length && chunk.type != SBC_CHUNK_SACK;
    }
    if (packet->preview) /* of unknown length; but little follows a chunk that fills a fragment */
        glance.hides_data |= !ends_in_long_chunk;
    else
        glance.hides_data |= rest.length >= SBC_SMALLEST_DATA_CHUNK && rest.captured < rest.length;
    return glance;
}

/* ---- Whose packet it is ---- */

static SbcDirection *get_reverse(SbcSctp *sctp, const SbcNetPacket *packet, uint32_t tag)
{
    SbcDirectionKey key = { sbc_bytes_u16(packet->bytes, 2), sbc_bytes_u16(packet->bytes, 0), tag,
                            0 };
    SbcPath back = { packet->path.destination, packet->path.source };
    return sbc_associations_get(&sctp->associations, key, &back);
}

/* An INIT has no tag of its own, but names the one that its answers will have. */
static SbcDirection *get_answering(SbcSctp *sctp, const SbcNetPacket *packet, const SbcChunk *init)
{
    if (!sbc_bytes_has(init->bytes, 20))
        return NULL;
    uint32_t tag = sbc_bytes_u32(init->bytes, 4), initial_tsn = sbc_bytes_u32(init->bytes, 16);
    SbcDirection *direction = get_reverse(sctp, packet, tag);
    const SbcTsnTracker *known = &direction->peer->tsns;
    if (!known->announced || known->initial_tsn == initial_tsn)
        return direction;
    sbc_associations_retire(&sctp->associations, direction);
    return get_reverse(sctp, packet, tag);
}

/* The direction that the packet names, or NULL. *reversed says that its peer is the sender. */
static SbcDirection *get_named(SbcSctp *sctp, const SbcNetPacket *packet, const Glance *glance,
                               bool *reversed)
{
    uint32_t tag = sbc_bytes_u32(packet->bytes, 4);
    const SbcChunk *first = &glance->first;
    bool ends = first->type == SBC_CHUNK_ABORT || first->type == SBC_CHUNK_SHUTDOWN_COMPLETE;
    *reversed = true;
    if (first->type == SBC_CHUNK_INIT)
        return get_answering(sctp, packet, first);
    if (ends && first->flags & SBC_FLAG_TAG_REFLECTED)
        return get_reverse(sctp, packet, tag);
    *reversed = false;
    if (tag == 0 && glance->chunk_count == 0) /* most likely an INIT */
        return NULL;
    SbcDirectionKey key = { sbc_bytes_u16(packet->bytes, 0), sbc_bytes_u16(packet->bytes, 2), tag,
                            0 };
    return sbc_associations_get(&sctp->associations, key, &packet->path);
}

/* True if it is the first of its kind. */
static bool keep_clue(SbcClue *kept, SbcClue clue)
{
    bool is_first = clue.known && !kept->known;
    if (clue.known)
        *kept = clue;
    return is_first;
}

/* Learns what the packet says about who its sender is, and returns the sender. */
static SbcDirection *identify(SbcSctp *sctp, SbcDirection *named, bool reversed,
                              const SbcNetPacket *packet, const Glance *glance)
{
    SbcAssociations *table = &sctp->associations;
    SbcDirection *sender = reversed ? named->peer : named;
    bool is_news = sbc_associations_travel(table, sender, &packet->path);
    is_news |= sender->first_frame == 0;
    is_news |= keep_clue(&sender->sent, glance->sent);
    is_news |= keep_clue(&sender->acknowledged, glance->acknowledged);
    if (sender->first_frame == 0)
        sender->first_frame = sctp->frame;
    if (glance->has_own_ppid && !named->is_followed) {
        sbc_associations_adopt(table, named);
        is_news = true;
    }
    if (!is_news || !sbc_direction_is_alone(named))
        return sender;

    /* A new handshake must not be taken for the other direction of an older association. */
    bool greets = glance->first.type == SBC_CHUNK_INIT || glance->first.type == SBC_CHUNK_INIT_ACK;
    if (greets)
        sender->greeted = MIN(sender->greeted, sctp->clock.now);
    sbc_associations_pair(table, named);
    return reversed ? named->peer : named;
}

/* ---- Packets that were cut ---- */

static SbcLoss snapped_now(const SbcSctp *sctp)
{
    return (SbcLoss){ SBC_LOSS_SNAPPED, 0, sctp->frame, sctp->clock.now, sctp->clock.now };
}

/* The same for a packet and a cut copy of it; 0 if too little was captured. */
static uint64_t hash_of(const SbcNetPacket *packet)
{
    if (!sbc_bytes_has(packet->bytes, HASHED))
        return 0;
    return sbc_hash(SBC_HASH_START + packet->bytes.length, packet->bytes.data, HASHED) | 1;
}

static void remember_bundle(SbcSctp *sctp, SbcDirection *direction, const SbcNetPacket *packet)
{
    uint64_t hash = hash_of(packet);
    if (hash == 0)
        return;
    g_hash_table_add(sctp->bundles, GSIZE_TO_POINTER(hash));
    if (direction->tsns.in_doubt && direction->doubted_packet == hash)
        sbc_tsn_tracker_drop_doubt(&direction->tsns);
}

static void doubt_packet(SbcSctp *sctp, SbcDirection *direction, const SbcNetPacket *packet)
{
    uint64_t hash = hash_of(packet);
    if (g_hash_table_contains(sctp->bundles, GSIZE_TO_POINTER(hash)))
        return;
    bool is_only_one = !direction->tsns.in_doubt || direction->doubted_packet == hash;
    direction->doubted_packet = is_only_one ? hash : 0;
    sctp->census.cut_chunks++;
    sbc_tsn_tracker_doubt(&direction->tsns, snapped_now(sctp));
}

/* Without its tag, a packet can only be placed by its addresses. */
static void doubt_path(SbcSctp *sctp, const SbcNetPacket *packet)
{
    SbcBytes bytes = packet->bytes;
    if (packet->preview || bytes.length < SBC_SCTP_HEADER + SBC_SMALLEST_DATA_CHUNK)
        return;
    SbcDirection *direction = sbc_associations_on_path(&sctp->associations, &packet->path);
    if (!direction)
        sctp->census.cut_chunks++;
    else if (!sbc_bytes_has(bytes, 2) || sbc_bytes_u16(bytes, 0) == direction->key.source_port)
        doubt_packet(sctp, direction, packet);
}

/* ---- I-DATA that overtakes the fragment with its PPID ---- */

static void keep_nameless(SbcSctp *sctp, SbcDirection *direction, const SbcNetPacket *packet)
{
    SbcBytes rest = sbc_bytes_after(packet->bytes, SBC_SCTP_HEADER);
    for (SbcChunk chunk; sbc_next_chunk(&rest, &chunk);) {
        if (chunk.type != SBC_CHUNK_I_DATA || chunk.bytes.captured < chunk.bytes.length)
            continue;
        if (sctp->nameless.length == MAX_NAMELESS)
            g_free(g_queue_pop_head(&sctp->nameless));
        Nameless *kept = g_malloc(sizeof *kept + chunk.bytes.length);
        *kept = (Nameless){ direction->key, chunk.bytes.length };
        memcpy(kept->chunk, chunk.bytes.data, kept->size);
        g_queue_push_tail(&sctp->nameless, kept);
        direction->has_nameless = true;
    }
}

static void read_nameless(SbcSctp *sctp, SbcDirection *direction)
{
    SbcChunkContext context = { sctp, direction, &(SbcNetPacket){ .snapped = false }, true };
    for (const GList *link = sctp->nameless.head; link; link = link->next) {
        const Nameless *kept = link->data;
        SbcBytes bytes = { kept->chunk, kept->size, kept->size };
        SbcChunk chunk;
        if (memcmp(&kept->key, &direction->key, sizeof direction->key) == 0 &&
            sbc_next_chunk(&bytes, &chunk))
            sbc_read_chunk(&context, &chunk);
    }
    direction->has_nameless = false;
}

/* ---- Reading ---- */

static void note_sender(SbcSctp *sctp, SbcDirection *direction)
{
    sctp->sender = direction;
    sctp->census.sbcap_packets++;
    /* A second copy of the capture does not show that the sender is still there. */
    if (!sctp->clock.replaying || direction->last_frame == 0)
        direction->last_frame = sctp->frame;
}

static void note_stranger(SbcSctp *sctp, SbcDirection *direction, const SbcNetPacket *packet,
                          const Glance *glance)
{
    direction->last_frame = sctp->frame;
    uint16_t port = MIN(direction->key.source_port, direction->key.destination_port);
    if (glance->has_ppid)
        sbc_census_service(&sctp->census, (SbcService){ port, glance->ppid });
    direction->has_named_protocol |= glance->has_ppid;
    if (glance->has_data && !direction->has_named_protocol && !packet->preview)
        keep_nameless(sctp, direction, packet);
}

bool sbc_sctp_read(SbcSctp *sctp, const SbcNetPacket *packet)
{
    if (!sbc_bytes_has(packet->bytes, SBC_SCTP_HEADER)) {
        doubt_path(sctp, packet);
        return false;
    }
    Glance glance = glance_at(packet, sctp->ppid);
    if (glance.chunk_count == 0 && (packet->preview || !glance.hides_data))
        return false;
    bool reversed;
    SbcDirection *named = get_named(sctp, packet, &glance, &reversed);
    if (!named)
        return true;
    SbcDirection *direction = identify(sctp, named, reversed, packet, &glance);

    sctp->ring.last_data = NULL;
    bool is_whole = !packet->preview && packet->bytes.captured == packet->bytes.length;
    if (direction->is_followed) {
        sbc_clock_witness(&sctp->clock);
        if (is_whole && glance.chunk_count > 1 && !sctp->wants)
            remember_bundle(sctp, direction, packet);
        if (direction->has_nameless)
            read_nameless(sctp, direction);
    }
    SbcChunkContext context = { sctp, direction, packet, glance.has_data || glance.hides_data };
    SbcBytes rest = sbc_bytes_after(packet->bytes, SBC_SCTP_HEADER);
    for (SbcChunk chunk; !sctp->status.refusal && sbc_next_chunk(&rest, &chunk);)
        sbc_read_chunk(&context, &chunk);

    if (!direction->is_followed) {
        note_stranger(sctp, direction, packet, &glance);
        return true;
    }
    note_sender(sctp, direction);
    if (glance.hides_data && !packet->preview)
        doubt_packet(sctp, direction, packet);
    if (glance.first.type == SBC_CHUNK_INIT_ACK && sbc_direction_is_alone(direction))
        sbc_associations_pair(&sctp->associations,
                              direction); /* it may name a direction already seen */
    return !glance.hides_data;
}

void sbc_sctp_read_bare(SbcSctp *sctp, const SbcNetPacket *packet)
{
    SbcDirectionKey key = { packet->source_port, packet->destination_port, 0, 0 };
    SbcDirection *direction = sbc_associations_get(&sctp->associations, key, &packet->path);
    identify(sctp, direction, false, packet, &(Glance){ .has_own_ppid = true });
    sbc_read_bare_message(&(SbcChunkContext){ sctp, direction, packet, true });
    note_sender(sctp, direction);
}
