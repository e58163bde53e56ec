/* The front page of the HTML report: what two companies sign. */
#include "report/escape.h"
#include "report/html.h"
#include "report/provenance.h"

#include <string.h>

static void put_tally(GString *out, const SbcSummary *summary)
{
    const unsigned *runs = summary->totals.runs;
    unsigned run_count = runs[SBC_PASSED] + runs[SBC_FAILED] + runs[SBC_UNDECIDED];
    if (summary->names->len == 1)
        sbc_escape_markup(out, summary->names->pdata[0]);
    else
        sbc_summary_append_captures(out, summary);
    if (run_count > 1)
        sbc_put_markup(out, "<br>%u runs: %u passed, %u failed, %u inconclusive", run_count,
                       runs[SBC_PASSED], runs[SBC_FAILED], runs[SBC_UNDECIDED]);
    if (run_count > 1 && summary->totals.set_aside)
        sbc_put_markup(out, "; %u more set aside", summary->totals.set_aside);
}

static void put_header(GString *out, const SbcWhole *whole, const SbcCoverage *coverage)
{
    const SbcSummary *summary = &whole->summary;
    bool is_campaign = sbc_whole_is_campaign(whole);
    g_autoptr(GString) headline = g_string_new(NULL);
    sbc_summary_append_headline(headline, summary);
    sbc_put_markup(out, "<header class=\"%s\">\n<p class=\"kicker\">SBc-AP %s</p>\n<h1>",
                   is_campaign && sbc_coverage_is_short(coverage, summary)
                       ? "incomplete"
                       : sbc_standing_name(sbc_summary_standing(summary)),
                   is_campaign ? "acceptance record" : "test report");
    if (is_campaign)
        sbc_coverage_append_headline(out, coverage, summary);
    else
        g_string_append(out, headline->str);
    g_string_append(out, "</h1>\n<p>");
    put_tally(out, summary);
    if (is_campaign && *sbc_reservations(headline->str))
        sbc_put_markup(out, "<br>Checks: %s", sbc_reservations(headline->str));
    g_string_append(out, "</p>\n<p id=\"by-hand\" role=\"status\" hidden><span></span> "
                         "<button type=\"button\">Save results</button></p>\n"
                         "<p id=\"unsaved\" hidden></p>\n</header>\n");
}

static void put_record(GString *out, const SbcWhole *whole)
{
    const SbcSummary *summary = &whole->summary;
    const SbcSettings *campaign = whole->options.campaign;
    char from[SBC_DATE_SIZE];
    char to[SBC_DATE_SIZE];
    if (!whole->options.batch && !summary->record->len)
        return;
    g_string_append(out, "<dl id=\"record\" class=\"facts\">\n");
    for (guint i = 0; i < summary->record->len; i++) {
        const SbcRecordEntry *entry = &g_array_index(summary->record, SbcRecordEntry, i);
        sbc_put_markup(out, "<dt>%s</dt><dd>%s</dd>\n", entry->label, entry->values->str);
    }
    if (summary->earliest <= summary->latest)
        sbc_put_markup(out, "<dt>Captured</dt><dd>%s to %s</dd>\n",
                       sbc_date_words(from, summary->earliest),
                       sbc_date_words(to, summary->latest));
    if (campaign && campaign->cases->len) {
        g_string_append(out, "<dt>Agreed cases</dt><dd>");
        for (guint i = 0; i < campaign->cases->len; i++)
            sbc_put_markup(out, "%s%s", i ? ", " : "", (const char *)campaign->cases->pdata[i]);
        g_string_append(out, "</dd>\n");
    }
    if (sbc_whole_is_campaign(whole))
        sbc_put_markup(out, "<dt>Attempts</dt><dd>%s</dd>\n",
                       sbc_takes_latest(&whole->options)
                           ? "A later pass closes a failure; every attempt is listed"
                           : "A failure stands, even after a later pass");
    g_string_append(out, "</dl>\n");
}

