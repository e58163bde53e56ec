/* Reads single nodes for the compiler: keys, words, parameters and named definitions. */
#include "rules/compiler.h"

#include <string.h>

enum {
    MOST_EFFORT = 1000000,
    LONGEST_TEXT = 4096,
};

bool sbc_compile_unknown(SbcCompiler *compiler, const SbcYaml *node, const char *what,
                         const SbcNearest *nearest)
{
    g_autofree char *suggestion = sbc_nearest_suggestion(nearest);
    return sbc_compile_fail(compiler, node, "no %s is called \"%s\"%s", what, nearest->word,
                            suggestion);
}

bool sbc_compile_spend(SbcCompiler *compiler, const SbcYaml *node, size_t effort)
{
    compiler->effort += effort;
    if (compiler->effort > MOST_EFFORT)
        sbc_compile_fail(compiler, node, "written out, the case is past the limit of %d values",
                         MOST_EFFORT);
    return !compiler->error;
}

/* Fails for a word that is not among `words`. */
static bool refuse_word(SbcCompiler *compiler, const SbcYaml *node, const char *what,
                        const char *word, const char *const *words)
{
    SbcNearest nearest = sbc_nearest_to(word);
    g_autoptr(GString) all = g_string_new(NULL);
    for (; *words; words++) {
        if (**words) {
            sbc_nearest_offer(&nearest, *words);
            g_string_append_printf(all, "%s%s", all->len ? ", " : "", *words);
        }
    }
    if (nearest.best)
        return sbc_compile_unknown(compiler, node, what, &nearest);
    return sbc_compile_fail(compiler, node, "no %s is called \"%s\"; use one of: %s", what, word,
                            all->str);
}

bool sbc_compile_map(SbcCompiler *compiler, const SbcYaml *node, const char *const *keys)
{
    if (!node || compiler->error)
        return false;
    if (node->type != SBC_YAML_MAP)
        return sbc_compile_fail(compiler, node, "expected keys and values, as in {%s: ...}",
                                keys ? keys[0] : "name");
    for (size_t i = 0; keys && i < node->count; i++) {
        if (!g_strv_contains(keys, node->keys[i]->text))
            return refuse_word(compiler, node->keys[i], "key here", node->keys[i]->text, keys);
    }
    return sbc_compile_spend(compiler, node, node->count + 1);
}

const SbcYaml *sbc_compile_need(SbcCompiler *compiler, const SbcYaml *map, const char *key)
{
    const SbcYaml *value = sbc_yaml_get(map, key);
    if (!value)
        sbc_compile_fail(compiler, map, "\"%s\" is missing here", key);
    return value;
}

static const char *parameter(SbcCompiler *compiler, const SbcYaml *node, const char *name)
{
    const SbcYaml *takes = compiler->scope.takes;
    for (size_t i = 0; takes && i < takes->count; i++) {
        if (g_str_equal(takes->keys[i]->text, name))
            return compiler->scope.values[i];
    }
    SbcNearest nearest = sbc_nearest_to(name);
    for (size_t i = 0; takes && i < takes->count; i++)
        sbc_nearest_offer(&nearest, takes->keys[i]->text);
    sbc_compile_unknown(compiler, node, "parameter", &nearest);
    return "";
}

static const char *with_parameters(SbcCompiler *compiler, const SbcYaml *node)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (const char *at = node->text; *at && text->len <= LONGEST_TEXT;) {
        size_t length = *at == '$' ? strspn(at + 1, "abcdefghijklmnopqrstuvwxyz_") : 0;
        if (length) {
            g_autofree char *name = g_strndup(at + 1, length);
            g_string_append(text, parameter(compiler, node, name));
        } else {
            g_string_append_c(text, *at);
        }
        at += length + 1;
    }
    return sbc_arena_strdup(compiler->arena, text->str);
}

const char *sbc_compile_text(SbcCompiler *compiler, const SbcYaml *node)
{
    if (!node)
        return NULL;
    if (node->type != SBC_YAML_SCALAR) {
        sbc_compile_fail(compiler, node, "%s",
                         node->type == SBC_YAML_NULL ? "a value is missing here"
                                                     : "expected one value; if it is, quote it");
        return "";
    }
    const char *text = strchr(node->text, '$') ? with_parameters(compiler, node) : node->text;
    size_t length = strlen(text);
    if (length > LONGEST_TEXT)
        sbc_compile_fail(compiler, node, "longer than the limit of %d bytes", LONGEST_TEXT);
    return sbc_compile_spend(compiler, node, 1 + length / 4) ? text : "";
}

