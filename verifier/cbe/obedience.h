/* Whether the CBC acted on a CAP message in time: on an Alert's blocks, an Update, a Cancel, and
 * their expiry. */
#pragma once

#include "cbe/area.h"

/* The event's area must just have been judged. */
void sbc_demand_obedience(SbcCbe *cbe, SbcAreas *areas, const SbcCapEvent *event);
