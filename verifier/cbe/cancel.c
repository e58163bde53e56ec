#include "cbe/cancel.h"

#include "cbe/air.h"
#include "cbe/debt.h"
#include "expr/phrase.h"

/* Whether the thread's own messages call for a stop by about then. */
static bool explains_stop(const SbcCbe *cbe, const SbcCapThread *thread, const SbcEvent *start,
                          SbcTime time)
{
    const SbcCapTrace *cap = cbe->trace->cap;
    const SbcCapBlock *block = sbc_pairing_of(cap, start)->block;
    if (sbc_cap_time(cap, block->info->expires) - cbe->trace->timeout <= time)
        return true;
    for (guint i = 0; i < thread->events->len; i++) {
        const SbcCapEvent *event = thread->events->pdata[i];
        if (event->changes && event->time >= block->event->time && event != block->event &&
            event->time - cbe->trace->timeout <= time)
            return true;
    }
    return false;
}

static void demand_spared(SbcCbe *cbe, const SbcCapEvent *cancel, const SbcCapThread *other,
                          const SbcAlert *alert)
{
    const SbcCapPairing *pairing = sbc_pairing_of(cbe->trace->cap, alert->start);
    for (const SbcLeg *leg = pairing ? alert->legs : NULL; leg; leg = leg->next) {
        const SbcEvent *stop = leg->ended_by;
        if (!stop || stop->time > cancel->time + cbe->trace->timeout) /* then a partial one */
            stop = sbc_find_stop(cbe, leg->start, cancel->time, false);
        if (!stop || stop->kind != SBC_STOP_REQUEST ||
            !sbc_is_close(cbe->trace, stop->time, cancel->time) || stop->time >= leg->expires ||
            explains_stop(cbe, other, alert->start, stop->time))
            continue;
        sbc_demand(
            cbe, stop,
            (SbcFinding){
                .id = "cap.cancel.alone",
                .says = "A Cancel stops no other alert",
                .expected = sbc_arena_printf(cbe->arena, "only what %s names",
                                             sbc_cap_event_words(cbe, cancel)),
                .actual = sbc_arena_printf(cbe->arena, "%s is stopped with it, which is for %s",
                                           sbc_phrase_reference(cbe->arena, alert->start),
                                           pairing->block->info->message->path),
                .advice = "If that alert was cancelled too, give its Cancel with --cap",
                .frames = { 0, sbc_frame(alert->start) },
                .result = SBC_FAIL,
                .topic = SBC_ABOUT_UNEXPECTED,
            });
        return;
    }
}

/* Cells that are stopped for a Cancel are owed that on every MME, under every serial number. */
static void demand_partial_stops(SbcCbe *cbe, const SbcDebt *debt, const SbcEvent *start,
                                 const SbcEvent *model)
{
    const SbcAlert *alert = start->alert;
    const SbcArea *stopped = model->burst->area;
    const SbcEvent *stop = sbc_find_stop(cbe, start, debt->due, false);
    for (const SbcLeg *leg = alert->legs; leg; leg = leg->next) {
        const SbcArea *left = leg->footprint.area;
        if (!leg->start->burst || !sbc_is_accepted(leg->start) || leg->start->time > debt->due ||
            leg->expires - cbe->trace->timeout <= debt->due ||
            (leg->ended_by && leg->ended_by->time - cbe->trace->timeout <= debt->due) || !left ||
            !stopped || !sbc_set_overlaps(left->as[SBC_CELLS], stopped->as[SBC_CELLS]))
            continue;
        bool is_paid = stop && stop->burst && sbc_is_close(cbe->trace, stop->time, debt->due) &&
                       (!alert->legs->next || sbc_events_on(stop->burst->events, leg->pair));
        if (!is_paid)
            sbc_settle_debt(cbe, debt, leg->start,
                            sbc_arena_printf(cbe->arena, "a stop of %s like that in frame %u",
                                             sbc_phrase_reference(cbe->arena, start),
                                             sbc_frame(model)),
                            NULL);
    }
}

