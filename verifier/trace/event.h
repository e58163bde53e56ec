/* What a trace is made of: events, the nodes that exchange them, and alerts. A link is NULL if
 * there is none. Everything lasts as long as the trace. */
#pragma once

#include "net/net.h"
#include "sbcap/message.h"
#include "trace/account.h"
#include "trace/footprint.h"

typedef struct SbcEvent SbcEvent;
typedef struct SbcAlert SbcAlert;
typedef struct SbcLeg SbcLeg;

/* In the order of sending. */
typedef struct {
    SbcEvent **items;
    size_t count;
} SbcEvents;

/* The losses in one direction, by `until`. */
typedef struct {
    const SbcLoss *loss;
    const SbcLoss *earliest; /* of this and the later ones, that with the least `since` */
} SbcGap;

/* A CBC and an MME, over all their associations. */
typedef struct {
    uint32_t number;           /* from 0 */
    uint32_t cbc, mme;         /* nodes of the topology */
    GPtrArray *of_cbc;         /* all the CBC's pairs */
    GPtrArray *flows;          /* of SbcFlow */
    GArray *gaps[SBC_MME + 1]; /* of SbcGap, by sender; NULL if there is none */
    bool heard[SBC_MME + 1];   /* the capture holds that direction */
    SbcEvents unsolicited;     /* its messages that carry no reference */
} SbcPair;

/* What a node does at one go: a request with its copies for other MMEs, or the failure indications
 * that come within the timeout. Anything else that is not a reply is a burst of one. */
typedef struct {
    SbcEvents events;           /* the first is its lead */
    SbcEvents indications;      /* of all the copies */
    const SbcArea *area;        /* of all the copies; NULL if it is unknown */
    struct SbcKnownUnion *memo; /* see sbc_burst_places() */
} SbcBurst;

/* An alert on one MME. */
struct SbcLeg {
    const SbcPair *pair;
    SbcEvent *start;          /* the latest that is no repeat or reload */
    const SbcEvent *ended_by; /* the stop that left nothing, or the start if it was refused */
    SbcTime expires;
    SbcFootprint footprint; /* what is left of it */
    SbcLeg *next;
};

/* One use of a reference by one CBC, over all its MMEs. */
struct SbcAlert {
    uint32_t number;  /* from 1 */
    SbcEvents events; /* all of them */
    /* The leads of its requests, and of the stray stops that were meant for it. */
    SbcEvents requests;
    SbcEvent *start; /* the first; NULL if it is not in the capture */
    SbcLeg *legs;    /* the latest on each MME */
    SbcAlert *next_use;
};

/* What only a start or stop request has. */
typedef struct {
    SbcLeg *leg;
    const SbcArea *area;      /* NULL if it is unknown */
    SbcEvent *original;       /* of a repeat: the unanswered request that it repeats */
    const SbcEvent *previous; /* of a start: that under which its reference is already running */
    SbcEvent *error;          /* the Error-Indication that answers it, as it is faulty */
    SbcEvents repeats, indications;
    SbcSet reported;  /* if it has copies: the cells that its own indications list */
    SbcEvents strays; /* indications under an unknown reference that may be meant for it */
} SbcRequest;

/* A message, at its place in the order of sending. */
struct SbcEvent {
    const SbcNetMessage *wire; /* frame and bytes */
    const SbcMessage *message;
    SbcPair *pair;
    SbcAlert *alert;
    SbcBurst *burst;        /* NULL for a reply, a repeat and a reload */
    SbcRequest *as_request; /* NULL for any other message */
    SbcEvent *request;      /* of a response or indication */
    SbcEvent *response;     /* of a request */
    const SbcEvent *start;  /* of a stop request: the start that it names */
    const SbcEvent *stop;   /* of a start request: the first stop that names it */
    /* A guess: the request that a stray indication is meant for, the start that a stray stop is
     * meant for, or the message that an Error-Indication complains of. */
    SbcEvent *meant;
    SbcTime time; /* never less than that of the event before */
    uint32_t position;
    SbcKind kind : 8;
    SbcParty sender : 8;
    SbcAccount account : 8; /* as far as the protocol tells; SBC_AS_STEP if it leaves that open */
    bool nameless;          /* its reference is that of no alert requested so far */
};

