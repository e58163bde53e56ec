/* The bytes of a file or a pipe, read once: hashed if asked, and kept if they may be needed again.
 */
#pragma once

#include "capture/capture.h"
#include "capture/sha256.h"

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef enum {
    SBC_FILE_EMPTY,
    SBC_FILE_PCAP,
    SBC_FILE_PCAPNG,
    SBC_FILE_OTHER,
} SbcFileFormat;

typedef struct {
    SbcFileFormat format;
    int read_error; /* an errno, or 0 */

    const SbcCaptureRequest *request;
    int fd;
    bool owns_fd, is_file;
    uint8_t head[4]; /* which tells the format */
    uint8_t *buffer;
    size_t capacity, start, end; /* what lies between the last two is not yet taken */
    SbcSha256 *checksum;
    int copy_fd, copy_error; /* a nameless file with all that a pipe has brought, or -1 */
} SbcSource;

/* "-" is standard input. False with `read_error` set; close the source either way. */
bool sbc_source_open(SbcSource *source, const char *path, const SbcCaptureRequest *request);
void sbc_source_close(SbcSource *source);

/* The next `size` bytes, which last until the next call. It waits for no more than those. NULL if
 * the file ends first, or with `read_error` set. */
const uint8_t *sbc_source_peek(SbcSource *source, size_t size);
const uint8_t *sbc_source_take(SbcSource *source, size_t size);

/* Whether bytes have come that are not taken. */
bool sbc_source_has_rest(const SbcSource *source);

/* A name by which to read the whole from its start. The caller frees it. NULL with `read_error` or
 * `copy_error` set. */
char *sbc_source_rewind(SbcSource *source, const char *path);

/* Reads to the end and writes 65 characters, if a hash was asked for. */
void sbc_source_hash(SbcSource *source, char *sha256);

/* Capture files have the byte order of their writer. */
static inline uint16_t sbc_file_u16(const uint8_t *at, bool big_endian)
{
    uint16_t value;
    memcpy(&value, at, sizeof value);
    return big_endian ? GUINT16_FROM_BE(value) : GUINT16_FROM_LE(value);
}

static inline uint32_t sbc_file_u32(const uint8_t *at, bool big_endian)
{
    uint32_t value;
    memcpy(&value, at, sizeof value);
    return big_endian ? GUINT32_FROM_BE(value) : GUINT32_FROM_LE(value);
}
