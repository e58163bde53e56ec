/* No rule is dead: each check of each case gives its result for some mutant of a passing sample. */
#include "mutate.h"
#include "rules/flow.h"
#include "samples.h"
#include "unit.h"

static const struct {
    const char *verb;
    SbcResult result;
} effects[] = {
    [SBC_ELSE_FAIL] = { "fail", SBC_FAIL },
    [SBC_ELSE_WARN] = { "warn", SBC_WARN },
    [SBC_ELSE_STIMULUS] = { "withhold the stimulus", SBC_INCONCLUSIVE },
    [SBC_ELSE_INCONCLUSIVE] = { "are inconclusive", SBC_INCONCLUSIVE },
    [SBC_ELSE_UNCHECKED] = { "stay unchecked", SBC_UNCHECKED },
    [SBC_ELSE_PASS] = { "decide nothing", SBC_PASS },
    [SBC_ELSE_ADVISE] = { "warn", SBC_WARN },
    [SBC_ELSE_NOTE] = { "give a note", SBC_NOTE },
};

typedef struct {
    const SbcLabel *label;
    bool shared; /* several options have the check */
    bool fired;
    unsigned option; /* in which it fired */
} Target;

typedef struct {
    const SbcCase *test_case;
    GArray *targets;
    unsigned left;
    unsigned mutants;
} Hunt;

static bool is_from(const SbcLabel *label, const char *id, const char *source)
{
    return g_str_equal(label->id, id) && g_strcmp0(label->source, source) == 0;
}

/* A check that several options share is listed once for each, and must fire in each. */
static void note_finding(Hunt *hunt, const SbcFinding *finding, unsigned option)
{
    if (finding->topic == SBC_ABOUT_CAPTURE) /* the evidence is lacking, whatever the rule says */
        return;
    for (unsigned i = 0; i < hunt->targets->len; i++) {
        Target *target = &g_array_index(hunt->targets, Target, i);
        if (effects[target->label->otherwise].result != finding->result ||
            !is_from(target->label, finding->id, finding->source) || (target->shared && !option))
            continue;
        if (!target->fired) {
            target->fired = true;
            target->option = option;
            hunt->left--;
        }
        if (target->option == option)
            return;
    }
}

static void judge(Hunt *hunt, const Mutant *mutant)
{
    g_autoptr(SbcRecording) recording = sbc_recording_new(mutant->settings);
    assert_true(sbc_scenario_feed(mutant->scenario, sbc_recording_net(recording), NULL));
    SbcJudgeOptions options = {
        .settings = mutant->settings,
        .test_case = hunt->test_case,
        .iteration = mutant->iteration,
    };
    g_autoptr(SbcOutcome) outcome = sbc_judge(recording, &options);
    for (const SbcRun *run = outcome->runs; run < outcome->runs + outcome->run_count; run++) {
        for (size_t i = 0; i < run->finding_count; i++)
            note_finding(hunt, &run->findings[i], run->option);
    }
    hunt->mutants++;
}

static Mutant copy_mutant(const Mutant *mutant)
{
    Mutant copy = *mutant;
    copy.scenario = sbc_scenario_copy(mutant->scenario);
    copy.settings = sbc_settings_new();
    sbc_settings_overlay(copy.settings, mutant->settings);
    return copy;
}

/* Judges each mutant that the rest of a recipe makes, until no check is left to fire. */
static void explore(Hunt *hunt, const Mutant *parent, const Mutation *mutation, size_t count)
{
    size_t places = mutation->whole ? 1 : parent->scenario->messages->len;
    for (size_t index = 0; index < places && hunt->left > 0; index++) {
        Mutant mutant = copy_mutant(parent);
        bool applies = mutation->apply(&mutant, index, mutation->argument);
        if (applies && count > 1)
            explore(hunt, &mutant, mutation + 1, count - 1);
        else if (applies)
            judge(hunt, &mutant);
        sbc_scenario_free(mutant.scenario);
        sbc_settings_free(mutant.settings);
    }
}

/* The mutations are those of SBc-AP. */
static bool has_s1ap(const SbcScenario *scenario)
{
    for (unsigned i = 0; i < scenario->messages->len; i++) {
        if (sbc_scenario_message(scenario, i)->s1ap)
            return true;
    }
    return false;
}

static void try_recipe(Hunt *hunt, const GArray *samples, const Recipe *recipe)
{
    g_autoptr(SbcSettings) settings = sbc_settings_new();
    for (unsigned i = 0; i < samples->len; i++) {
        const Sample *sample = &g_array_index(samples, Sample, i);
        Mutant original = { sample->scenario, settings, 0, hunt->test_case };
        if (sample->passes && !has_s1ap(sample->scenario))
            explore(hunt, &original, recipe->mutations, recipe->count);
    }
}

static bool is_shared(const SbcFlowRules *flow, const SbcLabel *label)
{
    for (const SbcLabel *other = flow->labels; other < flow->labels + flow->label_count; other++) {
        if (other != label && is_from(other, label->id, label->source))
            return true;
    }
    return false;
}

typedef struct {
    unsigned checks[G_N_ELEMENTS(effects)];
    unsigned by_two, dead, mutants;
} Tally;

static void hunt_case(const SbcCase *test_case, Tally *tally)
{
    g_autoptr(GArray) samples = samples_of(test_case);
    g_autoptr(GArray) targets = g_array_new(FALSE, FALSE, sizeof(Target));
    for (size_t i = 0; i < test_case->flow->label_count; i++) {
        const SbcLabel *label = &test_case->flow->labels[i];
        Target target = { .label = label, .shared = is_shared(test_case->flow, label) };
        if (label->otherwise != SBC_ELSE_PASS)
            g_array_append_val(targets, target);
    }
    assert_true(targets->len > 0);

    Hunt hunt = { test_case, targets, targets->len, 0 };
    for (const Recipe *recipe = recipes; recipe < recipes + recipe_count; recipe++) {
        unsigned left = hunt.left;
        try_recipe(&hunt, samples, recipe);
        tally->by_two += recipe->count > 1 ? left - hunt.left : 0;
    }
    tally->dead += hunt.left;
    tally->mutants += hunt.mutants;
    for (unsigned i = 0; i < targets->len; i++) {
        const Target *target = &g_array_index(targets, Target, i);
        tally->checks[target->label->otherwise]++;
        if (!target->fired)
            print_error("%s: %s (%s) never fires\n", test_case->id, target->label->id,
                        target->label->source);
    }
}

TEST(every_check_fires_for_some_mutant)
{
    g_autoptr(SbcRules) rules = sbc_rules_load(NULL, NULL);
    Tally tally = { 0 };
    for (size_t i = 0; i < sbc_rules_count(rules); i++)
        hunt_case(sbc_rules_case(rules, i), &tally);
    for (size_t i = 0; i < G_N_ELEMENTS(effects); i++)
        print_message("%5u checks %s\n", tally.checks[i], effects[i].verb);
    print_message("%zu cases, %u mutants; %u checks need two mutations, %u are dead\n",
                  sbc_rules_count(rules), tally.mutants, tally.by_two, tally.dead);
    assert_int_equal(tally.dead, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_check_fires_for_some_mutant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
