#include "cbs/pages.h"

#include "cbs/why.h"

enum {
    PAGE_STRIDE = SBC_PAGE_OCTETS + 1,
};

static bool has_pages(const uint8_t *content, size_t size, GString *why)
{
    if (size == 0)
        return sbc_say_why(why, "the content is empty");
    unsigned pages = content[0];
    if (pages < 1 || pages > SBC_MOST_PAGES)
        return sbc_say_why(why, "the first octet counts %u pages, but there must be 1 to %d", pages,
                           SBC_MOST_PAGES);
    if (size != 1 + pages * PAGE_STRIDE)
        return sbc_say_why(why, "%u page%s %u octets, but the content has %zu", pages,
                           pages == 1 ? " takes" : "s take", 1 + pages * PAGE_STRIDE, size);
    for (unsigned i = 0; i < pages; i++) {
        unsigned used = sbc_page_at(content, i)[SBC_PAGE_OCTETS];
        if (used > SBC_PAGE_OCTETS)
            return sbc_say_why(why, "page %u claims %u octets, but a page has %d", i + 1, used,
                               SBC_PAGE_OCTETS);
    }
    return true;
}

unsigned sbc_content_pages(const uint8_t *content, size_t size, GString *why)
{
    return has_pages(content, size, why) ? content[0] : 0;
}
