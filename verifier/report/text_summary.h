/* What closes the text report of a batch. */
#pragma once

#include "report/renderer.h"

/* The coverage and the totals. */
void sbc_text_summary(GString *out, const SbcWhole *whole);