/* The list must have been built by this function alone, from that arena. */
void sbc_events_add(SbcArena *arena, SbcEvents *events, SbcEvent *event);
void sbc_events_sort(SbcEvents events);

/* The index of the first event at or after a position. */
size_t sbc_events_from(SbcEvents events, uint32_t position);

/* The same by time. */
size_t sbc_events_since(SbcEvents events, SbcTime time);

/* The first event on that pair, or NULL. */
SbcEvent *sbc_events_on(SbcEvents events, const SbcPair *pair);

/* The union of the places that an IE lists in them. */
SbcSet sbc_events_places(SbcArena *arena, SbcEvents events, SbcIeId ie);

/* The same for a burst's own events, or for an IE of theirs its indications. It is worked out once,
 * in the trace's arena. Nothing else changes a finished trace, and this takes a lock, so threads
 * may share one. */
SbcSet sbc_burst_places(SbcArena *arena, SbcBurst *burst, SbcIeId ie);

static inline uint32_t sbc_frame(const SbcEvent *event)
{
    return event ? event->wire->frame : 0;
}

static inline SbcEvent *sbc_lead(const SbcEvent *event)
{
    return event->burst ? event->burst->events.items[0] : NULL;
}

static inline SbcParty sbc_other_party(SbcParty party)
{
    return party == SBC_CBC ? SBC_MME : SBC_CBC;
}

static inline bool sbc_is_response(const SbcEvent *event)
{
    return event->kind == SBC_START_RESPONSE || event->kind == SBC_STOP_RESPONSE;
}

/* The kind of request that a message replies to, or SBC_UNKNOWN_MESSAGE. */
SbcKind sbc_replies_to(const SbcEvent *event);

/* Each request is followed by its response and its indication. */
G_STATIC_ASSERT(SBC_START_REQUEST + 1 == SBC_START_RESPONSE &&
                SBC_START_REQUEST + 2 == SBC_START_INDICATION);
G_STATIC_ASSERT(SBC_STOP_REQUEST + 1 == SBC_STOP_RESPONSE &&
                SBC_STOP_REQUEST + 2 == SBC_STOP_INDICATION);

static inline SbcKind sbc_response_kind(SbcKind request)
{
    return request + 1;
}

static inline SbcKind sbc_indication_kind(SbcKind request)
{
    return request + 2;
}

/* Its MME has answered it, or a repeat of it, with a Cause other than 0. */
bool sbc_is_refused(const SbcEvent *request);

/* Its MME has answered it, or a repeat of it, and has not refused. */
bool sbc_is_accepted(const SbcEvent *request);

bool sbc_asks_for_indications(const SbcEvent *request);

/* It breaks a rule of the encoding, so that its receiver may complain. */
bool sbc_is_garbled(const SbcEvent *event);

/* Whether two messages have the identifier or the serial number in common. */
bool sbc_shares_half_a_reference(const SbcMessage *a, const SbcMessage *b);

typedef enum {
    SBC_RUNNING,
    SBC_NOT_ACCEPTED,
    SBC_STOPPED,
    SBC_EXPIRED,
} SbcAlertState;

/* When the broadcasts that a start asks for are over, or SBC_NEVER. */
SbcTime sbc_expiry(const SbcEvent *start);

/* The state of a start's alert on its MME, just before another message. */
SbcAlertState sbc_leg_state(const SbcEvent *start, const SbcEvent *now);

/* The alert's latest leg on that pair, or NULL. */
SbcLeg *sbc_alert_leg(const SbcAlert *alert, const SbcPair *pair);

/* When the alert was last on any MME, or SBC_NEVER. With no start, that of its last message. */
SbcTime sbc_alert_end(const SbcAlert *alert);
