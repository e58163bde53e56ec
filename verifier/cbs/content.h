/* The warning text: its pages (TS 23.041 9.3.35) and their coding (TS 23.038). */
#pragma once

#include "cbs/scheme.h"

#include <glib.h>

enum {
    SBC_PAGE_OCTETS = 82,
    SBC_PAGE_SEPTETS = 93,
    SBC_MOST_PAGES = 15,
};

/* The number of pages, or 0 if the content lacks the page structure; `why`, if given, then gets
 * the reason. */
unsigned sbc_content_pages(const uint8_t *content, size_t size, GString *why);

/* Appends the text of all pages as UTF-8, without padding or language prefix, and sets `language`
 * to the code that the scheme or the prefix gives ("" if none). False if the content does not
 * decode under the scheme; `why`, if given, then gets the reason. The text is valid and has no NUL;
 * 8-bit data is read as UTF-8 or, failing that, as Latin-1. */
bool sbc_content_text(uint8_t dcs, const uint8_t *content, size_t size, GString *text,
                      char language[3], GString *why);
