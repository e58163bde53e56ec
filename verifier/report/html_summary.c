/* What opens the HTML report. */
#include "report/coverage.h"
#include "report/escape.h"
#include "report/html.h"
#include "report/provenance.h"

static void put_header(GString *out, const SbcWhole *whole)
{
    const SbcSummary *summary = &whole->summary;
    const unsigned *runs = summary->totals.runs;
    unsigned run_count = runs[SBC_PASSED] + runs[SBC_FAILED] + runs[SBC_UNDECIDED];
    sbc_put_markup(out, "<header class=\"%s\">\n<p class=\"kicker\">SBc-AP test report</p>\n<h1>",
                   sbc_standing_name(sbc_summary_standing(summary)));
    sbc_summary_append_headline(out, summary);
    g_string_append(out, "</h1>\n<p>");
    if (summary->names->len == 1)
        sbc_escape_markup(out, summary->names->pdata[0]);
    else
        sbc_summary_append_captures(out, summary);
    if (run_count > 1)
        sbc_put_markup(out, "<br>%u runs: %u passed, %u failed, %u inconclusive", run_count,
                       runs[SBC_PASSED], runs[SBC_FAILED], runs[SBC_UNDECIDED]);
    if (run_count > 1 && summary->totals.set_aside)
        sbc_put_markup(out, "; %u more set aside", summary->totals.set_aside);
    g_string_append(out, "</p>\n</header>\n");
}

static void put_waivers(GString *out, const GArray *uses)
{
    if (!uses->len)
        return;
    g_string_append(out, "<section id=\"waivers\">\n<h2>Waivers</h2>\n<table>\n<thead><tr>"
                         "<th>Check<th>Reason<th class=\"number\">Findings waived<tbody>\n");
    for (unsigned i = 0; i < uses->len; i++) {
        const SbcWaiverUse *use = &g_array_index(uses, SbcWaiverUse, i);
        sbc_put_markup(out, "<tr><td><code>%s</code><td>%s<td class=\"number\">%u\n", use->check_id,
                       use->reason, use->count);
    }
    g_string_append(out, "</table>\n</section>\n");
}

static void put_link(GString *out, const SbcAttempt *attempt)
{
    sbc_put_markup(out, " href=\"#c%u", attempt->capture);
    if (attempt->run)
        sbc_put_markup(out, "-r%u", attempt->run);
    g_string_append_c(out, '"');
}

/* The latest attempt that gave the cell its standing. */
static const SbcAttempt *deciding_attempt(const SbcCoverageCell *cell)
{
    for (size_t i = cell->attempt_count; i-- > 0;)
        if (cell->attempts[i].standing == cell->standing || i == 0)
            return &cell->attempts[i];
    return NULL;
}

static void put_cell(GString *out, const SbcCoverageCell *cell)
{
    const SbcAttempt *attempt = deciding_attempt(cell);
    sbc_put_markup(out, "<a class=\"cell %s\" title=\"%s%s%s", sbc_standing_name(cell->standing),
                   cell->name, cell->name ? ": " : "", sbc_standing_words(cell->standing));
    if (cell->attempt_count > 1)
        sbc_put_markup(out, ", %zu attempts", cell->attempt_count);
    g_string_append_c(out, '"');
    if (attempt)
        put_link(out, attempt);
    g_string_append_c(out, '>');
    if (cell->iteration)
        sbc_put_number(out, cell->iteration);
    g_string_append(out, "</a>");
}

static void put_grid(GString *out, const SbcCoverage *coverage)
{
    g_string_append(out, "<table class=\"grid\">\n<thead><tr><th>Case<th>Iterations"
                         "<th class=\"number\">Passed<tbody>\n");
    for (size_t i = 0; i < coverage->row_count; i++) {
        const SbcCoverageRow *row = &coverage->rows[i];
        sbc_put_markup(out, "<tr><th scope=\"row\">%s<small>%s</small><td><div>",
                       row->test_case->id, row->test_case->title);
        for (size_t j = 0; j < row->cell_count; j++)
            put_cell(out, &row->cells[j]);
        size_t unplaced = row->unplaced.attempt_count;
        g_string_append(out, "</div>");
        if (unplaced)
            sbc_put_markup(out, "<small>and %zu attempt%s whose iteration is unknown%s</small>",
                           unplaced, sbc_plural(unplaced),
                           row->unplaced.standing == SBC_FAILED ? ", with a failure" : "");
        sbc_put_markup(out, "<td class=\"number\">%u of %u\n", row->counts[SBC_PASSED], row->due);
    }
    g_string_append(out, "</table>\n");
}

