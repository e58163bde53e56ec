/* What a decoded value means: the alert's type, the serial number's parts, the text, the timing. */
#pragma once

#include "fields.h"

/* Adds to the value's item, and to `tree`, which holds it. */
void sbc_meanings_add(SbcDissection *dissection, proto_tree *tree, proto_item *item,
                      const SbcValue *value);
