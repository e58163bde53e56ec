#include "cbs/paginate.h"

#include "base/error.h"
#include "cbs/gsm7.h"

#include <string.h>

enum {
    MOST_CHARACTER_UNITS = 6, /* what g_unichar_to_utf8() may write */
};

/* Units are septets for GSM 7 bit, otherwise octets. */
typedef struct {
    uint8_t units[SBC_PAGE_SEPTETS];
    size_t count;
} Page;

static size_t put_utf16(uint8_t *units, gunichar unit)
{
    units[0] = (uint8_t)(unit >> 8);
    units[1] = (uint8_t)unit;
    return 2;
}

/* The number of units, or 0 if the alphabet lacks the character. */
static size_t encode_character(SbcAlphabet alphabet, gunichar character, uint8_t *units)
{
    if (alphabet == SBC_GSM7)
        return sbc_gsm7_encode(character, units);
    if (alphabet == SBC_8BIT)
        return (size_t)g_unichar_to_utf8(character, (char *)units);
    if (character < 0x10000)
        return put_utf16(units, character);
    character -= 0x10000;
    return put_utf16(units, 0xd800 | character >> 10) +
           put_utf16(units + 2, 0xdc00 | (character & 0x3ff));
}

/* What every page starts with: an empty user data header, or the language. */
static bool start_page(SbcScheme scheme, const char *language, Page *page, GError **error)
{
    if (scheme.has_header)
        page->count = scheme.alphabet == SBC_GSM7 ? 2 : 1;
    if (!scheme.prefixed)
        return true;
    if (!language || strlen(language) != 2 || !g_ascii_isalpha(language[0]) ||
        !g_ascii_isalpha(language[1]))
        return sbc_fail(error, "this Data-Coding-Scheme needs a language code of two letters");
    const uint8_t prefix[] = { (uint8_t)language[0], (uint8_t)language[1], '\r' };
    page->count = scheme.alphabet == SBC_GSM7 ? 3 : 2;
    if (scheme.alphabet == SBC_GSM7)
        memcpy(page->units, prefix, sizeof prefix);
    else
        sbc_gsm7_pack(prefix, 2, page->units);
    return true;
}

/* Moves as many whole characters as fit from *text to the page. CRs at its end could be taken
 * for padding, so they go to the next page. */
static bool fill_page(SbcAlphabet alphabet, const char **text, Page *page, GError **error)
{
    size_t room = alphabet == SBC_GSM7 ? SBC_PAGE_SEPTETS : SBC_PAGE_OCTETS;
    bool only_crs = true;
    size_t count = page->count;
    for (const char *next = *text; *next;) {
        uint8_t units[MOST_CHARACTER_UNITS];
        gunichar character = g_utf8_get_char(next);
        size_t size = encode_character(alphabet, character, units);
        if (size == 0)
            return sbc_fail(error, "the GSM 7 bit alphabet lacks the character U+%04X", character);
        if (count + size > room)
            break;
        memcpy(page->units + count, units, size);
        count += size;
        next = g_utf8_next_char(next);
        only_crs &= character == '\r';
        if (character != '\r' || *next == '\0' || only_crs) {
            page->count = count;
            *text = next;
        }
    }
    return true;
}

static void append_page(GByteArray *content, SbcAlphabet alphabet, Page *page)
{
    uint8_t octets[SBC_PAGE_OCTETS + 1] = { 0 };
    for (size_t i = page->count; i < SBC_PAGE_SEPTETS; i++)
        page->units[i] = alphabet == SBC_UCS2 && (i - page->count) % 2 == 0 ? 0 : '\r';
    if (alphabet == SBC_GSM7)
        sbc_gsm7_pack(page->units, SBC_PAGE_SEPTETS, octets);
    else
        memcpy(octets, page->units, SBC_PAGE_OCTETS);
    size_t used = alphabet == SBC_GSM7 ? (page->count * 7 + 7) / 8 : page->count;
    octets[SBC_PAGE_OCTETS] = (uint8_t)used;
    g_byte_array_append(content, octets, sizeof octets);
    content->data[0]++;
}

static bool paginate(uint8_t dcs, const char *text, const char *language, GByteArray *content,
                     GError **error)
{
    SbcScheme scheme = sbc_scheme(dcs);
    if (scheme.alphabet == SBC_OPAQUE || scheme.alphabet == SBC_RESERVED)
        return sbc_fail(error, "Data-Coding-Scheme 0x%02x is %s", dcs,
                        sbc_alphabet_name(scheme.alphabet));
    if (!g_utf8_validate(text, -1, NULL))
        return sbc_fail(error, "the text is not valid UTF-8");
    g_byte_array_append(content, &(uint8_t){ 0 }, 1);
    do {
        Page page = { 0 };
        if (content->data[0] == SBC_MOST_PAGES)
            return sbc_fail(error, "the text does not fit in %d pages", SBC_MOST_PAGES);
        if (!start_page(scheme, language, &page, error) ||
            !fill_page(scheme.alphabet, &text, &page, error))
            return false;
        append_page(content, scheme.alphabet, &page);
    } while (*text);
    return true;
}

GBytes *sbc_content_encode(uint8_t dcs, const char *text, const char *language, GError **error)
{
    g_autoptr(GByteArray) content = g_byte_array_new();
    if (!paginate(dcs, text, language, content, error))
        return NULL;
    return g_bytes_new(content->data, content->len);
}
