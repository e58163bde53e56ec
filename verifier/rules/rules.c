/* The set of all cases, and how files add to it. */
#include "base/error.h"
#include "rules/compiler.h"
#include "rules/source.h"
#include "rules/spelling.h"

#include <stdlib.h>
#include <string.h>

enum {
    FORMAT = 1,
};

/* A case is compiled when it is first asked for, since most commands need only one. */
typedef struct {
    SbcCase test_case; /* until then it has only its id */
    const SbcYaml *node;
    const char *key; /* the id, as sbc_case_key() gives it */
    int is_compiled; /* atomic */
} Entry;

struct SbcRules {
    SbcArena *arena;
    SbcRuleFile *files; /* the built-in ones first */
    size_t file_count;
    Entry *cases;
    size_t count;
    SbcCompiler compiler;
    GMutex compiling;
};

static const char *const shelf_keys[] = { "tables", "templates", "iteration-tables",
                                          "manual-checks" };

/* A user's definition replaces a built-in one; two of a user's are a mistake. */
static void define(SbcCompiler *compiler, GHashTable *table, const char *name, SbcDefinition given)
{
    const SbcDefinition *old = g_hash_table_lookup(table, name);
    if (old && old->built_in == given.built_in)
        sbc_compile_fail(compiler, given.key, "\"%s\" is already defined at %s:%u; rename one",
                         given.key->text, old->key->file, old->key->line);
    given.used = old != NULL; /* a replacement is no misspelling */
    g_hash_table_insert(table, sbc_arena_strdup(compiler->arena, name),
                        sbc_arena_copy(compiler->arena, &given, sizeof given));
}

/* The cases, while files are read. */
typedef struct {
    GHashTable *by_key;
    GPtrArray *families; /* in the order of the catalogue */
} Cases;

static void add_file(SbcCompiler *compiler, const Cases *cases, const SbcRuleFile *file,
                     bool built_in)
{
    static const char *const keys[] = {
        "id",     "title",     "iterations",       "flow",          "manual",   "remarks", "format",
        "tables", "templates", "iteration-tables", "manual-checks", "families", NULL
    };
    const SbcYaml *root = sbc_yaml_parse(compiler->arena, file->name, file->text, &compiler->error);
    const SbcYaml *format = sbc_yaml_get(root, "format");
    compiler->effort = 0;
    if (root && built_in)
        g_hash_table_add(compiler->built_in_files, (char *)root->file);
    if (sbc_compile_number(compiler, format, 1, UINT16_MAX) > FORMAT)
        sbc_compile_fail(compiler, format, "this sbcheck reads rule format %d; install a newer one",
                         FORMAT);
    if (!sbc_compile_map(compiler, root, keys) || !root)
        return;

    const SbcYaml *families = sbc_yaml_get(root, "families");
    for (size_t i = 0; i < sbc_yaml_count(families); i++)
        g_ptr_array_add(cases->families,
                        (char *)sbc_compile_name(compiler, sbc_yaml_item(families, i)));

    size_t others = root->count - (format != NULL) - (families != NULL);
    for (size_t shelf = 0; shelf < SBC_SHELVES; shelf++) {
        const SbcYaml *map = sbc_yaml_get(root, shelf_keys[shelf]);
        if (!sbc_compile_map(compiler, map, NULL))
            continue;
        others--;
        for (size_t i = 0; i < map->count; i++)
            define(compiler, compiler->shelves[shelf], sbc_compile_name(compiler, map->keys[i]),
                   (SbcDefinition){
                       .key = map->keys[i], .node = map->items[i], .built_in = built_in });
    }
    if (others || root->count == (format != NULL)) {
        const SbcYaml *id = sbc_compile_need(compiler, root, "id");
        const char *name = sbc_compile_name(compiler, id);
        g_autofree char *key = sbc_case_key(name, strlen(name));
        if (!compiler->error)
            define(compiler, cases->by_key, key,
                   (SbcDefinition){ .key = id, .node = root, .built_in = built_in });
    }
}

static size_t rank_of_family(const GPtrArray *families, const char *id)
{
    for (size_t i = 0; i < families->len; i++) {
        if (g_str_has_prefix(id, families->pdata[i]) && id[strlen(families->pdata[i])] == '-')
            return i;
    }
    return families->len;
}

static int compare_cases(const void *a, const void *b, void *families)
{
    const char *x = (*(const SbcDefinition *const *)a)->key->text;
    const char *y = (*(const SbcDefinition *const *)b)->key->text;
    if (rank_of_family(families, x) != rank_of_family(families, y))
        return rank_of_family(families, x) < rank_of_family(families, y) ? -1 : 1;
    size_t x_family = strcspn(x, "0123456789");
    size_t y_family = strcspn(y, "0123456789");
    if (x_family != y_family || strncmp(x, y, x_family) != 0 || strlen(x) == strlen(y))
        return strcmp(x, y);
    return strlen(x) < strlen(y) ? -1 : 1; /* the shorter number is the smaller */
}

static void list_cases(SbcRules *rules, const Cases *cases)
{
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    GHashTableIter iterator;
    void *value = NULL;
    for (g_hash_table_iter_init(&iterator, cases->by_key);
         g_hash_table_iter_next(&iterator, NULL, &value);)
        g_ptr_array_add(sorted, value);
    g_ptr_array_sort_with_data(sorted, compare_cases, cases->families);

    rules->count = sorted->len;
    rules->cases = sbc_arena_array(rules->arena, Entry, rules->count);
    for (size_t i = 0; i < rules->count; i++) {
        const SbcDefinition *definition = sorted->pdata[i];
        const char *id = definition->key->text;
        g_autofree char *key = sbc_case_key(id, strlen(id));
        rules->cases[i] =
            (Entry){ { .id = id }, definition->node, sbc_arena_strdup(rules->arena, key), FALSE };
    }
}

