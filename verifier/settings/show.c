/* The settings in force, on one line. */
#include "settings/settings.h"

enum {
    ITEMS_SHOWN = 3,
};

static void append_values(GString *out, SbcKey key, const GPtrArray *values)
{
    bool is_prose = sbc_key_info(key)->type->is_prose;
    const char *quote = is_prose ? "\"" : "";
    /* What is left out of a test must never be left out of its report. */
    guint shown = is_prose || key == SBC_KEY_IGNORE ? values->len : MIN(values->len, ITEMS_SHOWN);
    g_string_append(out, sbc_key_info(key)->name);
    for (guint i = 0; i < shown; i++)
        g_string_append_printf(out, "%s %s%s%s", i ? "," : "", quote,
                               (const char *)values->pdata[i], quote);
    if (shown < values->len)
        g_string_append_printf(out, ", ... (%u in all)", values->len);
}

void sbc_settings_append(GString *out, const SbcSettings *settings)
{
    const char *separator = "";
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++) {
        g_autoptr(GPtrArray) values = sbc_settings_values(settings, key);
        if (values->len == 0 || key == SBC_KEY_RECORD)
            continue;
        g_string_append(out, separator);
        append_values(out, key, values);
        separator = "; ";
    }
}
