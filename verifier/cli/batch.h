/* Judges all that the command line names, and writes every output. */
#pragma once

#include "cli/options.h"
#include "cli/terminal.h"

/* An error that keeps it from beginning is left in *error. Later ones are said as they happen. */
SbcExit sbc_batch_run(const SbcOptions *options, const SbcRules *rules, GError **error);
