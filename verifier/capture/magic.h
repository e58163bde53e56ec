/* What the first bytes of a file say that it is. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Of pcap, in the byte order of the file's writer. */
#define SBC_PCAP_MAGIC 0xa1b2c3d4
#define SBC_PCAP_NANOSECOND_MAGIC 0xa1b23c4d
#define SBC_PCAP_PATCHED_MAGIC 0xa1b2cd34 /* as some Linux versions wrote it */

/* Enough to tell the format, and less than any capture holds. */
#define SBC_MAGIC_SIZE 8

typedef enum {
    SBC_FILE_EMPTY,
    SBC_FILE_PCAP,
    SBC_FILE_PCAPNG,
    SBC_FILE_SNOOP,
    SBC_FILE_COMPRESSED,
    SBC_FILE_MARKUP,
    SBC_FILE_OTHER,
} SbcFileFormat;

SbcFileFormat sbc_file_format(const uint8_t *head, size_t size);

static inline bool sbc_format_is_capture(SbcFileFormat format)
{
    return format == SBC_FILE_PCAP || format == SBC_FILE_PCAPNG || format == SBC_FILE_SNOOP;
}

/* Capture files have the byte order of their writer. */
static inline uint16_t sbc_file_u16(const uint8_t *at, bool big_endian)
{
    uint16_t value;
    memcpy(&value, at, sizeof value);
    return (uint16_t)(big_endian ? GUINT16_FROM_BE(value) : GUINT16_FROM_LE(value));
}

static inline uint32_t sbc_file_u32(const uint8_t *at, bool big_endian)
{
    uint32_t value;
    memcpy(&value, at, sizeof value);
    return big_endian ? GUINT32_FROM_BE(value) : GUINT32_FROM_LE(value);
}
