/* What goes into the transport. */
#pragma once

#include "base/clock.h"

#include <stddef.h>

/* Link types beside those of pcap. */
enum {
    SBC_LINK_UNNUMBERED = -1, /* a link that pcap has no number for */
    SBC_LINK_NO_PACKET = -2,  /* a record that counts as a frame, such as a log entry */
};

/* What a pcapng file says about an interface. The strings may be NULL. */
typedef struct {
    uint32_t id;
    const char *name, *description;
    const char *const *comments;
} SbcInterface;

/* All that it points to lasts only for the call that it is given to. */
typedef struct {
    uint32_t number; /* from 1 */
    SbcTime time;
    int link_type; /* a LINKTYPE_ value, as in a pcap file */
    const uint8_t *data;
    size_t captured;       /* octets in `data` */
    size_t length;         /* octets on the wire */
    const char *link_name; /* the link type in words, or NULL */

    /* From pcapng, and of no concern to the transport. Each may be NULL. A list of comments ends in
     * NULL, and each is valid UTF-8. */
    const char *const *comments;
    const char *const *file_comments; /* of the section that the frame is in */
    const SbcInterface *captured_on;
    const uint8_t *block; /* of SBC_LINK_NO_PACKET: its whole block, if that is little-endian */
    size_t block_size;
} SbcFrame;
