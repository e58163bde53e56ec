/* What happened between the MMEs and their eNBs: who the eNBs are, and each request's way to them
 * and back. */
#pragma once

#include "trace/enb.h"
#include "trace/trace.h"

/* What S1AP shows of one message of SBc-AP. */
typedef struct {
    GPtrArray *forwards;      /* of a request: its SbcS1Event, in order; NULL if there is none */
    const SbcS1Event *source; /* of a restart or failure indication */
    /* Requests to one MME under one reference, whose indications cannot be told apart. */
    const SbcEvent *earlier, *later;
} SbcS1Links;

typedef struct {
    const SbcTrace *trace;
    const SbcTopology *topology; /* that of S1AP */
    const char *refusal;         /* the limit at which the reading of S1AP ended, or NULL */
    SbcArena *arena;
    SbcS1Event *events; /* by frame */
    size_t event_count;
    GPtrArray *enbs;     /* one for each association of an MME */
    GPtrArray **enbs_of; /* by node of SBc-AP: those tied to that MME, or NULL */
    SbcS1Links *links;   /* by position */
    bool is_window;      /* so an S1AP request may be the twin of a message that it lacks */
    bool forwards;       /* some S1 address is tied by a request that it forwards */
    bool has_untied;     /* some eNB is set up at an S1 address that is tied to no MME */

    /* Private. */
    GPtrArray *lists;      /* owns those above */
    GHashTable *by_id;     /* from an eNB's place to a GSList of the SbcEnb that own it */
    GHashTable *forwarded; /* the first SbcS1Event of each twin and eNB */
} SbcS1Trace;

static inline const SbcS1Links *sbc_s1_links(const SbcS1Trace *s1, const SbcEvent *event)
{
    return &s1->links[event->position];
}

/* The first S1AP request by which an eNB got that of SBc-AP, or NULL. */
const SbcS1Event *sbc_s1_forward(const SbcS1Trace *s1, const SbcEvent *request, const SbcEnb *enb);

/* The associations of the eNB with that id, on all MMEs. */
const GSList *sbc_s1_enbs_named(const SbcS1Trace *s1, SbcPlace id);

/* The eNB that owns a cell and is connected to the request's MME when that comes, or NULL. */
const SbcEnb *sbc_s1_owner(const SbcS1Trace *s1, const SbcEvent *request, SbcPlace cell);

/* A loss on an eNB's association that may lie between two times, or NULL. With no sender it is in
 * either direction. */
const SbcLoss *sbc_s1_find_loss(const SbcS1Trace *s1, const SbcEnb *enb, SbcParty sender,
                                SbcTime from, SbcTime until);

/* The events of a frame: the index of the first that is not before it. */
size_t sbc_s1_events_from(const SbcS1Trace *s1, uint32_t frame);

/* "eNB 001-01:0x12345", or by its address if it has given no id. */
void sbc_s1_append_enb(GString *out, const SbcS1Trace *s1, const SbcEnb *enb);
