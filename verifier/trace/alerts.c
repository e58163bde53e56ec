/* Follows each alert over all its MMEs, from its start until it is stopped, refused or run out. */
#include "trace/evidence.h"
#include "trace/stages.h"

#include <string.h>

/* What is known of one CBC so far. */
typedef struct {
    GHashTable *alerts;   /* a reference to its latest alert */
    GHashTable *restarts; /* an eNB, as an SbcPlace, to its latest restart */
    const SbcEvent *restart;
    GPtrArray *running; /* alerts that may still run, the latest last */
    SbcBurst *failures; /* that further failure indications may join */
} Cbc;

typedef struct {
    SbcTrace *trace;
    SbcArena *arena;
    Cbc *cbcs;             /* by node */
    GPtrArray **legs;      /* by pair: those that may still run, if the capture has a Stop-All */
    GHashTable *requested; /* with several CBCs: the references that any has used */
} Follower;

static Cbc *cbc_of(const Follower *follower, const SbcEvent *event)
{
    return &follower->cbcs[event->pair->cbc];
}

static bool may_run(const SbcLeg *leg, SbcTime now)
{
    return leg && !leg->ended_by && now < leg->expires;
}

/* Any of the alert's legs that may still run, or NULL. */
static SbcLeg *running_leg(const SbcAlert *alert, SbcTime now)
{
    SbcLeg *leg = alert ? alert->legs : NULL;
    while (leg && !may_run(leg, now))
        leg = leg->next;
    return leg;
}

/* Whether any alert of the event's CBC runs. */
static bool is_amid_alerts(const Follower *follower, const SbcEvent *event)
{
    GPtrArray *running = cbc_of(follower, event)->running;
    while (running->len && !running_leg(running->pdata[running->len - 1], event->time))
        g_ptr_array_set_size(running, (gint)running->len - 1);
    return running->len > 0;
}

static SbcAlert *latest_alert(const Follower *follower, const SbcEvent *event)
{
    return sbc_has_reference(event->message)
               ? g_hash_table_lookup(cbc_of(follower, event)->alerts,
                                     GUINT_TO_POINTER(event->message->reference))
               : NULL;
}

static SbcAlert *new_alert(Follower *follower, const SbcEvent *event, SbcAlert *former)
{
    SbcAlert *alert = sbc_arena_array(follower->arena, SbcAlert, 1);
    g_ptr_array_add(follower->trace->alerts, alert);
    alert->number = follower->trace->alerts->len;
    if (former)
        former->next_use = alert;
    if (sbc_has_reference(event->message))
        g_hash_table_insert(cbc_of(follower, event)->alerts,
                            GUINT_TO_POINTER(event->message->reference), alert);
    return alert;
}

static SbcBurst *new_burst(Follower *follower, SbcEvent *lead)
{
    lead->burst = sbc_arena_array(follower->arena, SbcBurst, 1);
    sbc_events_add(follower->arena, &lead->burst->events, lead);
    sbc_events_add(follower->arena, &follower->trace->leads[lead->kind], lead);
    return lead->burst;
}

/* A request is a copy of one that its MME has not had yet, if it comes within the timeout of the
 * last copy, or has the same octets. */
static void join_burst(Follower *follower, SbcEvent *request)
{
    SbcEvents *leads = &request->alert->requests;
    for (size_t i = leads->count; i-- > 0;) {
        const SbcEvent *lead = leads->items[i];
        SbcEvents copies = lead->burst->events;
        if (sbc_events_on(copies, request->pair))
            break;
        bool prompt =
            request->time - copies.items[copies.count - 1]->time <= follower->trace->timeout;
        bool same = i + 1 == leads->count && lead->wire->size == request->wire->size &&
                    memcmp(lead->wire->data, request->wire->data, lead->wire->size) == 0;
        if (lead->kind == request->kind && (prompt || same))
            request->burst = lead->burst;
        else if (!prompt)
            break;
    }
    if (request->burst) {
        sbc_events_add(follower->arena, &request->burst->events, request);
    } else {
        new_burst(follower, request);
        sbc_events_add(follower->arena, leads, request);
    }
}

