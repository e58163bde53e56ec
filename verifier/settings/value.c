#include "settings/value.h"

#include "base/error.h"

#include <inttypes.h>
#include <string.h>

enum {
    LONGEST_DURATION = 24 * 60 * 60,
    MOST_DIGITS = 9,
    DIGITS_IN_A_GROUP = 3,
};

GPtrArray *sbc_list_items(const char *text)
{
    GPtrArray *items = g_ptr_array_new_with_free_func(g_free);
    for (const char *start = text, *at = text;; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (c != 0 && c != ',' && c != ';' && !sbc_is_blank(c))
            continue;
        if (at > start)
            g_ptr_array_add(items, g_strndup(start, (gsize)(at - start)));
        if (c == 0)
            return items;
        start = g_utf8_next_char(at);
    }
}

typedef struct {
    int64_t whole;
    int64_t billionths;
    char mark;      /* '.', ',' or 0 */
    bool ambiguous; /* as "1,500": the mark may group thousands */
} Decimal;

static bool is_seconds_unit(const char *text)
{
    static const char *const units[] = { "s", "sec", "second", "seconds", NULL };
    g_autofree char *unit = sbc_trimmed(text);
    return g_strv_contains(units, unit);
}

/* A spreadsheet's scientific format, as in "1.8E+03". Returns the text after it. */
static const char *apply_exponent(const char *text, Decimal *decimal)
{
    bool is_exponent = g_ascii_tolower(text[0]) == 'e' && (text[1] == '+' || text[1] == '-') &&
                       text[2] == '0' && g_ascii_isdigit(text[3]);
    if (!is_exponent || decimal->whole > 9 || text[3] - '0' >= MOST_DIGITS)
        return text;
    int64_t value = decimal->whole * SBC_SECOND + decimal->billionths;
    for (int power = text[3] - '0'; power > 0; power--)
        value = text[1] == '+' ? value * 10 : value / 10;
    *decimal = (Decimal){ .whole = value / SBC_SECOND, .billionths = value % SBC_SECOND };
    return text + strlen("E+00");
}

static bool read_decimal(const char *text, bool in_seconds, Decimal *decimal)
{
    static const char digits[] = "0123456789";
    *decimal = (Decimal){ 0 };
    size_t whole_digits = strspn(text, digits);
    size_t fraction_digits = 0;
    if (whole_digits > MOST_DIGITS)
        return false;
    for (size_t i = 0; i < whole_digits; i++)
        decimal->whole = decimal->whole * 10 + (*text++ - '0');
    if (*text == '.' || *text == ',') {
        decimal->mark = *text++;
        fraction_digits = strspn(text, digits);
        for (int64_t unit = SBC_SECOND / 10; g_ascii_isdigit(*text); unit /= 10)
            decimal->billionths += unit * (*text++ - '0');
    }
    decimal->ambiguous = decimal->whole > 0 && fraction_digits == DIGITS_IN_A_GROUP;
    text = apply_exponent(text, decimal);
    return whole_digits + fraction_digits > 0 && (!*text || (in_seconds && is_seconds_unit(text)));
}

static bool parse_whole(const char *text, bool in_seconds, int64_t least, int64_t most,
                        int64_t *number, GError **error)
{
    Decimal decimal = { 0 };
    guint64 hexadecimal = 0;
    bool read = false;
    if (g_ascii_strncasecmp(text, "0x", 2) == 0) {
        read = g_ascii_string_to_unsigned(text + 2, 16, 0, G_MAXUINT32, &hexadecimal, NULL);
        decimal.whole = (int64_t)hexadecimal;
    } else {
        read = read_decimal(text, in_seconds, &decimal);
    }
    if (read && decimal.ambiguous)
        return sbc_fail(error, "\"%s\" is ambiguous; write the number with digits only", text);
    if (!read || decimal.billionths != 0 || decimal.whole < least || decimal.whole > most)
        return sbc_fail(error, "\"%s\" is not a whole number%s from %" PRId64 " to %" PRId64, text,
                        in_seconds ? " of seconds" : "", least, most);
    *number = decimal.whole;
    return true;
}

bool sbc_parse_number(const char *text, int64_t least, int64_t most, int64_t *number,
                      GError **error)
{
    return parse_whole(text, false, least, most, number, error);
}

bool sbc_parse_whole_seconds(const char *text, int64_t most, int64_t *seconds, GError **error)
{
    return parse_whole(text, true, 0, most, seconds, error);
}

bool sbc_parse_real(const char *text, double least, double most, double *number, GError **error)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    char *end = NULL;
    size_t length = g_strlcpy(digits, text, sizeof digits);
    *number = g_ascii_strtod(g_strdelimit(digits, ",", '.'), &end);
    if (length && (size_t)(end - digits) == length && !strpbrk(digits, "xX") && *number >= least &&
        *number <= most)
        return true;
    return sbc_fail(error, "\"%s\" is not a number from %.0f to %.0f", text, least, most);
}

bool sbc_parse_duration(const char *text, SbcTime *duration, GError **error)
{
    Decimal decimal;
    bool read = read_decimal(text, true, &decimal);
    if (read && decimal.ambiguous && decimal.mark == ',')
        return sbc_fail(error, "\"%s\" is ambiguous; write a decimal point, or digits only", text);
    SbcTime value = decimal.whole * SBC_SECOND + decimal.billionths;
    if (!read || value <= 0 || value > LONGEST_DURATION * SBC_SECOND)
        return sbc_fail(error, "\"%s\" is not a number of seconds above 0 and up to %d", text,
                        LONGEST_DURATION);
    *duration = value;
    return true;
}

char *sbc_format_duration(SbcTime duration)
{
    char *text =
        g_strdup_printf("%" PRId64 ".%09" PRId64, duration / SBC_SECOND, duration % SBC_SECOND);
    char *end = text + strlen(text);
    while (end[-1] == '0')
        end--;
    end[end[-1] == '.' ? -1 : 0] = '\0';
    return text;
}

bool sbc_parse_language(const char *text, char code[3], GError **error)
{
    bool valid = g_ascii_isalpha(text[0]) && g_ascii_isalpha(text[1]) &&
                 (!text[2] || ((text[2] == '-' || text[2] == '_') && g_ascii_isalnum(text[3])));
    if (!valid)
        return sbc_fail(error, "\"%s\" is not a two-letter code such as \"en\" or \"en-US\"", text);
    code[0] = g_ascii_tolower(text[0]);
    code[1] = g_ascii_tolower(text[1]);
    code[2] = '\0';
    return true;
}

bool sbc_parse_pass_or_fail(const char *text, bool *passed, GError **error)
{
    static const char *const words[] = { "pass", "passed", "fail", "failed", NULL };
    g_autofree char *word = g_ascii_strdown(text, -1);
    *passed = *word == 'p';
    return g_strv_contains(words, word) || sbc_fail(error, "\"%s\" is neither pass nor fail", text);
}

char *sbc_manual_check_id(const char *name)
{
    return g_strconcat(g_str_has_prefix(name, "manual.") ? "" : "manual.", name, NULL);
}
