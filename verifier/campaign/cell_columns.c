#include "campaign/cell_columns.h"

#include "base/error.h"
#include "settings/settings.h"
#include "settings/value.h"

#include <string.h>

#define DIGITS "0123456789"

enum {
    LOCAL_BITS = SBC_CELL_BITS - SBC_MACRO_ENB_BITS,
    MCC_DIGITS = 3,
};

/* Each between spaces. A heading is compared in lower case, with nothing between its words, and
 * without its unit or number. */
static const char *const spellings[SBC_COLUMN_LIMIT] = {
    [SBC_COLUMN_ECGI] = " ecgi ecgis cgi eutrancgi cellglobalid cellglobalidentity globalcellid ",
    [SBC_COLUMN_CELL] = " cell cells ",
    [SBC_COLUMN_CELL_ID] = " cellid cellidentifier ci cid ",
    [SBC_COLUMN_MCC] = " mcc mobilecountrycode ",
    [SBC_COLUMN_MNC] = " mnc mobilenetworkcode ",
    [SBC_COLUMN_PLMN] = " plmn plmnid plmnidentity mccmnc ",
    [SBC_COLUMN_ECI] = " eci ecellid cellidentity eutrancellid eutrancellidentity ",
    [SBC_COLUMN_ENB] = " enb enbid enodeb enodebid macroenbid ",
    [SBC_COLUMN_LOCAL_ID] = " local localid localcell localcellid celllocalid lcid lcrid ",
    [SBC_COLUMN_TAI] = " tai tais trackingarea trackingareaidentity ",
    [SBC_COLUMN_TAC] = " tac trackingareacode ",
    [SBC_COLUMN_LATITUDE] = " latitude lat sitelatitude sitelat latitudewgs ",
    [SBC_COLUMN_LONGITUDE] = " longitude lon long lng sitelongitude sitelon longitudewgs ",
    [SBC_COLUMN_RADIUS] = " radius range cellradius cellrange coverageradius ",
    [SBC_COLUMN_MME] = " mme mmes mmeip mmeaddress mmeaddresses mmeipaddress ",
    [SBC_COLUMN_SITE] = " site sitename enbname enodebname ",
    [SBC_COLUMN_NAME] = " name cellname siteid location ",
};

SbcCellColumn sbc_cell_column(const char *heading)
{
    static const char *const units[] = { "km", "m", "hex", "dec", "deg", "degrees", NULL };
    g_autofree char *words = g_strndup(heading, strcspn(heading, "(["));
    g_autofree char *name = sbc_key_normalize(words);
    char *last = strrchr(name, '_');
    if (last && g_strv_contains(units, last + 1))
        *last = '\0';
    g_autoptr(GString) plain = g_string_new(" ");
    for (const char *at = name; at[strspn(at, DIGITS "_")]; at++) {
        if (*at != '_')
            g_string_append_c(plain, *at);
    }
    g_string_append_c(plain, ' ');
    SbcCellColumn column = 0;
    while (column < SBC_COLUMN_LIMIT && !strstr(spellings[column], plain->str))
        column++;
    return column;
}

SbcCellColumns sbc_columns_of(const GPtrArray *header)
{
    SbcCellColumns columns = { header, .whole = SBC_COLUMN_LIMIT, .eci = SBC_COLUMN_LIMIT,
                               .local_id = SBC_COLUMN_LIMIT };
    for (SbcCellColumn column = 0; column < SBC_COLUMN_LIMIT; column++)
        columns.at[column] = -1;
    for (guint i = header->len; i-- > 0;) {
        SbcCellColumn column = sbc_cell_column(header->pdata[i]);
        if (column == SBC_COLUMN_LIMIT)
            continue;
        columns.at[column] = (int)i;
        columns.is_hex[column] = g_regex_match_simple("hex", header->pdata[i], G_REGEX_CASELESS, 0);
    }
    return columns;
}

static bool have_plmn(const SbcCellColumns *columns)
{
    return sbc_columns_have(columns, SBC_COLUMN_PLMN) ||
           (sbc_columns_have(columns, SBC_COLUMN_MCC) && sbc_columns_have(columns, SBC_COLUMN_MNC));
}

bool sbc_columns_split_cell(const SbcCellColumns *columns)
{
    return have_plmn(columns) && (sbc_columns_have(columns, SBC_COLUMN_ECI) ||
                                  sbc_columns_have(columns, SBC_COLUMN_CELL) ||
                                  sbc_columns_have(columns, SBC_COLUMN_CELL_ID) ||
                                  (sbc_columns_have(columns, SBC_COLUMN_ENB) &&
                                   sbc_columns_have(columns, SBC_COLUMN_LOCAL_ID)));
}

bool sbc_columns_split_tai(const SbcCellColumns *columns)
{
    return have_plmn(columns) && sbc_columns_have(columns, SBC_COLUMN_TAC);
}

const char *sbc_columns_value(const SbcCellColumns *columns, const GPtrArray *row,
                              SbcCellColumn column)
{
    return sbc_columns_have(columns, column) && (guint)columns->at[column] < row->len
               ? row->pdata[columns->at[column]]
               : "";
}

bool sbc_columns_blame(const SbcCellColumns *columns, SbcCellColumn column, GError **error)
{
    g_prefix_error(error, "%s: ", (const char *)columns->header->pdata[columns->at[column]]);
    return false;
}

