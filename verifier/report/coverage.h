/* Cases by iterations: what a campaign has shown, and what is left. */
#pragma once

#include "report/summary.h"

/* An iteration has failed if any attempt at it failed, since a later pass does not prove that the
 * fault is gone, unless that attempt is closed. Otherwise one pass is enough. */
typedef struct {
    unsigned iteration; /* 0 in a case that has none */
    const char *name;   /* NULL likewise */
    SbcStanding standing;
    const SbcAttempt *attempts; /* the earliest first */
    size_t attempt_count;
} SbcCoverageCell;

typedef struct {
    const SbcCase *test_case;
    SbcCoverageCell *cells;
    size_t cell_count;
    SbcCoverageCell unplaced;   /* attempts whose iteration cannot be told: they cover none */
    const SbcAttempt *attempts; /* all of the case's, by iteration */
    size_t attempt_count;
    unsigned counts[SBC_STANDING_LIMIT]; /* of the cells */
    unsigned due;                        /* cells that apply */
    bool complete;                       /* they all passed, and no unplaced attempt failed */
    bool is_agreed; /* if not, no cell applies: the row is there only for its attempts */
} SbcCoverageRow;

/* Whether a table of the coverage gives the case a row of its own. */
static inline bool sbc_coverage_is_begun(const SbcCoverageRow *row)
{
    return row->is_agreed && row->attempt_count > 0;
}

typedef struct {
    SbcCoverageRow *rows; /* in the order of the catalogue */
    size_t row_count;
    unsigned counts[SBC_STANDING_LIMIT];
    unsigned due;
    bool is_complete;
    GArray *attempts;
} SbcCoverage;

/* Of all agreed cases for a batch, else of those attempted. The summary must outlast it. */
SbcCoverage *sbc_coverage_new(const SbcSummary *summary, const SbcReportOptions *options);
void sbc_coverage_free(SbcCoverage *coverage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcCoverage, sbc_coverage_free)

/* "4 of 9 iterations run, 3 passed, 1 failed", or "2 of 9 iterations run, both passed". */
void sbc_coverage_append_totals(GString *out, const SbcCoverage *coverage);

/* Whether all that was judged has passed, and that is not all that was agreed. */
bool sbc_coverage_is_short(const SbcCoverage *coverage, const SbcSummary *summary);

/* The campaign's verdict, which is INCOMPLETE if it is short, and then the totals. */
void sbc_coverage_append_headline(GString *out, const SbcCoverage *coverage,
                                  const SbcSummary *summary);

/* The cases with no attempt: "START-1 to START-4, STOP-9", or "". The caller frees it. */
char *sbc_coverage_untouched(const SbcCoverage *coverage);

/* What keeps a case from being complete: "failed 2; not yet run 4-7, 9". */
void sbc_coverage_append_left(GString *out, const SbcCoverageRow *row);

/* Whether the standing of its iteration does not tell all about an attempt: there are others
 * beside it, or it covers nothing that applies. */
bool sbc_coverage_hides(const SbcCoverageRow *row, const SbcAttempt *attempt);
