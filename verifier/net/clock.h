/* A clock that mends stamps that step back. Time that did not pass would be false evidence of a
 * silence, so wherever the stamps can be read in two ways, it takes the shorter.
 *
 * A step back may be a clock that was set, a second interface with a clock of its own, or a second
 * copy of the same traffic. The stamps alone do not tell, so the caller says what a frame held.
 * `now` may be taken back, but never to before a time that was given out. */
#pragma once

#include "base/clock.h"

#include <stdbool.h>

typedef struct {
    SbcTime stamp, time;
} SbcClockMark;

typedef struct {
    bool started;
    SbcTime first, now;
    uint32_t step_frame; /* the first frame that stepped back by over a second, or 0 */

    SbcClockMark latest; /* the last stamp, and its time if every stamp is believed */
    SbcTime given;       /* the last time that was given out */
    bool leapt;
    SbcClockMark before_leap; /* the frame before the last leap forward */
    unsigned steps;
    SbcTime skew; /* how far a leap forward may be a mere change of clocks */

    /* After a step back, until there is news. */
    bool unsure, witnessed, replaying;
    SbcClockMark before_step;
} SbcClock;

void sbc_clock_tick(SbcClock *clock, uint32_t frame, SbcTime stamp);

/* The time of this frame, to keep. */
SbcTime sbc_clock_give(SbcClock *clock);

/* The same, for a frame that shows something happen for the first time. */
SbcTime sbc_clock_news(SbcClock *clock);

/* This frame belongs to an SBc-AP association. */
void sbc_clock_witness(SbcClock *clock);

/* This frame holds what an earlier one did. */
void sbc_clock_repeat(SbcClock *clock);
