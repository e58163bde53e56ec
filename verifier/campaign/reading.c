#include "campaign/reading.h"

#include "base/encoding.h"
#include "base/path.h"
#include "campaign/network_table.h"

#include <string.h>

static void clear_input(void *element)
{
    SbcInput *input = element;
    g_free(input->path);
    g_free(input->sha256);
}

SbcReading *sbc_reading_new(void)
{
    SbcReading *reading = g_new0(SbcReading, 1);
    reading->inputs = g_array_new(FALSE, FALSE, sizeof(SbcInput));
    g_array_set_clear_func(reading->inputs, clear_input);
    reading->known = g_hash_table_new(g_str_hash, g_str_equal);
    reading->cap_files =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    reading->networks =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)sbc_network_unref);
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
    g_hash_table_unref(reading->cap_files);
    g_hash_table_unref(reading->networks);
    g_hash_table_unref(reading->known);
    g_array_unref(reading->inputs);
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

void sbc_reading_warn_all(SbcReading *reading, const GPtrArray *warnings)
{
    for (guint i = 0; i < warnings->len; i++)
        sbc_reading_warn(reading, "%s", (const char *)warnings->pdata[i]);
}

static GString *read_input(SbcReading *reading, const char *kind, const char *path, size_t limit,
                           GError **error)
{
    g_ptr_array_add(reading->files, g_strdup(path));
    GString *bytes = sbc_read_bytes(path, limit, error);
    if (bytes && !g_hash_table_contains(reading->known, path)) {
        SbcInput input = { kind, g_strdup(path),
                           g_compute_checksum_for_data(G_CHECKSUM_SHA256,
                                                       (const guchar *)bytes->str, bytes->len) };
        g_array_append_val(reading->inputs, input);
        g_hash_table_add(reading->known, input.path);
    }
    return bytes;
}

GString *sbc_reading_bytes(SbcReading *reading, const char *kind, const char *path, GError **error)
{
    return read_input(reading, kind, path, SBC_LARGEST_CAMPAIGN_FILE, error);
}

SbcNetwork *sbc_reading_network(SbcReading *reading, const char *path, GError **error)
{
    g_autofree char *key = g_canonicalize_filename(path, NULL);
    SbcNetwork *network = g_hash_table_lookup(reading->networks, key);
    GString *bytes =
        network ? NULL : read_input(reading, "table", path, SBC_LARGEST_NETWORK_FILE, error);
    if (!bytes)
        return network;
    /* A wrong guess at the code page can only garble the name of a site. */
    g_autofree char *text = sbc_decode_text(path, bytes->str, bytes->len, NULL, error);
    g_string_free(bytes, TRUE);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    network = text ? sbc_network_parse(path, text, warnings, error) : NULL;
    sbc_reading_warn_all(reading, warnings);
    if (network)
        g_hash_table_insert(reading->networks, g_steal_pointer(&key), network);
    return network;
}

char *sbc_reading_decode(SbcReading *reading, const char *path, const GString *bytes,
                         GError **error)
{
    bool guessed = false;
    char *text = sbc_decode_text(path, bytes->str, bytes->len, &guessed, error);
    if (text && guessed)
        sbc_reading_warn(
            reading, "%s: not UTF-8, so read as Windows-1252; if that is wrong, save it as UTF-8",
            path);
    return text;
}

char *sbc_reading_text(SbcReading *reading, const char *kind, const char *path, GError **error)
{
    g_autoptr(GString) bytes = sbc_reading_bytes(reading, kind, path, error);
    return bytes ? sbc_reading_decode(reading, path, bytes, error) : NULL;
}

static char *joined(const char *naming, const char *name)
{
    g_autofree char *folder = sbc_path_with_slashes(g_strdup(naming ? naming : ""));
    char *slash = strrchr(folder, '/');
    *(slash && !g_path_is_absolute(name) ? slash + 1 : folder) = '\0';
    return sbc_path_with_slashes(g_strconcat(folder, name, NULL));
}

char *sbc_path_beside(const char *naming, const char *name)
{
    g_autofree char *path = joined(naming, name);
    if (!strchr(name, '\\') || g_file_test(path, G_FILE_TEST_EXISTS))
        return g_steal_pointer(&path);
    g_autofree char *with_slashes = g_strdelimit(g_strdup(name), "\\", '/');
    return joined(naming, with_slashes);
}

void sbc_reading_use_rules(SbcReading *reading, const SbcRules *rules)
{
    const GPtrArray *warnings = sbc_rules_warnings(rules);
    reading->rules = rules;
    for (guint i = 0; i < warnings->len; i++)
        sbc_reading_warn(reading, "%s", (const char *)warnings->pdata[i]);
}
