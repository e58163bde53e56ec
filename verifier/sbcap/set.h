/* Sets of places or numbers, and the areas that requests name. */
#pragma once

#include "base/arena.h"
#include "sbcap/place.h"

/* A set's kind is an SbcPlaceKind, or one of these. */
enum {
    SBC_SET_OF_NUMBERS = SBC_PLACE_KINDS,
    SBC_SET_ABSENT, /* the list is not in the message: empty, and of any kind */
};

typedef struct {
    const uint64_t *items; /* sorted and distinct */
    uint32_t count;
    uint32_t kind;
} SbcSet;

/* Sorts the items where they are and drops repeats. */
SbcSet sbc_set_of(uint64_t *items, size_t count, uint32_t kind);

/* The same of a copy of an array's items. */
SbcSet sbc_set_of_array(SbcArena *arena, const GArray *items, uint32_t kind);

bool sbc_set_has(SbcSet set, uint64_t item);
bool sbc_set_equal(SbcSet a, SbcSet b);
bool sbc_set_within(SbcSet part, SbcSet whole);
bool sbc_set_overlaps(SbcSet a, SbcSet b);

SbcSet sbc_set_union(SbcArena *arena, SbcSet a, SbcSet b);
SbcSet sbc_set_common(SbcArena *arena, SbcSet a, SbcSet b);
SbcSet sbc_set_without(SbcArena *arena, SbcSet a, SbcSet b);

/* These change a set whose items are the caller's, with room for any that are added. */
void sbc_set_add(SbcSet *set, SbcSet more);
void sbc_set_remove(SbcSet *set, SbcSet less);

/* Those of the eNBs that own one of the cells. */
SbcSet sbc_set_owners(SbcArena *arena, SbcSet enbs, SbcSet cells);

/* Those of the cells that one of the eNBs owns. */
SbcSet sbc_set_cells_of(SbcArena *arena, SbcSet enbs, SbcSet cells);

/* The eNBs of the cells: the top 20 bits, unless an id of another length in `known` fits. */
SbcSet sbc_set_enbs(SbcArena *arena, SbcSet cells, SbcSet known);

enum {
    SBC_AREA_KINDS = SBC_EAIS + 1,
};

/* One area in each of the ways that a request gives it. With none, it is everywhere. */
typedef struct {
    SbcSet as[SBC_AREA_KINDS]; /* by SbcPlaceKind; empty where it is not given that way */
} SbcArea;

bool sbc_area_is_everywhere(const SbcArea *area);

/* The most exact kind in which both are given, or -1. */
int sbc_area_shared_kind(const SbcArea *a, const SbcArea *b);

/* For hash tables whose keys point to places. g_int64_hash() would drop their upper halves. */
static inline guint sbc_place_hash(const void *place)
{
    return (guint)(*(const uint64_t *)place * UINT64_C(0x9e3779b97f4a7c15) >> 32);
}
