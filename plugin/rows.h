/* The words of the summary's rows. */
#pragma once

#include "session.h"

#include "base/arena.h"

typedef enum {
    SBC_COLUMN_RUN,
    SBC_COLUMN_FRAMES,
    SBC_COLUMN_CASE,
    SBC_COLUMN_ITERATION,
    SBC_COLUMN_ALERT,
    SBC_COLUMN_VERDICT,
    SBC_COLUMN_REMARK,
    SBC_COLUMN_COUNT,
} SbcSummaryColumn;

typedef struct {
    unsigned run;                        /* from 1; 0 for the capture as a whole */
    const char *cells[SBC_COLUMN_COUNT]; /* printable, and never NULL */
} SbcSummaryRow;

/* The strings are put in `arena`. The session may be NULL for the capture's row. */
SbcSummaryRow sbc_row_of_capture(SbcSession *session, SbcArena *arena);
SbcSummaryRow sbc_row_of_run(const SbcOutcome *outcome, unsigned number, SbcArena *arena);
