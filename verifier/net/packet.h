/* A packet, as its headers are taken off one by one. */
#pragma once

#include "net/address.h"
#include "net/bytes.h"

typedef enum {
    /* What peeling ends at. */
    SBC_LAYER_SCTP,
    SBC_LAYER_SBCAP,    /* an exported PDU, with no transport left */
    SBC_LAYER_FRAGMENT, /* of an IP packet that may hold SCTP */
    SBC_LAYER_TCP,
    SBC_LAYER_OTHER_UDP,
    SBC_LAYER_ESP,
    SBC_LAYER_OTHER,
    SBC_LAYER_CUT, /* the snap length came first */
    SBC_LAYER_UNKNOWN_LINK,
    SBC_LAYER_TOO_DEEP,
    SBC_LAYER_ENDS,

    /* Headers on the way there. */
    SBC_LAYER_ETHERNET = SBC_LAYER_ENDS,
    SBC_LAYER_VLAN,
    SBC_LAYER_SNAP,
    SBC_LAYER_COOKED,
    SBC_LAYER_COOKED2,
    SBC_LAYER_LOOPBACK,
    SBC_LAYER_IPNET,
    SBC_LAYER_ERF,
    SBC_LAYER_PPP,
    SBC_LAYER_PPPOE,
    SBC_LAYER_EXPORTED,
    SBC_LAYER_MPLS,
    SBC_LAYER_IP,
    SBC_LAYER_IP_OPTIONS,
    SBC_LAYER_IP_FRAGMENT,
    SBC_LAYER_AUTHENTICATION,
    SBC_LAYER_UDP,
    SBC_LAYER_GRE,
    SBC_LAYER_ERSPAN2,
    SBC_LAYER_ERSPAN3,
    SBC_LAYER_VXLAN,
    SBC_LAYER_GENEVE,
    SBC_LAYER_GTP,
} SbcLayer;

typedef struct {
    SbcAddress source, destination;
} SbcPath;

typedef struct {
    SbcBytes bytes; /* what is left */
    SbcPath path;   /* from the innermost IP header */
    unsigned depth; /* IP headers so far */
    bool snapped;   /* the frame was cut by the snap length */
    bool preview;   /* only the first IP fragment: the whole packet may yet come */

    const GArray *sctp_udp_ports; /* uint16_t: those that the user has named, or NULL */

    uint16_t source_port, destination_port; /* of SBC_LAYER_SBCAP or SBC_LAYER_OTHER_UDP */
    struct {
        uint32_t id;
        size_t offset;
        bool more;
        SbcLayer holds;
    } fragment;
} SbcNetPacket;