bool sbc_columns_number(const SbcCellColumns *columns, const GPtrArray *row, SbcCellColumn column,
                        uint32_t most, uint32_t *number, GError **error)
{
    const char *text = sbc_columns_value(columns, row, column);
    bool lacks_prefix = columns->is_hex[column] && g_ascii_strncasecmp(text, "0x", 2) != 0;
    g_autofree char *prefixed = lacks_prefix ? g_strconcat("0x", text, NULL) : NULL;
    int64_t value = 0;
    if (!sbc_parse_number(prefixed ? prefixed : text, 0, most, &value, error))
        return sbc_columns_blame(columns, column, error);
    *number = (uint32_t)value;
    return true;
}

/* A spreadsheet drops the zeros at the front of 001 and of 01. */
static bool join_plmn(const char *mcc, size_t mcc_digits, const char *mnc, SbcPlmn *plmn)
{
    char text[sizeof "001-001"] = "000-0";
    size_t mnc_digits = strlen(mnc);
    if (mcc_digits < 1 || mcc_digits > MCC_DIGITS || mnc_digits < 1 || mnc_digits > MCC_DIGITS)
        return false;
    memcpy(text + MCC_DIGITS - mcc_digits, mcc, mcc_digits);
    memcpy(text + MCC_DIGITS + 1 + (mnc_digits == 1), mnc, mnc_digits + 1);
    return sbc_plmn_parse(text, plmn);
}

bool sbc_columns_plmn(const SbcCellColumns *columns, const GPtrArray *row, SbcPlmn *plmn,
                      GError **error)
{
    if (sbc_columns_have(columns, SBC_COLUMN_MCC) && sbc_columns_have(columns, SBC_COLUMN_MNC)) {
        const char *mcc = sbc_columns_value(columns, row, SBC_COLUMN_MCC);
        const char *mnc = sbc_columns_value(columns, row, SBC_COLUMN_MNC);
        return join_plmn(mcc, strlen(mcc), mnc, plmn) ||
               sbc_fail(error, "\"%s\" and \"%s\" are not an MCC and an MNC, such as 001 and 01",
                        mcc, mnc);
    }
    const char *text = sbc_columns_value(columns, row, SBC_COLUMN_PLMN);
    size_t digits = strspn(text, DIGITS);
    size_t mcc_digits = text[digits] ? digits : MIN(MAX(digits, 2) - 2, MCC_DIGITS);
    return join_plmn(text, mcc_digits, text + mcc_digits + (text[digits] != '\0'), plmn) ||
           sbc_fail(error, "\"%s\" is not a PLMN, such as 001-01 or 00101", text);
}

/* The first of "Cell ID" and "Cell" that holds a number of at most that many bits. */
static SbcCellColumn find_number(const SbcCellColumns *columns, const GPtrArray *row, unsigned bits)
{
    static const SbcCellColumn vague[] = { SBC_COLUMN_CELL_ID, SBC_COLUMN_CELL };
    for (size_t i = 0; i < G_N_ELEMENTS(vague); i++) {
        if (sbc_columns_have(columns, vague[i]) &&
            sbc_columns_number(columns, row, vague[i], (1U << bits) - 1, &(uint32_t){ 0 }, NULL))
            return vague[i];
    }
    return SBC_COLUMN_LIMIT;
}

static bool choose_parts(SbcCellColumns *columns, const GPtrArray *row)
{
    if (sbc_columns_have(columns, SBC_COLUMN_ECI))
        columns->eci = SBC_COLUMN_ECI;
    else if (sbc_columns_have(columns, SBC_COLUMN_ENB))
        columns->local_id = sbc_columns_have(columns, SBC_COLUMN_LOCAL_ID)
                                ? SBC_COLUMN_LOCAL_ID
                                : find_number(columns, row, LOCAL_BITS);
    if (columns->eci == SBC_COLUMN_LIMIT && columns->local_id == SBC_COLUMN_LIMIT)
        columns->eci = find_number(columns, row, SBC_CELL_BITS);
    return columns->eci != SBC_COLUMN_LIMIT || columns->local_id != SBC_COLUMN_LIMIT;
}

void sbc_columns_choose(SbcCellColumns *columns, const GPtrArray *row)
{
    SbcCellColumn first = SBC_COLUMN_LIMIT;
    for (SbcCellColumn column = SBC_COLUMN_ECGI; column <= SBC_COLUMN_CELL_ID; column++) {
        if (!sbc_columns_have(columns, column))
            continue;
        first = MIN(first, column);
        if (sbc_place_parse(SBC_CELLS, sbc_columns_value(columns, row, column), &(SbcPlace){ 0 },
                            NULL)) {
            columns->whole = column;
            return;
        }
    }
    if (!have_plmn(columns) || !choose_parts(columns, row))
        columns->whole = first; /* which will say what is wrong with it */
}

bool sbc_columns_cell(const SbcCellColumns *columns, const GPtrArray *row, SbcPlace *cell,
                      GError **error)
{
    if (columns->whole != SBC_COLUMN_LIMIT)
        return sbc_place_parse(SBC_CELLS, sbc_columns_value(columns, row, columns->whole), cell,
                               error) ||
               sbc_columns_blame(columns, columns->whole, error);
    SbcPlmn plmn = 0;
    uint32_t id = 0;
    uint32_t enb = 0;
    bool is_read =
        sbc_columns_plmn(columns, row, &plmn, error) &&
        (columns->eci != SBC_COLUMN_LIMIT
             ? sbc_columns_number(columns, row, columns->eci, (1U << SBC_CELL_BITS) - 1, &id, error)
             : sbc_columns_number(columns, row, SBC_COLUMN_ENB, (1U << SBC_MACRO_ENB_BITS) - 1,
                                  &enb, error) &&
                   sbc_columns_number(columns, row, columns->local_id, (1U << LOCAL_BITS) - 1, &id,
                                      error));
    *cell = sbc_cell(plmn, enb << LOCAL_BITS | id);
    return is_read;
}
