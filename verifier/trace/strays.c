/* Guesses what a message that fits nothing was meant for. A guess only offers the matcher a near
 * miss: the message stays stray unless a step takes it. */
#include "trace/stages.h"

static bool is_ignored(const SbcEvent *event)
{
    return event->account == SBC_AS_IGNORED;
}

/* Of a pair's requests so far, the one that a reply with a wrong reference most likely belongs to:
 * one within the timeout, and then one that shares half its reference. Responses come in the order
 * of their requests; indications follow the latest. Returns its index, or the count. */
static size_t likeliest_request(SbcEvents requests, const SbcEvent *reply, SbcTime timeout)
{
    bool response = sbc_is_response(reply);
    size_t best = requests.count;
    bool best_is_alike = false;
    for (size_t i = requests.count; i-- > 0 && (response || !best_is_alike);) {
        bool alike = sbc_shares_half_a_reference(requests.items[i]->message, reply->message);
        if (reply->time - requests.items[i]->time > timeout)
            return best == requests.count && (alike || !response) ? i : best;
        if (best == requests.count || alike > best_is_alike ||
            (response && alike == best_is_alike)) {
            best = i;
            best_is_alike = alike;
        }
    }
    return best;
}

/* Requests by pair and procedure. */
static SbcEvents *list_for(SbcEvents *lists, const SbcEvent *event, SbcKind kind)
{
    return &lists[2 * event->pair->number + (kind == SBC_STOP_REQUEST)];
}

void sbc_trace_stray_responses(SbcTrace *trace)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcEvents *lists = sbc_arena_array(arena, SbcEvents, 2 * (size_t)trace->pairs->len);
    for (size_t i = 0; i < trace->events.count; i++) {
        SbcEvent *event = trace->events.items[i];
        if (event->as_request && !event->response && !is_ignored(event))
            sbc_events_add(arena, list_for(lists, event, event->kind), event);
        if (!sbc_is_response(event) || event->request || is_ignored(event))
            continue;
        SbcEvents *unanswered = list_for(lists, event, sbc_replies_to(event));
        size_t at = likeliest_request(*unanswered, event, trace->timeout);
        if (at == unanswered->count)
            continue;
        event->nameless = true;
        event->request = unanswered->items[at];
        event->request->response = event;
        for (unanswered->count--; at < unanswered->count; at++)
            unanswered->items[at] = unanswered->items[at + 1];
    }
}

static void guess_indications(SbcTrace *trace, SbcArena *arena)
{
    SbcEvents *lists = sbc_arena_array(arena, SbcEvents, 2 * (size_t)trace->pairs->len);
    for (size_t i = 0; i < trace->events.count; i++) {
        SbcEvent *event = trace->events.items[i];
        if (event->as_request && event->burst && !is_ignored(event))
            sbc_events_add(arena, list_for(lists, event, event->kind), event);
        if (event->as_request || !event->nameless || event->alert || sbc_is_response(event) ||
            is_ignored(event))
            continue;
        SbcEvents requests = *list_for(lists, event, sbc_replies_to(event));
        size_t at = likeliest_request(requests, event, trace->timeout);
        if (at < requests.count) {
            event->meant = requests.items[at];
            sbc_events_add(trace->arena, &event->meant->as_request->strays, event);
        }
    }
}

/* What a stray stop may have right, as a mask of the reference, the most telling first: the serial
 * number; the identifier and message code; the identifier; nothing. */
static const uint32_t likenesses[] = { 0xffff, 0xfffffff0, 0xffff0000, 0 };

enum {
    LIKENESSES = G_N_ELEMENTS(likenesses),
};

/* The starts that have one thing in common, the latest first. */
typedef struct Kin {
    SbcEvent *start;
    struct Kin *earlier;
} Kin;

/* Whether another stop of the alert comes within the timeout of this one. */
static bool has_stop_beside(const SbcTrace *trace, const SbcAlert *alert, const SbcEvent *stop)
{
    SbcEvents requests = alert->requests;
    size_t at = sbc_events_from(requests, stop->position);
    for (size_t i = at ? at - 1 : 0; i <= at && i < requests.count; i++) {
        if (requests.items[i]->kind == SBC_STOP_REQUEST &&
            sbc_is_close(trace, requests.items[i]->time, stop->time))
            return true;
    }
    return false;
}

/* The latest of them whose alert runs, and if possible has no stop of its own just then. */
static SbcEvent *likeliest_start(const SbcTrace *trace, Kin *kin, const SbcEvent *stop)
{
    SbcEvent *found = NULL;
    for (Kin **link = kin ? &kin->earlier : NULL; link && *link;) {
        SbcEvent *start = (*link)->start;
        if (sbc_alert_end(start->alert) < stop->time) {
            *link = (*link)->earlier;
            continue;
        }
        if (start->pair->cbc == stop->pair->cbc && !has_stop_beside(trace, start->alert, stop))
            return start;
        found = found || start->pair->cbc != stop->pair->cbc ? found : start;
        link = &(*link)->earlier;
    }
    return found;
}

/* A stop of an alert that an earlier stop has long ended. */
static bool is_stale(const SbcTrace *trace, const SbcEvent *stop)
{
    const SbcLeg *leg = stop->as_request->leg;
    return leg && leg->ended_by && leg->ended_by->kind == SBC_STOP_REQUEST &&
           stop->time - sbc_alert_end(stop->alert) > trace->timeout;
}

