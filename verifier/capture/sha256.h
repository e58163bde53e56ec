/* The SHA-256 of a stream. With Nettle, which uses the processor's instructions for it, this takes
 * a tenth of the time; with GLib alone it takes longer than judging the capture does. */
#pragma once

#include <glib.h>
#include <stdint.h>

typedef struct SbcSha256 SbcSha256;

enum {
    SBC_SHA256_DIGITS = 64,
};

SbcSha256 *sbc_sha256_new(void);
void sbc_sha256_free(SbcSha256 *hash);
void sbc_sha256_add(SbcSha256 *hash, const uint8_t *data, size_t size);

/* Writes the digits and a NUL. Nothing may be added afterwards. */
void sbc_sha256_finish(SbcSha256 *hash, char digits[SBC_SHA256_DIGITS + 1]);
