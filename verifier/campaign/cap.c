#include "campaign/cap.h"

#include "base/encoding.h"
#include "base/error.h"
#include "base/folder.h"
#include "cap/xml.h"

#include <string.h>

/* The text of a file that is not UTF-8 and declares its code page; NULL for any other file. An
 * editor that saves as UTF-8 or UTF-16 leaves the declaration as it was, so it is no guide then. */
static char *text_in_declared_encoding(const char *path, const char *bytes, gsize size)
{
    if (g_utf8_validate_len(bytes, size, NULL))
        return NULL;
    g_autoptr(GRegex) declaration = g_regex_new(
        "^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!(?i)utf)([\\w.-]+)", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(declaration, bytes, 0, &match))
        return NULL;
    g_autofree char *charset = g_match_info_fetch(match, 1);
    g_autofree char *text = g_convert(bytes, (gssize)size, "UTF-8", charset, NULL, &size, NULL);
    return text ? sbc_decode_text(path, text, size, NULL, NULL) : NULL;
}

/* The file's messages, of which there may be none. They belong to the reading. */
static const GPtrArray *messages_in(const char *path, SbcReading *reading, GError **error)
{
    GPtrArray *messages = g_hash_table_lookup(reading->cap_files, path);
    if (messages)
        return messages;
    g_autoptr(GString) bytes = sbc_reading_bytes(reading, "CAP", path, error);
    if (!bytes)
        return NULL;
    g_autofree char *text = text_in_declared_encoding(path, bytes->str, bytes->len);
    if (!text)
        text = sbc_reading_decode(reading, path, bytes, error);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    messages = text ? sbc_cap_parse(path, text, warnings, error) : NULL;
    if (!messages)
        return NULL;
    sbc_reading_warn_all(reading, warnings);
    g_hash_table_insert(reading->cap_files, g_strdup(path), messages);
    return messages;
}

static bool add_messages(const char *path, const GPtrArray *found, GPtrArray *messages,
                         GError **error)
{
    if (messages->len + found->len > SBC_MOST_CAP_MESSAGES)
        return sbc_fail(error, "%s: more CAP messages than the limit of %d", path,
                        SBC_MOST_CAP_MESSAGES);
    for (guint i = 0; i < found->len; i++)
        g_ptr_array_add(messages, sbc_cap_message_ref(found->pdata[i]));
    return true;
}

/* By its content, since the files that tshark exports are named after a URL. One that looks like
 * CAP must be read, so that a damaged Cancel is an error and is not passed over. */
static bool looks_like_cap(const char *path)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    if (g_str_has_suffix(lower, ".xml"))
        return true;
    g_autofree char *text = sbc_read_text(path, SBC_LARGEST_CAMPAIGN_FILE, NULL, NULL);
    const char *start = text ? text + strspn(text, " \t\n") : "";
    return *start == '<' && g_regex_match_simple("<(\\w+:)?alert[\\s>]", start, 0, 0);
}

static bool read_folder(const char *folder, GPtrArray *messages, SbcReading *reading,
                        GError **error)
{
    g_autoptr(GArray) files = sbc_search_files(folder, 1);
    guint before = messages->len;
    for (guint i = 0; i < files->len; i++) {
        const SbcFound *file = &g_array_index(files, SbcFound, i);
        const char *path = file->path;
        if (file->error)
            return sbc_fail(error, "%s", file->error);
        if (!g_hash_table_contains(reading->cap_files, path) && !looks_like_cap(path))
            continue;
        const GPtrArray *found = messages_in(path, reading, error);
        if (!found || !add_messages(path, found, messages, error))
            return false;
        if (found->len == 0)
            sbc_reading_warn(reading, "%s: it has no <alert> element, and is passed over", path);
    }
    return messages->len > before || sbc_fail(error, "%s: the folder holds no CAP message", folder);
}

bool sbc_cap_read(const char *path, GPtrArray *messages, SbcReading *reading, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_IS_DIR))
        return read_folder(path, messages, reading, error);
    const GPtrArray *found = messages_in(path, reading, error);
    if (found && found->len == 0)
        return sbc_fail(error, "%s:1: not a CAP alert: it has no <alert> element", path);
    return found && add_messages(path, found, messages, error);
}
