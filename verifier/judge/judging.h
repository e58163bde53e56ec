/* The judge at work on one capture: what lies behind an SbcOutcome. */
#pragma once

#include "judge/sheet.h"
#include "match/matcher.h"

/* How the steps of a run came out, as far as that bears on which alerts belong together. */
typedef struct {
    const char *failure; /* what the first failed check says, or NULL */
    bool by_itself;      /* some failure is in one message, whatever others it goes with */
    bool described;      /* some failure is against a setting or the iteration */
} SbcStepsResult;

/* Why it is not certain that a run has the right alerts. */
typedef struct {
    const SbcEvent *rival; /* a start that could have played a part in it, or NULL */
    const SbcEvent *own; /* the run's message that may be another alert's; NULL if there is none */
    const char *failure; /* what would fail with the rival; NULL if the run itself fails */
} SbcAmbiguity;

/* What lies behind an SbcRun. */
typedef struct {
    const SbcMatch *match; /* with no slots where there is no case */
    SbcTime first, last;   /* of its own messages, leaving out bystanders */
    const SbcEvent *unexpected_error;
    SbcStepsResult steps;
    SbcAmbiguity ambiguity;
    uint32_t number; /* from 0, among the runs that are not set aside */
    SbcTime due;     /* see SbcSheet */
} SbcRunState;

typedef struct SbcJudging {
    SbcOutcome outcome;
    SbcJudgeOptions options;
    SbcTrace *trace;
    SbcArena *arena;
    SbcScene scene;
    SbcMatcher *matcher; /* NULL with no case */
    SbcRun *runs;
    SbcRunState *states; /* one for each run */
    uint32_t *homes;     /* the outcome's */
    /* By position: the last `stamp` under which the message was met. */
    uint32_t *stamps;
    uint32_t stamp;
    GPtrArray *pairs; /* those of the run at hand */
    bool cites_loss;  /* some run does */
} SbcJudging;

/* Whether the message is met for the first time under this stamp. */
static inline bool sbc_meet(SbcJudging *judging, const SbcEvent *event)
{
    bool first = judging->stamps[event->position] != judging->stamp;
    judging->stamps[event->position] = judging->stamp;
    return first;
}

/* Finds and judges the runs in a trace and its S1 side, which must outlast it. `s1` and `cbe` may
 * be NULL. */
SbcJudging *sbc_judging_new(SbcTrace *trace, const SbcS1Trace *s1, const SbcCbe *cbe,
                            const SbcJudgeOptions *options, SbcMatchOptions matching);
void sbc_judging_free(SbcJudging *judging);

/* The phases of judging, in their order. */

/* runs.c: makes the runs and gives each its messages, and every message its account. */
void sbc_gather_runs(SbcJudging *judging);

/* run.c: checks a run, onto a sheet; or only the steps of a match, for the record of a run. */
void sbc_check_run(SbcJudging *judging, size_t index, SbcSheet *sheet);
SbcStepsResult sbc_try_steps(SbcJudging *judging, const SbcMatch *match, const SbcRunState *state);

/* iteration.c: the one iteration that fits the run just checked, or 0. */
unsigned sbc_tell_iteration(SbcJudging *judging, const SbcMatch *match);

/* rivals.c: gives the checked runs their ambiguities. */
void sbc_find_ambiguities(SbcJudging *judging);

/* leftovers.c: judges and lists the messages that no run has. */
void sbc_check_leftovers(SbcJudging *judging, SbcSheet *sheet);

/* capture.c: the defects of the capture itself. */
void sbc_check_capture(const SbcJudging *judging, const SbcNet *net, SbcSheet *sheet);
