/* Markdown for a ticket: CommonMark with tables, as GitHub and GitLab read it. */
#include "report/cap_lines.h"
#include "report/coverage.h"
#include "report/enbs.h"
#include "report/escape.h"
#include "report/grouping.h"
#include "report/provenance.h"
#include "report/renderer.h"

static void put_cap_lines(GString *out, SbcView *view, SbcCapLines *lines, const SbcEvent *before)
{
    for (const SbcCapLine *line = NULL; (line = sbc_cap_line_before(lines, before));)
        sbc_put_markdown(out, "| | %s | CBE | %s | %s | %s | |\n", line->time,
                         sbc_node_label(view, line->cbc), line->name, line->gist);
}

static void put_flow(GString *out, SbcView *view, const SbcRun *run)
{
    g_autoptr(GArray) lines = sbc_flow_lines(view, run);
    SbcCapLines cap = sbc_cap_lines(view, run);
    g_string_append(out, "\n| Frame | Time | From | To | Message | Content | Result |\n"
                         "|--:|--:|---|---|---|---|---|\n");
    for (unsigned i = 0; i < lines->len; i++) {
        const SbcFlowLine *line = &g_array_index(lines, SbcFlowLine, i);
        const SbcEvent *event = line->event;
        const SbcFlow *flow = sbc_message_flow(view, event);
        put_cap_lines(out, view, &cap, event);
        sbc_put_markdown(out, "| %u | %s | %s | %s | %s | %s", event->wire->frame,
                         sbc_seconds_words(view, sbc_message_time(view, event)),
                         sbc_node_label(view, flow->from), sbc_node_label(view, flow->to),
                         sbc_message_name(event), sbc_message_gist(view, event));
        if (line->others)
            sbc_put_markdown(out, "; %s", line->others);
        g_string_append(out, " |");
        if (line->result != SBC_PASS)
            sbc_put_markdown(out, " **%s**", sbc_result_label(line->result));
        g_string_append(out, " |\n");
    }
    put_cap_lines(out, view, &cap, NULL);
}

static void put_group(GString *out, SbcView *view, const SbcGroup *group)
{
    const SbcFinding *finding = group->finding;
    const char *more = finding->advice ? finding->advice : finding->actual;
    if (finding->result == SBC_MANUAL || (finding->by_tester && finding->result == SBC_PASS)) {
        g_string_append(out,
                        finding->by_tester ? "- [x] Passed by the tester: " : "- [ ] By hand: ");
        sbc_put_markdown(out, "%s%s%s\n", finding->says, finding->remark ? " — " : "",
                         finding->remark);
        return;
    }
    sbc_put_markdown(out, "- **%s**", sbc_result_label(finding->result));
    if (!(SBC_ONLY(finding->result) & SBC_PROBLEMS)) {
        sbc_put_markdown(out, more ? ": %s — " : ": %s", finding->says);
        sbc_put_markdown(out, "%s (%s)\n", more, finding->id);
        return;
    }
    const char *heading = sbc_group_heading(view, group);
    sbc_put_markdown(out, *heading == ' ' ? " %s\n" : "%s\n", heading + (*heading == ' '));
    for (const SbcFact *fact = sbc_finding_facts(view, finding); fact->label; fact++)
        sbc_put_markdown(out, "  - %s: %s\n", fact->label, fact->text);
}

static void put_findings(GString *out, SbcView *view, const SbcFinding *findings, size_t count,
                         unsigned results)
{
    g_autoptr(GArray) groups = sbc_group_findings(view, findings, count, results);
    if (groups->len)
        g_string_append_c(out, '\n');
    for (unsigned i = 0; i < groups->len; i++)
        put_group(out, view, &g_array_index(groups, SbcGroup, i));
}

static void put_alerts(GString *out, SbcView *view, const SbcRun *run)
{
    g_autoptr(GArray) alerts = sbc_run_alerts(view->outcome, run);
    for (unsigned i = 0; i < alerts->len; i++) {
        const SbcAlertSummary *alert = &g_array_index(alerts, SbcAlertSummary, i);
        sbc_put_markdown(out, "\nAlert %s\n", sbc_alert_words(view, alert));
        if (alert->text)
            sbc_put_markdown(out, "\n> %s\n", alert->text);
    }
}

