/* The one checked reader of aligned PER. Private to the codec.
 * A read that fails gives zero and is noted in `trouble`, so callers check once for each value. */
#pragma once

#include "base/arena.h"
#include "per/per.h"
#include "per/value.h"

#include <string.h>

enum {
    SBC_READ_ENDED = 1 << 0,
    SBC_READ_STRAY_BIT = 1 << 1, /* padding was not zero */
    SBC_READ_BAD_LENGTH = 1 << 2,
    SBC_READ_BAD_ADDITIONS = 1 << 3,
};

/* Where a run of joined octets lay before it was joined. */
typedef struct {
    uint32_t joined;
    uint32_t outer;
} SbcFragment;

typedef struct {
    const uint8_t *data;
    size_t size;
    size_t bit;
    unsigned trouble;
    uint32_t origin;              /* the offset that ranges give to data[0] */
    const SbcFragment *fragments; /* if `data` was joined; its ranges then need sbc_reader_unjoin */
    size_t fragment_count;
} SbcPerReader;

/* The octets that no read has touched. */
static inline size_t sbc_reader_left(const SbcPerReader *reader)
{
    return reader->size - (reader->bit + 7) / 8;
}

/* The octets touched since bit `start`. */
static inline SbcRange sbc_reader_range(const SbcPerReader *reader, size_t start)
{
    return (SbcRange){ reader->origin + (uint32_t)(start / 8),
                       (uint32_t)((reader->bit + 7) / 8 - start / 8) };
}

/* At most 56 bits. */
static inline uint64_t sbc_read_bits(SbcPerReader *reader, unsigned count)
{
    size_t end = reader->bit + count;
    if (G_UNLIKELY(end > reader->size * 8)) {
        reader->trouble |= SBC_READ_ENDED;
        reader->bit = reader->size * 8;
        return 0;
    }
    uint64_t bits = 0;
    size_t octets = (end + 7) / 8;
    if (octets >= sizeof bits) { /* at once: the 8 octets that end with the last bit */
        memcpy(&bits, reader->data + octets - sizeof bits, sizeof bits);
        bits = GUINT64_FROM_BE(bits);
    } else {
        for (size_t i = reader->bit / 8; i < octets; i++)
            bits = bits << 8 | reader->data[i];
    }
    reader->bit = end;
    return bits >> (-end & 7) & ((UINT64_C(1) << count) - 1);
}

static inline void sbc_read_padding(SbcPerReader *reader)
{
    unsigned used = reader->bit & 7;
    if (used == 0)
        return;
    if (G_UNLIKELY(reader->data[reader->bit / 8] & 0xff >> used))
        reader->trouble |= SBC_READ_STRAY_BIT;
    reader->bit += 8 - used;
}

/* A number whose type has `span` + 1 values, at most 64K. The field may hold more than `span`. */
static inline uint32_t sbc_read_number(SbcPerReader *reader, uint32_t span)
{
    if (sbc_per_is_aligned(span))
        sbc_read_padding(reader);
    return (uint32_t)sbc_read_bits(reader, sbc_per_width(span));
}

/* Aligned octets, or NULL. */
const uint8_t *sbc_read_octets(SbcPerReader *reader, size_t count);

/* A general length. From SBC_PER_FRAGMENT on, another follows the units that it announces. */
uint32_t sbc_read_length(SbcPerReader *reader);

/* Sets `inner` to read an open type, joining any fragments in the arena. Returns the size that it
 * claims; if `outer` ends before that, `inner` has what there is. */
size_t sbc_read_open(SbcPerReader *outer, SbcArena *arena, SbcPerReader *inner);

/* Passes over the extension additions of a sequence. */
void sbc_skip_additions(SbcPerReader *reader);

/* Passes over a container of extension fields. */
void sbc_skip_extensions(SbcPerReader *reader);

/* Turns a range of a joined reader into one of the reader that it came from. */
SbcRange sbc_reader_unjoin(const SbcPerReader *reader, SbcRange range);
