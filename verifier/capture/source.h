/* The bytes of a file or a pipe, read once: hashed if asked, and kept if they may be needed again.
 */
#pragma once

#include "capture/capture.h"
#include "capture/magic.h"
#include "capture/sha256.h"

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    SbcFileFormat format;
    int read_error; /* an errno, or 0 */

    const SbcCaptureRequest *request;
    int fd;
    bool owns_fd, is_file, is_replay;
    uint8_t *buffer;
    size_t capacity, start, end; /* what lies between the last two is not yet taken */
    SbcSha256 *checksum;
    SbcSpool *spool; /* which gets all that is read, or NULL */
    SbcSpool own_spool;
} SbcSource;

/* "-" is standard input. False with `read_error` set; close the source either way. */
bool sbc_source_open(SbcSource *source, const char *path, const SbcCaptureRequest *request);
void sbc_source_close(SbcSource *source);

/* Whether its format is one that only libwiretap may know. */
bool sbc_source_is_foreign(const SbcSource *source);

/* The next `size` bytes, which last until the next call. It waits for no more than those. NULL if
 * the file ends first, or with `read_error` set. */
const uint8_t *sbc_source_peek(SbcSource *source, size_t size);
const uint8_t *sbc_source_take(SbcSource *source, size_t size);

/* Whether bytes have come that are not taken. */
bool sbc_source_has_rest(const SbcSource *source);

/* Copies the whole to a temporary file, and returns its name. The caller removes and frees it. NULL
 * with `read_error` or the spool's error set. */
char *sbc_source_copy(SbcSource *source);

/* Reads to the end, if a hash or a spool was asked for. A hash has 65 characters. */
void sbc_source_finish(SbcSource *source, char *sha256);
