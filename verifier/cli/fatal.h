/* The ends that the command does not choose: a signal, or no more memory. */
#pragma once

#include <stdbool.h>

/* Makes a full disk or a closed pipe an error of the write. An interruption or a crash then removes
 * what is half written; so does running out of memory, which says so and exits with status 2. Call
 * it once, first. */
void sbc_fatal_handle(void);

/* While it is deferred, the first Ctrl-C is only noted. */
void sbc_interruption_defer(bool defer);
bool sbc_interruption_came(void);
