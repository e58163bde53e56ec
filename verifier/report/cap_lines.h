/* The CBE's lane of a run's flow: the CAP messages of the alerts that the run starts. */
#pragma once

#include "report/view.h"

typedef struct {
    const SbcCapEvent *event;
    uint32_t cbc;     /* the node that got it */
    const char *time; /* in seconds, as for a message */
    const char *name; /* such as "CAP Cancel" */
    const char *gist; /* such as "flood-1, de-DE, en-GB, flood.xml" */
} SbcCapLine;

/* Those still to be shown, by time. */
typedef struct {
    const SbcCapLine *next;
    size_t count;
} SbcCapLines;

SbcCapLines sbc_cap_lines(SbcView *view, const SbcRun *run);

/* Takes the next line that comes before the message, or with NULL any next line; else NULL. */
const SbcCapLine *sbc_cap_line_before(SbcCapLines *lines, const SbcEvent *event);
