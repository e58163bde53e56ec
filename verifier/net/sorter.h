/* Tells the packets of S1AP from those that are, or may turn out to be, SBc-AP. */
#pragma once

#include "net/sctp_state.h"

/* It starts zeroed. */
typedef struct {
    GHashTable *is_s1ap; /* by pair of ports, where a PPID has gone against the usual port */
} SbcSorter;

void sbc_sorter_clear(SbcSorter *sorter);

/* For an SBC_LAYER_SCTP. A port of SBc-AP outranks a PPID, which outranks the port of S1AP. S1AP
 * goes into the census of `sbcap`, as any other protocol does. */
bool sbc_sorter_is_s1ap(SbcSorter *sorter, SbcSctp *sbcap, const SbcNetPacket *packet);
