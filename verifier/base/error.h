/* Errors are GErrors whose message is one line for the user: the file, the place and the cause. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define SBC_ERROR sbc_error_quark()
GQuark sbc_error_quark(void);

/* Sets *error and returns false, so that a caller can `return sbc_fail(...)`. */
bool sbc_fail(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
