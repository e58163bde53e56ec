#include "report/view.h"

#include "base/order.h"
#include "report/escape.h"
#include "sbcap/describe.h"

#include <string.h>

enum {
    FEW_RUNS = 4,
};

SbcView sbc_view_make(const SbcReportOptions *options, const SbcSubject *subject,
                      const SbcCaptureSummary *summary, const char *rules_sha256)
{
    return (SbcView){
        .options = options,
        .subject = subject,
        .outcome = subject->outcome,
        .summary = summary,
        .rules_sha256 = rules_sha256,
        .arena = sbc_arena_new(),
        .scratch = g_string_new(NULL),
    };
}

void sbc_view_clear(SbcView *view)
{
    sbc_arena_free(view->arena);
    g_string_free(view->scratch, TRUE);
    if (view->decoder)
        sbc_decoder_free(view->decoder);
}

const char *sbc_view_keep(SbcView *view)
{
    const char *kept = sbc_arena_strdup(view->arena, view->scratch->str);
    g_string_truncate(view->scratch, 0);
    return kept;
}

const SbcPdu *sbc_view_decode(SbcView *view, const SbcEvent *event)
{
    if (!view->decoder)
        view->decoder = sbc_decoder_new();
    return sbc_decode(view->decoder, event->wire->data, event->wire->size);
}

SbcRunDetail *sbc_view_detail(const SbcView *view, const SbcRun *run)
{
    SbcRunDetail *detail = sbc_run_detail(view->outcome, run);
    for (size_t i = 0; i < detail->check_count; i++) {
        SbcFinding *check = (SbcFinding *)&detail->checks[i];
        bool is_manual = check->result == SBC_MANUAL || check->by_enbs;
        for (size_t k = 0; is_manual && k < run->finding_count; k++)
            if (strcmp(run->findings[k].id, check->id) == 0)
                *check = run->findings[k];
    }
    return detail;
}

bool sbc_view_is_crowded(const SbcView *view)
{
    return !view->options->verbose && (view->options->batch || view->outcome->run_count > FEW_RUNS);
}

const char *sbc_capture_headline(SbcView *view)
{
    if (!view->outcome)
        return "ERROR";
    sbc_headline_append(view->scratch, view->outcome->verdict, view->outcome->counts);
    sbc_headline_append_by_hand(view->scratch, view->summary->totals.passed_by_hand);
    if (!view->subject->test_case)
        g_string_append(view->scratch, ", " SBC_PROTOCOL_ONLY);
    return sbc_view_keep(view);
}

const char *sbc_run_headline(SbcView *view, const SbcRun *run)
{
    sbc_headline_append(view->scratch, run->verdict, run->counts);
    sbc_headline_append_by_hand(view->scratch, sbc_passed_by_hand(run));
    return sbc_view_keep(view);
}

const char *sbc_error_words(const SbcView *view)
{
    const char *error = view->subject->error;
    size_t length = strlen(view->summary->file);
    if (strncmp(error, view->summary->file, length) == 0 && g_str_has_prefix(error + length, ": "))
        return error + length + 2;
    return error;
}

const char *sbc_case_words(const SbcView *view)
{
    return view->subject->test_case ? view->subject->test_case->id : "protocol checks";
}

const char *sbc_case_title(SbcView *view)
{
    static const char *const how[] = {
        [SBC_CHOSEN_NOT] = "",
        [SBC_CHOSEN_BY_OPTION] = "",
        [SBC_CHOSEN_BY_PLAN] = " (case from the plan)",
        [SBC_CHOSEN_BY_MARKER] = " (case from a marker)",
        [SBC_CHOSEN_BY_FOLDER] = " (case from the folder's name)",
        [SBC_CHOSEN_BY_FILE_NAME] = " (case from the file's name)",
    };
    const SbcCase *test_case = view->subject->test_case;
    if (!test_case)
        return "No test case was named, so only the protocol is checked";
    return sbc_arena_printf(view->arena, "%s: %s%s", test_case->id, test_case->title,
                            how[view->subject->chosen]);
}

/* Begins the next item of a list in the scratch. */
static GString *next_item(SbcView *view)
{
    return view->scratch->len ? g_string_append(view->scratch, ", ") : view->scratch;
}

const char *sbc_run_words(SbcView *view, const SbcRun *run)
{
    if (run->set_aside)
        return "set aside: it lacks the case's stimulus, so only the protocol is checked";
    size_t iterations = run->test_case ? run->test_case->iteration_count : 0;
    if (run->iteration && run->iteration <= iterations)
        g_string_append_printf(next_item(view), "iteration %u: %s", run->iteration,
                               run->test_case->iterations[run->iteration - 1].name);
    else if (iterations)
        g_string_append(next_item(view), "iteration unknown");
    if (run->option)
        g_string_append_printf(view->scratch, "%soption %u", iterations ? "; " : "", run->option);
    if (run->option && run->option_title)
        g_string_append_printf(view->scratch, ": %s", run->option_title);
    return sbc_view_keep(view);
}

