/* A YAML document as a tree whose nodes know their place, so that errors can name it. */
#pragma once

#include "base/arena.h"

#include <stdbool.h>

enum {
    SBC_YAML_MOST_BYTES = 1024 * 1024,
    SBC_YAML_MOST_DEPTH = 32,
    SBC_YAML_MOST_NODES = 100000, /* with each alias counted as a copy */
};

typedef enum {
    SBC_YAML_NULL, /* ~, or nothing */
    SBC_YAML_SCALAR,
    SBC_YAML_LIST,
    SBC_YAML_MAP,
} SbcYamlType;

typedef struct SbcYaml SbcYaml;
struct SbcYaml {
    SbcYamlType type;
    const char *file;
    unsigned line, column; /* from 1 */
    bool quoted;
    const char *text;
    const SbcYaml **items; /* a list's items, or a map's values */
    const SbcYaml **keys;  /* of a map: distinct scalars */
    size_t count;
    size_t weight;   /* nodes, with each alias counted as a copy */
    unsigned height; /* levels of lists and maps, likewise */
};

/* The tree lives in the arena; `file` must last as long. */
const SbcYaml *sbc_yaml_parse(SbcArena *arena, const char *file, const char *text, GError **error);

/* The value under a key, or NULL. `map` may be NULL. */
const SbcYaml *sbc_yaml_get(const SbcYaml *map, const char *key);

/* Where one item or a list of them may stand, these treat both alike. `node` may be NULL. */
size_t sbc_yaml_count(const SbcYaml *node);
const SbcYaml *sbc_yaml_item(const SbcYaml *node, size_t index);

/* Sets an error at the node, unless one is set, and returns false. */
bool sbc_yaml_fail(const SbcYaml *node, GError **error, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
