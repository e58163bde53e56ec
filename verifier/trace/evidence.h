/* Blame needs evidence: whether the capture can show that something did not happen. */
#pragma once

#include "trace/trace.h"

/* A loss of what `sender` sent to the other node that may lie between two times, or NULL. With no
 * sender it is in either direction. `pair` may be NULL. */
const SbcLoss *sbc_find_loss(const SbcPair *pair, SbcParty sender, SbcTime from, SbcTime until);

/* A loss in either direction that shows between two times, or NULL. */
const SbcLoss *sbc_find_loss_shown(const SbcPair *pair, SbcTime from, SbcTime until);

/* Whether some association of the two nodes is up all that while. */
bool sbc_stays_connected(const SbcPair *pair, SbcTime from, SbcTime until);

static inline bool sbc_is_connected(const SbcPair *pair, SbcTime time)
{
    return sbc_stays_connected(pair, time, time);
}

/* A claim that a node sent nothing of some kind. */
typedef struct {
    const SbcEvent *cause;
    const SbcPair *pair; /* NULL if the two nodes have no association */
    SbcParty silent;
    SbcTime wait;        /* how long the capture must go on after the cause */
    SbcTime from, until; /* when a loss could have hidden the message */
} SbcClaim;

/* The claim that a request's MME has not replied in time, nor later. */
static inline SbcClaim sbc_claim_no_reply(const SbcEvent *request, SbcTime wait)
{
    return (SbcClaim){ request, request->pair, SBC_MME, wait, request->time, SBC_NEVER };
}

typedef struct {
    const SbcLoss *loss;
    SbcTime due;      /* the capture would have to go on until then; 0 if it does */
    bool unheard;     /* it holds no packet from the silent node after the cause */
    bool undelivered; /* SCTP never acknowledged the cause, which went to the silent node */
} SbcDoubt;

/* False if the capture bears the claim out. */
bool sbc_doubt(const SbcTrace *trace, const SbcClaim *claim, SbcDoubt *doubt);
