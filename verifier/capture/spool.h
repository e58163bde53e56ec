/* A nameless file that keeps what a pipe has brought, so that it can be read again. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* All zeros is one that is not yet begun. */
typedef struct {
    bool is_begun;
    int descriptor;
    int error; /* an errno, or 0. A full disk matters only if the bytes are needed after all. */
} SbcSpool;

void sbc_spool_add(SbcSpool *spool, const uint8_t *data, size_t size);
void sbc_spool_clear(SbcSpool *spool);
