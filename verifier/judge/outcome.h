/* What judging a capture found. Strings may hold any text: escape them where they are shown. */
#pragma once

#include "net/net.h"
#include "rules/rules.h"
#include "sbcap/message.h"

/* A message with its links to others. A link is NULL if there is none. */
typedef struct SbcEvent SbcEvent;
struct SbcEvent {
    const SbcNetMessage *wire; /* frame, time and bytes */
    const SbcMessage *message;
    uint32_t index; /* in the recording */
    SbcKind kind;
    SbcParty sender;
    uint32_t cbc, mme;        /* nodes of the topology */
    uint32_t alert;           /* from 1, the same in all messages of one alert; 0 if of none */
    const SbcEvent *request;  /* of a response or indication */
    const SbcEvent *response; /* of a request */
    const SbcEvent *start;    /* of a stop request: the start that it names */
    const SbcEvent *stop;     /* of a start request: the first stop that names it */
};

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
    const SbcFinding *findings; /* about the capture as a whole */
    size_t finding_count;
    const SbcUnjudged *unjudged;
    size_t unjudged_count;
    const SbcEvent *const *events; /* every message judged over, in the order of sending */
    size_t event_count;
    const SbcTopology *topology;
} SbcOutcome;

/* Appends a headline such as "PASS, 4 unchecked, 1 warning". */
void sbc_headline_append(GString *out, SbcResult verdict, const unsigned counts[SBC_RESULT_LIMIT]);
