#include "cbe/debt.h"

#include "cbe/air.h"
#include "expr/phrase.h"

void sbc_settle_debt(SbcCbe *cbe, const SbcDebt *debt, const SbcEvent *start, const char *wanted,
                     const SbcEvent *paid)
{
    SbcArena *arena = cbe->arena;
    SbcTime timeout = cbe->trace->timeout;
    SbcFinding finding = debt->finding;
    finding.topic = SBC_ABOUT_MISSING;
    finding.expected = sbc_arena_printf(arena, "%s within %s of %s", wanted,
                                        sbc_phrase_duration(arena, timeout), debt->cause);
    finding.frames[1] = sbc_frame(paid);
    finding.result = paid && paid->time - timeout <= debt->due ? SBC_PASS : SBC_FAIL;
    if (finding.result == SBC_PASS) {
        finding.actual = sbc_arena_printf(arena, "frame %u", sbc_frame(paid));
    } else if (paid) {
        finding.actual = sbc_arena_printf(arena, "frame %u, after %s", sbc_frame(paid),
                                          sbc_phrase_duration(arena, paid->time - debt->due));
        finding.advice = "If the CBC is allowed longer, give -o timeout:SECONDS";
    } else if (sbc_is_in_capture(cbe, debt->due)) {
        finding.actual =
            sbc_arena_printf(arena, "none for the MME %s",
                             sbc_phrase_node(arena, cbe->trace->topology, start->pair->mme));
    } else {
        finding.result = SBC_UNCHECKED;
        finding.actual = sbc_arena_printf(arena, "the capture ends before %s", debt->cause);
    }
    /* No run of this part has a start from before it. */
    const SbcCapTrace *cap = cbe->trace->cap;
    bool is_inherited = sbc_frame(sbc_lead(start)) < cap->first_frame && debt->due > cap->since;
    SbcCbeDemand *demand = sbc_demand(cbe, is_inherited ? NULL : start, finding);
    demand->finding.frames[0] = sbc_frame(start);
    if (finding.result == SBC_FAIL)
        demand->claim =
            sbc_claim_no_request(start, start->pair, debt->due - timeout, debt->due + timeout);
    /* With no association the CBC could send nothing, and that may be the MME's doing. */
    if (finding.result == SBC_FAIL && !sbc_is_connected(start->pair, debt->due) &&
        !sbc_is_connected(start->pair, debt->due + timeout)) {
        demand->finding.result = SBC_INCONCLUSIVE;
        demand->finding.actual =
            sbc_arena_printf(arena, "%s, whose association was down", finding.actual);
    }
}

const SbcEvent *sbc_find_stop(const SbcCbe *cbe, const SbcEvent *start, SbcTime due, bool refused)
{
    SbcEvents events = start->alert->events;
    for (size_t i = sbc_events_since(events, due - cbe->trace->timeout); i < events.count; i++) {
        const SbcEvent *stop = events.items[i];
        if (stop->kind == SBC_STOP_REQUEST &&
            (!refused || (stop->pair == start->pair && sbc_is_refused(stop))))
            return stop;
    }
    return NULL;
}

void sbc_demand_stops(SbcCbe *cbe, const SbcDebt *debt, const SbcAlert *alert)
{
    SbcTime timeout = cbe->trace->timeout;
    for (const SbcLeg *leg = alert->legs; leg; leg = leg->next) {
        const SbcEvent *end = leg->ended_by;
        if (!leg->start->burst || !sbc_is_accepted(leg->start) ||
            (end && end->time + timeout < debt->due))
            continue;
        const SbcEvent *refused = sbc_find_stop(cbe, leg->start, debt->due, true);
        end = refused && (!end || refused->position < end->position) ? refused : end;
        if (leg->expires - timeout > debt->due ||
            (end && sbc_is_close(cbe->trace, end->time, debt->due)))
            sbc_settle_debt(cbe, debt, leg->start,
                            sbc_arena_printf(cbe->arena, "a stop of all of %s",
                                             sbc_phrase_reference(cbe->arena, leg->start)),
                            end);
    }
}

/* Whether the alert, whose cells are known, is stopped in all of them at about that time, and the
 * thread starts nothing in its place. */
static bool is_wholly_stopped(const SbcCbe *cbe, const SbcCapEvent *event, const SbcEvent *start)
{
    if (event->next && sbc_is_close(cbe->trace, event->next->time, event->time))
        return false;
    for (const SbcLeg *leg = start->alert->legs; leg; leg = leg->next) {
        const SbcEvent *end = leg->ended_by;
        const SbcArea *area = leg->footprint.area;
        if (!end || end->kind != SBC_STOP_REQUEST ||
            !sbc_is_close(cbe->trace, end->time, event->time) || !area ||
            !area->as[SBC_CELLS].count ||
            (sbc_has(end->message, SBC_IE_WARNING_AREA_LIST) &&
             sbc_places(end->message, SBC_IE_WARNING_AREA_LIST).kind != SBC_CELLS))
            return false;
    }
    for (guint i = 0; i < event->thread->alerts->len; i++) {
        const SbcAlert *other = event->thread->alerts->pdata[i];
        if (other != start->alert && other->start &&
            other->start->time + cbe->trace->timeout >= event->time &&
            sbc_still_says(cbe, other->start, sbc_pairing_of(cbe->trace->cap, start)->block))
            return false;
    }
    return true;
}

void sbc_demand_some_change(SbcCbe *cbe, const SbcDebt *debt, const SbcCapEvent *event,
                            const SbcEvent *start, const char *wanted, const SbcEvent *further)
{
    const SbcEvent *stop = sbc_find_stop(cbe, start, debt->due, false);
    if (further || !stop || !is_wholly_stopped(cbe, event, start)) {
        sbc_settle_debt(cbe, debt, start, wanted,
                        further && (!stop || further->time < stop->time) ? further : stop);
        return;
    }
    SbcFinding finding = debt->finding;
    finding.result = SBC_FAIL;
    finding.topic = SBC_ABOUT_VALUE;
    finding.ie = SBC_IE_WARNING_AREA_LIST;
    finding.expected =
        sbc_arena_printf(cbe->arena, "the area that %s leaves stays on the air", debt->cause);
    finding.actual = "the whole alert is stopped";
    finding.frames[1] = sbc_frame(start);
    sbc_demand(cbe, stop, finding)->claim = sbc_claim_no_request(
        stop, NULL, debt->due - cbe->trace->timeout, debt->due + cbe->trace->timeout);
}
