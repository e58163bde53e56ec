/* What goes into the transport. */
#pragma once

#include "base/clock.h"

#include <stddef.h>

/* Link types beside those of pcap. */
enum {
    SBC_LINK_UNNUMBERED = -1, /* a link that pcap has no number for */
    SBC_LINK_NO_PACKET = -2,  /* a record that counts as a frame, such as a log entry */
};

typedef struct {
    uint32_t number; /* from 1 */
    SbcTime time;
    int link_type; /* a LINKTYPE_ value, as in a pcap file */
    const uint8_t *data;
    size_t captured;       /* octets in `data` */
    size_t length;         /* octets on the wire */
    const char *link_name; /* the link type in words, or NULL */
} SbcFrame;