static void put_legend(GString *out, const SbcCoverage *coverage)
{
    static const SbcStanding order[] = { SBC_PASSED, SBC_FAILED, SBC_UNDECIDED, SBC_NOT_RUN,
                                         SBC_NOT_APPLICABLE };
    g_string_append(out, "<ul class=\"legend\">");
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        if (coverage->counts[order[i]])
            sbc_put_markup(out, "<li><span class=\"cell %s\"></span>%u %s",
                           sbc_standing_name(order[i]), coverage->counts[order[i]],
                           sbc_standing_words(order[i]));
    g_string_append(out, "</ul>\n");
}

static void put_left(GString *out, const SbcCoverage *coverage)
{
    size_t count = 0;
    for (size_t i = 0; i < coverage->row_count; i++)
        count += !coverage->rows[i].complete;
    if (!count) {
        g_string_append(out, "<p id=\"left\">Nothing is left.</p>\n");
        return;
    }
    sbc_put_markup(out,
                   "<details id=\"left\"><summary>What is left: %zu case%s</summary>\n<table>\n",
                   count, sbc_plural(count));
    for (size_t i = 0; i < coverage->row_count; i++) {
        if (coverage->rows[i].complete)
            continue;
        sbc_put_markup(out, "<tr><th scope=\"row\">%s<td>", coverage->rows[i].test_case->id);
        sbc_coverage_append_left(out, &coverage->rows[i]);
        g_string_append_c(out, '\n');
    }
    g_string_append(out, "</table>\n</details>\n");
}

static void put_attempt(GString *out, const SbcAttempt *attempt)
{
    char date[SBC_DATE_SIZE];
    sbc_put_markup(out, "<tr><th scope=\"row\">%s<td class=\"whole\">", attempt->test_case->id);
    if (attempt->iteration)
        sbc_put_number(out, attempt->iteration);
    else if (attempt->test_case->iteration_count)
        g_string_append(out, "unknown");
    g_string_append(out, "<td>");
    sbc_html_badge(out, sbc_standing_name(attempt->standing));
    sbc_put_markup(out, "<td class=\"whole\">%s<td><a",
                   attempt->time == SBC_NEVER ? "" : sbc_date_words(date, attempt->time));
    put_link(out, attempt);
    sbc_put_markup(out, ">%s", attempt->name);
    if (attempt->run > 1)
        sbc_put_markup(out, ", run %u", attempt->run);
    g_string_append(out, "</a>\n");
}

static void put_attempts(GString *out, const SbcCoverage *coverage)
{
    sbc_put_markup(out,
                   "<details id=\"attempts\"><summary>Every attempt: %u</summary>\n<table>\n<thead>"
                   "<tr><th>Case<th>Iteration<th>Result<th>Time<th>Capture<tbody>\n",
                   coverage->attempts->len);
    for (size_t i = 0; i < coverage->row_count; i++)
        for (size_t j = 0; j < coverage->rows[i].attempt_count; j++)
            put_attempt(out, &coverage->rows[i].attempts[j]);
    g_string_append(out, "</table>\n</details>\n");
}

void sbc_html_summary(GString *out, const SbcWhole *whole)
{
    put_header(out, whole);
    if (whole->summary.attempts->len < (whole->options.batch ? 1 : 2)) {
        put_waivers(out, whole->summary.waivers);
        return;
    }
    g_autoptr(SbcCoverage) coverage = sbc_coverage_new(&whole->summary, &whole->options);
    g_string_append(out, "<nav><a href=\"#coverage\">Coverage</a><a href=\"#left\">What is left</a>"
                         "<a href=\"#attempts\">Every attempt</a>"
                         "<a href=\"#captures\">Captures</a></nav>\n");
    put_waivers(out, whole->summary.waivers);
    g_string_append(out, "<section id=\"coverage\">\n<h2>Coverage</h2>\n");
    put_legend(out, coverage);
    put_grid(out, coverage);
    put_left(out, coverage);
    put_attempts(out, coverage);
    g_string_append(out, "</section>\n");
}
