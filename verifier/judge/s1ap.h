/* The checks of what an MME and its eNBs do with a warning. docs/s1ap.md lists them. */
#pragma once

#include "base/text.h"
#include "judge/sheet.h"
#include "rules/flow.h"

/* All that S1AP shows of one message of SBc-AP: a request's way to the eNBs and back, or where a
 * restart or failure indication comes from. `s1` may be NULL. `flow` is NULL with no case; the
 * kinds of indication that its stimulus spoils on purpose are not held against S1AP. */
void sbc_check_s1ap(const SbcS1Trace *s1, const SbcFlowRules *flow, const SbcEvent *event,
                    SbcSheet *sheet);

/* The S1AP messages in a part of the capture that are the twin of none, and what the
 * capture lacks of S1AP. */
void sbc_check_lone_s1ap(const SbcS1Trace *s1, SbcPart part, SbcSheet *sheet);

/* Whether these checks can give that id. If not, `nearest` has been offered those that they can. */
bool sbc_is_s1ap_check(const char *check_id, SbcArena *arena, SbcNearest *nearest);
