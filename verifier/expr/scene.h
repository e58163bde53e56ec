/* What an expression is evaluated over: the messages that the steps of one run have. How they came
 * to have them is not known here. */
#pragma once

#include "rules/flow.h"
#include "trace/trace.h"

/* What a step has, in one run. */
typedef struct {
    const SbcStep *step; /* NULL if the run did not reach it */
    SbcEvents events;    /* a request with its copies, their replies, or what breaks a silence */
    /* The one that stands for them: the first request, the response that has the stimulus, the last
     * indication. NULL if none came. */
    SbcEvent *message;
    const SbcEvent *cause; /* the message that it follows */
    const SbcPair *pair;   /* where it was looked for; NULL for an MME that is not in the capture */
    const SbcArea *area;   /* of a start whose alert has changed since: the area by now */
    SbcIeSet failed;       /* IEs that later checks cannot build on, as they have failed */
    uint16_t wanted_mme;   /* from 1, of -o mmes, where the capture has no such MME */
    bool whole;            /* the events are a whole burst, or all its indications */
    bool near_miss;
    bool loose;  /* its message may be another alert's */
    bool shared; /* another run judges it, or it only tells what is running */
    bool moot;   /* it is in an option that lacks the stimulus at a later step, so is not judged */
    bool lacks_stimulus;
} SbcSlot;

/* Over several MMEs, a list is the union of the copies' lists. Anything else is read from the copy
 * for the MME in focus, and so are the lists of a reply's own request and response. */
typedef struct {
    const SbcTrace *trace;
    const SbcFlowRules *flow;
    unsigned iteration;    /* the one asked for, or 0 */
    SbcArena *scratch;     /* values last until it is reset */
    SbcSlot *slots;        /* by step index */
    const SbcSlot *self;   /* what a bare field reads */
    const SbcEvent *focus; /* one of its messages, or NULL for all together */
    bool per_mme;          /* every list is read from the copy for the MME in focus */
    size_t run_number;     /* from 0, among the runs that settings describe */
} SbcScene;

const SbcSlot *sbc_slot_of(const SbcScene *scene, const SbcExpr *expr);

/* The slot of the request that a step answers, indicates or is about, or NULL. */
const SbcSlot *sbc_linked_slot(const SbcScene *scene, const SbcStep *step);

/* The one message from which an expression reads what is no list, or NULL. */
const SbcEvent *sbc_event_of(const SbcScene *scene, const SbcExpr *expr);

/* The messages from which it reads a list. */
SbcEvents sbc_events_of(const SbcScene *scene, const SbcExpr *expr);

/* The message at which the current step stands. */
const SbcEvent *sbc_scene_now(const SbcScene *scene);

/* The area of all of a slot's requests, or NULL if it is unknown. */
const SbcArea *sbc_slot_area(const SbcSlot *slot);
