/* Gives Wireshark's frames to the core.
 *
 * The core gets each frame whole, as it does from the command, so the two find the same messages
 * on the same frames whatever Wireshark's SCTP dissector hands up. Only where the core cannot get
 * as far as SCTP and Wireshark can, as in decrypted ESP, does it get Wireshark's SCTP packet. */
#pragma once

#include "compat.h"

#include "capture/encapsulation.h"
#include "net/net.h"

typedef struct {
    SbcNet *net;
    uint32_t last_frame;
    bool refused;       /* the capture is past one of the core's limits */
    bool follows_stock; /* Decode As has given the stock dissector a PPID, on whatever port */
    uint8_t ports[(UINT16_MAX + 1) / 8]; /* those taken from Decode As, as bits */
    SbcLastLink link;
} SbcFeed;

/* Call it once the stock dissectors are in their tables. */
void sbc_feed_handoff(int protocol);

/* Also gives the net the ports that Decode As has given to the stock SBc-AP and SCTP dissectors. */
void sbc_feed_init(SbcFeed *feed, SbcNet *net);

/* Call it after Wireshark has dissected the frame. Returns its stamp. */
SbcTime sbc_feed_frame(SbcFeed *feed, tvbuff_t *tvb, packet_info *pinfo);

/* Whether the stock SBc-AP dissector has had anything of this frame. */
bool sbc_stock_has_dissected(const packet_info *pinfo);
