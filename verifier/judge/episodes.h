/* Divides a long capture into what look like single executions. */
#pragma once

#include "judge/nearest.h"

/* A group of related alerts. No two have a request or an unsolicited indication in common. */
typedef struct {
    SbcPart frames;
    GArray *candidates;     /* from sbc_nearest_cases() */
    uint32_t earlier_start; /* the frame of a start before it that it goes on from, or 0 */
    SbcTime time;
} SbcEpisode;

/* Those of the part, in order, as an array of SbcEpisode. The caller unrefs it. */
GArray *sbc_episodes_find(const SbcNearness *nearness, SbcPart part);
