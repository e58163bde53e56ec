/* Tables as spreadsheets save them: any usual delimiter, quotes, and titles above the header. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    const char *name; /* of the file, for errors */
    const char *at;   /* the text still to be read */
    unsigned at_line;
    unsigned line; /* where the last row began */
    char delimiter;
    bool is_broken; /* reading ended with an error */
} SbcTable;

enum {
    SBC_SURE_HEADER = 4,
};

/* How much a row looks like the header; 0 if it is not. The first line to reach SBC_SURE_HEADER
 * is taken, so that the rows of one table are never passed over as titles of a second. */
typedef unsigned (*SbcHeaderScore)(const GPtrArray *cells, const void *context);

/* Finds the header among the first lines of `text`, which is valid UTF-8 and outlasts the table,
 * and returns its cells; NULL if there is none. The caller unrefs them. */
GPtrArray *sbc_table_open(SbcTable *table, const char *name, const char *text, SbcHeaderScore score,
                          const void *context);

/* A row whose memory serves one after another, for tables that are long. */
typedef struct {
    GPtrArray *cells;
    GString *text; /* that they point into */
} SbcTableRow;

SbcTableRow sbc_table_row_new(void);
void sbc_table_row_clear(SbcTableRow *row);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SbcTableRow, sbc_table_row_clear)

/* Reads the trimmed cells of the next row that is neither empty nor a comment. False at the end, or
 * with an error. */
bool sbc_table_read(SbcTable *table, SbcTableRow *row, GError **error);

/* The same as cells that the caller unrefs, or NULL. */
GPtrArray *sbc_table_next(SbcTable *table, GError **error);

/* Fails for a cell, counted from 0, that is not empty and has no heading. */
bool sbc_table_refuse_stray(const char *cell, guint index, GError **error);

/* Fails so if the row has such a cell past the header's last. */
bool sbc_table_check_width(const GPtrArray *header, const GPtrArray *row, GError **error);
