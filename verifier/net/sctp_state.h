/* All that is known so far of one protocol's SCTP traffic. That protocol is SBc-AP, and comments
 * call it so; S1AP is followed in the same way, by a state of its own. */
#pragma once

#include "net/associations.h"
#include "net/census.h"
#include "net/message.h"

typedef struct {
    uint32_t ppid;
    SbcMessageFilter wants; /* NULL for all. What it refuses leaves no trace but its TSN */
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
