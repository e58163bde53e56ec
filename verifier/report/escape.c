#include "report/escape.h"

#include "base/text.h"

#include <stdbool.h>
#include <string.h>

static bool is_plain(const char *text)
{
    while (*text >= ' ' && *text <= '~')
        text++;
    return *text == '\0';
}

/* Nearly all text is printable already, and is not copied. The caller frees *copy. */
static const char *printable(const char *text, char **copy)
{
    *copy = is_plain(text) ? NULL : sbc_printable(text);
    return *copy ? *copy : text;
}

void sbc_escape_terminal(GString *out, const char *text)
{
    if (is_plain(text))
        g_string_append(out, text);
    else
        sbc_append_printable(out, text);
}

void sbc_escape_markup(GString *out, const char *text)
{
    static const char special[] = "&<>\"'";
    static const char *const entities[] = { "&amp;", "&lt;", "&gt;", "&quot;", "&#39;" };
    g_autofree char *copy = NULL;
    for (const char *rest = printable(text, &copy); *rest;) {
        size_t span = strcspn(rest, special);
        g_string_append_len(out, rest, (gssize)span);
        rest += span;
        if (*rest)
            g_string_append(out, entities[strchr(special, *rest++) - special]);
    }
}

static bool is_markdown_syntax(const char *start, const char *at)
{
    if (strchr("\\`*_[]<>|~&$#@{}", *at))
        return true;
    if (*at == ':') /* a bare link, or an emoji's name */
        return at[1] == '/' || (at[1] != ':' && at[1 + strcspn(at + 1, " :")] == ':');
    if (*at == '.' && at - start >= 3 && g_ascii_strncasecmp(at - 3, "www", 3) == 0)
        return true;
    if (*at == '.' || *at == ')') /* a numbered list */
        return at == start + strspn(start, " 0123456789") && (at[1] == ' ' || at[1] == '\0');
    return strchr("-+=", *at) && at == start + strspn(start, " ");
}

void sbc_escape_markdown(GString *out, const char *text)
{
    g_autofree char *copy = NULL;
    const char *start = printable(text, &copy);
    for (const char *at = start; *at; at++) {
        if (*at == ' ' && (at == start || at[1] == '\0')) {
            g_string_append(out, "&#32;"); /* it would indent a block, or break the line */
            continue;
        }
        if (is_markdown_syntax(start, at))
            g_string_append_c(out, '\\');
        g_string_append_c(out, *at);
    }
}

static bool starts_a_formula(const char *text)
{
    text += strspn(text, " \"");
    return *text && strchr("=+-@", *text);
}

void sbc_escape_csv(GString *out, const char *text)
{
    g_autofree char *copy = NULL;
    const char *start = printable(text, &copy);
    bool quoted = strpbrk(start, ",;\"") != NULL;
    if (quoted)
        g_string_append_c(out, '"');
    for (const char *at = start; *at; at++) {
        /* Where the list separator is a semicolon, a spreadsheet begins a cell after each. */
        if ((at == start || at[-1] == ';') && starts_a_formula(at))
            g_string_append_c(out, '\'');
        if (*at == '"')
            g_string_append_c(out, '"');
        g_string_append_c(out, *at);
    }
    if (quoted)
        g_string_append_c(out, '"');
}

/* Returns what follows the character. JSON is read on terminals too, so more is escaped than
 * RFC 8259 demands. */
static const char *append_json_character(GString *out, const char *text)
{
    gunichar c = g_utf8_get_char_validated(text, -1);
    if (!g_unichar_validate(c)) {
        g_string_append_printf(out, "\\\\x%02x", (unsigned char)*text);
        return text + 1;
    }
    if (c == '"' || c == '\\' || c == '\n')
        g_string_append(out, c == '"' ? "\\\"" : c == '\\' ? "\\\\" : "\\n");
    else if (c <= 0xffff && (!g_unichar_isprint(c) || c == 0x2028 || c == 0x2029))
        g_string_append_printf(out, "\\u%04x", c);
    else
        g_string_append_unichar(out, c);
    return g_utf8_next_char(text);
}

void sbc_escape_json(GString *out, const char *text)
{
    g_string_append_c(out, '"');
    while (*text) {
        const char *end = text;
        while (*end >= ' ' && *end <= '~' && *end != '"' && *end != '\\')
            end++;
        g_string_append_len(out, text, end - text);
        text = *end ? append_json_character(out, end) : end;
    }
    g_string_append_c(out, '"');
}

void sbc_put_number(GString *out, guint64 number)
{
    char digits[20];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + number % 10);
        number /= 10;
    } while (number);
    g_string_append_len(out, digits + first, (gssize)(sizeof digits - first));
}

void sbc_put(GString *out, SbcEscape escape, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    for (const char *mark; (mark = strchr(format, '%'));) {
        g_string_append_len(out, format, mark - format);
        format = mark + 2;
        if (mark[1] == 's') {
            const char *text = va_arg(arguments, const char *);
            escape(out, text ? text : "");
        } else if (mark[1] == 'u') {
            sbc_put_number(out, va_arg(arguments, unsigned));
        } else {
            g_assert(mark[1] == 'z' && mark[2] == 'u');
            sbc_put_number(out, va_arg(arguments, size_t));
            format++;
        }
    }
    g_string_append(out, format);
    va_end(arguments);
}
