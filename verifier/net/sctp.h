/* Follows SCTP associations packet by packet, and gives out the messages of those that are
 * SBc-AP. */
#pragma once

#include "net/associations.h"
#include "net/census.h"
#include "net/net.h"

typedef struct {
    SbcMessageSink sink;
    void *context;
    uint32_t frame; /* the one being read */
    SbcSteady clock;
    SbcTally tally;
    SbcCensus census;
    SbcAssociations associations;
    GHashTable *bundles;   /* digests of whole packets with several chunks */
    GQueue nameless;       /* the last few I-DATA chunks of strangers that have shown no PPID */
    const SbcHalf *sender; /* the SBc-AP half or stand-in that sent the last packet, or NULL */
} SbcSctp;

void sbc_sctp_init(SbcSctp *sctp, SbcMessageSink sink, void *context);
void sbc_sctp_clear(SbcSctp *sctp);

/* Reads an SBC_LAYER_SCTP. False if what could not be read may hold SBc-AP data of which nothing is
 * known. */
bool sbc_sctp_read(SbcSctp *sctp, const SbcPacket *packet);

/* Reads an SBC_LAYER_SBCAP. */
void sbc_sctp_read_bare(SbcSctp *sctp, const SbcPacket *packet);
