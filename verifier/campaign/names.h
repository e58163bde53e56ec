/* The names that plans and profiles have in common. */
#pragma once

#include <stdbool.h>

/* Whether a key or column, in its plain spelling, is the user's own: "notes", "x_tester" and the
 * like. No release will give such a name a meaning. */
bool sbc_name_is_users_own(const char *name);

/* Whether it is a setting whose values have names, as `waive` and `record` are. */
bool sbc_name_takes_mapping(const char *name);
