/* Follows each alert from its start until it is stopped, refused or has run out. */
#include "judge/trace.h"

#include <string.h>

static SbcTime expiry_of(const SbcTraced *start)
{
    int64_t period = sbc_period(sbc_message(start));
    int64_t broadcasts = sbc_number(sbc_message(start), SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED);
    if (period < 0 || broadcasts < 0 || (broadcasts == 0 && period > 0))
        return SBC_NEVER;
    SbcTime expiry = 0;
    return __builtin_add_overflow(start->time, period * broadcasts * SBC_SECOND, &expiry)
               ? SBC_NEVER
               : expiry;
}

SbcAlertState sbc_alert_state(const SbcTraced *start, const SbcTraced *now)
{
    const SbcTraced *end = start->as_request->leg->ended_by;
    if (!sbc_is_accepted(start))
        return SBC_NOT_ACCEPTED;
    if (end && end->position < now->position)
        return SBC_STOPPED;
    return now->time < expiry_of(start) ? SBC_RUNNING : SBC_EXPIRED;
}

static bool may_run(const SbcLeg *leg, SbcTime now)
{
    return leg && !leg->ended_by && now < leg->expires;
}

/* The alert's leg on that pair. With no pair: any that may still run. */
static SbcLeg *find_leg(const SbcAlert *alert, const SbcPair *pair, SbcTime now)
{
    for (SbcLeg *leg = alert ? alert->legs : NULL; leg; leg = leg->next_of_alert) {
        if (pair ? leg->pair == pair : may_run(leg, now))
            return leg;
    }
    return NULL;
}

/* The area that a request's own lists give, or NULL if one that matters is broken. */
static SbcArea *listed_area(SbcArena *arena, const SbcMessage *message)
{
    SbcSet listed = sbc_places(message, SBC_IE_WARNING_AREA_LIST);
    SbcIeId decisive = listed.count ? SBC_IE_WARNING_AREA_LIST : SBC_IE_LIST_OF_TAIS;
    if (message->faults->broken & (SBC_BIT(SBC_IE_WARNING_AREA_LIST) | SBC_BIT(decisive)))
        return NULL;
    SbcArea *area = sbc_arena_array(arena, SbcArea, 1);
    area->as[SBC_TAIS] = sbc_places(message, SBC_IE_LIST_OF_TAIS);
    if (listed.count)
        area->as[listed.kind] = listed;
    return area;
}

static SbcAlert *latest_alert(const SbcTraced *request)
{
    const SbcMessage *message = sbc_message(request);
    return sbc_has_reference(message) ? g_hash_table_lookup(request->pair->centre->alerts,
                                                            GUINT_TO_POINTER(message->reference))
                                      : NULL;
}

static SbcAlert *new_alert(SbcTrace *trace, const SbcTraced *request)
{
    const SbcMessage *message = sbc_message(request);
    SbcAlert *alert = sbc_arena_array(trace->arena, SbcAlert, 1);
    alert->number = ++trace->alert_count;
    if (sbc_has_reference(message))
        g_hash_table_insert(request->pair->centre->alerts, GUINT_TO_POINTER(message->reference),
                            alert);
    return alert;
}

static void spread(SbcSpread *requests, SbcTraced *request)
{
    if (!requests->first)
        requests->first = request;
    else if (!requests->elsewhere && request->pair != requests->first->pair)
        requests->elsewhere = request;
}

/* Whether a start restores an alert after a restart. `running` is that alert's leg, if any. */
static bool is_reload(const SbcTrace *trace, const SbcTraced *start, const SbcLeg *running)
{
    const SbcMessage *message = sbc_message(start);
    const GPtrArray *restarts = start->pair->centre->restarts;
    for (size_t i = restarts->len; i-- > 0 && restarts->len - i <= SBC_REACH;) {
        const SbcTraced *restart = restarts->pdata[i];
        bool prompt = start->time - restart->time <= trace->timeout;
        bool hit = running && restart->position > running->start->position;
        if (sbc_has(message, SBC_IE_GLOBAL_ENB_ID)) {
            /* With no leg, the alert's start came before the capture. */
            if ((running ? hit : prompt) &&
                sbc_same_ie(message, sbc_message(restart), SBC_IE_GLOBAL_ENB_ID))
                return true;
        } else if (hit && prompt) {
            const SbcMessage *old = sbc_message(running->start);
            return sbc_period(message) == sbc_period(old) &&
                   sbc_same_ie(message, old, SBC_IE_WARNING_MESSAGE_CONTENT) &&
                   sbc_set_within(sbc_places(message, SBC_IE_WARNING_AREA_LIST),
                                  sbc_places(old, SBC_IE_WARNING_AREA_LIST));
        }
    }
    return false;
}

