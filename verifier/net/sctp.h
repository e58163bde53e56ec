/* Follows SCTP associations packet by packet, and gives out the messages of those that are
 * SBc-AP. */
#pragma once

#include "net/sctp_state.h"

void sbc_sctp_init(SbcSctp *sctp, uint16_t port, uint32_t ppid, SbcMessageSink sink, void *context);
void sbc_sctp_clear(SbcSctp *sctp);

/* Reads an SBC_LAYER_SCTP. False if what could not be read may hold SBc-AP data of which nothing is
 * known. */
bool sbc_sctp_read(SbcSctp *sctp, const SbcNetPacket *packet);

/* Reads an SBC_LAYER_SBCAP. */
void sbc_sctp_read_bare(SbcSctp *sctp, const SbcNetPacket *packet);
