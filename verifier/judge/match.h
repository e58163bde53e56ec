/* Finds the runs of a case in a trace: which message is which step. Nothing is judged here. */
#pragma once

#include "judge/search.h"

typedef struct {
    SbcSlot *slots; /* the steps that the run reached, in the flow's order */
    size_t slot_count;
    const SbcTraced *anchor; /* the message that began it */
    const SbcBlock *option;
    unsigned option_number;
    bool lacks_stimulus;
    bool off_table; /* no alert has an identifier from the case's table, so this one stands in */
} SbcMatch;

/* The runs as a GArray of SbcMatch, in the order of their anchors, with their slots in the arena.
 * With `table_only`, no alert stands in for one from the case's table. */
GArray *sbc_match_runs(SbcArena *arena, const SbcScene *scene, bool table_only);

/* The request that takes the same alert to a second MME, or NULL. */
SbcTraced *sbc_second_mme_request(const SbcTraced *request);
