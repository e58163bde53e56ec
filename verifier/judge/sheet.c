#include "judge/sheet.h"

bool sbc_sheet_add(SbcSheet *sheet, const SbcEvent *subject, const SbcFinding *finding)
{
    const SbcJudgeOptions *options = sheet->options;
    SbcResult result = finding->result;
    bool waivable = result == SBC_FAIL || result == SBC_WARN;
    const char *waiver = waivable ? sbc_settings_waiver(options->settings, finding->id) : NULL;
    if (waiver)
        result = SBC_WAIVED;
    else if (options->strict && result == SBC_WARN)
        result = SBC_FAIL;
    else if (options->strict && result == SBC_UNCHECKED)
        result = SBC_INCONCLUSIVE;

    sheet->counts[result]++;
    bool routine = (result == SBC_PASS && !finding->by_enbs) ||
                   (options->brief && (result == SBC_UNCHECKED || result == SBC_MANUAL));
    if (!routine || sbc_sheet_wants_passes(sheet)) {
        g_array_append_vals(sheet->findings, finding, 1);
        SbcFinding *kept = &g_array_index(sheet->findings, SbcFinding, sheet->findings->len - 1);
        kept->result = result;
        kept->waiver = waiver;
        if (!waivable)
            kept->party = SBC_NO_PARTY;
    }
    if (sbc_sheet_wants_passes(sheet))
        g_ptr_array_add(sheet->subjects, (SbcEvent *)subject);
    return finding->result == SBC_FAIL && !waiver;
}

const SbcFinding *sbc_sheet_keep(SbcSheet *sheet, size_t *count)
{
    *count = sheet->findings->len;
    const SbcFinding *kept =
        sbc_arena_copy(sheet->arena, sheet->findings->data, *count * sizeof(SbcFinding));
    g_array_set_size(sheet->findings, 0);
    return kept;
}

SbcResult sbc_verdict_of(const unsigned counts[SBC_RESULT_LIMIT])
{
    return counts[SBC_FAIL] ? SBC_FAIL : counts[SBC_INCONCLUSIVE] ? SBC_INCONCLUSIVE : SBC_PASS;
}
