/* Which check ids there are, so that a misspelt waiver is noticed. */
#pragma once

#include "rules/rules.h"

/* Whether a case, or a check that needs none, can give this id. The error suggests the nearest. */
bool sbc_check_exists(const SbcRules *rules, const char *check_id, GError **error);
