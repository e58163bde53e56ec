/* What the fuzz targets of the judge share. */
#pragma once

#include "judge/detail.h"
#include "judge/judge.h"

/* Judges, works every run out in full, and holds the outcome to its contract. */
static inline void judge_in_full(SbcRecording *recording, const SbcJudgeOptions *options)
{
    g_autoptr(SbcOutcome) outcome = sbc_judge(recording, options);
    for (size_t i = 0; i < outcome->run_count; i++) {
        const SbcRun *run = &outcome->runs[i];
        g_autoptr(SbcRunDetail) detail = sbc_run_detail(outcome, run);
        g_array_unref(sbc_run_alerts(outcome, run));
        g_assert(run->verdict <= outcome->verdict);

        size_t not_passed = 0;
        for (const SbcFinding *check = detail->checks; check < detail->checks + detail->check_count;
             check++) {
            g_assert(check->id && check->says);
            g_assert(check->result != SBC_FAIL || (check->frames[0] && run->verdict == SBC_FAIL));
            not_passed += check->result != SBC_PASS || check->by_enbs;
        }
        g_assert(not_passed == run->finding_count);
    }
}
