#include "report/coverage.h"

#include "base/text.h"

#include <string.h>

static const SbcStanding wanting[] = { SBC_FAILED, SBC_UNDECIDED, SBC_NOT_RUN };

static void find_attempts(SbcCoverageRow *row, const GArray *sorted)
{
    for (unsigned i = 0; i < sorted->len; i++) {
        const SbcAttempt *attempt = &g_array_index(sorted, SbcAttempt, i);
        if (attempt->test_case == row->test_case && row->attempt_count++ == 0)
            row->attempts = attempt;
    }
}

/* The cell's index, or the count of cells if the attempt has none. */
static size_t place_of(const SbcCoverageRow *row, const SbcAttempt *attempt)
{
    if (!row->test_case->iteration_count)
        return 0;
    return attempt->iteration ? MIN(attempt->iteration - 1, row->cell_count) : row->cell_count;
}

static void add_attempt(SbcCoverageCell *cell, const SbcAttempt *attempt)
{
    if (cell->attempt_count++ == 0)
        cell->attempts = attempt;
    if (cell->standing == SBC_NOT_APPLICABLE || cell->standing == SBC_FAILED || attempt->is_closed)
        return;
    if (attempt->standing == SBC_FAILED || attempt->standing == SBC_PASSED)
        cell->standing = attempt->standing;
    else if (cell->standing == SBC_NOT_RUN)
        cell->standing = SBC_UNDECIDED;
}

static void fill_row(SbcCoverageRow *row, uint32_t types)
{
    SbcStanding unrun = row->is_agreed ? SBC_NOT_RUN : SBC_NOT_APPLICABLE;
    const SbcCase *test_case = row->test_case;
    row->cell_count = MAX(test_case->iteration_count, 1);
    row->cells = g_new0(SbcCoverageCell, row->cell_count);
    row->cells[0].standing = row->unplaced.standing = unrun;
    for (size_t i = 0; i < test_case->iteration_count; i++) {
        const SbcIteration *iteration = &test_case->iterations[i];
        bool applies = !types || !(iteration->types & ~types);
        row->cells[i] = (SbcCoverageCell){
            .iteration = (unsigned)i + 1,
            .name = iteration->name,
            .standing = applies ? unrun : SBC_NOT_APPLICABLE,
        };
    }
    for (size_t i = 0; i < row->attempt_count; i++) {
        size_t place = place_of(row, &row->attempts[i]);
        add_attempt(place < row->cell_count ? &row->cells[place] : &row->unplaced,
                    &row->attempts[i]);
    }
    for (size_t i = 0; i < row->cell_count; i++)
        row->counts[row->cells[i].standing]++;
    row->due = (unsigned)row->cell_count - row->counts[SBC_NOT_APPLICABLE];
    row->complete = row->counts[SBC_PASSED] == row->due && row->unplaced.standing != SBC_FAILED;
}

SbcCoverage *sbc_coverage_new(const SbcSummary *summary, const SbcReportOptions *options)
{
    size_t case_count = sbc_rules_count(options->rules);
    SbcCoverage *coverage = g_new0(SbcCoverage, 1);
    coverage->is_complete = true;
    coverage->rows = g_new0(SbcCoverageRow, case_count);
    coverage->attempts = g_array_copy(summary->attempts);
    g_array_sort(coverage->attempts, sbc_attempt_compare); /* stable, so ties stay in input order */
    for (size_t i = 0; i < case_count; i++) {
        SbcCoverageRow row = { .test_case = sbc_rules_case(options->rules, i) };
        find_attempts(&row, coverage->attempts);
        row.is_agreed = !options->agreed || g_hash_table_contains(options->agreed, row.test_case);
        if ((!options->batch || !row.is_agreed) && !row.attempt_count)
            continue;
        fill_row(&row, options->types);
        for (size_t standing = 0; row.is_agreed && standing < SBC_STANDING_LIMIT; standing++)
            coverage->counts[standing] += row.counts[standing];
        coverage->due += row.due;
        coverage->is_complete &= row.complete;
        coverage->rows[coverage->row_count++] = row;
    }
    return coverage;
}

void sbc_coverage_free(SbcCoverage *coverage)
{
    for (size_t i = 0; i < coverage->row_count; i++)
        g_free(coverage->rows[i].cells);
    g_free(coverage->rows);
    g_array_unref(coverage->attempts);
    g_free(coverage);
}

