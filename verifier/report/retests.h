/* What `attempts:latest` means: a later pass closes an attempt that did not pass. */
#pragma once

#include "report/summary.h"

/* Marks the attempts and the failures that are closed, and gives the summary the standing of what
 * is left. Call it once, after the last capture is added. */
void sbc_retests_close(SbcSummary *summary);
