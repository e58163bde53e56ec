/* The judge at work on one capture: what lies behind an SbcOutcome. */
#pragma once

#include "judge/evidence.h"
#include "judge/match.h"
#include "judge/sheet.h"

/* What lies behind an SbcRun. A run with no case has a match with no slots. */
typedef struct {
    SbcMatch match;
    SbcTime first, last; /* of its own messages, leaving out bystanders */
    const SbcTraced *unexpected_error;
    uint32_t number; /* from 0, among the runs that are not set aside */
    SbcTime due;     /* see SbcSheet */
} SbcRunState;

typedef struct {
    SbcOutcome outcome;
    SbcJudgeOptions options;
    const SbcNet *net;
    SbcTrace *trace;
    SbcArena *arena;
    SbcScene scene;
    SbcRun *runs;
    SbcRunState *states; /* one for each run */
    /* For each position: the last `stamp` under which the message was met. 0 if no run has it. */
    uint32_t *stamps;
    uint32_t stamp;
    GArray *listed;   /* of SbcRunMessage, while a run is gathered */
    GPtrArray *pairs; /* those of the run at hand */
    bool *expected;   /* for each position: a step speaks for the message */
    bool cites_loss;  /* some run does */
} SbcJudging;

/* sbc_judge() for some of the messages: see sbc_trace_new() and sbc_match_runs(). */
SbcJudging *sbc_judge_part(SbcRecording *recording, const GArray *indexes,
                           const SbcJudgeOptions *options, bool table_only);

/* runs.c: makes the runs and gives each its messages, with a case or without. */
void sbc_gather_runs(SbcJudging *judging, bool table_only);

/* Sets `pairs` to the pairs of nodes in a run. */
void sbc_list_pairs(SbcJudging *judging, const SbcRun *run);

/* Checking one run. */
typedef struct {
    SbcJudging *judging;
    const SbcRun *run;
    const SbcRunState *state;
    SbcSheet *sheet;
    const SbcLoss *loss;       /* during the run, or NULL */
    const SbcLoss *unsure;     /* a loss that may have led to taking the wrong message for a step */
    SbcIeSet blamed;           /* IEs of the message at hand that have failed, or are exempt */
    const SbcTraced *unproven; /* the cause of the last claim that lacked evidence */
    bool said_scope, said_ppid[SBC_MME + 1];
    const SbcTraced *garbled[SBC_MME + 1]; /* each party's first message that fails its encoding */
} SbcChecker;

/* check.c */
void sbc_check_run(SbcJudging *judging, size_t index, SbcSheet *sheet);

/* Adds a finding that holds only if the run has the right messages for its steps. If it fails,
 * its IE joins `blamed`. */
bool sbc_check_report(SbcChecker *checker, const SbcTraced *subject, SbcFinding *finding);

/* Whether the capture bears a claim out. If not, it adds `finding` as inconclusive, saying why. */
bool sbc_check_evidence(SbcChecker *checker, const SbcClaim *claim, const SbcFinding *finding);

/* The claim that a request's MME has not replied in time, nor later. */
SbcClaim sbc_claim_no_reply(const SbcTraced *request, SbcTime wait);

/* steps.c: a step's stimulus, tables and silences. */
void sbc_check_slot(SbcChecker *checker, SbcSlot *slot);

/* protocol.c */

/* What must hold of any message comes before a step's checks and starts `blamed` afresh; what
 * merely should hold comes after them. `slot` is NULL if no step judges the message. */
void sbc_check_musts(SbcChecker *checker, const SbcTraced *traced, const SbcSlot *slot,
                     SbcIeSet exempt);
void sbc_check_shoulds(SbcChecker *checker, const SbcTraced *traced, const SbcSlot *slot);

/* What must hold of the run as a whole. */
void sbc_check_whole_run(SbcChecker *checker);

/* summary.c: the findings about the capture itself, and the messages that no run took. */
void sbc_summarize(SbcJudging *judging);
