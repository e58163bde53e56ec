/* The bytes of a file or a pipe, read once: hashed if asked, and kept if they may be needed again.
 */
#pragma once

#include "capture/capture.h"
#include "capture/sha256.h"

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef enum {
    SBC_FILE_EMPTY,
    SBC_FILE_PCAP,
    SBC_FILE_PCAPNG,
    SBC_FILE_OTHER,
} SbcFileFormat;

typedef struct {
    SbcFileFormat format;
    bool may_be_variant; /* of pcap, which only libwiretap reads */
    int read_error;      /* an errno, or 0 */

    const SbcCaptureRequest *request;
    int fd;
    bool owns_fd, is_file;
    char *buffer;
    uint8_t head[24]; /* read to tell the format, and not yet given out */
    size_t head_size, head_given;
    SbcSha256 *checksum;
    int copy_fd, copy_error; /* a nameless file with all that a pipe has brought, or -1 */
} SbcSource;

/* "-" is standard input. False with `read_error` set; close the source either way. */
bool sbc_source_open(SbcSource *source, const char *path, const SbcCaptureRequest *request);
void sbc_source_close(SbcSource *source);

/* The next bytes, as many as have come. 0 at the end, or with `read_error` set. */
size_t sbc_source_read(SbcSource *source, uint8_t *data, size_t size);

/* A stream of the bytes, for one reader, who closes it. NULL with `read_error` set. */
FILE *sbc_source_stream(SbcSource *source);

/* A name by which to read the whole from its start. The caller frees it. NULL with `read_error` or
 * `copy_error` set. */
char *sbc_source_rewind(SbcSource *source, const char *path);

/* Reads to the end and writes 65 characters, if a hash was asked for. */
void sbc_source_hash(SbcSource *source, char *sha256);
