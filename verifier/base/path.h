/* Paths are kept with "/" between their parts, which Windows takes as well as its own "\". Reports
 * then name a file alike on every system. */
#pragma once

#include <glib.h>

/* Changes a path as the system spells it, in place. Returns it. */
char *sbc_path_with_slashes(char *path);

/* These two return a new string. An absolute path has no "." or "..". */
char *sbc_path_join(const char *folder, const char *name);
char *sbc_path_absolute(const char *path);

/* Orders paths as a person would: "STOP-2" before "STOP-10". The second is for g_ptr_array_sort().
 */
int sbc_compare_paths(const char *a, const char *b);
int sbc_path_order(const void *a, const void *b);

/* The paths that a pattern with * and ? stands for, in order, without regard to case. As in a
 * shell, a wildcard does not match the dot that hides a file. */
GPtrArray *sbc_path_expand(const char *pattern);
