/* Finds the runs of a case in a trace: which message is which step. Nothing is judged here. */
#pragma once

#include "match/match.h"
#include "match/part.h"

typedef struct SbcMatcher SbcMatcher;

typedef struct {
    SbcPart part;
    bool table_only; /* no alert stands in for one from the case's table */
    bool hasty;      /* only runs that may pass are wanted, and are not looked for far */
} SbcMatchOptions;

/* A quick look. False if no run of that flow, with an identifier from its table, can pass. */
bool sbc_may_pass(const SbcTrace *trace, const SbcFlowRules *flow);

/* The scene gives the trace, the flow and room to work in. All else comes from the arena. */
SbcMatcher *sbc_matcher_new(SbcArena *arena, const SbcScene *scene, SbcMatchOptions options);
void sbc_matcher_free(SbcMatcher *matcher);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcMatcher, sbc_matcher_free)

/* The runs, as SbcMatch, in the order in which they began. */
const GArray *sbc_matcher_runs(const SbcMatcher *matcher);

/* How a run would read that began with the first of these starts, if there were no others. False
 * if it would not take them all, or would lack its stimulus. The slots last until the next call. */
bool sbc_matcher_recast(SbcMatcher *matcher, SbcEvents starts, SbcMatch *match);
