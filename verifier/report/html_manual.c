/* The manual checks of a run, as fields that manual.js keeps and saves. */
#include "report/escape.h"
#include "report/html.h"
#include "report/run_key.h"

/* What the tester entered, whether or not it is waived. */
static const char *entered_result(const SbcFinding *finding)
{
    if (!finding->by_tester)
        return "";
    return finding->result == SBC_PASS ? "pass" : "fail";
}

static void put_choice(GString *out, SbcRunKey key, size_t index, const char *value, bool checked)
{
    sbc_put_markup(out,
                   "<label><input type=\"radio\" autocomplete=\"off\" name=\"c" SBC_CAPTURE_NUMBER
                   "-r%u-%zu\" value=\"%s\"%s>%s</label>",
                   key.number, index, value, checked ? " checked" : "", *value ? value : "open");
}

static void put_check(GString *out, SbcView *view, SbcRunKey key, const SbcFinding *finding,
                      size_t index)
{
    static const char *const values[] = { "pass", "fail", "" };
    const char *result = entered_result(finding);
    sbc_put_markup(out, "<li data-check=\"%s\" data-result=\"%s\"%s><span class=\"says\">%s</span>",
                   finding->id, result,
                   sbc_settings_waiver(view->subject->settings, finding->id) ? " data-waived" : "",
                   finding->says);
    g_string_append(out, "<span role=\"radiogroup\" aria-label=\"Result\">");
    for (size_t i = 0; i < G_N_ELEMENTS(values); i++)
        put_choice(out, key, index, values[i], g_str_equal(values[i], result));
    /* A field holds one line, and a line break spelt out would be saved as it is spelt. */
    g_autofree char *remark =
        g_strdelimit(g_strdup(finding->remark ? finding->remark : ""), "\n\t", ' ');
    sbc_put_markup(out,
                   "</span><input type=\"text\" autocomplete=\"off\" placeholder=\"Remark\" "
                   "aria-label=\"Remark\" value=\"%s\"><q>%s</q>\n",
                   remark, remark);
}

void sbc_html_manual(GString *out, SbcView *view, const SbcRun *run)
{
    SbcRunKey key = sbc_run_key(view->subject, run);
    size_t count = 0;
    for (size_t i = 0; i < run->finding_count; i++) {
        const SbcFinding *finding = &run->findings[i];
        if (finding->result != SBC_MANUAL && !finding->by_tester)
            continue;
        if (count == 0)
            sbc_put_markup(out,
                           "<h4>To check by hand</h4>\n<ul class=\"manual-list\" data-run=\"%u\" "
                           "data-first=\"%u\" data-last=\"%u\">\n",
                           key.number, key.frames.first, key.frames.last);
        put_check(out, view, key, finding, count++);
    }
    if (count)
        g_string_append(out, "</ul>\n");
}
