/* One answer is enough to fail. A pass takes the answers of every eNB that is concerned. */
#include "judge/broadcast.h"

#include "base/text.h"
#include "expr/phrase.h"
#include "judge/s1_checks.h"

typedef struct {
    SbcTally tally;
    const SbcS1Trace *s1;
    const SbcManualCheck *check;
    const SbcFinding *finding;
    SbcEvents requests;
    SbcSet except;
    bool fails;
    bool is_open; /* an answer that matters is not in the capture */
    size_t cells; /* that bear a pass out */
} Decision;

static const GPtrArray *forwards_of(const Decision *decision, const SbcEvent *request)
{
    static const GPtrArray none;
    const GPtrArray *forwards = sbc_s1_links(decision->s1, request)->forwards;
    return forwards ? forwards : &none;
}

/* The forwards of those of the events that are requests of that kind, up to a time. */
static void add_forwards(const Decision *decision, SbcEvents events, SbcKind kind, SbcTime until,
                         GPtrArray *all)
{
    for (size_t i = 0; i < events.count && events.items[i]->time <= until; i++) {
        const GPtrArray *forwards = forwards_of(decision, events.items[i]);
        for (size_t k = 0; events.items[i]->kind == kind && k < forwards->len; k++)
            g_ptr_array_add(all, forwards->pdata[k]);
    }
}

static SbcSet area_of(const SbcEvent *request)
{
    return sbc_places(request->message, SBC_IE_WARNING_AREA_LIST);
}

static bool lists_cells(SbcSet area)
{
    return area.count && area.kind == SBC_CELLS;
}

/* `cells` may be empty, for an answer that lists none. */
static void fail(Decision *decision, const SbcS1Event *forward, bool got_right_request,
                 const char *what, SbcSet cells)
{
    decision->is_open |= decision->check->stays_manual;
    if (decision->check->stays_manual)
        return;
    decision->fails = true;
    SbcFinding failed = *decision->finding;
    failed.result = SBC_FAIL;
    failed.party = got_right_request ? SBC_ENB : SBC_MME;
    failed.frames[0] = sbc_s1_frame(forward->response);
    failed.frames[1] = sbc_s1_frame(forward);
    SbcArena *arena = decision->tally.sheet->arena;
    SbcFinding *first = sbc_tally_add(&decision->tally, &failed, forward->enb);
    if (first)
        first->actual = sbc_arena_printf(
            arena, "%s %s", what, cells.count ? sbc_phrase_places(arena, cells) : "any cell");
}

/* ---- Nothing has come of a request ---- */

static void demand_no_effect(Decision *decision, const SbcEvent *request, const char *what)
{
    const GPtrArray *enbs = decision->s1->enbs_of[request->pair->mme];
    const GPtrArray *forwards = forwards_of(decision, request);
    decision->is_open |= !enbs;
    for (size_t i = 0; enbs && i < enbs->len; i++) {
        SbcS1Doubt doubt = sbc_s1_doubt(&decision->tally, enbs->pdata[i], SBC_MME, request->wire);
        decision->is_open |= sbc_s1_is_in_doubt(&decision->tally, &doubt);
    }
    for (size_t i = 0; i < forwards->len; i++) {
        const SbcS1Event *forward = forwards->pdata[i];
        if (!sbc_s1_is_answered(forward))
            decision->is_open = true;
        else if (sbc_s1_cells(forward->response).count)
            fail(decision, forward, false, what, sbc_s1_cells(forward->response));
    }
}

/* ---- It is on ---- */

/* Whether a start's lists may take in any cell of the eNB. */
static bool may_concern(const Decision *decision, const SbcEvent *start, const SbcEnb *enb)
{
    SbcSet area = area_of(start);
    SbcSet tais = sbc_places(start->message, SBC_IE_LIST_OF_TAIS);
    if (sbc_set_overlaps(enb->owns, decision->except) ||
        sbc_enb_is_outside(enb, tais, start->time, start->time))
        return false;
    if (lists_cells(area))
        return !enb->owns.count || sbc_set_owners(decision->tally.scratch, enb->owns, area).count;
    return area.kind != SBC_TAIS || !sbc_enb_is_outside(enb, area, start->time, start->time);
}

static void demand_on_at(Decision *decision, const SbcS1Event *forward, SbcSet confirmed)
{
    SbcArena *scratch = decision->tally.scratch;
    const SbcEnb *enb = forward->enb;
    SbcSet area = area_of(forward->twin);
    SbcSet lacking = { 0 };
    if (lists_cells(area))
        lacking = sbc_set_without(scratch, sbc_set_cells_of(scratch, enb->owns, area), confirmed);
    if (lists_cells(area) ? lacking.count == 0
                          : sbc_set_owners(scratch, enb->owns, confirmed).count > 0)
        return;
    bool is_in_area =
        lists_cells(area) || area.count == 0 || (area.kind == SBC_TAIS && enb->setups);
    if (sbc_s1_is_answered(forward) && is_in_area)
        fail(decision, forward, sbc_s1_is_right(scratch, forward), "it has not started in",
             lacking);
    else
        decision->is_open = true;
}

