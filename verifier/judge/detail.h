/* A run in full, worked out only when a report wants it. */
#pragma once

#include "judge/outcome.h"

/* A row of a message's IE table. */
typedef struct {
    const char *included; /* "yes", "no", "should" or "may"; NULL if no table mentions the IE */
    const char *expected; /* "" if any value will do */
    const char *actual;   /* the value in words, or "absent" */
    SbcIeId ie;
    SbcResult result; /* the worst of its checks; SBC_NOTE if it is listed but not judged */
} SbcIeRow;

typedef struct {
    const SbcIeRow *rows; /* in the standard's order */
    size_t row_count;
} SbcIeTable;

/* What one of the run's alerts was, from its start request. */
typedef struct {
    const SbcEvent *start;
    int identifier, serial; /* -1 if missing or faulty */
    const char *type;       /* in words */
    const char *language;   /* ISO 639-1, or NULL if the message does not say */
    const char *text;       /* NULL if there is none that decodes */
    const char *timing;     /* in words, or NULL */
    const char *area;       /* such as "3 cells" or "everywhere" */
    unsigned pages;
    size_t cell_count;
} SbcAlertSummary;

typedef struct {
    const SbcFinding *checks; /* the run's findings and the checks that passed, in order */
    size_t check_count;
    const SbcIeTable *tables; /* one for each of the run's messages */
    SbcArena *arena;          /* holds all of it */
} SbcRunDetail;

/* `run` is one of the outcome's. Not for use by two threads on one outcome at once. */
SbcRunDetail *sbc_run_detail(const SbcOutcome *outcome, const SbcRun *run);

/* Quicker, for a caller that reads only the table of the run's message at that position. */
SbcRunDetail *sbc_message_detail(const SbcOutcome *outcome, const SbcRun *run, size_t position);

void sbc_run_detail_free(SbcRunDetail *detail);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcRunDetail, sbc_run_detail_free)

/* The run's alerts, as a GArray of SbcAlertSummary whose strings belong to the outcome. */
GArray *sbc_run_alerts(const SbcOutcome *outcome, const SbcRun *run);
