/* What is to be judged in one capture, from a load to the subjects for the reports. */
#pragma once

#include "campaign/markers.h"
#include "campaign/part.h"
#include "campaign/results.h"

/* What reading a capture has given. */
typedef struct {
    SbcSubjectFile *files; /* in the order of their first packets */
    size_t file_count;
    SbcRecording *recording;
    SbcMarkers *markers;
    uint32_t frame_count;
    GArray *stamps; /* of SbcTime, one for each frame; NULL if no job has times */
    GError *error;  /* why it cannot be judged, or NULL */
} SbcLoad;

typedef struct {
    GPtrArray *paths; /* several if they are merged */
    const SbcCase *test_case;
    SbcChosen chosen;
    bool names_case; /* --tc or a plan does, so that markers say nothing */
    unsigned iteration;
    SbcExtent extent;
    const SbcSettings *settings;
    const SbcSettings *above_markers; /* those among them that outrank a marker's */
    const SbcCase
        *outranked;     /* a case that the capture is named for in vain, if that is worth a note */
    const char *place;  /* of its row in a plan, or NULL */
    const char *unread; /* as in SbcPlanRow */
    char *error;        /* why it cannot be judged, if that is known beforehand */
} SbcJob;

/* What all jobs have in common. */
typedef struct {
    const SbcRules *recognise; /* as in SbcJudgeOptions */
    unsigned threads;          /* likewise */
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

/* What the task asks of the judge. */
SbcJudgeOptions sbc_task_judging(const SbcTask *task, const SbcJobOptions *options);

/* The id of the note whose `actual` lists the cases that pass where the task's own does not. */
#define SBC_SATISFIES_ANOTHER "capture.satisfies"

/* Gives the subject an outcome, unless it has an error. Adds a line to `refusals` for each saved
 * result that is refused. Not for two threads on one load. */
void sbc_task_judge(SbcTask *task, const SbcJobOptions *options, GPtrArray *refusals);

/* Frees the outcome, which may be large. */
void sbc_task_forget(SbcTask *task);
