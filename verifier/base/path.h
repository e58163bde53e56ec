/* Paths are kept with "/" between their parts, which Windows takes as well as its own "\". Reports
 * then name a file alike on every system. */
#pragma once

#include <glib.h>

/* Changes a path as the system spells it, in place. Returns it. */
char *sbc_path_with_slashes(char *path);

/* These two return a new string. An absolute path has no "." or "..". */
char *sbc_path_join(const char *folder, const char *name);
char *sbc_path_absolute(const char *path);

/* The paths that a pattern with * and ? stands for, in the order of strcmp(), without regard to
 * case. As in a shell, a wildcard does not match the dot that hides a file. */
GPtrArray *sbc_path_expand(const char *pattern);

/* For g_ptr_array_sort(): the order of strcmp(). */
int sbc_path_order(const void *a, const void *b);
