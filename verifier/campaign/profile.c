#include "campaign/profile.h"

#include "base/error.h"
#include "base/text.h"
#include "campaign/loose_yaml.h"
#include "campaign/names.h"
#include "campaign/rank.h"
#include "campaign/types.h"
#include "settings/value.h"

#include <string.h>
#include <yaml.h>

enum {
    FORMAT = 1,
    DEEPEST = 16,
};

typedef struct {
    const char *path;
    const char *yaml;
    yaml_parser_t parser;
    yaml_event_t event;
    unsigned depth;
    SbcRank *rank;
    uint32_t types;
    uint64_t scalars_seen; /* by SbcKey */
} Reader;

typedef bool (*Setter)(Reader *reader, const char *key, const char *value, GError **error);

static bool locate(const Reader *reader, GError **error)
{
    g_prefix_error(error, "%s:%zu: ", reader->path, reader->event.start_mark.line + 1);
    return false;
}

static bool refuse(const Reader *reader, const char *cause, GError **error)
{
    sbc_fail(error, "%s", cause);
    return locate(reader, error);
}

static bool is_at(const Reader *reader, yaml_event_type_t type)
{
    return reader->event.type == type;
}

static const char *scalar(const Reader *reader)
{
    return (const char *)reader->event.data.scalar.value;
}

static size_t line_of_problem(const Reader *reader)
{
    const yaml_parser_t *parser = &reader->parser;
    if (parser->error == YAML_SCANNER_ERROR && parser->context)
        return parser->context_mark.line + 1; /* where the unfinished thing began */
    if (parser->error != YAML_READER_ERROR)
        return parser->problem_mark.line + 1;
    size_t line = 1;
    for (size_t i = 0; i < parser->problem_offset; i++)
        line += reader->yaml[i] == '\n';
    return line;
}

static bool advance(Reader *reader, GError **error)
{
    yaml_event_delete(&reader->event);
    if (!yaml_parser_parse(&reader->parser, &reader->event))
        return sbc_fail(error, "%s:%zu: %s; write `key: value`, and begin a comment with #",
                        reader->path, line_of_problem(reader), reader->parser.problem);
    if (is_at(reader, YAML_SCALAR_EVENT) &&
        strlen(scalar(reader)) != reader->event.data.scalar.length)
        return refuse(reader, "a value holds a NUL character", error);
    reader->depth += is_at(reader, YAML_SEQUENCE_START_EVENT);
    reader->depth += is_at(reader, YAML_MAPPING_START_EVENT);
    reader->depth -= is_at(reader, YAML_SEQUENCE_END_EVENT);
    reader->depth -= is_at(reader, YAML_MAPPING_END_EVENT);
    if (reader->depth > DEEPEST)
        return refuse(reader, "lists nest too deeply", error);
    if (is_at(reader, YAML_ALIAS_EVENT))
        return refuse(reader, "a profile has no aliases; quote a value that begins with *", error);
    return true;
}

static bool set_format(G_GNUC_UNUSED Reader *reader, G_GNUC_UNUSED const char *key,
                       const char *value, GError **error)
{
    return sbc_parse_number(value, FORMAT, FORMAT, &(int64_t){ 0 }, NULL) ||
           sbc_fail(error, "format \"%s\" needs a newer sbcheck; this one reads format %d", value,
                    FORMAT);
}

static bool set_types(Reader *reader, const char *key, const char *value, GError **error)
{
    if (sbc_types_add(&reader->types, value, error))
        return true;
    g_prefix_error(error, "%s: ", key);
    return false;
}

static bool set_cap(Reader *reader, const char *key, const char *value, GError **error)
{
    return sbc_rank_set(reader->rank, key, value, error);
}

static bool set_setting(Reader *reader, const char *key, const char *value, GError **error)
{
    SbcKey found = SBC_KEY_COUNT;
    if (!sbc_key_find(key, &found, error))
        return false;
    if (!sbc_key_is_list(found) && reader->scalars_seen >> found & 1)
        return sbc_fail(error, "%s: it is given twice, and takes one value", key);
    reader->scalars_seen |= UINT64_C(1) << found;
    g_autofree char *trimmed = sbc_trimmed(value);
    return sbc_rank_set(reader->rank, key, trimmed, error);
}

static const struct {
    const char *name;
    Setter set;
} own_keys[] = {
    { "format", set_format },
    { "types", set_types },
    { "alert_types", set_types },
    { "cap", set_cap },
};