const char *sbc_satisfies_words(SbcView *view, const SbcRun *run)
{
    for (size_t i = 0; i < run->satisfies_count; i++)
        g_string_append(next_item(view), run->satisfies[i]->id);
    return run->satisfies_count ? sbc_view_keep(view) : NULL;
}

const char *sbc_run_filter(SbcView *view, const SbcRun *run)
{
    g_autoptr(GArray) frames = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (size_t i = 0; i < run->message_count; i++)
        g_array_append_val(frames, run->messages[i].event->wire->frame);
    for (size_t i = 0; i < run->finding_count; i++)
        g_array_append_val(frames, run->findings[i].frames[0]);
    g_array_sort(frames, sbc_compare_uint32);
    uint32_t last = 0;
    for (unsigned i = 0; i < frames->len; i++) {
        uint32_t frame = g_array_index(frames, uint32_t, i);
        if (frame != last)
            sbc_put_number(next_item(view), frame);
        last = frame;
    }
    if (!last)
        return "sctp";
    g_string_prepend(view->scratch, "frame.number in {");
    g_string_append_c(view->scratch, '}');
    return sbc_view_keep(view);
}

const char *sbc_alert_words(SbcView *view, const SbcAlertSummary *alert)
{
    if (alert->identifier >= 0 && alert->serial >= 0)
        g_string_append_printf(next_item(view), "%d/0x%04x", alert->identifier,
                               (unsigned)alert->serial);
    if (alert->type)
        g_string_append(next_item(view), alert->type);
    if (alert->language)
        g_string_append_printf(next_item(view), "language %s", alert->language);
    if (alert->pages)
        g_string_append_printf(next_item(view), "%u page%s", alert->pages,
                               sbc_plural(alert->pages));
    if (alert->area)
        g_string_append(next_item(view), alert->area);
    if (alert->timing)
        g_string_append(next_item(view), alert->timing);
    return sbc_view_keep(view);
}

const char *sbc_unjudged_words(SbcView *view, const SbcUnjudged *unjudged)
{
    const SbcEvent *first = unjudged->first;
    const char *gist = sbc_message_gist(view, first);
    size_t more = unjudged->message_count - 1;
    g_string_append_printf(view->scratch, "frame %u, %s", first->wire->frame,
                           sbc_message_name(first));
    if (*gist)
        g_string_append_printf(view->scratch, " (%s)", gist);
    if (more)
        g_string_append_printf(view->scratch, " and %zu more message%s", more, sbc_plural(more));
    g_string_append_printf(view->scratch, ": %s, as %s",
                           sbc_account_words(sbc_account_of(view->outcome, first)),
                           unjudged->reason);
    return sbc_view_keep(view);
}

const char *sbc_message_name(const SbcEvent *event)
{
    return sbc_message_spec(event->kind)->name;
}

const char *sbc_message_gist(SbcView *view, const SbcEvent *event)
{
    sbc_describe_pdu(view->scratch, sbc_view_decode(view, event));
    return sbc_view_keep(view);
}

const SbcFlow *sbc_message_flow(const SbcView *view, const SbcEvent *event)
{
    return &view->outcome->topology->flows[event->wire->flow];
}

SbcTime sbc_message_time(const SbcView *view, const SbcEvent *event)
{
    /* Unsigned, because a damaged file's stamps may lie further apart than SbcTime can say. */
    return (SbcTime)((uint64_t)event->wire->time - (uint64_t)view->outcome->topology->first_time);
}

const char *sbc_seconds_words(SbcView *view, SbcTime duration)
{
    /* Not with %f, whose decimal point follows the locale. */
    int64_t milliseconds = duration / (SBC_SECOND / 1000);
    return sbc_arena_printf(view->arena, "%s%" G_GINT64_FORMAT ".%03d", milliseconds < 0 ? "-" : "",
                            ABS(milliseconds) / 1000, (int)(ABS(milliseconds) % 1000));
}

static void label_party(SbcView *view, SbcParty party)
{
    const char *name = sbc_party_name(party);
    const char **first = NULL;
    unsigned count = 0;
    for (size_t i = 0; i < view->outcome->event_count; i++) {
        const SbcEvent *event = view->outcome->events[i];
        const char **label =
            &view->node_labels[party == SBC_CBC ? event->pair->cbc : event->pair->mme];
        if (*label)
            continue;
        *label = sbc_arena_printf(view->arena, "%s%u", name, ++count);
        first = first ? first : label;
    }
    if (count == 1)
        *first = name;
}

const char *sbc_node_label(SbcView *view, uint32_t node)
{
    if (!view->node_labels) {
        view->node_labels =
            sbc_arena_array(view->arena, const char *, view->outcome->topology->node_count);
        label_party(view, SBC_CBC);
        label_party(view, SBC_MME);
    }
    return view->node_labels[node] ? view->node_labels[node] : "node";
}

const char *sbc_node_address(SbcView *view, uint32_t node)
{
    const SbcAddress *address = &view->outcome->topology->nodes[node].addresses[0];
    if (address->size)
        sbc_address_append(view->scratch, address);
    return sbc_view_keep(view);
}
