/* One run in the HTML report. */
#include "report/enbs.h"
#include "report/escape.h"
#include "report/html.h"

enum {
    LONGEST_IN_A_COLUMN = 200, /* characters */
};

static void put_finding(GString *out, SbcView *view, const SbcGroup *group)
{
    const SbcFinding *finding = group->finding;
    sbc_put_markup(out, "<div class=\"finding %s\"><p>", sbc_result_name(finding->result));
    sbc_html_badge(out, sbc_result_name(finding->result));
    sbc_put_markup(out, "<b>%s</b></p><dl class=\"facts\">", sbc_group_heading(view, group));
    for (const SbcFact *fact = sbc_finding_facts(view, finding); fact->label; fact++)
        sbc_put_markup(out, "<dt>%s</dt><dd>%s</dd>", fact->label, fact->text);
    g_string_append(out, "</dl></div>\n");
}

void sbc_html_findings(GString *out, SbcView *view, const SbcFinding *findings, size_t count,
                       unsigned results)
{
    g_autoptr(GArray) groups = sbc_group_findings(view, findings, count, results);
    for (unsigned i = 0; i < groups->len; i++)
        put_finding(out, view, &g_array_index(groups, SbcGroup, i));
}

static void put_remark(GString *out, const SbcFinding *finding)
{
    const char *more = finding->advice ? finding->advice : finding->actual;
    sbc_put_markup(out, "<li>%s%s%s <small><code>%s</code></small>\n", finding->says,
                   more ? " — " : "", more, finding->id);
}

static void put_remarks(GString *out, SbcView *view, const SbcRunDetail *detail, SbcResult result,
                        const char *heading)
{
    g_autoptr(GArray) groups =
        sbc_group_findings(view, detail->checks, detail->check_count, SBC_ONLY(result));
    if (!groups->len)
        return;
    sbc_put_markup(out, "<h4>%s</h4>\n<ul class=\"%s-list\">\n", heading, sbc_result_name(result));
    for (unsigned i = 0; i < groups->len; i++)
        put_remark(out, g_array_index(groups, SbcGroup, i).finding);
    g_string_append(out, "</ul>\n");
}

static void put_alert_text(GString *out, const char *text)
{
    g_auto(GStrv) lines = g_strsplit_set(text, "\r\n", -1);
    g_string_append(out, "<blockquote dir=\"auto\">");
    for (char **line = lines; *line; line++) {
        if (line != lines && **line)
            g_string_append(out, "<br>");
        sbc_escape_markup(out, *line);
    }
    g_string_append(out, "</blockquote>\n");
}

static void put_alerts(GString *out, SbcView *view, const SbcRun *run)
{
    g_autoptr(GArray) alerts = sbc_run_alerts(view->outcome, run);
    if (alerts->len)
        sbc_put_markup(out, "<h4>Alert%s</h4>\n", sbc_plural(alerts->len));
    for (unsigned i = 0; i < alerts->len; i++) {
        const SbcAlertSummary *alert = &g_array_index(alerts, SbcAlertSummary, i);
        sbc_put_markup(out, "<p>Frame %u: %s</p>\n", alert->start->wire->frame,
                       sbc_alert_words(view, alert));
        if (alert->text)
            put_alert_text(out, alert->text);
    }
}

static bool is_long(const char *text)
{
    return text && g_utf8_strlen(text, -1) > LONGEST_IN_A_COLUMN;
}

/* An alert of many pages would make a column as long as a page. */
static void put_wide_row(GString *out, const SbcIeRow *row, const char *label, const char *text)
{
    if (is_long(text))
        sbc_put_markup(out, "<tr class=\"wide %s\"><td colspan=\"5\"><small>%s:</small> %s\n",
                       sbc_result_name(row->result), label, text);
}

static void put_ie_row(GString *out, const SbcIeRow *row)
{
    const char *result = sbc_result_name(row->result);
    sbc_put_markup(out, "<tr class=\"%s\"><td>%s<td>%s<td>%s<td>%s<td>", result,
                   sbc_ie_name(row->ie), row->included,
                   is_long(row->expected) ? "below" : row->expected,
                   is_long(row->actual) ? "below" : row->actual);
    if (row->result == SBC_PASS || row->result == SBC_NOTE)
        g_string_append(out, row->result == SBC_PASS ? "pass" : "not judged");
    else
        sbc_html_badge(out, result);
    g_string_append_c(out, '\n');
    put_wide_row(out, row, "Expected", row->expected);
    put_wide_row(out, row, "Actual", row->actual);
}

static void put_ie_table(GString *out, const SbcFlowLine *line, const SbcIeTable *table)
{
    if (!table->row_count)
        return;
    sbc_put_markup(out, "<table class=\"ies\"><caption>Frame %u: %s", line->event->wire->frame,
                   sbc_message_name(line->event));
    if (line->step)
        sbc_put_markup(out, " <small>step %s</small>", line->step);
    if (line->others)
        sbc_put_markup(out, " <small>(%s: -V shows each)</small>", line->others);
    g_string_append(out, "</caption>\n<thead><tr><th>IE<th>Included<th>Expected<th>Actual"
                         "<th>Result<tbody>\n");
    for (size_t i = 0; i < table->row_count; i++)
        put_ie_row(out, &table->rows[i]);
    g_string_append(out, "</table>\n");
}

void sbc_html_run(GString *out, SbcView *view, const SbcRun *run)
{
    g_autoptr(SbcRunDetail) detail = sbc_view_detail(view, run);
    g_autoptr(GArray) lines = sbc_flow_lines(view, run);
    const char *satisfies = sbc_satisfies_words(view, run);
    if (satisfies)
        sbc_put_markup(out, "<p>Satisfies %s</p>\n", satisfies);
    sbc_html_findings(out, view, run->findings, run->finding_count, SBC_PROBLEMS);
    if (lines->len) {
        sbc_html_ladder(out, view, run, lines);
        sbc_put_markup(out, "<p class=\"filter\">Wireshark filter: <code>%s</code></p>\n",
                       sbc_run_filter(view, run));
    }
    put_alerts(out, view, run);
    const char *confirmed = sbc_confirmed_words(view, run);
    if (confirmed)
        sbc_put_markup(out, "<p>%s.</p>\n", confirmed);
    for (size_t i = 0; i < run->finding_count; i++) {
        const SbcFinding *finding = &run->findings[i];
        if (finding->by_enbs)
            sbc_put_markup(out, "<p>%s: %s <small><code>%s</code></small></p>\n", finding->says,
                           finding->actual, finding->id);
    }
    sbc_html_maps(out, view, run);
    sbc_html_manual(out, view, run);
    put_remarks(out, view, detail, SBC_UNCHECKED, "Unchecked");
    put_remarks(out, view, detail, SBC_NOTE, "Notes");
    for (unsigned i = 0; i < lines->len; i++) {
        const SbcFlowLine *line = &g_array_index(lines, SbcFlowLine, i);
        put_ie_table(out, line, &detail->tables[line->index]);
    }
    if (view->options->verbose)
        put_remarks(out, view, detail, SBC_PASS, "Passed");
}