/* Whether a start restores an alert after a restart. `leg` is where that alert runs or ran. */
static bool is_reload(const Follower *follower, const SbcEvent *start, const SbcLeg *leg)
{
    const Cbc *cbc = cbc_of(follower, start);
    SbcSet enb = sbc_places(start->message, SBC_IE_GLOBAL_ENB_ID);
    const SbcEvent *restart =
        enb.count ? g_hash_table_lookup(cbc->restarts, enb.items) : cbc->restart;
    bool running = may_run(leg, start->time);
    if (enb.count && running && sbc_find_loss(start->pair, SBC_MME, leg->start->time, start->time))
        return true; /* the capture may have lost the restart */
    if (!restart)
        return false;
    bool prompt = start->time - restart->time <= follower->trace->timeout;
    bool hit = leg && restart->position > leg->start->position;
    if (enb.count)
        return running ? hit : prompt;
    if (!hit || !prompt)
        return false;
    const SbcMessage *old = leg->start->message;
    SbcSet cells = sbc_places(start->message, SBC_IE_WARNING_AREA_LIST);
    SbcSet old_cells = sbc_places(old, SBC_IE_WARNING_AREA_LIST);
    return sbc_period(start->message) == sbc_period(old) &&
           sbc_same_ie(start->message, old, SBC_IE_WARNING_MESSAGE_CONTENT) &&
           (old_cells.count == 0 || sbc_set_within(cells, old_cells));
}

/* Whether a reload is for cells of which the alert has none left. */
static bool reloads_stopped_cells(const SbcAlert *alert, const SbcEvent *reload)
{
    SbcSet cells = sbc_places(reload->message, SBC_IE_WARNING_AREA_LIST);
    for (const SbcLeg *leg = alert->legs; leg; leg = leg->next) {
        const SbcArea *left = leg->footprint.area;
        if (may_run(leg, reload->time) &&
            (!left || !left->as[SBC_CELLS].count || sbc_set_overlaps(cells, left->as[SBC_CELLS])))
            return false;
    }
    return cells.count && cells.kind == SBC_CELLS;
}

static SbcLeg *new_leg(Follower *follower, SbcEvent *start)
{
    SbcLeg **link = &start->alert->legs;
    while (*link && (*link)->pair != start->pair)
        link = &(*link)->next;
    SbcLeg *leg = sbc_arena_array(follower->arena, SbcLeg, 1);
    *leg = (SbcLeg){
        .pair = start->pair,
        .start = start,
        .ended_by = sbc_is_refused(start) ? start : NULL,
        .expires = sbc_expiry(start),
        .footprint = { .area = start->as_request->area },
        .next = *link ? (*link)->next : NULL,
    };
    if (follower->legs)
        g_ptr_array_add(follower->legs[start->pair->number], leg);
    g_ptr_array_add(cbc_of(follower, start)->running, start->alert);
    return *link = leg;
}

/* A copy for a further MME belongs to the alert even if that is refused or over at once. */
static bool is_early_copy(const Follower *follower, const SbcAlert *alert, const SbcEvent *start)
{
    SbcEvents requests = alert->requests;
    return start->time - alert->events.items[0]->time <= follower->trace->timeout &&
           (!requests.count || requests.items[requests.count - 1]->kind == SBC_START_REQUEST);
}

