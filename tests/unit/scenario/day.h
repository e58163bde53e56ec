/* Composes what a lab records: executions of one case amid trials, repeats and tidy-up stops, or
 * spread over several MMEs. What is good or faulty follows from docs/verdicts.md. */
#pragma once

#include "samples.h"

typedef struct Day Day;

typedef struct {
    const char *name;
    bool (*compose)(Day *day, unsigned how);
    unsigned how;
    bool plain; /* nothing in it is ambiguous, so a good day must pass */
} DayKind;

extern const DayKind day_kinds[];
extern const size_t day_kind_count;

/* A day from one case's samples, which must outlast it; NULL if the case has no day of that kind.
 * A faulty day holds one fault, and is otherwise good. */
Day *day_compose(const GArray *samples, const DayKind *kind, bool faulty, GRand *rand);
void day_free(Day *day);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Day, day_free)

const SbcScenario *day_scenario(const Day *day);

/* What it was made from, and its fault. */
const char *day_story(const Day *day);
