/* Walks a case's flow from one message on, and gives each step the best that it may take. For use
 * within match/ alone. */
#pragma once

#include "match/search.h"

typedef struct {
    SbcSearch search;
    GArray *slots; /* of SbcSlot: those of the last match */
} SbcWalker;

/* Reads a run that begins with `anchor` at `step`, which is the flow's first unless that came
 * before the capture. `area` is the alert's by now, or NULL for the anchor's own. The slots last
 * until the next call. False if the search wants a message that no step took. */
bool sbc_walk_flow(SbcWalker *walker, SbcEvent *anchor, const SbcStep *step, const SbcArea *area,
                   SbcMatch *match);
