/* The settings in force, as text. */
#include "settings/settings.h"

#include "settings/value.h"

#include <inttypes.h>

enum {
    ITEMS_SHOWN = 3,
};

static void add_number(GPtrArray *values, int64_t number)
{
    if (number != SBC_UNSET)
        g_ptr_array_add(values, g_strdup_printf("%" PRId64, number));
}

static void add_places(GPtrArray *values, SbcPlaceKind kind, const GArray *places)
{
    for (guint i = 0; i < places->len; i++) {
        GString *text = g_string_sized_new(24);
        sbc_place_append(text, kind, g_array_index(places, SbcPlace, i));
        g_ptr_array_add(values, g_string_free(text, FALSE));
    }
}

static void add_addresses(GPtrArray *values, const GArray *addresses)
{
    for (guint i = 0; i < addresses->len; i++) {
        GString *text = g_string_new(NULL);
        sbc_address_append(text, &g_array_index(addresses, SbcAddress, i));
        g_ptr_array_add(values, g_string_free(text, FALSE));
    }
}

static void add_strings(GPtrArray *values, const GPtrArray *strings)
{
    for (guint i = 0; i < strings->len; i++)
        g_ptr_array_add(values, g_strdup(strings->pdata[i]));
}

static void add_waivers(GPtrArray *values, const GArray *waivers)
{
    for (guint i = 0; i < waivers->len; i++) {
        const SbcWaiver *waiver = &g_array_index(waivers, SbcWaiver, i);
        g_ptr_array_add(values, g_strdup_printf("%s=%s", waiver->check_id, waiver->reason));
    }
}

GPtrArray *sbc_settings_values(const SbcSettings *settings, SbcKey key)
{
    GPtrArray *values = g_ptr_array_new_with_free_func(g_free);
    switch (key) {
    case SBC_KEY_PERIOD:
        add_number(values, settings->period);
        break;
    case SBC_KEY_BROADCASTS:
        add_number(values, settings->broadcasts);
        break;
    case SBC_KEY_NEW_PERIOD:
        add_number(values, settings->new_period);
        break;
    case SBC_KEY_NEW_BROADCASTS:
        add_number(values, settings->new_broadcasts);
        break;
    case SBC_KEY_CELLS:
        add_places(values, SBC_CELLS, settings->cells);
        break;
    case SBC_KEY_TAIS:
        add_places(values, SBC_TAIS, settings->tais);
        break;
    case SBC_KEY_MMES:
        add_addresses(values, settings->mmes);
        break;
    case SBC_KEY_TEXT:
        add_strings(values, settings->texts);
        break;
    case SBC_KEY_LANGUAGE:
        add_strings(values, settings->languages);
        break;
    case SBC_KEY_GS:
        add_number(values, settings->gs);
        break;
    case SBC_KEY_TIMEOUT:
        g_ptr_array_add(values, sbc_format_duration(settings->timeout));
        break;
    case SBC_KEY_WAIVE:
        add_waivers(values, settings->waivers);
        break;
    case SBC_KEY_PORT:
        for (guint i = 0; i < settings->ports->len; i++)
            add_number(values, g_array_index(settings->ports, uint16_t, i));
        break;
    case SBC_KEY_COUNT:
        break;
    }
    return values;
}

static void append_values(GString *out, SbcKey key, const GPtrArray *values)
{
    bool is_prose = key == SBC_KEY_TEXT || key == SBC_KEY_WAIVE;
    const char *quote = is_prose ? "\"" : "";
    guint shown = is_prose ? values->len : MIN(values->len, ITEMS_SHOWN);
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
        if (values->len == 0)
            continue;
        g_string_append(out, separator);
        append_values(out, key, values);
        separator = "; ";
    }
}
