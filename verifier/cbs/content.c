#include "cbs/content.h"

#include "cbs/gsm7.h"
#include "cbs/trigger.h"
#include "cbs/why.h"

#include <string.h>

enum {
    REPLACEMENT = 0xfffd,
    SINGLE_SHIFT = 0x24, /* elements of a user data header (TS 23.040 9.2.3.24) */
    LOCKING_SHIFT = 0x25,
    MOST_LIKELY_CRS = 2, /* a blank line; a longer run at the end of a page is likelier padding */
};

/* Septets for GSM 7 bit, otherwise octets. */
typedef struct {
    const uint8_t *units;
    size_t count;
} Span;

typedef struct {
    Span text;       /* without header, prefix, or CRs at its end */
    size_t crs;      /* that follow the text, within the page's length */
    size_t sure_crs; /* of those, the ones that cannot be padding */
    bool claims_all; /* its length is 82, which some senders give for any page */
    uint8_t septets[SBC_PAGE_SEPTETS];
} Page;

typedef struct {
    SbcScheme scheme;
    size_t step; /* the units in the shortest character */
    SbcText *out;
    uint8_t prefix[3];
    const uint8_t *shift; /* the header's first element that names a national language table */
    Page pages[SBC_MOST_PAGES];
    /* The pages are joined before they become text, because a character may straddle two. */
    size_t count;
    uint8_t units[SBC_MOST_PAGES * SBC_PAGE_SEPTETS];
} Reader;

/* ---- One page ---- */

static void drop(Span *span, size_t count)
{
    span->units += count;
    span->count -= count;
}

/* Language 0 is the default alphabet. */
static const uint8_t *find_shift(const uint8_t *header)
{
    const uint8_t *end = header + 1 + header[0];
    for (const uint8_t *element = header + 1; end - element >= 3; element += 2 + element[1]) {
        if (element[1] > end - element - 2)
            break;
        if ((element[0] == SINGLE_SHIFT || element[0] == LOCKING_SHIFT) && element[1] && element[2])
            return element;
    }
    return NULL;
}

static bool drop_header(Reader *reader, Span *span, const uint8_t *page, unsigned index)
{
    size_t octets = (size_t)page[0] + 1;
    size_t units = reader->scheme.alphabet == SBC_GSM7 ? (octets * 8 + 6) / 7 : octets;
    if (units > span->count)
        return sbc_say_why(reader->out->why,
                           "the user data header of page %u claims %zu octets, but the page has %u",
                           index + 1, octets, page[SBC_PAGE_OCTETS]);
    drop(span, units);
    if (reader->scheme.alphabet == SBC_GSM7 && !reader->shift)
        reader->shift = find_shift(page);
    if (reader->scheme.alphabet == SBC_UCS2 && page[SBC_PAGE_OCTETS] == SBC_PAGE_OCTETS)
        span->count &= ~(size_t)1; /* a header of odd size leaves an octet over */
    return true;
}

/* Two letters and a CR, or for UCS2 two letters packed as septets. */
static size_t prefix_size(const Reader *reader)
{
    return reader->scheme.alphabet == SBC_GSM7 ? 3 : 2;
}

static bool read_prefix(Reader *reader, Span span)
{
    uint8_t letters[3] = { 0, 0, '\r' };
    size_t size = prefix_size(reader);
    if (span.count >= size) {
        memcpy(reader->prefix, span.units, size);
        if (reader->scheme.alphabet == SBC_GSM7)
            memcpy(letters, span.units, size);
        else
            sbc_gsm7_unpack(span.units, size, letters);
    }
    if (!g_ascii_isalpha(letters[0]) || !g_ascii_isalpha(letters[1]) || letters[2] != '\r')
        return sbc_say_why(reader->out->why,
                           "the coding scheme promises a language code at the start of the text "
                           "(two letters %s), but there is none",
                           reader->scheme.alphabet == SBC_GSM7 ? "and a CR" : "of 7 bits");
    char *language = reader->out->language;
    language[0] = g_ascii_tolower((char)letters[0]);
    language[1] = g_ascii_tolower((char)letters[1]);
    return true;
}

