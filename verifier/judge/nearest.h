/* Which test cases some traffic most nearly is. It gives advice, and never a verdict. */
#pragma once

#include "judge/judge.h"

typedef struct {
    const SbcCase *test_case;
    unsigned
        distance;  /* 0 if one run takes all that the nodes did of their own accord, and passes */
    unsigned left; /* how much of that is no step of it */
    unsigned run_count; /* at least 1 */
    unsigned faults;    /* checks that fail or are undecided */
    SbcResult verdict;  /* of its runs */
    char *fault;        /* the id of the worst such check, or NULL */
    uint32_t fault_frame;
    uint64_t specificity;
} SbcCandidate;

typedef struct {
    SbcRecording *recording;
    const SbcSettings *settings;
    const SbcRules *rules;
} SbcNearness;

/* The cases that these events exercise, as SbcCandidate with the nearest first. The events are from
 * a trace of the whole recording, and are all that the part holds of their alerts. */
GArray *sbc_nearest_cases(const SbcNearness *nearness, const GPtrArray *events, SbcPart part);

/* For an outcome whose case did not pass: the other cases, at most a few, that pass with all that
 * its first such run took, as "STOP-7, STOP-3". NULL if there is none. The caller frees it. */
char *sbc_satisfied_instead(const SbcNearness *nearness, const SbcOutcome *outcome, SbcPart part);
