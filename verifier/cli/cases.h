/* The list of the test cases. */
#pragma once

#include "report/report.h"

/* Appends all cases as text, JSON or Markdown. False for any other format. */
bool sbc_cases_list(const SbcRules *rules, SbcFormat format, GString *out, GError **error);
