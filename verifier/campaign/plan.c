#include "campaign/plan.h"

#include "base/error.h"
#include "base/text.h"
#include "campaign/names.h"
#include "campaign/rank.h"
#include "campaign/table.h"
#include "settings/value.h"

#include <string.h>

typedef enum {
    UNKNOWN,
    UNNAMED,
    IGNORED,
    FILE_NAME,
    TEST_CASE,
    ITERATION,
    EXTENT,
    CAP,
    SETTING,
} Role;

typedef struct {
    Role role;
    const char *key; /* the column's own name */
    bool repeats;
    bool is_new; /* a stored plan may have a column of its own by that name */
} Column;

static const struct {
    const char *name;
    Column column;
} columns_by_name[] = {
    { "file", { FILE_NAME, "file", false, false } },
    { "file_name", { FILE_NAME, "file", false, false } },
    { "filename", { FILE_NAME, "file", false, false } },
    { "capture", { FILE_NAME, "file", false, false } },
    { "capture_file", { FILE_NAME, "file", false, false } },
    { "pcap", { FILE_NAME, "file", false, false } },
    { "test_case", { TEST_CASE, "test_case", false, false } },
    { "testcase", { TEST_CASE, "test_case", false, false } },
    { "test_case_id", { TEST_CASE, "test_case", false, false } },
    { "case", { TEST_CASE, "test_case", false, false } },
    { "test", { TEST_CASE, "test_case", false, false } },
    { "tc", { TEST_CASE, "test_case", false, false } },
    { "iteration", { ITERATION, "iteration", false, false } },
    { "frames", { EXTENT, "frames", false, true } },
    { "from", { EXTENT, "from", false, true } },
    { "to", { EXTENT, "to", false, true } },
    { "cap", { CAP, "cap", true, false } },
};

typedef struct {
    const char *path;
    SbcReading *reading;
    SbcTable table;
    const GPtrArray *header;
    Column *columns; /* one for each cell of the header */
} Plan;

/* Without a unit, as in "Period (s)". */
static char *plain_heading(const char *heading)
{
    g_autofree char *words = g_strndup(heading, strcspn(heading, "(["));
    return sbc_key_normalize(words);
}

static Column column_named(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(columns_by_name); i++) {
        if (strcmp(columns_by_name[i].name, name) == 0)
            return columns_by_name[i].column;
    }
    SbcKey key = SBC_KEY_COUNT;
    if (sbc_key_find(name, &key, NULL))
        return (Column){ SETTING, sbc_key_info(key)->name, sbc_key_is_list(key),
                         !sbc_key_info(key)->is_original };
    return (Column){ .role = !*name ? UNNAMED : sbc_name_is_users_own(name) ? IGNORED : UNKNOWN };
}

static Column column_headed(const char *heading)
{
    g_autofree char *name = plain_heading(heading);
    Column column = column_named(name);
    if (column.role != UNKNOWN)
        return column;
    /* A column that repeats may be numbered, as in "Text 2". */
    for (size_t end = strlen(name); end > 0 && strchr("0123456789_", name[end - 1]); end--)
        name[end - 1] = '\0';
    Column numbered = column_named(name);
    return numbered.repeats ? numbered : column;
}

static unsigned score_header(const GPtrArray *cells, G_GNUC_UNUSED const void *context)
{
    unsigned known = 0;
    unsigned headings = 0;
    for (guint i = 0; i < cells->len; i++) {
        Column column = column_headed(cells->pdata[i]);
        known += column.role > IGNORED && !column.is_new;
        headings += column.role != UNNAMED;
    }
    /* One known word may be a title, such as "Capture". */
    return known > 1 ? SBC_SURE_HEADER + known : known * MIN(headings, 2);
}

/* A slip of the keys would lose a check, so it is an error. Any other column is the user's, and
 * so is one that is merely near a newer name: a stored plan may have it. */
static bool accept_unknown(Plan *plan, const char *heading, GError **error)
{
    enum {
        LETTERS_FOR_A_SLIP = 4
    };
    g_autofree char *name = plain_heading(heading);
    SbcNearest nearest = sbc_nearest_to(name);
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++) {
        if (sbc_key_info(key)->is_original)
            sbc_nearest_offer(&nearest, sbc_key_info(key)->name);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(columns_by_name); i++) {
        if (!columns_by_name[i].column.is_new)
            sbc_nearest_offer(&nearest, columns_by_name[i].name);
    }
    if (nearest.best && nearest.distance <= MIN(strlen(name) / LETTERS_FOR_A_SLIP, 2))
        return sbc_fail(error, "%s:%u: a plan has no column \"%s\"; did you mean \"%s\"?",
                        plan->path, plan->table.line, heading, nearest.best);
    sbc_reading_warn(plan->reading,
                     "%s:%u: the column \"%s\" is not read; if it is your own, name it \"x-%s\"",
                     plan->path, plan->table.line, heading, heading);
    return true;
}