/* A user's table that nothing uses is most likely a misspelt replacement of a built-in one. */
static void refuse_unused(SbcCompiler *compiler, GHashTable *shelf)
{
    g_autoptr(GList) names = g_list_sort(g_hash_table_get_keys(shelf), (GCompareFunc)strcmp);
    for (const GList *name = names; name && !compiler->error; name = name->next) {
        const SbcDefinition *definition = g_hash_table_lookup(shelf, name->data);
        if (definition->built_in || definition->used)
            continue;
        SbcNearest nearest = sbc_nearest_to(name->data);
        for (const GList *other = names; other; other = other->next) {
            if (other != name)
                sbc_nearest_offer(&nearest, other->data);
        }
        g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
        sbc_compile_fail(compiler, definition->key, "\"%s\" checks nothing, as no case uses it%s",
                         definition->key->text, suggestion);
    }
}

static SbcRules *rules_with_files(SbcRuleFiles built_in, SbcRuleFiles own)
{
    SbcRules *rules = g_new0(SbcRules, 1);
    rules->compiler.arena = rules->arena = sbc_arena_new();
    rules->compiler.warnings = g_ptr_array_new();
    rules->compiler.built_in_files = g_hash_table_new(NULL, NULL);
    g_mutex_init(&rules->compiling);
    for (size_t shelf = 0; shelf < SBC_SHELVES; shelf++)
        rules->compiler.shelves[shelf] = g_hash_table_new(g_str_hash, g_str_equal);
    rules->files = sbc_arena_array(rules->arena, SbcRuleFile, built_in.count + own.count);
    for (size_t i = 0; i < built_in.count; i++)
        rules->files[rules->file_count++] = built_in.items[i];
    for (size_t i = 0; i < own.count; i++)
        rules->files[rules->file_count++] = (SbcRuleFile){
            sbc_arena_strdup(rules->arena, own.items[i].name),
            sbc_arena_strdup(rules->arena, own.items[i].text),
        };
    return rules;
}

SbcRules *sbc_rules_compile(SbcRuleFiles built_in, SbcRuleFiles own, GError **error)
{
    g_autoptr(SbcRules) rules = rules_with_files(built_in, own);
    g_autoptr(GHashTable) by_key = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GPtrArray) families = g_ptr_array_new();
    Cases cases = { by_key, families };
    SbcCompiler *compiler = &rules->compiler;
    for (size_t i = 0; i < rules->file_count && !compiler->error; i++)
        add_file(compiler, &cases, &rules->files[i], i < built_in.count);
    list_cases(rules, &cases);

    /* A user's table can break any case, and that must show now. */
    for (size_t i = 0; own.count && i < rules->count && !compiler->error; i++)
        sbc_compile_case(compiler, rules->cases[i].node, &rules->cases[i].test_case);
    for (size_t shelf = 0; own.count && shelf < SBC_SHELVES; shelf++)
        refuse_unused(compiler, compiler->shelves[shelf]);
    if (!compiler->error)
        return g_steal_pointer(&rules);
    g_propagate_error(error, compiler->error);
    return NULL;
}

void sbc_rules_free(SbcRules *rules)
{
    if (!rules)
        return;
    for (size_t shelf = 0; shelf < SBC_SHELVES; shelf++)
        g_hash_table_unref(rules->compiler.shelves[shelf]);
    g_ptr_array_unref(rules->compiler.warnings);
    g_hash_table_unref(rules->compiler.built_in_files);
    g_mutex_clear(&rules->compiling);
    sbc_arena_free(rules->arena);
    g_free(rules);
}

const GPtrArray *sbc_rules_warnings(const SbcRules *rules)
{
    return rules->compiler.warnings;
}

size_t sbc_rules_count(const SbcRules *rules)
{
    return rules->count;
}

SbcCaseName sbc_rules_name(const SbcRules *rules, size_t index)
{
    const Entry *entry = &rules->cases[index];
    return (SbcCaseName){ entry->test_case.id, sbc_yaml_get(entry->node, "title")->text,
                          entry->key };
}

const SbcCase *sbc_rules_case(const SbcRules *rules, size_t index)
{
    SbcRules *changing = (SbcRules *)rules;
    Entry *entry = &rules->cases[index];
    if (g_atomic_int_get(&entry->is_compiled))
        return &entry->test_case;
    g_mutex_lock(&changing->compiling);
    if (!entry->test_case.flow)
        sbc_compile_case(&changing->compiler, entry->node, &entry->test_case);
    g_assert_no_error(rules->compiler.error); /* the tests compile every built-in case */
    g_atomic_int_set(&entry->is_compiled, TRUE);
    g_mutex_unlock(&changing->compiling);
    return &entry->test_case;
}

char *sbc_rules_sha256(const SbcRules *rules)
{
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    for (size_t i = 0; i < rules->file_count; i++) {
        const char *text = rules->files[i].text; /* its NUL ends it, so no two sets hash alike */
        g_checksum_update(sum, (const guchar *)text, (gssize)strlen(text) + 1);
    }
    return g_strdup(g_checksum_get_string(sum));
}

bool sbc_rules_have_check(const SbcRules *rules, const char *check_id, SbcNearest *nearest)
{
    for (size_t i = 0; i < rules->count; i++) {
        const SbcFlowRules *flow = sbc_rules_case(rules, i)->flow;
        for (size_t k = 0; k < flow->label_count; k++) {
            if (g_str_equal(flow->labels[k].id, check_id))
                return true;
            sbc_nearest_offer(nearest, flow->labels[k].id);
        }
    }
    return false;
}
