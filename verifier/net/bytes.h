/* The one reader that touches the wire. Any packet may be cut anywhere. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const uint8_t *data;
    size_t captured; /* octets in `data` */
    size_t length;   /* octets that were sent; never fewer than `captured` */
} SbcBytes;

static inline bool sbc_bytes_has(SbcBytes bytes, size_t count)
{
    return count <= bytes.captured;
}

/* What was not captured reads as zero. */
static inline uint8_t sbc_bytes_u8(SbcBytes bytes, size_t at)
{
    return at < bytes.captured ? bytes.data[at] : 0;
}

static inline uint16_t sbc_bytes_u16(SbcBytes bytes, size_t at)
{
    if (!sbc_bytes_has(bytes, at + 2))
        return 0;
    return (uint16_t)(bytes.data[at] << 8 | bytes.data[at + 1]);
}

static inline uint32_t sbc_bytes_u32(SbcBytes bytes, size_t at)
{
    if (!sbc_bytes_has(bytes, at + 4))
        return 0;
    const uint8_t *p = bytes.data + at;
    return (uint32_t)p[0] << 24 | (uint32_t)p[1] << 16 | (uint32_t)p[2] << 8 | p[3];
}

static inline SbcBytes sbc_bytes_after(SbcBytes bytes, size_t count)
{
    size_t skipped = MIN(count, bytes.captured);
    return (SbcBytes){ skipped > 0 ? bytes.data + skipped : bytes.data, bytes.captured - skipped,
                       bytes.length - MIN(count, bytes.length) };
}

/* The bytes as a header says that they were sent: without a trailer, or with an end that the
 * capture lacks. */
static inline SbcBytes sbc_bytes_sized(SbcBytes bytes, size_t length)
{
    return (SbcBytes){ bytes.data, MIN(bytes.captured, length), length };
}

static inline size_t sbc_pad4(size_t size)
{
    return (size + 3) & ~(size_t)3;
}

#define SBC_HASH_START UINT64_C(0xcbf29ce484222325)

/* FNV-1a, continued from `hash`. */
static inline uint64_t sbc_hash(uint64_t hash, const void *data, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const uint8_t *)data)[i]) * UINT64_C(0x100000001b3);
    return hash;
}
