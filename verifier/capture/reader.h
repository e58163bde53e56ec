/* What the readers have in common. The one on libwiretap is a module that is loaded on first
 * use, because that library takes longer to start than most captures take to judge. */
#pragma once

#include "net/net.h"

typedef enum {
    SBC_READ_DONE, /* to the end, or as far as the sink wanted */
    SBC_READ_CUT_SHORT,
    SBC_READ_FAILED,
    SBC_READ_UNKNOWN_FORMAT,
    SBC_READ_UNAVAILABLE, /* the reader itself */
} SbcReadResult;

typedef struct {
    /* Gets the frames, numbered from 1 within the file. Returns false to stop. */
    bool (*take)(SbcFrame *frame, bool has_time, void *context);
    void *context;
    bool (*reads_link)(int link_type);
    char reason[256]; /* more about a result other than the first two; may be empty */
} SbcCaptureReader;

static inline SbcTime sbc_stamp(int64_t seconds, int64_t nanoseconds)
{
    const int64_t limit = (INT64_C(1) << 62) / SBC_SECOND;
    return CLAMP(seconds, -limit, limit) * SBC_SECOND + CLAMP(nanoseconds, 0, 5 * SBC_SECOND);
}

/* The module's one symbol. Its name changes whenever this file or SbcFrame does. */
#define SBC_WIRETAP_ENTRY sbc_wiretap_read_v2
typedef SbcReadResult SbcWiretapEntry(const char *path, SbcCaptureReader *reader);

/* False, with the reason, if the module is missing. */
bool sbc_wiretap_load(SbcCaptureReader *reader);

/* Loads the module and calls it, from one thread at a time. */
SbcReadResult sbc_wiretap_read(const char *path, SbcCaptureReader *reader);
