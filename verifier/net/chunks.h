/* What each kind of chunk means for the half that sent it. */
#pragma once

#include "net/chunk.h"
#include "net/sctp.h"

typedef struct {
    SbcSctp *sctp;
    SbcHalf *half;
    const SbcPacket *packet;
    bool has_data; /* the packet holds a data chunk */
} SbcChunkContext;

void sbc_read_chunk(SbcChunkContext *context, const SbcChunk *chunk);

/* Takes a whole message that has no TSN. */
void sbc_read_bare_message(SbcChunkContext *context);
