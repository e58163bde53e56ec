/* Keeps an SbcTopology up to date, working out again only the parts that have changed. */
#pragma once

#include "net/datagrams.h"
#include "net/sctp_state.h"

typedef struct {
    SbcTopology topology;
    GArray *nodes, *addresses, *flows, *losses;
    size_t open_losses; /* the last ones, which reach to the end of the capture */
} SbcTopologyBuilder;

void sbc_topology_builder_init(SbcTopologyBuilder *builder);
void sbc_topology_builder_clear(SbcTopologyBuilder *builder);

/* Call it after each SCTP packet. */
void sbc_topology_builder_note_packet(SbcTopologyBuilder *builder, SbcSctp *sctp);

const SbcTopology *sbc_topology_builder_update(SbcTopologyBuilder *builder, SbcSctp *sctp,
                                               const SbcDatagrams *datagrams);
