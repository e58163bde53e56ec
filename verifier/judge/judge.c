#include "cbe/cbe.h"
#include "judge/s1ap.h"
#include "judge/satisfies.h"
#include "judge/window.h"
#include "trace/pairing.h"
#include "trace/s1_trace.h"

static void list_events(SbcJudging *judging)
{
    SbcOutcome *outcome = &judging->outcome;
    SbcEvents all = judging->trace->events;
    SbcEvents inside = { 0 };
    bool whole = !judging->options.part.first && !judging->options.part.last;
    for (size_t i = 0; !whole && i < all.count; i++) {
        if (sbc_account_of(outcome, all.items[i]) != SBC_AS_OUTSIDE)
            sbc_events_add(judging->arena, &inside, all.items[i]);
    }
    outcome->events = (const SbcEvent *const *)(whole ? all : inside).items;
    outcome->event_count = (whole ? all : inside).count;
}

static void sum_up(SbcJudging *judging, const SbcNet *net)
{
    SbcOutcome *outcome = &judging->outcome;
    g_autoptr(GArray) findings = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
    SbcSheet sheet = { .options = &judging->options,
                       .arena = judging->arena,
                       .findings = findings };
    list_events(judging);
    sbc_check_leftovers(judging, &sheet);
    if (outcome->s1)
        sbc_check_lone_s1ap(outcome->s1, judging->options.part, &sheet);
    sbc_check_capture(judging, net, &sheet);
    outcome->findings = sbc_sheet_keep(&sheet, &outcome->finding_count);
    for (size_t result = 0; result < SBC_RESULT_LIMIT; result++) {
        outcome->counts[result] = result == SBC_PASS ? 0 : sheet.counts[result];
        for (size_t i = 0; i < outcome->run_count; i++)
            outcome->counts[result] += outcome->runs[i].counts[result];
    }
    outcome->verdict = sbc_verdict_of(outcome->counts);
}

/* Whether the last message leaves its run waiting. While frames arrive, it is then too early to ask
 * which cases the run satisfies. */
static bool awaits_reply(const SbcJudging *judging)
{
    size_t count = judging->trace->events.count;
    uint32_t home = count ? judging->homes[count - 1] : 0;
    return home && judging->states[home - 1].due;
}

SbcJudging *sbc_judge_window(SbcRecording *recording, const GArray *indexes,
                             const SbcJudgeOptions *options, bool table_only)
{
    SbcTrace *trace = sbc_trace_new(recording, indexes, options->settings);
    bool is_window = indexes && indexes->len < sbc_recording_count(recording);
    /* A marker may say so only once the recording has begun. */
    bool heeds_s1ap = options->settings->s1ap != SBC_SWITCH_OFF;
    const SbcS1Trace *s1 = heeds_s1ap && (!indexes || sbc_window_has_s1ap(recording))
                               ? sbc_s1_trace_new(trace, recording, is_window)
                               : NULL;
    sbc_trace_cap(trace,
                  (SbcPairingOptions){ options->part.first, options->part.last, indexes != NULL });
    SbcJudging *judging =
        sbc_judging_new(trace, s1, sbc_cbe_judge(trace, indexes != NULL), options,
                        (SbcMatchOptions){ .part = options->part, .table_only = table_only });
    sum_up(judging, sbc_recording_net(recording));
    if (!options->test_case && options->recognise && !(indexes && awaits_reply(judging)))
        sbc_find_satisfied(judging, options->recognise);
    return judging;
}

SbcOutcome *sbc_judge(SbcRecording *recording, const SbcJudgeOptions *options)
{
    return &sbc_judge_window(recording, NULL, options, false)->outcome;
}

void sbc_outcome_free(SbcOutcome *outcome)
{
    if (outcome) {
        sbc_s1_trace_free((SbcS1Trace *)outcome->s1);
        sbc_trace_free(outcome->judging->trace);
        sbc_judging_free(outcome->judging);
    }
}
