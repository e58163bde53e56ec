/* The test cases, compiled from rule files. Threads may share them.
 * docs/rules.md describes the language. */
#pragma once

#include "base/text.h"

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *name; /* such as "level 1 / presidential, short" */
    uint32_t types;   /* bit n is set if the iteration uses alert type n */
} SbcIteration;

/* The flow and its checks: see rules/flow.h. */
typedef struct SbcFlowRules SbcFlowRules;

typedef struct {
    const char *id;
    const char *title;
    const char *file;
    const SbcIteration *iterations; /* iteration 1 comes first */
    size_t iteration_count;
    const SbcFlowRules *flow;
} SbcCase;

typedef struct SbcRules SbcRules;

/* The built-in rules, to which the *.yaml files under each of `folders` add or which they replace.
 * `folders` ends with NULL, or is NULL. An error gives file, line, column and a suggestion. */
SbcRules *sbc_rules_load(const char *const *folders, GError **error);
void sbc_rules_free(SbcRules *rules);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcRules, sbc_rules_free)

bool sbc_is_rule_file(const char *name);

/* What is amiss in the user's files but stops nothing, as sentences that begin with their place. */
const GPtrArray *sbc_rules_warnings(const SbcRules *rules);

/* In the order of the catalogue: by family, then by number. */
size_t sbc_rules_count(const SbcRules *rules);
const SbcCase *sbc_rules_case(const SbcRules *rules, size_t index);

typedef struct {
    const char *id;
    const char *title;
    const char *key; /* see sbc_case_key() */
} SbcCaseName;

/* Unlike sbc_rules_case(), it does not compile the case. */
SbcCaseName sbc_rules_name(const SbcRules *rules, size_t index);

/* The case in any spelling ("stop8", "STOP_8"). The error suggests the nearest. */
const SbcCase *sbc_rules_find(const SbcRules *rules, const char *name, GError **error);

/* The one case that a file's or folder's name mentions, as in "stop8_it3.pcapng", or NULL. */
const SbcCase *sbc_rules_find_in_name(const SbcRules *rules, const char *name);

/* The SHA-256 of all rule files, in hexadecimal. The caller frees it. */
char *sbc_rules_sha256(const SbcRules *rules);

/* Whether any case can give this id. If not, `nearest` has been offered all of theirs. */
bool sbc_rules_have_check(const SbcRules *rules, const char *check_id, SbcNearest *nearest);

/* Appends a case's flow, tables and iterations as plain text. */
void sbc_case_explain(const SbcCase *test_case, GString *out);
