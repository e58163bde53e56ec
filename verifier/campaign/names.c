#include "campaign/names.h"

#include "settings/settings.h"

bool sbc_name_is_users_own(const char *name)
{
    static const char *const names[] = { "name",    "title",    "description", "note",    "notes",
                                         "comment", "comments", "remark",      "remarks", NULL };
    return g_str_has_prefix(name, "x_") || g_strv_contains(names, name);
}

bool sbc_name_takes_mapping(const char *name)
{
    SbcKey key = SBC_KEY_COUNT;
    return sbc_key_find(name, &key, NULL) && sbc_key_info(key)->type->holding == SBC_HELD_BY_NAME;
}