static void demand_on(Decision *decision, const SbcEvent *start, SbcSet confirmed)
{
    SbcArena *scratch = decision->tally.scratch;
    const GPtrArray *enbs = decision->s1->enbs_of[start->pair->mme];
    for (size_t i = 0; enbs && i < enbs->len; i++) {
        const SbcEnb *enb = enbs->pdata[i];
        const SbcS1Event *forward = sbc_s1_forward(decision->s1, start, enb);
        if (!may_concern(decision, start, enb))
            continue;
        if (forward)
            demand_on_at(decision, forward, confirmed);
        else if (!lists_cells(area_of(start)))
            decision->is_open |= sbc_enb_is_live(enb, start->time, start->time);
    }
    /* Cells that the request or the MME names may be of eNBs outside the capture. */
    SbcSet named = lists_cells(area_of(start))
                       ? area_of(start)
                       : sbc_events_places(scratch, start->as_request->indications,
                                           SBC_IE_BROADCAST_SCHEDULED_AREA_LIST);
    named = sbc_set_without(scratch, named, sbc_set_cells_of(scratch, decision->except, named));
    decision->is_open |= !enbs || !sbc_set_within(named, confirmed);
}

static void decide_on(Decision *decision)
{
    g_autoptr(GPtrArray) forwards = g_ptr_array_new();
    for (size_t i = 0; i < decision->requests.count; i++) {
        const SbcEvent *request = decision->requests.items[i];
        if (request->kind == SBC_STOP_REQUEST) {
            demand_no_effect(decision, request, "it was stopped in");
        } else if (sbc_is_accepted(request) && request->alert) {
            g_ptr_array_set_size(forwards, 0);
            add_forwards(decision, request->alert->events, SBC_START_REQUEST,
                         request->time + decision->tally.timeout, forwards);
            SbcSet confirmed = sbc_s1_confirmed(decision->tally.scratch, forwards);
            demand_on(decision, request, confirmed);
            decision->cells = MAX(decision->cells, confirmed.count);
        }
    }
    decision->is_open |= decision->cells == 0;
}

/* ---- It has ended ---- */

/* A broadcast that has run out, or whose cells have failed or restarted, leaves nothing to stop. */
static bool may_be_over(const SbcS1Event *started, const SbcS1Event *kill)
{
    const SbcEnb *enb = kill->enb;
    for (size_t i = sbc_enb_events_from(enb, sbc_s1_frame(started));
         i < sbc_enb_events_from(enb, sbc_s1_frame(kill->response)); i++) {
        if (sbc_s1_is_indication(enb->events->pdata[i]))
            return true;
    }
    SbcTime last_broadcast = sbc_expiry(started->twin);
    if (last_broadcast != SBC_NEVER)
        last_broadcast -= MAX(sbc_period(started->twin->message), 0) * SBC_SECOND;
    return last_broadcast <= kill->response->wire->time;
}

/* The cells that a stop is known to end, among those that an eNB has confirmed. */
static SbcSet cells_to_end(Decision *decision, const SbcEvent *stop, const SbcS1Event *started)
{
    SbcSet running = sbc_s1_cells(started->response), area = area_of(stop);
    SbcSet tais = sbc_places(stop->message, SBC_IE_LIST_OF_TAIS);
    if (lists_cells(area))
        return sbc_set_common(decision->tally.scratch, running, area);
    if (sbc_enb_is_outside(started->enb, tais, stop->time, stop->time))
        return (SbcSet){ 0 };
    SbcSet whole = area_of(started->twin);
    if (!area.count || (whole.count && whole.kind == area.kind && sbc_set_within(whole, area)))
        return running;
    decision->is_open = true;
    return (SbcSet){ 0 };
}

static void demand_ended_at(Decision *decision, const SbcEvent *stop, const SbcS1Event *started,
                            SbcSet cancelled)
{
    SbcArena *scratch = decision->tally.scratch;
    if (!sbc_s1_is_answered(started) || started->twin->position > stop->position)
        return;
    SbcSet left = sbc_set_without(scratch, cells_to_end(decision, stop, started), cancelled);
    if (left.count == 0 || sbc_set_overlaps(started->enb->owns, decision->except))
        return;
    const SbcS1Event *kill = sbc_s1_forward(decision->s1, stop, started->enb);
    if (kill && sbc_s1_is_answered(kill) && !may_be_over(started, kill))
        fail(decision, kill, sbc_s1_is_right(scratch, kill) && sbc_s1_is_right(scratch, started),
             "it was not stopped in", left);
    else
        decision->is_open = true;
}

static void demand_only_there(Decision *decision, const SbcEvent *stop, const SbcS1Event *kill)
{
    SbcArena *scratch = decision->tally.scratch;
    decision->is_open |= !sbc_s1_is_answered(kill);
    if (!sbc_s1_is_answered(kill) || !lists_cells(area_of(stop)))
        return;
    SbcSet beyond = sbc_set_without(scratch, sbc_s1_cells(kill->response), area_of(stop));
    if (beyond.count)
        fail(decision, kill, sbc_s1_is_right(scratch, kill), "it was also stopped in", beyond);
}

