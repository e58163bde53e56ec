/* One capture to judge, from its files to a subject for the reports. */
#pragma once

#include "campaign/results.h"
#include "judge/judge.h"
#include "report/report.h"

typedef struct {
    GPtrArray *paths; /* several if they are merged */
    const SbcCase *test_case;
    SbcChosen chosen;
    unsigned iteration;
    SbcPart part;
    const SbcSettings *settings;
    char *error; /* why it cannot be judged, if that is known beforehand */
} SbcJob;

/* What all jobs have in common. */
typedef struct {
    const SbcRules *recognise; /* as in SbcJudgeOptions */
    bool brief;                /* likewise */
    SbcResults *results;       /* or NULL; they need `hash` */
    bool strict;
    bool hash;
    bool replay; /* sbc_judged_replay() will be called */
} SbcJobOptions;

typedef struct SbcJudged SbcJudged;

/* Reads and judges. Never NULL: the subject has an outcome or an error. Safe in any thread. */
SbcJudged *sbc_job_judge(const SbcJob *job, const SbcJobOptions *options);
void sbc_judged_free(SbcJudged *judged);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcJudged, sbc_judged_free)

const SbcSubject *sbc_judged_subject(const SbcJudged *judged);

/* A line for each saved result that was refused. The outcome has a warning for each. */
const GPtrArray *sbc_judged_refusals(const SbcJudged *judged);

/* Gives the sink the frames that were judged, once more. */
bool sbc_judged_replay(const SbcJudged *judged, SbcFrameSink sink, void *context, GError **error);
