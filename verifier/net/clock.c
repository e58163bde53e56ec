#include "net/clock.h"

#include <glib.h>

/* The difference of any two times fits an SbcTime. */
#define LIMIT ((INT64_C(1) << 62) - 1)

/* Interfaces and queues deliver packets this much out of order. */
#define JITTER SBC_SECOND

/* So many steps back are no accident: two clocks take turns. */
enum {
    STEPS_OF_TWO_CLOCKS = 3
};

static SbcTime later_by(SbcTime time, SbcTime duration)
{
    return duration > LIMIT - time ? LIMIT : time + duration;
}

static SbcTime reckon_from(SbcClockMark mark, SbcTime stamp)
{
    return later_by(mark.time, stamp - mark.stamp);
}

static void be_sure(SbcClock *clock)
{
    clock->unsure = clock->witnessed = clock->replaying = false;
}

static void show(SbcClock *clock)
{
    bool is_new_time = clock->witnessed || clock->latest.stamp < clock->first;
    bool believed = !clock->unsure || (is_new_time && !clock->replaying);
    clock->now = MAX(clock->given, believed ? clock->latest.time : clock->before_step.time);
}

static void step_back(SbcClock *clock, uint32_t frame, SbcTime stamp)
{
    if (clock->step_frame == 0)
        clock->step_frame = frame;
    clock->steps = MIN(clock->steps + 1, STEPS_OF_TWO_CLOCKS);

    if (clock->leapt && stamp >= clock->before_leap.stamp && stamp > clock->first) {
        /* Back on the clock that ran before the leap, which was therefore none. */
        clock->skew = MAX(clock->skew, clock->latest.stamp - stamp);
        clock->latest.time = MAX(clock->given, reckon_from(clock->before_leap, stamp));
    } else {
        if (!clock->unsure)
            clock->before_step = clock->latest;
        clock->unsure = true;
        clock->latest.time = clock->now;
        clock->skew = MAX(clock->skew, MAX(clock->before_step.stamp, clock->latest.stamp) - stamp);
    }
    clock->leapt = false;
    clock->latest.stamp = stamp;
}

static void step_forward(SbcClock *clock, SbcTime stamp)
{
    SbcTime passed = stamp - clock->latest.stamp;
    if (passed > JITTER) {
        clock->leapt = true;
        clock->before_leap = (SbcClockMark){ clock->latest.stamp, clock->latest.time };
    }
    bool changes_clock = clock->skew > 0 && passed > JITTER && passed >= clock->skew - JITTER;
    bool caught_up = clock->unsure && stamp >= clock->before_step.stamp;

    if (caught_up && (changes_clock || clock->replaying || !clock->witnessed)) {
        clock->latest.time = MAX(clock->given, reckon_from(clock->before_step, stamp));
        clock->leapt = clock->leapt && changes_clock;
        changes_clock = true;
        be_sure(clock);
    } else {
        SbcTime counted = changes_clock ? MAX(0, passed - clock->skew) : passed;
        clock->latest.time = later_by(clock->latest.time, counted);
    }
    if (changes_clock && clock->steps < STEPS_OF_TWO_CLOCKS)
        clock->skew = 0;
    clock->latest.stamp = stamp;
}

void sbc_clock_tick(SbcClock *clock, uint32_t frame, SbcTime stamp)
{
    stamp = CLAMP(stamp, -LIMIT, LIMIT);
    if (!clock->started) {
        clock->started = true;
        clock->first = clock->given = stamp;
        clock->latest = (SbcClockMark){ stamp, stamp };
    }
    if (stamp > clock->latest.stamp)
        step_forward(clock, stamp);
    else if (clock->latest.stamp - stamp > JITTER)
        step_back(clock, frame, stamp);
    show(clock);
}

SbcTime sbc_clock_give(SbcClock *clock)
{
    clock->given = clock->now;
    return clock->now;
}

SbcTime sbc_clock_news(SbcClock *clock)
{
    be_sure(clock);
    show(clock);
    return sbc_clock_give(clock);
}

void sbc_clock_witness(SbcClock *clock)
{
    clock->witnessed = clock->unsure;
    show(clock);
}

void sbc_clock_repeat(SbcClock *clock)
{
    clock->replaying = clock->unsure;
    show(clock);
}
