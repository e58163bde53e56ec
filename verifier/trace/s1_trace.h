/* Traces the eNB side of a capture. */
#pragma once

#include "trace/s1_side.h"

/* NULL if S1AP is not read, or the capture has no S1 association. The trace is of that recording,
 * and both must outlast it. `is_window` says that the trace leaves out some of its messages. */
SbcS1Trace *sbc_s1_trace_new(const SbcTrace *trace, SbcRecording *recording, bool is_window);
void sbc_s1_trace_free(SbcS1Trace *s1);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcS1Trace, sbc_s1_trace_free)
