/* The stages of sbc_s1_trace_new(), in their order. */
#pragma once

#include "trace/s1_recording.h"
#include "trace/s1_side.h"

/* s1_enbs.c: finds the eNBs, their setups and their cells, and links responses to requests. */
void sbc_s1_trace_enbs(SbcS1Trace *s1, const SbcS1Recording *recording);

/* s1_twins.c: ties each S1 address to an MME, and each message to its twin. */
void sbc_s1_trace_twins(SbcS1Trace *s1);
