#include "sbcap/set.h"

#include "base/order.h"

#include <stdlib.h>
#include <string.h>

SbcSet sbc_set_of(uint64_t *items, size_t count, uint32_t kind)
{
    size_t sorted = 1;
    while (sorted < count && items[sorted - 1] <= items[sorted])
        sorted++;
    if (sorted < count)
        qsort(items, count, sizeof *items, sbc_compare_uint64);

    SbcSet set = { items, 0, kind };
    for (size_t i = 0; i < count; i++) {
        if (set.count == 0 || items[set.count - 1] != items[i])
            items[set.count++] = items[i];
    }
    return set;
}

/* The index of the first item that is not below `item`. */
static size_t rank_of(SbcSet set, uint64_t item)
{
    return SBC_BISECT(i, set.count, set.items[i] < item);
}

SbcSet sbc_set_of_array(SbcArena *arena, const GArray *items, uint32_t kind)
{
    return sbc_set_of(sbc_arena_copy(arena, items->data, items->len * sizeof(uint64_t)), items->len,
                      kind);
}

bool sbc_set_has(SbcSet set, uint64_t item)
{
    size_t rank = rank_of(set, item);
    return rank < set.count && set.items[rank] == item;
}

bool sbc_set_equal(SbcSet a, SbcSet b)
{
    return a.count == b.count &&
           (a.count == 0 || memcmp(a.items, b.items, a.count * sizeof *a.items) == 0);
}

bool sbc_set_within(SbcSet part, SbcSet whole)
{
    if (part.count >= whole.count)
        return sbc_set_equal(part, whole);
    for (size_t i = 0; i < part.count; i++) {
        if (!sbc_set_has(whole, part.items[i]))
            return false;
    }
    return true;
}

bool sbc_set_overlaps(SbcSet a, SbcSet b)
{
    SbcSet small = a.count < b.count ? a : b;
    SbcSet large = a.count < b.count ? b : a;
    for (size_t i = 0; i < small.count; i++) {
        if (sbc_set_has(large, small.items[i]))
            return true;
    }
    return false;
}

void sbc_set_add(SbcSet *set, SbcSet more)
{
    uint64_t *items = (uint64_t *)set->items;
    size_t old = set->count;
    size_t end = old;
    for (size_t i = 0; i < more.count; i++)
        end += !sbc_set_has(*set, more.items[i]);
    set->count = (uint32_t)end;
    for (size_t next = more.count; end > old;) { /* merges from the back */
        if (old && items[old - 1] >= more.items[next - 1]) {
            next -= items[old - 1] == more.items[next - 1];
            items[--end] = items[--old];
        } else {
            items[--end] = more.items[--next];
        }
    }
}

SbcSet sbc_set_union(SbcArena *arena, SbcSet a, SbcSet b)
{
    if (a.count == 0)
        return b;
    uint64_t *items = sbc_arena_array(arena, uint64_t, (size_t)a.count + b.count);
    a.items = memcpy(items, a.items, a.count * sizeof *items);
    sbc_set_add(&a, b);
    return a;
}

static SbcSet filter(uint64_t *room, SbcSet a, SbcSet b, bool keep_common)
{
    SbcSet result = { room, 0, a.kind };
    for (size_t i = 0; i < a.count; i++) {
        if (sbc_set_has(b, a.items[i]) == keep_common)
            room[result.count++] = a.items[i];
    }
    return result;
}

SbcSet sbc_set_common(SbcArena *arena, SbcSet a, SbcSet b)
{
    SbcSet small = a.count < b.count ? a : b;
    SbcSet large = a.count < b.count ? b : a;
    return filter(sbc_arena_array(arena, uint64_t, small.count), small, large, true);
}

void sbc_set_remove(SbcSet *set, SbcSet less)
{
    *set = filter((uint64_t *)set->items, *set, less, false);
}

SbcSet sbc_set_without(SbcArena *arena, SbcSet a, SbcSet b)
{
    return filter(sbc_arena_array(arena, uint64_t, a.count), a, b, false);
}

/* The cells of one eNB, which stand side by side in a set. */
static SbcSet cells_of_one(SbcPlace enb, SbcSet cells)
{
    SbcPlace first = enb - sbc_enb_bits(enb);
    SbcPlace end = first + (sbc_cell(0, 1) << (SBC_CELL_BITS - sbc_enb_bits(enb)));
    size_t from = rank_of(cells, first);
    size_t count = rank_of(cells, end) - from;
    return (SbcSet){ count ? cells.items + from : NULL, (uint32_t)count, SBC_CELLS };
}

SbcSet sbc_set_owners(SbcArena *arena, SbcSet enbs, SbcSet cells)
{
    uint64_t *items = sbc_arena_array(arena, uint64_t, enbs.count);
    SbcSet owners = { items, 0, SBC_ENBS };
    for (size_t i = 0; i < enbs.count; i++) {
        if (cells_of_one(enbs.items[i], cells).count)
            items[owners.count++] = enbs.items[i];
    }
    return owners;
}

SbcSet sbc_set_cells_of(SbcArena *arena, SbcSet enbs, SbcSet cells)
{
    size_t count = 0;
    for (size_t i = 0; i < enbs.count; i++)
        count += cells_of_one(enbs.items[i], cells).count;
    uint64_t *items = sbc_arena_array(arena, uint64_t, count);
    for (size_t i = 0, at = 0; i < enbs.count; i++) {
        SbcSet own = cells_of_one(enbs.items[i], cells);
        for (size_t k = 0; k < own.count; k++)
            items[at++] = own.items[k];
    }
    return sbc_set_of(items, count, SBC_CELLS);
}

SbcSet sbc_set_enbs(SbcArena *arena, SbcSet cells, SbcSet known)
{
    static const unsigned other_lengths[] = { 18, 21, 28 }; /* the longest that fits wins */
    uint64_t *items = sbc_arena_array(arena, uint64_t, cells.count);
    for (size_t i = 0; i < cells.count; i++) {
        items[i] = sbc_enb_of(cells.items[i], SBC_MACRO_ENB_BITS);
        for (size_t k = 0; k < G_N_ELEMENTS(other_lengths); k++) {
            SbcPlace enb = sbc_enb_of(cells.items[i], other_lengths[k]);
            items[i] = sbc_set_has(known, enb) ? enb : items[i];
        }
    }
    return sbc_set_of(items, cells.count, SBC_ENBS);
}

bool sbc_area_is_everywhere(const SbcArea *area)
{
    return sbc_area_shared_kind(area, area) < 0;
}

int sbc_area_shared_kind(const SbcArea *a, const SbcArea *b)
{
    /* A tracking area can hold more than the cells or emergency areas that are listed with it. */
    static const int by_exactness[] = { SBC_CELLS, SBC_EAIS, SBC_TAIS };
    for (size_t i = 0; i < G_N_ELEMENTS(by_exactness); i++) {
        if (a->as[by_exactness[i]].count && b->as[by_exactness[i]].count)
            return by_exactness[i];
    }
    return -1;
}
