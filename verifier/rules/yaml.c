#include "rules/yaml.h"

#include "base/error.h"

#include <string.h>
#include <yaml.h>

typedef struct {
    yaml_parser_t parser;
    yaml_event_t event;
    SbcArena *arena;
    const char *file;
    const char *text;
    GHashTable *anchors;
    GError **error;
} Reader;

bool sbc_yaml_fail(const SbcYaml *node, GError **error, const char *format, ...)
{
    if (*error)
        return false;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return sbc_fail(error, "%s:%u:%u: %s", node->file, node->line, node->column, cause);
}

static SbcYaml place_of(const Reader *reader, yaml_mark_t mark)
{
    return (SbcYaml){
        .file = reader->file,
        .line = (unsigned)mark.line + 1,
        .column = (unsigned)mark.column + 1,
        .weight = 1,
    };
}

static bool next_event(Reader *reader)
{
    yaml_event_delete(&reader->event);
    if (yaml_parser_parse(&reader->parser, &reader->event))
        return true;

    const yaml_parser_t *parser = &reader->parser;
    SbcYaml place = place_of(reader, parser->problem_mark);
    if (parser->error == YAML_READER_ERROR) { /* it has an offset in place of a mark */
        for (size_t i = 0; i < parser->problem_offset; i++) {
            place.line += reader->text[i] == '\n';
            place.column = reader->text[i] == '\n' ? 1 : place.column + 1;
        }
    }
    bool tab = strstr(reader->text, "\n\t") || strstr(reader->text, " \t");
    return sbc_yaml_fail(&place, reader->error, "not valid YAML: %s%s",
                         parser->problem ? parser->problem : "out of memory",
                         tab ? "; indent with spaces, not tabs"
                         : strstr(reader->text, "\u00a0")
                             ? "; the file has no-break spaces, which YAML takes for letters"
                             : "");
}

static bool read_scalar(Reader *reader, SbcYaml *node)
{
    const char *text = (const char *)reader->event.data.scalar.value;
    if (strlen(text) != reader->event.data.scalar.length)
        return sbc_yaml_fail(node, reader->error, "text must not hold a NUL character");
    node->quoted = reader->event.data.scalar.style != YAML_PLAIN_SCALAR_STYLE;
    bool null = !node->quoted && (!*text || g_str_equal(text, "~"));
    node->type = null ? SBC_YAML_NULL : SBC_YAML_SCALAR;
    node->text = sbc_arena_strdup(reader->arena, text);
    return true;
}

static bool split_pairs(Reader *reader, SbcYaml *map)
{
    map->count /= 2;
    map->keys = sbc_arena_array(reader->arena, const SbcYaml *, map->count);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < map->count; i++) {
        const SbcYaml *key = map->keys[i] = map->items[2 * i];
        map->items[i] = map->items[2 * i + 1];
        if (key->type != SBC_YAML_SCALAR)
            return sbc_yaml_fail(key, reader->error, "a key must be a word");
        if (!g_hash_table_add(seen, (char *)key->text))
            return sbc_yaml_fail(key, reader->error, "\"%s\" is given twice", key->text);
    }
    return true;
}

static const SbcYaml *read_node(Reader *reader, unsigned depth);

static bool read_collection(Reader *reader, SbcYaml *node, unsigned depth)
{
    node->type = reader->event.type == YAML_MAPPING_START_EVENT ? SBC_YAML_MAP : SBC_YAML_LIST;
    g_autoptr(GPtrArray) items = g_ptr_array_new();
    while (depth + node->height < SBC_YAML_MOST_DEPTH) {
        if (!next_event(reader))
            return false;
        if (reader->event.type == YAML_MAPPING_END_EVENT ||
            reader->event.type == YAML_SEQUENCE_END_EVENT) {
            node->height++;
            node->count = items->len;
            node->items = sbc_arena_copy(reader->arena, items->pdata, items->len * sizeof(void *));
            return node->type == SBC_YAML_LIST || split_pairs(reader, node);
        }
        const SbcYaml *item = read_node(reader, depth + 1);
        if (!item)
            return false;
        g_ptr_array_add(items, (SbcYaml *)item);
        node->height = MAX(node->height, item->height);
        node->weight += item->weight;
        if (node->weight > SBC_YAML_MOST_NODES)
            return sbc_yaml_fail(node, reader->error,
                                 "more than the limit of %d values, with aliases written out",
                                 SBC_YAML_MOST_NODES);
    }
    return sbc_yaml_fail(node, reader->error, "nested deeper than the limit of %d levels",
                         SBC_YAML_MOST_DEPTH);
}