/* A stop that answers the Cancel, or NULL. */
static const SbcEvent *find_answer(const SbcCbe *cbe, const SbcCapEvent *cancel,
                                   const SbcEvent *like)
{
    for (guint i = 0; i < cancel->thread->alerts->len; i++) {
        const SbcEvent *start = sbc_running_before(cbe, cancel->thread->alerts->pdata[i], cancel);
        const SbcEvent *stop = start ? sbc_find_stop(cbe, start, cancel->time, false) : NULL;
        if (stop && stop->burst && sbc_is_close(cbe->trace, stop->time, cancel->time) &&
            stop->alert->legs &&
            !(start->alert != like->alert &&
              sbc_is_close(cbe->trace, sbc_alert_end(start->alert), cancel->time)))
            return stop;
    }
    return NULL;
}

/* A start after the Cancel may be a further execution, whose CAP messages were not given. One that
 * comes just when its Alert was to take effect is not. */
static void demand_not_restarted(SbcCbe *cbe, const SbcCapEvent *cancel, const SbcAlert *alert)
{
    const SbcEvent *start = alert->start;
    const SbcCapPairing *pairing = sbc_pairing_of(cbe->trace->cap, start);
    if (!pairing || pairing->block->event->thread != cancel->thread ||
        start->time - cbe->trace->timeout <= cancel->time)
        return;
    SbcFinding finding = {
        .id = "cap.cancel.final",
        .says = "What is cancelled is not started afterwards",
        .expected =
            sbc_arena_printf(cbe->arena, "no start after %s", sbc_cap_event_words(cbe, cancel)),
        .actual = sbc_arena_printf(cbe->arena, "a start of %s, %s later",
                                   sbc_phrase_reference(cbe->arena, start),
                                   sbc_phrase_duration(cbe->arena, start->time - cancel->time)),
        .advice = sbc_arena_printf(cbe->arena,
                                   "If the test was run again, give its CAP messages with --cap "
                                   "too, or --frames 1-%u",
                                   sbc_frame(start) - 1),
        .result = SBC_INCONCLUSIVE,
        .topic = SBC_ABOUT_UNEXPECTED,
    };
    if (sbc_find_stop(cbe, start, start->time, false)) {
        finding.result = SBC_UNCHECKED;
    } else if (sbc_is_close(cbe->trace, start->time, pairing->block->event->time)) {
        finding.result = SBC_FAIL;
        finding.advice = NULL;
    }
    sbc_demand(cbe, start, finding);
}

void sbc_demand_cancel(SbcCbe *cbe, SbcAreas *areas, const SbcCapEvent *cancel)
{
    bool is_partial = sbc_cancel_is_partial(areas, cancel);
    SbcDebt debt = { { .id = "cap.cancel.obeyed",
                       .says = is_partial
                                   ? "A Cancel of a part of the area is a partial stop"
                                   : "A Cancel stops whatever its alert started, on every MME" },
                     sbc_cap_event_words(cbe, cancel),
                     cancel->time };
    const GPtrArray *alerts = cancel->thread->alerts;
    for (guint i = 0; i < alerts->len; i++) {
        if (!is_partial && !cancel->next)
            demand_not_restarted(cbe, cancel, alerts->pdata[i]);
        const SbcEvent *start = sbc_running_before(cbe, alerts->pdata[i], cancel);
        if (!start)
            continue;
        if (!is_partial) {
            sbc_demand_stops(cbe, &debt, start->alert);
            continue;
        }
        bool is_judged = sbc_area_was_judged(areas, cancel);
        const SbcEvent *answer = find_answer(cbe, cancel, start);
        if (answer && (is_judged || answer->alert == start->alert))
            demand_partial_stops(cbe, &debt, start, answer);
        if (!is_judged)
            sbc_demand_some_change(cbe, &debt, cancel, start, "a stop", NULL);
    }
    const GPtrArray *threads = cbe->trace->cap->threads;
    for (guint i = 0; i < threads->len; i++) {
        const SbcCapThread *other = threads->pdata[i];
        for (guint k = 0; other != cancel->thread && k < other->alerts->len; k++)
            demand_spared(cbe, cancel, other, other->alerts->pdata[k]);
    }
}
