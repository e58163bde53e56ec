/* What judging a capture found. Strings may hold any text: escape them where they are shown. */
#pragma once

#include "cbe/demand.h"
#include "rules/rules.h"
#include "trace/s1_side.h"

typedef struct {
    const SbcEvent *event;
    const char *step; /* NULL if it gets only the protocol checks */
} SbcRunMessage;

typedef struct {
    const SbcCase *test_case; /* NULL: the protocol checks alone */
    unsigned iteration;       /* from 1; 0 if there is none or it cannot be told */
    unsigned option;          /* likewise */
    const char *option_title;
    bool set_aside; /* it lacks the stimulus that another run has: protocol checks only */
    SbcResult verdict;
    unsigned counts[SBC_RESULT_LIMIT];
    const SbcFinding *findings; /* all but those that passed */
    size_t finding_count;
    const SbcRunMessage *messages; /* in order */
    size_t message_count;
    const SbcCase *const *satisfies; /* with no case: those that it passes, most specific first */
    size_t satisfies_count;
} SbcRun;

/* Messages that no run took, grouped by alert. */
typedef struct {
    const SbcEvent *first;
    size_t message_count;
    const char *reason;
} SbcUnjudged;

typedef struct {
    SbcResult verdict;
    unsigned counts[SBC_RESULT_LIMIT]; /* of the runs' findings and its own */
    const SbcRun *runs;
    size_t run_count;
    const SbcFinding *findings; /* about the capture, and the messages that no run has */
    size_t finding_count;
    const SbcUnjudged *unjudged;
    size_t unjudged_count;
    const SbcEvent *const *events; /* every message of the part, in the order of sending */
    size_t event_count;
    const SbcTopology *topology;
    const SbcS1Trace *s1;       /* NULL if no S1AP is judged */
    const SbcCbe *cbe;          /* NULL with neither CAP messages nor a table of cells */
    const uint8_t *accounts;    /* see sbc_account_of() */
    const uint32_t *homes;      /* by position: the first run that has the message, from 1; or 0 */
    struct SbcJudging *judging; /* what lies behind it: for judge/ alone */
} SbcOutcome;

/* What a message is: a step, explained, of another alert or stray; and why. */
static inline SbcAccount sbc_account_of(const SbcOutcome *outcome, const SbcEvent *event)
{
    return outcome->accounts[event->position];
}

/* Appends a headline such as "PASS, 4 unchecked, 1 warning". */
void sbc_headline_append(GString *out, SbcResult verdict, const unsigned counts[SBC_RESULT_LIMIT]);
