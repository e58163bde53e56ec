/* Reads the input as CAP messages, and as the settings that name their fields. */
#include "cap/mapping.h"
#include "cap/wording.h"
#include "cap/xml.h"
#include "network/region.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void use_info(const SbcCapInfo *info, const GPtrArray *none)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcWordings wordings = sbc_cap_wordings(arena, info, none);
    if (wordings.count)
        sbc_cap_composition(arena, info, wordings.items[0].text);
    sbc_cap_identifier(arena, info, none);
    if (info->figures.count == 0)
        return;
    const SbcRegion *region = sbc_region_new(arena, info->figures);
    for (size_t i = 0; i < info->figures.count; i++) {
        SbcPoint own = info->figures.items[i].points[0];
        g_assert(sbc_region_is_within(region, own, 1) && sbc_region_distance(region, own) < 1);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_utf8_make_valid((const char *)data, (gssize)size);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) none = g_ptr_array_new();
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) messages = sbc_cap_parse("a.xml", text, warnings, &error);
    g_assert(!messages == (error && g_str_has_prefix(error->message, "a.xml:")));
    for (guint i = 0; messages && i < messages->len; i++) {
        const SbcCapMessage *message = messages->pdata[i];
        g_assert(sbc_cap_messages_equal(message, message));
        for (size_t k = 0; k < message->info_count; k++)
            use_info(&message->infos[k], none);
    }
    sbc_cap_check_rule(text, NULL);
    sbc_cap_check_fields(text, NULL);
    return 0;
}
