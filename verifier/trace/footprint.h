/* The area in which an alert is on, as starts add to it and stops take from it. */
#pragma once

#include "sbcap/message.h"

/* It changes in place, so that many small requests do not each copy it. Begin with only `area`. */
typedef struct {
    const SbcArea *area;      /* NULL if it is unknown */
    struct SbcOwnedArea *own; /* holds `area` while nothing else refers to it */
} SbcFootprint;

/* The area that a request's own lists give. NULL if one that matters is broken, or if they name
 * only 5GS places. */
const SbcArea *sbc_listed_area(SbcArena *arena, const SbcMessage *request);
bool sbc_lists_5gs_area(const SbcMessage *request);

/* An area of NULL is unknown. */
void sbc_footprint_add(SbcArena *arena, SbcFootprint *footprint, const SbcArea *added);

/* True if nothing would be left, or may be; the footprint then stays as it was. */
bool sbc_footprint_remove(SbcArena *arena, SbcFootprint *footprint, const SbcArea *stopped);

/* The area as it is now, which later changes leave alone. */
static inline const SbcArea *sbc_footprint_keep(SbcFootprint *footprint)
{
    footprint->own = NULL;
    return footprint->area;
}

/* False only if they are known to have no place in common. */
bool sbc_areas_may_overlap(const SbcArea *a, const SbcArea *b);
