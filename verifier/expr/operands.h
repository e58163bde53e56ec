/* The operands of expressions that come from the capture: fields of messages, states of alerts. */
#pragma once

#include "expr/answer.h"
#include "expr/scene.h"

SbcAnswer sbc_read_step(const SbcScene *scene, const SbcExpr *expr);

/* The IEs of a message that do not decode, have an invalid PLMN, or fit no request: the parts of an
 * unknown reference, and a list of cells beyond the requested ones. */
SbcIeSet sbc_odd_ies(const SbcEvent *event);

extern const SbcUnknown sbc_unknown_cells;