static SbcAccount add_start(Follower *follower, SbcEvent *start)
{
    SbcRequest *request = start->as_request;
    SbcAlert *alert = latest_alert(follower, start);
    SbcLeg *own = sbc_alert_leg(alert, start->pair);
    SbcLeg *running = may_run(own, start->time) ? own : running_leg(alert, start->time);
    request->area = sbc_listed_area(follower->arena, start->message);
    bool reload = is_reload(follower, start, running ? running : alert ? alert->legs : NULL);
    if (reload && alert && alert->legs) {
        start->alert = alert;
        request->leg = running ? running : alert->legs;
        return running && !reloads_stopped_cells(alert, start) ? SBC_AS_RELOAD
                                                               : SBC_AS_STALE_RELOAD;
    }

    bool joins = running || (alert && !own && is_early_copy(follower, alert, start));
    start->alert = joins ? alert : new_alert(follower, start, alert);
    if (running && running == own) {
        request->leg = own;
        request->previous = own->start;
        if (!sbc_is_refused(start)) { /* it adds its cells to the alert */
            own->start = start;
            own->expires = MAX(own->expires, sbc_expiry(start));
            sbc_footprint_add(follower->arena, &own->footprint, request->area);
        }
    } else {
        request->leg = new_leg(follower, start);
    }
    if (reload) { /* of an alert from before the capture, whose area it does not tell */
        request->leg->footprint.area = NULL;
        return SBC_AS_RELOAD;
    }
    start->alert->start = start->alert->start ? start->alert->start : start;
    join_burst(follower, start);
    return SBC_AS_STEP;
}

static void shrink(Follower *follower, SbcLeg *leg, const SbcEvent *stop, const SbcArea *stopped)
{
    if (!leg->ended_by && sbc_footprint_remove(follower->arena, &leg->footprint, stopped))
        leg->ended_by = stop;
}

static void stop_all(Follower *follower, const SbcEvent *stop, const SbcArea *stopped)
{
    GPtrArray *legs = follower->legs[stop->pair->number];
    for (guint i = legs->len; i-- > 0;) {
        shrink(follower, legs->pdata[i], stop, stopped);
        if (!may_run(legs->pdata[i], stop->time))
            g_ptr_array_remove_index_fast(legs, i);
    }
}

/* A stop with no Warning-Area-List is for the alert's area, unless its TAIs leave some out. */
static const SbcArea *area_of_stop(const SbcEvent *stop, const SbcArea *listed, SbcLeg *leg)
{
    if (!listed || sbc_has(stop->message, SBC_IE_WARNING_AREA_LIST))
        return listed;
    bool has_tais = !sbc_area_is_everywhere(listed);
    const SbcArea *left = leg ? leg->footprint.area : NULL;
    if (!left)
        return has_tais ? listed : NULL;
    if (has_tais &&
        (sbc_area_is_everywhere(left) || !sbc_set_within(left->as[SBC_TAIS], listed->as[SBC_TAIS])))
        return listed;
    return sbc_footprint_keep(&leg->footprint);
}

static SbcAccount add_stop(Follower *follower, SbcEvent *stop)
{
    SbcRequest *request = stop->as_request;
    SbcAlert *alert = latest_alert(follower, stop);
    bool all = sbc_has(stop->message, SBC_IE_STOP_ALL_INDICATOR);
    const SbcEvent *first = alert && !alert->legs ? alert->events.items[0] : NULL;
    /* An alert that only a stop has named is not known for long. */
    bool forgotten = first && first->as_request && (first->account == SBC_AS_NAMELESS || all) &&
                     stop->time - first->time > follower->trace->timeout;
    bool is_new = !alert || forgotten;
    stop->alert = is_new ? new_alert(follower, stop, alert) : alert;
    stop->nameless = is_new || (first && first->nameless && first->as_request);
    bool stray = stop->nameless && !all &&
                 (is_new ? is_amid_alerts(follower, stop) : first->account == SBC_AS_NAMELESS);
    join_burst(follower, stop);

    /* Any MME of a pool can stop what another has started. */
    SbcLeg *own = sbc_alert_leg(stop->alert, stop->pair);
    SbcLeg *leg = request->leg = own ? own : stop->alert->legs;
    const SbcArea *listed = sbc_listed_area(follower->arena, stop->message);
    request->area = area_of_stop(stop, listed, leg);
    if (leg) {
        stop->start = leg->start;
        leg->start->stop = leg->start->stop ? leg->start->stop : stop;
    }
    if (all)
        sbc_events_add(follower->arena, &follower->trace->stop_alls, stop);
    if (all && !sbc_is_refused(stop))
        stop_all(follower, stop, listed);
    for (; leg && !all && !sbc_is_refused(stop); leg = own ? NULL : leg->next)
        shrink(follower, leg, stop, listed);
    return stray ? SBC_AS_NAMELESS : SBC_AS_STEP;
}

