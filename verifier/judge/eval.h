/* Evaluates the rules' expressions over the messages of a run.
 *
 * A condition has three answers. It is unknown where it needs what the capture and the settings
 * do not give, and then it says why; `and` and `or` still answer if one side decides them. */
#pragma once

#include "judge/judge.h"
#include "judge/trace.h"
#include "rules/flow.h"

/* What a step took, in one run. */
typedef struct {
    const SbcStep *step;    /* NULL if the run did not reach it */
    SbcTraced *message;     /* NULL if none came; of several, the last */
    SbcTraced **several;    /* all of them, where there is more than one */
    const SbcTraced *cause; /* the message that it follows */
    const SbcPair *pair;    /* where it was looked for */
    SbcIeSet failed;        /* IEs that later checks cannot build on, as they have failed */
    uint32_t count;
    uint32_t wanted_mme; /* from 1, of -o mmes, where the capture has no such MME */
    bool near_miss;
    bool moot; /* it is in an option that lacks the stimulus at a later step, so is not judged */
    bool lacks_stimulus;
} SbcSlot;

static inline SbcTraced *sbc_slot_message(const SbcSlot *slot, size_t index)
{
    return slot->count > 1 ? slot->several[index] : slot->message;
}

typedef struct {
    const SbcTrace *trace;
    const SbcJudgeOptions *options;
    const SbcFlowRules *flow;
    SbcArena *scratch;   /* values last until it is reset */
    SbcSlot *slots;      /* by step index */
    const SbcSlot *self; /* what a bare field reads */
    size_t run_number;   /* from 0, among the runs that settings describe */
} SbcScene;

typedef struct {
    const char *why;
    const char *advice;
} SbcUnknown;

typedef enum {
    SBC_VALUE_UNKNOWN,
    SBC_VALUE_ABSENT,
    SBC_VALUE_NUMBER, /* a truth is 0 or 1 */
    SBC_VALUE_RANGE,
    SBC_VALUE_TEXT,
    SBC_VALUE_OCTETS, /* content that is no text, or an IE with no other reading */
    SBC_VALUE_SET,
    SBC_VALUE_AREA,
} SbcValueTag;

typedef struct {
    SbcValueTag tag;
    union {
        const SbcUnknown *unknown;
        double number;
        struct {
            double low, high;
        } range;
        const char *text;
        struct {
            const uint8_t *data;
            uint32_t size;
            bool may_be_text; /* in a scheme that we cannot read */
        } octets;
        SbcSet set;
        const SbcArea *area;
    };
} SbcAnswer;

SbcAnswer sbc_eval(const SbcScene *scene, const SbcExpr *expr);

static inline bool sbc_is_true(SbcAnswer answer)
{
    return answer.tag == SBC_VALUE_NUMBER && answer.number != 0;
}

static inline bool sbc_is_false(SbcAnswer answer)
{
    return answer.tag == SBC_VALUE_NUMBER && answer.number == 0;
}

static inline SbcAnswer sbc_number_answer(double number)
{
    return (SbcAnswer){ SBC_VALUE_NUMBER, .number = number };
}

static inline SbcAnswer sbc_set_answer(SbcSet set)
{
    return (SbcAnswer){ SBC_VALUE_SET, .set = set };
}

static inline SbcAnswer sbc_unknown_answer(const SbcUnknown *unknown)
{
    return (SbcAnswer){ SBC_VALUE_UNKNOWN, .unknown = unknown };
}

/* A check's condition under its guard; SBC_VALUE_ABSENT if the guard is false. */
SbcAnswer sbc_eval_check(const SbcScene *scene, const SbcCheck *check);

/* A step's `within` or `for`, else the timeout. */
SbcTime sbc_eval_wait(const SbcScene *scene, const SbcStep *step);

/* Brings two sets or areas to sets of one kind, but for one that is everywhere. False if they
 * have no kind in common. */
bool sbc_align_places(SbcAnswer *a, SbcAnswer *b);

/* leaves.c: what expressions read from messages, alerts, settings and the iteration. */
SbcAnswer sbc_eval_leaf(const SbcScene *scene, const SbcExpr *expr);
const SbcSlot *sbc_slot_of(const SbcScene *scene, const SbcExpr *expr);

/* The message at which the current step stands. */
const SbcTraced *sbc_scene_now(const SbcScene *scene);

extern const SbcUnknown sbc_unknown_cells;
