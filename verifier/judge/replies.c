/* Links responses and indications to their requests. SBc-AP has no transaction id, so the link is
 * by procedure and reference, and failing that by likelihood. */
#include "judge/trace.h"

#include <string.h>

/* How far the two directions of a link may be out of step, as when each has its own interface. */
#define MOST_SKEW SBC_SECOND

bool sbc_is_refused(const SbcTraced *request)
{
    const SbcEvent *response = request->event.response;
    return response && sbc_number(response->message, SBC_IE_CAUSE) > 0;
}

bool sbc_is_accepted(const SbcTraced *request)
{
    const SbcTraced *last = request->as_request->repeats;
    const SbcTraced *answered = request->event.response || !last ? request : last;
    return answered->event.response && !sbc_is_refused(answered);
}

bool sbc_asks_for_indications(const SbcTraced *request)
{
    return sbc_has(sbc_message(request), request->event.kind == SBC_START_REQUEST
                                             ? SBC_IE_SEND_WRITE_REPLACE_WARNING_INDICATION
                                             : SBC_IE_SEND_STOP_WARNING_INDICATION);
}

bool sbc_shares_half_a_reference(const SbcTraced *a, const SbcTraced *b)
{
    uint32_t difference = sbc_message(a)->reference ^ sbc_message(b)->reference;
    return (difference >> 16) == 0 || (difference & 0xffff) == 0;
}

/* The kind of request that a message replies to, or SBC_UNKNOWN_MESSAGE. */
static SbcKind replies_to(const SbcTraced *traced)
{
    switch (traced->event.kind) {
    case SBC_START_RESPONSE:
    case SBC_START_INDICATION:
        return SBC_START_REQUEST;
    case SBC_STOP_RESPONSE:
    case SBC_STOP_INDICATION:
        return SBC_STOP_REQUEST;
    default:
        return SBC_UNKNOWN_MESSAGE;
    }
}

static bool is_response(const SbcTraced *traced)
{
    return traced->event.kind == SBC_START_RESPONSE || traced->event.kind == SBC_STOP_RESPONSE;
}

static void *kin_key(const SbcTraced *traced)
{
    return GUINT_TO_POINTER(sbc_message(traced)->reference >> 4);
}

static bool has_same_reference(const SbcTraced *request, SbcKind kind, const SbcTraced *other)
{
    return request->event.kind == kind && request->pair == other->pair &&
           sbc_has_reference(sbc_message(request)) &&
           sbc_message(request)->reference == sbc_message(other)->reference;
}

/* From `kin` backwards, the first request of a kind with the message's reference. */
static SbcTraced *latest_request(SbcTraced *kin, SbcKind kind, const SbcTraced *traced)
{
    for (size_t i = 0; kin && i < SBC_REACH; i++, kin = kin->as_request->previous_kin) {
        if (has_same_reference(kin, kind, traced))
            return kin;
    }
    return NULL;
}

/* The same octets again while the first are unanswered, unless their alert has ended meanwhile. */
static bool is_repeat(const SbcTraced *request, const SbcTraced *kin)
{
    const SbcNetMessage *wire = request->event.wire;
    if (kin->event.response || kin->event.wire->size != wire->size ||
        memcmp(kin->event.wire->data, wire->data, wire->size) != 0)
        return false;
    const SbcTraced *stop = g_hash_table_lookup(request->pair->centre->stops,
                                                GUINT_TO_POINTER(sbc_message(request)->reference));
    return request->event.kind == SBC_STOP_REQUEST || !stop || stop->position < kin->position;
}

static void add_request(SbcTraced *request)
{
    SbcCentre *centre = request->pair->centre;
    if (!sbc_has_reference(sbc_message(request)))
        return;
    if (request->event.kind == SBC_STOP_REQUEST && centre->pairs->len > 1)
        g_hash_table_insert(centre->stops, GUINT_TO_POINTER(sbc_message(request)->reference),
                            request);
    SbcTraced *kin = g_hash_table_lookup(request->pair->kin, kin_key(request));
    g_hash_table_insert(request->pair->kin, kin_key(request), request);
    if (!kin)
        return;
    request->as_request->previous_kin = kin;
    kin->as_request->next_kin = request;

    if (is_repeat(request, kin)) {
        SbcTraced *original = kin->as_request->original ? kin->as_request->original : kin;
        request->as_request->original = original;
        request->next = original->as_request->repeats;
        original->as_request->repeats = request;
    }
}

static void link_response(SbcTraced *request, SbcTraced *response)
{
    request->event.response = &response->event;
    response->event.request = &request->event;
}

/* Of the unanswered requests with its reference: the oldest that is not overdue, else the latest.
 */
static SbcTraced *request_of_response(const SbcTrace *trace, const SbcTraced *response)
{
    SbcTraced *found = NULL;
    SbcTraced *kin = g_hash_table_lookup(response->pair->kin, kin_key(response));
    for (size_t i = 0; kin && i < SBC_REACH; i++, kin = kin->as_request->previous_kin) {
        if (found && response->time - kin->time > trace->timeout)
            break;
        if (!kin->event.response && has_same_reference(kin, replies_to(response), response))
            found = kin;
    }
    return found;
}

