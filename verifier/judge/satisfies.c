#include "judge/satisfies.h"

#include "base/order.h"
#include "base/pool.h"

enum {
    MESSAGES_A_THREAD = 4096, /* fewer do not repay its start */
    MOST_THREADS = 4,         /* each holds the runs of a case */
};

typedef struct {
    const SbcJudging *judging;
    GPtrArray *cases;
    GArray *satisfied;
} Trials;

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
    return SBC_COMPARE(x->order, y->order);
}

/* The more steps a case has taken, and then the more checks it has passed, the more specific. */
static void note_passes(const SbcJudging *judging, const SbcJudging *trial, size_t order,
                        GArray *satisfied)
{
    for (size_t i = 0; i < trial->outcome.run_count; i++) {
        const SbcRun *run = &trial->runs[i];
        const SbcMatch *match = trial->states[i].match;
        for (size_t k = 0; run->verdict == SBC_PASS && k < match->slot_count; k++) {
            const SbcEvent *request = match->slots[k].message;
            if (!request || !request->as_request || !judging->homes[request->position])
                continue;
            Satisfied item = { judging->homes[request->position] - 1,
                               (uint64_t)match->slot_count << 32 | run->counts[SBC_PASS], order,
                               run->test_case };
            g_array_append_val(satisfied, item);
        }
    }
}

static void *try_case(size_t index, void *context)
{
    const Trials *trials = context;
    const SbcJudging *judging = trials->judging;
    SbcJudgeOptions options = { .settings = judging->options.settings,
                                .test_case = trials->cases->pdata[index],
                                .part = judging->options.part,
                                .brief = true };
    SbcMatchOptions matching = { options.part, .table_only = true, .hasty = true };
    SbcJudging *trial = sbc_judging_new(judging->trace, judging->outcome.s1, judging->outcome.cbe,
                                        &options, matching);
    GArray *passes = g_array_new(FALSE, FALSE, sizeof(Satisfied));
    note_passes(judging, trial, index, passes);
    sbc_judging_free(trial);
    return passes;
}

static bool add_passes(void *result, void *trials)
{
    g_autoptr(GArray) passes = result;
    g_array_append_vals(((Trials *)trials)->satisfied, passes->data, passes->len);
    return true;
}

void sbc_find_satisfied(SbcJudging *judging, const SbcRules *rules)
{
    const SbcTrace *trace = judging->trace;
    g_autoptr(GArray) satisfied = g_array_new(FALSE, FALSE, sizeof(Satisfied));
    g_autoptr(GPtrArray) hopeful = g_ptr_array_new();
    for (size_t i = 0; trace->alerts->len && i < sbc_rules_count(rules); i++) {
        const SbcCase *test_case = sbc_rules_case(rules, i);
        if (sbc_may_pass(trace, test_case->flow))
            g_ptr_array_add(hopeful, (SbcCase *)test_case);
    }
    size_t threads = MIN(judging->options.threads, trace->events.count / MESSAGES_A_THREAD);
    sbc_pool_run(&(SbcPoolTask){ try_case, add_passes, &(Trials){ judging, hopeful, satisfied } },
                 hopeful->len, (unsigned)CLAMP(threads, 1, MOST_THREADS));
    g_array_sort(satisfied, by_run_and_specificity);

    const SbcCase **cases = sbc_arena_array(judging->arena, const SbcCase *, satisfied->len);
    for (size_t i = 0; i < satisfied->len; i++) {
        const Satisfied *item = &g_array_index(satisfied, Satisfied, i);
        SbcRun *run = &judging->runs[item->run];
        if (run->satisfies_count && cases[-1] == item->test_case)
            continue;
        run->satisfies = run->satisfies ? run->satisfies : cases;
        run->satisfies_count++;
        *cases++ = item->test_case;
    }
}