static void put_defect(GString *out, const SbcSummary *summary, const SbcDefect *defect,
                       bool is_first_of_node)
{
    const SbcFailure *first = defect->first;
    g_autofree char *cases = sbc_defect_cases(defect);
    if (is_first_of_node)
        sbc_put_markup(out, "<tr class=\"node\"><th colspan=\"4\" scope=\"colgroup\">%s\n",
                       first->node);
    sbc_put_markup(out, "<tr><td>%s <small><code>%s</code></small><td>%s<td><a", first->says,
                   first->check_id, cases);
    sbc_html_link(out, first->capture, first->run);
    sbc_put_markup(out, ">%s", (const char *)summary->names->pdata[first->capture - 1]);
    if (first->frame)
        sbc_put_markup(out, ", frame %u", first->frame);
    sbc_put_markup(out, "</a><td class=\"number\">%u\n", defect->count);
}

static void put_defects(GString *out, const SbcSummary *summary)
{
    g_autoptr(GArray) defects = sbc_open_defects(summary->failures);
    if (!defects->len) {
        g_string_append(out, "<section id=\"defects\">\n<h2>Open defects: none</h2>\n</section>\n");
        return;
    }
    sbc_put_markup(
        out,
        "<section id=\"defects\">\n<h2>Open defects: %u</h2>\n<table>\n<thead><tr>"
        "<th>Rule that is broken<th>Cases<th>First seen in<th class=\"number\">Times<tbody>\n",
        defects->len);
    const char *node = "";
    for (guint i = 0; i < defects->len; i++) {
        const SbcDefect *defect = &g_array_index(defects, SbcDefect, i);
        put_defect(out, summary, defect, strcmp(node, defect->first->node) != 0);
        node = defect->first->node;
    }
    g_string_append(out, "</table>\n</section>\n");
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

void sbc_html_inputs(GString *out, const SbcWhole *whole)
{
    const SbcReportOptions *options = &whole->options;
    g_string_append(out, "<section id=\"inputs\">\n<h2>Inputs</h2>\n<table>\n<thead><tr>"
                         "<th>Kind<th>File<th>SHA-256<tbody>\n");
    for (size_t i = 0; i < options->input_count; i++)
        sbc_put_markup(out, "<tr><td>%s<td>%s<td><code>%s</code>\n", options->inputs[i].kind,
                       options->inputs[i].path, options->inputs[i].sha256);
    sbc_put_markup(out,
                   "<tr><td>rules<td>sbcheck " SBC_VERSION
                   "%s<td><code>%s</code>\n</table>\n</section>\n",
                   options->strict ? ", with --strict" : "", whole->rules_sha256);
}

static void put_signatures(GString *out)
{
    g_string_append(out, "<section id=\"signatures\">\n<h2>Signatures</h2>\n<table>\n<thead><tr>"
                         "<th><th>Name and company<th>Date<th>Signature<tbody>\n"
                         "<tr><th scope=\"row\">For the operator<td><td><td>\n"
                         "<tr><th scope=\"row\">For the supplier<td><td><td>\n"
                         "</table>\n</section>\n");
}

void sbc_html_front(GString *out, const SbcWhole *whole, const SbcCoverage *coverage)
{
    g_string_append(out, whole->options.batch ? "<div id=\"front\">\n" : "<div>\n");
    put_header(out, whole, coverage);
    if (sbc_whole_is_campaign(whole))
        g_string_append(
            out, "<nav><a href=\"#defects\">Open defects</a><a href=\"#coverage\">Coverage</a>"
                 "<a href=\"#left\">What is left</a><a href=\"#attempts\">Every attempt</a>"
                 "<a href=\"#captures\">Captures</a></nav>\n");
    put_record(out, whole);
    if (whole->options.batch)
        put_defects(out, &whole->summary);
    put_waivers(out, whole->summary.waivers);
    if (whole->options.batch) {
        sbc_html_inputs(out, whole);
        put_signatures(out);
    }
    g_string_append(out, "</div>\n");
}
