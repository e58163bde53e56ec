/* Whether a message reached its receiver, as far as SCTP shows. */
#pragma once

#include "net/message.h"
#include "net/topology.h"

typedef enum {
    /* The capture cannot show it: it has no SACKs, or only exported PDUs. */
    SBC_DELIVERY_UNKNOWN,
    /* A cumulative TSN covers all of it. A gap block is not enough, as the message then waits
     * behind one that is missing. */
    SBC_DELIVERY_ACKNOWLEDGED,
    /* Nothing acknowledges it, though the capture would show that; or its sender abandoned it. */
    SBC_DELIVERY_UNACKNOWLEDGED,
    /* Its checksum is wrong, and a later copy whose checksum holds differs. That copy was given as
     * a message of its own. This one is not what was sent: neither judge nor count it. */
    SBC_DELIVERY_CORRUPT,
} SbcDelivery;

/* For a message of the net that gave the topology, in O(log n). More frames may change the answer.
 */
SbcDelivery sbc_topology_delivery(const SbcTopology *topology, const SbcNetMessage *message);
