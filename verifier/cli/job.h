/* What is to be judged in one capture, from a load to the subjects for the reports. */
#pragma once

#include "campaign/part.h"
#include "campaign/results.h"
#include "cli/load.h"

typedef struct {
    GPtrArray *paths; /* several if they are merged */
    const SbcCase *test_case;
    SbcChosen chosen;
    bool names_case; /* --tc or a plan does, so that markers say nothing */
    unsigned iteration;
    SbcExtent extent;
    const SbcSettings *settings;
    const SbcSettings *above_markers; /* those among them that outrank a marker's */
    const char *place;                /* of its row in a plan, or NULL */
    char *error;                      /* why it cannot be judged, if that is known beforehand */
} SbcJob;

/* What all jobs have in common. */
typedef struct {
    const SbcRules *recognise; /* as in SbcJudgeOptions */
    bool brief;                /* likewise */
    SbcResults *results;       /* or NULL; they need the load's hash */
    bool strict;
} SbcJobOptions;

/* A job, or as much of it as one marker covers. */
typedef struct SbcTask SbcTask;

/* The job's tasks, in order; none if its markers skip it all. `load` is NULL if the job has an
 * error. Both outlast the array, which frees the tasks. Lines are added to `warnings`. */
GPtrArray *sbc_job_tasks(const SbcJob *job, const SbcLoad *load, GPtrArray *warnings);

/* Before it is judged, a subject has no outcome, and perhaps an error. */
const SbcSubject *sbc_task_subject(const SbcTask *task);

/* Gives the subject an outcome, unless it has an error. Adds a line to `refusals` for each saved
 * result that is refused. Not for two threads on one load. */
void sbc_task_judge(SbcTask *task, const SbcJobOptions *options, GPtrArray *refusals);

/* Frees the outcome, which may be large. */
void sbc_task_forget(SbcTask *task);
