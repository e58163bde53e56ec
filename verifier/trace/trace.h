/* What happened: the messages in the order of sending, linked by what the protocol says of them.
 * It tells who is the CBC, which reply belongs to which request, and each alert's life over all its
 * MMEs. Every link is found by key, however far apart its ends are. No test case is involved. */
#pragma once

#include "trace/cap.h"
#include "trace/event.h"
#include "trace/recording.h"

typedef struct {
    SbcArena *arena;
    const SbcTopology *topology;
    const SbcSettings *settings;
    SbcTime timeout;
    SbcEvents events;
    SbcEvents leads[SBC_KIND_LIMIT]; /* of the bursts of each kind */
    SbcEvents stop_alls;
    GPtrArray *pairs;
    GPtrArray *alerts; /* by number */
    SbcSet enbs;       /* that the messages name */
    SbcCapTrace *cap;  /* see sbc_trace_cap(); NULL if there are no CAP messages */
} SbcTrace;

/* Traces the recording's messages with those indexes, which rise; NULL stands for all of them. Of
 * the settings, it heeds `timeout` and `ignore`. They and the recording must outlast it. */
SbcTrace *sbc_trace_new(SbcRecording *recording, const GArray *indexes,
                        const SbcSettings *settings);
void sbc_trace_free(SbcTrace *trace);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcTrace, sbc_trace_free)

/* A list of that one event. */
static inline SbcEvents sbc_only(const SbcTrace *trace, const SbcEvent *event)
{
    return event ? (SbcEvents){ &trace->events.items[event->position], 1 } : (SbcEvents){ 0 };
}

/* Whether what an event replies to may have come before the capture began. */
static inline bool sbc_is_early(const SbcTrace *trace, const SbcEvent *event)
{
    return event->time - trace->topology->first_time <= trace->timeout;
}

/* SBC_NEVER if that is too long to say. */
static inline SbcTime sbc_time_between(SbcTime a, SbcTime b)
{
    SbcTime difference = 0;
    return __builtin_sub_overflow(MAX(a, b), MIN(a, b), &difference) ? SBC_NEVER : difference;
}

/* Whether two times are within the timeout of each other. */
static inline bool sbc_is_close(const SbcTrace *trace, SbcTime a, SbcTime b)
{
    return sbc_time_between(a, b) <= trace->timeout;
}
