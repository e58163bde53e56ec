/* The CBE's side of a trace: its CAP messages on the capture's clock, and the block that each start
 * belongs to. No field links the two sides, so text does, and then time. */
#pragma once

#include "cap/wording.h"
#include "trace/event.h"

typedef struct SbcCapEvent SbcCapEvent;

/* An Alert with its Updates and Cancels. */
typedef struct {
    GPtrArray *events; /* of SbcCapEvent, by time */
    GPtrArray *alerts; /* of SbcAlert: what the CBC has started for it */
} SbcCapThread;

typedef struct {
    const SbcCapInfo *info;
    const SbcCapEvent *event;
    SbcWordings wordings;
    SbcEvents starts; /* the leads that satisfy it */
} SbcCapBlock;

/* A Cancel that names several threads is an event of each. */
struct SbcCapEvent {
    const SbcCapMessage *message;
    SbcCapThread *thread;       /* NULL if the message is passed over */
    const char *passed_over;    /* why, as a clause */
    const SbcCapEvent *changes; /* the thread's Alert or Update before this, or NULL */
    const SbcCapEvent *next;    /* in the thread */
    SbcCapBlock *blocks;        /* none for a Cancel */
    size_t block_count;
    SbcTime time; /* SBC_NEVER if there is no clock */
};

/* How well a content fits a block. */
typedef enum {
    SBC_SAYS_OTHER,
    SBC_SAYS_FIELDS, /* some of its fields, but not those that are meant for broadcast */
    SBC_SAYS_WORDING,
} SbcSaying;

SbcSaying sbc_saying(SbcArena *arena, const SbcCapBlock *block, const SbcContent *content);

typedef struct {
    const SbcCapBlock *block; /* NULL if no CAP message asks for the start */
    /* It changes what the block has already started, so its area and timing are another message's,
     * which was not given. */
    bool is_sequel;
} SbcCapPairing;

typedef struct {
    GPtrArray *events; /* by time */
    GPtrArray *threads;
    SbcCapPairing *pairings; /* by the position of a lead */
    bool has_clock;
    SbcTime offset; /* from a CAP time to the capture's */
    /* Of the part that is judged: its first frame or 0, and the times between which what falls due
     * is its own. */
    uint32_t first_frame;
    SbcTime since, until;
    SbcTime from; /* when the messages that are its own begin */
} SbcCapTrace;

/* Of a start or a copy of it; NULL for any other message, and if `cap` is NULL. */
static inline const SbcCapPairing *sbc_pairing_of(const SbcCapTrace *cap, const SbcEvent *event)
{
    bool is_start = cap && event && event->kind == SBC_START_REQUEST && event->burst;
    const SbcCapPairing *pairing = is_start ? &cap->pairings[sbc_lead(event)->position] : NULL;
    return pairing && pairing->block ? pairing : NULL;
}

/* A CAP time on the capture's clock, or SBC_NEVER. */
SbcTime sbc_cap_time(const SbcCapTrace *cap, SbcTime time);

/* Orders and ties the messages, of which identical copies count once. `choices` is `cap_text`. */
SbcCapTrace *sbc_cap_trace_new(SbcArena *arena, const GPtrArray *messages,
                               const GPtrArray *choices);
void sbc_cap_trace_clear(SbcCapTrace *cap);

/* One start serves all the blocks of a message that have one text, and so covers all their areas.
 */
typedef struct {
    SbcFigures figures;
    const char *bad_figure; /* as in SbcCapInfo */
    bool has_geocode_area;
} SbcCapArea;

bool sbc_cap_same_text(const SbcCapBlock *a, const SbcCapBlock *b);
SbcCapArea sbc_cap_block_area(SbcArena *arena, const SbcCapBlock *block);

/* The area of a whole message, such as a Cancel. */
SbcCapArea sbc_cap_message_area(SbcArena *arena, const SbcCapMessage *message);
