/* The scenarios of pcaps/, each with the case that its folder is named for. */
#pragma once

#include "judge/judge.h"
#include "scenario/wire.h"

typedef struct {
    char *name; /* such as "STOP-8/pass.scenario" */
    const SbcCase *test_case;
    SbcScenario *scenario;
    bool passes;
} Sample;

/* An array of Sample, in the order of their names, that frees them. */
GArray *samples_of(const SbcCase *test_case);
