/* What the eNB side of a trace is made of. A link is NULL if there is none. */
#pragma once

#include "s1ap/message.h"
#include "trace/event.h"

#define SBC_UNTIED UINT32_MAX

typedef struct SbcEnb SbcEnb;
typedef struct SbcS1Event SbcS1Event;

struct SbcS1Event {
    const SbcNetMessage *wire;
    const SbcS1Message *message;
    SbcEnb *enb;
    SbcS1Event *request;  /* of a response */
    SbcS1Event *response; /* of a request */
    /* On SBc-AP: the request that it forwards or answers, or the first indication that relays it.
     */
    const SbcEvent *twin;
    SbcParty sender;
};

/* What the MME knows of an eNB from one frame on. */
typedef struct {
    const SbcNetMessage *since; /* of frame 0 if it is from before the capture */
    SbcSet tais;                /* absent if the MME has refused the eNB, or they do not decode */
} SbcEnbSetup;

/* An eNB as one S1 association shows it: only that tells who answered. */
struct SbcEnb {
    const SbcFlow *down, *up; /* from the MME, and to it */
    uint32_t mme;             /* the node of SBc-AP's topology, or SBC_UNTIED */
    SbcPlace id;              /* as it has given it, or 0 */
    SbcSet owns; /* as eNBs: that id, and those that the cells in its answers suggest */
    GPtrArray *events;
    GArray *setups;    /* of SbcEnbSetup, by frame; NULL if there is none */
    GPtrArray *losses; /* of SbcLoss, in either direction; NULL if there is none */
};

static inline uint32_t sbc_s1_frame(const SbcS1Event *event)
{
    return event ? event->wire->frame : 0;
}

static inline bool sbc_s1_is_request(const SbcS1Event *event)
{
    return event->message->kind == SBC_S1_START_REQUEST ||
           event->message->kind == SBC_S1_KILL_REQUEST;
}

static inline bool sbc_s1_is_indication(const SbcS1Event *event)
{
    return event->message->kind == SBC_S1_RESTART_INDICATION ||
           event->message->kind == SBC_S1_FAILURE_INDICATION;
}

/* The cells that it lists. */
static inline SbcSet sbc_s1_cells(const SbcS1Event *event)
{
    return sbc_places(&event->message->twin, sbc_cells_ie(event->message->twin.kind));
}

/* Whether a request has a response that tells what became of it. */
bool sbc_s1_is_answered(const SbcS1Event *request);

/* The cells that the eNBs list in their answers to these requests (SbcS1Event), or to NULL. */
SbcSet sbc_s1_confirmed(SbcArena *arena, const GPtrArray *requests);

/* The index of its first event that is not before a frame. */
size_t sbc_enb_events_from(const SbcEnb *enb, uint32_t frame);

/* The setup in force at a time, or NULL if the capture shows none. */
const SbcEnbSetup *sbc_enb_setup(const SbcEnb *enb, SbcTime time);

/* Whether the association is live all the while. */
bool sbc_enb_is_live(const SbcEnb *enb, SbcTime from, SbcTime until);

/* Whether two associations are live at some same time. */
bool sbc_enbs_coexist(const SbcEnb *a, const SbcEnb *b);

/* Whether its TAs are known, and include none of these at either time. */
bool sbc_enb_is_outside(const SbcEnb *enb, SbcSet tais, SbcTime from, SbcTime until);
