/* What the reports show of a run's S1AP. The eNBs may be thousands, so they count as one. */
#pragma once

#include "report/view.h"
#include "trace/s1_side.h"

/* The cells in which the eNBs confirmed the run's starts, or its stops, as `kind` says. The set is
 * absent if the run has no such request to an MME whose eNBs the capture shows. */
SbcSet sbc_run_confirmed(SbcView *view, const SbcRun *run, SbcKind kind);

/* "The eNBs confirmed the start in 9 cells and the stop in 9", or NULL. */
const char *sbc_confirmed_words(SbcView *view, const SbcRun *run);

/* The S1AP messages that go one way for one message of SBc-AP. */
typedef struct {
    const SbcS1Event *first;
    const SbcEnb *own; /* the eNB at fault that it is about; NULL if it stands for the others */
    const char *gist;  /* "to 300 eNBs" */
    SbcResult result;  /* the worst problem that blames one of their frames, else SBC_PASS */
} SbcS1Line;

/* An array of SbcS1Line by frame, for the messages of those SbcFlowLine. The first few eNBs that
 * are at fault have lines of their own, and are added to `at_fault`. */
GArray *sbc_s1_lines(SbcView *view, const SbcRun *run, const GArray *lines, GPtrArray *at_fault);
