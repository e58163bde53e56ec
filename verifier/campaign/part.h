/* The part of a capture that is to be judged, as the tester names it. */
#pragma once

#include "judge/judge.h"

/* Reads "10-25", "10-" or "-25". The error quotes the text. */
bool sbc_part_parse(const char *text, SbcPart *part, GError **error);
