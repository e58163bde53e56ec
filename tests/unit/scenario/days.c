/* A day with a faulty execution never passes, a good one never fails, and few are inconclusive.
 *
 * SBCHECK_SEED    the first seed (1)
 * SBCHECK_ROUNDS  how many seeds (5); each gives a good and a faulty day of each kind and case
 * SBCHECK_KEEP    a folder for the captures of the days that are judged wrongly */
#include "day.h"
#include "faults.h"
#include "unit.h"

#include <glib/gstdio.h>

typedef struct {
    unsigned verdicts[2][SBC_RESULT_LIMIT]; /* of good days, then of faulty ones */
    unsigned wrong;
} Tally;

static unsigned from_environment(const char *name, unsigned usual)
{
    const char *text = g_getenv(name);
    uint64_t number = usual;
    if (text && !g_ascii_string_to_unsigned(text, 10, 1, INT32_MAX, &number, NULL))
        fail_msg("%s must be a number above 0", name);
    return (unsigned)number;
}

static void keep_capture(const Day *day, const char *name)
{
    const char *folder = g_getenv("SBCHECK_KEEP");
    if (!folder)
        return;
    g_autofree char *path = g_strdup_printf("%s/%s.pcap", folder, name);
    assert_int_equal(g_mkdir_with_parents(folder, 0777), 0);
    FILE *out = g_fopen(path, "wb");
    assert_non_null(out);
    assert_true(sbc_scenario_write(day_scenario(day), out, NULL));
    assert_int_equal(fclose(out), 0);
}

static void try_day(const GArray *samples, const DayKind *kind, bool faulty, unsigned seed,
                    Tally *tally)
{
    const SbcCase *test_case = g_array_index(samples, Sample, 0).test_case;
    g_autofree char *name = g_strdup_printf("%s_%s_%s_seed%u", test_case->id, kind->name,
                                            faulty ? "faulty" : "good", seed);
    g_autoptr(GRand) rand = g_rand_new_with_seed(g_str_hash(name));
    g_autoptr(Day) day = day_compose(samples, kind, faulty, rand);
    if (!day)
        return;
    SbcResult verdict = verdict_of(day_scenario(day), test_case);
    tally->verdicts[faulty][verdict]++;
    if (faulty ? verdict != SBC_PASS : verdict == SBC_PASS)
        return;
    if (verdict == SBC_INCONCLUSIVE && !kind->plain)
        return;
    tally->wrong++;
    print_message("%s: %s: %s\n", name, sbc_result_name(verdict), day_story(day));
    keep_capture(day, name);
}

static unsigned days_in(const unsigned verdicts[SBC_RESULT_LIMIT])
{
    return verdicts[SBC_PASS] + verdicts[SBC_INCONCLUSIVE] + verdicts[SBC_FAIL];
}

static void print_row(const char *name, const Tally *tally)
{
    const unsigned *good = tally->verdicts[false], *faulty = tally->verdicts[true];
    print_message("%-24s %10u %7u %6u %13u %7u %6u %7u\n", name, good[SBC_PASS],
                  good[SBC_INCONCLUSIVE], good[SBC_FAIL], faulty[SBC_FAIL],
                  faulty[SBC_INCONCLUSIVE], faulty[SBC_PASS], tally->wrong);
}

static Tally print_table(const Tally *tallies)
{
    Tally all = { 0 };
    print_message("%-24s good: pass inconc.   fail  faulty: fail inconc.   pass   wrong\n", "");
    for (size_t i = 0; i < day_kind_count; i++) {
        print_row(day_kinds[i].name, &tallies[i]);
        all.wrong += tallies[i].wrong;
        for (unsigned result = 0; result < SBC_RESULT_LIMIT; result++) {
            all.verdicts[false][result] += tallies[i].verdicts[false][result];
            all.verdicts[true][result] += tallies[i].verdicts[true][result];
        }
    }
    print_row("all", &all);
    return all;
}

TEST(a_faulty_day_never_passes_and_a_good_one_never_fails)
{
    unsigned first = from_environment("SBCHECK_SEED", 1);
    unsigned rounds = from_environment("SBCHECK_ROUNDS", 5);
    g_autoptr(SbcRules) rules = sbc_rules_load(NULL, NULL);
    Tally *tallies = g_new0(Tally, day_kind_count);
    for (size_t i = 0; i < sbc_rules_count(rules); i++) {
        g_autoptr(GArray) samples = samples_of(sbc_rules_case(rules, i));
        for (size_t kind = 0; kind < day_kind_count; kind++) {
            for (unsigned seed = first; seed < first + rounds; seed++) {
                try_day(samples, &day_kinds[kind], false, seed, &tallies[kind]);
                try_day(samples, &day_kinds[kind], true, seed, &tallies[kind]);
            }
        }
    }
    Tally all = print_table(tallies);
    unsigned untried = 0;
    for (const Tally *tally = tallies; tally < tallies + day_kind_count; tally++)
        untried += days_in(tally->verdicts[false]) + days_in(tally->verdicts[true]) == 0;
    g_free(tallies);
    assert_int_equal(untried, 0);
    assert_int_equal(all.wrong, 0);
    assert_true(4 * all.verdicts[false][SBC_INCONCLUSIVE] <= days_in(all.verdicts[false]));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_faulty_day_never_passes_and_a_good_one_never_fails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
