/* The alert types that apply in a country, by number or by name. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Sets bit n of *types for each type n of a list such as "1-4, 8", "presidential, amber" or
 * "EU-Alert". */
bool sbc_types_add(uint32_t *types, const char *list, GError **error);
