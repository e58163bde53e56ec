/* Gives the manual checks of a judged capture the results that the tester saw. */
#pragma once

#include "judge/outcome.h"
#include "settings/settings.h"

typedef struct {
    SbcResult result;   /* SBC_PASS, SBC_FAIL, or SBC_MANUAL while the check is open */
    const char *remark; /* or NULL */
} SbcManualResult;

/* Two words on one check. The later holds, but a failure stands. */
SbcManualResult sbc_manual_combine(SbcManualResult earlier, SbcManualResult later);

/* What was recorded for one check of one run. */
typedef SbcManualResult (*SbcManualLookup)(const SbcRun *run, const char *check_id, void *context);

/* Applies the setting `manual`, and what `lookup` finds if it is not NULL, to the findings, the
 * counts and the verdicts. The outcome must not be brief;
 * it then points into the settings and the remarks. */
void sbc_manual_apply(SbcOutcome *outcome, const SbcSettings *settings, SbcManualLookup lookup,
                      void *context);
