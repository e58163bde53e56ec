/* What each kind of chunk means for the direction that sent it. */
#pragma once

#include "net/chunk.h"
#include "net/sctp_state.h"

typedef struct {
    SbcSctp *sctp;
    SbcDirection *direction;
    const SbcNetPacket *packet;
    bool has_data; /* the packet holds a data chunk */
} SbcChunkContext;

void sbc_read_chunk(SbcChunkContext *context, const SbcChunk *chunk);

/* Takes a whole message that has no TSN. */
void sbc_read_bare_message(SbcChunkContext *context);
