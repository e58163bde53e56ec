/* What a command line asks to have judged: each capture with its case and its settings. */
#pragma once

#include "campaign/job.h"
#include "campaign/reading.h"
#include "cli/options.h"

typedef struct {
    GArray *jobs;          /* of SbcJob, at least one: the plans' rows, then the other captures */
    uint32_t types;        /* the profile's alert types, or 0 */
    bool is_batch;         /* there is a plan, a folder that is not merged, or more than one job */
    SbcReading *reading;   /* every file that is an input, and the warnings */
    GPtrArray *settings;   /* those that the jobs point to */
    GStringChunk *strings; /* likewise */
    GArray *doubts; /* of SbcNamedValue: a manual check, and a warning if no marked case has it */
    SbcSettings *campaign; /* what holds for the whole: see SbcReportOptions */
    GHashTable *agreed;    /* likewise */
    SbcResults *results;   /* or NULL */
} SbcAgenda;

/* NULL for wrong usage. What is wrong with one capture or one row is that job's error. */
SbcAgenda *sbc_agenda_new(const SbcOptions *options, const SbcRules *rules, GError **error);
void sbc_agenda_free(SbcAgenda *agenda);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcAgenda, sbc_agenda_free)

/* The jobs that can share one load, as arrays of their indexes (guint), in the order of their first
 * jobs. A job with an error is alone. The caller unrefs it. */
GPtrArray *sbc_agenda_shares(const SbcAgenda *agenda);
