/* Times and durations are nanoseconds; times count from 1970. */
#pragma once

#include <stdint.h>

typedef int64_t SbcTime;

#define SBC_SECOND INT64_C(1000000000)
#define SBC_NEVER INT64_MAX

static inline double sbc_seconds(SbcTime duration)
{
    return (double)duration / (double)SBC_SECOND;
}
