#include "net/chunks.h"

#include "net/checksum.h"

enum {
    INIT_FIXED_PART = 20,
    PARAMETER_IPV4 = 5,
    PARAMETER_IPV6 = 6,
};

/* A copy that comes sooner is the same packet, seen on another interface. */
#define SHORTEST_RTO (SBC_SECOND / 20)

/* Other protocols have no say in the clock. */
static SbcMoment moment(const SbcChunkContext *context, bool is_news)
{
    SbcSctp *sctp = context->sctp;
    SbcTime time = sctp->clock.now;
    if (context->direction->is_followed)
        time = is_news ? sbc_clock_news(&sctp->clock) : sbc_clock_give(&sctp->clock);
    return (SbcMoment){ sctp->frame, time };
}

static void note_repeat(const SbcChunkContext *context)
{
    if (context->direction->is_followed)
        sbc_clock_repeat(&context->sctp->clock);
}

/* Sets the time of a step in the association's life, unless it has one. */
static void mark(const SbcChunkContext *context, SbcTime *when)
{
    if (*when != SBC_NEVER)
        return;
    *when = moment(context, true).time;
    if (context->direction->is_followed)
        context->sctp->status.layout_changed = true;
}

/* Whether data of `sender` that the capture lacks may have passed before it began. Once the peer
 * has sent data, any acknowledgement that was due has gone out with that. */
static bool may_precede_capture(const SbcSctp *sctp, const SbcDirection *sender)
{
    return sctp->clock.now - sctp->clock.first <= SBC_TRANSIT && sender->peer->tsns.data_frame == 0;
}

/* ---- Messages ---- */

static void give_message(const SbcUserData *message, void *data)
{
    const SbcChunkContext *context = data;
    SbcSctp *sctp = context->sctp;
    SbcTopologyStatus *status = &sctp->status;
    if (!sctp->wants)
        status->message_octets += message->size;
    else if (!sctp->wants(message->data, message->size))
        return;
    if (status->messages == SBC_MAX_MESSAGES)
        status->refusal = SBC_REFUSE_MESSAGES;
    else if (status->message_octets > SBC_MAX_MESSAGE_OCTETS)
        status->refusal = SBC_REFUSE_MESSAGE_OCTETS;
    if (status->refusal)
        return;
    SbcNetMessage out = {
        .frame = sctp->frame,
        .time = sbc_clock_give(&sctp->clock),
        .flow = context->direction->flow,
        .sequence = message->position,
        .last_sequence = message->last_position,
        .index = (uint32_t)status->messages++,
        .ppid = message->ppid,
        .data = message->data,
        .size = message->size,
    };
    sctp->sink(&out, sctp->context);
}

static void take_user_data(SbcChunkContext *context, const SbcChunk *chunk, int64_t position,
                           SbcMoment now)
{
    SbcDirection *direction = context->direction;
    sbc_history_keep(&direction->history, &context->sctp->ring, position, context->packet->bytes,
                     chunk);
    if (!direction->reassembly)
        direction->reassembly = sbc_reassembly_new(&direction->tsns);
    SbcUserData part = sbc_chunk_user_data(chunk, position);
    sbc_reassembly_add(direction->reassembly, &part, now, give_message, context);
}

/* ---- A TSN that comes again ---- */

static void note_retransmission(const SbcChunkContext *context, int64_t position)
{
    const SbcSctp *sctp = context->sctp;
    SbcDirection *direction = context->direction;
    SbcRetransmissions *again = &direction->retransmissions;
    SbcMoment now = { sctp->frame, sctp->clock.now };
    if (sctp->clock.replaying ||
        now.time - MAX(again->last.time, direction->data_time) < SHORTEST_RTO)
        return;
    *again =
        (SbcRetransmissions){ position, again->position == position ? again->count + 1 : 1, now };
}

static bool same_user_data(const SbcUserData *a, const SbcUserData *b)
{
    return a->begins == b->begins && a->ends == b->ends && a->ppid == b->ppid &&
           a->message_id == b->message_id && a->fragment_number == b->fragment_number &&
           a->size == b->size && memcmp(a->data, b->data, a->size) == 0;
}

/* Puts sound data in the place of a corrupt chunk. A message that this went into is withdrawn and
 * put together again. False if its other fragments are no longer kept. */
