/* Collects the findings of one run, and applies waivers and --strict to them. */
#pragma once

#include "judge/judge.h"

typedef struct {
    const SbcJudgeOptions *options;
    SbcArena *arena;      /* for the findings' strings */
    GArray *findings;     /* of SbcFinding */
    GPtrArray *subjects;  /* if passes are wanted too: the message that each finding is about */
    const SbcEvent *only; /* if not NULL, the passes about other messages need no words */
    unsigned counts[SBC_RESULT_LIMIT];
    SbcTime due;     /* when more capture would next settle a finding; 0 if it would not */
    bool cites_loss; /* a finding already says that the capture lost something */
} SbcSheet;

static inline bool sbc_sheet_wants_passes(const SbcSheet *sheet)
{
    return sheet->subjects != NULL;
}

/* The short way for a check that passes. False if the sheet wants it added in full. */
static inline bool sbc_sheet_count_pass(SbcSheet *sheet)
{
    sheet->counts[SBC_PASS] += !sbc_sheet_wants_passes(sheet);
    return !sbc_sheet_wants_passes(sheet);
}

/* `subject` may be NULL. True if the finding stands as a failure. */
bool sbc_sheet_add(SbcSheet *sheet, const SbcEvent *subject, const SbcFinding *finding);

/* Moves the findings to the arena, and returns them. */
const SbcFinding *sbc_sheet_keep(SbcSheet *sheet, size_t *count);

/* The verdict for those counts of findings. */
SbcResult sbc_verdict_of(const unsigned counts[SBC_RESULT_LIMIT]);
