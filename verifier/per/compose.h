/* Makes value trees to encode. All their memory is the arena's. */
#pragma once

#include "base/arena.h"
#include "per/value.h"

/* The plainest value of a type: the least number, the shortest string of zeros, an empty
 * list, the first alternative, no optional members. Numbers and strings are then set directly. */
SbcValue *sbc_value_new(SbcArena *arena, const SbcType *type);

/* Makes a record's member present, or picks a choice's alternative, and returns its plainest
 * value; NULL if the type has no such index. */
SbcValue *sbc_value_put(SbcArena *arena, SbcValue *parent, size_t index);

/* The same by ASN.1 name. */
SbcValue *sbc_value_put_named(SbcArena *arena, SbcValue *parent, const char *name);

/* Gives a list `count` plain items, and returns them. */
SbcValue *sbc_value_put_items(SbcArena *arena, SbcValue *list, size_t count);
