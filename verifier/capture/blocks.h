/* Watches the blocks of a pcapng file go by. Wireshark numbers some as frames that libpcap passes
 * over in silence, such as custom blocks and log entries. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Starts zeroed. */
typedef struct {
    bool found_unusual; /* a block that may be a frame, though no packet */
    uint32_t packets;   /* before that one */

    bool swapped;
    uint32_t header[3]; /* type, length, and for a section its byte-order mark */
    size_t header_size;
    size_t to_skip;
} SbcBlocks;

/* Takes the next bytes of the file. */
void sbc_blocks_watch(SbcBlocks *blocks, const uint8_t *data, size_t size);
