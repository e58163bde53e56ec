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
};

SbcRank *sbc_rank_new(const char *origin, SbcReading *reading)
{
    SbcRank *rank = g_new(SbcRank, 1);
    *rank = (SbcRank){ .origin = origin, .reading = reading, .own = sbc_settings_new() };
    return rank;
}

void sbc_rank_free(SbcRank *rank)
{
    if (!rank)
        return;
    sbc_settings_free(rank->own);
    g_free(rank);
}

static bool add_cap(SbcRank *rank, const char *name, GError **error)
{
    if (!*name)
        return sbc_fail(error, "cap: the value is empty; it takes a FILE");
    g_autofree char *path = sbc_path_beside(rank->origin, name);
    return sbc_cap_read(path, rank->own->cap, rank->reading, error);
}

static bool set_network(SbcRank *rank, const char *name, GError **error)
{
    name += *name == '@'; /* as a list's file is named */
    if (!*name)
        return sbc_fail(error, "network: the value is empty; it takes a FILE");
    g_autofree char *path = sbc_path_beside(rank->origin, name);
    SbcNetwork *network = sbc_reading_network(rank->reading, path, error);
    if (network)
        sbc_settings_set_network(rank->own, network);
    return network != NULL;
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
    if (found == SBC_KEY_NETWORK)
        return set_network(rank, value, error);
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
    sbc_settings_overlay(settings, rank->own);
    return settings;
}
