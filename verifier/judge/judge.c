#include "judge/judging.h"

#include <string.h>

/* What a column is for the run just checked: from a step that tells it, else for the identifier
 * and the pages from the run's first message. */
static SbcAnswer told_value(SbcJudging *judging, const SbcMatch *match, size_t column)
{
    SbcScene *scene = &judging->scene;
    for (size_t i = 0; i < match->slot_count; i++) {
        const SbcSlot *slot = &match->slots[i];
        if (slot->step->tells[column] && !slot->lacks_stimulus) {
            scene->self = slot;
            return sbc_eval(scene, slot->step->tells[column]);
        }
    }
    const char *name = scene->flow->columns[column].name;
    const SbcMessage *first = sbc_message(match->anchor);
    if (g_str_equal(name, "identifier"))
        return sbc_number_answer((double)sbc_number(first, SBC_IE_MESSAGE_IDENTIFIER));
    if (g_str_equal(name, "pages") && sbc_content(first))
        return sbc_number_answer(sbc_content(first)->pages);
    return (SbcAnswer){ .tag = SBC_VALUE_UNKNOWN };
}

static bool allows(SbcNumbers cell, SbcAnswer value)
{
    SbcSet allowed = { cell.items, (uint32_t)cell.count, SBC_SET_OF_NUMBERS };
    if (value.tag == SBC_VALUE_NUMBER)
        return value.number >= 0 && value.number <= UINT32_MAX &&
               sbc_set_has(allowed, (uint64_t)value.number);
    return value.tag == SBC_VALUE_SET ? sbc_set_overlaps(allowed, value.set)
                                      : value.tag == SBC_VALUE_UNKNOWN;
}

/* The one iteration that fits the run just checked, or 0. */
static unsigned tell_iteration(SbcJudging *judging, const SbcMatch *match)
{
    const SbcCase *test_case = judging->options.test_case;
    const SbcFlowRules *flow = test_case->flow;
    if (judging->options.iteration || !match->slot_count)
        return judging->options.iteration;
    SbcAnswer values[SBC_MOST_COLUMNS];
    for (size_t column = 0; column < flow->column_count; column++)
        values[column] = told_value(judging, match, column);

    unsigned found = 0;
    for (unsigned row = 0; row < test_case->iteration_count; row++) {
        bool fits = true;
        for (size_t column = 0; fits && column < flow->column_count; column++)
            fits = allows(flow->columns[column].rows[row], values[column]);
        if (fits && found)
            return 0;
        found = fits ? row + 1 : found;
    }
    return found;
}

static void check_runs(SbcJudging *judging)
{
    g_autoptr(GArray) findings = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
    for (size_t i = 0; i < judging->outcome.run_count; i++) {
        SbcRun *run = &judging->runs[i];
        SbcSheet sheet = { .options = &judging->options,
                           .arena = judging->arena,
                           .findings = findings };
        sbc_check_run(judging, i, &sheet);
        if (run->test_case && !run->set_aside)
            run->iteration = tell_iteration(judging, &judging->states[i].match);

        run->findings =
            sbc_arena_copy(judging->arena, findings->data, findings->len * sizeof(SbcFinding));
        run->finding_count = findings->len;
        memcpy(run->counts, sheet.counts, sizeof run->counts);
        run->verdict = sbc_verdict_of(run->counts);
        judging->states[i].due = sheet.due;
        judging->cites_loss |= sheet.cites_loss;
        g_array_set_size(findings, 0);
    }
}

/* Judges the runs in a trace, which it does not own. */
static SbcJudging *judge_trace(SbcTrace *trace, const SbcJudgeOptions *options, bool table_only)
{
    SbcArena *arena = sbc_arena_new();
    SbcJudging *judging = sbc_arena_array(arena, SbcJudging, 1);
    const SbcFlowRules *flow = options->test_case ? options->test_case->flow : NULL;
    judging->options = *options;
    judging->trace = trace;
    judging->arena = arena;
    judging->scene = (SbcScene){
        .trace = trace,
        .options = &judging->options,
        .flow = flow,
        .scratch = sbc_arena_new(),
        .slots = sbc_arena_array(arena, SbcSlot, flow ? flow->step_count : 0),
    };
    judging->stamps = sbc_arena_array(arena, uint32_t, trace->messages.count);
    judging->expected = sbc_arena_array(arena, bool, trace->messages.count);
    judging->listed = g_array_new(FALSE, FALSE, sizeof(SbcRunMessage));
    judging->pairs = g_ptr_array_new();

    sbc_gather_runs(judging, table_only);
    check_runs(judging);
    return judging;
}

