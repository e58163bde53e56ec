/* What is said of the capture as a whole: its own defects, and the messages that no run took. */
#include "judge/judging.h"

static void explain_emptiness(SbcJudging *judging, SbcSheet *sheet)
{
    g_autoptr(GString) holds = g_string_new(NULL);
    g_autoptr(GString) advice = g_string_new(NULL);
    sbc_net_explain_silence(judging->net, holds, advice);
    SbcFinding finding = {
        .id = "capture.no-messages",
        .says = "The capture holds SBc-AP messages",
        .actual = sbc_arena_strdup(judging->arena, holds->str),
        .advice = sbc_arena_strdup(judging->arena, advice->str),
        .result = SBC_INCONCLUSIVE,
        .topic = SBC_ABOUT_CAPTURE,
    };
    sbc_sheet_add(sheet, NULL, &finding);
}

static void check_capture(SbcJudging *judging, SbcSheet *sheet)
{
    const SbcTopology *topology = judging->trace->topology;
    /* What a capture lacks is never a failure, however strict. */
    SbcResult lacking = judging->options.strict ? SBC_INCONCLUSIVE : SBC_WARN;
    if (topology->refusal)
        sbc_sheet_add(sheet, NULL,
                      &(SbcFinding){ .id = "capture.limit",
                                     .says = "The capture is within the limits",
                                     .actual = topology->refusal,
                                     .result = SBC_INCONCLUSIVE,
                                     .topic = SBC_ABOUT_CAPTURE });
    if (judging->trace->messages.count == 0)
        explain_emptiness(judging, sheet);
    if (topology->loss_count && !judging->cites_loss) {
        SbcFinding finding = {
            .id = "capture.loss",
            .says = "The capture holds every message between its runs too",
            .frames = { topology->losses[0].frame },
            .result = lacking,
            .topic = SBC_ABOUT_CAPTURE,
        };
        sbc_explain_loss(judging->arena, topology->losses, &finding);
        sbc_sheet_add(sheet, NULL, &finding);
    }
    if (topology->unread_frames && judging->trace->messages.count)
        sbc_sheet_add(sheet, NULL,
                      &(SbcFinding){ .id = "capture.unread",
                                     .says = "Every frame has a link type that can be read",
                                     .actual = sbc_arena_printf(judging->arena, "%u frames are %s",
                                                                topology->unread_frames,
                                                                topology->unread_link),
                                     .result = lacking,
                                     .topic = SBC_ABOUT_CAPTURE });
    if (topology->cut_short)
        sbc_sheet_add(sheet, NULL,
                      &(SbcFinding){ .id = "capture.cut-short",
                                     .says = "The file ends with a whole packet",
                                     .actual = sbc_arena_printf(judging->arena,
                                                                "it is cut short after frame %u",
                                                                topology->frame_count),
                                     .advice = "Stop the capture before copying its file",
                                     .result = SBC_WARN,
                                     .topic = SBC_ABOUT_CAPTURE });
    if (topology->clock_step_frame)
        sbc_sheet_add(
            sheet, NULL,
            &(SbcFinding){
                .id = "capture.clock",
                .says = "The timestamps step back here; times count on from the frame before",
                .frames = { topology->clock_step_frame },
                .result = SBC_NOTE,
                .topic = SBC_ABOUT_CAPTURE });
}

static const char *reason_for(const SbcJudging *judging, const SbcTraced *traced)
{
    const SbcRequest *request = traced->as_request;
    if (!request)
        return traced->stray ? "it names no alert in the capture" : "no step of a run takes it";
    const SbcTraced *start = request->alert->starts.first;
    if (start && judging->stamps[start->position])
        return "the flow has no further step for this alert";
    if (request->reload)
        return "it reloads an alert after a restart";
    if (!start)
        return "the alert's start is not in the capture";
    return sbc_is_on_table(judging->scene.flow, sbc_message(traced))
               ? "no step of a run takes it"
               : "its identifier is not in the case's table";
}

/* Groups the messages by alert, and those of no alert by kind. */
static void list_unjudged(SbcJudging *judging)
{
    const SbcTrace *trace = judging->trace;
    g_autoptr(GArray) groups = g_array_new(FALSE, FALSE, sizeof(SbcUnjudged));
    guint *numbers =
        sbc_arena_array(judging->arena, guint, SBC_KIND_LIMIT + trace->alert_count + 1);
    for (size_t i = 0; i < trace->messages.count; i++) {
        const SbcTraced *traced = trace->messages.items[i];
        if (judging->stamps[i])
            continue;
        guint *number = &numbers[traced->event.alert ? SBC_KIND_LIMIT + traced->event.alert
                                                     : traced->event.kind];
        if (!*number) {
            SbcUnjudged group = { &traced->event, 0, reason_for(judging, traced) };
            *number = g_array_append_vals(groups, &group, 1)->len;
        }
        g_array_index(groups, SbcUnjudged, *number - 1).message_count++;
    }
    judging->outcome.unjudged =
        sbc_arena_copy(judging->arena, groups->data, groups->len * sizeof(SbcUnjudged));
    judging->outcome.unjudged_count = groups->len;
}

void sbc_summarize(SbcJudging *judging)
{
    SbcOutcome *outcome = &judging->outcome;
    g_autoptr(GArray) findings = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
    SbcSheet sheet = { .options = &judging->options,
                       .arena = judging->arena,
                       .findings = findings };
    check_capture(judging, &sheet);
    outcome->findings =
        sbc_arena_copy(judging->arena, findings->data, findings->len * sizeof(SbcFinding));
    outcome->finding_count = findings->len;
    for (size_t result = 0; result < SBC_RESULT_LIMIT; result++) {
        outcome->counts[result] = sheet.counts[result];
        for (size_t i = 0; i < outcome->run_count; i++)
            outcome->counts[result] += outcome->runs[i].counts[result];
    }
    outcome->verdict = sbc_verdict_of(outcome->counts);
    if (judging->options.test_case)
        list_unjudged(judging);
}