/* A reply that has found no request. */
static SbcAccount add_orphan(Follower *follower, SbcEvent *reply)
{
    const SbcTrace *trace = follower->trace;
    SbcAlert *alert = latest_alert(follower, reply);
    const SbcEvent *first = alert ? alert->events.items[0] : NULL;
    bool early = first && (first->account == SBC_AS_EARLY_REPLY ||
                           (alert->start && sbc_is_early(trace, reply)));
    if (early) {
        reply->alert = alert;
        return SBC_AS_EARLY_REPLY;
    }
    /* An MME tells all its CBCs, so an indication that names another's alert is no mistake. */
    if (!alert && !sbc_is_response(reply) && sbc_has_reference(reply->message) &&
        g_hash_table_contains(follower->requested, GUINT_TO_POINTER(reply->message->reference)))
        return SBC_AS_OTHER_CBC;
    if (first && (alert->legs || first->account != SBC_AS_NAMELESS)) {
        reply->alert = alert;
        return SBC_AS_UNASKED;
    }

    reply->nameless = true;
    SbcEvents requests = trace->leads[sbc_replies_to(reply)];
    bool prompt =
        requests.count && reply->time - requests.items[requests.count - 1]->time <= trace->timeout;
    if (prompt || !sbc_has_reference(reply->message) || is_amid_alerts(follower, reply))
        return SBC_AS_NAMELESS;
    if (requests.count)
        return sbc_is_response(reply) ? SBC_AS_NAMELESS : SBC_AS_EARLIER_ALERT;
    reply->alert = new_alert(follower, reply, alert);
    return SBC_AS_EARLY_REPLY;
}

static SbcAccount add_unsolicited(Follower *follower, SbcEvent *event)
{
    Cbc *cbc = cbc_of(follower, event);
    sbc_events_add(follower->arena, &event->pair->unsolicited, event);
    /* A failure indication that is odd calls for a reaction of its own. */
    bool failure = event->kind == SBC_FAILURE_INDICATION && !event->message->faults->odd;
    if (failure && cbc->failures &&
        event->time - cbc->failures->events.items[0]->time <= follower->trace->timeout) {
        event->burst = cbc->failures;
        sbc_events_add(follower->arena, &event->burst->events, event);
    } else {
        new_burst(follower, event);
    }
    cbc->failures = failure ? event->burst : cbc->failures;

    if (event->kind == SBC_RESTART_INDICATION) {
        SbcSet enb = sbc_places(event->message, SBC_IE_GLOBAL_ENB_ID);
        cbc->restart = event;
        if (enb.count)
            g_hash_table_insert(cbc->restarts, (uint64_t *)enb.items, event);
    }
    return event->kind == SBC_ERROR_INDICATION  ? SBC_AS_LONE_ERROR
           : event->kind == SBC_UNKNOWN_MESSAGE ? SBC_AS_UNREADABLE
                                                : SBC_AS_CELL_NEWS;
}

