#include "capture/blocks.h"

#include <glib.h>
#include <string.h>

enum {
    INTERFACE = 1,
    OLD_PACKET = 2,
    SIMPLE_PACKET = 3,
    NAMES = 4,
    STATISTICS = 5,
    PACKET = 6,
    SECRETS = 10,
    SECTION = 0x0a0d0d0a,
    BYTE_ORDER_MARK = 0x1a2b3c4d,
};

static uint32_t header_field(const SbcBlocks *blocks, size_t index)
{
    return blocks->swapped ? GUINT32_SWAP_LE_BE(blocks->header[index]) : blocks->header[index];
}

static void read_header(SbcBlocks *blocks)
{
    switch (header_field(blocks, 0)) {
    case SECTION:
        blocks->swapped = blocks->header[2] != BYTE_ORDER_MARK;
        break;
    case OLD_PACKET:
    case SIMPLE_PACKET:
    case PACKET:
        blocks->packets++;
        break;
    case INTERFACE:
    case NAMES:
    case STATISTICS:
    case SECRETS:
        break;
    default:
        blocks->found_unusual = true;
    }
    size_t length = header_field(blocks, 1);
    blocks->to_skip = length - MIN(length, sizeof blocks->header);
    blocks->header_size = 0;
}

void sbc_blocks_watch(SbcBlocks *blocks, const uint8_t *data, size_t size)
{
    while (size > blocks->to_skip && !blocks->found_unusual) {
        data += blocks->to_skip;
        size -= blocks->to_skip;
        blocks->to_skip = 0;

        size_t count = MIN(size, sizeof blocks->header - blocks->header_size);
        memcpy((uint8_t *)blocks->header + blocks->header_size, data, count);
        blocks->header_size += count;
        data += count;
        size -= count;
        if (blocks->header_size == sizeof blocks->header)
            read_header(blocks);
    }
    blocks->to_skip -= MIN(size, blocks->to_skip);
}
