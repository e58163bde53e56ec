#include "campaign/reading.h"

#include "base/encoding.h"

#include <string.h>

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

char *sbc_reading_text(SbcReading *reading, const char *path, GError **error)
{
    bool guessed = false;
    g_ptr_array_add(reading->files, g_strdup(path));
    char *text = sbc_read_text(path, SBC_LARGEST_CAMPAIGN_FILE, &guessed, error);
    if (text && guessed)
        sbc_reading_warn(
            reading, "%s: not UTF-8, so read as Windows-1252; if that is wrong, save it as UTF-8",
            path);
    return text;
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