void sbc_coverage_append_totals(GString *out, const SbcCoverage *coverage)
{
    static const SbcStanding order[] = { SBC_PASSED, SBC_FAILED, SBC_UNDECIDED };
    static const char *const all[] = { "", ", and passed", ", both passed", ", all passed" };
    unsigned run = coverage->due - coverage->counts[SBC_NOT_RUN];
    g_string_append_printf(out, "%u of %u iteration%s run", run, coverage->due,
                           sbc_plural(coverage->due));
    if (coverage->counts[SBC_PASSED] == run) {
        g_string_append(out, all[MIN(run, G_N_ELEMENTS(all) - 1)]);
        return;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++)
        if (coverage->counts[order[i]])
            g_string_append_printf(out, ", %u %s", coverage->counts[order[i]],
                                   sbc_standing_words(order[i]));
}

bool sbc_coverage_is_short(const SbcCoverage *coverage, const SbcSummary *summary)
{
    return sbc_summary_standing(summary) == SBC_PASSED &&
           (!coverage->is_complete || !coverage->due);
}

void sbc_coverage_append_headline(GString *out, const SbcCoverage *coverage,
                                  const SbcSummary *summary)
{
    g_autofree char *verdict = g_ascii_strup(sbc_standing_name(sbc_summary_standing(summary)), -1);
    g_string_append_printf(
        out, "%s: ", sbc_coverage_is_short(coverage, summary) ? "INCOMPLETE" : verdict);
    sbc_coverage_append_totals(out, coverage);
    if (sbc_summary_standing(summary) != SBC_PASSED && !coverage->counts[SBC_FAILED] &&
        !coverage->counts[SBC_UNDECIDED])
        g_string_append(out, "; not every capture passed");
}

static void append_ranges(GString *out, const SbcCoverageRow *row, SbcStanding standing)
{
    const char *separator = " ";
    size_t count = row->test_case->iteration_count;
    for (size_t i = 0; i < count; i++) {
        if (row->cells[i].standing != standing)
            continue;
        size_t first = i;
        while (i + 1 < count && row->cells[i + 1].standing == standing)
            i++;
        g_string_append_printf(out, "%s%zu", separator, first + 1);
        if (i > first)
            g_string_append_printf(out, "-%zu", i + 1);
        separator = ", ";
    }
}

void sbc_coverage_append_left(GString *out, const SbcCoverageRow *row)
{
    const char *separator = "";
    for (size_t i = 0; i < G_N_ELEMENTS(wanting); i++) {
        if (!row->counts[wanting[i]])
            continue;
        g_string_append_printf(out, "%s%s", separator, sbc_standing_words(wanting[i]));
        append_ranges(out, row, wanting[i]);
        separator = "; ";
    }
    if (row->unplaced.standing == SBC_FAILED)
        g_string_append_printf(out, "%sfailed in an unknown iteration", separator);
}

bool sbc_coverage_hides(const SbcCoverageRow *row, const SbcAttempt *attempt)
{
    size_t place = place_of(row, attempt);
    return place == row->cell_count || row->cells[place].attempt_count > 1 ||
           row->cells[place].standing == SBC_NOT_APPLICABLE;
}

static bool is_untouched(const SbcCoverageRow *row)
{
    return !row->attempt_count && row->due;
}

/* Whether one id follows the other, as START-9 and START-10 do. */
static bool are_neighbours(const SbcCoverageRow *a, const SbcCoverageRow *b)
{
    size_t length = strcspn(a->test_case->id, "0123456789");
    return length == strcspn(b->test_case->id, "0123456789") &&
           strncmp(a->test_case->id, b->test_case->id, length) == 0 &&
           g_ascii_strtoull(a->test_case->id + length, NULL, 10) + 1 ==
               g_ascii_strtoull(b->test_case->id + length, NULL, 10);
}

char *sbc_coverage_untouched(const SbcCoverage *coverage)
{
    const SbcCoverageRow *rows = coverage->rows;
    GString *ids = g_string_new(NULL);
    for (size_t i = 0; i < coverage->row_count; i++) {
        if (!is_untouched(&rows[i]))
            continue;
        size_t first = i;
        while (i + 1 < coverage->row_count && is_untouched(&rows[i + 1]) &&
               are_neighbours(&rows[i], &rows[i + 1]))
            i++;
        g_string_append_printf(ids, "%s%s", ids->len ? ", " : "", rows[first].test_case->id);
        if (i > first)
            g_string_append_printf(ids, " to %s", rows[i].test_case->id);
    }
    return g_string_free(ids, FALSE);
}
