#include "base/text.h"

#include <stdbool.h>
#include <string.h>

enum {
    LONGEST_WORD = 80,
};

static bool disturbs_a_line(gunichar c)
{
    return c < 0x20 || (c >= 0x7f && c <= 0x9f) || (c >= 0x2028 && c <= 0x202e) ||
           (c >= 0x2066 && c <= 0x2069) || c == 0xfffe || c == 0xffff;
}

void sbc_append_printable(GString *out, const char *text)
{
    while (*text) {
        gunichar c = g_utf8_get_char_validated(text, -1);
        if (!g_unichar_validate(c)) {
            g_string_append_printf(out, "\\x%02x", (unsigned char)*text++);
            continue;
        }
        if (c == '\n' || c == '\r' || c == '\t')
            g_string_append(out, c == '\n' ? "\\n" : c == '\r' ? "\\r" : "\\t");
        else if (disturbs_a_line(c))
            g_string_append_printf(out, c < 0x80 ? "\\x%02x" : "\\u%04x", c);
        else
            g_string_append_unichar(out, c);
        text = g_utf8_next_char(text);
    }
}

char *sbc_printable(const char *text)
{
    GString *out = g_string_new(NULL);
    sbc_append_printable(out, text);
    return g_string_free(out, FALSE);
}

/* Edits (insert, delete, replace, swap neighbours) from a to b, ignoring case. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t rows[3][LONGEST_WORD + 1] = { { 0 } };
    for (size_t j = 0; j <= b_length; j++)
        rows[0][j] = j;
    for (size_t i = 1; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        row[0] = i;
        for (size_t j = 1; j <= b_length; j++) {
            bool differs = g_ascii_tolower(a[i - 1]) != g_ascii_tolower(b[j - 1]);
            row[j] = MIN(MIN(above[j], row[j - 1]) + 1, above[j - 1] + differs);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                row[j] = MIN(row[j], rows[(i + 1) % 3][j - 2] + 1);
        }
    }
    return rows[a_length % 3][b_length];
}

bool sbc_is_blank(gunichar c)
{
    enum {
        ZERO_WIDTH_SPACE = 0x200b,
        BYTE_ORDER_MARK = 0xfeff,
    };
    if (c > ' ' && c <= '~')
        return false;
    return g_unichar_isspace(c) || c == ZERO_WIDTH_SPACE || c == BYTE_ORDER_MARK;
}

char *sbc_trim(char *text)
{
    while (sbc_is_blank(g_utf8_get_char(text)))
        text = g_utf8_next_char(text);
    char *end = text + strlen(text);
    while (end > text && sbc_is_blank(g_utf8_get_char(g_utf8_prev_char(end))))
        end = g_utf8_prev_char(end);
    *end = '\0';
    return text;
}

char *sbc_trimmed(const char *text)
{
    char *copy = g_strdup(text);
    const char *rest = sbc_trim(copy);
    return memmove(copy, rest, strlen(rest) + 1);
}

SbcNearest sbc_nearest_to(const char *word)
{
    return (SbcNearest){ .word = word, .distance = strlen(word) / 2 + 2 };
}

void sbc_nearest_offer(SbcNearest *nearest, const char *name)
{
    size_t word_length = strlen(nearest->word);
    size_t name_length = strlen(name);
    if (word_length > LONGEST_WORD || name_length > LONGEST_WORD)
        return;
    size_t distance = edit_distance(nearest->word, word_length, name, name_length);
    if (distance < nearest->distance && distance < name_length) {
        nearest->distance = distance;
        nearest->best = name;
    }
}

char *sbc_nearest_suggestion(const SbcNearest *nearest)
{
    return nearest->best ? g_strdup_printf("; did you mean \"%s\"?", nearest->best) : g_strdup("");
}
