/* Puts IPv4 and IPv6 fragments together. Most belong to other traffic, so it keeps only the most
 * recent packets. */
#pragma once

#include "net/packet.h"
#include "net/topology.h"
#include "net/topology_status.h"

/* Told of an SCTP packet that lacks fragments. The loss has no flow yet. */
typedef void (*SbcDatagramLost)(const SbcPath *path, SbcLoss loss, void *context);

typedef struct SbcDatagrams SbcDatagrams;

/* `lost` hears of each incomplete packet that is given up. */
SbcDatagrams *sbc_datagrams_new(SbcTopologyStatus *status, SbcDatagramLost lost, void *context);
void sbc_datagrams_free(SbcDatagrams *datagrams);

/* Adds an SBC_LAYER_FRAGMENT. If that completes its packet, returns the payload, to be freed. */
GBytes *sbc_datagrams_add(SbcDatagrams *datagrams, const SbcNetPacket *fragment, SbcMoment now);

/* The first fragment, just added, told all that matters: the rest is no loss of its own. */
void sbc_datagrams_explain(SbcDatagrams *datagrams);

/* Whether any SCTP packet still lacks fragments, and which. */
bool sbc_datagrams_any_lost(const SbcDatagrams *datagrams);
void sbc_datagrams_each_lost(const SbcDatagrams *datagrams, SbcDatagramLost lost, void *context);
