/* What a capture shows apart from its messages: who talks to whom, and what is missing from it. */
#pragma once

#include "base/clock.h"
#include "net/address.h"

/* The addresses that some SBc-AP associations share. The two ends of one association are
 * different nodes even if they have the same address, as on a loopback interface. */
typedef struct {
    const SbcAddress *addresses; /* at least one; the first seen comes first */
    size_t address_count;
    uint32_t last_frame; /* of the last packet that it sent in such an association, or 0 */
} SbcNode;

static inline bool sbc_node_has_address(const SbcNode *node, const SbcAddress *address)
{
    for (size_t i = 0; i < node->address_count; i++) {
        if (sbc_address_equal(&node->addresses[i], address))
            return true;
    }
    return false;
}

/* One direction of an SBc-AP association. It exists once either direction has been seen. */
typedef struct {
    uint32_t from, to;   /* nodes */
    uint32_t reverse;    /* the other direction's flow */
    uint32_t last_frame; /* of the last packet in this direction, or 0 */
    /* The association is live from `up` until `down`. `up` is INT64_MIN if the handshake came
     * before the capture, and SBC_NEVER if it did not succeed. */
    SbcTime up, down;
} SbcFlow;

typedef enum {
    SBC_LOSS_TSN_GAP,      /* later data came, this never did */
    SBC_LOSS_ACKNOWLEDGED, /* the peer acknowledged data that the capture lacks */
    SBC_LOSS_SNAPPED,      /* a packet was cut by the snap length */
    SBC_LOSS_INCOMPLETE,   /* fragments of a message or of an IP packet are missing */
} SbcLossKind;

/* User data that was sent, or may have been, and that the capture does not hold. */
typedef struct {
    SbcLossKind kind;
    uint32_t flow;
    uint32_t frame;       /* where it shows */
    SbcTime since, until; /* it was sent between these times: as narrow as the capture proves */
} SbcLoss;

typedef struct {
    const SbcNode *nodes;
    size_t node_count;
    const SbcFlow *flows;
    size_t flow_count;
    const SbcLoss *losses; /* by `until` */
    size_t loss_count;

    uint32_t frame_count;
    SbcTime first_time, last_time; /* of any packet, on the steady clock (see SbcNetMessage) */
    uint32_t clock_step_frame;     /* the first frame whose stamp is over 1 s back, or 0 */
    bool cut_short;                /* the file ends in the middle of a packet */
    const char *refusal;           /* the limit that the capture went past, or NULL */
    uint32_t unread_frames;        /* of link types that cannot be read: they may hold SBc-AP */
    const char *unread_link;       /* the first such type, by number and name, or NULL */

    /* TSNs whose copies differ, where the checksums do not tell which is right: both hold, or
     * neither does. The first copy was read. The frame is that of the first to differ, or 0. */
    uint32_t conflict_count, conflict_frame;

    const struct SbcAssociations *associations; /* for sbc_topology_delivery() alone */
} SbcTopology;