static void free_judging(SbcJudging *judging)
{
    g_array_unref(judging->listed);
    g_ptr_array_unref(judging->pairs);
    sbc_arena_free(judging->scene.scratch);
    sbc_arena_free(judging->arena);
}

/* A case that an alert's run satisfies. */
typedef struct {
    uint32_t run;
    uint64_t specificity;
    size_t order;
    const SbcCase *test_case;
} Satisfied;

static int by_run_and_specificity(const void *a, const void *b)
{
    const Satisfied *x = a;
    const Satisfied *y = b;
    if (x->run != y->run)
        return x->run < y->run ? -1 : 1;
    if (x->specificity != y->specificity)
        return x->specificity > y->specificity ? -1 : 1;
    return (x->order > y->order) - (x->order < y->order);
}

/* The more steps a case has taken, and then the more checks it has passed, the more specific. */
static void note_passes(const SbcJudging *trial, size_t order, GArray *satisfied)
{
    for (size_t i = 0; i < trial->outcome.run_count; i++) {
        const SbcRun *run = &trial->runs[i];
        const SbcMatch *match = &trial->states[i].match;
        for (size_t k = 0; run->verdict == SBC_PASS && !run->set_aside && k < match->slot_count;
             k++) {
            const SbcTraced *request = match->slots[k].message;
            if (!request || !request->as_request)
                continue;
            Satisfied item = { request->event.alert - 1,
                               (uint64_t)match->slot_count << 32 | run->counts[SBC_PASS], order,
                               run->test_case };
            g_array_append_val(satisfied, item);
        }
    }
}

static void recognise(SbcJudging *judging, const SbcRules *rules)
{
    g_autoptr(GArray) satisfied = g_array_new(FALSE, FALSE, sizeof(Satisfied));
    for (size_t i = 0; judging->trace->alert_count && i < sbc_rules_count(rules); i++) {
        SbcJudgeOptions options = { .settings = judging->options.settings,
                                    .test_case = sbc_rules_case(rules, i),
                                    .brief = true };
        SbcJudging *trial = judge_trace(judging->trace, &options, true);
        note_passes(trial, i, satisfied);
        free_judging(trial);
    }
    g_array_sort(satisfied, by_run_and_specificity);

    const SbcCase **cases = sbc_arena_array(judging->arena, const SbcCase *, satisfied->len);
    for (size_t i = 0; i < satisfied->len; i++) {
        const Satisfied *item = &g_array_index(satisfied, Satisfied, i);
        SbcRun *run = &judging->runs[item->run];
        bool listed = false;
        for (size_t k = 0; k < run->satisfies_count; k++)
            listed |= run->satisfies[k] == item->test_case;
        if (listed)
            continue;
        run->satisfies = run->satisfies ? run->satisfies : cases;
        run->satisfies_count++;
        *cases++ = item->test_case;
    }
}

SbcJudging *sbc_judge_part(SbcRecording *recording, const GArray *indexes,
                           const SbcJudgeOptions *options, bool table_only)
{
    SbcTrace *trace = sbc_trace_new(recording, indexes, options->settings->timeout);
    SbcJudging *judging = judge_trace(trace, options, table_only);
    judging->net = sbc_recording_net(recording);
    judging->outcome.events = (const SbcEvent *const *)trace->messages.items;
    judging->outcome.event_count = trace->messages.count;
    judging->outcome.topology = trace->topology;
    sbc_summarize(judging);
    if (!options->test_case && options->recognise)
        recognise(judging, options->recognise);
    return judging;
}

SbcOutcome *sbc_judge(SbcRecording *recording, const SbcJudgeOptions *options)
{
    return &sbc_judge_part(recording, NULL, options, false)->outcome;
}

void sbc_outcome_free(SbcOutcome *outcome)
{
    SbcJudging *judging = (SbcJudging *)outcome;
    if (judging) {
        sbc_trace_free(judging->trace);
        free_judging(judging);
    }
}
