/* PLMNs, and the LTE places that lists name, each as one number so that lists compare as sets. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* The three octets of a PLMNidentity, big-endian: 001-01 is 0x00f110. */
typedef uint32_t SbcPlmn;

typedef enum {
    SBC_CELLS,
    SBC_TAIS,
    SBC_EAIS, /* emergency areas: the place is the 24-bit id */
    SBC_ENBS,
    SBC_PLACE_KINDS,
} SbcPlaceKind;

/* The PLMN in bits 59..36, then the id. Sorting puts the cells of one eNB side by side. */
typedef uint64_t SbcPlace;

enum {
    SBC_CELL_BITS = 28,
    SBC_MACRO_ENB_BITS = 20,
};

static inline SbcPlace sbc_cell(SbcPlmn plmn, uint32_t cell)
{
    return (SbcPlace)plmn << 36 | (SbcPlace)cell << 8;
}

static inline SbcPlace sbc_tai(SbcPlmn plmn, uint16_t tac)
{
    return (SbcPlace)plmn << 36 | tac;
}

/* An eNB is its first cell, with the length of its id (18, 20, 21 or 28 bits) in the low octet. */
static inline SbcPlace sbc_enb(SbcPlmn plmn, uint32_t id, unsigned bits)
{
    return sbc_cell(plmn, id << (SBC_CELL_BITS - bits)) | bits;
}

/* The eNB with an id of that length that would own the cell. */
static inline SbcPlace sbc_enb_of(SbcPlace cell, unsigned bits)
{
    unsigned shift = 36 - bits;
    return cell >> shift << shift | bits;
}

static inline unsigned sbc_enb_bits(SbcPlace enb)
{
    return enb & 0xff;
}

/* Of a cell, or of an eNB's first cell. */
static inline uint32_t sbc_cell_id(SbcPlace place)
{
    return place >> 8 & ((1U << SBC_CELL_BITS) - 1);
}

static inline SbcPlmn sbc_place_plmn(SbcPlace place)
{
    return (SbcPlmn)(place >> 36);
}

bool sbc_plmn_is_valid(SbcPlmn plmn);

/* The octets that a sender would write for this PLMN if it used the digit order of NAS
 * (TS 24.008). They differ only for a three-digit MNC. */
SbcPlmn sbc_plmn_in_nas_order(SbcPlmn plmn);

/* "001-01", or "310-410". */
void sbc_plmn_append(GString *out, SbcPlmn plmn);
bool sbc_plmn_parse(const char *text, SbcPlmn *plmn);

/* A cell is "001-01:0x1234501", a TAI "001-01:17", an emergency area "0x000102", and an eNB
 * "001-01:0x12345", with "/28" after it unless its id has 20 bits. */
void sbc_place_append(GString *out, SbcPlaceKind kind, SbcPlace place);

/* Reads those forms, with the id in decimal or hexadecimal, and "-" for ":". A cell may also be
 * "001-01-74565-1", by its eNB and local id, or "001011234501". */
bool sbc_place_parse(SbcPlaceKind kind, const char *text, SbcPlace *place, GError **error);

/* The cell or TAI that one gets by reading the hexadecimal digits of this one's id as decimal.
 * False if they are not all decimal. */
bool sbc_place_misread(SbcPlaceKind kind, SbcPlace place, SbcPlace *misread);
