#include "campaign/rank.h"

#include "base/error.h"
#include "campaign/cap.h"
#include "campaign/catalogue.h"
#include "campaign/list.h"

#include <string.h>

struct SbcRank {
    const char *origin;
    SbcReading *reading;
    SbcSettings *own;
    SbcSettings *from_cap;
    bool lacks_a_language, timings_differ;
};

SbcRank *sbc_rank_new(const char *origin, SbcReading *reading)
{
    SbcRank *rank = g_new(SbcRank, 1);
    *rank = (SbcRank){ .origin = origin,
                       .reading = reading,
                       .own = sbc_settings_new(),
                       .from_cap = sbc_settings_new() };
    return rank;
}

void sbc_rank_free(SbcRank *rank)
{
    if (!rank)
        return;
    sbc_settings_free(rank->own);
    sbc_settings_free(rank->from_cap);
    g_free(rank);
}

static void add_timing(SbcRank *rank, const SbcCapBlock *info, const char *path)
{
    SbcSettings *settings = rank->from_cap;
    if (!settings->has_cap) {
        settings->has_cap = true;
        settings->cap_sent = info->start;
        settings->cap_expires = info->expires;
    } else if (info->expires != settings->cap_expires ||
               (info->expires != SBC_NEVER && info->start != settings->cap_sent)) {
        rank->timings_differ = true;
        sbc_reading_warn(rank->reading,
                         "%s: the info blocks differ in their timing, so it is not checked", path);
    }
}

static bool add_cap(SbcRank *rank, const char *name, GError **error)
{
    if (!*name)
        return sbc_fail(error, "cap: the value is empty; it takes a FILE");
    g_autofree char *path = sbc_path_beside(rank->origin, name);
    g_autoptr(GArray) infos = sbc_cap_read(path, rank->reading, error);
    if (!infos)
        return false;
    for (guint i = 0; i < infos->len; i++) {
        const SbcCapBlock *info = &g_array_index(infos, SbcCapBlock, i);
        if (!sbc_settings_set(rank->from_cap, "text", info->text, error))
            return false;
        if (!sbc_settings_set(rank->from_cap, "language", info->language, NULL))
            rank->lacks_a_language = true;
        add_timing(rank, info, path);
    }
    return true;
}

static bool add_list_file(SbcRank *rank, SbcKey key, const char *name, GError **error)
{
    if (!*name)
        return sbc_fail(error, "%s: a file's name must follow the @", sbc_key_info(key)->name);
    g_autofree char *path = sbc_path_beside(rank->origin, name);
    return sbc_list_read(rank->own, key, path, rank->reading, error);
}

/* Items, then files. A file's name may hold spaces, so it runs to the next ",@" or to the end. */
static bool add_list(SbcRank *rank, SbcKey key, const char *value, GError **error)
{
    g_auto(GStrv) parts = g_regex_split_simple("(?:^|[,;\\s]+)@", value, G_REGEX_RAW, 0);
    if (*parts[0] && !sbc_settings_set(rank->own, sbc_key_info(key)->name, parts[0], error))
        return false;
    for (char **name = parts + 1; *name; name++) {
        if (!add_list_file(rank, key, g_strstrip(*name), error))
            return false;
    }
    return true;
}

static bool names_what_exists(const SbcRules *rules, const char *key, const char *value,
                              GError **error)
{
    g_autoptr(SbcSettings) alone = sbc_settings_new();
    return sbc_settings_set(alone, key, value, error) && sbc_catalogue_knows(rules, alone, error);
}

bool sbc_rank_set(SbcRank *rank, const char *key, const char *value, GError **error)
{
    g_autofree char *name = sbc_key_normalize(key);
    if (strcmp(name, "cap") == 0)
        return add_cap(rank, value, error);
    SbcKey found = SBC_KEY_COUNT;
    if (!sbc_key_find(key, &found, error))
        return false;
    if (sbc_list_is_for(found) && strchr(value, '@'))
        return add_list(rank, found, value, error);
    const SbcRules *rules = rank->reading->rules;
    if (rules && (found == SBC_KEY_MANUAL || found == SBC_KEY_CASES) &&
        !names_what_exists(rules, key, value, error))
        return false;
    return sbc_settings_set(rank->own, key, value, error);
}

SbcSettings *sbc_rank_settings(const SbcRank *rank)
{
    SbcSettings *settings = sbc_settings_new();
    sbc_settings_overlay(settings, rank->from_cap);
    /* Languages go by position, so a gap would put the later ones on the wrong alerts. */
    if (rank->lacks_a_language)
        sbc_settings_forget(settings, SBC_KEY_LANGUAGE);
    if (rank->timings_differ)
        settings->has_cap = false;
    sbc_settings_overlay(settings, rank->own);
    return settings;
}
