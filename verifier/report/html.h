/* The parts of the HTML report. A capture's anchor is "c3", and its second run's "c3-r2". */
#pragma once

#include "report/grouping.h"
#include "report/renderer.h"

/* page.css and page.js, which the build turns into strings. */
extern const char sbc_page_css[];
extern const char sbc_page_js[];

/* A label with a sign and a word, so that it reads without colour. */
void sbc_html_badge(GString *out, const char *name);

/* The verdict, the totals, the waivers and the coverage. */
void sbc_html_summary(GString *out, const SbcWhole *whole);

/* Everything about one run but its heading. */
void sbc_html_run(GString *out, SbcView *view, const SbcRun *run);

void sbc_html_findings(GString *out, SbcView *view, const SbcFinding *findings, size_t count,
                       unsigned results);

/* The ladder diagram of a run's flow lines, in SVG. */
void sbc_html_ladder(GString *out, SbcView *view, const SbcRun *run, const GArray *lines);