static Setter setter_of(const char *key, GError **error)
{
    SbcNearest nearest = sbc_nearest_to(key);
    for (size_t i = 0; i < G_N_ELEMENTS(own_keys); i++) {
        if (strcmp(key, own_keys[i].name) == 0)
            return own_keys[i].set;
        sbc_nearest_offer(&nearest, own_keys[i].name);
    }
    if (sbc_key_find(key, &(SbcKey){ 0 }, NULL))
        return set_setting;
    for (SbcKey each = 0; each < SBC_KEY_COUNT; each++)
        sbc_nearest_offer(&nearest, sbc_key_info(each)->name);
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    sbc_fail(error, "a profile has no key \"%s\"%s", key, suggestion);
    return NULL;
}

/* Reads `name: value` entries, from the start of their mapping to its end. */
static bool read_named(Reader *reader, const char *key, GError **error)
{
    while (advance(reader, error)) {
        if (is_at(reader, YAML_MAPPING_END_EVENT))
            return true;
        g_autofree char *name = is_at(reader, YAML_SCALAR_EVENT) ? g_strdup(scalar(reader)) : NULL;
        if (!advance(reader, error))
            return false;
        if (!name || !is_at(reader, YAML_SCALAR_EVENT)) {
            sbc_fail(error, "%s: write `%s`", key,
                     strcmp(key, "waive") == 0 ? "CHECK-ID: reason" : "name: value");
            return locate(reader, error);
        }
        g_autofree char *entry = g_strdup_printf("%s=%s", name, scalar(reader));
        if (!set_setting(reader, key, entry, error))
            return locate(reader, error);
    }
    return false;
}

static bool read_item(Reader *reader, const char *key, Setter set, GError **error)
{
    if (is_at(reader, YAML_SCALAR_EVENT))
        return set(reader, key, scalar(reader), error) || locate(reader, error);
    if (is_at(reader, YAML_MAPPING_START_EVENT) && sbc_name_takes_mapping(key))
        return read_named(reader, key, error);
    sbc_fail(error, "%s: give a value or a list of values; quote one that holds \": \"", key);
    return locate(reader, error);
}

static bool read_value(Reader *reader, const char *key, Setter set, GError **error)
{
    if (!is_at(reader, YAML_SEQUENCE_START_EVENT))
        return read_item(reader, key, set, error);
    while (advance(reader, error)) {
        if (is_at(reader, YAML_SEQUENCE_END_EVENT))
            return true;
        if (!read_item(reader, key, set, error))
            return false;
    }
    return false;
}

static bool skip_value(Reader *reader, GError **error)
{
    do {
        if (!advance(reader, error))
            return false;
    } while (reader->depth > 1);
    return true;
}

static bool read_entry(Reader *reader, GError **error)
{
    if (!is_at(reader, YAML_SCALAR_EVENT))
        return refuse(reader, "write `key: value`", error);
    g_autofree char *key = sbc_key_normalize(scalar(reader));
    if (sbc_name_is_users_own(key))
        return skip_value(reader, error);
    Setter set = setter_of(key, error);
    if (!set)
        return locate(reader, error);
    return advance(reader, error) && read_value(reader, key, set, error);
}

static bool read_entries(Reader *reader, GError **error)
{
    while (advance(reader, error)) {
        if (is_at(reader, YAML_STREAM_END_EVENT))
            return true;
        bool is_key = reader->depth > 1 || (reader->depth == 1 && is_at(reader, YAML_SCALAR_EVENT));
        if (is_key && !read_entry(reader, error))
            return false;
        if (!is_key && (is_at(reader, YAML_SEQUENCE_START_EVENT) ||
                        (is_at(reader, YAML_SCALAR_EVENT) && *scalar(reader))))
            return refuse(reader, "write `key: value`, and begin a comment with #", error);
    }
    return false;
}

SbcProfile *sbc_profile_read(const char *path, SbcReading *reading, GError **error)
{
    g_autofree char *text = sbc_reading_text(reading, "profile", path, error);
    if (text && !*text) {
        sbc_fail(error, "%s: the profile is empty", path);
        return NULL;
    }
    g_autofree char *yaml = text ? sbc_loose_yaml(path, text, error) : NULL;
    if (!yaml)
        return NULL;
    g_autoptr(SbcRank) rank = sbc_rank_new(path, reading);
    Reader reader = { .path = path, .yaml = yaml, .rank = rank };
    yaml_parser_initialize(&reader.parser);
    yaml_parser_set_input_string(&reader.parser, (const unsigned char *)yaml, strlen(yaml));
    bool read = read_entries(&reader, error);
    yaml_event_delete(&reader.event);
    yaml_parser_delete(&reader.parser);
    if (!read)
        return NULL;

    SbcProfile *profile = g_new(SbcProfile, 1);
    *profile = (SbcProfile){ sbc_rank_settings(rank), reader.types };
    return profile;
}

void sbc_profile_free(SbcProfile *profile)
{
    if (!profile)
        return;
    sbc_settings_free(profile->settings);
    g_free(profile);
}
