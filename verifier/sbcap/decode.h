/* Decodes the value of one IE, as the table of types directs. Private to the codec. */
#pragma once

#include "sbcap/reader.h"
#include "sbcap/value.h"

/* Reads all that `reader` holds as the value of `ie`, whose id must be known, and sets its number
 * and bad PLMN. Returns the value, or sets the IE's fault and returns NULL. */
SbcValue *sbc_decode_value(SbcArena *arena, const SbcReader *reader, SbcIe *ie);

/* Applies sbc_reader_unjoin() to every range in the value. */
void sbc_unjoin_value(const SbcReader *reader, SbcValue *value);

/* "s" unless the count is 1. */
static inline const char *sbc_plural(size_t count)
{
    return count == 1 ? "" : "s";
}
