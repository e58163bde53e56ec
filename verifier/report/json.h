/* Parts of the JSON report, which the list of messages shares. docs/report.schema.json is the
 * contract. */
#pragma once

#include "report/json_out.h"
#include "report/renderer.h"

/* Up to the bracket that opens "captures". */
void sbc_json_begin(GString *out, const SbcWhole *whole);

/* Closes "captures", and leaves the document open. */
SbcJson sbc_json_after_captures(GString *out, const SbcWhole *whole);
void sbc_json_end(SbcJson *json);

/* Opens a capture's object, and says what was read. */
SbcJson sbc_json_begin_capture(GString *out, SbcView *view);

/* The members that say where and when a message was, and which. */
void sbc_json_message(SbcJson *json, SbcView *view, const SbcEvent *event);
