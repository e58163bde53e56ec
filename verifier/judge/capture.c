/* The defects of the capture itself. */
#include "judge/checker.h"

static void explain_emptiness(const SbcJudging *judging, const SbcNet *net, SbcSheet *sheet)
{
    g_autoptr(GString) holds = g_string_new(NULL);
    g_autoptr(GString) advice = g_string_new(NULL);
    if (judging->trace->events.count) {
        g_string_assign(holds, "each of its messages is outside the part, or is ignored");
        g_string_assign(advice, "Choose other frames, or ignore fewer alerts");
    } else {
        sbc_net_explain_silence(net, holds, advice);
    }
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

static bool is_empty(const SbcOutcome *outcome)
{
    for (size_t i = 0; i < outcome->event_count; i++) {
        if (outcome->events[i]->account != SBC_AS_IGNORED)
            return false;
    }
    return true;
}

void sbc_check_capture(const SbcJudging *judging, const SbcNet *net, SbcSheet *sheet)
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
    if (is_empty(&judging->outcome))
        explain_emptiness(judging, net, sheet);
    if (topology->loss_count && !judging->cites_loss && !sheet->cites_loss) {
        SbcFinding finding = {
            .id = "capture.loss",
            .says = "The capture holds every message between its runs too",
            .frames = { topology->losses[0].frame },
            .topic = SBC_ABOUT_CAPTURE,
        };
        sbc_blame_loss(sheet, topology->losses, &finding);
        finding.result = lacking;
        sbc_sheet_add(sheet, NULL, &finding);
    }
    if (topology->unread_frames && judging->trace->events.count)
        sbc_sheet_add(sheet, NULL,
                      &(SbcFinding){ .id = "capture.unread",
                                     .says = "Every frame has a link type that can be read",
                                     .actual = sbc_arena_printf(judging->arena, "%u frames are %s",
                                                                topology->unread_frames,
                                                                topology->unread_link),
                                     .result = lacking,
                                     .topic = SBC_ABOUT_CAPTURE });
    if (topology->conflict_count)
        sbc_sheet_add(
            sheet, NULL,
            &(SbcFinding){ .id = "capture.conflict",
                           .says = "A retransmission has the data of the first transmission",
                           .actual = sbc_arena_printf(
                               judging->arena, "the copies of %u TSN%s differ; the first was read",
                               topology->conflict_count, topology->conflict_count == 1 ? "" : "s"),
                           .source = "RFC 9260 6.1",
                           .frames = { topology->conflict_frame },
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
