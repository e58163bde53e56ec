/* A manual check of the broadcast is decided by the eNBs' answers, where the capture has them. */
#pragma once

#include "judge/sheet.h"
#include "rules/flow.h"

/* Judges the starts and stops that a run's steps have taken, leaving out the eNBs in `except`.
 * `finding` is the check as it stands for the tester. False if it is still that, and is not added.
 */
bool sbc_decide_broadcast(const SbcS1Trace *s1, const SbcManualCheck *check, SbcEvents requests,
                          SbcSet except, const SbcFinding *finding, SbcSheet *sheet);
