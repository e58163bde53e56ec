#include "campaign/loose_yaml.h"

#include "base/error.h"
#include "campaign/names.h"

#include <stdint.h>
#include <string.h>

/* The indentation, then "- " or a key and its mark, then the value. */
#define ENTRY "^(\\s*)(?:-\\s+|(\\pL[\\w .-]*?)\\s*(=|:))(\\s*)(.*)$"
/* What means nothing in a profile: an INI file's sections and comments, and empty rows. */
#define FILLER "^(\\[[\\pL ]+\\]|;.*|[\\s,;\\x1a]*)\\s*$"

enum {
    INDENT = 1,
    KEY,
    MARK,
    GAP,
    VALUE,
};

typedef struct {
    GRegex *entry, *filler;
    GString *out;
    size_t margin;            /* the indentation of the first entry; SIZE_MAX before it */
    bool in_value;            /* the indented lines that follow continue a value */
    bool in_mapping, in_text; /* under a key such as `waive`; under `text` */
} Rewriter;

static void append_quoted(GString *out, const char *value)
{
    g_string_append_c(out, '\'');
    for (; *value; value++) {
        g_string_append_c(out, *value);
        if (*value == '\'')
            g_string_append_c(out, '\'');
    }
    g_string_append_c(out, '\'');
}

static void cut_comment(char *value)
{
    for (char *hash = strchr(value, '#'); hash; hash = strchr(hash + 1, '#')) {
        if (hash == value || g_ascii_isspace(hash[-1])) {
            *hash = '\0';
            return;
        }
    }
}

/* An alert's text may begin like YAML and not be: "[TEST] Stay indoors". */
static bool is_yaml_syntax(const char *value, bool is_prose)
{
    if (!*value || !strchr("\"'[{|>", *value))
        return false;
    return !is_prose || !g_regex_match_simple("^\\[[^]\"']*\\]\\s*[^\\s#]", value, 0, 0);
}

static void append_value(GString *out, char *value, bool is_yaml, bool is_prose)
{
    if (is_yaml_syntax(value, is_prose)) {
        g_string_append(out, value);
        return;
    }
    /* A "#" in an alert's text or in a reason is part of it: "call #112". */
    bool keeps_hash = is_prose && *value != '#' && strchr(value, '#');
    if (!keeps_hash)
        cut_comment(value);
    g_strchomp(value);
    bool upsets_yaml =
        strchr("@%`![", *value) || strstr(value, ": ") || g_str_has_suffix(value, ":");
    if (*value && (!is_yaml || upsets_yaml || keeps_hash))
        append_quoted(out, value);
    else
        g_string_append(out, value);
}

static void rewrite_entry(Rewriter *rewriter, const char *line, char **parts)
{
    size_t indent = strlen(parts[INDENT]);
    bool is_item = !*parts[KEY];
    rewriter->margin = MIN(rewriter->margin, indent);
    bool is_top = !is_item && indent == rewriter->margin;
    if (!is_top && (rewriter->in_value || (!is_item && !rewriter->in_mapping))) {
        g_string_append(rewriter->out, line);
        return;
    }
    if (is_top) {
        rewriter->in_value = *parts[VALUE] && *parts[VALUE] != '#';
        rewriter->in_mapping = sbc_name_takes_mapping(parts[KEY]);
        rewriter->in_text = g_ascii_strcasecmp(parts[KEY], "text") == 0;
    }
    g_string_append_printf(rewriter->out, "%s%s%s ", parts[INDENT], parts[KEY],
                           is_item ? "-" : ":");
    bool is_yaml = is_item || (*parts[MARK] == ':' && *parts[GAP]);
    append_value(rewriter->out, parts[VALUE], is_yaml, rewriter->in_mapping || rewriter->in_text);
}

/* False for a title, which YAML would report on the next one. */
static bool rewrite_line(Rewriter *rewriter, char *line)
{
    for (char *at = line; *at == ' ' || *at == '\t'; at++)
        *at = ' ';
    if (g_regex_match(rewriter->filler, line, 0, NULL))
        return true;
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(rewriter->entry, line, 0, &match)) {
        g_string_append(rewriter->out, line);
        return rewriter->margin != SIZE_MAX || !g_unichar_isalnum(g_utf8_get_char(line));
    }
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    rewrite_entry(rewriter, line, parts);
    return true;
}

char *sbc_loose_yaml(const char *name, const char *text, GError **error)
{
    g_autoptr(GRegex) entry = g_regex_new(ENTRY, 0, 0, NULL);
    g_autoptr(GRegex) filler = g_regex_new(FILLER, 0, 0, NULL);
    Rewriter rewriter = {
        .entry = entry, .filler = filler, .out = g_string_new(NULL), .margin = SIZE_MAX
    };
    for (unsigned number = 1; *text; number++) {
        size_t length = strcspn(text, "\n");
        g_autofree char *line = g_strndup(text, length);
        if (!rewrite_line(&rewriter, line)) {
            sbc_fail(error,
                     "%s:%u: this line has no key; write `key: value`, and begin a comment with #",
                     name, number);
            g_string_free(rewriter.out, TRUE);
            return NULL;
        }
        g_string_append_c(rewriter.out, '\n');
        text += length + (text[length] != '\0');
    }
    return g_string_free(rewriter.out, FALSE);
}