static bool is_misdirected(const SbcTrace *trace, const SbcEvent *stop)
{
    return !is_ignored(stop) && (stop->nameless || is_stale(trace, stop));
}

static void guess_stop(SbcTrace *trace, GHashTable *const *kin, SbcEvent *stop)
{
    /* One that names a known alert may be meant for another only if they have much in common. */
    size_t tries = stop->nameless ? LIKENESSES : LIKENESSES - 1;
    for (size_t k = 0; k < tries && !stop->meant; k++) {
        void *key = GUINT_TO_POINTER(stop->message->reference & likenesses[k]);
        stop->meant = likeliest_start(trace, g_hash_table_lookup(kin[k], key), stop);
    }
    if (!stop->meant)
        return;
    for (size_t i = 0; i < stop->burst->events.count; i++) {
        SbcEvent *copy = stop->burst->events.items[i];
        copy->meant = stop->meant;
        copy->account = stop->nameless ? copy->account : SBC_AS_STALE_STOP;
    }
    SbcEvents *requests = &stop->meant->alert->requests;
    sbc_events_add(trace->arena, requests, stop);
    sbc_events_sort(*requests);
}

static void add_kin(SbcArena *arena, GHashTable *const *kin, SbcEvent *start)
{
    for (size_t k = 0; k < LIKENESSES; k++) {
        void *key = GUINT_TO_POINTER(start->message->reference & likenesses[k]);
        Kin *head = g_hash_table_lookup(kin[k], key); /* it has no start of its own */
        if (!head)
            g_hash_table_insert(kin[k], key, head = sbc_arena_array(arena, Kin, 1));
        head->earlier = sbc_arena_copy(arena, &(Kin){ start, head->earlier }, sizeof(Kin));
    }
}

static void guess_stops(SbcTrace *trace, SbcArena *arena)
{
    SbcEvents starts = trace->leads[SBC_START_REQUEST];
    SbcEvents stops = trace->leads[SBC_STOP_REQUEST];
    size_t first = 0;
    while (first < stops.count && !is_misdirected(trace, stops.items[first]))
        first++;
    if (first == stops.count)
        return;
    GHashTable *kin[LIKENESSES];
    for (size_t k = 0; k < LIKENESSES; k++)
        kin[k] = g_hash_table_new(NULL, NULL);
    for (size_t i = first, next = 0; i < stops.count; i++) {
        if (!is_misdirected(trace, stops.items[i]))
            continue;
        for (; next < starts.count && starts.items[next]->position < stops.items[i]->position;
             next++) {
            SbcEvent *start = starts.items[next];
            if (start == start->alert->start && !is_ignored(start))
                add_kin(arena, kin, start);
        }
        guess_stop(trace, kin, stops.items[i]);
    }
    for (size_t k = 0; k < LIKENESSES; k++)
        g_hash_table_unref(kin[k]);
}

/* What one node has sent another so far. */
typedef struct {
    SbcEvent *latest;
    SbcEvents suspects; /* garbled or nameless; those before `next` are complained of, or too old */
    size_t next;
} Sent;

/* An Error-Indication complains of the oldest suspect message within the timeout, else of the
 * latest message. */
static void guess_complaint(const SbcTrace *trace, Sent *sent, SbcEvent *error)
{
    while (!error->meant && sent->next < sent->suspects.count) {
        SbcEvent *suspect = sent->suspects.items[sent->next++];
        error->meant = error->time - suspect->time <= trace->timeout ? suspect : NULL;
    }
    SbcEvent *cause = error->meant;
    if (cause && cause->as_request && sbc_is_garbled(cause))
        cause->as_request->error = error;
    if (!cause && sent->latest && error->time - sent->latest->time <= trace->timeout)
        error->meant = sent->latest;
    if (error->meant)
        error->account = cause && is_ignored(cause) ? SBC_AS_IGNORED : SBC_AS_COMPLAINT;
    else if (!sent->latest && sbc_is_early(trace, error) &&
             trace->topology->flows[error->wire->flow].up == INT64_MIN)
        error->account = SBC_AS_EARLY_REPLY;
}

static void guess_complaints(SbcTrace *trace, SbcArena *arena)
{
    Sent *all = sbc_arena_array(arena, Sent, 2 * (size_t)trace->pairs->len);
    for (size_t i = 0; trace->leads[SBC_ERROR_INDICATION].count && i < trace->events.count; i++) {
        SbcEvent *event = trace->events.items[i];
        Sent *both = &all[2 * (size_t)event->pair->number];
        Sent *sent = &both[event->sender == SBC_MME];
        if (event->kind == SBC_ERROR_INDICATION) { /* it never causes another (TS 29.168 4.5.5) */
            guess_complaint(trace, &both[event->sender != SBC_MME], event);
            continue;
        }
        sent->latest = event;
        if (sbc_is_garbled(event) || (event->nameless && !event->as_request))
            sbc_events_add(arena, &sent->suspects, event);
    }
}

void sbc_trace_strays(SbcTrace *trace)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    guess_indications(trace, arena);
    guess_stops(trace, arena);
    guess_complaints(trace, arena);
}
