/* Small changes to a scenario or to how it is judged. None knows of any case or check. */
#pragma once

#include "judge/judge.h"
#include "scenario/scenario.h"

typedef struct {
    SbcScenario *scenario;
    SbcSettings *settings;
    unsigned iteration;
    const SbcCase *test_case;
} Mutant;

typedef struct {
    /* False if it does not apply to the message at `index`. */
    bool (*apply)(Mutant *mutant, size_t index, const char *argument);
    const char *argument;
    bool whole; /* it concerns no one message: the index is 0 */
} Mutation;

/* Mutations to make one after the other, each at any message. */
typedef struct {
    size_t count;
    Mutation mutations[2];
} Recipe;

/* The shorter ones come first. */
extern const Recipe recipes[];
extern const size_t recipe_count;