/* What else the eNB was asked after the stop: nothing undoes the kill, it undoes no later start,
 * and no other alert is killed with it. */
static void demand_lasting(Decision *decision, const SbcEvent *stop, const SbcS1Event *kill)
{
    const SbcEnb *enb = kill->enb;
    for (size_t i = sbc_enb_events_from(enb, sbc_frame(stop));
         sbc_s1_is_answered(kill) && i < enb->events->len; i++) {
        const SbcS1Event *other = enb->events->pdata[i];
        if (other->wire->time > kill->wire->time + decision->tally.timeout)
            break;
        if (!sbc_s1_is_request(other) || !sbc_s1_is_answered(other))
            continue;
        bool is_same = other->message->twin.reference == kill->message->twin.reference;
        bool is_start = other->message->kind == SBC_S1_START_REQUEST;
        bool is_later = sbc_s1_frame(other) > sbc_s1_frame(kill);
        bool was_asked_later = other->twin && other->twin->position > stop->position;
        SbcSet cells = sbc_s1_cells(other->response);
        if (is_start)
            cells = sbc_set_common(decision->tally.scratch, cells, sbc_s1_cells(kill->response));
        if (cells.count == 0)
            continue;
        if (is_start && is_same && is_later && !was_asked_later)
            fail(decision, other, false, "it was started again in", cells);
        else if (is_start && is_same && !is_later && was_asked_later)
            fail(decision, kill, false, "it was stopped after its new start in", cells);
        else if (!is_start && !is_same && !other->twin)
            decision->is_open = true;
    }
}

static void demand_ended(Decision *decision, const SbcEvent *stop)
{
    SbcArena *scratch = decision->tally.scratch;
    bool stops_all = sbc_has(stop->message, SBC_IE_STOP_ALL_INDICATOR) || !stop->alert;
    SbcEvents life = stops_all ? decision->requests : stop->alert->events;
    g_autoptr(GPtrArray) starts = g_ptr_array_new();
    g_autoptr(GPtrArray) kills = g_ptr_array_new();
    add_forwards(decision, life, SBC_START_REQUEST, stop->time, starts);
    add_forwards(decision, life, SBC_STOP_REQUEST, stop->time + decision->tally.timeout, kills);
    SbcSet cancelled = sbc_s1_confirmed(scratch, kills); /* in a pool, by whichever came first */
    for (size_t i = 0; i < starts->len; i++)
        demand_ended_at(decision, stop, starts->pdata[i], cancelled);
    const GPtrArray *own = forwards_of(decision, stop);
    for (size_t i = 0; i < own->len; i++) {
        demand_only_there(decision, stop, own->pdata[i]);
        demand_lasting(decision, stop, own->pdata[i]);
    }

    SbcSet named = lists_cells(area_of(stop))
                       ? area_of(stop)
                       : sbc_events_places(scratch, stop->as_request->indications,
                                           SBC_IE_BROADCAST_CANCELLED_AREA_LIST);
    decision->is_open |= own->len == 0 || !sbc_set_within(named, cancelled);
}

static void decide_ended(Decision *decision)
{
    g_autoptr(GPtrArray) kills = g_ptr_array_new();
    for (size_t i = 0; i < decision->requests.count; i++) {
        const SbcEvent *request = decision->requests.items[i];
        if (request->kind == SBC_STOP_REQUEST)
            demand_ended(decision, request);
    }
    add_forwards(decision, decision->requests, SBC_STOP_REQUEST, SBC_NEVER, kills);
    decision->cells = sbc_s1_confirmed(decision->tally.scratch, kills).count;
    decision->is_open |= decision->cells == 0;
}

/* ---- The decision ---- */

static void decide_off(Decision *decision)
{
    for (size_t i = 0; i < decision->requests.count; i++) {
        if (decision->requests.items[i]->kind == SBC_START_REQUEST)
            demand_no_effect(decision, decision->requests.items[i], "it has started in");
    }
}

bool sbc_decide_broadcast(const SbcS1Trace *s1, const SbcManualCheck *check, SbcEvents requests,
                          SbcSet except, const SbcFinding *finding, SbcSheet *sheet)
{
    static void (*const decide[])(Decision *) = {
        [SBC_BROADCAST_ON] = decide_on,
        [SBC_BROADCAST_OFF] = decide_off,
        [SBC_BROADCAST_ENDED] = decide_ended,
    };
    Decision decision = { sbc_tally_begin(s1, sheet, NULL),
                          s1,
                          check,
                          finding,
                          requests,
                          except,
                          .is_open = requests.count == 0 || s1->refusal };
    decide[check->broadcast](&decision);
    sbc_tally_end(&decision.tally);
    if (decision.fails || decision.is_open)
        return decision.fails;
    SbcFinding passed = *finding;
    passed.result = SBC_PASS;
    passed.by_enbs = true;
    passed.actual = decision.cells
                        ? sbc_arena_printf(sheet->arena, "the eNBs confirm it in %zu cell%s",
                                           decision.cells, sbc_plural(decision.cells))
                        : "no eNB has started it";
    sbc_sheet_add(sheet, NULL, &passed);
    return true;
}
