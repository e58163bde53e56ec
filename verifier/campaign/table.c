#include "campaign/table.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

enum {
    LAST_HEADER_LINE = 50,
};

static const char delimiters[] = ",;\t|";

static void skip_spaces(SbcTable *table)
{
    table->at += strspn(table->at, table->delimiter == '\t' ? " " : " \t");
}

static bool at_end_of_cell(const SbcTable *table)
{
    return !*table->at || *table->at == '\n' || *table->at == table->delimiter;
}

static bool read_quoted(SbcTable *table, GString *cell, GError **error)
{
    unsigned first_line = table->at_line;
    for (table->at++; table->at[0] != '"' || table->at[1] == '"'; table->at++) {
        if (!*table->at)
            return sbc_fail(error, "%s:%u: a quotation mark opens here and never closes",
                            table->name, first_line);
        table->at += *table->at == '"';
        table->at_line += *table->at == '\n';
        g_string_append_c(cell, *table->at);
    }
    table->at++;
    skip_spaces(table);
    if (!at_end_of_cell(table))
        return sbc_fail(error,
                        "%s:%u: text follows the end of a quoted cell; write a quotation mark "
                        "inside one twice",
                        table->name, first_line);
    return true;
}

static bool read_cell(SbcTable *table, GString *cell, GError **error)
{
    skip_spaces(table);
    /* ="001" is how a spreadsheet is made to keep text as it is. */
    table->at += g_str_has_prefix(table->at, "=\"");
    if (*table->at == '"')
        return read_quoted(table, cell, error);
    const char *start = table->at;
    while (!at_end_of_cell(table))
        table->at++;
    g_string_append_len(cell, start, table->at - start);
    return true;
}

SbcTableRow sbc_table_row_new(void)
{
    return (SbcTableRow){ g_ptr_array_new(), g_string_new(NULL) };
}

void sbc_table_row_clear(SbcTableRow *row)
{
    g_ptr_array_unref(row->cells);
    g_string_free(row->text, TRUE);
}

static bool read_row(SbcTable *table, SbcTableRow *row, GError **error)
{
    GString *text = g_string_truncate(row->text, 0);
    table->line = table->at_line;
    char end = '\0';
    do {
        if (!read_cell(table, text, error))
            return false;
        g_string_append_c(text, '\0');
        end = *table->at;
        table->at += end != '\0';
    } while (end == table->delimiter);
    table->at_line++;

    g_ptr_array_set_size(row->cells, 0);
    for (char *cell = text->str, *next = NULL; cell < text->str + text->len; cell = next) {
        next = cell + strlen(cell) + 1;
        g_ptr_array_add(row->cells, sbc_trim(cell));
    }
    return true;
}

static GPtrArray *copy_cells(const SbcTableRow *row)
{
    GPtrArray *cells = g_ptr_array_new_full(row->cells->len, g_free);
    for (guint i = 0; i < row->cells->len; i++)
        g_ptr_array_add(cells, g_strdup(row->cells->pdata[i]));
    return cells;
}

static void skip_line(SbcTable *table)
{
    table->at += strcspn(table->at, "\n");
    table->at += *table->at != '\0';
    table->at_line++;
}

GPtrArray *sbc_table_open(SbcTable *table, const char *name, const char *text, SbcHeaderScore score,
                          const void *context)
{
    g_autoptr(GPtrArray) header = NULL;
    g_auto(SbcTableRow) row = sbc_table_row_new();
    unsigned best = 0;
    SbcTable line = { .name = name, .at = text, .at_line = 1 };
    for (; *line.at && line.at_line <= LAST_HEADER_LINE && best < SBC_SURE_HEADER;
         skip_line(&line)) {
        for (const char *delimiter = delimiters; *delimiter; delimiter++) {
            SbcTable trial = line;
            trial.delimiter = *delimiter;
            unsigned points = read_row(&trial, &row, NULL) ? score(row.cells, context) : 0;
            if (points <= best)
                continue;
            best = points;
            *table = trial;
            g_clear_pointer(&header, g_ptr_array_unref);
            header = copy_cells(&row);
        }
    }
    return g_steal_pointer(&header);
}

/* A spreadsheet's last row may be followed by the end-of-file mark of DOS. */
static bool is_empty(const GPtrArray *cells)
{
    for (guint i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        if (*cell && strcmp(cell, "\x1a") != 0)
            return false;
    }
    return true;
}

bool sbc_table_read(SbcTable *table, SbcTableRow *row, GError **error)
{
    while (*table->at) {
        if (table->at[0] == '#' && strchr(" #\n", table->at[1])) {
            skip_line(table);
            continue;
        }
        table->is_broken = !read_row(table, row, error);
        if (table->is_broken || !is_empty(row->cells))
            return !table->is_broken;
    }
    return false;
}

GPtrArray *sbc_table_next(SbcTable *table, GError **error)
{
    g_auto(SbcTableRow) row = sbc_table_row_new();
    return sbc_table_read(table, &row, error) ? copy_cells(&row) : NULL;
}

bool sbc_table_refuse_stray(const char *cell, guint index, GError **error)
{
    return sbc_fail(error,
                    "\"%s\" is in column %u, which has no heading; quote a cell that holds the "
                    "delimiter",
                    cell, index + 1);
}

bool sbc_table_check_width(const GPtrArray *header, const GPtrArray *row, GError **error)
{
    for (guint i = header->len; i < row->len; i++) {
        if (*(const char *)row->pdata[i])
            return sbc_table_refuse_stray(row->pdata[i], i, error);
    }
    return true;
}
