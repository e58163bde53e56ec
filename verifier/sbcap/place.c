#include "sbcap/place.h"

#include "base/error.h"
#include "base/text.h"

#include <inttypes.h>
#include <string.h>

/* A PLMN is six digits, low nibble first: the MCC, then a filler and a two-digit MNC, or a
 * three-digit MNC (TS 36.413 9.2.3.8). */
enum {
    PLMN_DIGITS = 6,
    MCC_DIGITS = 3,
    FILLER = 0xf,
};

static unsigned digit_shift(unsigned index)
{
    return 16 - index / 2 * 8 + index % 2 * 4;
}

static unsigned digit(SbcPlmn plmn, unsigned index)
{
    return plmn >> digit_shift(index) & 0xf;
}

static bool has_short_mnc(SbcPlmn plmn)
{
    return digit(plmn, MCC_DIGITS) == FILLER;
}

bool sbc_plmn_is_valid(SbcPlmn plmn)
{
    if (has_short_mnc(plmn))
        plmn ^= (SbcPlmn)FILLER << digit_shift(MCC_DIGITS);
    /* A nibble is over 9 if it has bit 3 and either of bits 2 and 1. */
    return (plmn & (plmn << 1 | plmn << 2) & 0x888888) == 0;
}

SbcPlmn sbc_plmn_in_nas_order(SbcPlmn plmn)
{
    if (has_short_mnc(plmn))
        return plmn;
    return (plmn & 0xff0f00) | digit(plmn, 5) << digit_shift(3) | digit(plmn, 3) << digit_shift(4) |
           digit(plmn, 4) << digit_shift(5);
}

void sbc_plmn_append(GString *out, SbcPlmn plmn)
{
    for (unsigned i = 0; i < PLMN_DIGITS; i++) {
        if (i == MCC_DIGITS)
            g_string_append_c(out, '-');
        if (i != MCC_DIGITS || !has_short_mnc(plmn))
            g_string_append_c(out, "0123456789abcdef"[digit(plmn, i)]);
    }
}

/* Each of these readers returns the text after what it read, or NULL. */
static const char *read_plmn(const char *text, SbcPlmn *plmn)
{
    static const char decimal[] = "0123456789";
    if (strspn(text, decimal) != MCC_DIGITS || text[MCC_DIGITS] != '-')
        return NULL;
    size_t mnc_digits = strspn(text + MCC_DIGITS + 1, decimal);
    if (mnc_digits != 2 && mnc_digits != 3)
        return NULL;
    *plmn = 0;
    for (unsigned i = 0; i < PLMN_DIGITS; i++) {
        text += i == MCC_DIGITS;
        bool filler = i == MCC_DIGITS && mnc_digits == 2;
        *plmn |= (SbcPlmn)(filler ? FILLER : *text++ - '0') << digit_shift(i);
    }
    return text;
}

/* A number too large for any id is read as some other such number. */
static const char *read_number(const char *text, uint64_t *number)
{
    bool hex = text[0] == '0' && g_ascii_tolower(text[1]) == 'x';
    const char *start = hex ? text + 2 : text;
    *number = 0;
    for (text = start; hex ? g_ascii_isxdigit(*text) : g_ascii_isdigit(*text); text++) {
        if (*number <= UINT32_MAX)
            *number = *number * (hex ? 16 : 10) + (unsigned)g_ascii_xdigit_value(*text);
    }
    return text == start ? NULL : text;
}

bool sbc_plmn_parse(const char *text, SbcPlmn *plmn)
{
    const char *end = read_plmn(text, plmn);
    return end && *end == '\0';
}

void sbc_place_append(GString *out, SbcPlaceKind kind, SbcPlace place)
{
    if (kind == SBC_EAIS) {
        g_string_append_printf(out, "0x%06" PRIx64, place);
        return;
    }
    sbc_plmn_append(out, sbc_place_plmn(place));
    if (kind == SBC_TAIS) {
        g_string_append_printf(out, ":%u", (uint16_t)place);
        return;
    }
    unsigned bits = kind == SBC_ENBS ? MIN(sbc_enb_bits(place), SBC_CELL_BITS) : SBC_CELL_BITS;
    g_string_append_printf(out, ":0x%0*x", (int)(bits + 3) / 4,
                           sbc_cell_id(place) >> (SBC_CELL_BITS - bits));
    if (kind == SBC_ENBS && bits != SBC_MACRO_ENB_BITS)
        g_string_append_printf(out, "/%u", bits);
}

static const struct {
    const char *name;
    const char *example;
    unsigned bits;
} kinds[SBC_PLACE_KINDS] = {
    [SBC_CELLS] = { "a cell", "001-01:0x1234501", SBC_CELL_BITS },
    [SBC_TAIS] = { "a TAI", "001-01:17", 16 },
    [SBC_EAIS] = { "an emergency area", "0x000102", 24 },
    [SBC_ENBS] = { "an eNB", "001-01:0x12345", SBC_MACRO_ENB_BITS },
};

