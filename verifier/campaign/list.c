#include "campaign/list.h"

#include "base/arena.h"
#include "base/encoding.h"
#include "base/error.h"
#include "campaign/cell_columns.h"
#include "campaign/table.h"
#include "settings/value.h"

#include <string.h>

bool sbc_list_is_for(SbcKey key)
{
    const SbcSettingType *type = sbc_key_info(key)->type;
    return type == &sbc_setting_cells || type == &sbc_setting_tais ||
           type == &sbc_setting_addresses;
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

static bool is_of(const List *list, const SbcSettingType *type)
{
    return sbc_key_info(list->key)->type == type;
}

/* Whether a column under that heading holds whole items. */
static bool names_the_key(const List *list, const char *heading)
{
    static const char *const addresses[] = { "address", "ip_address", NULL };
    SbcCellColumn column = sbc_cell_column(heading);
    if (is_of(list, &sbc_setting_cells))
        return column <= SBC_COLUMN_CELL_ID;
    if (is_of(list, &sbc_setting_tais))
        return column == SBC_COLUMN_TAI;
    g_autofree char *name = sbc_key_normalize(heading);
    return column == SBC_COLUMN_MME || g_strv_contains(addresses, name);
}

static bool is_in_parts(const List *list, const SbcCellColumns *columns)
{
    if (is_of(list, &sbc_setting_cells))
        return sbc_columns_split_cell(columns) && columns->whole == SBC_COLUMN_LIMIT;
    return is_of(list, &sbc_setting_tais) && sbc_columns_split_tai(columns) &&
           !sbc_columns_have(columns, SBC_COLUMN_TAI);
}

static unsigned score_header(const GPtrArray *cells, const void *context)
{
    const List *list = context;
    SbcCellColumns columns = sbc_columns_of(cells);
    unsigned headings = 0;
    bool named = is_in_parts(list, &columns);
    for (guint i = 0; i < cells->len; i++) {
        headings += *(const char *)cells->pdata[i] != '\0';
        named = named || names_the_key(list, cells->pdata[i]);
    }
    /* One heading alone is a title like any other. */
    return named && headings > 1 ? SBC_SURE_HEADER + headings : 0;
}

static bool add_parts(List *list, const SbcCellColumns *columns, const GPtrArray *row,
                      GError **error)
{
    SbcPlaceKind kind = is_of(list, &sbc_setting_cells) ? SBC_CELLS : SBC_TAIS;
    SbcPlace cell = 0;
    SbcPlmn plmn = 0;
    uint32_t tac = 0;
    if (kind == SBC_CELLS
            ? !sbc_columns_cell(columns, row, &cell, error)
            : !sbc_columns_plmn(columns, row, &plmn, error) ||
                  !sbc_columns_number(columns, row, SBC_COLUMN_TAC, G_MAXUINT16, &tac, error))
        return false;
    g_autoptr(GString) item = g_string_new(NULL);
    sbc_place_append(item, kind, kind == SBC_CELLS ? cell : sbc_tai(plmn, (uint16_t)tac));
    return add_items(list, item->str, error);
}

/* Marks the columns that hold whole items. Of those named like a cell, only one kind does. */
static void choose_columns(const List *list, SbcCellColumns *columns, const GPtrArray *row,
                           bool *holds_items)
{
    bool of_cells = is_of(list, &sbc_setting_cells);
    if (of_cells)
        sbc_columns_choose(columns, row);
    for (guint i = 0; i < columns->header->len; i++) {
        const char *heading = columns->header->pdata[i];
        holds_items[i] = names_the_key(list, heading) &&
                         (!of_cells || sbc_cell_column(heading) == columns->whole);
    }
}

static bool read_row(List *list, const SbcCellColumns *columns, const bool *holds_items,
                     const GPtrArray *row, GError **error)
{
    if (!sbc_table_check_width(columns->header, row, error))
        return false;
    for (guint i = 0; i < row->len; i++) {
        const char *cell = row->pdata[i];
        if (*cell && holds_items[i] && !add_items(list, cell, error))
            return false;
    }
    return !is_in_parts(list, columns) || add_parts(list, columns, row, error);
}

static bool read_columns(List *list, SbcTable *table, const GPtrArray *header, GError **error)
{
    SbcCellColumns columns = sbc_columns_of(header);
    g_autoptr(SbcArena) arena = sbc_arena_new();
    bool *holds_items = sbc_arena_array(arena, bool, header->len);
    g_auto(SbcTableRow) row = sbc_table_row_new();
    while (sbc_table_read(table, &row, error)) {
        if (!list->has_items)
            choose_columns(list, &columns, row.cells, holds_items);
        if (!read_row(list, &columns, holds_items, row.cells, error)) {
            g_prefix_error(error, "%s:%u: ", list->path, table->line);
            return false;
        }
    }
    return !table->is_broken;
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
