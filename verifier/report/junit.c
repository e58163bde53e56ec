/* JUnit XML: a suite for each capture and a test for each run.
 *
 * Inconclusive is an <error>: Jenkins and GitLab both count a <skipped> test as no fault. */
#include "report/escape.h"
#include "report/provenance.h"
#include "report/text.h"

static void put_counts(GString *out, const SbcTotals *totals)
{
    unsigned passes = totals->runs[SBC_PASSED] + totals->apart[SBC_PASSED];
    unsigned failures = totals->runs[SBC_FAILED] + totals->apart[SBC_FAILED];
    unsigned errors =
        totals->runs[SBC_UNDECIDED] + totals->apart[SBC_UNDECIDED] + totals->apart[SBC_UNREADABLE];
    sbc_put_markup(out, " tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\"",
                   passes + failures + errors + totals->set_aside, failures, errors,
                   totals->set_aside);
}

static void put_opening(GString *out, const SbcWhole *whole)
{
    g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    g_string_append(out, "<testsuites name=\"sbcheck\"");
    put_counts(out, &whole->summary.totals);
    g_string_append(out, ">\n");
}

static void put_property(GString *out, const char *name, const char *value)
{
    sbc_put_markup(out, "      <property name=\"%s\" value=\"%s\"/>\n", name, value);
}

static void put_properties(GString *out, SbcView *view)
{
    g_string_append(out, "    <properties>\n");
    for (size_t i = 0; i < view->subject->file_count; i++) {
        const SbcSubjectFile *file = &view->subject->files[i];
        put_property(out, "file", file->name);
        put_property(out, "sha256", file->info.sha256);
        put_property(out, "span", sbc_span_words(view, &file->info));
    }
    put_property(out, "test_case", sbc_case_title(view));
    put_property(out, "settings", sbc_judging_words(view));
    const SbcSettings *settings = view->subject->settings;
    for (guint i = 0; settings && i < settings->record->len; i++) {
        const SbcNamedValue *entry = &g_array_index(settings->record, SbcNamedValue, i);
        put_property(out, sbc_arena_printf(view->arena, "record.%s", entry->name), entry->value);
    }
    put_property(out, "version", SBC_VERSION);
    put_property(out, "rules_sha256", view->rules_sha256);
    g_string_append(out, "    </properties>\n");
}

static void put_lines(GString *out, const GString *text)
{
    g_auto(GStrv) lines = g_strsplit(text->str, "\n", -1);
    for (char **line = lines; *line; line++) {
        sbc_escape_markup(out, *line);
        if (line[1])
            g_string_append_c(out, '\n');
    }
}

typedef struct {
    const char *name; /* unique in the report, or GitLab shows only one of its namesakes */
    SbcTime duration;
    SbcStanding standing;
    const char *message;
    bool skipped;
    const GString *story;
} Test;

static void put_test(GString *out, SbcView *view, const Test *test)
{
    const char *tag = test->standing == SBC_PASSED   ? "system-out"
                      : test->standing == SBC_FAILED ? "failure"
                                                     : "error";
    sbc_put_markup(out, "    <testcase classname=\"sbcheck.%s\" name=\"%s\" time=\"%s\">\n",
                   view->subject->test_case ? view->subject->test_case->id : "protocol", test->name,
                   sbc_seconds_words(view, test->duration));
    if (test->skipped)
        sbc_put_markup(out, "      <skipped message=\"%s\"/>\n", test->message);
    sbc_put_markup(out, "      <%s", tag);
    if (test->standing != SBC_PASSED)
        sbc_put_markup(out, " type=\"%s\" message=\"%s\"", sbc_standing_name(test->standing),
                       test->message);
    g_string_append_c(out, '>');
    put_lines(out, test->story);
    sbc_put_markup(out, "</%s>\n    </testcase>\n", tag);
}

static const char *message_of(SbcView *view, SbcStanding standing, const SbcFinding *findings,
                              size_t count)
{
    const SbcFinding *worst = sbc_worst_finding(findings, count);
    return worst ? sbc_finding_words(view, worst) : sbc_standing_words(standing);
}

static SbcTime duration_of(const SbcView *view, const SbcRun *run)
{
    if (!run->message_count)
        return 0;
    SbcTime first = sbc_message_time(view, run->messages[0].event);
    SbcTime last = sbc_message_time(view, run->messages[run->message_count - 1].event);
    return first >= 0 && last > first ? last - first : 0;
}

static void put_run(GString *out, SbcView *view, size_t index)
{
    const SbcRun *run = &view->outcome->runs[index];
    const char *words = sbc_run_words(view, run);
    g_autoptr(GString) story = g_string_new(NULL);
    sbc_put_text(story, "%s%s\n", sbc_run_headline(view, run),
                 view->subject->test_case ? "" : ", " SBC_PROTOCOL_ONLY);
    sbc_text_run(story, view, run);
    sbc_text_remarks(story, view, run);
    Test test = {
        .name = sbc_arena_printf(view->arena, "%s, run %zu%s%s", view->summary->name, index + 1,
                                 *words ? ", " : "", words),
        .duration = duration_of(view, run),
        .standing = (SbcStanding)run->verdict,
        .skipped = run->set_aside && run->verdict == SBC_PASS,
        .story = story,
    };
    test.message =
        test.skipped ? words : message_of(view, test.standing, run->findings, run->finding_count);
    put_test(out, view, &test);
}

/* What is about no one run: a test of its own if it decides anything, else the suite's output. */
static void put_rest(GString *out, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    g_autoptr(GString) story = g_string_new(NULL);
    Test test = { .name = view->summary->name, .standing = view->summary->own, .story = story };
    if (outcome) {
        sbc_text_findings(story, view, outcome->findings, outcome->finding_count, ~0U);
        sbc_text_unjudged(story, view);
        test.message = message_of(view, test.standing, outcome->findings, outcome->finding_count);
    } else {
        sbc_text_error(story, view);
        test.message = view->subject->error;
    }
    if (view->summary->totals.apart[test.standing]) {
        put_test(out, view, &test);
    } else if (story->len) {
        g_string_append(out, "    <system-out>");
        put_lines(out, story);
        g_string_append(out, "</system-out>\n");
    }
}

static void put_capture(GString *out, SbcView *view)
{
    /* A CI server shows one test at a time, so each is told in full. */
    SbcReportOptions alone = *view->options;
    alone.batch = false;
    g_auto(SbcView) full = sbc_view_make(&alone, view->subject, view->summary, view->rules_sha256);

    sbc_put_markup(out, "  <testsuite name=\"%s\"", view->summary->name);
    put_counts(out, &view->summary->totals);
    g_string_append(out, ">\n");
    put_properties(out, &full);
    for (size_t i = 0; view->outcome && i < view->outcome->run_count; i++)
        put_run(out, &full, i);
    put_rest(out, &full);
    g_string_append(out, "  </testsuite>\n");
}

static void put_closing(GString *out, G_GNUC_UNUSED const SbcWhole *whole)
{
    g_string_append(out, "</testsuites>\n");
}

const SbcRenderer sbc_junit_renderer = {
    .open = put_opening,
    .capture = put_capture,
    .separator = "",
    .close = put_closing,
};
