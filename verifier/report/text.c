#include "report/text.h"

#include "report/cap_lines.h"
#include "report/enbs.h"
#include "report/escape.h"

#include <string.h>

enum {
    ID_WIDTH = 44,
    LONGEST_QUOTE = 160, /* characters of an alert's text, without -V */
};

#define REMARKS (SBC_ONLY(SBC_UNCHECKED) | SBC_ONLY(SBC_MANUAL) | SBC_ONLY(SBC_NOTE))
/* Outside a run's detail, only the tester's results are among the passes. */
#define LISTED (REMARKS | SBC_ONLY(SBC_PASS))

void sbc_text_paint(GString *out, const SbcReportOptions *options, SbcResult result,
                    const char *text)
{
    static const char *const colours[SBC_RESULT_LIMIT] = {
        [SBC_PASS] = "1;32", [SBC_INCONCLUSIVE] = "1;33", [SBC_FAIL] = "1;31", [SBC_WARN] = "33",
        [SBC_WAIVED] = "35", [SBC_UNCHECKED] = "1",       [SBC_MANUAL] = "1",  [SBC_NOTE] = "1",
    };
    if (options->colour)
        sbc_put_text(out, "\033[%sm%s\033[0m", colours[result], text);
    else
        sbc_escape_terminal(out, text);
}

static void put_flow_heading(GString *out, SbcView *view, const SbcRun *run, int *label_width)
{
    g_autoptr(GArray) nodes = sbc_run_nodes(run);
    g_string_append(out, "\n  Frame      Time");
    for (unsigned i = 0; i < nodes->len; i++) {
        uint32_t node = g_array_index(nodes, uint32_t, i);
        const char *label = sbc_node_label(view, node);
        const char *address = sbc_node_address(view, node);
        sbc_put_text(out, "%s%s%s%s", i ? ", " : "  ", label, *address ? " " : "", address);
        *label_width = MAX(*label_width, (int)strlen(label));
    }
    g_string_append_c(out, '\n');
}

static void put_cap_lines(GString *out, SbcView *view, SbcCapLines *lines, const SbcEvent *before,
                          int label_width, int name_width)
{
    for (const SbcCapLine *line = NULL; (line = sbc_cap_line_before(lines, before));) {
        g_string_append_printf(out, "%7s %9s  %-*s -> %-*s  %-*s  ", "", line->time, label_width,
                               "CBE", label_width, sbc_node_label(view, line->cbc), name_width,
                               line->name);
        sbc_put_text(out, "%s\n", line->gist);
    }
}

static void put_flow(GString *out, SbcView *view, const SbcRun *run)
{
    g_autoptr(GArray) lines = sbc_flow_lines(view, run);
    SbcCapLines cap = sbc_cap_lines(view, run);
    int label_width = 0;
    int name_width = 0;
    put_flow_heading(out, view, run, &label_width);
    for (size_t i = 0; i < run->message_count; i++)
        name_width = MAX(name_width, (int)strlen(sbc_message_name(run->messages[i].event)));
    for (unsigned i = 0; i < lines->len; i++) {
        const SbcFlowLine *line = &g_array_index(lines, SbcFlowLine, i);
        const SbcEvent *event = line->event;
        bool from_cbc = sbc_message_flow(view, event)->from == event->pair->cbc;
        put_cap_lines(out, view, &cap, event, label_width, name_width);
        g_string_append_printf(out, "%7u %9s  %-*s %s %-*s  %-*s  ", event->wire->frame,
                               sbc_seconds_words(view, sbc_message_time(view, event)), label_width,
                               sbc_node_label(view, event->pair->cbc), from_cbc ? "->" : "<-",
                               label_width, sbc_node_label(view, event->pair->mme), name_width,
                               sbc_message_name(event));
        sbc_escape_terminal(out, sbc_message_gist(view, event));
        SbcAccount account = sbc_account_of(view->outcome, event);
        if (view->options->verbose && line->step)
            sbc_put_text(out, "  [step %s]", line->step);
        else if (view->options->verbose)
            sbc_put_text(out, "  [%s, as %s]", sbc_account_words(account),
                         sbc_account_reason(account));
        if (line->result != SBC_PASS) {
            g_string_append(out, "  << ");
            sbc_text_paint(out, view->options, line->result, sbc_result_label(line->result));
        }
        g_string_append_c(out, '\n');
        if (line->others)
            sbc_put_text(out, "                   %s\n", line->others);
    }
    put_cap_lines(out, view, &cap, NULL, label_width, name_width);
}

static void put_alerts(GString *out, SbcView *view, const SbcRun *run)
{
    g_autoptr(GArray) alerts = sbc_run_alerts(view->outcome, run);
    for (unsigned i = 0; i < alerts->len; i++) {
        const SbcAlertSummary *alert = &g_array_index(alerts, SbcAlertSummary, i);
        g_string_append(out, i ? "  Alert " : "\n  Alert ");
        sbc_put_text(out, "%s\n", sbc_alert_words(view, alert));
        if (!alert->text)
            continue;
        g_autofree char *text = g_utf8_make_valid(alert->text, -1);
        bool cut = !view->options->verbose && g_utf8_strlen(text, -1) > LONGEST_QUOTE;
        if (cut)
            *g_utf8_offset_to_pointer(text, LONGEST_QUOTE) = '\0';
        sbc_put_text(out, "    \"%s\"%s\n", text, cut ? "..." : "");
    }
}

