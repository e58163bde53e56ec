/* Decodes the value of one IE, as the table of types directs. Private to the codec. */
#pragma once

#include "per/ie.h"
#include "per/reader.h"

/* Reads all that `reader` holds as the value of `ie`, and sets its `number` and `invalid`.
 * Returns the value, or sets the IE's fault and returns NULL. */
SbcValue *sbc_decode_value(SbcArena *arena, const SbcPerReader *reader, const SbcType *type,
                           SbcIe *ie);

/* Applies sbc_reader_unjoin() to every range in the value. */
void sbc_unjoin_value(const SbcPerReader *reader, SbcValue *value);
