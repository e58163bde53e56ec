#include "campaign/network_table.h"

#include "base/error.h"
#include "campaign/cell_columns.h"
#include "campaign/table.h"
#include "settings/value.h"

#include <string.h>

enum {
    LARGEST_RADIUS = 200, /* km; an LTE cell reaches about 100 */
    METRES_IN_A_KM = 1000,
    MOST_MMES = 256, /* in a pool: an MME code has 8 bits */
};

typedef struct {
    SbcNetwork *network;
    SbcCellColumns columns;
    const GPtrArray *row;
    double radius_units; /* in a km */
    GArray *mme_columns; /* of guint */
    GString *pool_text;  /* of the row at hand */
    GHashTable *pools;   /* by such text */
} Reader;

static const char *value_in(const Reader *reader, SbcCellColumn column)
{
    const char *value = sbc_columns_value(&reader->columns, reader->row, column);
    return strcmp(value, "-") == 0 ? "" : value;
}

static bool names_a_cell(const SbcCellColumns *columns)
{
    return sbc_columns_have(columns, SBC_COLUMN_ECGI) ||
           sbc_columns_have(columns, SBC_COLUMN_CELL) ||
           sbc_columns_have(columns, SBC_COLUMN_CELL_ID) || sbc_columns_split_cell(columns);
}

static unsigned score_header(const GPtrArray *cells, G_GNUC_UNUSED const void *context)
{
    SbcCellColumns columns = sbc_columns_of(cells);
    unsigned known = 0;
    for (SbcCellColumn column = 0; column < SBC_COLUMN_LIMIT; column++)
        known += sbc_columns_have(&columns, column);
    /* One heading alone may be a title, such as "Cells". */
    return !names_a_cell(&columns) ? 0 : known > 1 ? SBC_SURE_HEADER + known : 1;
}

static bool read_real(const Reader *reader, SbcCellColumn column, double least, double most,
                      double *number, GError **error)
{
    return sbc_parse_real(value_in(reader, column), least, most, number, error) ||
           sbc_columns_blame(&reader->columns, column, error);
}

static bool read_position(const Reader *reader, SbcNetworkCell *cell, GError **error)
{
    SbcPoint *position = &cell->position;
    if (!*value_in(reader, SBC_COLUMN_LATITUDE) && !*value_in(reader, SBC_COLUMN_LONGITUDE))
        return true;
    if (!read_real(reader, SBC_COLUMN_LATITUDE, -90, 90, &position->latitude, error) ||
        !read_real(reader, SBC_COLUMN_LONGITUDE, -180, 180, &position->longitude, error))
        return false;
    /* Exports write 0,0 for a site that is not surveyed. It is in the open sea. */
    cell->has_position = position->latitude != 0 || position->longitude != 0;
    return true;
}

static bool read_radius(const Reader *reader, SbcNetworkCell *cell, GError **error)
{
    double radius = 0;
    if (*value_in(reader, SBC_COLUMN_RADIUS) &&
        !read_real(reader, SBC_COLUMN_RADIUS, 0, LARGEST_RADIUS * reader->radius_units, &radius,
                   error))
        return false;
    cell->radius = (float)(radius / reader->radius_units);
    return true;
}

static bool read_tac(const Reader *reader, SbcNetworkCell *cell, GError **error)
{
    SbcCellColumn column = *value_in(reader, SBC_COLUMN_TAC) ? SBC_COLUMN_TAC : SBC_COLUMN_TAI;
    const char *text = value_in(reader, column);
    SbcPlace tai = 0;
    uint32_t tac = 0;
    cell->has_tac = *text != '\0';
    if (strchr(text, ':') && !sbc_place_parse(SBC_TAIS, text, &tai, error))
        return sbc_columns_blame(&reader->columns, column, error);
    if (*text && !strchr(text, ':') &&
        !sbc_columns_number(&reader->columns, reader->row, column, G_MAXUINT16, &tac, error))
        return false;
    cell->tac = (uint16_t)(tai | tac);
    return true;
}

static bool parse_pool(Reader *reader, const SbcMmePool **pool, GError **error)
{
    g_autofree char *text = g_strdelimit(g_strdup(reader->pool_text->str), "|/+", ' ');
    g_autoptr(GPtrArray) items = sbc_list_items(text);
    SbcAddress addresses[MOST_MMES];
    if (items->len > MOST_MMES)
        return sbc_fail(error, "a pool has at most %d addresses", MOST_MMES);
    for (guint i = 0; i < items->len; i++) {
        if (!sbc_address_parse(items->pdata[i], &addresses[i]))
            return sbc_fail(
                error,
                "\"%s\" is not an IPv4 or IPv6 address; a column of names needs another heading",
                (const char *)items->pdata[i]);
    }
    *pool = items->len ? sbc_network_pool(reader->network, addresses, items->len) : NULL;
    g_hash_table_insert(reader->pools, g_strdup(reader->pool_text->str), (void *)*pool);
    return true;
}

