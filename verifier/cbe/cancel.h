/* What a Cancel demands: that its alert is stopped, or the part that it names, and no other. */
#pragma once

#include "cbe/area.h"

void sbc_demand_cancel(SbcCbe *cbe, SbcAreas *areas, const SbcCapEvent *cancel);
