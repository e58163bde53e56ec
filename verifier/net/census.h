/* Counts what a capture holds, so that one with no SBc-AP can be explained. */
#pragma once

#include "net/packet.h"

enum {
    SBC_CENSUS_SERVICES = 4
};

typedef struct {
    uint16_t port; /* the lower of the two */
    uint32_t ppid;
} SbcService;

typedef struct {
    uint32_t frames[SBC_LAYER_ENDS];          /* by what they end at */
    char unknown_link[96];                    /* the first link type that could not be read */
    SbcService services[SBC_CENSUS_SERVICES]; /* the first few with data of other protocols */
    size_t service_count;
    uint16_t udp_port; /* of the first datagram that looks like SBc-AP in SCTP, or 0 */
    uint32_t sbcap_packets, sbcap_chunks, cut_chunks; /* the last two: of user data */
} SbcCensus;

/* `name` may be NULL, and `link_type` negative. */
void sbc_census_unknown_link(SbcCensus *census, int link_type, const char *name);
void sbc_census_service(SbcCensus *census, SbcService service);

/* Looks at an SBC_LAYER_OTHER_UDP. */
void sbc_census_udp(SbcCensus *census, const SbcNetPacket *packet);

/* Appends to `holds` a phrase such as "20 frames: 12 TCP, 8 UDP", and to `advice` a sentence. */
void sbc_census_explain(const SbcCensus *census, uint32_t frame_count, GString *holds,
                        GString *advice);
