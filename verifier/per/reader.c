#include "per/reader.h"

#include "base/order.h"

#include <string.h>

const uint8_t *sbc_read_octets(SbcPerReader *reader, size_t count)
{
    sbc_read_padding(reader);
    if (count > sbc_reader_left(reader)) {
        reader->trouble |= SBC_READ_ENDED;
        reader->bit = reader->size * 8;
        return NULL;
    }
    reader->bit += count * 8;
    return reader->data + reader->bit / 8 - count;
}

uint32_t sbc_read_length(SbcPerReader *reader)
{
    uint32_t first = sbc_read_number(reader, UINT8_MAX);
    uint32_t low = first & 0x3f;
    if (first < 0x80)
        return first;
    if (first < 0xc0)
        return low << 8 | (uint32_t)sbc_read_bits(reader, 8);
    if (low >= 1 && low <= SBC_PER_MOST_FRAGMENTS)
        return low * SBC_PER_FRAGMENT;
    reader->trouble |= SBC_READ_BAD_LENGTH;
    return 0;
}

/* One fragment of an open type. */
typedef struct {
    size_t start;
    size_t claimed;
    size_t size; /* less than claimed if the input ends */
} Piece;

static inline Piece read_piece(SbcPerReader *reader)
{
    size_t claimed = sbc_read_length(reader);
    Piece piece = { reader->bit / 8, claimed, MIN(claimed, sbc_reader_left(reader)) };
    reader->bit += piece.size * 8;
    if (piece.size < claimed)
        reader->trouble |= SBC_READ_ENDED;
    return piece;
}

/* Returns the size that the open type claims, and counts its pieces. */
static size_t skip_open(SbcPerReader *reader, size_t *piece_count)
{
    size_t claimed = 0;
    Piece piece;
    do {
        piece = read_piece(reader);
        claimed += piece.claimed;
        ++*piece_count;
    } while (piece.claimed >= SBC_PER_FRAGMENT);
    return claimed;
}

static size_t join(SbcPerReader *outer, SbcArena *arena, SbcPerReader *inner)
{
    SbcPerReader ahead = *outer;
    size_t count = 0;
    size_t claimed = skip_open(&ahead, &count);
    uint8_t *data = sbc_arena_alloc(arena, (ahead.bit - outer->bit) / 8);
    SbcFragment *fragments = sbc_arena_array(arena, SbcFragment, count);
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
        Piece piece = read_piece(outer);
        fragments[i] = (SbcFragment){ (uint32_t)size, outer->origin + (uint32_t)piece.start };
        memcpy(data + size, outer->data + piece.start, piece.size);
        size += piece.size;
    }
    *inner = (SbcPerReader){ data, size, .fragments = fragments, .fragment_count = count };
    return claimed;
}

size_t sbc_read_open(SbcPerReader *outer, SbcArena *arena, SbcPerReader *inner)
{
    size_t start = outer->bit;
    Piece piece = read_piece(outer);
    if (piece.claimed >= SBC_PER_FRAGMENT) {
        outer->bit = start;
        return join(outer, arena, inner);
    }
    *inner = (SbcPerReader){ outer->data + piece.start, piece.size,
                             .origin = outer->origin + (uint32_t)piece.start };
    return piece.claimed;
}

/* Even a value of no bits takes one octet, so zeros cannot pass for extensions. */
static void skip_value(SbcPerReader *reader)
{
    size_t pieces = 0;
    if (skip_open(reader, &pieces) == 0 && !reader->trouble)
        reader->trouble |= SBC_READ_BAD_LENGTH;
}

void sbc_skip_additions(SbcPerReader *reader)
{
    bool many = sbc_read_bits(reader, 1);
    uint32_t known = many ? sbc_read_length(reader) : (uint32_t)sbc_read_bits(reader, 6) + 1;
    size_t present = 0;
    for (uint32_t i = 0; i < known && !reader->trouble; i++)
        present += sbc_read_bits(reader, 1);
    if (present == 0)
        reader->trouble |= SBC_READ_BAD_ADDITIONS;
    for (size_t i = 0; i < present && !reader->trouble; i++)
        skip_value(reader);
}

void sbc_skip_extensions(SbcPerReader *reader)
{
    uint32_t count = sbc_read_number(reader, UINT16_MAX) + 1;
    for (uint32_t i = 0; i < count && !reader->trouble; i++) {
        sbc_read_bits(reader, 16 + 2); /* id and criticality */
        skip_value(reader);
    }
}

static uint32_t outer_offset(const SbcPerReader *reader, uint32_t offset)
{
    size_t at =
        SBC_BISECT(i, reader->fragment_count - 1, reader->fragments[i + 1].joined <= offset);
    return reader->fragments[at].outer + offset - reader->fragments[at].joined;
}

SbcRange sbc_reader_unjoin(const SbcPerReader *reader, SbcRange range)
{
    uint32_t first = outer_offset(reader, range.offset);
    if (range.length == 0)
        return (SbcRange){ first, 0 };
    return (SbcRange){ first, outer_offset(reader, range.offset + range.length - 1) + 1 - first };
}
