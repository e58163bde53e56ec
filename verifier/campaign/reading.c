#include "campaign/reading.h"

#include "base/encoding.h"
#include "base/error.h"

#include <string.h>

enum {
    LONGEST_WESTERN_RUN = 3,
    A_CIRCUMFLEX = 0xc2,
    A_TILDE = 0xc3,
};

SbcReading *sbc_reading_new(void)
{
    SbcReading *reading = g_new(SbcReading, 1);
    reading->files = g_ptr_array_new_with_free_func(g_free);
    reading->warnings = g_ptr_array_new_with_free_func(g_free);
    return reading;
}

void sbc_reading_free(SbcReading *reading)
{
    if (!reading)
        return;
    g_ptr_array_unref(reading->files);
    g_ptr_array_unref(reading->warnings);
    g_free(reading);
}

void sbc_reading_warn(SbcReading *reading, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *warning = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!g_ptr_array_find_with_equal_func(reading->warnings, warning, g_str_equal, NULL))
        g_ptr_array_add(reading->warnings, g_steal_pointer(&warning));
}

/* The first line that Windows-1252 has made nonsense of, or 0. Another script shows as a run of
 * accented letters, and UTF-8 beside a stray byte as pairs that begin with one of two. */
static unsigned garbled_line(const char *text)
{
    unsigned line = 1;
    unsigned run = 0;
    for (gunichar before = 0; *text; text = g_utf8_next_char(text)) {
        gunichar c = g_utf8_get_char(text);
        run = c > G_MAXINT8 && !g_unichar_isspace(c) ? run + 1 : 0;
        if (run > LONGEST_WESTERN_RUN || (run > 1 && (before == A_TILDE || before == A_CIRCUMFLEX)))
            return line;
        line += c == '\n';
        before = c;
    }
    return 0;
}

char *sbc_reading_text(SbcReading *reading, const char *path, GError **error)
{
    bool guessed = false;
    g_ptr_array_add(reading->files, g_strdup(path));
    g_autofree char *text = sbc_read_text(path, SBC_LARGEST_CAMPAIGN_FILE, &guessed, error);
    if (!text || !guessed)
        return g_steal_pointer(&text);
    unsigned line = garbled_line(text);
    if (line) {
        sbc_fail(
            error,
            "%s:%u: the file is not all UTF-8, and this line is not Windows-1252; save it as UTF-8",
            path, line);
        return NULL;
    }
    sbc_reading_warn(reading,
                     "%s: not UTF-8, so read as Windows-1252; if that is wrong, save it as UTF-8",
                     path);
    return g_steal_pointer(&text);
}

static char *joined(const char *naming, const char *name)
{
    const char *slash = naming ? strrchr(naming, '/') : NULL;
    if (!slash || g_path_is_absolute(name))
        return g_strdup(name);
    return g_strdup_printf("%.*s/%s", (int)(slash - naming), naming, name);
}

char *sbc_path_beside(const char *naming, const char *name)
{
    g_autofree char *path = joined(naming, name);
    if (!strchr(name, '\\') || g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    g_autofree char *with_slashes = g_strdelimit(g_strdup(name), "\\", '/');
    return joined(naming, with_slashes);
}
