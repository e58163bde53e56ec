/* The coverage in the HTML report. */
#include "report/escape.h"
#include "report/html.h"
#include "report/provenance.h"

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
        sbc_html_link(out, attempt->capture, attempt->run);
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
        if (!sbc_coverage_is_begun(row))
            continue;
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
    g_autofree char *untouched = sbc_coverage_untouched(coverage);
    if (*untouched)
        sbc_put_markup(out, "<p id=\"untouched\"><b>Not yet run:</b> %s</p>\n", untouched);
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
        count += !coverage->rows[i].complete && coverage->rows[i].attempt_count;
    if (!count) {
        sbc_put_markup(out, "<p id=\"left\">Nothing%s is left.</p>\n",
                       coverage->is_complete ? "" : " else");
        return;
    }
    sbc_put_markup(
        out, "<details id=\"left\"><summary>What is left of %zu begun case%s</summary>\n<table>\n",
        count, sbc_plural(count));
    for (size_t i = 0; i < coverage->row_count; i++) {
        if (coverage->rows[i].complete || !coverage->rows[i].attempt_count)
            continue;
        sbc_put_markup(out, "<tr><th scope=\"row\">%s<td>", coverage->rows[i].test_case->id);
        sbc_coverage_append_left(out, &coverage->rows[i]);
        g_string_append_c(out, '\n');
    }
    g_string_append(out, "</table>\n</details>\n");
}

static void put_attempt(GString *out, const SbcCoverageRow *row, const SbcAttempt *attempt)
{
    char date[SBC_DATE_SIZE];
    sbc_put_markup(out, "<tr><th scope=\"row\">%s<td class=\"whole\">", attempt->test_case->id);
    if (attempt->iteration)
        sbc_put_number(out, attempt->iteration);
    else if (attempt->test_case->iteration_count)
        g_string_append(out, "unknown");
    g_string_append(out, "<td>");
    sbc_html_badge(out, sbc_standing_name(attempt->standing));
    if (attempt->is_closed)
        g_string_append(out, " <small>closed by a later pass</small>");
    if (!row->is_agreed)
        g_string_append(out, " <small>not an agreed case</small>");
    sbc_put_markup(out, "<td class=\"whole\">%s<td><a",
                   attempt->time == SBC_NEVER ? "" : sbc_date_words(date, attempt->time));
    sbc_html_link(out, attempt->capture, attempt->run);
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
            put_attempt(out, &coverage->rows[i], &coverage->rows[i].attempts[j]);
    g_string_append(out, "</table>\n</details>\n");
}

void sbc_html_coverage(GString *out, const SbcCoverage *coverage)
{
    g_string_append(out, "<section id=\"coverage\">\n<h2>Coverage</h2>\n");
    put_legend(out, coverage);
    put_grid(out, coverage);
    put_left(out, coverage);
    put_attempts(out, coverage);
    g_string_append(out, "</section>\n");
}
