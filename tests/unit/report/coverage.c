/* Coverage, from outcomes made by hand: it must never claim more than a capture showed. */
#include "unit.h"

#include "report/coverage.h"

typedef struct {
    SbcRules *rules;
    const SbcCase *test_case; /* one whose first iterations are of different alert types */
    SbcSummary summary;
    SbcReportOptions options;
    SbcCoverage *coverage;
} Campaign;

static int set_up(void **state)
{
    Campaign *campaign = g_new0(Campaign, 1);
    campaign->rules = sbc_rules_load(NULL, NULL);
    campaign->test_case = sbc_rules_find(campaign->rules, "STOP-8", NULL);
    campaign->options.rules = campaign->rules;
    sbc_summary_init(&campaign->summary);
    *state = campaign;
    return campaign->test_case ? 0 : -1;
}

static int tear_down(void **state)
{
    Campaign *campaign = *state;
    g_clear_pointer(&campaign->coverage, sbc_coverage_free);
    sbc_summary_clear(&campaign->summary);
    sbc_rules_free(campaign->rules);
    g_free(campaign);
    return 0;
}

static void add_capture(Campaign *campaign, const SbcOutcome *outcome, unsigned iteration)
{
    SbcSubject subject = {
        .files = &(SbcSubjectFile){ .name = "a.pcap" },
        .file_count = 1,
        .test_case = campaign->test_case,
        .iteration = iteration,
        .outcome = outcome,
    };
    SbcCaptureSummary *capture = sbc_capture_summary_new(&subject);
    sbc_summary_add(&campaign->summary, capture);
    sbc_capture_summary_free(capture);
}

static SbcRun run_of(const Campaign *campaign, unsigned iteration, SbcResult verdict)
{
    return (SbcRun){ .test_case = campaign->test_case, .iteration = iteration, .verdict = verdict };
}

static void add_run(Campaign *campaign, unsigned iteration, SbcResult verdict)
{
    SbcRun run = run_of(campaign, iteration, verdict);
    add_capture(campaign, &(SbcOutcome){ .verdict = verdict, .runs = &run, .run_count = 1 }, 0);
}

static const SbcCoverageRow *expect_left(Campaign *campaign, const char *expected)
{
    g_clear_pointer(&campaign->coverage, sbc_coverage_free);
    campaign->coverage = sbc_coverage_new(&campaign->summary, &campaign->options);
    assert_int_equal(campaign->coverage->row_count, 1);
    g_autoptr(GString) left = g_string_new(NULL);
    sbc_coverage_append_left(left, campaign->coverage->rows);
    assert_string_equal(left->str, expected);
    assert_int_equal(campaign->coverage->rows->complete, *expected == '\0');
    return campaign->coverage->rows;
}

TEST(a_pass_outweighs_an_inconclusive_attempt_but_no_failure)
{
    Campaign *campaign = *state;
    add_run(campaign, 1, SBC_INCONCLUSIVE);
    add_run(campaign, 2, SBC_FAIL);
    add_run(campaign, 3, SBC_PASS);
    add_run(campaign, 5, SBC_INCONCLUSIVE);
    add_run(campaign, 1, SBC_PASS);
    add_run(campaign, 2, SBC_PASS);
    add_run(campaign, 3, SBC_INCONCLUSIVE);
    const SbcCoverageRow *row =
        expect_left(campaign, "failed 2; inconclusive 5; not yet run 4, 6-9");
    assert_int_equal(row->cells[1].attempt_count, 2);
    assert_int_equal(row->cells[1].attempts[0].capture, 2);
    assert_int_equal(row->cells[1].attempts[1].capture, 6);
}

TEST(a_run_that_was_set_aside_covers_nothing)
{
    Campaign *campaign = *state;
    SbcRun runs[] = { run_of(campaign, 1, SBC_PASS), run_of(campaign, 2, SBC_PASS) };
    runs[0].set_aside = true;
    add_capture(campaign, &(SbcOutcome){ .runs = runs, .run_count = 2 }, 0);
    expect_left(campaign, "not yet run 1, 3-9");

    add_capture(campaign, &(SbcOutcome){ .runs = runs, .run_count = 1 }, 1);
    expect_left(campaign, "inconclusive 1; not yet run 3-9");

    runs[0].verdict = SBC_FAIL;
    add_capture(campaign, &(SbcOutcome){ .verdict = SBC_FAIL, .runs = runs, .run_count = 2 }, 0);
    expect_left(campaign, "failed 2; inconclusive 1; not yet run 3-9");
}

TEST(a_capture_that_does_not_pass_holds_back_its_runs)
{
    Campaign *campaign = *state;
    SbcRun runs[] = { run_of(campaign, 1, SBC_PASS), run_of(campaign, 2, SBC_FAIL) };
    SbcFinding finding = { .result = SBC_INCONCLUSIVE };
    SbcOutcome outcome = {
        .verdict = SBC_FAIL, .runs = runs, .run_count = 2, .findings = &finding, .finding_count = 1
    };
    add_capture(campaign, &outcome, 0);
    expect_left(campaign, "failed 2; inconclusive 1; not yet run 3-9");

    finding.result = SBC_WARN;
    add_capture(campaign, &outcome, 0);
    expect_left(campaign, "failed 2; not yet run 3-9");

    finding.result = SBC_FAIL;
    add_capture(campaign, &outcome, 0);
    expect_left(campaign, "failed 1-2; not yet run 3-9");
}

TEST(an_unreadable_capture_is_an_attempt)
{
    Campaign *campaign = *state;
    add_capture(campaign, NULL, 9);
    const SbcCoverageRow *row = expect_left(campaign, "inconclusive 9; not yet run 1-8");
    assert_int_equal(row->attempts[0].standing, SBC_UNREADABLE);
    assert_int_equal(sbc_summary_standing(&campaign->summary), SBC_UNREADABLE);
}

TEST(only_the_types_that_apply_are_due)
{
    Campaign *campaign = *state;
    const SbcIteration *iterations = campaign->test_case->iterations;
    campaign->options.types = iterations[0].types | iterations[3].types;
    add_run(campaign, 1, SBC_PASS);
    add_run(campaign, 2, SBC_PASS);
    const SbcCoverageRow *row = expect_left(campaign, "not yet run 4");
    assert_int_equal(row->due, 2);
    assert_int_equal(row->counts[SBC_PASSED], 1);
    assert_true(sbc_coverage_hides(row, &row->attempts[1]));

    add_run(campaign, 0, SBC_PASS);
    expect_left(campaign, "not yet run 4");
    add_run(campaign, 4, SBC_PASS);
    expect_left(campaign, "");
    add_run(campaign, 0, SBC_FAIL);
    expect_left(campaign, "failed in an unknown iteration");
}

TEST(nothing_judged_is_no_pass)
{
    const Campaign *campaign = *state;
    assert_int_equal(sbc_summary_standing(&campaign->summary), SBC_UNDECIDED);
}

#define WITH_CAMPAIGN(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        WITH_CAMPAIGN(a_pass_outweighs_an_inconclusive_attempt_but_no_failure),
        WITH_CAMPAIGN(a_run_that_was_set_aside_covers_nothing),
        WITH_CAMPAIGN(a_capture_that_does_not_pass_holds_back_its_runs),
        WITH_CAMPAIGN(an_unreadable_capture_is_an_attempt),
        WITH_CAMPAIGN(only_the_types_that_apply_are_due),
        WITH_CAMPAIGN(nothing_judged_is_no_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
