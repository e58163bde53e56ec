/* The layout of SCTP packets (RFC 9260) and of I-DATA chunks (RFC 8260). */
#pragma once

#include "net/bytes.h"

enum {
    SBC_SCTP_HEADER = 12,
    SBC_SMALLEST_DATA_CHUNK = 17,
};

typedef enum {
    SBC_CHUNK_DATA = 0,
    SBC_CHUNK_INIT = 1,
    SBC_CHUNK_INIT_ACK = 2,
    SBC_CHUNK_SACK = 3,
    SBC_CHUNK_HEARTBEAT = 4,
    SBC_CHUNK_HEARTBEAT_ACK = 5,
    SBC_CHUNK_ABORT = 6,
    SBC_CHUNK_SHUTDOWN = 7,
    SBC_CHUNK_SHUTDOWN_ACK = 8,
    SBC_CHUNK_COOKIE_ECHO = 10,
    SBC_CHUNK_COOKIE_ACK = 11,
    SBC_CHUNK_SHUTDOWN_COMPLETE = 14,
    SBC_CHUNK_NR_SACK = 16,
    SBC_CHUNK_I_DATA = 64,
    SBC_CHUNK_FORWARD_TSN = 192,
    SBC_CHUNK_I_FORWARD_TSN = 194,
} SbcChunkType;

enum {
    SBC_FLAG_ENDS = 1,
    SBC_FLAG_BEGINS = 2,
    SBC_FLAG_UNORDERED = 4,
    SBC_FLAG_TAG_REFLECTED = 1, /* ABORT and SHUTDOWN COMPLETE */
};

typedef struct {
    uint8_t type, flags;
    SbcBytes bytes; /* with its header; at least 4 octets were captured */
} SbcChunk;

/* Takes the next chunk off `rest`. False at the end, or where no chunk can be read. */
static inline bool sbc_next_chunk(SbcBytes *rest, SbcChunk *chunk)
{
    size_t length = sbc_bytes_u16(*rest, 2);
    if (length < 4)
        return false;
    *chunk = (SbcChunk){ sbc_bytes_u8(*rest, 0), sbc_bytes_u8(*rest, 1),
                         sbc_bytes_sized(*rest, length) };
    *rest = sbc_bytes_after(*rest, sbc_pad4(length));
    return true;
}

static inline bool sbc_chunk_is_data(const SbcChunk *chunk)
{
    return chunk->type == SBC_CHUNK_DATA || chunk->type == SBC_CHUNK_I_DATA;
}

static inline bool sbc_chunk_acknowledges(const SbcChunk *chunk)
{
    return chunk->type == SBC_CHUNK_SACK || chunk->type == SBC_CHUNK_NR_SACK ||
           chunk->type == SBC_CHUNK_SHUTDOWN;
}

/* Data has its TSN where an acknowledgement or a FORWARD TSN has its cumulative TSN. */
static inline bool sbc_chunk_tsn(const SbcChunk *chunk, uint32_t *tsn)
{
    *tsn = sbc_bytes_u32(chunk->bytes, 4);
    return sbc_bytes_has(chunk->bytes, 8);
}

static inline size_t sbc_chunk_data_offset(const SbcChunk *chunk)
{
    return chunk->type == SBC_CHUNK_I_DATA ? 20 : 16;
}

/* False if the data chunk shows none: of I-DATA, only the first fragment does. */
static inline bool sbc_chunk_ppid(const SbcChunk *chunk, uint32_t *ppid)
{
    size_t end = sbc_chunk_data_offset(chunk);
    *ppid = sbc_bytes_u32(chunk->bytes, end - 4);
    return sbc_bytes_has(chunk->bytes, end) &&
           (chunk->type == SBC_CHUNK_DATA || chunk->flags & SBC_FLAG_BEGINS);
}

/* Some senders get the byte order wrong. */
static inline bool sbc_ppid_is(uint32_t ppid, uint32_t wanted)
{
    return ppid == wanted || ppid == GUINT32_SWAP_LE_BE(wanted);
}

/* The user data of a DATA or I-DATA chunk, or a whole message. */
typedef struct {
    int64_t position;      /* of its (first) TSN */
    int64_t last_position; /* the same, but in a message of several fragments */
    bool begins, ends;
    uint32_t ppid;
    const uint8_t *data;
    size_t size;

    /* I-DATA only. */
    uint64_t message_id; /* never 0 */
    uint32_t fragment_number;
} SbcUserData;

static inline SbcUserData sbc_chunk_user_data(const SbcChunk *chunk, int64_t position)
{
    SbcBytes data = sbc_bytes_after(chunk->bytes, sbc_chunk_data_offset(chunk));
    SbcUserData part = {
        .position = position,
        .last_position = position,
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
