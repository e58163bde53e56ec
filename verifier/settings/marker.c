#include "settings/marker.h"

#include "base/error.h"
#include "settings/value.h"

#include <string.h>

enum {
    LONGEST_MARKER = 65000,
};

#define SPACES " \t\r\n"

static bool names_a_case(const char *line)
{
    for (const char *at = line; *at; at++) {
        if ((at == line || g_ascii_isspace(at[-1])) && g_ascii_strncasecmp(at, "tc", 2) == 0 &&
            (at[2] == ':' || at[2] == '='))
            return true;
    }
    return false;
}

static bool begins_with_a_key(const char *line)
{
    g_autofree char *key = g_strndup(line, strcspn(line, ":="));
    return line[strlen(key)] &&
           (g_ascii_strcasecmp(key, "iteration") == 0 || sbc_key_find(key, &(SbcKey){ 0 }, NULL));
}

char *sbc_marker_in(const char *comment)
{
    /* What a copy says of its findings may quote any text. */
    if (g_str_has_prefix(comment, "sbcheck") || !names_a_case(comment))
        return NULL;
    g_auto(GStrv) lines = g_strsplit_set(comment, "\r\n", -1);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    GString *text = g_string_new(NULL);
    /* Each line once, as mergecap joins the comments of its files. */
    for (char **line = lines; *line; line++) {
        if ((names_a_case(g_strstrip(*line)) || begins_with_a_key(*line)) &&
            g_hash_table_add(seen, *line))
            g_string_append_printf(text, "%s%s", text->len ? "\n" : "", *line);
    }
    return g_string_free(text, FALSE);
}

/* ---- Reading ---- */

/* Appends what stands between the quotes at `at`, and returns what follows; NULL if they are open.
 */
static const char *take_quoted(const char *at, GString *word)
{
    for (at++; *at && *at != '"'; at++) {
        bool is_escape = *at == '\\' && at[1] && strchr("\"\\nr", at[1]);
        at += is_escape;
        g_string_append_c(word, is_escape && *at == 'n'   ? '\n'
                                : is_escape && *at == 'r' ? '\r'
                                                          : *at);
    }
    return *at ? at + 1 : NULL;
}

/* Likewise for a word. A space may follow its colon, and a comma may end it. */
static const char *take_word(const char *at, GString *word)
{
    while (at && *at && !strchr(SPACES, *at)) {
        if (*at == '"')
            at = take_quoted(at, word);
        else if (strchr(",;", *at) && strchr(SPACES, at[1]))
            at++;
        else if (*at == ':' && !strchr(word->str, ':') && g_string_append_c(word, ':'))
            at += 1 + strspn(at + 1, " \t");
        else
            g_string_append_c(word, *at++);
    }
    return at;
}

static bool set_case(SbcMarker *marker, const char *name, GError **error)
{
    if (marker->test_case && strcmp(marker->test_case, name) != 0)
        return sbc_fail(error, "it names two cases, \"%s\" and \"%s\"", marker->test_case, name);
    g_free(marker->test_case);
    marker->test_case = g_strdup(name);
    return *name || sbc_fail(error, "a case must follow \"tc:\"");
}

static bool set_iteration(SbcMarker *marker, const char *value, GError **error)
{
    int64_t number = 0;
    if (!sbc_parse_number(value, 1, G_MAXUINT16, &number, error)) {
        g_prefix_error(error, "iteration: ");
        return false;
    }
    marker->iteration = (unsigned)number;
    return true;
}

static bool is_for_markers(SbcKey key)
{
    return key != SBC_KEY_CASES && key != SBC_KEY_ATTEMPTS && key != SBC_KEY_NETWORK;
}

static bool apply_word(SbcMarker *marker, const char *word, GError **error)
{
    g_autofree char *name = g_strndup(word, strcspn(word, ":="));
    if (!word[strlen(name)] || !g_ascii_isalpha(*name)) {
        if (!marker->prose && *word)
            marker->prose = g_strdup(word);
        return true;
    }
    const char *value = word + strlen(name) + 1;
    if (g_ascii_strcasecmp(name, "tc") == 0)
        return set_case(marker, value, error);
    if (g_ascii_strcasecmp(name, "iteration") == 0)
        return set_iteration(marker, value, error);
    SbcKey key = SBC_KEY_COUNT;
    if (!sbc_key_find(name, &key, error))
        return false;
    if (!is_for_markers(key) || (*value == '@' && !sbc_key_info(key)->type->is_prose))
        return sbc_fail(error, "\"%s\" belongs in a plan or a profile", word);
    return sbc_settings_set(marker->settings, name, value, error);
}

bool sbc_marker_parse(const char *text, SbcMarker *marker, GError **error)
{
    *marker = (SbcMarker){ .settings = sbc_settings_new() };
    g_autoptr(GString) word = g_string_new(NULL);
    for (const char *at = text; *(at += strspn(at, SPACES));) {
        if (*at == '#') {
            at += strcspn(at, "\n");
            continue;
        }
        at = take_word(at, g_string_truncate(word, 0));
        if (!at)
            return sbc_fail(error, "a quote is not closed");
        if (!apply_word(marker, word->str, error))
            return false;
    }
    return marker->test_case || sbc_fail(error, "it names no case; begin it with tc:ID");
}

void sbc_marker_clear(SbcMarker *marker)
{
    g_free(marker->test_case);
    sbc_settings_free(marker->settings);
    g_free(marker->prose);
}

/* ---- Writing ---- */

static void append_value(GString *out, const char *value)
{
    if (!strpbrk(value, SPACES "\",;")) {
        g_string_append(out, value);
        return;
    }
    g_string_append_c(out, '"');
    for (const char *at = value; *at; at++) {
        if (strchr("\"\\\n\r", *at))
            g_string_append_c(out, '\\');
        g_string_append_c(out, *at == '\n' ? 'n' : *at == '\r' ? 'r' : *at);
    }
    g_string_append_c(out, '"');
}

static void append_setting(GString *out, const SbcSettings *settings, SbcKey key)
{
    const SbcKeyInfo *info = sbc_key_info(key);
    g_autoptr(GPtrArray) values = sbc_settings_values(settings, key);
    size_t before = out->len;
    for (guint i = 0; i < values->len; i++) {
        if (i == 0 || info->type->is_prose)
            g_string_append_printf(out, " %s:", info->name);
        else
            g_string_append_c(out, ',');
        append_value(out, values->pdata[i]);
    }
    if (out->len > LONGEST_MARKER)
        g_string_truncate(out, before);
}

char *sbc_marker_text(const char *test_case, unsigned iteration, const SbcSettings *settings,
                      uint64_t keys)
{
    GString *out = g_string_new("tc:");
    append_value(out, test_case);
    if (iteration)
        g_string_append_printf(out, " iteration:%u", iteration);
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++) {
        if ((keys >> key & 1) && sbc_settings_given(settings, key) && is_for_markers(key))
            append_setting(out, settings, key);
    }
    return g_string_free(out, FALSE);
}
