/* The operands of expressions that come from the tester: settings and the iteration. */
#pragma once

#include "expr/answer.h"
#include "expr/scene.h"

SbcAnswer sbc_read_setting(const SbcScene *scene, SbcSettingKey key);
SbcAnswer sbc_read_iteration(const SbcScene *scene, size_t column);

/* Whether an answer is unknown only because that setting is not given. */
bool sbc_lacks_setting(const SbcUnknown *unknown, SbcSettingKey *key);
