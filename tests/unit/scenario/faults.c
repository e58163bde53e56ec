#include "faults.h"

#include "execution.h"
#include "mutate.h"

#include <string.h>

enum {
    MOST_DRAWS = 400,
    SAMPLE_ODDS = 30, /* one draw in so many is a sample as it stands; most mutants do not fail */
};

typedef struct {
    SbcSettings *settings;
    SbcRecording *recording;
    SbcOutcome *outcome;
} Judgement;

static Judgement judge(const SbcScenario *scenario, const SbcCase *test_case)
{
    SbcSettings *settings = sbc_settings_new();
    SbcRecording *recording = sbc_recording_new(settings);
    g_assert_true(sbc_scenario_feed(scenario, sbc_recording_net(recording), NULL));
    SbcJudgeOptions options = { .settings = settings, .test_case = test_case, .brief = true };
    return (Judgement){ settings, recording, sbc_judge(recording, &options) };
}

static void clear_judgement(Judgement *judgement)
{
    sbc_outcome_free(judgement->outcome);
    sbc_recording_free(judgement->recording);
    sbc_settings_free(judgement->settings);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Judgement, clear_judgement)

SbcResult verdict_of(const SbcScenario *scenario, const SbcCase *test_case)
{
    g_auto(Judgement) judgement = judge(scenario, test_case);
    return judgement.outcome->verdict;
}

/* The first pattern that fits a check's id tells where its failure hides. */
static const struct {
    const char *pattern;
    unsigned hiding;
} hidings[] = {
    { "protocol.Error-Indication.unexpected", HIDES_IN_PARALLEL },
    { "second.Message-Identifier.value", HIDES_AMONG_OTHERS },
    { "scheduled.*.known", HIDES_IN_POOL | HIDES_IN_SHARES },
    { "protocol.*", 0 },
    { "*.included", 0 },
    { "*.missing", HIDES_IN_SEQUEL | HIDES_IN_POOL | HIDES_IN_SHARES },
    { "*.Broadcast-Scheduled-Area-List.*", HIDES_IN_POOL },
    { "*.Broadcast-Cancelled-Area-List.*", HIDES_IN_POOL },
    { "*Area-List*", HIDES_IN_POOL | HIDES_IN_SHARES },
    { "late.*", HIDES_IN_SEQUEL },              /* it may answer an earlier start */
    { "restart.*.remaining", HIDES_IN_SHARES }, /* a share that comes far too late is removed */
    { "*.List-of-TAIs.*", HIDES_IN_POOL | HIDES_IN_SHARES },
};

static unsigned hiding_of(const char *check)
{
    for (size_t i = 0; i < G_N_ELEMENTS(hidings); i++) {
        if (g_pattern_match_simple(hidings[i].pattern, check))
            return hidings[i].hiding;
    }
    return 0;
}

/* The id of a failing check that does not hide so, or NULL. The caller frees it. */
static char *failure_of(const SbcScenario *scenario, const SbcCase *test_case, unsigned barred)
{
    g_auto(Judgement) judgement = judge(scenario, test_case);
    const SbcOutcome *outcome = judgement.outcome;
    const char *check = NULL;
    for (size_t i = 0; i < outcome->run_count; i++) {
        for (size_t k = 0; k < outcome->runs[i].finding_count; k++) {
            const SbcFinding *finding = &outcome->runs[i].findings[k];
            if (finding->result != SBC_FAIL)
                continue;
            if (barred & HIDES_AMONG_OTHERS &&
                g_str_has_suffix(finding->id, ".Message-Identifier.iteration"))
                return NULL; /* and whatever else is wrong with that alert hides with it */
            if (!check && !(hiding_of(finding->id) & barred))
                check = finding->id;
        }
    }
    return g_strdup(check);
}

static unsigned below(GRand *rand, size_t limit)
{
    return (unsigned)g_rand_int_range(rand, 0, (int32_t)limit);
}

/* Only mutations of the messages: a setting would hold for the whole day. */
static bool mutate(GRand *rand, const Sample *good, SbcScenario *scenario, GString *story)
{
    unsigned number = below(rand, recipe_count);
    const Recipe *recipe = &recipes[number];
    Mutant mutant = { .scenario = scenario, .test_case = good->test_case };
    g_string_append_printf(story, ", recipe %u", number);
    for (size_t i = 0; i < recipe->count; i++) {
        const Mutation *mutation = &recipe->mutations[i];
        unsigned index = below(rand, scenario->messages->len);
        if (mutation->whole || !mutation->apply(&mutant, index, mutation->argument) ||
            scenario->messages->len == 0)
            return false;
        g_string_append_printf(story, " [%s] at message %u",
                               mutation->argument ? mutation->argument : "", index + 1);
    }
    return true;
}

bool draw_fault(GRand *rand, const GArray *samples, const Sample *good, unsigned barred,
                bool same_flow, Fault *fault)
{
    for (unsigned draw = 0; draw < MOST_DRAWS; draw++) {
        bool as_it_stands = !same_flow && below(rand, SAMPLE_ODDS) == 0;
        const Sample *sample =
            as_it_stands ? &g_array_index(samples, Sample, below(rand, samples->len)) : good;
        g_autoptr(SbcScenario) scenario = sbc_scenario_copy(sample->scenario);
        g_autoptr(GString) story = g_string_new(sample->name);
        if (!as_it_stands && !mutate(rand, good, scenario, story))
            continue;
        if (same_flow && scenario->nodes->len != good->scenario->nodes->len)
            continue;
        g_autofree char *check = failure_of(scenario, good->test_case, barred);
        if (check) {
            *fault = (Fault){ g_steal_pointer(&scenario),
                              g_strdup_printf("%s, which fails %s", story->str, check) };
            return true;
        }
    }
    return false;
}
