#include "trace/event.h"

#include "base/order.h"

#include <stdlib.h>
#include <string.h>

struct SbcKnownUnion {
    SbcIeId ie;
    SbcSet places;
    struct SbcKnownUnion *next;
};

void sbc_events_add(SbcArena *arena, SbcEvents *events, SbcEvent *event)
{
    size_t count = events->count;
    if ((count & (count - 1)) == 0) { /* there is room for the next power of two */
        SbcEvent **items = sbc_arena_array(arena, SbcEvent *, count ? 2 * count : 1);
        for (size_t i = 0; i < count; i++)
            items[i] = events->items[i];
        events->items = items;
    }
    events->items[events->count++] = event;
}

static int by_position(const void *a, const void *b)
{
    return SBC_COMPARE((*(SbcEvent *const *)a)->position, (*(SbcEvent *const *)b)->position);
}

void sbc_events_sort(SbcEvents events)
{
    for (size_t i = 1; i < events.count; i++) {
        if (events.items[i - 1]->position > events.items[i]->position) {
            qsort(events.items, events.count, sizeof *events.items, by_position);
            return;
        }
    }
}

size_t sbc_events_from(SbcEvents events, uint32_t position)
{
    return SBC_BISECT(i, events.count, events.items[i]->position < position);
}

size_t sbc_events_since(SbcEvents events, SbcTime time)
{
    return SBC_BISECT(i, events.count, events.items[i]->time < time);
}

SbcEvent *sbc_events_on(SbcEvents events, const SbcPair *pair)
{
    for (size_t i = 0; i < events.count; i++) {
        if (events.items[i]->pair == pair)
            return events.items[i];
    }
    return NULL;
}

SbcSet sbc_events_places(SbcArena *arena, SbcEvents events, SbcIeId ie)
{
    SbcSet first = { .kind = SBC_SET_ABSENT };
    size_t count = 0;
    for (size_t i = 0; i < events.count; i++) {
        SbcSet set = sbc_places(events.items[i]->message, ie);
        first = first.count || set.kind == SBC_SET_ABSENT ? first : set;
        count += set.kind == first.kind ? set.count : 0;
    }
    if (count == first.count)
        return first;

    uint64_t *items = sbc_arena_array(arena, uint64_t, count);
    for (size_t i = 0, at = 0; i < events.count; i++) {
        SbcSet set = sbc_places(events.items[i]->message, ie);
        for (size_t k = 0; set.kind == first.kind && k < set.count; k++)
            items[at++] = set.items[k];
    }
    return sbc_set_of(items, count, first.kind);
}

SbcSet sbc_burst_places(SbcArena *arena, SbcBurst *burst, SbcIeId ie)
{
    static GMutex lock;
    SbcEvents events =
        sbc_ie_spec(burst->events.items[0]->kind, ie) ? burst->events : burst->indications;
    if (events.count < 2)
        return sbc_events_places(arena, events, ie);
    g_mutex_lock(&lock);
    const struct SbcKnownUnion *known = burst->memo;
    while (known && known->ie != ie)
        known = known->next;
    if (!known) {
        struct SbcKnownUnion first = { ie, sbc_events_places(arena, events, ie), burst->memo };
        known = burst->memo = sbc_arena_copy(arena, &first, sizeof first);
    }
    g_mutex_unlock(&lock);
    return known->places;
}

SbcKind sbc_replies_to(const SbcEvent *event)
{
    switch (event->kind) {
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

/* To the request, or else to its last repeat that has one; or NULL. */
static const SbcEvent *response_to(const SbcEvent *request)
{
    const SbcEvent *response = request->response;
    for (size_t i = request->as_request ? request->as_request->repeats.count : 0;
         !response && i-- > 0;)
        response = request->as_request->repeats.items[i]->response;
    return response;
}

bool sbc_is_refused(const SbcEvent *request)
{
    const SbcEvent *response = response_to(request);
    return response && sbc_number(response->message, SBC_IE_CAUSE) > 0;
}

bool sbc_is_accepted(const SbcEvent *request)
{
    return response_to(request) && !sbc_is_refused(request);
}

bool sbc_asks_for_indications(const SbcEvent *request)
{
    return sbc_has(request->message, request->kind == SBC_START_REQUEST
                                         ? SBC_IE_SEND_WRITE_REPLACE_WARNING_INDICATION
                                         : SBC_IE_SEND_STOP_WARNING_INDICATION);
}

bool sbc_is_garbled(const SbcEvent *event)
{
    const SbcFaults *faults = event->message->faults;
    for (size_t i = 0; i < faults->finding_count; i++) {
        if (faults->findings[i].result == SBC_FAIL)
            return true;
    }
    return false;
}

bool sbc_shares_half_a_reference(const SbcMessage *a, const SbcMessage *b)
{
    uint32_t difference = a->reference ^ b->reference;
    return (difference >> 16) == 0 || (difference & 0xffff) == 0;
}

SbcTime sbc_expiry(const SbcEvent *start)
{
    int64_t period = sbc_period(start->message);
    int64_t broadcasts = sbc_number(start->message, SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED);
    if (period < 0 || broadcasts < 0 || (broadcasts == 0 && period > 0))
        return SBC_NEVER;
    SbcTime expiry = 0;
    return __builtin_add_overflow(start->time, period * broadcasts * SBC_SECOND, &expiry)
               ? SBC_NEVER
               : expiry;
}

SbcAlertState sbc_leg_state(const SbcEvent *start, const SbcEvent *now)
{
    const SbcEvent *end = start->as_request->leg->ended_by;
    if (!sbc_is_accepted(start))
        return SBC_NOT_ACCEPTED;
    if (end && end->position < now->position)
        return SBC_STOPPED;
    return now->time < sbc_expiry(start) ? SBC_RUNNING : SBC_EXPIRED;
}

SbcLeg *sbc_alert_leg(const SbcAlert *alert, const SbcPair *pair)
{
    SbcLeg *leg = alert ? alert->legs : NULL;
    while (leg && leg->pair != pair)
        leg = leg->next;
    return leg;
}

SbcTime sbc_alert_end(const SbcAlert *alert)
{
    SbcTime end = alert->legs ? INT64_MIN : alert->events.items[alert->events.count - 1]->time;
    for (const SbcLeg *leg = alert->legs; leg; leg = leg->next)
        end = MAX(end, leg->ended_by ? MIN(leg->ended_by->time, leg->expires) : leg->expires);
    return end;
}
