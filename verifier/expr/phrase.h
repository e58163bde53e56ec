/* Puts what a condition wanted, and what it found, into words. */
#pragma once

#include "expr/eval.h"

/* Sets the finding's `expected` and `actual`, the frame compared with, and any advice that the
 * values suggest. The condition's answer is `holds`. */
void sbc_phrase_condition(SbcArena *arena, const SbcScene *scene, const SbcExpr *condition,
                          bool holds, SbcFinding *finding);

/* Appends where a text first differs, since two can look the same: "; character 5 is U+00A0, not
 * U+0020". Nothing if they differ from the start. */
void sbc_append_first_difference(GString *out, const char *actual, const char *wanted);

/* Such as "2.5 s". */
const char *sbc_phrase_duration(SbcArena *arena, SbcTime duration);

/* A number as reports write it. */
const char *sbc_phrase_number(SbcArena *arena, double number, SbcNotation notation);

/* Such as "3 cells" or "everywhere". */
const char *sbc_phrase_area(SbcArena *arena, const SbcArea *area);

/* Such as "2 TAIs (001-01:1, 001-01:2)". A long list is cut short. */
const char *sbc_phrase_places(SbcArena *arena, SbcSet places);

/* The value of a message's IE, or "absent". */
const char *sbc_phrase_ie(SbcArena *arena, const SbcEvent *event, SbcIeId ie);

/* Such as "Cause unrecognised-message (5)". */
const char *sbc_phrase_cause(SbcArena *arena, const SbcEvent *event);

/* Such as "4370/0x4010", which is also how -o ignore takes it. */
const char *sbc_phrase_reference(SbcArena *arena, const SbcEvent *event);

/* A node's first address. */
const char *sbc_phrase_node(SbcArena *arena, const SbcTopology *topology, uint32_t node);