static bool replace(SbcChunkContext *context, const SbcKeptChunk *corrupt, const SbcUserData *sound)
{
    SbcSctp *sctp = context->sctp;
    SbcDirection *direction = context->direction;
    SbcMoment now = moment(context, false);
    SbcUserData waiting = sbc_kept_user_data(corrupt, &sctp->ring);
    if (sbc_reassembly_remove(direction->reassembly, &waiting)) {
        sbc_reassembly_add(direction->reassembly, sound, now, give_message, context);
        return true;
    }
    g_autoptr(GArray) parts = sbc_history_message(&direction->history, &sctp->ring, corrupt);
    if (!parts)
        return false;
    sbc_history_withdraw(&direction->history, g_array_index(parts, SbcUserData, 0).position,
                         (uint32_t)sctp->status.messages);
    for (guint i = 0; i < parts->len; i++) {
        const SbcUserData *part = &g_array_index(parts, SbcUserData, i);
        sbc_reassembly_add(direction->reassembly, part->position == sound->position ? sound : part,
                           now, give_message, context);
    }
    return true;
}

static void set_conflict(SbcSctp *sctp, SbcKeptChunk *kept, bool in_conflict)
{
    SbcTopologyStatus *status = &sctp->status;
    if (kept->in_conflict == in_conflict)
        return;
    kept->in_conflict = in_conflict;
    if (in_conflict && status->conflict_count++ == 0)
        status->conflict_frame = sctp->frame;
    if (!in_conflict && --status->conflict_count == 0)
        status->conflict_frame = 0;
}

/* Of two copies that differ, the one whose checksum holds is what was sent. */
static void compare_copies(SbcChunkContext *context, const SbcChunk *chunk, int64_t position)
{
    SbcSctp *sctp = context->sctp;
    SbcKeptChunk *kept = sbc_history_find(&context->direction->history, &sctp->ring, position);
    if (!kept)
        return;
    SbcUserData first = sbc_kept_user_data(kept, &sctp->ring);
    SbcUserData second = sbc_chunk_user_data(chunk, position);
    if (same_user_data(&first, &second))
        return;
    bool first_holds = sbc_kept_checksum_holds(kept, &sctp->ring);
    bool second_holds = sbc_checksum_holds(context->packet->bytes);
    if (first_holds && !second_holds)
        return;
    bool replaces = second_holds && !first_holds && replace(context, kept, &second);
    set_conflict(sctp, kept, !replaces);
    if (replaces)
        sbc_history_keep(&context->direction->history, &sctp->ring, position,
                         context->packet->bytes, chunk);
}

/* ---- Data chunks ---- */

/* A message in one chunk, of which enough was captured to tell that nobody wants it. */
static bool is_unwanted(const SbcSctp *sctp, const SbcChunk *chunk)
{
    if (!sctp->wants)
        return false;
    SbcUserData part = sbc_chunk_user_data(chunk, 0);
    return part.begins && part.ends && part.size > 0 && !sctp->wants(part.data, part.size);
}

static void read_data(SbcChunkContext *context, const SbcChunk *chunk)
{
    SbcSctp *sctp = context->sctp;
    SbcDirection *direction = context->direction;
    uint32_t tsn;
    if (!sbc_chunk_tsn(chunk, &tsn) || chunk->bytes.length <= sbc_chunk_data_offset(chunk) ||
        direction->is_stand_in)
        return;
    SbcTsnKind kind = sbc_tsn_tracker_classify(&direction->tsns, tsn);
    bool is_whole = !context->packet->preview && chunk->bytes.captured == chunk->bytes.length;
    if (kind == SBC_TSN_REPEAT) {
        int64_t position = sbc_tsn_tracker_position(&direction->tsns, tsn);
        note_repeat(context);
        note_retransmission(context, position);
        if (is_whole)
            compare_copies(context, chunk, position);
        return;
    }
    SbcMoment now = moment(context, kind == SBC_TSN_NEW);
    if (may_precede_capture(sctp, direction))
        sbc_tsn_tracker_excuse(&direction->tsns, tsn, now);
    if (!direction->is_followed) {
        sbc_tsn_tracker_miss(&direction->tsns, tsn, SBC_LOSS_TSN_GAP, now);
        return;
    }
    sctp->census.sbcap_chunks++;
    direction->data_time = now.time;
    if (is_unwanted(sctp, chunk)) {
        sbc_tsn_tracker_receive(&direction->tsns, tsn, now);
        return;
    }
    if (is_whole) {
        take_user_data(context, chunk, sbc_tsn_tracker_receive(&direction->tsns, tsn, now), now);
        return;
    }
    bool snapped = context->packet->snapped;
    sctp->census.cut_chunks += snapped;
    sbc_tsn_tracker_miss(&direction->tsns, tsn, snapped ? SBC_LOSS_SNAPPED : SBC_LOSS_INCOMPLETE,
                         now);
}

