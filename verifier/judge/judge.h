/* Judges a recording against a test case, or against the protocol alone. */
#pragma once

#include "judge/outcome.h"
#include "match/part.h"
#include "trace/recording.h"

typedef struct {
    const SbcSettings *settings;
    const SbcCase *test_case; /* NULL for the protocol checks alone */
    unsigned iteration;       /* 0 to tell it from the capture; at most the case's count */
    SbcPart part;
    bool strict;
    bool brief; /* unchecked and manual checks are counted, but are not among the findings */
    const SbcRules *recognise; /* with no case: the cases to try for `satisfies`, or NULL */
    unsigned threads;          /* that may try them on a long capture; 0 counts as 1 */
} SbcJudgeOptions;

/* Judges the capture as if it ended here. The recording, the settings and the rules must outlast
 * the outcome, and no frame may be fed while it is in use. */
SbcOutcome *sbc_judge(SbcRecording *recording, const SbcJudgeOptions *options);
void sbc_outcome_free(SbcOutcome *outcome);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcOutcome, sbc_outcome_free)
