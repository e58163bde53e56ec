#include "net/chunks.h"

enum {
    INIT_FIXED_PART = 20,
    PARAMETER_IPV4 = 5,
    PARAMETER_IPV6 = 6,
};

/* Other protocols have no say in the clock. */
static SbcMoment moment(const SbcChunkContext *context, bool is_news)
{
    SbcSctp *sctp = context->sctp;
    SbcTime time = sctp->clock.now;
    if (context->direction->is_sbcap)
        time = is_news ? sbc_clock_news(&sctp->clock) : sbc_clock_give(&sctp->clock);
    return (SbcMoment){ sctp->frame, time };
}

static void note_repeat(const SbcChunkContext *context)
{
    if (context->direction->is_sbcap)
        sbc_clock_repeat(&context->sctp->clock);
}

/* Sets the time of a step in the association's life, unless it has one. */
static void mark(const SbcChunkContext *context, SbcTime *when)
{
    if (*when != SBC_NEVER)
        return;
    *when = moment(context, true).time;
    if (context->direction->is_sbcap)
        context->sctp->status.layout_changed = true;
}

/* Whether data of `sender` that the capture lacks may have passed before it began. Once the peer
 * has sent data, any acknowledgement that was due has gone out with that. */
static bool may_precede_capture(const SbcSctp *sctp, const SbcDirection *sender)
{
    return sctp->clock.now - sctp->clock.first <= SBC_TRANSIT && sender->peer->tsns.data_frame == 0;
}

/* ---- Data ---- */

static void give_message(const SbcUserData *message, void *data)
{
    const SbcChunkContext *context = data;
    SbcSctp *sctp = context->sctp;
    SbcNetMessage out = {
        .frame = sctp->frame,
        .time = sbc_clock_give(&sctp->clock),
        .flow = context->direction->flow,
        .sequence = message->position,
        .ppid = message->ppid,
        .data = message->data,
        .size = message->size,
    };
    sctp->sink(&out, sctp->context);
}

static SbcUserData user_data_of(const SbcChunk *chunk, int64_t position)
{
    SbcBytes data = sbc_bytes_after(chunk->bytes, sbc_chunk_data_offset(chunk));
    SbcUserData part = {
        .position = position,
        .begins = chunk->flags & SBC_FLAG_BEGINS,
        .ends = chunk->flags & SBC_FLAG_ENDS,
        .data = data.data,
        .size = data.captured,
    };
    sbc_chunk_ppid(chunk, &part.ppid);
    if (chunk->type == SBC_CHUNK_I_DATA) {
        uint64_t ordering = chunk->flags & SBC_FLAG_UNORDERED ? 2 : 1;
        uint64_t stream = sbc_bytes_u16(chunk->bytes, 8);
        part.message_id = ordering << 48 | stream << 32 | sbc_bytes_u32(chunk->bytes, 12);
        part.fragment_number = sbc_bytes_u32(chunk->bytes, 16);
    }
    return part;
}

static void take_user_data(SbcChunkContext *context, const SbcChunk *chunk, uint32_t tsn,
                           SbcMoment now)
{
    SbcDirection *direction = context->direction;
    SbcUserData part = user_data_of(chunk, sbc_tsn_tracker_receive(&direction->tsns, tsn, now));
    if (!direction->reassembly)
        direction->reassembly = sbc_reassembly_new(&direction->tsns);
    sbc_reassembly_add(direction->reassembly, &part, now, give_message, context);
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
    if (kind == SBC_TSN_REPEAT) {
        note_repeat(context);
        return;
    }
    SbcMoment now = moment(context, kind == SBC_TSN_NEW);
    if (may_precede_capture(sctp, direction))
        sbc_tsn_tracker_excuse(&direction->tsns, tsn, now);
    if (!direction->is_sbcap) {
        sbc_tsn_tracker_miss(&direction->tsns, tsn, SBC_LOSS_TSN_GAP, now);
        return;
    }
    sctp->census.sbcap_chunks++;
    if (!context->packet->preview && chunk->bytes.captured == chunk->bytes.length) {
        take_user_data(context, chunk, tsn, now);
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
        SbcUserData message = { .position = sbc_tsn_tracker_receive(&direction->tsns, number, now),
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
    if (direction->is_sbcap)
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
        if (chunk->type == SBC_CHUNK_SHUTDOWN)
            read_acknowledgement(context, chunk);
        break;
    case SBC_CHUNK_ABORT:
    case SBC_CHUNK_SHUTDOWN_COMPLETE:
        mark(context, &direction->closed);
        break;
    default:
        break;
    }
}
