/* The stages of sbc_trace_new(), in their order. */
#pragma once

#include "trace/trace.h"

/* pairs.c: tells CBC from MME, and gives each pair its flows and losses. */
void sbc_trace_pairs(SbcTrace *trace);

/* replies.c: links repeats and replies to their requests. True if it found a request that was
 * captured just after its response. It has then given the request the response's position, and
 * must run afresh in the mended order. */
bool sbc_trace_replies(SbcTrace *trace, bool may_reorder);

/* strays.c: links each response that fits no request to the likeliest. */
void sbc_trace_stray_responses(SbcTrace *trace);

/* alerts.c: follows the alerts, forms the bursts, and gives each event its account. */
void sbc_trace_alerts(SbcTrace *trace);

/* strays.c: guesses what stray stops, stray indications and Error-Indications are meant for. */
void sbc_trace_strays(SbcTrace *trace);
