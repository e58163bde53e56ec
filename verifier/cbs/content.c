#include "cbs/content.h"

#include "cbs/gsm7.h"

#include <string.h>

enum {
    PAGE_STRIDE = SBC_PAGE_OCTETS + 1, /* a page, then the number of its octets in use */
    REPLACEMENT = 0xfffd,
};

/* Always false. */
G_GNUC_PRINTF(2, 3) static bool refuse(GString *why, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (why)
        g_string_append_vprintf(why, format, arguments);
    va_end(arguments);
    return false;
}

static const uint8_t *page_at(const uint8_t *content, unsigned index)
{
    return content + 1 + (size_t)index * PAGE_STRIDE;
}

static bool has_pages(const uint8_t *content, size_t size, GString *why)
{
    if (size == 0)
        return refuse(why, "the content is empty");
    unsigned pages = content[0];
    if (pages < 1 || pages > SBC_MOST_PAGES)
        return refuse(why, "the first octet counts %u pages, but there must be 1 to %d", pages,
                      SBC_MOST_PAGES);
    if (size != 1 + pages * PAGE_STRIDE)
        return refuse(why, "%u page%s %u octets, but the content has %zu", pages,
                      pages == 1 ? " takes" : "s take", 1 + pages * PAGE_STRIDE, size);
    for (unsigned i = 0; i < pages; i++) {
        unsigned used = page_at(content, i)[SBC_PAGE_OCTETS];
        if (used > SBC_PAGE_OCTETS)
            return refuse(why, "page %u claims %u octets, but a page has %d", i + 1, used,
                          SBC_PAGE_OCTETS);
    }
    return true;
}

unsigned sbc_content_pages(const uint8_t *content, size_t size, GString *why)
{
    return has_pages(content, size, why) ? content[0] : 0;
}

/* Septets for GSM 7 bit, otherwise octets. */
typedef struct {
    const uint8_t *units;
    size_t count;
} Span;

/* The pages are joined before they become text, because a character may straddle two. */
typedef struct {
    SbcScheme scheme;
    GString *why;
    uint8_t prefix[3];
    size_t count;
    uint8_t units[SBC_MOST_PAGES * SBC_PAGE_SEPTETS];
} Joined;

static void drop(Span *span, size_t count)
{
    span->units += count;
    span->count -= count;
}

static bool drop_header(const Joined *joined, Span *span, const uint8_t *page, unsigned index)
{
    size_t octets = (size_t)page[0] + 1;
    size_t units = joined->scheme.alphabet == SBC_GSM7 ? (octets * 8 + 6) / 7 : octets;
    if (units > span->count)
        return refuse(joined->why, "the user data header of page %u is longer than the page",
                      index + 1);
    drop(span, units);
    if (joined->scheme.alphabet == SBC_UCS2 && page[SBC_PAGE_OCTETS] == SBC_PAGE_OCTETS)
        span->count &= ~(size_t)1; /* a header of odd size leaves an octet over */
    return true;
}

/* Two letters and a CR, or for UCS2 two letters packed as septets. */
static size_t prefix_size(const Joined *joined)
{
    return joined->scheme.alphabet == SBC_GSM7 ? 3 : 2;
}

static bool read_prefix(Joined *joined, Span span, char language[3])
{
    uint8_t letters[3] = { 0, 0, '\r' };
    size_t size = prefix_size(joined);
    if (span.count >= size) {
        memcpy(joined->prefix, span.units, size);
        if (joined->scheme.alphabet == SBC_GSM7)
            memcpy(letters, span.units, size);
        else
            sbc_gsm7_unpack(span.units, size, letters);
    }
    if (!g_ascii_isalpha(letters[0]) || !g_ascii_isalpha(letters[1]) || letters[2] != '\r')
        return refuse(joined->why, "the scheme promises a language code at the start of the text, "
                                   "but there is none");
    language[0] = g_ascii_tolower((char)letters[0]);
    language[1] = g_ascii_tolower((char)letters[1]);
    return true;
}

/* Senders differ on whether pages after the first repeat the prefix. */
static void drop_prefix(const Joined *joined, Span *span)
{
    size_t size = prefix_size(joined);
    if (span->count >= size && memcmp(span->units, joined->prefix, size) == 0)
        drop(span, size);
}