static void put_group(GString *out, SbcView *view, const SbcGroup *group)
{
    const SbcFinding *finding = group->finding;
    g_string_append(out, "\n  ");
    sbc_text_paint(out, view->options, finding->result, sbc_result_label(finding->result));
    sbc_put_text(out, "%s\n", sbc_group_heading(view, group));
    for (const SbcFact *fact = sbc_finding_facts(view, finding); fact->label; fact++) {
        g_string_append_printf(out, "    %-8s  ", fact->label);
        sbc_put_text(out, "%s\n", fact->text);
    }
}

void sbc_text_findings(GString *out, SbcView *view, const SbcFinding *findings, size_t count,
                       unsigned results)
{
    g_autoptr(GArray) groups = sbc_group_findings(view, findings, count, results);
    for (unsigned i = 0; i < groups->len; i++)
        put_group(out, view, &g_array_index(groups, SbcGroup, i));
}

static void put_remark(GString *out, const SbcGroup *group)
{
    const SbcFinding *finding = group->finding;
    if (finding->result == SBC_UNCHECKED) {
        sbc_put_text(out, "    %s", finding->id);
        g_string_append_printf(out, "%*s", MAX(ID_WIDTH - (int)strlen(finding->id), 2), "");
        const char *why = finding->actual ? finding->actual : finding->says;
        sbc_put_text(out, "%s\n", finding->advice ? finding->advice : why);
        return;
    }
    g_string_append(out, finding->result == SBC_MANUAL ? "    [ ] " : "    ");
    if (finding->result != SBC_MANUAL && *group->place)
        sbc_put_text(out, "%s: ", group->place);
    sbc_escape_terminal(out, finding->says);
    if (finding->actual)
        sbc_put_text(out, ": %s", finding->actual);
    if (finding->by_tester)
        g_string_append(out, ", by the tester's own check");
    if (finding->remark)
        sbc_put_text(out, ": \"%s\"", finding->remark);
    if (finding->result == SBC_PASS || finding->result == SBC_MANUAL)
        sbc_put_text(out, " [%s]", finding->id);
    else if (finding->advice)
        sbc_put_text(out, "; %s", finding->advice);
    g_string_append_c(out, '\n');
}

/* Takes the groups, and lists them a line each under the heading of their result. */
static void put_lists(GString *out, SbcView *view, GArray *groups)
{
    static const char *const headings[SBC_RESULT_LIMIT] = {
        [SBC_UNCHECKED] = "Unchecked",
        [SBC_MANUAL] = "To check by hand",
        [SBC_NOTE] = "Notes",
        [SBC_PASS] = "Passed",
    };
    SbcResult open = SBC_RESULT_LIMIT;
    for (unsigned i = 0; i < groups->len; i++) {
        const SbcGroup *group = &g_array_index(groups, SbcGroup, i);
        if (group->finding->result != open) {
            open = group->finding->result;
            g_string_append(out, "\n  ");
            sbc_text_paint(out, view->options, open, headings[open]);
            g_string_append_c(out, '\n');
        }
        put_remark(out, group);
    }
    g_array_unref(groups);
}

void sbc_text_remarks(GString *out, SbcView *view, const SbcRun *run)
{
    unsigned listed = view->options->verbose ? REMARKS : LISTED;
    put_lists(out, view,
              run ? sbc_group_findings(view, run->findings, run->finding_count, listed)
                  : sbc_group_capture(view, listed));
}

void sbc_text_capture_notes(GString *out, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    put_lists(
        out, view,
        sbc_group_findings(view, outcome->findings, outcome->finding_count, SBC_ONLY(SBC_NOTE)));
}

void sbc_text_run(GString *out, SbcView *view, const SbcRun *run)
{
    const char *satisfies = sbc_satisfies_words(view, run);
    if (satisfies)
        sbc_put_text(out, "  Satisfies %s\n", satisfies);
    if (run->message_count && (run->verdict != SBC_PASS || !sbc_view_is_crowded(view))) {
        put_flow(out, view, run);
        if (!sbc_view_is_crowded(view))
            put_alerts(out, view, run);
    }
    const char *confirmed = sbc_confirmed_words(view, run);
    if (confirmed)
        sbc_put_text(out, "  %s\n", confirmed);
    sbc_text_findings(out, view, run->findings, run->finding_count, SBC_PROBLEMS);
    if (view->options->verbose) {
        g_autoptr(SbcRunDetail) detail = sbc_view_detail(view, run);
        put_lists(
            out, view,
            sbc_group_findings(view, detail->checks, detail->check_count, SBC_ONLY(SBC_PASS)));
    }
}

void sbc_text_unjudged(GString *out, SbcView *view)
{
    if (view->outcome->unjudged_count) {
        g_string_append(out, "\n  ");
        sbc_text_paint(out, view->options, SBC_NOTE, "In no run");
        g_string_append_c(out, '\n');
    }
    const SbcOutcome *outcome = view->outcome;
    for (size_t i = 0; !view->options->verbose && i < outcome->unjudged_count; i++)
        sbc_put_text(out, "    %s\n", sbc_unjudged_words(view, &outcome->unjudged[i]));
    for (size_t i = 0; view->options->verbose && i < outcome->event_count; i++) {
        const SbcEvent *event = outcome->events[i];
        SbcUnjudged one = { event, 1, sbc_account_reason(sbc_account_of(outcome, event)) };
        if (!outcome->homes[event->position])
            sbc_put_text(out, "    %s\n", sbc_unjudged_words(view, &one));
    }
}

void sbc_text_error(GString *out, SbcView *view)
{
    sbc_text_paint(out, view->options, SBC_FAIL, "ERROR");
    sbc_put_text(out, ": %s: %s\n", view->summary->name, sbc_error_words(view));
}
