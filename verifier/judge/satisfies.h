/* Which cases the alerts of a capture would pass. */
#pragma once

#include "judge/judging.h"

/* Gives the runs of a judging with no case their `satisfies`. */
void sbc_find_satisfied(SbcJudging *judging, const SbcRules *rules);
