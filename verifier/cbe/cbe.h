/* Did the CBC do what the CBE asked for, in the operator's network? */
#pragma once

#include "cbe/demand.h"

/* NULL if the settings have neither CAP messages nor a table of cells. It lasts as long as the
 * trace. In a window on the capture, each request is judged only by itself. */
const SbcCbe *sbc_cbe_judge(const SbcTrace *trace, bool is_window);

/* The ids of its checks, ending with NULL. */
const char *const *sbc_cbe_checks(void);
