/* Holding and ranking the settings. */
#include "settings/settings.h"

#include <string.h>

enum {
    DEFAULT_SCOPE = 1, /* PLMN wide */
    DEFAULT_TIMEOUT = 10,
};

static void clear_waiver(void *element)
{
    SbcWaiver *waiver = element;
    g_free(waiver->check_id);
    g_free(waiver->reason);
}

SbcSettings *sbc_settings_new(void)
{
    SbcSettings *settings = g_new(SbcSettings, 1);
    *settings = (SbcSettings){
        .period = SBC_UNSET,
        .broadcasts = SBC_UNSET,
        .new_period = SBC_UNSET,
        .new_broadcasts = SBC_UNSET,
        .gs = DEFAULT_SCOPE,
        .timeout = DEFAULT_TIMEOUT * SBC_SECOND,
        .cells = g_array_new(FALSE, FALSE, sizeof(SbcPlace)),
        .tais = g_array_new(FALSE, FALSE, sizeof(SbcPlace)),
        .mmes = g_array_new(FALSE, FALSE, sizeof(SbcAddress)),
        .ports = g_array_new(FALSE, FALSE, sizeof(uint16_t)),
        .texts = g_ptr_array_new_with_free_func(g_free),
        .languages = g_ptr_array_new_with_free_func(g_free),
        .waivers = g_array_new(FALSE, FALSE, sizeof(SbcWaiver)),
        .cap_expires = SBC_NEVER,
    };
    g_array_set_clear_func(settings->waivers, clear_waiver);
    return settings;
}

void sbc_settings_free(SbcSettings *settings)
{
    if (!settings)
        return;
    g_array_unref(settings->cells);
    g_array_unref(settings->tais);
    g_array_unref(settings->mmes);
    g_array_unref(settings->ports);
    g_ptr_array_unref(settings->texts);
    g_ptr_array_unref(settings->languages);
    g_array_unref(settings->waivers);
    g_free(settings);
}

static SbcWaiver *find_waiver(const SbcSettings *settings, const char *check_id)
{
    for (guint i = 0; i < settings->waivers->len; i++) {
        SbcWaiver *waiver = &g_array_index(settings->waivers, SbcWaiver, i);
        if (strcmp(waiver->check_id, check_id) == 0)
            return waiver;
    }
    return NULL;
}

const char *sbc_settings_waiver(const SbcSettings *settings, const char *check_id)
{
    const SbcWaiver *waiver = find_waiver(settings, check_id);
    return waiver ? waiver->reason : NULL;
}

void sbc_settings_waive(SbcSettings *settings, const char *check_id, const char *reason)
{
    settings->given |= 1U << SBC_KEY_WAIVE;
    SbcWaiver waiver = { g_strdup(check_id), g_strdup(reason) };
    SbcWaiver *earlier = find_waiver(settings, check_id);
    if (earlier) {
        clear_waiver(earlier);
        *earlier = waiver;
    } else {
        g_array_append_val(settings->waivers, waiver);
    }
}

static void replace_items(GArray *list, const GArray *items)
{
    g_array_set_size(list, 0);
    g_array_append_vals(list, items->data, items->len);
}

static void replace_strings(GPtrArray *list, const GPtrArray *strings)
{
    g_ptr_array_set_size(list, 0);
    for (guint i = 0; i < strings->len; i++)
        g_ptr_array_add(list, g_strdup(strings->pdata[i]));
}

static void overlay_key(SbcSettings *settings, const SbcSettings *higher, SbcKey key)
{
    switch (key) {
    case SBC_KEY_PERIOD:
        settings->period = higher->period;
        break;
    case SBC_KEY_BROADCASTS:
        settings->broadcasts = higher->broadcasts;
        break;
    case SBC_KEY_NEW_PERIOD:
        settings->new_period = higher->new_period;
        break;
    case SBC_KEY_NEW_BROADCASTS:
        settings->new_broadcasts = higher->new_broadcasts;
        break;
    case SBC_KEY_CELLS:
        replace_items(settings->cells, higher->cells);
        break;
    case SBC_KEY_TAIS:
        replace_items(settings->tais, higher->tais);
        break;
    case SBC_KEY_MMES:
        replace_items(settings->mmes, higher->mmes);
        break;
    case SBC_KEY_TEXT:
        replace_strings(settings->texts, higher->texts);
        break;
    case SBC_KEY_LANGUAGE:
        replace_strings(settings->languages, higher->languages);
        break;
    case SBC_KEY_GS:
        settings->gs = higher->gs;
        break;
    case SBC_KEY_TIMEOUT:
        settings->timeout = higher->timeout;
        break;
    case SBC_KEY_WAIVE:
        for (guint i = 0; i < higher->waivers->len; i++) {
            const SbcWaiver *waiver = &g_array_index(higher->waivers, SbcWaiver, i);
            sbc_settings_waive(settings, waiver->check_id, waiver->reason);
        }
        break;
    case SBC_KEY_PORT:
        replace_items(settings->ports, higher->ports);
        break;
    case SBC_KEY_COUNT:
        break;
    }
}

void sbc_settings_overlay(SbcSettings *settings, const SbcSettings *higher)
{
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++) {
        if (sbc_settings_given(higher, key))
            overlay_key(settings, higher, key);
    }
    settings->given |= higher->given;
    if (higher->has_cap) {
        settings->has_cap = true;
        settings->cap_sent = higher->cap_sent;
        settings->cap_expires = higher->cap_expires;
    }
}
