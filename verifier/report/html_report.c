/* One page that needs nothing else. Captures and runs are <details>, which a browser lays out only
 * when they are open: that keeps a thousand of them quick. */
#include "report/html.h"

#include "report/escape.h"
#include "report/provenance.h"

enum {
    MOST_OPEN_RUNS = 5,
    SHA256_SIZE = 32,
};

static const SbcFinding *reason_for(const SbcOutcome *outcome)
{
    for (size_t i = 0; outcome->verdict != SBC_PASS && i < outcome->run_count; i++)
        if (outcome->runs[i].verdict == outcome->verdict)
            return sbc_worst_finding(outcome->runs[i].findings, outcome->runs[i].finding_count);
    return outcome->verdict == SBC_PASS
               ? NULL
               : sbc_worst_finding(outcome->findings, outcome->finding_count);
}

static void put_reason(GString *out, const SbcFinding *finding)
{
    if (!finding)
        return;
    g_string_append(out, "<span class=\"reason\">");
    if (finding->frames[0])
        sbc_put_markup(out, "Frame %u, ", finding->frames[0]);
    sbc_put_markup(out, "%s: ", finding->id);
    if (finding->actual && finding->expected)
        sbc_put_markup(out, "expected %s; actual %s", finding->expected, finding->actual);
    else
        sbc_escape_markup(out, finding->actual ? finding->actual : finding->says);
    g_string_append(out, "</span>");
}

static void put_failure(GString *out, const SbcFailure *failure, bool with_run)
{
    sbc_put_markup(out, "<span><b>%s</b>", failure->node);
    if (with_run && failure->run)
        sbc_put_markup(out, ", run %u", failure->run);
    if (failure->frame)
        sbc_put_markup(out, ", frame %u", failure->frame);
    if (failure->count > 1)
        sbc_put_markup(out, " and %u more", failure->count - 1);
    sbc_put_markup(out, ": breaks “%s” (%s)%s%s</span>", failure->says, failure->check_id,
                   *failure->seen ? ": " : "", failure->seen);
}

static void put_testers_remarks(GString *out, const SbcRun *run)
{
    for (size_t i = 0; i < run->finding_count; i++) {
        const SbcFinding *finding = &run->findings[i];
        if (finding->remark && finding->result != SBC_FAIL)
            sbc_put_markup(out, "<span>Tester's remark on %s: %s</span>", finding->id,
                           finding->remark);
    }
}

/* Paper cannot be unfolded, so a capture that is printed closed shows this much. */
static void put_evidence(GString *out, SbcView *view)
{
    const GArray *failures = view->summary->failures;
    g_autofree char *hashes = sbc_subject_hashes(view->subject);
    sbc_put_markup(out, "<span class=\"evidence\"><span>SHA-256 <code>%s</code></span>", hashes);
    for (guint i = 0; i < failures->len; i++)
        put_failure(out, &g_array_index(failures, SbcFailure, i), view->outcome->run_count > 1);
    for (size_t i = 0; i < view->outcome->run_count; i++)
        put_testers_remarks(out, &view->outcome->runs[i]);
    g_string_append(out, "</span>");
}

/* Likewise for a run. `next` is the first of the capture's failures that no earlier run has. */
static void put_run_evidence(GString *out, SbcView *view, size_t index, guint *next)
{
    const GArray *failures = view->summary->failures;
    g_string_append(out, "<span class=\"evidence\">");
    for (; *next < failures->len; ++*next) {
        const SbcFailure *failure = &g_array_index(failures, SbcFailure, *next);
        if (failure->run > index + 1)
            break;
        if (failure->run)
            put_failure(out, failure, false);
    }
    put_testers_remarks(out, &view->outcome->runs[index]);
    g_string_append(out, "</span>");
}

static void put_run(GString *out, SbcView *view, size_t index, bool open, guint *next_failure)
{
    const SbcRun *run = &view->outcome->runs[index];
    const char *words = sbc_run_words(view, run);
    const char *verdict = sbc_result_name(run->verdict);
    sbc_put_markup(out,
                   "<details class=\"run\" data-verdict=\"%s\" id=\"c" SBC_CAPTURE_NUMBER
                   "-r%zu\"%s>\n<summary>",
                   verdict, index + 1, open ? " open" : "");
    sbc_html_badge(out, verdict);
    sbc_put_markup(out, "<span class=\"name\">Run %zu%s%s</span><span class=\"aside\">%s</span>",
                   index + 1, *words ? ", " : "", words,
                   sbc_reservations(sbc_run_headline(view, run)));
    if (run->verdict != SBC_PASS)
        put_reason(out, sbc_worst_finding(run->findings, run->finding_count));
    put_run_evidence(out, view, index, next_failure);
    g_string_append(out, "</summary>\n");
    sbc_html_run(out, view, run);
    g_string_append(out, "</details>\n");
}

static void put_runs(GString *out, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    unsigned opened = 0;
    guint next_failure = 0;
    for (size_t i = 0; i < outcome->run_count; i++) {
        bool open = opened < MOST_OPEN_RUNS &&
                    (outcome->run_count <= MOST_OPEN_RUNS || outcome->runs[i].verdict != SBC_PASS);
        opened += open;
        put_run(out, view, i, open, &next_failure);
    }
}

static void put_unjudged(GString *out, SbcView *view)
{
    if (!view->outcome->unjudged_count)
        return;
    g_string_append(out, "<h4>In no run</h4>\n<ul>\n");
    for (size_t i = 0; i < view->outcome->unjudged_count; i++)
        sbc_put_markup(out, "<li>%s</li>\n", sbc_unjudged_words(view, &view->outcome->unjudged[i]));
    g_string_append(out, "</ul>\n");
}

