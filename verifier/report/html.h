/* The parts of the HTML report. A capture's anchor is "c3", and its second run's "c3-r2". */
#pragma once

#include "report/coverage.h"
#include "report/grouping.h"
#include "report/renderer.h"

/* page.css, and page.js with manual.js, which the build turns into strings. */
extern const char sbc_page_css[];
extern const char sbc_page_js[];

/* A label with a sign and a word, so that it reads without colour. */
void sbc_html_badge(GString *out, const char *name);

/* The attribute that links to a run, or with 0 to its capture. */
void sbc_html_link(GString *out, unsigned capture, unsigned run);

/* The headline and the record; for a batch also the defects, the inputs and the lines to sign. */
void sbc_html_front(GString *out, const SbcWhole *whole, const SbcCoverage *coverage);
void sbc_html_inputs(GString *out, const SbcWhole *whole);

void sbc_html_coverage(GString *out, const SbcCoverage *coverage);

/* The fields for a run's manual checks. */
void sbc_html_manual(GString *out, SbcView *view, const SbcRun *run);

/* Everything about one run but its heading. */
void sbc_html_run(GString *out, SbcView *view, const SbcRun *run);

void sbc_html_findings(GString *out, SbcView *view, const SbcFinding *findings, size_t count,
                       unsigned results);

/* The ladder diagram of a run's flow lines, in SVG. */
void sbc_html_ladder(GString *out, SbcView *view, const SbcRun *run, const GArray *lines);

/* A map for each area that the run puts on the air, in SVG, if the table of cells has positions. */
void sbc_html_maps(GString *out, SbcView *view, const SbcRun *run);
