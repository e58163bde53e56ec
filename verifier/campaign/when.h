/* A time in a capture, as the tester writes it. */
#pragma once

#include "base/clock.h"

#include <glib.h>
#include <stdbool.h>

typedef enum {
    SBC_WHEN_NONE,
    SBC_WHEN_ELAPSED, /* since the first packet */
    SBC_WHEN_CLOCK,   /* a time of day */
    SBC_WHEN_DATED,   /* since 1970 */
} SbcWhenKind;

typedef struct {
    SbcWhenKind kind;
    SbcTime time;
    bool has_zone;  /* of a time of day; without one it is local */
    int32_t offset; /* seconds east of UTC */
} SbcWhen;

/* Reads "14:05", "2:05:30.5 PM", "2030-05-17 14:05", "17.05.2030 14:05", any of them with "Z",
 * "UTC" or "+02:00"; or seconds. The error quotes the text. */
bool sbc_when_parse(const char *text, SbcWhen *when, GError **error);

/* When it is in a capture with those stamps. A time of day is that within the capture, else the
 * nearest to it; it is an error if the capture holds it twice. */
bool sbc_when_resolve(const SbcWhen *when, SbcTime first, SbcTime latest, SbcTime *time,
                      GError **error);

/* Such as "2030-05-17 14:05:00 CEST", in local time. The caller frees it. */
char *sbc_local_time_words(SbcTime time);
