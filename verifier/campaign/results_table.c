#include "campaign/results_table.h"

#include "base/error.h"
#include "campaign/catalogue.h"
#include "campaign/names.h"
#include "campaign/table.h"
#include "settings/value.h"

#include <string.h>

enum {
    SHA256_DIGITS = 64,
};

typedef enum {
    SHA256,
    CHECK,
    RESULT,
    LAST_NEEDED = RESULT,
    REMARK,
    FILE_NAME,
    TEST_CASE,
    RUN,
    FIRST_FRAME,
    LAST_FRAME,
    SAYS,
    OTHER,
} Column;

/* Without their underscores, but for the first. */
static const char *const headings[OTHER][5] = {
    [SHA256] = { "sha256" },
    [CHECK] = { "check", "checkid", "id" },
    [RESULT] = { "result" },
    [REMARK] = { "remark", "remarks", "comment", "comments" },
    [FILE_NAME] = { "file", "capture" },
    [TEST_CASE] = { "test_case", "testcase", "case" },
    [RUN] = { "run" },
    [FIRST_FRAME] = { "first_frame", "firstframe" },
    [LAST_FRAME] = { "last_frame", "lastframe" },
    [SAYS] = { "says" },
};

typedef struct {
    SbcReading *reading;
    SbcArena *arena;
    SbcTable table;
    const GPtrArray *header;
    int indexes[OTHER]; /* of the columns in a row, or -1 */
    const GPtrArray *cells;
} Reader;

static Column column_headed(const char *heading)
{
    g_autofree char *plain = sbc_key_normalize(heading);
    g_autoptr(GString) name = g_string_new(plain);
    g_string_replace(name, "_", "", 0);
    Column column = 0;
    while (column < OTHER && !g_strv_contains(headings[column], name->str))
        column++;
    return column;
}

static unsigned score_header(const GPtrArray *cells, G_GNUC_UNUSED const void *context)
{
    unsigned known = 0;
    for (guint i = 0; i < cells->len; i++)
        known += column_headed(cells->pdata[i]) != OTHER;
    return known > LAST_NEEDED ? SBC_SURE_HEADER + known : known;
}

static bool read_header(Reader *reader, GError **error)
{
    const SbcTable *table = &reader->table;
    memset(reader->indexes, -1, sizeof reader->indexes);
    for (guint i = 0; i < reader->header->len; i++) {
        const char *heading = reader->header->pdata[i];
        g_autofree char *name = sbc_key_normalize(heading);
        Column column = column_headed(heading);
        if (column != OTHER && reader->indexes[column] >= 0)
            return sbc_fail(error, "%s:%u: two columns give \"%s\"", table->name, table->line,
                            headings[column][0]);
        if (column != OTHER)
            reader->indexes[column] = (int)i;
        else if (*name && !sbc_name_is_users_own(name))
            sbc_reading_warn(reader->reading, "%s:%u: the column \"%s\" is not read", table->name,
                             table->line, heading);
    }
    for (Column column = 0; column <= LAST_NEEDED; column++) {
        if (reader->indexes[column] < 0)
            return sbc_fail(error, "%s:%u: the header has no column \"%s\"", table->name,
                            table->line, headings[column][0]);
    }
    return true;
}

/* NULL if it says nothing. */
static const char *cell_in(const Reader *reader, Column column)
{
    int index = reader->indexes[column];
    const char *cell =
        index >= 0 && (guint)index < reader->cells->len ? reader->cells->pdata[index] : "";
    return *cell && strcmp(cell, "-") != 0 ? cell : NULL;
}

/* Without the apostrophes that keep a spreadsheet from seeing a formula. */
static const char *text_in(const Reader *reader, Column column)
{
    char *text = sbc_arena_strdup(reader->arena, cell_in(reader, column));
    for (char *at = text; at; at = strchr(at, ';')) {
        at += *at == ';';
        const char *next = at + strspn(at, "' \t\"");
        if (*at == '\'' && *next && strchr("=+-@", *next))
            memmove(at, at + 1, strlen(at));
    }
    return text;
}

