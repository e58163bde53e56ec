/* What reading and writing aligned PER (ITU-T X.691) have in common. Private to the codec. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    SBC_PER_FRAGMENT = 16384,    /* a general length from here on comes in multiples of this */
    SBC_PER_MOST_FRAGMENTS = 4,  /* in one multiple */
    SBC_PER_64K = 65536,         /* larger ranges and sizes are encoded differently */
    SBC_PER_UNALIGNED_BITS = 16, /* a fixed string of more bits starts on an octet */
};

/* The width of a number from 0 to `span`, which is below 64K. From 8 bits on it is aligned, but
 * only if the span needs the whole octet. */
static inline unsigned sbc_per_width(uint32_t span)
{
    if (span > UINT8_MAX)
        return 16;
    return span ? g_bit_storage(span) : 0;
}

static inline bool sbc_per_is_aligned(uint32_t span)
{
    return span >= UINT8_MAX;
}

/* The fewest octets that hold the number; at least one. */
static inline unsigned sbc_per_octets(uint32_t number)
{
    return (g_bit_storage(number) + 7) / 8;
}