void sbc_read_bare_message(SbcChunkContext *context)
{
    SbcDirection *direction = context->direction;
    SbcBytes bytes = context->packet->bytes;
    mark(context, &direction->active);
    SbcMoment now = moment(context, true);
    uint32_t number = (uint32_t)direction->tsns.high + 1;
    context->sctp->census.sbcap_chunks++;
    if (bytes.captured < bytes.length) {
        context->sctp->census.cut_chunks++;
        sbc_tsn_tracker_miss(&direction->tsns, number, SBC_LOSS_SNAPPED, now);
    } else if (bytes.length > SBC_MAX_MESSAGE) {
        context->sctp->status.refusal = SBC_REFUSE_MESSAGE;
    } else if (bytes.length > 0) {
        int64_t position = sbc_tsn_tracker_receive(&direction->tsns, number, now);
        SbcUserData message = { .position = position,
                                .last_position = position,
                                .ppid = SBC_PPID,
                                .data = bytes.data,
                                .size = bytes.length };
        give_message(&message, context);
    }
}

/* ---- Acknowledgements ---- */

/* How far beyond the cumulative TSN the gap blocks reach; -1 if they were cut off. */
static int32_t gap_reach(const SbcChunk *chunk)
{
    if (chunk->type == SBC_CHUNK_SHUTDOWN)
        return 0;
    if (chunk->bytes.captured < chunk->bytes.length)
        return -1;
    bool two_lists = chunk->type == SBC_CHUNK_NR_SACK;
    size_t count = sbc_bytes_u16(chunk->bytes, 12);
    if (two_lists)
        count += sbc_bytes_u16(chunk->bytes, 14);
    SbcBytes blocks = sbc_bytes_after(chunk->bytes, two_lists ? 20 : 16);
    int32_t reach = 0;
    for (size_t i = 0; i < MIN(count, blocks.captured / 4); i++)
        reach = MAX(reach, sbc_bytes_u16(blocks, i * 4 + 2));
    return reach;
}

static void read_acknowledgement(SbcChunkContext *context, const SbcChunk *chunk)
{
    SbcDirection *sender = context->direction->peer;
    SbcTsnTracker *tracker = &sender->tsns;
    uint32_t cumulative;
    if (!sbc_chunk_tsn(chunk, &cumulative))
        return;
    int32_t reach = gap_reach(chunk);
    uint32_t highest = cumulative + (uint32_t)MAX(reach, 0);
    SbcSctp *sctp = context->sctp;
    bool is_news = sbc_tsn_tracker_classify(tracker, highest) == SBC_TSN_NEW;
    SbcMoment now = is_news ? moment(context, true) : (SbcMoment){ sctp->frame, sctp->clock.now };

    if (may_precede_capture(sctp, sender)) {
        sbc_tsn_tracker_excuse(tracker, highest + 1, now);
    } else if (!tracker->anchored) {
        /* A SACK by itself answers data that has just come, so its last TSN is the capture's. */
        bool is_answer = chunk->type != SBC_CHUNK_SHUTDOWN && !context->has_data;
        sbc_tsn_tracker_excuse(tracker, is_answer ? highest : highest + 1, now);
    }
    sbc_tsn_tracker_acknowledge(tracker, highest, now);
    sbc_tsn_tracker_confirm(tracker, cumulative);
    sctp->associations.has_sacks |= sender->is_followed && chunk->type != SBC_CHUNK_SHUTDOWN;
}

/* An end shuts down only when all its data is acknowledged (RFC 9260, 9.2). */
static void read_shutdown(SbcChunkContext *context, const SbcChunk *chunk)
{
    SbcTsnTracker *own = &context->direction->tsns;
    if (own->anchored)
        sbc_tsn_tracker_confirm(own, (uint32_t)own->high);
    if (chunk->type == SBC_CHUNK_SHUTDOWN)
        read_acknowledgement(context, chunk);
}