static bool read_pool(Reader *reader, SbcNetworkCell *cell, GError **error)
{
    GString *text = g_string_truncate(reader->pool_text, 0);
    for (guint i = 0; i < reader->mme_columns->len; i++) {
        guint index = g_array_index(reader->mme_columns, guint, i);
        if (index < reader->row->len && strcmp(reader->row->pdata[index], "-") != 0)
            g_string_append_c(g_string_append(text, reader->row->pdata[index]), ' ');
    }
    return text->len == 0 ||
           g_hash_table_lookup_extended(reader->pools, text->str, NULL, (void **)&cell->pool) ||
           parse_pool(reader, &cell->pool, error) ||
           sbc_columns_blame(&reader->columns, SBC_COLUMN_MME, error);
}

static bool read_row(Reader *reader, GError **error)
{
    const GPtrArray *row = reader->row;
    if (!sbc_table_check_width(reader->columns.header, row, error))
        return false;
    if (reader->network->count == SBC_MOST_NETWORK_CELLS)
        return sbc_fail(error, "more cells than the limit of %d", SBC_MOST_NETWORK_CELLS);
    if (reader->network->count == 0)
        sbc_columns_choose(&reader->columns, row);

    const char *site = value_in(reader, SBC_COLUMN_SITE);
    site = *site ? site : value_in(reader, SBC_COLUMN_NAME);
    SbcNetworkCell cell = { .site = *site ? site : NULL };
    if (!sbc_columns_cell(&reader->columns, row, &cell.cell, error) ||
        !read_tac(reader, &cell, error) || !read_position(reader, &cell, error) ||
        !read_radius(reader, &cell, error) || !read_pool(reader, &cell, error))
        return false;
    sbc_network_add(reader->network, &cell);
    return true;
}

static bool read_header(Reader *reader, const GPtrArray *header, GError **error)
{
    const SbcCellColumns *columns = &reader->columns;
    reader->columns = sbc_columns_of(header);
    for (guint i = 0; i < header->len; i++) {
        if (sbc_cell_column(header->pdata[i]) == SBC_COLUMN_MME)
            g_array_append_val(reader->mme_columns, i);
    }
    const char *radius = sbc_columns_value(columns, header, SBC_COLUMN_RADIUS);
    bool in_metres =
        g_regex_match_simple("[^a-z](m|metres|meters)\\b", radius, G_REGEX_CASELESS, 0);
    reader->radius_units = in_metres ? METRES_IN_A_KM : 1;
    return sbc_columns_have(columns, SBC_COLUMN_LATITUDE) ==
               sbc_columns_have(columns, SBC_COLUMN_LONGITUDE) ||
           sbc_fail(error, "the header has only one of \"latitude\" and \"longitude\"");
}

static bool read_rows(Reader *reader, SbcTable *table, const GPtrArray *header, GError **error)
{
    g_auto(SbcTableRow) row = sbc_table_row_new();
    reader->row = row.cells;
    bool is_sound = read_header(reader, header, error);
    while (is_sound && sbc_table_read(table, &row, error))
        is_sound = read_row(reader, error);
    if (!is_sound)
        g_prefix_error(error, "%s:%u: ", table->name, table->line);
    return is_sound && !table->is_broken;
}

SbcNetwork *sbc_network_parse(const char *path, const char *text, GPtrArray *warnings,
                              GError **error)
{
    SbcTable table;
    g_autoptr(GPtrArray) header = sbc_table_open(&table, path, text, score_header, NULL);
    if (!header) {
        sbc_fail(error,
                 "%s:1: no header names the cells; it needs \"cell\", or \"mcc\" and \"mnc\" with "
                 "\"eci\" or with \"enb\" and \"local id\"",
                 path);
        return NULL;
    }
    g_autoptr(SbcNetwork) network = sbc_network_new(path);
    g_autoptr(GArray) mme_columns = g_array_new(FALSE, FALSE, sizeof(guint));
    g_autoptr(GString) words = g_string_new(NULL);
    g_autoptr(GHashTable) pools = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Reader reader = { network, .mme_columns = mme_columns, .pool_text = words, .pools = pools };
    if (!read_rows(&reader, &table, header, error))
        return NULL;
    if (network->count == 0) {
        sbc_fail(error, "%s: it lists no cells", path);
        return NULL;
    }
    const SbcNetworkCell *disputed = sbc_network_seal(network);
    if (disputed) {
        sbc_network_append_cell(g_string_truncate(words, 0), network, disputed->cell);
        g_ptr_array_add(
            warnings, g_strdup_printf("%s: the rows of a cell differ, as for %s; the first counts",
                                      path, words->str));
    }
    return g_steal_pointer(&network);
}
