/* Splits a scenario into statements and words, and reads the plainest words. */
#include "scenario/language.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

static char unescape(char c)
{
    return (char)(c == 'n' ? '\n' : c == 'r' ? '\r' : c == 't' ? '\t' : c == 'e' ? '\x1b' : c);
}

/* From after the opening quote. A line break and the indentation after it are one space. */
static bool read_quoted(SbcLines *lines, GString *word)
{
    for (char c; (c = *lines->next);) {
        lines->next++;
        if (c == '"')
            return true;
        if (c == '\n') {
            lines->line++;
            lines->next += strspn(lines->next, " \t");
            c = ' ';
        } else if (c == '\\' && *lines->next && *lines->next != '\n') {
            c = unescape(*lines->next++);
        }
        g_string_append_c(word, c);
    }
    return false;
}

/* False at the end of the statement. */
static bool find_word(SbcLines *lines)
{
    for (;;) {
        lines->next += strspn(lines->next, " \t");
        if (!g_str_has_prefix(lines->next, "\\\n"))
            break;
        lines->next += 2;
        lines->line++;
    }
    if (*lines->next == '#')
        lines->next += strcspn(lines->next, "\n");
    if (*lines->next != '\n')
        return *lines->next != '\0';
    lines->next++;
    lines->line++;
    return false;
}

char **sbc_lines_next(SbcLines *lines, GError **error)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_autoptr(GString) word = g_string_new(NULL);
    while (find_word(lines)) {
        while (!strchr(" \t\n", *lines->next)) {
            char c = *lines->next++;
            if (c != '"') {
                g_string_append_c(word, c);
            } else if (!read_quoted(lines, word)) {
                sbc_fail(error, "a quotation mark is never closed");
                return NULL;
            }
        }
        g_strv_builder_add(words, word->str);
        g_string_truncate(word, 0);
    }
    return g_strv_builder_end(words);
}

bool sbc_parse_count(const char *text, uint32_t most, uint32_t *number, GError **error)
{
    bool hex = g_str_has_prefix(text, "0x");
    guint64 value = 0;
    bool ok =
        g_ascii_string_to_unsigned(hex ? text + 2 : text, hex ? 16 : 10, 0, most, &value, NULL);
    *number = (uint32_t)value;
    return ok || sbc_fail(error, "\"%s\" is not a number from 0 to %u", text, most);
}

bool sbc_parse_seconds(const char *text, SbcTime *time, GError **error)
{
    char *end;
    double seconds = g_ascii_strtod(text, &end);
    if (!g_ascii_isdigit(*text) || *end || seconds > sbc_seconds(SBC_LONGEST_SCENARIO))
        return sbc_fail(error, "\"%s\" is not a time: write seconds, such as 12 or 0.25", text);
    *time = (SbcTime)(seconds * 2e6 + 1) / 2 * 1000; /* to the nearest microsecond */
    return true;
}

int sbc_look_up(const char *word, const void *rows, size_t count, size_t row_size, const char *what,
                GError **error)
{
    SbcNearest nearest = sbc_nearest_to(word);
    for (size_t i = 0; i < count; i++) {
        const char *name = *(const char *const *)((const char *)rows + i * row_size);
        if (g_str_equal(name, word))
            return (int)i;
        if (error)
            sbc_nearest_offer(&nearest, name);
    }
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    sbc_fail(error, "\"%s\" is not %s%s", word, what, suggestion);
    return -1;
}
