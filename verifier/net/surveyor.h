/* Keeps an SbcTopology up to date, working out again only the parts that have changed. */
#pragma once

#include "net/datagrams.h"
#include "net/sctp.h"

typedef struct {
    SbcTopology topology;
    GArray *nodes, *addresses, *flows, *losses;
    size_t open_losses; /* the last ones, which reach to the end of the capture */
} SbcSurveyor;

void sbc_surveyor_init(SbcSurveyor *surveyor);
void sbc_surveyor_clear(SbcSurveyor *surveyor);

/* Call it after each SCTP packet. */
void sbc_surveyor_note_packet(SbcSurveyor *surveyor, SbcSctp *sctp);

const SbcTopology *sbc_surveyor_update(SbcSurveyor *surveyor, SbcSctp *sctp,
                                       const SbcDatagrams *datagrams);
