/* A message's decoded IEs. Each type in the codec's table has a field, named after it. */
#pragma once

#include "fields.h"

void sbc_values_register(int protocol);

/* Adds the IEs if anybody wants them, and notes their items in the dissection. */
void sbc_values_add(SbcDissection *dissection, proto_tree *tree);
