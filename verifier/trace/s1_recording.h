/* The S1AP messages of one capture that matter for warnings. An MME sends the same octets to
 * thousands of eNBs, so each distinct message is decoded and kept once. */
#pragma once

#include "net/net.h"
#include "s1ap/message.h"

typedef struct {
    SbcNetMessage wire;
    const SbcS1Message *message;
} SbcS1Record;

typedef struct {
    GArray *records;     /* of SbcS1Record, in the order in which they were completed */
    const char *refusal; /* the limit past which no more were kept, or NULL */

    /* Private. */
    SbcArena *arena;
    SbcDecoder *decoder;
    GHashTable *distinct;
    size_t octets;
} SbcS1Recording;

/* Makes the net follow S1AP. The net must not be fed once the recording is freed. */
SbcS1Recording *sbc_s1_recording_new(SbcNet *net);
void sbc_s1_recording_free(SbcS1Recording *recording);
