#include "campaign/part.h"

#include "base/error.h"
#include "settings/value.h"

static bool parse_end(const char *text, uint32_t *frame)
{
    g_autofree char *digits = sbc_trimmed(text);
    guint64 number = 0;
    bool read = !*digits || g_ascii_string_to_unsigned(digits, 10, 1, G_MAXUINT32, &number, NULL);
    *frame = (uint32_t)number;
    return read;
}

bool sbc_part_parse(const char *text, SbcPart *part, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    /* Word processors turn the hyphen into a dash. */
    g_auto(GStrv) ends = g_regex_split_simple("[-\u2013]", valid, 0, 0);
    SbcPart read = { 0 };
    if (g_strv_length(ends) != 2 || !parse_end(ends[0], &read.first) ||
        !parse_end(ends[1], &read.last) || (!read.first && !read.last))
        return sbc_fail(
            error, "\"%s\" is no range of frames; write 10-25, 10- or -25, counting from 1", valid);
    if (read.last && read.first > read.last)
        return sbc_fail(error, "\"%s\" ends before it begins", valid);
    *part = read;
    return true;
}
