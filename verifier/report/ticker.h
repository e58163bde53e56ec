/* The text for a terminal while a capture is still arriving. */
#pragma once

#include "judge/live.h"
#include "report/report.h"

/* Appends a line for each message from that index of the recording on, and a paragraph for each
 * new failure or warning. The subject has the update's outcome. */
void sbc_ticker_append(GString *out, const SbcReportOptions *options, const SbcSubject *subject,
                       const SbcLiveUpdate *update, size_t first_message);
