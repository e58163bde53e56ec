/* The union of some polygons and circles, indexed for the sites of a whole country. */
#pragma once

#include "base/arena.h"
#include "network/globe.h"

typedef struct SbcRegion SbcRegion;

/* There is at least one figure. The region lasts as long as the arena. */
const SbcRegion *sbc_region_new(SbcArena *arena, SbcFigures figures);

/* The next two give the benefit of the doubt at a rim, where a sphere and an ellipsoid differ. */
bool sbc_region_holds(const SbcRegion *region, SbcPoint point);

/* Whether the point is inside, or at most that far outside. */
bool sbc_region_is_within(const SbcRegion *region, SbcPoint point, double km);

/* How far outside the point is, in km. It looks at every edge. */
double sbc_region_distance(const SbcRegion *region, SbcPoint point);