const char *sbc_compile_name(SbcCompiler *compiler, const SbcYaml *node)
{
    const char *name = node ? sbc_compile_text(compiler, node) : "";
    bool valid = g_ascii_isalpha(*name);
    for (const char *at = name; *at; at++)
        valid &= g_ascii_isalnum(*at) || *at == '_' || (*at == '-' && g_ascii_isalnum(at[1]));
    if (node && !valid)
        sbc_compile_fail(compiler, node,
                         "\"%s\" is no name: begin with a letter, then use letters, digits and -",
                         name);
    return name;
}

unsigned sbc_compile_choice(SbcCompiler *compiler, const SbcYaml *node, const char *const *words,
                            unsigned otherwise)
{
    const char *word = sbc_compile_text(compiler, node);
    if (!word)
        return otherwise;
    /* YAML editors rewrite yes and no. */
    if (g_ascii_strcasecmp(word, "true") == 0 || g_ascii_strcasecmp(word, "false") == 0)
        word = g_ascii_tolower(*word) == 't' ? "yes" : "no";
    for (unsigned i = 0; words[i]; i++) {
        if (*word && g_ascii_strcasecmp(words[i], word) == 0)
            return i;
    }
    refuse_word(compiler, node, "value here", word, words);
    return otherwise;
}

bool sbc_compile_flag(SbcCompiler *compiler, const SbcYaml *node)
{
    static const char *const words[] = { "no", "yes", NULL };
    return sbc_compile_choice(compiler, node, words, 0);
}

unsigned sbc_compile_number(SbcCompiler *compiler, const SbcYaml *node, unsigned least,
                            unsigned most)
{
    guint64 number = least;
    const char *text = sbc_compile_text(compiler, node);
    if (text && !g_ascii_string_to_unsigned(text, 10, least, most, &number, NULL))
        sbc_compile_fail(compiler, node, "expected a number from %u to %u", least, most);
    return (unsigned)number;
}

SbcDefinition *sbc_compile_open(SbcCompiler *compiler, SbcShelf shelf, const SbcYaml *name)
{
    static const char *const kinds[] = { "table", "template", "iteration table", "manual check" };
    const char *word = sbc_compile_text(compiler, name);
    SbcDefinition *definition = g_hash_table_lookup(compiler->shelves[shelf], word);
    if (!definition) {
        SbcNearest nearest = sbc_nearest_to(word);
        g_autoptr(GList) names =
            g_list_sort(g_hash_table_get_keys(compiler->shelves[shelf]), (GCompareFunc)strcmp);
        for (const GList *item = names; item; item = item->next)
            sbc_nearest_offer(&nearest, item->data);
        sbc_compile_unknown(compiler, name, kinds[shelf], &nearest);
        return NULL;
    }
    if (definition->open)
        sbc_compile_fail(compiler, name,
                         "a cycle: the %s \"%s\" leads back to itself; remove a link", kinds[shelf],
                         word);
    if (compiler->depth == SBC_YAML_MOST_DEPTH)
        sbc_compile_fail(compiler, name, "definitions nest deeper than the limit of %d levels",
                         SBC_YAML_MOST_DEPTH);
    if (compiler->error)
        return NULL;
    definition->used = definition->open = true;
    compiler->depth++;
    return definition;
}

void sbc_compile_close(SbcCompiler *compiler, SbcDefinition *definition)
{
    definition->open = false;
    compiler->depth--;
}

SbcLabel sbc_compile_label(SbcCompiler *compiler, const SbcYaml *node, SbcLabel label)
{
    label.id = sbc_arena_printf(compiler->arena, "%s.%s", compiler->step->name, label.id);
    label.source = sbc_arena_printf(compiler->arena, "%s:%u", node->file, node->line);
    g_array_append_val(compiler->labels, label);
    return label;
}

void *sbc_compile_keep(SbcCompiler *compiler, const GArray *items)
{
    size_t size = g_array_get_element_size((GArray *)items);
    return sbc_arena_copy(compiler->arena, items->data, size * items->len);
}
