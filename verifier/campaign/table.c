#include "campaign/table.h"

#include "base/error.h"
#include "settings/value.h"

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
    while (!at_end_of_cell(table))
        g_string_append_c(cell, *table->at++);
    return true;
}

static GPtrArray *read_row(SbcTable *table, GError **error)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) cell = g_string_new(NULL);
    table->line = table->at_line;
    char end = '\0';
    do {
        if (!read_cell(table, g_string_truncate(cell, 0), error))
            return NULL;
        g_ptr_array_add(cells, sbc_trimmed(cell->str));
        end = *table->at;
        table->at += end != '\0';
    } while (end == table->delimiter);
    table->at_line++;
    return g_steal_pointer(&cells);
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
    unsigned best = 0;
    SbcTable line = { .name = name, .at = text, .at_line = 1 };
    for (; *line.at && line.at_line <= LAST_HEADER_LINE && best < SBC_SURE_HEADER;
         skip_line(&line)) {
        for (const char *delimiter = delimiters; *delimiter; delimiter++) {
            SbcTable trial = line;
            trial.delimiter = *delimiter;
            g_autoptr(GPtrArray) cells = read_row(&trial, NULL);
            unsigned points = cells ? score(cells, context) : 0;
            if (points <= best)
                continue;
            best = points;
            *table = trial;
            g_clear_pointer(&header, g_ptr_array_unref);
            header = g_steal_pointer(&cells);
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

GPtrArray *sbc_table_next(SbcTable *table, GError **error)
{
    while (*table->at) {
        if (table->at[0] == '#' && strchr(" #\n", table->at[1])) {
            skip_line(table);
            continue;
        }
        g_autoptr(GPtrArray) cells = read_row(table, error);
        table->is_broken = !cells;
        if (!cells || !is_empty(cells))
            return g_steal_pointer(&cells);
    }
    return NULL;
}

bool sbc_table_refuse_stray(const char *cell, guint index, GError **error)
{
    return sbc_fail(error,
                    "\"%s\" is in column %u, which has no heading; quote a cell that holds the "
                    "delimiter",
                    cell, index + 1);
}
