/* Collects what the S1AP checks find about one message of SBc-AP. One fault at 3,000 eNBs is one
 * finding, with a count. */
#pragma once

#include "judge/sheet.h"
#include "trace/evidence.h"
#include "trace/s1_side.h"

typedef struct {
    const SbcS1Trace *s1;
    SbcSheet *sheet;
    const SbcEvent *subject; /* NULL for the capture as a whole */
    SbcTime timeout;
    SbcArena *scratch;
    GArray *entries;
} SbcTally;

SbcTally sbc_tally_begin(const SbcS1Trace *s1, SbcSheet *sheet, const SbcEvent *subject);

/* Puts the findings on the sheet. */
void sbc_tally_end(SbcTally *tally);

/* Counts a finding at an eNB, which may be NULL. The first of its id and result stands for all, and
 * is returned for the caller to put into words; the others add their frames to it, and give NULL.
 */
SbcFinding *sbc_tally_add(SbcTally *tally, const SbcFinding *finding, const SbcEnb *enb);

/* The check was made: it passes, unless it has a finding by the end. */
void sbc_tally_checked(SbcTally *tally, const SbcFinding *finding);

/* A claim that a message is not there, on SBc-AP or on an eNB's association. */
typedef struct {
    const SbcLoss *loss;
    const SbcNetMessage *cause; /* the capture must go on for `timeout` after it; or NULL */
    const char *unheard;        /* what the capture has no packets of, in words; or NULL */
} SbcS1Doubt;

/* For the claim that `silent` sent nothing to the other end of the association after `cause`. */
SbcS1Doubt sbc_s1_doubt(const SbcTally *tally, const SbcEnb *enb, SbcParty silent,
                        const SbcNetMessage *cause);

bool sbc_s1_is_in_doubt(const SbcTally *tally, const SbcS1Doubt *doubt);

/* As sbc_blame_loss(), but the losses of SBc-AP still get findings of their own. */
void sbc_tally_blame_loss(const SbcTally *tally, const SbcLoss *loss, SbcFinding *finding);

/* As sbc_tally_add(), but if the claim is in doubt the finding is inconclusive, and says why. */
SbcFinding *sbc_tally_claim(SbcTally *tally, const SbcFinding *finding, const SbcEnb *enb,
                            const SbcS1Doubt *doubt);
