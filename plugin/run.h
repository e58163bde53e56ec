/* A message's place in a run: the case, the step, the verdict and the IE table. */
#pragma once

#include "fields.h"

#include "judge/detail.h"

/* `mark` is a step, or a finding of the run. The table may be NULL. */
void sbc_run_add(SbcDissection *dissection, proto_tree *tree, const SbcMark *mark,
                 const SbcIeTable *table);
