/* What every part of the transport notes for the topology as it reads: the running totals that are
 * held against the limits, and what must be worked out again. */
#pragma once

#include "net/limits.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    size_t messages, message_octets;
    size_t gaps;
    int most_gaps;  /* of one direction, past which its oldest become one; 0 for no such bound */
    size_t waiting; /* octets of SCTP fragments, with their bookkeeping */
    bool layout_changed; /* the topology's nodes and flows must be worked out again */
    bool losses_changed; /* and so must its losses */
    uint32_t conflict_count, conflict_frame; /* as in SbcTopology */
    const char *refusal;
} SbcTopologyStatus;

typedef struct {
    uint32_t frame;
    SbcTime time;
} SbcMoment;
