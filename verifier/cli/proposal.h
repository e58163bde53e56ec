/* --propose-plan: a plan for the tester to correct, on standard output. */
#pragma once

#include "cli/options.h"
#include "cli/terminal.h"

/* An error is set only for wrong usage or output that cannot be written. */
SbcExit sbc_proposal_run(const SbcOptions *options, const SbcRules *rules, GError **error);
