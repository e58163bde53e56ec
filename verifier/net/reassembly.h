/* Puts the fragments of one direction's messages together, in whatever order they come. */
#pragma once

#include "net/chunk.h"
#include "net/tsn_tracker.h"

typedef void (*SbcUserDataSink)(const SbcUserData *message, void *context);

typedef struct SbcReassembly SbcReassembly;

/* The tracker must outlive it. */
SbcReassembly *sbc_reassembly_new(const SbcTsnTracker *tracker);
void sbc_reassembly_free(SbcReassembly *reassembly);

/* Takes a part that the tracker has just received, and gives out each message that it completes. */
void sbc_reassembly_add(SbcReassembly *reassembly, const SbcUserData *part, SbcMoment now,
                        SbcUserDataSink sink, void *context);

/* Takes a part out again. False if it is not waiting. */
bool sbc_reassembly_remove(SbcReassembly *reassembly, const SbcUserData *part);

/* Appends an SbcLoss for each incomplete message that no gap in the tracker explains. Where the
 * rest may yet come, `until` is SBC_NEVER. */
void sbc_reassembly_report(const SbcReassembly *reassembly, uint32_t flow, SbcTime capture_start,
                           GArray *losses);
