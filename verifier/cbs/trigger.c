#include "cbs/trigger.h"

#include "base/text.h"
#include "cbs/why.h"

bool sbc_trigger_read(const uint8_t *content, size_t size, SbcTrigger *trigger, GString *why)
{
    unsigned pages = sbc_content_pages(content, size, why);
    if (pages == 0)
        return false;
    if (pages > 1)
        return sbc_say_why(why, "the content has %u pages, but a list of alerts has one", pages);

    const uint8_t *page = sbc_page_at(content, 0);
    unsigned length = (page[0] & 0xfU) << 3 | page[1] >> 5;
    if (length > page[SBC_PAGE_OCTETS])
        return sbc_say_why(why, "the list of alerts claims %u octets, but the page has %u", length,
                           page[SBC_PAGE_OCTETS]);
    if (length <= SBC_TRIGGER_HEADER_OCTETS ||
        (length - SBC_TRIGGER_HEADER_OCTETS) % SBC_TRIGGER_ALERT_OCTETS)
        return sbc_say_why(why,
                           "the list of alerts claims %u octet%s, but takes 2, and 4 for each of "
                           "one or more alerts",
                           length, sbc_plural(length));

    *trigger = (SbcTrigger){ .type = page[0] >> 4 };
    for (const uint8_t *at = page + SBC_TRIGGER_HEADER_OCTETS; at < page + length;
         at += SBC_TRIGGER_ALERT_OCTETS)
        trigger->references[trigger->count++] =
            (uint32_t)at[0] << 24 | (uint32_t)at[1] << 16 | (uint32_t)at[2] << 8 | at[3];
    return true;
}

void sbc_trigger_append(GString *out, const SbcTrigger *trigger)
{
    g_string_append_printf(out, "%zu alert%s%s", trigger->count, sbc_plural(trigger->count),
                           trigger->type == SBC_TRIGGER_SHARED_AREA ? " with a shared area" : "");
    for (size_t i = 0; i < trigger->count; i++)
        g_string_append_printf(out, "%s%u/0x%04x", i ? ", " : ": ", trigger->references[i] >> 16,
                               trigger->references[i] & 0xffff);
}