static void read_forward_tsn(const SbcChunkContext *context, const SbcChunk *chunk)
{
    uint32_t tsn;
    if (sbc_chunk_tsn(chunk, &tsn) && !context->direction->is_stand_in)
        sbc_tsn_tracker_abandon(&context->direction->tsns, tsn, moment(context, false));
}

/* ---- The handshake ---- */

static void read_addresses(const SbcChunkContext *context, const SbcChunk *chunk)
{
    SbcDirection *direction = context->direction;
    SbcBytes rest = sbc_bytes_after(chunk->bytes, INIT_FIXED_PART);
    for (size_t length; (length = sbc_bytes_u16(rest, 2)) >= 4 && sbc_bytes_has(rest, length);
         rest = sbc_bytes_after(rest, sbc_pad4(length))) {
        uint16_t type = sbc_bytes_u16(rest, 0);
        if ((type == PARAMETER_IPV4 && length == 8) || (type == PARAMETER_IPV6 && length == 20)) {
            SbcAddress address;
            sbc_address_set(&address, rest.data + 4, length - 4);
            sbc_direction_add_address(direction, &address, false);
        }
    }
    direction->has_listed |= chunk->bytes.captured == chunk->bytes.length;
    if (direction->is_followed)
        context->sctp->status.layout_changed = true;
}

static void read_init(SbcChunkContext *context, const SbcChunk *chunk)
{
    SbcDirection *direction = context->direction;
    if (!sbc_bytes_has(chunk->bytes, INIT_FIXED_PART))
        return;
    uint32_t tag = sbc_bytes_u32(chunk->bytes, 4), initial_tsn = sbc_bytes_u32(chunk->bytes, 16);
    bool is_offer = chunk->type == SBC_CHUNK_INIT_ACK;
    read_addresses(context, chunk);
    if (is_offer ? sbc_direction_offer(direction, tag) != NULL : direction->is_client) {
        note_repeat(context);
        return;
    }
    mark(context, &direction->greeted);
    SbcMoment now = moment(context, true);
    if (is_offer)
        direction->offers[direction->offer_count++ % SBC_MAX_OFFERS] =
            (SbcOffer){ tag, initial_tsn, now };
    else
        direction->is_client = true;
    if (!is_offer || sbc_direction_is_alone(direction) || direction->peer->key.tag == tag)
        sbc_tsn_tracker_announce(&direction->tsns, initial_tsn, now);
}

void sbc_read_chunk(SbcChunkContext *context, const SbcChunk *chunk)
{
    SbcDirection *direction = context->direction;
    switch (chunk->type) {
    case SBC_CHUNK_DATA:
    case SBC_CHUNK_I_DATA:
        mark(context, &direction->active);
        read_data(context, chunk);
        break;
    case SBC_CHUNK_SACK:
    case SBC_CHUNK_NR_SACK:
        mark(context, &direction->active);
        read_acknowledgement(context, chunk);
        break;
    case SBC_CHUNK_INIT:
    case SBC_CHUNK_INIT_ACK:
        read_init(context, chunk);
        break;
    case SBC_CHUNK_COOKIE_ECHO:
    case SBC_CHUNK_COOKIE_ACK:
        mark(context, &direction->greeted);
        mark(context, &direction->active);
        break;
    case SBC_CHUNK_HEARTBEAT:
    case SBC_CHUNK_HEARTBEAT_ACK:
        mark(context, &direction->active);
        break;
    case SBC_CHUNK_SHUTDOWN:
    case SBC_CHUNK_SHUTDOWN_ACK:
        mark(context, &direction->active);
        mark(context, &direction->closed);
        read_shutdown(context, chunk);
        break;
    case SBC_CHUNK_FORWARD_TSN:
    case SBC_CHUNK_I_FORWARD_TSN:
        mark(context, &direction->active);
        read_forward_tsn(context, chunk);
        break;
    case SBC_CHUNK_ABORT:
    case SBC_CHUNK_SHUTDOWN_COMPLETE:
        direction->has_aborted |= chunk->type == SBC_CHUNK_ABORT;
        mark(context, &direction->closed);
        break;
    default:
        break;
    }
}
