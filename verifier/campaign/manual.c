#include "campaign/manual.h"

#include <string.h>

static SbcManualResult result_of_setting(const SbcSettings *settings, const char *check_id)
{
    const char *value = sbc_named_value(settings->manual, check_id);
    if (!value)
        return (SbcManualResult){ SBC_MANUAL, NULL };
    const char *space = strchr(value, ' ');
    return (SbcManualResult){ g_str_has_prefix(value, "pass") ? SBC_PASS : SBC_FAIL,
                              space ? space + 1 : NULL };
}

SbcManualResult sbc_manual_combine(SbcManualResult earlier, SbcManualResult later)
{
    if (later.result == SBC_MANUAL)
        return (SbcManualResult){ earlier.result, later.remark ? later.remark : earlier.remark };
    return earlier.result == SBC_FAIL && later.result == SBC_PASS ? earlier : later;
}

static void recount(unsigned counts[SBC_RESULT_LIMIT], SbcResult *verdict, SbcResult before,
                    SbcResult result)
{
    counts[before]--;
    counts[result]++;
    if (result == SBC_FAIL)
        *verdict = SBC_FAIL;
}

static void enter(SbcFinding *finding, SbcManualResult entered, const SbcSettings *settings)
{
    finding->remark = entered.remark;
    finding->by_enbs = false;
    finding->by_tester = entered.result != SBC_MANUAL;
    if (entered.result == SBC_FAIL)
        finding->waiver = sbc_settings_waiver(settings, finding->id);
    finding->result = finding->waiver ? SBC_WAIVED : entered.result;
}

void sbc_manual_apply(SbcOutcome *outcome, const SbcSettings *settings, SbcManualLookup lookup,
                      void *context)
{
    for (size_t i = 0; (lookup || settings->manual->len) && i < outcome->run_count; i++) {
        /* They are constant for those who only borrow the outcome. */
        SbcRun *run = (SbcRun *)&outcome->runs[i];
        for (size_t k = 0; k < run->finding_count; k++) {
            SbcFinding *finding = (SbcFinding *)&run->findings[k];
            SbcResult before = finding->result;
            if (before != SBC_MANUAL && !finding->by_enbs)
                continue;
            SbcManualResult entered = result_of_setting(settings, finding->id);
            if (lookup)
                entered = sbc_manual_combine(entered, lookup(run, finding->id, context));
            if (finding->by_enbs &&
                entered.result != SBC_FAIL) /* what the tester saw outranks them */
                continue;
            enter(finding, entered, settings);
            recount(run->counts, &run->verdict, before, finding->result);
            recount(outcome->counts, &outcome->verdict, before, finding->result);
        }
    }
}
