#include "cbe/cbe.h"

#include "cbe/area.h"
#include "cbe/obedience.h"

const char *const *sbc_cbe_checks(void)
{
    static const char *const ids[] = {
        "cap.Data-Coding-Scheme.language",
        "cap.Message-Identifier.language",
        "cap.Message-Identifier.value",
        "cap.Number-of-Broadcasts-Requested.continuous",
        "cap.Number-of-Broadcasts-Requested.span",
        "cap.Repetition-Period.value",
        "cap.Warning-Area-Coordinates.value",
        "cap.Warning-Area-List.beyond",
        "cap.Warning-Area-List.complete",
        "cap.Warning-Message-Content.value",
        "cap.block.broadcast",
        "cap.cancel.alone",
        "cap.cancel.final",
        "cap.cancel.obeyed",
        "cap.expiry.obeyed",
        "cap.message.passed-over",
        "cap.start.asked",
        "cap.update.obeyed",
        "network.List-of-TAIs.complete",
        "network.List-of-TAIs.surplus",
        "network.Warning-Area-List.known",
        "network.mme.reached",
        NULL,
    };
    return ids;
}

static void judge_start(SbcCbe *cbe, const SbcEvent *lead)
{
    if (!sbc_pairing_of(cbe->trace->cap, lead)) {
        if (lead->account != SBC_AS_IGNORED &&
            lead->message->reference >> 16 != SBC_TRIGGER_IDENTIFIER)
            sbc_demand(
                cbe, lead,
                (SbcFinding){ .id = "cap.start.asked",
                              .says = "A CAP message asks for the start",
                              .actual = "none has its text, and none was waiting for a start",
                              .advice = "Give its CAP message with --cap too",
                              .result = SBC_UNCHECKED,
                              .topic = SBC_ABOUT_STIMULUS });
        return;
    }
    SbcEvents copies = lead->burst->events;
    for (size_t i = 0; i < copies.count; i++) {
        sbc_demand_content(cbe, copies.items[i]);
        sbc_demand_timing(cbe, copies.items[i]);
        sbc_demand_shapes(cbe, copies.items[i]);
    }
}

static void judge_event(SbcCbe *cbe, SbcAreas *areas, const SbcCapEvent *event)
{
    if (event->time != SBC_NEVER && event->time >= cbe->trace->cap->until)
        return;
    if (event->thread) {
        sbc_demand_area(areas, event);
        sbc_demand_obedience(cbe, areas, event);
        return;
    }
    sbc_demand(cbe, NULL,
               (SbcFinding){ .id = "cap.message.passed-over",
                             .says = "A CAP message is passed over",
                             .actual = sbc_arena_printf(cbe->arena, "%s, as %s",
                                                        event->message->path, event->passed_over),
                             .result = SBC_NOTE,
                             .topic = SBC_ABOUT_STIMULUS });
}

const SbcCbe *sbc_cbe_judge(const SbcTrace *trace, bool is_window)
{
    if (!trace->cap && !trace->settings->network)
        return NULL;
    SbcCbe *cbe = sbc_arena_array(trace->arena, SbcCbe, 1);
    *cbe =
        (SbcCbe){ trace, trace->arena,
                  .of_events = sbc_arena_array(trace->arena, SbcCbeDemands, trace->events.count) };
    SbcEvents starts = trace->leads[SBC_START_REQUEST];
    for (size_t i = 0; trace->cap && i < starts.count; i++)
        judge_start(cbe, starts.items[i]);
    g_autoptr(SbcAreas) areas = sbc_areas_new(cbe);
    for (guint i = 0; trace->cap && !is_window && i < trace->cap->events->len; i++)
        judge_event(cbe, areas, trace->cap->events->pdata[i]);
    if (trace->settings->network && !is_window)
        sbc_demand_routing(cbe);
    return cbe;
}
