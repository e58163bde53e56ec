/* The frame of a warning's content: a count, then pages of 82 octets (TS 23.041 9.3.35). */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum {
    SBC_PAGE_OCTETS = 82,
    SBC_PAGE_SEPTETS = 93,
    SBC_MOST_PAGES = 15,
};

/* The number of pages, or 0 if the content lacks the page structure; `why`, if given, then gets
 * the reason. */
unsigned sbc_content_pages(const uint8_t *content, size_t size, GString *why);

/* A page, counted from 0. The octet after it counts those in use. */
static inline const uint8_t *sbc_page_at(const uint8_t *content, unsigned index)
{
    return content + 1 + (size_t)index * (SBC_PAGE_OCTETS + 1);
}
