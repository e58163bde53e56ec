/* All cases, with their steps and departures, as Markdown: docs/cases.md. */
#pragma once

#include "rules/rules.h"

void sbc_case_list(const SbcRules *rules, GString *out);
