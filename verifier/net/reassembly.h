/* Puts the fragments of one direction's messages together, in whatever order they come. */
#pragma once

#include "net/tsn_tracker.h"

/* The user data of a DATA or I-DATA chunk, or a whole message. */
typedef struct {
    int64_t position; /* of its (first) TSN */
    bool begins, ends;
    uint32_t ppid;
    const uint8_t *data;
    size_t size;

    /* I-DATA only. */
    uint64_t message_id; /* never 0 */
    uint32_t fragment_number;
} SbcUserData;

typedef void (*SbcUserDataSink)(const SbcUserData *message, void *context);

typedef struct SbcReassembly SbcReassembly;

/* The tracker must outlive it. */
SbcReassembly *sbc_reassembly_new(const SbcTsnTracker *tracker);
void sbc_reassembly_free(SbcReassembly *reassembly);

/* Takes a part that the tracker has just received, and gives out each message that it completes. */
void sbc_reassembly_add(SbcReassembly *reassembly, const SbcUserData *part, SbcMoment now,
                        SbcUserDataSink sink, void *context);

/* Appends an SbcLoss for each incomplete message that no gap in the tracker explains. Where the
 * rest may yet come, `until` is SBC_NEVER. */
void sbc_reassembly_report(const SbcReassembly *reassembly, uint32_t flow, SbcTime capture_start,
                           GArray *losses);
