/* A match is one way to take messages for a run of a case: which message is which step. */
#pragma once

#include "expr/scene.h"

/* The order of preference, which docs/verdicts.md explains. A match fits as its worst step does.
 * Each message goes to the best match that wants it. */
typedef enum {
    SBC_FIT_EXACT,
    SBC_FIT_NEAR,       /* a message is wrong for its step, but is tied to the run */
    SBC_FIT_LATE,       /* it matches, but is overdue or not what the step prefers */
    SBC_FIT_INCOMPLETE, /* a message that a node owes is missing */
    SBC_FIT_FURTHER,    /* the run shares its first steps with another */
    SBC_FIT_LOOSE,      /* a message is wrong for its step, and may be another alert's */
    SBC_FIT_NO_STIMULUS,
    SBC_FIT_LIMIT,
} SbcFit;

typedef struct {
    SbcSlot *slots; /* the steps that the run reached, in the flow's order */
    size_t slot_count;
    const SbcEvent *anchor; /* the message that began it */
    const SbcBlock *option;
    unsigned option_number;
    SbcFit fit;
    bool untied;    /* it pairs alerts that neither reference nor time ties together */
    bool off_table; /* no alert has an identifier from the case's table, so this one stands in */
    bool cut_short; /* a search reached its bound */
} SbcMatch;

static inline bool sbc_lacks_stimulus(const SbcMatch *match)
{
    return match->fit == SBC_FIT_NO_STIMULUS;
}

/* Whether a step has chosen a message, which later steps follow. */
static inline bool sbc_has_chosen(const SbcSlot *slot)
{
    return slot->message &&
           (slot->step->type == SBC_STEP_SEND || slot->step->type == SBC_STEP_ONE_INDICATION);
}

/* The first stimulus of the scene's step that is false, or NULL. */
const SbcCheck *sbc_missing_stimulus(const SbcScene *scene);

/* Whether a message's identifier is in the case's table, or may be. */
bool sbc_is_on_table(const SbcFlowRules *flow, const SbcMessage *message);

/* Whether two messages have the identifier or the message code in common. */
bool sbc_are_alike(const SbcEvent *a, const SbcEvent *b);
