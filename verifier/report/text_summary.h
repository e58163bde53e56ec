/* What closes the text report of a batch. */
#pragma once

#include "report/renderer.h"

/* The coverage, the defects, the record and the totals. */
void sbc_text_summary(GString *out, const SbcWhole *whole);

/* A line for each input, which begins with the label. */
void sbc_text_inputs(GString *out, const SbcReportOptions *options, const char *label);
