/* The columns in which an operator's export gives a cell or a TAI, in their usual spellings. */
#pragma once

#include "sbcap/place.h"

typedef enum {
    SBC_COLUMN_ECGI,
    SBC_COLUMN_CELL,    /* what it holds shows in its values */
    SBC_COLUMN_CELL_ID, /* likewise */
    SBC_COLUMN_MCC,
    SBC_COLUMN_MNC,
    SBC_COLUMN_PLMN,
    SBC_COLUMN_ECI,
    SBC_COLUMN_ENB,
    SBC_COLUMN_LOCAL_ID,
    SBC_COLUMN_TAI,
    SBC_COLUMN_TAC,
    SBC_COLUMN_LATITUDE,
    SBC_COLUMN_LONGITUDE,
    SBC_COLUMN_RADIUS,
    SBC_COLUMN_MME,
    SBC_COLUMN_SITE,
    SBC_COLUMN_NAME,
    SBC_COLUMN_LIMIT,
} SbcCellColumn;

/* SBC_COLUMN_LIMIT if the heading is none of them. */
SbcCellColumn sbc_cell_column(const char *heading);

typedef struct {
    const GPtrArray *header;
    int at[SBC_COLUMN_LIMIT];      /* the first column of each kind, or -1 */
    bool is_hex[SBC_COLUMN_LIMIT]; /* its heading says so */
    /* Which columns give the cell: see sbc_columns_choose(). */
    SbcCellColumn whole, eci, local_id;
} SbcCellColumns;

/* The header must outlast the result. */
SbcCellColumns sbc_columns_of(const GPtrArray *header);

static inline bool sbc_columns_have(const SbcCellColumns *columns, SbcCellColumn column)
{
    return column < SBC_COLUMN_LIMIT && columns->at[column] >= 0;
}

/* Whether they may give a cell, or a TAI, in parts. */
bool sbc_columns_split_cell(const SbcCellColumns *columns);
bool sbc_columns_split_tai(const SbcCellColumns *columns);

/* "" if the row or the header lacks the column. */
const char *sbc_columns_value(const SbcCellColumns *columns, const GPtrArray *row,
                              SbcCellColumn column);

/* Tells from the first row which columns give the cell, since "Cell ID" may head a whole ECGI, an
 * ECI or a local id. The choice stands for all rows, so that a mistake in one is an error. */
void sbc_columns_choose(SbcCellColumns *columns, const GPtrArray *row);

/* Errors name the column and quote the value. */
bool sbc_columns_cell(const SbcCellColumns *columns, const GPtrArray *row, SbcPlace *cell,
                      GError **error);
bool sbc_columns_plmn(const SbcCellColumns *columns, const GPtrArray *row, SbcPlmn *plmn,
                      GError **error);
bool sbc_columns_number(const SbcCellColumns *columns, const GPtrArray *row, SbcCellColumn column,
                        uint32_t most, uint32_t *number, GError **error);

/* Puts the column's heading before the error's message. Always false. */
bool sbc_columns_blame(const SbcCellColumns *columns, SbcCellColumn column, GError **error);