/* Senders differ on whether pages after the first repeat the prefix. */
static void drop_prefix(const Reader *reader, Span *span)
{
    size_t size = prefix_size(reader);
    if (span->count >= size && memcmp(span->units, reader->prefix, size) == 0)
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

static bool is_cr(const uint8_t *units, size_t step)
{
    return units[step - 1] == '\r' && (step == 1 || units[0] == 0);
}

/* A page's length leaves out its padding (TS 23.041 9.3.20), so the CRs within it are text. But a
 * length of 82 proves nothing, and the last septet of 7 octets may only fill them up. */
static void part_padding(const Reader *reader, Page *page, unsigned length)
{
    size_t end = page->text.count;
    drop_padding(reader->scheme.alphabet, &page->text);
    size_t at = page->text.count;
    for (; at < end && is_cr(page->text.units + at, reader->step); at += reader->step)
        page->crs++;
    page->claims_all = length == SBC_PAGE_OCTETS;
    bool has_filler = reader->scheme.alphabet == SBC_GSM7 && length % 7 == 0;
    if (page->crs && at == end && !page->claims_all)
        page->sure_crs = page->crs - has_filler;
}

static bool read_page(Reader *reader, const uint8_t *octets, unsigned index)
{
    SbcScheme scheme = reader->scheme;
    Page *page = &reader->pages[index];
    Span *span = &page->text;
    *page = (Page){ .text = { octets, octets[SBC_PAGE_OCTETS] } };
    if (scheme.alphabet == SBC_GSM7)
        *span = (Span){ page->septets, sbc_gsm7_unpack(octets, span->count, page->septets) };
    if (scheme.has_header && !drop_header(reader, span, octets, index))
        return false;
    if (scheme.prefixed && index == 0 && !read_prefix(reader, *span))
        return false;
    if (scheme.prefixed)
        drop_prefix(reader, span);
    if (span->count % reader->step)
        return sbc_say_why(reader->out->why,
                           "page %u has %zu octets of text, but UCS2 takes two a character",
                           index + 1, span->count);
    part_padding(reader, page, octets[SBC_PAGE_OCTETS]);
    return true;
}

/* ---- Joining the pages ---- */

static bool is_high_surrogate(const uint8_t *octets)
{
    return (octets[0] & 0xfc) == 0xd8;
}

static bool ends_within_a_character(const Reader *reader)
{
    if (reader->scheme.alphabet == SBC_UCS2)
        return reader->count > 0 && is_high_surrogate(reader->units + reader->count - 2);
    size_t escapes = 0;
    while (escapes < reader->count && reader->units[reader->count - 1 - escapes] == SBC_GSM7_ESCAPE)
        escapes++;
    return reader->scheme.alphabet == SBC_GSM7 && escapes % 2;
}

/* How many CRs would take the room of the first character. */
static size_t first_width(const Reader *reader, Span text)
{
    if (reader->scheme.alphabet == SBC_8BIT)
        return (size_t)g_utf8_skip[text.units[0]];
    return reader->scheme.alphabet == SBC_GSM7 ? 1U + (text.units[0] == SBC_GSM7_ESCAPE)
                                               : 1U + is_high_surrogate(text.units);
}

/* How many of the page's CRs are likeliest to be text. A sender pads a page before the last where
 * the next character, or word, does not fit. */
static size_t likely_crs(const Reader *reader, const Page *page, Span next)
{
    if (!page->claims_all || page->crs == 0 || next.count == 0)
        return page->sure_crs;
    if (page->crs > MOST_LIKELY_CRS || page->crs < first_width(reader, next))
        return 0;
    return page->crs;
}

/* Leaves the offsets of the slack in units. */
static void join_pages(Reader *reader)
{
    SbcText *out = reader->out;
    Page *end = reader->pages + out->pages;
    /* CRs after the last character show nothing, so no sender is held to them. */
    while (end > reader->pages) {
        end[-1].sure_crs = 0;
        if (end[-1].text.count)
            break;
        end--;
    }
    for (unsigned i = 0; i < out->pages; i++) {
        const Page *page = &reader->pages[i];
        memcpy(reader->units + reader->count, page->text.units, page->text.count);
        reader->count += page->text.count;
        bool is_last = page + 1 >= end;
        if (!is_last && ends_within_a_character(reader)) {
            out->split_page = out->split_page ? out->split_page : i + 1;
            continue;
        }
        size_t shown = is_last ? 0 : likely_crs(reader, page, page[1].text);
        for (size_t unit = 1; unit <= shown * reader->step; unit++)
            reader->units[reader->count++] = unit % reader->step ? 0 : '\r';
        if (page->crs > page->sure_crs)
            out->slack[out->slack_count++] =
                (SbcSlack){ reader->count, shown - page->sure_crs, page->crs - shown };
    }
}

/* ---- Units to text ---- */

/* Phones read UCS2 as UTF-16, so surrogates are accepted in pairs. */
static bool append_ucs2(const Reader *reader, size_t first, size_t end)
{
    const uint8_t *octets = reader->units;
    for (size_t i = first; i < end; i += 2) {
        gunichar unit = (gunichar)octets[i] << 8 | octets[i + 1];
        gunichar next = i + 2 < end ? (gunichar)octets[i + 2] << 8 | octets[i + 3] : 0;
        if ((unit & 0xfc00) == 0xd800 && (next & 0xfc00) == 0xdc00) {
            unit = 0x10000 + ((unit & 0x3ff) << 10 | (next & 0x3ff));
            i += 2;
        } else if ((unit & 0xf800) == 0xd800) {
            return sbc_say_why(reader->out->why,
                               "character %zu is 0x%04x, half of a surrogate pair", i / 2 + 1,
                               unit);
        }
        g_string_append_unichar(reader->out->string, unit ? unit : REPLACEMENT);
    }
    return true;
}

static bool make_string(const Reader *reader)
{
    SbcText *out = reader->out;
    SbcAlphabet alphabet = reader->scheme.alphabet;
    const char *octets = (const char *)reader->units;
    bool is_utf8 = alphabet == SBC_8BIT && g_utf8_validate_len(octets, reader->count, NULL);
    for (size_t i = 0, first = 0, end = 0; i <= out->slack_count; i++, first = end) {
        end = i < out->slack_count ? out->slack[i].offset : reader->count;
        if (alphabet == SBC_GSM7) {
            sbc_gsm7_append(out->string, reader->units + first, end - first);
        } else if (is_utf8) {
            g_string_append_len(out->string, octets + first, (gssize)(end - first));
        } else if (alphabet == SBC_8BIT) {
            for (const uint8_t *unit = reader->units + first; unit < reader->units + end; unit++)
                g_string_append_unichar(out->string, *unit ? *unit : REPLACEMENT);
        } else if (!append_ucs2(reader, first, end)) {
            g_string_truncate(out->string, 0);
            out->slack_count = 0;
            return false;
        }
        if (i < out->slack_count)
            out->slack[i].offset = out->string->len;
    }
    return true;
}

/* ---- The whole ---- */

static void name_shift(GString *why, const uint8_t *element)
{
    /* TS 23.038 6.2.1.2.4 */
    static const char *const languages[] = {
        NULL,      "Turkish",   "Spanish", "Portuguese", "Bengali", "Gujarati", "Hindi",
        "Kannada", "Malayalam", "Oriya",   "Punjabi",    "Tamil",   "Telugu",   "Urdu",
    };
    sbc_say_why(why, "the text uses a national language table, the %s shift for ",
                element[0] == SINGLE_SHIFT ? "single" : "locking");
    if (element[2] < G_N_ELEMENTS(languages))
        sbc_say_why(why, "%s, which is not read", languages[element[2]]);
    else
        sbc_say_why(why, "language %u, which is not read", element[2]);
}

static bool is_for_text(const SbcCoded *coded, SbcScheme scheme, GString *why)
{
    if (coded->identifier == SBC_TRIGGER_IDENTIFIER)
        return sbc_say_why(why, "identifier %d carries a list of alerts, not text",
                           SBC_TRIGGER_IDENTIFIER);
    if (coded->scheme < 0)
        return sbc_say_why(why, "there is no Data-Coding-Scheme to read the content with");
    if (scheme.alphabet == SBC_RESERVED)
        return sbc_say_why(why, "Data-Coding-Scheme 0x%02x is reserved", (unsigned)coded->scheme);
    if (scheme.alphabet == SBC_OPAQUE)
        return sbc_say_why(why, "Data-Coding-Scheme 0x%02x stands for %s, which is not read",
                           (unsigned)coded->scheme, scheme.opaque);
    return true;
}

SbcContentKind sbc_content_read(const SbcCoded *coded, SbcText *text)
{
    Reader reader; /* too large to zero for each message */
    reader.scheme = sbc_scheme((uint8_t)coded->scheme);
    reader.step = reader.scheme.alphabet == SBC_UCS2 ? 2 : 1;
    reader.out = text;
    reader.shift = NULL;
    reader.count = 0;

    g_string_truncate(text->string, 0);
    g_string_truncate(text->why, 0);
    text->slack_count = text->split_page = 0;
    memset(text->language, 0, sizeof text->language);
    text->pages = sbc_content_pages(coded->octets, coded->size, text->why);
    if (text->pages == 0)
        return SBC_CONTENT_FAULTY;
    if (!is_for_text(coded, reader.scheme, text->why))
        return SBC_CONTENT_UNREAD;
    if (reader.scheme.language)
        memcpy(text->language, reader.scheme.language, sizeof text->language);

    for (unsigned i = 0; i < text->pages; i++) {
        if (!read_page(&reader, sbc_page_at(coded->octets, i), i))
            return SBC_CONTENT_FAULTY;
    }
    join_pages(&reader);
    if (reader.shift) {
        text->slack_count = 0;
        name_shift(text->why, reader.shift);
        return SBC_CONTENT_UNREAD;
    }
    return make_string(&reader) ? SBC_CONTENT_TEXT : SBC_CONTENT_FAULTY;
}
