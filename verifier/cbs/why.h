/* How the readers of this folder give a reason. Private to it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Appends to `why`, unless that is NULL. Always false. */
bool sbc_say_why(GString *why, const char *format, ...) G_GNUC_PRINTF(2, 3);