static SbcLeg *new_leg(SbcTrace *trace, SbcAlert *alert, SbcTraced *start)
{
    SbcLeg **link = &alert->legs;
    while (*link && (*link)->pair != start->pair)
        link = &(*link)->next_of_alert;
    SbcLeg *leg = sbc_arena_array(trace->arena, SbcLeg, 1);
    *leg = (SbcLeg){
        .alert = alert,
        .pair = start->pair,
        .start = start,
        .ended_by = sbc_is_refused(start) ? start : NULL,
        .expires = expiry_of(start),
        .area = start->as_request->area,
        .next_of_alert = *link ? (*link)->next_of_alert : NULL,
        .next_of_pair = start->pair->legs,
    };
    return start->pair->legs = *link = leg;
}

/* The leg's area, with the places of one kind in memory of its own that has room for more. */
static SbcArea *own_area(SbcTrace *trace, SbcLeg *leg, int kind, size_t more)
{
    if (!leg->own) {
        leg->own = sbc_arena_array(trace->arena, SbcOwnArea, 1);
        leg->own->area = *leg->area;
        leg->area = &leg->own->area;
    }
    SbcSet *set = &leg->own->area.as[kind];
    if (set->count + more > leg->own->room[kind]) {
        leg->own->room[kind] = set->count + (more ? set->count + more : 0);
        uint64_t *items = sbc_arena_array(trace->arena, uint64_t, leg->own->room[kind]);
        set->items = memcpy(items, set->items, set->count * sizeof *items);
    }
    return &leg->own->area;
}

/* A start under a running reference adds its cells to the alert. */
static void widen(SbcTrace *trace, SbcLeg *leg, SbcTraced *start)
{
    const SbcArea *added = start->as_request->area;
    leg->start = start;
    leg->expires = MAX(leg->expires, expiry_of(start));
    if (!leg->area || sbc_area_is_everywhere(leg->area))
        return;
    if (!added || sbc_area_shared_kind(leg->area, added) < 0) {
        leg->area = added && sbc_area_is_everywhere(added) ? added : NULL;
        leg->own = NULL;
        return;
    }
    for (int kind = 0; kind < SBC_AREA_KINDS; kind++) {
        SbcSet more = added->as[kind];
        if (!leg->area->as[kind].count || (more.count && sbc_set_within(more, leg->area->as[kind])))
            continue;
        SbcSet *set = &own_area(trace, leg, kind, more.count)->as[kind];
        if (more.count)
            sbc_set_add(set, more);
        else
            set->count = 0; /* it no longer names the whole area */
    }
}

static void add_start(SbcTrace *trace, SbcTraced *start)
{
    SbcRequest *request = start->as_request;
    SbcAlert *alert = latest_alert(start);
    SbcLeg *own = find_leg(alert, start->pair, start->time);
    SbcLeg *running = may_run(own, start->time) ? own : find_leg(alert, NULL, start->time);
    request->area = listed_area(trace->arena, sbc_message(start));
    request->reload = is_reload(trace, start, running);

    /* A copy for a further MME belongs to the alert even if that is refused or over at once. */
    bool copy = alert && !own && !alert->stops.first &&
                start->time - alert->starts.first->time <= trace->timeout;
    if (!running && !copy)
        alert = new_alert(trace, start);
    request->alert = alert;

    if (running && (running == own || request->reload)) {
        request->leg = running;
        if (!request->reload && !sbc_is_refused(start))
            widen(trace, running, start);
    } else {
        request->leg = new_leg(trace, alert, start);
    }
    if (request->reload)
        alert->last_reload = start;
    if (!request->reload || !alert->starts.first)
        spread(&alert->starts, start);
}

