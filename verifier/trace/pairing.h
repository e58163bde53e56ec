/* Pairs the starts of a trace with the CAP messages of its settings. */
#pragma once

#include "trace/trace.h"

typedef struct {
    /* The part that is judged. 0 leaves an end open. */
    uint32_t first_frame, last_frame;
    bool is_window; /* the trace has only some of the capture's messages, which set no clock */
} SbcPairingOptions;

/* Sets the trace's `cap`, if there are CAP messages. */
void sbc_trace_cap(SbcTrace *trace, SbcPairingOptions options);
