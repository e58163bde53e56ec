/* Finds the messages for one step of a run. */
#pragma once

#include "judge/eval.h"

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

/* Whether a message's identifier is in the case's table, or may be. */
bool sbc_is_on_table(const SbcFlowRules *flow, const SbcMessage *message);

/* sbc_search() for each type of step. For a silence, the messages are those that break it. */
void sbc_find_sent(const SbcSearch *search, SbcSlot *slot);
void sbc_find_indications(const SbcSearch *search, SbcSlot *slot, const SbcTraced *request);
void sbc_find_one_indication(const SbcSearch *search, SbcSlot *slot, const SbcTraced *request);
void sbc_find_noise(const SbcSearch *search, SbcSlot *slot);

/* The request that a step answers, indicates or is about, or NULL. */
SbcTraced *sbc_linked_request(const SbcSearch *search, const SbcStep *step);

/* The pairs that a step may concern, of which sbc_is_step_pair() tells the ones that it does. */
const GPtrArray *sbc_pairs_around(const SbcSearch *search, const SbcSlot *slot);
bool sbc_is_step_pair(const SbcSlot *slot, const SbcPair *pair, SbcNodeChoice mme);

/* Gives a slot one message, or with NULL none. */
void sbc_slot_put(SbcSlot *slot, SbcTraced *message);

/* Puts a slot's several messages in the order of sending. */
void sbc_slot_sort(SbcSlot *slot);
