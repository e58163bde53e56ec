/* The words of the summary's rows. */
#pragma once

#include "base/arena.h"
#include "report/report.h"

typedef enum {
    SBC_SUMMARY_RUN,
    SBC_SUMMARY_FRAMES,
    SBC_SUMMARY_CASE,
    SBC_SUMMARY_ITERATION,
    SBC_SUMMARY_ALERT,
    SBC_SUMMARY_VERDICT,
    SBC_SUMMARY_REMARK,
    SBC_SUMMARY_COUNT,
} SbcSummaryColumn;

typedef struct {
    unsigned run;                         /* from 1; 0 for the capture as a whole, or a part */
    const char *cells[SBC_SUMMARY_COUNT]; /* printable, and never NULL */
} SbcSummaryRow;

/* The strings are put in `arena`. `subjects` are the session's, or NULL if there is none. */
SbcSummaryRow sbc_row_of_capture(const GPtrArray *subjects, SbcArena *arena);
SbcSummaryRow sbc_row_of_subject(const SbcSubject *subject, SbcArena *arena);
SbcSummaryRow sbc_row_of_run(const SbcOutcome *outcome, const SbcRun *run, unsigned number,
                             SbcArena *arena);
