/* The defects of the capture itself. */
#include "base/text.h"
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

/* A loss in the part that no run has cited. A lost request may have begun a run of its own. */
static void check_losses(const SbcJudging *judging, SbcResult lacking, SbcSheet *sheet)
{
    const SbcPart *part = &judging->options.part;
    const SbcLoss *found = NULL;
    bool request = false;
    for (size_t i = 0; i < 2 * (size_t)judging->trace->pairs->len; i++) {
        SbcParty sender = i % 2 ? SBC_MME : SBC_CBC;
        const GArray *gaps = ((const SbcPair *)judging->trace->pairs->pdata[i / 2])->gaps[sender];
        for (size_t k = 0; gaps && k < gaps->len; k++) {
            const SbcLoss *loss = g_array_index(gaps, SbcGap, k).loss;
            if (!sbc_part_has(*part, loss->frame))
                continue;
            found = found && found->frame < loss->frame ? found : loss;
            request |= sender == SBC_CBC;
        }
    }
    if (!found && !part->first && !part->last && judging->trace->topology->loss_count)
        found = judging->trace->topology->losses; /* between nodes that have no message */
    if (!found || judging->cites_loss || sheet->cites_loss)
        return;
    SbcFinding finding = {
        .id = "capture.loss",
        .says = "The capture holds every message between its runs too",
        .frames = { found->frame },
        .topic = SBC_ABOUT_CAPTURE,
    };
    sbc_blame_loss(sheet, found, &finding);
    finding.result = request && judging->options.test_case ? SBC_INCONCLUSIVE : lacking;
    sbc_sheet_add(sheet, NULL, &finding);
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
    check_losses(judging, lacking, sheet);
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
                               topology->conflict_count, sbc_plural(topology->conflict_count)),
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
