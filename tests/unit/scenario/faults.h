/* Faulty executions, and the company in which each is still a fault. */
#pragma once

#include "samples.h"

/* Where a fault would be none, or could not be told from none. */
typedef enum {
    /* An alert outside the case's table is a trial, if a right execution stands beside it. */
    HIDES_AMONG_OTHERS = 1 << 0,
    /* A later stop or start can be the request that it lacks, or the repeat that gets an answer. */
    HIDES_IN_SEQUEL = 1 << 1,
    /* It is about places, and those are judged over the union of all MMEs. */
    HIDES_IN_POOL = 1 << 2,
    HIDES_IN_SHARES = 1 << 3,
    /* It has no reference, and may be a right answer in another tester's execution. */
    HIDES_IN_PARALLEL = 1 << 4,
} Hiding;

typedef struct {
    SbcScenario *scenario;
    char *story; /* what was done to which sample, and a check that then fails */
} Fault;

SbcResult verdict_of(const SbcScenario *scenario, const SbcCase *test_case);

/* A failing sample, or a mutant of `good` that fails when judged alone, and in a way that is none
 * of `barred`. With `same_flow`, only a mutant between the same nodes. False if none is found. The
 * caller frees the fault's members. */
bool draw_fault(GRand *rand, const GArray *samples, const Sample *good, unsigned barred,
                bool same_flow, Fault *fault);
