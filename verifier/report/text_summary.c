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
    g_string_append_printf(out, "  %-14s  %-23s  ", sbc_attempt_words(attempt),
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

static void put_coverage(GString *out, const SbcWhole *whole, const SbcCoverage *coverage)
{
    put_heading(out, whole, "Coverage: iterations passed, and those that are left");
    for (size_t i = 0; i < coverage->row_count; i++) {
        const SbcCoverageRow *row = &coverage->rows[i];
        if (!sbc_coverage_is_begun(row))
            continue;
        put_case_id(out, coverage, row);
        g_string_append_printf(out, "%3u of %-3u  ", row->counts[SBC_PASSED], row->due);
        if (row->complete)
            g_string_append(out, "none left");
        sbc_coverage_append_left(out, row);
        g_string_append_c(out, '\n');
    }
    g_autofree char *untouched = sbc_coverage_untouched(coverage);
    if (*untouched)
        sbc_put_text(out, "  Not yet run: %s\n", untouched);
}

static void put_defects(GString *out, const SbcWhole *whole)
{
    g_autoptr(GArray) defects = sbc_open_defects(whole->summary.failures);
    const char *node = "";
    if (defects->len)
        put_heading(out, whole, "Open defects");
    for (guint i = 0; i < defects->len; i++) {
        const SbcDefect *defect = &g_array_index(defects, SbcDefect, i);
        g_autofree char *cases = sbc_defect_cases(defect);
        if (strcmp(node, defect->first->node) != 0)
            sbc_put_text(out, "  %s\n", defect->first->node);
        node = defect->first->node;
        sbc_put_text(out, "    %s, %u time%s (%s): %s\n", defect->first->check_id, defect->count,
                     sbc_plural(defect->count), cases, defect->first->says);
    }
}

void sbc_text_inputs(GString *out, const SbcReportOptions *options, const char *label)
{
    for (size_t i = 0; i < options->input_count; i++)
        sbc_put_text(out, "  %s%s %s, SHA-256 %s\n", label, options->inputs[i].kind,
                     options->inputs[i].path, options->inputs[i].sha256);
}

static void put_record(GString *out, const SbcWhole *whole)
{
    const GArray *record = whole->summary.record;
    if (record->len)
        put_heading(out, whole, "Record");
    for (guint i = 0; i < record->len; i++) {
        const SbcRecordEntry *entry = &g_array_index(record, SbcRecordEntry, i);
        sbc_put_text(out, "  %s: %s\n", entry->label, entry->values->str);
    }
    if (whole->options.input_count)
        put_heading(out, whole, "Inputs");
    sbc_text_inputs(out, &whole->options, "");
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

static void put_verdict(GString *out, const SbcWhole *whole, const SbcCoverage *coverage)
{
    SbcStanding standing = sbc_summary_standing(&whole->summary);
    SbcResult verdict = standing == SBC_UNREADABLE ? SBC_FAIL : (SbcResult)standing;
    g_autoptr(GString) headline = g_string_new(NULL);
    sbc_summary_append_headline(headline, &whole->summary);
    if (coverage) {
        sbc_coverage_append_totals(g_string_append(headline, "; "), coverage);
        verdict = sbc_coverage_is_short(coverage, &whole->summary) ? SBC_NOTE : verdict;
    }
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
    put_defects(out, whole);
    put_waivers(out, whole);
    put_record(out, whole);
    sbc_put_text(out, "\nJudged by sbcheck " SBC_VERSION ", rules %s\n", whole->rules_sha256);
    if (!whole->options.verbose)
        g_string_append(out, "-V shows every flow, what is unchecked and what to check by hand\n");
    put_verdict(out, whole, has_cases ? coverage : NULL);
}