static bool read_header(Plan *plan, GError **error)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < plan->header->len; i++) {
        const char *heading = plan->header->pdata[i];
        Column *column = &plan->columns[i];
        *column = column_headed(heading);
        if (column->role == UNKNOWN && !accept_unknown(plan, heading, error))
            return false;
        /* Row numbers, as under "#" or in a margin to the left. */
        if (column->role == UNNAMED && (*heading || g_hash_table_size(seen) == 0))
            column->role = IGNORED;
        if (column->key && !g_hash_table_add(seen, (char *)column->key) && !column->repeats &&
            !column->is_new)
            return sbc_fail(error, "%s:%u: two columns give \"%s\"", plan->path, plan->table.line,
                            column->key);
    }
    return g_hash_table_contains(seen, "file") ||
           sbc_fail(error, "%s:%u: the header has no column \"file\"", plan->path,
                    plan->table.line);
}

static bool read_iteration(const char *cell, SbcPlanRow *row, GError **error)
{
    int64_t iteration = 0;
    if (!sbc_parse_number(cell, 1, G_MAXUINT16, &iteration, error)) {
        g_prefix_error(error, "iteration: ");
        return false;
    }
    row->iteration = (unsigned)iteration;
    return true;
}

static bool read_cell(const Plan *plan, guint index, const char *cell, SbcPlanRow *row,
                      SbcRank *rank, GError **error)
{
    Column column = index < plan->header->len ? plan->columns[index] : (Column){ .role = UNNAMED };
    switch (column.role) {
    case UNNAMED:
        return sbc_table_refuse_stray(cell, index, error);
    case FILE_NAME:
        row->file = sbc_path_beside(plan->path, cell);
        return true;
    case TEST_CASE:
        row->test_case = g_strdup(cell);
        return true;
    case ITERATION:
        return read_iteration(cell, row, error);
    case EXTENT:
        if (sbc_extent_set(&row->extent, column.key, cell, error))
            return true;
        g_prefix_error(error, "%s: ", column.key);
        return false;
    case CAP:
    case SETTING:
        return sbc_rank_set(rank, column.key, cell, error);
    default:
        return true;
    }
}

/* Goes on after a mistake, so that every file that the row names is known. */
static SbcPlanRow read_row(const Plan *plan, const GPtrArray *cells)
{
    SbcPlanRow row = { .place = g_strdup_printf("%s:%u", plan->path, plan->table.line) };
    g_autoptr(SbcRank) rank = sbc_rank_new(plan->path, plan->reading);
    for (guint i = 0; i < cells->len; i++) {
        const char *cell = cells->pdata[i];
        g_autoptr(GError) error = NULL;
        if (!*cell || strcmp(cell, "-") == 0)
            continue;
        if (read_cell(plan, i, cell, &row, rank, &error))
            continue;
        if (i < plan->header->len && plan->columns[i].is_new) {
            sbc_reading_warn(plan->reading, "%s: %s; the cell is not read", row.place,
                             error->message);
            if (!row.unread)
                row.unread = g_strdup_printf("%s: %s", row.place, error->message);
        } else if (!row.error) {
            row.error = g_strdup_printf("%s: %s", row.place, error->message);
        }
    }
    row.settings = sbc_rank_settings(rank);
    return row;
}

static void clear_row(void *element)
{
    SbcPlanRow *row = element;
    g_free(row->place);
    g_free(row->file);
    g_free(row->test_case);
    sbc_settings_free(row->settings);
    g_free(row->unread);
    g_free(row->error);
}

static bool repeats_header(const Plan *plan, const GPtrArray *cells)
{
    for (guint i = 0; i < MIN(cells->len, plan->header->len); i++) {
        if (strcmp(cells->pdata[i], plan->header->pdata[i]) != 0)
            return false;
    }
    return true;
}

static bool read_rows(Plan *plan, GArray *rows, GError **error)
{
    for (;;) {
        g_autoptr(GPtrArray) cells = sbc_table_next(&plan->table, error);
        if (!cells)
            return !plan->table.is_broken;
        if (repeats_header(plan, cells))
            continue;
        SbcPlanRow row = read_row(plan, cells);
        if (row.file) {
            g_array_append_val(rows, row);
            continue;
        }
        sbc_reading_warn(plan->reading, "%s: the row names no file, so it is not judged",
                         row.place);
        clear_row(&row);
    }
}

GArray *sbc_plan_read(const char *path, SbcReading *reading, GError **error)
{
    g_autofree char *text = sbc_reading_text(reading, "plan", path, error);
    if (!text)
        return NULL;
    Plan plan = { .path = path, .reading = reading };
    g_autoptr(GPtrArray) header = sbc_table_open(&plan.table, path, text, score_header, NULL);
    if (!header) {
        sbc_fail(error, "%s:1: a plan needs a header, such as file,test_case,iteration", path);
        return NULL;
    }
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(SbcPlanRow));
    g_array_set_clear_func(rows, clear_row);
    plan.header = header;
    plan.columns = g_new(Column, header->len);
    bool read = read_header(&plan, error) && read_rows(&plan, rows, error);
    g_free(plan.columns);
    if (!read)
        return NULL;
    if (rows->len > 0)
        return g_steal_pointer(&rows);
    sbc_fail(error, "%s:%u: no row names a capture", path, plan.table.line);
    return NULL;
}