/* Reads the node that begins with the current event. */
static const SbcYaml *read_node(Reader *reader, unsigned depth)
{
    const yaml_event_t *event = &reader->event;
    SbcYaml *node = sbc_arena_array(reader->arena, SbcYaml, 1);
    *node = place_of(reader, event->start_mark);

    if (event->type == YAML_ALIAS_EVENT) {
        const char *name = (const char *)event->data.alias.anchor;
        const SbcYaml *target = g_hash_table_lookup(reader->anchors, name);
        if (!target)
            sbc_yaml_fail(node, reader->error, "no complete anchor &%s comes before this", name);
        return target;
    }

    bool scalar = event->type == YAML_SCALAR_EVENT;
    const yaml_char_t *given = scalar ? event->data.scalar.anchor
                               : event->type == YAML_MAPPING_START_EVENT
                                   ? event->data.mapping_start.anchor
                                   : event->data.sequence_start.anchor;
    char *anchor = sbc_arena_strdup(reader->arena, (const char *)given);
    if (!(scalar ? read_scalar(reader, node) : read_collection(reader, node, depth)))
        return NULL;
    if (anchor)
        g_hash_table_insert(reader->anchors, anchor, node);
    return node;
}

static bool skip_events(Reader *reader, unsigned count)
{
    while (count > 0 && next_event(reader))
        count--;
    return count == 0;
}

static const SbcYaml *read_document(Reader *reader)
{
    if (!skip_events(reader, 2)) /* to the start of the document */
        return NULL;
    if (reader->event.type == YAML_STREAM_END_EVENT) {
        sbc_fail(reader->error, "%s:1:1: the file holds no rule", reader->file);
        return NULL;
    }
    const SbcYaml *root = next_event(reader) ? read_node(reader, 0) : NULL;
    if (!root || !skip_events(reader, 2)) /* to what follows the end of the document */
        return NULL;
    if (reader->event.type == YAML_STREAM_END_EVENT)
        return root;
    SbcYaml place = place_of(reader, reader->event.start_mark);
    sbc_yaml_fail(&place, reader->error, "a second document; give it a file of its own");
    return NULL;
}

const SbcYaml *sbc_yaml_parse(SbcArena *arena, const char *file, const char *text, GError **error)
{
    g_autoptr(GHashTable) anchors = g_hash_table_new(g_str_hash, g_str_equal);
    Reader reader = { .arena = arena, .file = file, .text = text, .anchors = anchors };
    reader.error = error;
    if (!yaml_parser_initialize(&reader.parser))
        g_error("out of memory");
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)text, strlen(text));
    const SbcYaml *root = read_document(&reader);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    return root;
}

const SbcYaml *sbc_yaml_get(const SbcYaml *map, const char *key)
{
    for (size_t i = 0; map && map->type == SBC_YAML_MAP && i < map->count; i++) {
        if (g_str_equal(map->keys[i]->text, key))
            return map->items[i];
    }
    return NULL;
}

size_t sbc_yaml_count(const SbcYaml *node)
{
    return !node ? 0 : node->type == SBC_YAML_LIST ? node->count : 1;
}

const SbcYaml *sbc_yaml_item(const SbcYaml *node, size_t index)
{
    return node->type == SBC_YAML_LIST ? node->items[index] : node;
}
