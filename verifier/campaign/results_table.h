/* Reads one file of manual results. */
#pragma once

#include "base/arena.h"
#include "campaign/manual.h"
#include "campaign/reading.h"
#include "report/run_key.h"

typedef struct {
    const char *place;        /* such as "results.csv:7" */
    const char *file;         /* the capture's name when the result was recorded, or NULL */
    const char *sha256;       /* as sbc_subject_hashes() gives it */
    const SbcCase *test_case; /* or NULL for any */
    SbcRunKey run;            /* 0 for what the row leaves out */
    const char *check_id;
    SbcManualResult entered;
} SbcResultRow;

/* Appends an SbcResultRow, with its strings in the arena, for each row that has a result or a
 * remark. The reading has the rules. */
bool sbc_results_table_read(const char *path, SbcReading *reading, SbcArena *arena, GPtrArray *rows,
                            GError **error);
