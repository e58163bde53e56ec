#include "campaign/names.h"

#include <glib.h>

bool sbc_name_is_users_own(const char *name)
{
    static const char *const names[] = { "name",    "title",    "description", "note",    "notes",
                                         "comment", "comments", "remark",      "remarks", NULL };
    return g_str_has_prefix(name, "x_") || g_strv_contains(names, name);
}