typedef struct {
    SbcPlmn plmn;
    uint64_t id;
    uint64_t bits;
} Parts;

/* "001011234501": the PLMN's digits, then seven hexadecimal ones. A spreadsheet drops the zeros at
 * the front of the test network's MCC. */
static bool read_joined_ecgi(const char *text, Parts *parts)
{
    enum {
        ECI_DIGITS = SBC_CELL_BITS / 4
    };
    size_t length = strlen(text);
    if (length < ECI_DIGITS + MCC_DIGITS || length > ECI_DIGITS + PLMN_DIGITS)
        return false;
    int plmn_digits = (int)length - ECI_DIGITS;
    int mcc_digits = plmn_digits == MCC_DIGITS ? 1 : MCC_DIGITS;
    char spelt[sizeof "001-001:0x1234501"];
    g_snprintf(spelt, sizeof spelt, "%s%.*s-%.*s:0x%s", mcc_digits == 1 ? "00" : "", mcc_digits,
               text, plmn_digits - mcc_digits, text + mcc_digits, text + plmn_digits);
    const char *rest = mcc_digits == 1 && *text != '1' ? NULL : read_plmn(spelt, &parts->plmn);
    rest = rest && *rest == ':' ? read_number(rest + 1, &parts->id) : NULL;
    return rest && !*rest;
}

/* What follows the eNB's id in "001-01-74565-1". */
static const char *read_local_id(const char *text, Parts *parts)
{
    uint64_t local = 0;
    text = read_number(text, &local);
    parts->id = parts->id << (SBC_CELL_BITS - SBC_MACRO_ENB_BITS) | local;
    return local >> (SBC_CELL_BITS - SBC_MACRO_ENB_BITS) ? NULL : text;
}

static bool read_parts(SbcPlaceKind kind, const char *text, Parts *parts)
{
    *parts = (Parts){ .bits = kinds[kind].bits };
    if (kind == SBC_CELLS && !strchr(text, '-'))
        return read_joined_ecgi(text, parts);
    if (kind != SBC_EAIS) {
        text = read_plmn(text, &parts->plmn);
        if (!text || (*text != ':' && *text != '-'))
            return false;
        text++;
    }
    text = read_number(text, &parts->id);
    if (text && kind == SBC_CELLS && *text == '-')
        text = read_local_id(text + 1, parts);
    if (text && kind == SBC_ENBS && *text == '/')
        text = read_number(text + 1, &parts->bits);
    return text && *text == '\0';
}

static bool refuse(GError **error, SbcPlaceKind kind, const char *text, char *why)
{
    g_autofree char *shown = sbc_printable(text);
    sbc_fail(error, "\"%s\" is not %s: %s", shown, kinds[kind].name, why);
    g_free(why);
    return false;
}

bool sbc_place_parse(SbcPlaceKind kind, const char *text, SbcPlace *place, GError **error)
{
    Parts parts;
    if (!read_parts(kind, text, &parts))
        return refuse(error, kind, text, g_strdup_printf("write it like %s", kinds[kind].example));
    uint64_t bits = parts.bits;
    if (kind == SBC_ENBS && bits != 18 && bits != 20 && bits != 21 && bits != 28)
        return refuse(error, kind, text, g_strdup("its id has 18, 20, 21 or 28 bits"));
    uint32_t most = (1U << bits) - 1;
    if (parts.id > most)
        return refuse(error, kind, text,
                      g_strdup_printf("its id can be at most %u (0x%x)", most, most));
    if (kind == SBC_CELLS)
        *place = sbc_cell(parts.plmn, (uint32_t)parts.id);
    else if (kind == SBC_TAIS)
        *place = sbc_tai(parts.plmn, (uint16_t)parts.id);
    else if (kind == SBC_ENBS)
        *place = sbc_enb(parts.plmn, (uint32_t)parts.id, (unsigned)bits);
    else
        *place = parts.id;
    return true;
}

bool sbc_place_misread(SbcPlaceKind kind, SbcPlace place, SbcPlace *misread)
{
    uint32_t id = 0;
    for (uint32_t rest = kind == SBC_CELLS ? sbc_cell_id(place) : (uint16_t)place, unit = 1; rest;
         rest >>= 4, unit *= 10) {
        if ((rest & 0xf) > 9)
            return false;
        id += (rest & 0xf) * unit;
    }
    SbcPlmn plmn = sbc_place_plmn(place);
    *misread = kind == SBC_CELLS ? sbc_cell(plmn, id) : sbc_tai(plmn, (uint16_t)id);
    return true;
}