static bool read_number(const Reader *reader, Column column, uint32_t *number, GError **error)
{
    const char *cell = cell_in(reader, column);
    int64_t value = 0;
    if (cell && !sbc_parse_number(cell, 1, G_MAXUINT32, &value, error)) {
        g_prefix_error(error, "%s: ", headings[column][0]);
        return false;
    }
    *number = (uint32_t)value;
    return true;
}

static bool read_hashes(const Reader *reader, SbcResultRow *row, GError **error)
{
    const char *cell = cell_in(reader, SHA256);
    g_autofree char *lower = g_ascii_strdown(cell ? cell : "", -1);
    g_autoptr(GPtrArray) hashes = sbc_list_items(lower);
    bool valid = hashes->len > 0;
    for (guint i = 0; i < hashes->len; i++)
        valid = valid && strlen(hashes->pdata[i]) == SHA256_DIGITS &&
                strspn(hashes->pdata[i], "0123456789abcdef") == SHA256_DIGITS;
    if (!valid)
        return sbc_fail(error, "sha256: \"%s\" is not %d hexadecimal digits", lower, SHA256_DIGITS);
    g_ptr_array_add(hashes, NULL);
    g_autofree char *joined = g_strjoinv(" ", (char **)hashes->pdata);
    row->sha256 = sbc_arena_strdup(reader->arena, joined);
    return true;
}

static bool read_check(const Reader *reader, SbcResultRow *row, GError **error)
{
    const SbcRules *rules = reader->reading->rules;
    const char *check = cell_in(reader, CHECK);
    const char *case_name = cell_in(reader, TEST_CASE);
    if (!check)
        return sbc_fail(error, "the row names no check");
    g_autofree char *id = sbc_manual_check_id(check);
    row->check_id = sbc_arena_strdup(reader->arena, id);
    row->test_case = case_name ? sbc_rules_find(rules, case_name, error) : NULL;
    return (!case_name || row->test_case) && sbc_catalogue_knows_manual(rules, id, error);
}

static bool read_row(const Reader *reader, SbcResultRow *row, GError **error)
{
    if (!sbc_table_check_width(reader->header, reader->cells, error))
        return false;
    const char *result = cell_in(reader, RESULT);
    bool passed = false;
    if (result && !sbc_parse_pass_or_fail(result, &passed, error))
        return false;
    row->entered = (SbcManualResult){ passed ? SBC_PASS : SBC_FAIL, text_in(reader, REMARK) };
    if (!result)
        row->entered.result = SBC_MANUAL;
    row->file = text_in(reader, FILE_NAME);
    return read_hashes(reader, row, error) && read_check(reader, row, error) &&
           read_number(reader, RUN, &row->run.number, error) &&
           read_number(reader, FIRST_FRAME, &row->run.frames.first, error) &&
           read_number(reader, LAST_FRAME, &row->run.frames.last, error);
}

static bool read_rows(Reader *reader, GPtrArray *rows, GError **error)
{
    for (;;) {
        g_autoptr(GPtrArray) cells = sbc_table_next(&reader->table, error);
        if (!cells)
            return !reader->table.is_broken;
        reader->cells = cells;
        const char *result = cell_in(reader, RESULT);
        bool repeats_header = result && column_headed(result) == RESULT;
        if (repeats_header || (!result && !cell_in(reader, REMARK)))
            continue;
        SbcResultRow *row = sbc_arena_array(reader->arena, SbcResultRow, 1);
        row->place =
            sbc_arena_printf(reader->arena, "%s:%u", reader->table.name, reader->table.line);
        if (!read_row(reader, row, error)) {
            g_prefix_error(error, "%s: ", row->place);
            return false;
        }
        g_ptr_array_add(rows, row);
    }
}

bool sbc_results_table_read(const char *path, SbcReading *reading, SbcArena *arena, GPtrArray *rows,
                            GError **error)
{
    g_autofree char *text = sbc_reading_text(reading, "results", path, error);
    if (!text)
        return false;
    Reader reader = { .reading = reading, .arena = arena };
    g_autoptr(GPtrArray) header = sbc_table_open(&reader.table, path, text, score_header, NULL);
    if (!header)
        return sbc_fail(
            error, "%s:1: results need a header, such as sha256,run,check,result,remark", path);
    reader.header = header;
    return read_header(&reader, error) && read_rows(&reader, rows, error);
}
