/* Collects for a step what the MMEs reply to a request and its copies. */
#include "match/search.h"

void sbc_find_responses(SbcSearch *search, SbcSlot *slot)
{
    SbcScene *scene = &search->scene;
    SbcEvents requests = sbc_linked_slot(scene, slot->step)->events;
    if (requests.count == 1)
        slot->events = sbc_only(scene->trace, requests.items[0]->response);
    for (size_t i = 0; requests.count > 1 && i < requests.count; i++) {
        if (requests.items[i]->response)
            sbc_events_add(search->arena, &slot->events, requests.items[i]->response);
    }
    sbc_events_sort(slot->events);
    bool found = false;
    for (size_t i = 0; i < slot->events.count; i++) {
        scene->focus = slot->events.items[i];
        slot->near_miss |= scene->focus->nameless;
        if (found)
            continue;
        slot->message = slot->events.items[i];
        found = slot->events.count == 1 || !sbc_missing_stimulus(scene);
    }
    scene->focus = NULL;
    if (!found && slot->events.count)
        slot->message = slot->events.items[0];
}

/* Gives the slot the first of the indications that has the stimulus. */
static bool pick(SbcSearch *search, SbcSlot *slot, SbcEvents indications)
{
    for (size_t i = 0; i < indications.count; i++) {
        SbcEvent *indication = indications.items[i];
        if (!sbc_may_take(search, slot->step, indication))
            continue;
        sbc_slot_put(search, slot, indication);
        slot->near_miss = indication->nameless;
        if (!sbc_missing_stimulus(&search->scene))
            return true;
    }
    return false;
}

static bool is_reply_to(const SbcEvent *indication, SbcEvents requests)
{
    const SbcEvent *request = indication->request ? indication->request : indication->meant;
    return request && sbc_events_on(requests, request->pair) == request;
}

void sbc_find_one_indication(SbcSearch *search, SbcSlot *slot)
{
    SbcEvents requests = sbc_linked_slot(&search->scene, slot->step)->events;
    SbcEvent *wanted = search->wanted;
    if (wanted && wanted->kind == slot->step->kind && is_reply_to(wanted, requests) &&
        pick(search, slot, sbc_only(search->scene.trace, wanted)))
        return;
    SbcEvent *best = NULL;
    SbcEvent *first = NULL;
    for (size_t i = 0; i < 2 * requests.count; i++) {
        const SbcRequest *request = requests.items[i / 2]->as_request;
        SbcEvents indications = i % 2 ? request->strays : request->indications;
        if (!wanted && pick(search, slot, indications) &&
            (!best || slot->message->position < best->position))
            best = slot->message;
        if (!first && i % 2 == 0 && indications.count &&
            sbc_may_take(search, slot->step, indications.items[0]))
            first = indications.items[0];
    }
    sbc_slot_put(search, slot, best ? best : first);
    slot->near_miss = best && best->nameless;
}

/* Whether the indications so far leave out cells, or an MME. */
static bool has_gap(const SbcScene *scene, const SbcRequest *request)
{
    const SbcChecks *checks = &scene->self->step->checks;
    if (!request->indications.count && !scene->self->near_miss)
        return true;
    for (size_t i = 0; i < checks->count; i++) {
        if (checks->items[i].waits && sbc_is_false(sbc_eval_check(scene, &checks->items[i])))
            return true;
    }
    return false;
}

static bool is_related(const SbcEvent *stray, const SbcEvent *request)
{
    const SbcArea *area = request->as_request->area;
    return !sbc_has_reference(stray->message) || sbc_are_alike(stray, request) || !area ||
           !area->as[SBC_CELLS].count ||
           sbc_set_overlaps(area->as[SBC_CELLS],
                            sbc_places(stray->message, sbc_cells_ie(stray->kind)));
}

static void put_indications(SbcSlot *slot, SbcEvents indications)
{
    slot->events = indications;
    slot->message = indications.count ? indications.items[indications.count - 1] : NULL;
}

/* Where the request's own indications leave a gap or lack the stimulus, its strays are near misses.
 */
static void add_strays(SbcSearch *search, SbcSlot *slot, const SbcEvent *request)
{
    const SbcScene *scene = &search->scene;
    SbcEvents strays = request->as_request->strays;
    bool lacked = slot->message && sbc_missing_stimulus(scene);
    bool gap = !slot->message || has_gap(scene, request->as_request);
    for (int unrelated = 0; unrelated <= lacked && (gap || lacked); unrelated++) {
        SbcSlot before = *slot;
        SbcEvents all = { 0 };
        for (size_t i = 0; i < slot->events.count; i++)
            sbc_events_add(search->arena, &all, slot->events.items[i]);
        for (size_t i = 0; i < strays.count; i++) {
            if (is_related(strays.items[i], request) != unrelated &&
                sbc_may_take(search, slot->step, strays.items[i]))
                sbc_events_add(search->arena, &all, strays.items[i]);
        }
        if (all.count == slot->events.count)
            continue;
        sbc_events_sort(all);
        put_indications(slot, all);
        slot->whole = false;
        slot->near_miss = true;
        if (!sbc_missing_stimulus(scene))
            return;
        *slot = unrelated ? before : *slot;
    }
}

void sbc_find_indications(SbcSearch *search, SbcSlot *slot)
{
    const SbcSlot *requests = sbc_linked_slot(&search->scene, slot->step);
    const SbcEvent *first = requests->message;
    slot->whole = requests->whole || first->burst->events.count == 1;
    put_indications(slot, slot->whole ? first->burst->indications : first->as_request->indications);
    for (size_t i = 0; i < requests->events.count; i++) {
        if (requests->events.items[i]->as_request->strays.count)
            add_strays(search, slot, requests->events.items[i]);
    }
}
