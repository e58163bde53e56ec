/* The warning text: its pages (TS 23.041 9.3.35) and their coding (TS 23.038). */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    SBC_PAGE_OCTETS = 82,
    SBC_PAGE_SEPTETS = 93,
    SBC_MOST_PAGES = 15,
};

typedef enum {
    SBC_GSM7,
    SBC_8BIT,
    SBC_UCS2,
    SBC_OPAQUE,   /* a defined scheme that we cannot turn into text: compressed, I1, WAP */
    SBC_RESERVED, /* no CBS scheme */
} SbcAlphabet;

/* What a Data-Coding-Scheme says. */
typedef struct {
    SbcAlphabet alphabet;
    const char *language; /* the ISO 639-1 code that the scheme itself names, or NULL */
    bool prefixed;        /* the text begins with its language */
    bool has_header;      /* each page begins with a user data header */
} SbcScheme;

SbcScheme sbc_scheme(uint8_t dcs);

/* Such as "GSM 7 bit". */
const char *sbc_alphabet_name(SbcAlphabet alphabet);

/* The number of pages, or 0 if the content lacks the page structure; `why`, if given, then gets
 * the reason. */
unsigned sbc_content_pages(const uint8_t *content, size_t size, GString *why);

/* Appends the text of all pages as UTF-8, without padding or language prefix, and sets `language`
 * to the code that the scheme or the prefix gives ("" if none). False if the content does not
 * decode under the scheme; `why`, if given, then gets the reason. The text is valid and has no NUL;
 * 8-bit data is read as UTF-8 or, failing that, as Latin-1. */
bool sbc_content_text(uint8_t dcs, const uint8_t *content, size_t size, GString *text,
                      char language[3], GString *why);

/* The content for a text, or NULL if the scheme cannot carry it. `language` is for a prefix,
 * which every page gets. */
GBytes *sbc_content_encode(uint8_t dcs, const char *text, const char *language, GError **error);
