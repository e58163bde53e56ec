/* Finds the messages for one step of a match. For use within match/ alone. */
#pragma once

#include "expr/eval.h"
#include "match/match.h"

typedef enum {
    SBC_FREE,
    SBC_TAKEN,   /* by a run */
    SBC_EARLIER, /* than the part */
    SBC_HIDDEN,  /* later than the part, or ignored */
} SbcOwnership;

typedef struct {
    uint8_t ownership : 7;
    uint8_t held : 1; /* by the match at hand */
} SbcOwner;

typedef struct {
    SbcScene scene; /* its `self` is the slot to fill */
    SbcArena *arena;
    SbcOwner *owners;                /* by position */
    uint32_t *skips[SBC_KIND_LIMIT]; /* for each lead of a kind: so many from it on are not free */
    bool hasty;                      /* see SbcMatchOptions */
    size_t bound;                    /* on the messages that one search weighs */
    size_t spare; /* how many more the look-ups by key may weigh in all, before that bounds them */

    /* What the match at hand may take beside free messages. */
    SbcEvent *wanted; /* a free message that it must take; until it has, any earlier one will do */
    bool borrowing;   /* even one from before the part, and any step may take the wanted one */
    SbcEvents cast;   /* if there are any: these starts and no others, whoever has them */
    bool one_pair;    /* the step is for one MME of several */

    /* What the last search came to. */
    SbcFit fit;
    bool untied, cut_short;
} SbcSearch;

static inline SbcOwnership sbc_ownership(const SbcSearch *search, const SbcEvent *event)
{
    return search->owners[event->position].ownership;
}

/* Whether the match at hand may take a message for a step that chooses one. */
bool sbc_may_take(const SbcSearch *search, const SbcStep *step, const SbcEvent *event);

/* Whether a step's table fails a message for the IEs that it has, unless that is waived. */
bool sbc_plainly_fails(const SbcTrace *trace, const SbcStep *step, const SbcEvent *event);

/* The index of the first free lead of a kind, from that one on; or their count. */
size_t sbc_next_free(SbcSearch *search, SbcKind kind, size_t index);

/* Gives a slot a message with its copies, or alone where the flow has other steps for those. With
 * NULL it empties the slot. */
void sbc_slot_put(const SbcSearch *search, SbcSlot *slot, SbcEvent *event);

/* Whether a pair of nodes is one that the slot's step speaks of. */
bool sbc_is_step_pair(const SbcSlot *slot, const SbcPair *pair, SbcNodeChoice mme);

/* Each fills the slot for one type of step, given its cause and pair. For a silence, the messages
 * are those that break it. */
void sbc_find_sent(SbcSearch *search, SbcSlot *slot);
void sbc_find_responses(SbcSearch *search, SbcSlot *slot);
void sbc_find_indications(SbcSearch *search, SbcSlot *slot);
void sbc_find_one_indication(SbcSearch *search, SbcSlot *slot);
void sbc_find_noise(SbcSearch *search, SbcSlot *slot);