static SbcAccount add_event(Follower *follower, SbcEvent *event)
{
    SbcRequest *request = event->as_request;
    if (request && request->original) {
        event->alert = request->original->alert;
        event->start = request->original->start;
        request->leg = request->original->as_request->leg;
        request->area = request->original->as_request->area;
        return SBC_AS_REPEAT;
    }
    if (request && follower->trace->pairs->len > event->pair->of_cbc->len)
        g_hash_table_add(follower->requested, GUINT_TO_POINTER(event->message->reference));
    if (request && event->kind == SBC_START_REQUEST) {
        cbc_of(follower, event)->failures = NULL;
        return add_start(follower, event);
    }
    if (request)
        return add_stop(follower, event);
    if (sbc_replies_to(event) == SBC_UNKNOWN_MESSAGE)
        return add_unsolicited(follower, event);
    if (!event->request)
        return add_orphan(follower, event);
    event->alert = event->request->alert;
    return SBC_AS_REPLY;
}

/* Unites what the copies of each request list and are told. */
static void sum_up_bursts(SbcTrace *trace, SbcEvents leads, SbcIeId list)
{
    for (size_t i = 0; i < leads.count; i++) {
        SbcBurst *burst = leads.items[i]->burst;
        SbcFootprint all = { .area = leads.items[i]->as_request->area };
        if (burst->events.count == 1)
            burst->indications = leads.items[i]->as_request->indications;
        for (size_t k = 0; burst->events.count > 1 && k < burst->events.count; k++) {
            SbcRequest *copy = burst->events.items[k]->as_request;
            copy->reported = sbc_events_places(trace->arena, copy->indications, list);
            sbc_footprint_add(trace->arena, &all, copy->area);
            for (size_t n = 0; n < copy->indications.count; n++)
                sbc_events_add(trace->arena, &burst->indications, copy->indications.items[n]);
        }
        sbc_events_sort(burst->indications);
        burst->area = all.area;
    }
}

static bool has_stop_all(const SbcTrace *trace)
{
    for (size_t i = 0; i < trace->events.count; i++) {
        const SbcEvent *event = trace->events.items[i];
        if (event->kind == SBC_STOP_REQUEST && sbc_has(event->message, SBC_IE_STOP_ALL_INDICATOR))
            return true;
    }
    return false;
}

void sbc_trace_alerts(SbcTrace *trace)
{
    g_autoptr(GPtrArray) tables =
        g_ptr_array_new_with_free_func((GDestroyNotify)g_hash_table_unref);
    g_autoptr(GPtrArray) lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) requested = g_hash_table_new(NULL, NULL);
    Follower follower = {
        .trace = trace,
        .arena = trace->arena,
        .cbcs = sbc_arena_array(trace->arena, Cbc, trace->topology->node_count),
        .requested = requested,
    };
    if (has_stop_all(trace))
        follower.legs = sbc_arena_array(trace->arena, GPtrArray *, trace->pairs->len);
    for (size_t i = 0; i < trace->pairs->len; i++) {
        Cbc *cbc = &follower.cbcs[((const SbcPair *)trace->pairs->pdata[i])->cbc];
        if (follower.legs)
            g_ptr_array_add(lists, follower.legs[i] = g_ptr_array_new());
        if (cbc->alerts)
            continue;
        g_ptr_array_add(tables, cbc->alerts = g_hash_table_new(NULL, NULL));
        g_ptr_array_add(tables, cbc->restarts = g_hash_table_new(sbc_place_hash, g_int64_equal));
        g_ptr_array_add(lists, cbc->running = g_ptr_array_new());
    }

    for (size_t i = 0; i < trace->events.count; i++) {
        SbcEvent *event = trace->events.items[i];
        SbcAccount account = add_event(&follower, event);
        event->account = event->account == SBC_AS_IGNORED ? SBC_AS_IGNORED : account;
        if (event->alert)
            sbc_events_add(trace->arena, &event->alert->events, event);
    }
    sum_up_bursts(trace, trace->leads[SBC_START_REQUEST], SBC_IE_BROADCAST_SCHEDULED_AREA_LIST);
    sum_up_bursts(trace, trace->leads[SBC_STOP_REQUEST], SBC_IE_BROADCAST_CANCELLED_AREA_LIST);
}
