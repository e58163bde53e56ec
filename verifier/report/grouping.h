/* Findings and flows as people want to read them: the worst first, and repeats said once. */
#pragma once

#include "report/view.h"

/* A set of results, as bits. */
#define SBC_ONLY(result) (1U << (result))
#define SBC_PROBLEMS                                                                               \
    (SBC_ONLY(SBC_FAIL) | SBC_ONLY(SBC_INCONCLUSIVE) | SBC_ONLY(SBC_WARN) | SBC_ONLY(SBC_WAIVED))

/* Findings that say the same thing, though of different frames. */
typedef struct {
    const SbcFinding *finding; /* the first */
    const char *place;         /* "frame 11" or "frames 11, 13 and 7 more"; "" if of none */
} SbcGroup;

/* An array of SbcGroup for the findings with those results, the worst first. */
GArray *sbc_group_findings(SbcView *view, const SbcFinding *findings, size_t count,
                           unsigned results);

/* The same over the whole capture: its own findings and those of every run. */
GArray *sbc_group_capture(SbcView *view, unsigned results);

/* The first of the worst findings, or NULL if there are only notes and manual checks. */
const SbcFinding *sbc_worst_finding(const SbcFinding *findings, size_t count);

/* What follows a finding's label: " in frame 11, Serial-Number: the CBC is at fault", or as much of
 * it as is known. */
const char *sbc_group_heading(SbcView *view, const SbcGroup *group);

typedef struct {
    const char *label, *text;
} SbcFact;

/* The rule, what was expected, what was seen and so on, ending with a NULL label. The rule is
 * labelled as such because, beside FAIL, "No IE is repeated" reads as what happened. */
const SbcFact *sbc_finding_facts(SbcView *view, const SbcFinding *finding);

/* A whole finding on one line, from its label to its check id. */
const char *sbc_finding_words(SbcView *view, const SbcFinding *finding);

/* "FAIL", "WARNING", "BY HAND" and so on. */
const char *sbc_result_label(SbcResult result);

/* A message of a run, and the like messages after it that it stands for. */
typedef struct {
    size_t index; /* among the run's messages */
    const SbcEvent *event;
    const char *step;
    SbcResult result;   /* the worst problem that blames its frame, else SBC_PASS */
    const char *others; /* "and 14 more like it, to frame 40", or NULL */
} SbcFlowLine;

/* An array of SbcFlowLine. With -V nothing is folded. */
GArray *sbc_flow_lines(SbcView *view, const SbcRun *run);

/* An array of the run's nodes (uint32_t): its CBCs, then its MMEs. */
GArray *sbc_run_nodes(const SbcRun *run);
