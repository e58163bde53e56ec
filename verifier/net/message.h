/* What comes out of the transport. */
#pragma once

#include "base/clock.h"

#include <stdbool.h>
#include <stddef.h>

enum {
    SBC_PORT = 29168,
    SBC_PPID = 24,
    SBC_S1_PORT = 36412,
    SBC_S1_PPID = 18,
};

/* A whole message, given at the frame that completes it. It is given once, unless a later copy
 * proves it corrupt: see SBC_DELIVERY_CORRUPT. */
typedef struct {
    uint32_t frame;
    uint32_t flow;         /* an index into the topology's flows; it never changes */
    SbcTime time;          /* on a steady clock: the frame's stamp, mended where stamps step back */
    int64_t sequence;      /* rises in the order in which the flow's sender sent its messages */
    int64_t last_sequence; /* that of its last fragment */
    uint32_t index;        /* how many messages were given before it */
    uint32_t ppid;
    const uint8_t *data; /* lasts only for the call */
    size_t size;
} SbcNetMessage;

typedef void (*SbcMessageSink)(const SbcNetMessage *message, void *context);

/* Whether a message that begins with these octets, at least one, may be of interest. */
typedef bool (*SbcMessageFilter)(const uint8_t *data, size_t size);
