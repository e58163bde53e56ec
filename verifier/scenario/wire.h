/* What a capture of a scenario holds: SCTP packets, Ethernet frames, a pcap file. The same scenario
 * always gives the same bytes. */
#pragma once

#include "net/net.h"
#include "scenario/scenario.h"

#include <stdio.h>

/* The scenario's zero: 2025-01-15 10:00:00 UTC. Associations open in the second before it. */
#define SBC_SCENARIO_ZERO (INT64_C(1736935200) * SBC_SECOND)

typedef struct {
    SbcTime time; /* from 1970 */
    unsigned from, to;
    uint16_t from_port, to_port;
    uint32_t tag;
    const uint8_t *chunks; /* padded; they last only for the call */
    size_t size;
    const SbcScenarioMessage *message; /* whose DATA chunk it holds, or NULL */
} SbcScenarioPacket;

typedef void (*SbcScenarioSink)(const SbcScenarioPacket *packet, void *context);

/* Gives each captured packet in turn, with one chunk in each. False at a message that cannot be
 * encoded, which a scenario has only if it was changed after reading. */
bool sbc_scenario_play(const SbcScenario *scenario, SbcScenarioSink sink, void *context,
                       GError **error);

/* Makes `frame` the packet's Ethernet frame. */
void sbc_packet_frame(const SbcScenario *scenario, const SbcScenarioPacket *packet,
                      GByteArray *frame);

/* Feeds the packet's frame, as the frame with that number. */
void sbc_packet_feed(const SbcScenario *scenario, const SbcScenarioPacket *packet, uint32_t number,
                     SbcNet *net);

/* Feeds all frames. */
bool sbc_scenario_feed(const SbcScenario *scenario, SbcNet *net, GError **error);

/* Writes a pcap file. The caller checks the stream for errors. */
bool sbc_scenario_write(const SbcScenario *scenario, FILE *out, GError **error);

/* Appends the low `size` octets of a number, most significant first. */
void sbc_append_number(GByteArray *out, uint64_t number, unsigned size);
