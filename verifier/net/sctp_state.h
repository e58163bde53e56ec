/* All that is known of the SCTP traffic so far. */
#pragma once

#include "net/associations.h"
#include "net/census.h"
#include "net/message.h"

typedef struct {
    SbcMessageSink sink;
    void *context;
    uint32_t frame; /* the one being read */
    SbcClock clock;
    SbcTopologyStatus status;
    SbcCensus census;
    SbcAssociations associations;
    SbcPacketRing ring;
    GHashTable *bundles; /* hashes of whole packets with several chunks */
    GQueue nameless;     /* the last few I-DATA chunks of strangers that have shown no PPID */
    const SbcDirection
        *sender; /* the SBc-AP direction or stand-in that sent the last packet, or NULL */
} SbcSctp;
