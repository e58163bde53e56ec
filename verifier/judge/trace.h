/* The messages in the order of sending, linked by what the protocol says of them: who is the CBC,
 * which reply belongs to which request, and when each alert runs. No test case is involved. */
#pragma once

#include "judge/outcome.h"
#include "judge/recording.h"

enum {
    /* How many messages a search looks through. It keeps the time linear in the capture. */
    SBC_REACH = 64,
};

typedef struct SbcTraced SbcTraced;
typedef struct SbcPair SbcPair;
typedef struct SbcAlert SbcAlert;
typedef struct SbcLeg SbcLeg;

/* Messages in the order of sending. */
typedef struct {
    SbcTraced **items;
    size_t count;
} SbcList;

/* A CBC. */
typedef struct {
    GPtrArray *pairs;
    GHashTable *alerts;  /* a reference to its latest alert */
    GHashTable *stops;   /* with several MMEs: a reference to its latest stop through any */
    GPtrArray *restarts; /* of SbcTraced */
} SbcCentre;

/* The losses in one direction, by `until`. */
typedef struct {
    const SbcLoss *loss;
    const SbcLoss *earliest; /* of this and the later ones, that with the least `since` */
} SbcGap;

/* A CBC and an MME, over all their associations. */
struct SbcPair {
    uint32_t cbc, mme;
    SbcCentre *centre;
    SbcList messages[SBC_KIND_LIMIT];
    GHashTable *kin;  /* an identifier, scope and message code to the latest request with them */
    GPtrArray *flows; /* of SbcFlow */
    GArray *gaps[SBC_MME + 1]; /* of SbcGap, by sender; NULL if there is none */
    bool heard[SBC_MME + 1];   /* the capture holds that direction */
    SbcLeg *legs;              /* those that may still run */
};

/* An area that changes in place, so that many small starts or stops do not each copy it. */
typedef struct {
    SbcArea area;
    size_t room[SBC_AREA_KINDS]; /* for so many places; 0 while they are a message's */
} SbcOwnArea;

/* An alert on one MME. */
struct SbcLeg {
    SbcAlert *alert;
    SbcPair *pair;
    SbcTraced *start;          /* the latest that is no repeat or reload */
    const SbcTraced *ended_by; /* the stop that left nothing, or the start if it was refused */
    SbcTime expires;
    const SbcArea *area; /* what is left of it; NULL if that is unknown */
    SbcOwnArea *own;     /* holds `area` while no message refers to it */
    SbcLeg *next_of_alert, *next_of_pair;
};

/* The first request of a kind for an alert, and the first that goes to another MME than it. */
typedef struct {
    SbcTraced *first, *elsewhere;
} SbcSpread;

/* One use of a reference by one CBC. */
struct SbcAlert {
    uint32_t number;
    SbcLeg *legs; /* the latest for each MME; none if the start came before the capture */
    SbcSpread starts, stops;
    SbcTraced *last_reload;
};

/* What only a start or stop request has. */
typedef struct {
    SbcAlert *alert;
    SbcLeg *leg;
    const SbcArea *area;                /* NULL if it is unknown */
    SbcTraced *previous_kin, *next_kin; /* see SbcPair */
    SbcTraced *original;                /* of a repeat: the unanswered request that it repeats */
    SbcTraced *repeats;                 /* the latest first, linked by `next` */
    SbcTraced *indications;             /* in order, linked by `next`; strays too */
    bool reload;                        /* it restores an alert after a restart */
} SbcRequest;

struct SbcTraced {
    SbcEvent event;
    SbcPair *pair;
    SbcRequest *as_request;
    SbcTraced *next;
    SbcTime time; /* never less than that of the message before */
    uint32_t position;
    /* A reply whose reference fits no request, which may yet be linked to the likeliest one, or a
     * stop of an alert that was never started or is over. */
    bool stray;
};

typedef struct {
    SbcArena *arena;
    const SbcTopology *topology;
    SbcTime timeout;
    SbcList messages;
    GPtrArray *pairs, *centres;
    uint32_t alert_count;
    SbcSet enbs; /* that the messages name */
} SbcTrace;

/* Traces the recording's messages with those indexes, which rise; NULL stands for all of them. */
SbcTrace *sbc_trace_new(SbcRecording *recording, const GArray *indexes, SbcTime timeout);
void sbc_trace_free(SbcTrace *trace);

static inline const SbcMessage *sbc_message(const SbcTraced *traced)
{
    return traced->event.message;
}

static inline uint32_t sbc_frame(const SbcTraced *traced)
{
    return traced ? traced->event.wire->frame : 0;
}

static inline SbcTraced *sbc_traced(const SbcEvent *event)
{
    return (SbcTraced *)event;
}

static inline SbcParty sbc_other_party(SbcParty party)
{
    return party == SBC_CBC ? SBC_MME : SBC_CBC;
}

/* The index of the first message in the list at or after a position. */
size_t sbc_list_from(SbcList list, uint32_t position);

/* Its MME has answered with a Cause other than 0. */
bool sbc_is_refused(const SbcTraced *request);

/* Its MME has answered it, or a repeat of it, and has not refused. */
bool sbc_is_accepted(const SbcTraced *request);

bool sbc_asks_for_indications(const SbcTraced *request);

/* Whether two messages have the identifier or the serial number in common. */
bool sbc_shares_half_a_reference(const SbcTraced *a, const SbcTraced *b);

/* The stages of sbc_trace_new(), in their order. */
void sbc_trace_responses(SbcTrace *trace); /* replies.c; it may reorder the messages */
void sbc_trace_near_replies(SbcTrace *trace);
void sbc_trace_alerts(SbcTrace *trace); /* alerts.c */

typedef enum {
    SBC_RUNNING,
    SBC_NOT_ACCEPTED,
    SBC_STOPPED,
    SBC_EXPIRED,
} SbcAlertState;

/* The state of a start's alert just before another message. */
SbcAlertState sbc_alert_state(const SbcTraced *start, const SbcTraced *now);
