/* Between places and the values that hold them. */
#pragma once

#include "base/arena.h"
#include "per/value.h"
#include "sbcap/place.h"
#include "sbcap/types.h"

/* The bits of the id in a cell, a TAI or a node; its PLMN is items[0]. */
const SbcValue *sbc_value_id(const SbcValue *value);

/* The tag of the types that hold such a place. */
SbcTag sbc_place_tag(SbcPlaceKind kind);

/* False unless the value itself is an LTE cell, TAI, emergency area or eNB. */
bool sbc_value_place(const SbcValue *value, SbcPlaceKind *kind, SbcPlace *place);

/* Sets an LTE cell, TAI, emergency area or eNB. False if the value is not of that kind, or no eNB
 * has an id of that length. */
bool sbc_value_set_place(SbcArena *arena, SbcValue *value, SbcPlaceKind kind, SbcPlace place);
