/* Blame needs evidence: whether the capture can show that something did not happen. */
#pragma once

#include "judge/trace.h"

/* A loss of what `sender` sent to the other node that may lie between two times, or NULL. With no
 * sender it is in either direction. `pair` may be NULL. */
const SbcLoss *sbc_find_loss(const SbcPair *pair, SbcParty sender, SbcTime from, SbcTime until);

/* A loss in either direction that shows between two times, or NULL. */
const SbcLoss *sbc_find_loss_shown(const SbcPair *pair, SbcTime from, SbcTime until);

/* Sets a finding's `actual` and `advice` to what was lost, and how to capture again. */
void sbc_explain_loss(SbcArena *arena, const SbcLoss *loss, SbcFinding *finding);

/* A claim that a node sent nothing of some kind. */
typedef struct {
    const SbcTraced *cause;
    const SbcPair *pair; /* NULL if the two nodes have no association */
    SbcParty silent;
    SbcTime wait;        /* how long the capture must go on after the cause */
    SbcTime from, until; /* when a loss could have hidden the message */
} SbcClaim;

typedef struct {
    const SbcLoss *loss;
    SbcTime due;  /* the capture would have to go on until then; 0 if it does */
    bool unheard; /* it holds no packet from the silent node after the cause */
} SbcDoubt;

/* False if the capture bears the claim out. */
bool sbc_doubt(const SbcTrace *trace, const SbcClaim *claim, SbcDoubt *doubt);

/* Makes a finding inconclusive, and gives it the reason and the advice. */
void sbc_explain_doubt(SbcArena *arena, const SbcTrace *trace, const SbcClaim *claim,
                       const SbcDoubt *doubt, SbcFinding *finding);
