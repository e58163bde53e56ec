/* The cells on the air against the shapes of a CAP message. */
#pragma once

#include "cbe/demand.h"

/* Remembers what has been worked out of the shapes, which most blocks of an alert share. */
typedef struct SbcAreas SbcAreas;

SbcAreas *sbc_areas_new(SbcCbe *cbe);
void sbc_areas_free(SbcAreas *areas);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcAreas, sbc_areas_free)

void sbc_demand_area(SbcAreas *areas, const SbcCapEvent *event);

/* Whether sbc_demand_area() has just compared cells for that event, and so tells if it was obeyed.
 */
bool sbc_area_was_judged(const SbcAreas *areas, const SbcCapEvent *event);

/* Whether a Cancel names only a part of its alert's area. */
bool sbc_cancel_is_partial(SbcAreas *areas, const SbcCapEvent *cancel);