/* Takes the area that a stop lists out of a leg. */
static void shrink(SbcTrace *trace, SbcLeg *leg, const SbcTraced *stop, const SbcArea *stopped)
{
    if (leg->ended_by)
        return;
    bool comparable = leg->area && stopped && !sbc_area_is_everywhere(stopped);
    if (comparable && sbc_area_is_everywhere(leg->area))
        return;
    int kind = comparable ? sbc_area_shared_kind(leg->area, stopped) : -1;
    if (kind < 0 || sbc_set_within(leg->area->as[kind], stopped->as[kind])) {
        leg->ended_by = stop;
        return;
    }
    if (!sbc_set_overlaps(leg->area->as[kind], stopped->as[kind]))
        return;
    SbcArea *area = own_area(trace, leg, kind, 0);
    sbc_set_remove(&area->as[kind], stopped->as[kind]);
    if (kind == SBC_TAIS) /* which cells are left, no message says */
        area->as[SBC_CELLS].count = area->as[SBC_EAIS].count = 0;
}

static void stop_all(SbcTrace *trace, const SbcTraced *stop, const SbcArea *stopped)
{
    for (SbcLeg **link = &stop->pair->legs; *link;) {
        shrink(trace, *link, stop, stopped);
        if (may_run(*link, stop->time))
            link = &(*link)->next_of_pair;
        else
            *link = (*link)->next_of_pair;
    }
}

/* A stop with no Warning-Area-List is for the alert's area, unless its TAIs leave some out. */
static const SbcArea *area_of_stop(const SbcTraced *stop, const SbcArea *listed, SbcLeg *leg)
{
    if (!listed || sbc_has(sbc_message(stop), SBC_IE_WARNING_AREA_LIST))
        return listed;
    bool has_tais = !sbc_area_is_everywhere(listed);
    if (!leg || !leg->area)
        return has_tais ? listed : NULL;
    if (has_tais && (sbc_area_is_everywhere(leg->area) ||
                     !sbc_set_within(leg->area->as[SBC_TAIS], listed->as[SBC_TAIS])))
        return listed;
    leg->own = NULL; /* the stop refers to it now */
    return leg->area;
}

static void add_stop(SbcTrace *trace, SbcTraced *stop)
{
    SbcRequest *request = stop->as_request;
    SbcAlert *alert = latest_alert(stop);
    if (!alert || (!alert->legs && stop->time - alert->stops.first->time > trace->timeout))
        alert = new_alert(trace, stop);
    request->alert = alert;
    spread(&alert->stops, stop);

    /* Any MME of a pool can stop what another has started. */
    SbcLeg *own = find_leg(alert, stop->pair, stop->time);
    SbcLeg *leg = request->leg = own ? own : alert->legs;
    const SbcArea *listed = listed_area(trace->arena, sbc_message(stop));
    request->area = area_of_stop(stop, listed, leg);
    stop->stray = !leg || leg->ended_by;
    if (leg) {
        stop->event.start = &leg->start->event;
        if (!leg->start->event.stop)
            leg->start->event.stop = &stop->event;
    }

    if (sbc_is_refused(stop))
        return;
    if (sbc_has(sbc_message(stop), SBC_IE_STOP_ALL_INDICATOR))
        stop_all(trace, stop, listed);
    else
        for (; leg; leg = own ? NULL : leg->next_of_alert)
            shrink(trace, leg, stop, listed);
}

void sbc_trace_alerts(SbcTrace *trace)
{
    for (size_t i = 0; i < trace->messages.count; i++) {
        SbcTraced *traced = trace->messages.items[i];
        SbcRequest *request = traced->as_request;
        if (request && request->original) {
            const SbcRequest *original = request->original->as_request;
            request->alert = original->alert;
            request->leg = original->leg;
            request->area = original->area;
            traced->event.start = request->original->event.start;
        } else if (request && traced->event.kind == SBC_START_REQUEST) {
            add_start(trace, traced);
        } else if (request) {
            add_stop(trace, traced);
        } else if (traced->event.kind == SBC_RESTART_INDICATION) {
            g_ptr_array_add(traced->pair->centre->restarts, traced);
        }

        if (request)
            traced->event.alert = request->alert->number;
        else if (traced->event.request)
            traced->event.alert = traced->event.request->alert;
    }
}
