/* The transport's limits. */
#pragma once

#include "base/clock.h"

enum {
    SBC_MAX_MESSAGE = 16 << 20,
    SBC_MAX_WAITING = 64 << 20,
    SBC_MAX_TUNNELS = 16,
    SBC_MAX_ASSOCIATIONS = 65536,
    SBC_MAX_GAPS = 1000000,
    /* The judge keeps every message, with about 0.8 kB beside its octets and its lists. */
    SBC_MAX_MESSAGES = 3000000,
    SBC_MAX_MESSAGE_OCTETS = 512 << 20,
};

/* Past these, the oldest is forgotten. */
enum {
    SBC_MAX_IP_FRAGMENT_OCTETS = 4 << 20,
    SBC_MAX_HISTORY_OCTETS = 1 << 20,
    SBC_MAX_S1_GAPS = 16, /* in each direction */
    SBC_MAX_PORT_PAIRS = 65536,
};

#define SBC_REFUSE_MESSAGE "an SBc-AP message is longer than the limit of 16 MiB"
#define SBC_REFUSE_WAITING "fragments waiting for reassembly exceed the limit of 64 MiB"
#define SBC_REFUSE_TUNNELS "a packet is nested deeper than the limit of 16 tunnels"
#define SBC_REFUSE_ASSOCIATIONS "SBc-AP associations exceed the limit of 65,536"
#define SBC_REFUSE_GAPS "gaps in the captured data exceed the limit of 1,000,000"
#define SBC_REFUSE_MESSAGES "SBc-AP messages exceed the limit of 3,000,000"
#define SBC_REFUSE_MESSAGE_OCTETS "the SBc-AP messages together exceed the limit of 512 MiB"

/* The longest that a packet is taken to be under way, or its acknowledgement to be held back. */
#define SBC_TRANSIT SBC_SECOND
