/* The files of manual results that the HTML report saves, and --results reads. */
#pragma once

#include "campaign/reading.h"
#include "report/report.h"

typedef struct SbcResults SbcResults;

/* The rows of all the files. NULL at the first mistake, with an error that names the line. */
SbcResults *sbc_results_read(const GPtrArray *paths, SbcReading *reading, GError **error);
void sbc_results_free(SbcResults *results);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcResults, sbc_results_free)

/* As sbc_manual_apply(), on the subject's own outcome, with the rows that are for it. A row that
 * is meant for it and does not fit, as when the capture has changed, is refused: it is appended to
 * `refusals` as a line that the caller frees. Safe in any thread. */
void sbc_results_apply(SbcResults *results, const SbcSubject *subject, SbcOutcome *outcome,
                       GPtrArray *refusals);

/* A warning about the rows that were for no subject, or NULL. The caller frees it. */
char *sbc_results_unused(const SbcResults *results);