/* Padding is CR. Outside GSM 7 bit, where zero is "@", senders also fill with zero or CR octets. */
static void drop_padding(SbcAlphabet alphabet, Span *span)
{
    size_t step = alphabet == SBC_UCS2 ? 2 : 1;
    for (; span->count >= step; span->count -= step) {
        uint8_t high = span->units[span->count - step];
        uint8_t low = span->units[span->count - 1];
        bool is_cr = low == '\r' && (high == '\r' || high == 0);
        if (!is_cr && (alphabet == SBC_GSM7 || high != 0 || low != 0))
            return;
    }
}

static bool join_page(Joined *joined, const uint8_t *page, unsigned index, char language[3])
{
    SbcScheme scheme = joined->scheme;
    uint8_t septets[SBC_PAGE_SEPTETS];
    Span span = { page, page[SBC_PAGE_OCTETS] };
    if (scheme.alphabet == SBC_GSM7)
        span = (Span){ septets, sbc_gsm7_unpack(page, span.count, septets) };
    if (scheme.has_header && !drop_header(joined, &span, page, index))
        return false;
    if (scheme.prefixed && index == 0 && !read_prefix(joined, span, language))
        return false;
    if (scheme.prefixed)
        drop_prefix(joined, &span);
    if (scheme.alphabet == SBC_UCS2 && span.count % 2)
        return refuse(joined->why, "page %u has %zu octets of text, but UCS2 takes two a character",
                      index + 1, span.count);
    drop_padding(scheme.alphabet, &span);
    memcpy(joined->units + joined->count, span.units, span.count);
    joined->count += span.count;
    return true;
}

/* Phones read UCS2 as UTF-16, so surrogates are accepted in pairs. */
static bool append_ucs2(GString *text, const uint8_t *octets, size_t size, GString *why)
{
    size_t before = text->len;
    for (size_t i = 0; i + 1 < size; i += 2) {
        gunichar unit = (gunichar)octets[i] << 8 | octets[i + 1];
        gunichar next = i + 3 < size ? (gunichar)octets[i + 2] << 8 | octets[i + 3] : 0;
        if ((unit & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
            unit = 0x10000 + ((unit & 0x3ff) << 10 | (next & 0x3ff));
            i += 2;
        } else if ((unit & 0xf800) == 0xd800) {
            g_string_truncate(text, before);
            return refuse(why, "character %zu is 0x%04x, half of a surrogate pair", i / 2 + 1,
                          unit);
        }
        g_string_append_unichar(text, unit ? unit : REPLACEMENT);
    }
    return true;
}

static void append_8bit(GString *text, const uint8_t *octets, size_t size)
{
    if (g_utf8_validate_len((const char *)octets, size, NULL)) {
        g_string_append_len(text, (const char *)octets, (gssize)size);
        return;
    }
    for (size_t i = 0; i < size; i++)
        g_string_append_unichar(text, octets[i] ? octets[i] : REPLACEMENT);
}

bool sbc_content_text(uint8_t dcs, const uint8_t *content, size_t size, GString *text,
                      char language[3], GString *why)
{
    Joined joined = { .scheme = sbc_scheme(dcs), .why = why };
    SbcAlphabet alphabet = joined.scheme.alphabet;
    memcpy(language, joined.scheme.language ? joined.scheme.language : "\0\0", 3);
    if (!has_pages(content, size, why))
        return false;
    if (alphabet == SBC_OPAQUE || alphabet == SBC_RESERVED)
        return refuse(why, "Data-Coding-Scheme 0x%02x is %s", dcs, sbc_alphabet_name(alphabet));
    for (unsigned i = 0; i < content[0]; i++) {
        if (!join_page(&joined, page_at(content, i), i, language))
            return false;
    }
    if (alphabet == SBC_UCS2)
        return append_ucs2(text, joined.units, joined.count, why);
    if (alphabet == SBC_GSM7)
        sbc_gsm7_append(text, joined.units, joined.count);
    else
        append_8bit(text, joined.units, joined.count);
    return true;
}
