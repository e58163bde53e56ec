/* Finds the runs of a case in a trace: which message is which step. Nothing is judged here. */
#pragma once

#include "judge/eval.h"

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

/* Whether a message's identifier is in the case's table, or may be. */
bool sbc_is_on_table(const SbcFlowRules *flow, const SbcMessage *message);

/* The request that takes the same alert to a second MME, or NULL. */
SbcTraced *sbc_second_mme_request(const SbcTraced *request);

/* search.c: the messages for one step. */

/* How well a message must fit a step. Runs are matched at each level in turn, so that a message is
 * a near miss only if no run has a better use for it. */
typedef enum {
    SBC_FIT_PREFERRED,
    SBC_FIT_EXACT,
    SBC_FIT_ONE_MISMATCH,
    SBC_FIT_ANY,
} SbcFit;

typedef enum {
    SBC_FREE,
    SBC_HELD, /* by the run that is being tried */
    SBC_TAKEN,
} SbcOwnership;

typedef struct {
    SbcScene scene;
    SbcArena *arena;
    uint8_t *owners; /* an SbcOwnership for each position */
    SbcFit fit;
    bool exercised;    /* some run has the stimulus */
    bool one_pair;     /* the step is for one MME of several */
    bool opens_option; /* the step is the first of an option */
} SbcSearch;

/* Fills the slot's messages, given its step, cause and pair. The slot is the scene's `self`. */
void sbc_search(SbcSearch *search, SbcSlot *slot);

/* The first stimulus of the scene's step that is false, or NULL. */
const SbcCheck *sbc_missing_stimulus(const SbcScene *scene);
