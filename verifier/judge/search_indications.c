/* Collects a request's indications for a step. */
#include "judge/search.h"

void sbc_find_one_indication(const SbcSearch *search, SbcSlot *slot, const SbcTraced *request)
{
    SbcTraced *first = NULL;
    for (SbcTraced *traced = request->as_request->indications; traced; traced = traced->next) {
        if (search->owners[traced->position] != SBC_FREE)
            continue;
        sbc_slot_put(slot, traced);
        if (!sbc_missing_stimulus(&search->scene))
            return;
        first = first || traced->stray ? first : traced;
    }
    sbc_slot_put(slot, first);
}

static bool has_gap(const SbcScene *scene)
{
    const SbcChecks *checks = &scene->self->step->checks;
    for (size_t i = 0; i < checks->count; i++) {
        if (checks->items[i].waits && sbc_is_false(sbc_eval_check(scene, &checks->items[i])))
            return true;
    }
    return scene->self->count == 0;
}

/* Whether a stray indication has anything to do with the request. */
static bool is_related(const SbcTraced *stray, const SbcTraced *request)
{
    const SbcArea *area = request->as_request->area;
    SbcIeId list = stray->event.kind == SBC_START_INDICATION ? SBC_IE_BROADCAST_SCHEDULED_AREA_LIST
                                                             : SBC_IE_BROADCAST_CANCELLED_AREA_LIST;
    return !sbc_has_reference(sbc_message(stray)) || sbc_shares_half_a_reference(stray, request) ||
           !area || !area->as[SBC_CELLS].count ||
           sbc_set_overlaps(area->as[SBC_CELLS], sbc_places(sbc_message(stray), list));
}

static void append(SbcSlot *slot, SbcTraced *traced)
{
    slot->message = slot->several[slot->count++] = traced;
}

/* Where the request's own indications leave a gap or lack the stimulus, strays are near misses. */
static void add_strays(const SbcSearch *search, SbcSlot *slot, const SbcTraced *request)
{
    const SbcScene *scene = &search->scene;
    size_t tried = 0;
    for (SbcTraced *traced = request->as_request->indications; traced; traced = traced->next) {
        if (!traced->stray)
            continue;
        bool lacked = slot->count && sbc_missing_stimulus(scene);
        if (++tried > SBC_REACH || (!lacked && !has_gap(scene)))
            break;
        SbcSlot before = *slot;
        append(slot, traced);
        slot->near_miss = true;
        if (!is_related(traced, request) && (!lacked || sbc_missing_stimulus(scene)))
            *slot = before;
        sbc_arena_reset(scene->scratch);
    }
    if (slot->near_miss)
        sbc_slot_sort(slot);
}

void sbc_find_indications(const SbcSearch *search, SbcSlot *slot, const SbcTraced *request)
{
    size_t count = 0;
    for (const SbcTraced *traced = request->as_request->indications; traced; traced = traced->next)
        count++;
    slot->several = sbc_arena_array(search->arena, SbcTraced *, count);
    for (SbcTraced *traced = request->as_request->indications; traced; traced = traced->next) {
        if (!traced->stray)
            append(slot, traced);
    }
    add_strays(search, slot, request);
}
