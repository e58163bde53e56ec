/* What comes out of the transport. */
#pragma once

#include "base/clock.h"

#include <stddef.h>

enum {
    SBC_PORT = 29168,
    SBC_PPID = 24,
};

/* A whole message, given once, at the frame that completes it. */
typedef struct {
    uint32_t frame;
    uint32_t flow;    /* an index into the topology's flows; it never changes */
    SbcTime time;     /* on a steady clock: the frame's stamp, mended where stamps step back */
    int64_t sequence; /* rises in the order in which the flow's sender sent its messages */
    uint32_t ppid;
    const uint8_t *data; /* lasts only for the call */
    size_t size;
} SbcNetMessage;

typedef void (*SbcMessageSink)(const SbcNetMessage *message, void *context);
