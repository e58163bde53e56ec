/* A part of a capture. What comes before it tells what is running; what comes after it is evidence
 * of time and loss, and no more. */
#pragma once

#include "trace/event.h"

/* The frames whose requests and unsolicited indications are judged. 0 leaves an end open. */
typedef struct {
    uint32_t first, last;
} SbcPart;

static inline bool sbc_part_has(SbcPart part, uint32_t frame)
{
    return frame >= part.first && (!part.last || frame <= part.last);
}

/* Less than 0 if the message belongs before the part, more if after it. A reply belongs where its
 * request does, and a copy where the first does. */
int sbc_part_compare(const SbcEvent *event, SbcPart part);