static void put_provenance(GString *out, SbcView *view)
{
    const SbcSubject *subject = view->subject;
    g_string_append(out, "<dl class=\"facts\">\n");
    for (size_t i = 0; i < subject->file_count; i++) {
        const SbcSubjectFile *file = &subject->files[i];
        sbc_put_markup(out, "<dt>Capture</dt><dd>%s: %s</dd>\n", file->name,
                       sbc_span_words(view, &file->info));
        sbc_put_markup(out, "<dt>SHA-256</dt><dd><code>%s</code></dd>\n", file->info.sha256);
    }
    sbc_put_markup(out, "<dt>Settings</dt><dd>%s</dd>\n", sbc_judging_words(view));
    const char *record = sbc_record_words(view, view->options->campaign);
    if (*record)
        sbc_put_markup(out, "<dt>Record</dt><dd>%s</dd>\n", record);
    g_string_append(out, "</dl>\n");
}

static void put_capture(GString *out, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    const char *verdict = sbc_standing_name(view->summary->standing);
    g_autofree char *hashes = sbc_subject_hashes(view->subject);
    sbc_put_markup(
        out,
        "<details class=\"capture\" data-verdict=\"%s\" data-file=\"%s\" data-sha256=\"%s\" "
        "data-case=\"%s\" id=\"c" SBC_CAPTURE_NUMBER "\"%s>\n<summary>",
        verdict, view->summary->file, hashes, sbc_case_words(view),
        view->options->batch ? "" : " open");
    sbc_html_badge(out, verdict);
    const char *case_id = view->subject->test_case ? sbc_case_words(view) : "";
    const char *counts = sbc_reservations(sbc_capture_headline(view));
    sbc_put_markup(out, "<span class=\"name\">%s</span><span class=\"aside\">%s%s%s</span>",
                   view->summary->name, case_id, *case_id && *counts ? " · " : "", counts);
    if (!outcome) {
        sbc_put_markup(out, "<span class=\"reason\">%s</span></summary>\n", sbc_error_words(view));
        sbc_put_markup(out, "<p>Not judged: %s</p>\n</details>\n", sbc_error_words(view));
        return;
    }
    put_reason(out, reason_for(outcome));
    put_evidence(out, view);
    sbc_put_markup(out, "</summary>\n<h3>%s</h3>\n", sbc_case_title(view));
    sbc_html_findings(out, view, outcome->findings, outcome->finding_count, ~0U);
    put_runs(out, view);
    put_unjudged(out, view);
    put_provenance(out, view);
    g_string_append(out, "</details>\n");
}

/* The browser is told to load nothing and to run no script but ours. */
static void put_policy(GString *out)
{
    uint8_t hash[SHA256_SIZE];
    size_t size = sizeof hash;
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    g_checksum_update(checksum, (const uint8_t *)sbc_page_js, -1);
    g_checksum_get_digest(checksum, hash, &size);
    g_autofree char *encoded = g_base64_encode(hash, size);
    sbc_put_markup(out,
                   "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
                   "style-src 'unsafe-inline'; script-src 'sha256-%s'\">\n",
                   encoded);
}

static void put_opening(GString *out, const SbcWhole *whole)
{
    g_string_append(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                         "<meta name=\"viewport\" content=\"width=device-width\">\n");
    put_policy(out);
    g_string_append(out, "<title>sbcheck report: ");
    g_autoptr(SbcCoverage) coverage = sbc_coverage_new(&whole->summary, &whole->options);
    if (sbc_whole_is_campaign(whole))
        sbc_coverage_append_headline(out, coverage, &whole->summary);
    else
        sbc_summary_append_headline(out, &whole->summary);
    g_string_append_printf(out, "</title>\n<style>\n%s</style>\n</head>\n<body>\n", sbc_page_css);
    sbc_html_front(out, whole, coverage);
    if (sbc_whole_is_campaign(whole) || whole->summary.attempts->len > 1)
        sbc_html_coverage(out, coverage);
    g_string_append(out, "<section id=\"captures\">\n");
    if (whole->options.batch)
        g_string_append(out, "<h2>Captures</h2>\n");
    g_string_append(
        out, "<form id=\"filter\" hidden>"
             "<input type=\"search\" name=\"words\" placeholder=\"File, case or finding\" "
             "aria-label=\"Search\">"
             "<select name=\"verdict\" aria-label=\"Verdict\"><option value=\"\">All verdicts"
             "<option value=\"fail inconclusive error\">All but passes"
             "<option>fail<option>inconclusive<option>pass<option>error</select>"
             "<button type=\"button\" name=\"expand\">Open all</button>"
             "<button type=\"button\" name=\"collapse\">Close all</button>"
             "<label><input type=\"checkbox\" name=\"whole\"> Open all for printing</label>"
             "</form>\n<p id=\"shown\" role=\"status\" hidden></p>\n");
}

static void put_closing(GString *out, const SbcWhole *whole)
{
    g_string_append(out, "</section>\n");
    if (!whole->options.batch && whole->options.input_count)
        sbc_html_inputs(out, whole);
    sbc_put_markup(out,
                   "<footer>Judged by sbcheck " SBC_VERSION
                   "%s. SHA-256 of the rules: <code>%s</code></footer>\n",
                   whole->options.strict ? " with --strict" : "", whole->rules_sha256);
    g_string_append_printf(out, "<script>%s</script>\n</body>\n</html>\n", sbc_page_js);
}

const SbcRenderer sbc_html_renderer = {
    .open = put_opening,
    .capture = put_capture,
    .separator = "",
    .close = put_closing,
};
