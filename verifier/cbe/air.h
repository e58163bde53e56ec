/* What the CBC has put on the air for a CAP alert: which alerts, and in which cells. It counts what
 * the CBC asked of the MMEs, whatever they made of it. */
#pragma once

#include "cbe/demand.h"

/* Whether a time is known, and within the capture. */
bool sbc_is_in_capture(const SbcCbe *cbe, SbcTime time);

/* The thread's latest start of that alert before the CAP message, if the alert still ran on some
 * MME `timeout` before that; else NULL. */
const SbcEvent *sbc_running_before(const SbcCbe *cbe, const SbcAlert *alert,
                                   const SbcCapEvent *event);

/* Whether a start has the text of a block: the block's wording, or whatever fields it has taken
 * from its own. */
bool sbc_still_says(const SbcCbe *cbe, const SbcEvent *start, const SbcCapBlock *block);

/* These need the table of cells. */

typedef struct {
    SbcSet cells;
    bool is_known;
    bool by_tais; /* some were named by their tracking area */
} SbcOnAir;

/* The area may be NULL. */
SbcOnAir sbc_area_on_air(const SbcCbe *cbe, const SbcArea *area);
SbcOnAir sbc_starts_on_air(const SbcCbe *cbe, SbcEvents leads);

/* What an Update or a Cancel has made of the alerts that have a block's text. */
typedef struct {
    const SbcEvent *start; /* the latest of those that ran before it; NULL if none did */
    const SbcEvent *stop;  /* the last that answers it, or NULL */
    SbcOnAir before, after;
} SbcChange;

/* `starts` are the leads that answer the message. */
SbcChange sbc_follow_change(const SbcCbe *cbe, const SbcCapEvent *event, const SbcCapBlock *block,
                            SbcEvents starts);