static void put_run(GString *out, SbcView *view, size_t index)
{
    const SbcRun *run = &view->outcome->runs[index];
    const char *words = sbc_run_words(view, run);
    const char *satisfies = sbc_satisfies_words(view, run);
    bool brief = run->verdict == SBC_PASS && sbc_view_is_crowded(view);
    sbc_put_markdown(out, "\n**Run %zu: %s**", index + 1, sbc_run_headline(view, run));
    if (*words)
        sbc_put_markdown(out, "; %s", words);
    if (satisfies)
        sbc_put_markdown(out, "; satisfies %s", satisfies);
    g_string_append_c(out, '\n');
    if (!brief && run->message_count) {
        put_flow(out, view, run);
        put_alerts(out, view, run);
    }
    const char *confirmed = sbc_confirmed_words(view, run);
    if (confirmed)
        sbc_put_markdown(out, "\n%s.\n", confirmed);
    if (view->options->verbose) {
        g_autoptr(SbcRunDetail) detail = sbc_view_detail(view, run);
        put_findings(out, view, detail->checks, detail->check_count, ~0U);
    } else {
        put_findings(out, view, run->findings, run->finding_count, brief ? SBC_PROBLEMS : ~0U);
    }
}

static void put_provenance(GString *out, SbcView *view)
{
    g_string_append(out, "\nProvenance:\n");
    for (size_t i = 0; i < view->subject->file_count; i++) {
        const SbcSubjectFile *file = &view->subject->files[i];
        sbc_put_markdown(out, "\n- Capture %s: %s; SHA-256 `%s`", file->name,
                         sbc_span_words(view, &file->info), file->info.sha256);
    }
    sbc_put_markdown(out, "\n- Settings: %s\n", sbc_judging_words(view));
    const char *record =
        sbc_record_words(view, view->options->batch ? view->options->campaign : NULL);
    if (*record)
        sbc_put_markdown(out, "- Record: %s\n", record);
}

static void put_capture(GString *out, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    sbc_put_markdown(out, "## %s: %s\n\n", sbc_capture_headline(view), view->summary->name);
    if (!outcome) {
        sbc_put_markdown(out, "Not judged: %s\n", sbc_error_words(view));
        return;
    }
    sbc_put_markdown(out, "%s\n", sbc_case_title(view));
    put_findings(out, view, outcome->findings, outcome->finding_count, ~0U);
    for (size_t i = 0; i < outcome->run_count; i++)
        put_run(out, view, i);
    if (outcome->unjudged_count)
        g_string_append(out, "\nIn no run:\n\n");
    for (size_t i = 0; i < outcome->unjudged_count; i++)
        sbc_put_markdown(out, "- %s\n", sbc_unjudged_words(view, &outcome->unjudged[i]));
    put_provenance(out, view);
}

static void put_attempts(GString *out, const SbcCoverage *coverage)
{
    const char *heading = "\nRepeated attempts, and those outside the coverage:\n\n"
                          "| Case | Iteration | Result | Time | Capture |\n|---|--:|---|---|---|\n";
    char date[SBC_DATE_SIZE];
    for (size_t i = 0; i < coverage->row_count; i++) {
        const SbcCoverageRow *row = &coverage->rows[i];
        for (size_t j = 0; j < row->attempt_count; j++) {
            const SbcAttempt *attempt = &row->attempts[j];
            if (!sbc_coverage_hides(row, attempt))
                continue;
            g_string_append(out, heading);
            heading = "";
            sbc_put_markdown(out, "| %s | ", row->test_case->id);
            if (attempt->iteration)
                sbc_put_number(out, attempt->iteration);
            sbc_put_markdown(out, " | %s | %s | %s |\n", sbc_attempt_words(attempt),
                             attempt->time == SBC_NEVER ? "" : sbc_date_words(date, attempt->time),
                             attempt->name);
        }
    }
}

