/* People write a profile as YAML, as an INI file or as -o options. All become YAML here. */
#pragma once

#include <glib.h>

/* Rewrites the lines of `key = value` and `key:value`, and quotes plain values that YAML would
 * refuse, such as @cells.txt. Every line keeps its number. The caller frees the result, which
 * is NULL if a line of the file `name` has no key. */
char *sbc_loose_yaml(const char *name, const char *text, GError **error);
