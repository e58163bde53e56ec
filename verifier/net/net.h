/* Turns frames into SBc-AP messages: links, tunnels, IP and SCTP. The caller brings the bytes and
 * the time. */
#pragma once

#include "net/delivery.h"
#include "net/frame.h"
#include "net/message.h"
#include "net/topology.h"

typedef struct SbcNet SbcNet;

SbcNet *sbc_net_new(SbcMessageSink sink, void *context);
void sbc_net_free(SbcNet *net);

/* Takes this SCTP port for SBc-AP too, beside SBC_PORT and SBC_PPID. */
void sbc_net_add_port(SbcNet *net, uint16_t port);

/* Takes what goes to or from this UDP port for SCTP (RFC 6951), beside port 9899. */
void sbc_net_add_udp_port(SbcNet *net, uint16_t port);

/* Follows S1AP too, on SBC_S1_PORT or with SBC_S1_PPID, and gives the sink those of its messages
 * that the filter wants. Call it once, before any frame. S1AP has no say in the clock, and its
 * flows are those of its own topology. */
void sbc_net_follow_s1ap(SbcNet *net, SbcMessageFilter wants, SbcMessageSink sink, void *context);

bool sbc_net_reads_link(int link_type);

/* Whether sbc_net_feed() would get through the frame's headers, to SCTP or to a fragment. */
bool sbc_net_finds_sctp(const SbcNet *net, const SbcFrame *frame);

/* How many SCTP packets the frames so far have given. */
uint32_t sbc_net_sctp_count(const SbcNet *net);

/* Each returns false once a limit is passed: the topology's `refusal` names it. */
bool sbc_net_feed(SbcNet *net, const SbcFrame *frame);

/* For a caller that has found the SCTP packet itself; the frame's link type is not read. */
bool sbc_net_feed_sctp(SbcNet *net, const SbcFrame *packet, const SbcAddress *source,
                       const SbcAddress *destination);

/* Notes a frame whose content is not fed. Doing so for a frame that is also fed does no harm. */
void sbc_net_tick(SbcNet *net, uint32_t frame, SbcTime time);

/* The topology's `last_time`, at no cost. */
SbcTime sbc_net_now(const SbcNet *net);

void sbc_net_mark_cut_short(SbcNet *net);

/* The topology as if the capture ended here; more frames may still be fed. It lasts until the next
 * call with this net. It is worked out again only after a new association or loss. */
const SbcTopology *sbc_net_topology(SbcNet *net);

/* The same for S1AP; NULL if it is not followed. Its `refusal` ends only the reading of S1AP. */
const SbcTopology *sbc_net_s1_topology(SbcNet *net);

/* For a capture with no SBc-AP: what it does hold (a phrase: "20 frames: 12 TCP, 8 UDP"), and what
 * to try (whole sentences). */
void sbc_net_explain_silence(const SbcNet *net, GString *holds, GString *advice);
