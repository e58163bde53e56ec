/* Choosing the test case and its iteration, by name or from a capture's path. */
#pragma once

#include "report/report.h"

/* The case that a user named; NULL, which is no error, for "none". */
bool sbc_case_named(const SbcRules *rules, const char *name, const SbcCase **test_case,
                    GError **error);

/* The case of the nearest folder above a file that is named for one, else the case in the file's
 * name, else NULL. The nearest `folders` folders need only mention it, as "STOP-8 second try" does.
 * One further up must be named for nothing else: "release-update-2" says nothing of its captures.
 */
const SbcCase *sbc_case_of_path(const SbcRules *rules, const char *path, unsigned folders,
                                SbcChosen *chosen);

/* Whether the case, which may be NULL, has that iteration. Any has iteration 0. */
bool sbc_case_has_iteration(const SbcCase *test_case, unsigned iteration, GError **error);
