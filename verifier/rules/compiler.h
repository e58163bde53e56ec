/* What the parts of the rule compiler share. The first error stands: once `error` is set, each
 * function here gives a harmless result, so callers need to look only before they rely on one. */
#pragma once

#include "base/text.h"
#include "rules/flow.h"
#include "rules/yaml.h"

typedef enum {
    SBC_TABLES,
    SBC_TEMPLATES,
    SBC_ITERATION_TABLES,
    SBC_MANUAL_CHECKS,
    SBC_SHELVES,
} SbcShelf;

/* Something that cases refer to by name. */
typedef struct {
    const SbcYaml *key;
    const SbcYaml *node;
    bool built_in;
    bool used;
    bool open; /* being written out: to meet it again is a cycle */
} SbcDefinition;

/* The parameters of the template that is being written out. */
typedef struct {
    const SbcYaml *takes;
    const char **values; /* one for each key of `takes` */
} SbcScope;

typedef struct {
    const char *name;
    SbcStepType type;
    unsigned kinds;
    bool visible; /* to the step that is being compiled */
} SbcStepName;

typedef struct {
    SbcArena *arena;
    GHashTable *shelves[SBC_SHELVES]; /* name to SbcDefinition */
    GHashTable *built_in_files;       /* a set of the `file` of their nodes */
    GError *error;
    GPtrArray *warnings; /* sentences that begin with their place */

    /* Of the case that is being compiled. */
    const char *case_id;
    SbcFlowRules *flow;
    SbcStepName names[SBC_MOST_STEPS];
    GArray *labels; /* of SbcLabel */
    GArray *manual; /* of SbcManualCheck */
    GPtrArray *remarks;
    unsigned told;  /* a bit for each column that a step tells */
    size_t effort;  /* spent so far; it bounds what a small file can expand to */
    unsigned depth; /* of definitions that are open */
    SbcScope scope;
    const SbcStep *step;
} SbcCompiler;

/* A user's copy of a definition may be from an earlier release, and lack a parameter or check that
 * a built-in rule names. That is no mistake. */
static inline bool sbc_is_built_in(const SbcCompiler *compiler, const SbcYaml *node)
{
    return g_hash_table_contains(compiler->built_in_files, node->file);
}

/* nodes.c: reading the YAML tree. A NULL node stands for a key that is not given. */

#define sbc_compile_fail(compiler, node, ...) sbc_yaml_fail(node, &(compiler)->error, __VA_ARGS__)

/* Fails with `no WHAT is called "x"; did you mean ...?`. */
bool sbc_compile_unknown(SbcCompiler *compiler, const SbcYaml *node, const char *what,
                         const SbcNearest *nearest);

/* Counts work against the case's limit. */
bool sbc_compile_spend(SbcCompiler *compiler, const SbcYaml *node, size_t effort);

/* Whether the node is a map, and with `keys` (which end with NULL) one with no other key. */
bool sbc_compile_map(SbcCompiler *compiler, const SbcYaml *node, const char *const *keys);

/* The value under a key that must be there. */
const SbcYaml *sbc_compile_need(SbcCompiler *compiler, const SbcYaml *map, const char *key);

/* A scalar with its $parameters replaced. NULL for a NULL node, "" after an error. */
const char *sbc_compile_text(SbcCompiler *compiler, const SbcYaml *node);

/* A scalar that can be part of a check id. */
const char *sbc_compile_name(SbcCompiler *compiler, const SbcYaml *node);

/* The index of the node's word among `words`, which end with NULL; "" is never a choice. */
unsigned sbc_compile_choice(SbcCompiler *compiler, const SbcYaml *node, const char *const *words,
                            unsigned otherwise);
bool sbc_compile_flag(SbcCompiler *compiler, const SbcYaml *node);
unsigned sbc_compile_number(SbcCompiler *compiler, const SbcYaml *node, unsigned least,
                            unsigned most);

/* Finds the definition that a node names and marks it open, until sbc_compile_close(). */
SbcDefinition *sbc_compile_open(SbcCompiler *compiler, SbcShelf shelf, const SbcYaml *name);
void sbc_compile_close(SbcCompiler *compiler, SbcDefinition *definition);

/* A label for a check of the current step, recorded in the case's list. */
SbcLabel sbc_compile_label(SbcCompiler *compiler, const SbcYaml *node, SbcLabel label);

/* Moves a GArray's items to the arena. */
void *sbc_compile_keep(SbcCompiler *compiler, const GArray *items);

/* names.c and parser.c */

/* The index of the visible step of that name, or SBC_NO_STEP and an error. */
int sbc_compile_step_index(SbcCompiler *compiler, const SbcYaml *node, const char *name);

/* Parses `text`, which stands at `node`. NULL after an error. */
const SbcExpr *sbc_compile_expr(SbcCompiler *compiler, const SbcYaml *node, const char *text,
                                SbcExprType type);

/* Parses a node, which may be NULL. */
const SbcExpr *sbc_compile_node_expr(SbcCompiler *compiler, const SbcYaml *node, SbcExprType type);

/* Reads an `if`. False if it is plainly no; *guard stays NULL if it is plainly yes. */
bool sbc_compile_guard(SbcCompiler *compiler, const SbcYaml *node, const SbcExpr **guard);

/* iterations.c */

/* Sorts and keeps a GArray of uint64_t. */
SbcNumbers sbc_compile_numbers(SbcCompiler *compiler, GArray *numbers);
void sbc_compile_iterations(SbcCompiler *compiler, const SbcYaml *node, SbcCase *test_case);

/* tables.c: the match, stimulus, rows and checks of a step, from its tables and its own keys. */
void sbc_compile_tables(SbcCompiler *compiler, const SbcYaml *node, SbcStep *step);

/* step.c: a step with a name. False if it is left out. */
bool sbc_compile_step(SbcCompiler *compiler, const SbcYaml *node, SbcStep *step);

/* case.c */
void sbc_compile_case(SbcCompiler *compiler, const SbcYaml *node, SbcCase *test_case);