/* If the request of the reply at `index` was captured just after it, puts it in front. */
static bool bring_request_forward(SbcList list, size_t index)
{
    const SbcTraced *reply = list.items[index];
    for (size_t i = index + 1; i < MIN(list.count, index + SBC_REACH); i++) {
        SbcTraced *request = list.items[i];
        if (request->time - reply->time > MOST_SKEW)
            break;
        if (!has_same_reference(request, replies_to(reply), reply))
            continue;
        /* If a response follows it, the request has its own and the early one is a stray. */
        for (size_t k = i + 1; k < MIN(list.count, i + SBC_REACH); k++) {
            if (has_same_reference(list.items[k], request->event.kind, reply))
                break;
            if (has_same_reference(list.items[k], reply->event.kind, reply))
                return false;
        }
        memmove(&list.items[index + 1], &list.items[index], (i - index) * sizeof *list.items);
        list.items[index] = request;
        return true;
    }
    return false;
}

void sbc_trace_responses(SbcTrace *trace)
{
    for (size_t i = 0; i < trace->messages.count; i++) {
        SbcTraced *traced = trace->messages.items[i];
        SbcKind kind = replies_to(traced);
        if (traced->as_request) {
            add_request(traced);
        } else if (kind == SBC_UNKNOWN_MESSAGE || !sbc_has_reference(sbc_message(traced))) {
            continue;
        } else if (is_response(traced)) {
            SbcTraced *request = request_of_response(trace, traced);
            if (request)
                link_response(request, traced);
            else if (bring_request_forward(trace->messages, i))
                add_request(trace->messages.items[i]);
        } else {
            SbcTraced *kin = g_hash_table_lookup(traced->pair->kin, kin_key(traced));
            SbcTraced *request = latest_request(kin, kind, traced);
            if (request && request->as_request->original)
                request = request->as_request->original;
            traced->event.request = request ? &request->event : NULL;
        }
    }
}

/* The request that a reply with a wrong reference most likely belongs to. */
static SbcTraced *likeliest_request(const SbcTrace *trace, const SbcTraced *reply)
{
    SbcList requests = reply->pair->messages[replies_to(reply)];
    size_t end = sbc_list_from(requests, reply->position);
    SbcTraced *best = NULL;
    unsigned best_score = 0;
    for (size_t i = end; i-- > 0 && end - i <= SBC_REACH;) {
        SbcTraced *request = requests.items[i];
        bool recent = reply->time - request->time <= trace->timeout;
        bool alike = sbc_shares_half_a_reference(request, reply);
        if (is_response(reply) && (request->event.response || !(recent || alike)))
            continue;
        unsigned score = 1 + 2U * recent + (alike && (recent || is_response(reply)));
        /* Responses come in the order of their requests; indications follow the latest. */
        if (score > best_score || (score == best_score && recent && is_response(reply))) {
            best = request;
            best_score = score;
        }
    }
    return best;
}

static GHashTable *references_of_requests(const SbcTrace *trace)
{
    GHashTable *references = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < trace->messages.count; i++) {
        const SbcMessage *message = sbc_message(trace->messages.items[i]);
        if (trace->messages.items[i]->as_request && sbc_has_reference(message))
            g_hash_table_add(references, GUINT_TO_POINTER(message->reference));
    }
    return references;
}

static void link_stray_responses(const SbcTrace *trace)
{
    for (size_t i = 0; i < trace->messages.count; i++) {
        SbcTraced *response = trace->messages.items[i];
        if (!is_response(response) || response->event.request)
            continue;
        response->stray = true;
        SbcTraced *request = likeliest_request(trace, response);
        if (request)
            link_response(request, response);
    }
}

void sbc_trace_near_replies(SbcTrace *trace)
{
    link_stray_responses(trace);

    g_autoptr(GHashTable) known = NULL;
    for (size_t i = trace->messages.count; i-- > 0;) { /* backwards, to prepend to the lists */
        SbcTraced *traced = trace->messages.items[i];
        const SbcMessage *message = sbc_message(traced);
        if (is_response(traced) || replies_to(traced) == SBC_UNKNOWN_MESSAGE)
            continue;
        SbcTraced *request = sbc_traced(traced->event.request);
        if (!request) {
            /* An MME tells all its CBCs, so one that names another's alert is no mistake. */
            known = known ? known : references_of_requests(trace);
            traced->stray = !sbc_has_reference(message) ||
                            !g_hash_table_contains(known, GUINT_TO_POINTER(message->reference));
            request = traced->stray ? likeliest_request(trace, traced) : NULL;
        }
        if (request) {
            traced->next = request->as_request->indications;
            request->as_request->indications = traced;
        }
    }
}
