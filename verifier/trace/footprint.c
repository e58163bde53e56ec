#include "trace/footprint.h"

#include <string.h>

struct SbcOwnedArea {
    SbcArea area;
    size_t room[SBC_AREA_KINDS]; /* for so many places; 0 while they are a message's */
};

bool sbc_lists_5gs_area(const SbcMessage *request)
{
    return sbc_has(request, SBC_IE_WARNING_AREA_LIST_5GS) ||
           sbc_has(request, SBC_IE_LIST_OF_5GS_TAIS) || sbc_has(request, SBC_IE_GLOBAL_RAN_NODE_ID);
}

const SbcArea *sbc_listed_area(SbcArena *arena, const SbcMessage *request)
{
    SbcSet listed = sbc_places(request, SBC_IE_WARNING_AREA_LIST);
    SbcSet tais = sbc_places(request, SBC_IE_LIST_OF_TAIS);
    SbcIeId decisive = listed.count ? SBC_IE_WARNING_AREA_LIST : SBC_IE_LIST_OF_TAIS;
    if (request->faults->broken & (SBC_BIT(SBC_IE_WARNING_AREA_LIST) | SBC_BIT(decisive)) ||
        (!listed.count && !tais.count && sbc_lists_5gs_area(request)))
        return NULL;
    SbcArea *area = sbc_arena_array(arena, SbcArea, 1);
    area->as[SBC_TAIS] = tais;
    if (listed.count)
        area->as[listed.kind] = listed;
    return area;
}

/* The area, with the places of one kind in memory of its own that has room for more. */
static SbcArea *own_area(SbcArena *arena, SbcFootprint *footprint, int kind, size_t more)
{
    if (!footprint->own) {
        footprint->own = sbc_arena_array(arena, struct SbcOwnedArea, 1);
        footprint->own->area = *footprint->area;
        footprint->area = &footprint->own->area;
    }
    struct SbcOwnedArea *own = footprint->own;
    SbcSet *set = &own->area.as[kind];
    if (set->count + more > own->room[kind]) {
        own->room[kind] = set->count + (more ? set->count + more : 0);
        uint64_t *items = sbc_arena_array(arena, uint64_t, own->room[kind]);
        set->items = memcpy(items, set->items, set->count * sizeof *items);
    }
    return &own->area;
}

void sbc_footprint_add(SbcArena *arena, SbcFootprint *footprint, const SbcArea *added)
{
    if (!footprint->area || sbc_area_is_everywhere(footprint->area))
        return;
    if (!added || sbc_area_shared_kind(footprint->area, added) < 0) {
        *footprint =
            (SbcFootprint){ .area = added && sbc_area_is_everywhere(added) ? added : NULL };
        return;
    }
    for (int kind = 0; kind < SBC_AREA_KINDS; kind++) {
        SbcSet more = added->as[kind];
        SbcSet old = footprint->area->as[kind];
        if (!old.count || (more.count && sbc_set_within(more, old)))
            continue;
        SbcSet *set = &own_area(arena, footprint, kind, more.count)->as[kind];
        if (more.count)
            sbc_set_add(set, more);
        else
            set->count = 0; /* it no longer names the whole area */
    }
}

bool sbc_footprint_remove(SbcArena *arena, SbcFootprint *footprint, const SbcArea *stopped)
{
    const SbcArea *old = footprint->area;
    bool comparable = old && stopped && !sbc_area_is_everywhere(stopped);
    if (comparable && sbc_area_is_everywhere(old))
        return false;
    int kind = comparable ? sbc_area_shared_kind(old, stopped) : -1;
    if (kind < 0 || sbc_set_within(old->as[kind], stopped->as[kind]))
        return true;
    if (!sbc_set_overlaps(old->as[kind], stopped->as[kind]))
        return false;
    SbcArea *area = own_area(arena, footprint, kind, 0);
    sbc_set_remove(&area->as[kind], stopped->as[kind]);
    if (kind == SBC_TAIS) /* which cells are left, no message says */
        area->as[SBC_CELLS].count = area->as[SBC_EAIS].count = 0;
    return false;
}

bool sbc_areas_may_overlap(const SbcArea *a, const SbcArea *b)
{
    int kind = a && b ? sbc_area_shared_kind(a, b) : -1;
    return kind < 0 || sbc_set_overlaps(a->as[kind], b->as[kind]);
}
