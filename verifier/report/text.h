/* Parts of the text report, which JUnit and the list of messages share. */
#pragma once

#include "report/grouping.h"
#include "report/renderer.h"

/* Escapes the text, and gives it the colour of the result if the options ask for colour. */
void sbc_text_paint(GString *out, const SbcReportOptions *options, SbcResult result,
                    const char *text);

/* A run's flow, its alerts and what is wrong in it. */
void sbc_text_run(GString *out, SbcView *view, const SbcRun *run);

/* Each finding with one of those results, as a paragraph. */
void sbc_text_findings(GString *out, SbcView *view, const SbcFinding *findings, size_t count,
                       unsigned results);

/* What is unchecked, what to check by hand and the notes: of a run, or of all if it is NULL. */
void sbc_text_remarks(GString *out, SbcView *view, const SbcRun *run);

/* Of those, only the notes about the capture as a whole. */
void sbc_text_capture_notes(GString *out, SbcView *view);

void sbc_text_unjudged(GString *out, SbcView *view);
void sbc_text_error(GString *out, SbcView *view);
