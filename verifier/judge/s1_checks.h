/* The parts of judge/s1ap.h. */
#pragma once

#include "judge/s1_tally.h"

/* s1_forwarding.c */

/* What is wrong with an S1AP message in itself, or as the response to its request. */
void sbc_check_s1_message(SbcTally *tally, const SbcS1Event *event);

/* The IEs that the MME has changed, dropped or added between the subject and its twin on S1AP. */
void sbc_check_s1_twins(SbcTally *tally, const SbcS1Event *event);

/* Whether the eNB got all that the request had for it, as it was. */
bool sbc_s1_is_right(SbcArena *scratch, const SbcS1Event *forward);

/* s1_routing.c: which eNBs got the subject, and whether they answered. */
void sbc_check_s1_routing(SbcTally *tally);

/* s1_reporting.c: the subject's indications against the eNBs' answers. */
void sbc_check_s1_reporting(SbcTally *tally);
