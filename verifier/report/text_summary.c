#include "report/text_summary.h"

#include "report/coverage.h"
#include "report/escape.h"
#include "report/provenance.h"
#include "report/text.h"

#include <string.h>

static void put_heading(GString *out, const SbcWhole *whole, const char *heading)
{
    g_string_append_c(out, '\n');
    sbc_text_paint(out, &whole->options, SBC_NOTE, heading);
    g_string_append_c(out, '\n');
}

static void put_case_id(GString *out, const SbcCoverage *coverage, const SbcCoverageRow *row)
{
    size_t width = 0;
    for (size_t i = 0; i < coverage->row_count; i++)
        if (coverage->rows[i].attempt_count)
            width = MAX(width, strlen(coverage->rows[i].test_case->id));
    const char *id = row->test_case->id;
    sbc_put_text(out, "  %s", id);
    g_string_append_printf(out, "%*s", (int)(width - strlen(id)) + 2, "");
}

static void put_attempt(GString *out, const SbcCoverageRow *row, const SbcAttempt *attempt)
{
    char date[SBC_DATE_SIZE];
    if (attempt->iteration)
        g_string_append_printf(out, "%3u", attempt->iteration);
    else
        g_string_append(out, row->test_case->iteration_count ? "  ?" : "   ");
    g_string_append_printf(out, "  %-12s  %-23s  ", sbc_standing_words(attempt->standing),
                           attempt->time == SBC_NEVER ? "" : sbc_date_words(date, attempt->time));
    sbc_escape_terminal(out, attempt->name);
    if (attempt->run > 1)
        sbc_put_text(out, ", run %u", attempt->run);
    g_string_append_c(out, '\n');
}

static void put_attempts(GString *out, const SbcWhole *whole, const SbcCoverage *coverage)
{
    size_t empty_length = out->len;
    for (size_t i = 0; i < coverage->row_count; i++) {
        const SbcCoverageRow *row = &coverage->rows[i];
        for (size_t j = 0; j < row->attempt_count; j++) {
            if (!sbc_coverage_hides(row, &row->attempts[j]))
                continue;
            if (out->len == empty_length)
                put_heading(out, whole, "Repeated attempts, and those outside the coverage");
            put_case_id(out, coverage, row);
            put_attempt(out, row, &row->attempts[j]);
        }
    }
}

static bool is_untouched(const SbcCoverageRow *row)
{
    return !row->attempt_count && row->due;
}

/* Whether the ids differ only in their number, as START-9 and START-10 do. */
static bool are_of_one_family(const SbcCoverageRow *a, const SbcCoverageRow *b)
{
    size_t length = strcspn(a->test_case->id, "0123456789");
    return length == strcspn(b->test_case->id, "0123456789") &&
           strncmp(a->test_case->id, b->test_case->id, length) == 0;
}

static void put_untouched(GString *out, const SbcCoverage *coverage)
{
    const SbcCoverageRow *rows = coverage->rows;
    for (size_t i = 0; i < coverage->row_count; i++) {
        if (!is_untouched(&rows[i]))
            continue;
        size_t first = i;
        while (i + 1 < coverage->row_count && is_untouched(&rows[i + 1]) &&
               are_of_one_family(&rows[first], &rows[i + 1]))
            i++;
        sbc_put_text(out, "  %s", rows[first].test_case->id);
        if (i > first)
            sbc_put_text(out, " to %s", rows[i].test_case->id);
        g_string_append(out, ": not yet run\n");
    }
}

static void put_coverage(GString *out, const SbcWhole *whole, const SbcCoverage *coverage)
{
    put_heading(out, whole, "Coverage: iterations passed, and those that are left");
    for (size_t i = 0; i < coverage->row_count; i++) {
        const SbcCoverageRow *row = &coverage->rows[i];
        if (!row->attempt_count)
            continue;
        put_case_id(out, coverage, row);
        g_string_append_printf(out, "%3u of %-3u  ", row->counts[SBC_PASSED], row->due);
        if (row->complete)
            g_string_append(out, "none left");
        sbc_coverage_append_left(out, row);
        g_string_append_c(out, '\n');
    }
    put_untouched(out, coverage);
}

static void put_waivers(GString *out, const SbcWhole *whole)
{
    const GArray *uses = whole->summary.waivers;
    if (uses->len)
        put_heading(out, whole, "Waived");
    for (unsigned i = 0; i < uses->len; i++) {
        const SbcWaiverUse *use = &g_array_index(uses, SbcWaiverUse, i);
        sbc_put_text(out, "  %s, %u time%s: %s\n", use->check_id, use->count,
                     sbc_plural(use->count), use->reason);
    }
}

static void put_verdict(GString *out, const SbcWhole *whole)
{
    SbcStanding standing = sbc_summary_standing(&whole->summary);
    SbcResult verdict = standing == SBC_UNREADABLE ? SBC_FAIL : (SbcResult)standing;
    g_autoptr(GString) headline = g_string_new(NULL);
    sbc_summary_append_headline(headline, &whole->summary);
    sbc_summary_append_captures(out, &whole->summary);
    g_string_append_c(out, '\n');
    sbc_text_paint(out, &whole->options, verdict, headline->str);
    g_string_append_c(out, '\n');
}

void sbc_text_summary(GString *out, const SbcWhole *whole)
{
    g_autoptr(SbcCoverage) coverage = sbc_coverage_new(&whole->summary, &whole->options);
    bool has_cases = whole->summary.attempts->len;
    if (has_cases) {
        put_attempts(out, whole, coverage);
        put_coverage(out, whole, coverage);
    }
    put_waivers(out, whole);
    sbc_put_text(out, "\nJudged by sbcheck " SBC_VERSION ", rules %s\n", whole->rules_digest);
    if (!whole->options.verbose)
        g_string_append(out, "-V shows every flow, what is unchecked and what to check by hand\n");
    if (has_cases) {
        sbc_coverage_append_totals(out, coverage);
        g_string_append_c(out, '\n');
    }
    put_verdict(out, whole);
}
