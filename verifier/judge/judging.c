/* Finds and judges the runs of one trace. */
#include "judge/judging.h"

#include <string.h>

static void judge_run(SbcJudging *judging, size_t index, GArray *findings)
{
    SbcRun *run = &judging->runs[index];
    SbcSheet sheet = { .options = &judging->options,
                       .arena = judging->arena,
                       .findings = findings };
    sbc_check_run(judging, index, &sheet);
    if (run->test_case && !run->set_aside)
        run->iteration = sbc_tell_iteration(judging, judging->states[index].match);
    run->findings = sbc_sheet_keep(&sheet, &run->finding_count);
    memcpy(run->counts, sheet.counts, sizeof run->counts);
    run->verdict = sbc_verdict_of(run->counts);
    judging->states[index].due = sheet.due;
    judging->cites_loss |= sheet.cites_loss;
}

SbcJudging *sbc_judging_new(SbcTrace *trace, const SbcS1Trace *s1, const SbcCbe *cbe,
                            const SbcJudgeOptions *options, SbcMatchOptions matching)
{
    SbcArena *arena = sbc_arena_new();
    SbcJudging *judging = sbc_arena_array(arena, SbcJudging, 1);
    const SbcFlowRules *flow = options->test_case ? options->test_case->flow : NULL;
    judging->outcome =
        (SbcOutcome){ .topology = trace->topology, .s1 = s1, .cbe = cbe, .judging = judging };
    judging->options = *options;
    judging->trace = trace;
    judging->arena = arena;
    judging->scene = (SbcScene){
        .trace = trace,
        .flow = flow,
        .iteration = options->iteration,
        .scratch = sbc_arena_new(),
    };
    judging->pairs = g_ptr_array_new();
    judging->matcher = flow ? sbc_matcher_new(arena, &judging->scene, matching) : NULL;
    if (matching.hasty && !sbc_matcher_runs(judging->matcher)->len)
        return judging;
    judging->scene.slots = sbc_arena_array(arena, SbcSlot, flow ? flow->step_count : 0);
    judging->outcome.homes = judging->homes = sbc_arena_array(arena, uint32_t, trace->events.count);
    judging->stamps = sbc_arena_array(arena, uint32_t, trace->events.count);
    sbc_gather_runs(judging);

    g_autoptr(GArray) findings = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
    for (size_t i = 0; i < judging->outcome.run_count; i++)
        judge_run(judging, i, findings);
    if (flow && !matching.hasty)
        sbc_find_ambiguities(judging);
    for (size_t i = 0; i < judging->outcome.run_count; i++) {
        if (judging->states[i].ambiguity.own)
            judge_run(judging, i, findings);
    }
    return judging;
}

void sbc_judging_free(SbcJudging *judging)
{
    sbc_matcher_free(judging->matcher);
    g_ptr_array_unref(judging->pairs);
    sbc_arena_free(judging->scene.scratch);
    sbc_arena_free(judging->arena);
}