static void put_coverage(GString *out, const SbcCoverage *coverage)
{
    g_string_append(out, "\n## Coverage\n\n| Case | Passed | Left |\n|---|--:|---|\n");
    for (size_t i = 0; i < coverage->row_count; i++) {
        const SbcCoverageRow *row = &coverage->rows[i];
        if (!sbc_coverage_is_begun(row))
            continue;
        sbc_put_markdown(out, "| %s | %u of %u | ", row->test_case->id, row->counts[SBC_PASSED],
                         row->due);
        sbc_coverage_append_left(out, row);
        g_string_append(out, " |\n");
    }
    g_autofree char *untouched = sbc_coverage_untouched(coverage);
    if (*untouched)
        sbc_put_markdown(out, "\nNot yet run: %s.\n", untouched);
    put_attempts(out, coverage);
}

static void put_defects(GString *out, const SbcSummary *summary)
{
    g_autoptr(GArray) defects = sbc_open_defects(summary->failures);
    if (defects->len)
        g_string_append(out, "\n## Open defects\n\n| Node | Rule that is broken | Check | Cases | "
                             "Times |\n|---|---|---|---|--:|\n");
    for (guint i = 0; i < defects->len; i++) {
        const SbcDefect *defect = &g_array_index(defects, SbcDefect, i);
        g_autofree char *cases = sbc_defect_cases(defect);
        sbc_put_markdown(out, "| %s | %s | %s | %s | %u |\n", defect->first->node,
                         defect->first->says, defect->first->check_id, cases, defect->count);
    }
}

static void put_headline(GString *out, const SbcWhole *whole, const SbcCoverage *coverage)
{
    g_autoptr(GString) headline = g_string_new(NULL);
    sbc_summary_append_headline(headline, &whole->summary);
    g_string_append(out, "# ");
    if (sbc_whole_is_campaign(whole))
        sbc_coverage_append_headline(out, coverage, &whole->summary);
    else
        g_string_append(out, headline->str);
    sbc_summary_append_captures(g_string_append(out, "\n\n"), &whole->summary);
    if (sbc_whole_is_campaign(whole) && *sbc_reservations(headline->str))
        sbc_put_markdown(out, ". Checks: %s", sbc_reservations(headline->str));
    g_string_append(out, ".\n");
}

static void put_opening(GString *out, const SbcWhole *whole)
{
    const SbcSummary *summary = &whole->summary;
    if (!whole->options.batch)
        return;
    g_autoptr(SbcCoverage) coverage = sbc_coverage_new(summary, &whole->options);
    put_headline(out, whole, coverage);
    if (summary->record->len || summary->waivers->len)
        g_string_append_c(out, '\n');
    for (guint i = 0; i < summary->record->len; i++) {
        const SbcRecordEntry *entry = &g_array_index(summary->record, SbcRecordEntry, i);
        sbc_put_markdown(out, "- Record, %s: %s\n", entry->label, entry->values->str);
    }
    for (unsigned i = 0; i < summary->waivers->len; i++) {
        const SbcWaiverUse *use = &g_array_index(summary->waivers, SbcWaiverUse, i);
        sbc_put_markdown(out, "- Waived %u time%s: %s: %s\n", use->count, sbc_plural(use->count),
                         use->check_id, use->reason);
    }
    put_defects(out, summary);
    if (sbc_whole_is_campaign(whole))
        put_coverage(out, coverage);
    g_string_append_c(out, '\n');
}

static void put_closing(GString *out, const SbcWhole *whole)
{
    const SbcReportOptions *options = &whole->options;
    if (options->input_count)
        g_string_append(out, "\nInputs:\n\n");
    for (size_t i = 0; i < options->input_count; i++)
        sbc_put_markdown(out, "- %s %s; SHA-256 `%s`\n", options->inputs[i].kind,
                         options->inputs[i].path, options->inputs[i].sha256);
    sbc_put_markdown(out, "\nJudged by sbcheck " SBC_VERSION ", rules `%s`\n", whole->rules_sha256);
}

const SbcRenderer sbc_markdown_renderer = {
    .open = put_opening,
    .capture = put_capture,
    .separator = "\n",
    .close = put_closing,
};
