#include "campaign/list.h"

#include "base/encoding.h"
#include "base/error.h"
#include "campaign/table.h"
#include "settings/value.h"

#include <string.h>

/* The headings of a column of the key's values; NULL if it takes no file. */
static const char *const *column_names(SbcKey key)
{
    static const char *const cells[] = { "cell", "cells", "cell_id", "ecgi", "ecgis", NULL };
    static const char *const tais[] = { "tai", "tais", "tracking_area", NULL };
    static const char *const mmes[] = { "mme", "mmes", "address", "ip_address", NULL };
    const SbcSettingType *type = sbc_key_info(key)->type;
    if (type == &sbc_setting_cells)
        return cells;
    if (type == &sbc_setting_tais)
        return tais;
    return type == &sbc_setting_addresses ? mmes : NULL;
}

bool sbc_list_is_for(SbcKey key)
{
    return column_names(key) != NULL;
}

typedef struct {
    SbcSettings *settings;
    SbcKey key;
    const char *path;
    bool has_items;
} List;

static bool add_items(List *list, const char *items, GError **error)
{
    list->has_items = true;
    return sbc_settings_set(list->settings, sbc_key_info(list->key)->name, items, error);
}

static bool names_the_key(const char *heading, SbcKey key)
{
    g_autofree char *name = sbc_key_normalize(heading);
    return g_strv_contains(column_names(key), name);
}

static unsigned score_header(const GPtrArray *cells, const void *context)
{
    const List *list = context;
    unsigned headings = 0;
    bool named = false;
    for (guint i = 0; i < cells->len; i++) {
        headings += *(const char *)cells->pdata[i] != '\0';
        named = named || names_the_key(cells->pdata[i], list->key);
    }
    /* One heading alone is a title like any other. */
    return named && headings > 1 ? SBC_SURE_HEADER + headings : 0;
}

static bool read_row(List *list, const GPtrArray *header, const GPtrArray *cells, GError **error)
{
    for (guint i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        if (*cell && i >= header->len)
            return sbc_table_refuse_stray(cell, i, error);
        if (*cell && names_the_key(header->pdata[i], list->key) && !add_items(list, cell, error))
            return false;
    }
    return true;
}

static bool read_columns(List *list, SbcTable *table, const GPtrArray *header, GError **error)
{
    for (;;) {
        g_autoptr(GPtrArray) cells = sbc_table_next(table, error);
        if (!cells)
            return !table->is_broken;
        if (!read_row(list, header, cells, error)) {
            g_prefix_error(error, "%s:%u: ", list->path, table->line);
            return false;
        }
    }
}

/* A mistyped first item must be an error, and not be passed over as a title. */
static bool is_title(const GPtrArray *words, SbcKey key)
{
    const char *first = words->pdata[0];
    const char *colon = strchr(first, ':');
    if (g_ascii_isdigit(*first) || (colon && g_ascii_isxdigit(colon[1])))
        return false;
    g_autoptr(SbcSettings) scratch = sbc_settings_new();
    for (guint i = 0; i < words->len; i++) {
        if (sbc_settings_set(scratch, sbc_key_info(key)->name, words->pdata[i], NULL))
            return false;
    }
    return true;
}

/* Without its comment, and without the quotes that a spreadsheet adds. The caller frees it. */
static char *take_line(const char **text)
{
    char *line = g_strndup(*text, strcspn(*text, "#\n"));
    *text += strcspn(*text, "\n");
    *text += **text != '\0';
    return g_strdelimit(line, "\"'=|\x1a", ' ');
}

/* Steps over the titles, and returns the number of the line after them. */
static unsigned skip_titles(const char **text, SbcKey key)
{
    unsigned number = 1;
    for (const char *rest = *text; *rest; *text = rest, number++) {
        g_autofree char *line = take_line(&rest);
        g_autoptr(GPtrArray) words = sbc_list_items(line);
        if (words->len > 0 && !is_title(words, key))
            break;
    }
    return number;
}

static bool read_lines(List *list, const char *text, unsigned number, GError **error)
{
    for (; *text; number++) {
        g_autofree char *line = take_line(&text);
        g_autoptr(GPtrArray) words = sbc_list_items(line);
        if (words->len > 0 && !add_items(list, line, error)) {
            g_prefix_error(error, "%s:%u: ", list->path, number);
            return false;
        }
    }
    return true;
}

bool sbc_list_read(SbcSettings *settings, SbcKey key, const char *path, SbcReading *reading,
                   GError **error)
{
    g_autoptr(GString) bytes = sbc_reading_bytes(reading, "table", path, error);
    /* The items are ASCII, so a wrong guess at the code page of a site's name does no harm. */
    g_autofree char *text =
        bytes ? sbc_decode_text(path, bytes->str, bytes->len, NULL, error) : NULL;
    if (!text)
        return false;
    List list = { settings, key, path, false };
    const char *items = text;
    unsigned first_line = skip_titles(&items, key);
    SbcTable table;
    g_autoptr(GPtrArray) header = sbc_table_open(&table, path, text, score_header, &list);
    bool read = header && table.line < first_line ? read_columns(&list, &table, header, error)
                                                  : read_lines(&list, items, first_line, error);
    if (read && !list.has_items)
        return sbc_fail(error, "%s: it lists no %s", path, sbc_key_info(key)->name);
    return read;
}
