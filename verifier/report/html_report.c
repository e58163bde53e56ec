/* One page that needs nothing else. Captures and runs are <details>, which a browser lays out only
 * when they are open: that keeps a thousand of them quick. */
#include "report/html.h"

#include "report/escape.h"
#include "report/provenance.h"

#include <string.h>

enum {
    MOST_OPEN_RUNS = 5,
    SHA256_SIZE = 32,
};

/* What a headline says after its verdict: "4 unchecked, 1 warning". */
static const char *reservations(const char *headline)
{
    const char *comma = strstr(headline, ", ");
    return comma ? comma + 2 : "";
}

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

static void put_run(GString *out, SbcView *view, size_t index, bool open)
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
                   index + 1, *words ? ", " : "", words, reservations(sbc_run_headline(view, run)));
    if (run->verdict != SBC_PASS)
        put_reason(out, sbc_worst_finding(run->findings, run->finding_count));
    g_string_append(out, "</summary>\n");
    sbc_html_run(out, view, run);
    g_string_append(out, "</details>\n");
}

static void put_runs(GString *out, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    unsigned opened = 0;
    for (size_t i = 0; i < outcome->run_count; i++) {
        bool open = opened < MOST_OPEN_RUNS &&
                    (outcome->run_count <= MOST_OPEN_RUNS || outcome->runs[i].verdict != SBC_PASS);
        opened += open;
        put_run(out, view, i, open);
    }
}

static void put_unjudged(GString *out, SbcView *view)
{
    if (!view->outcome->unjudged_count)
        return;
    g_string_append(out, "<h4>Not judged</h4>\n<ul>\n");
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
    sbc_put_markup(out, "<dt>Settings</dt><dd>%s</dd>\n</dl>\n", sbc_settings_words(view));
}

static void put_capture(GString *out, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    const char *verdict = sbc_standing_name(view->summary->standing);
    sbc_put_markup(out,
                   "<details class=\"capture\" data-verdict=\"%s\" id=\"c" SBC_CAPTURE_NUMBER
                   "\"%s>\n<summary>",
                   verdict, view->options->batch ? "" : " open");
    sbc_html_badge(out, verdict);
    sbc_put_markup(out, "<span class=\"name\">%s</span><span class=\"aside\">%s",
                   view->summary->name, sbc_case_words(view));
    const char *counts = reservations(sbc_capture_headline(view));
    sbc_put_markup(out, "%s%s</span>", *counts ? " · " : "", counts);
    if (!outcome) {
        sbc_put_markup(out, "<span class=\"reason\">%s</span></summary>\n", sbc_error_words(view));
        sbc_put_markup(out, "<p>Not judged: %s</p>\n</details>\n", sbc_error_words(view));
        return;
    }
    put_reason(out, reason_for(outcome));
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
    sbc_summary_append_headline(out, &whole->summary);
    g_string_append_printf(out, "</title>\n<style>\n%s</style>\n</head>\n<body>\n", sbc_page_css);
    sbc_html_summary(out, whole);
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
    sbc_put_markup(out,
                   "</section>\n<footer>Judged by sbcheck " SBC_VERSION
                   "%s. SHA-256 of the rules: <code>%s</code></footer>\n",
                   whole->options.strict ? " with --strict" : "", whole->rules_digest);
    g_string_append_printf(out, "<script>%s</script>\n</body>\n</html>\n", sbc_page_js);
}

const SbcRenderer sbc_html_renderer = {
    .open = put_opening,
    .capture = put_capture,
    .separator = "",
    .close = put_closing,
};
