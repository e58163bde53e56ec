/* The names of the settings. */
#include "settings/settings.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

static const SbcKeyInfo keys[SBC_KEY_COUNT] = {
    [SBC_KEY_PERIOD] = { "period", "SECONDS", "The alert's repetition period", false },
    [SBC_KEY_BROADCASTS] = { "broadcasts", "N", "Its number of broadcasts; 0 is until stopped",
                             false },
    [SBC_KEY_NEW_PERIOD] = { "new_period", "SECONDS", "The period after an update", false },
    [SBC_KEY_NEW_BROADCASTS] = { "new_broadcasts", "N", "The number of broadcasts after an update",
                                 false },
    [SBC_KEY_CELLS] = { "cells", "LIST", "The alert's cells, as 001-01:0x1234501, or @FILE", true },
    [SBC_KEY_TAIS] = { "tais", "LIST", "Its tracking areas, as 001-01:17, or @FILE", true },
    [SBC_KEY_MMES] = { "mmes", "LIST", "The address of each MME in the network, or @FILE", true },
    [SBC_KEY_TEXT] = { "text", "TEXT", "The alert's text; once for each alert, in order", true },
    [SBC_KEY_LANGUAGE] = { "language", "CODE", "Its language, as en or en-US; one for each alert",
                           true },
    [SBC_KEY_GS] = { "gs", "0..3", "The geographical scope (default 1, PLMN wide)", false },
    [SBC_KEY_TIMEOUT] = { "timeout", "SECONDS", "How long a node may take to react (default 10)",
                          false },
    [SBC_KEY_WAIVE] = { "waive", "CHECK-ID=REASON", "Report this check's failure as waived", true },
    [SBC_KEY_PORT] = { "port", "LIST", "SCTP ports that carry SBc-AP, beside 29168", true },
};

const SbcKeyInfo *sbc_key_info(SbcKey key)
{
    return &keys[key];
}

char *sbc_key_normalize(const char *name)
{
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    GString *plain = g_string_new(NULL);
    bool gap = false;
    for (const char *at = valid; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);
        if (!g_unichar_isalnum(c)) {
            gap = plain->len > 0;
            continue;
        }
        if (gap)
            g_string_append_c(plain, '_');
        g_string_append_unichar(plain, g_unichar_tolower(c));
        gap = false;
    }
    return g_string_free(plain, FALSE);
}

/* Whether two names are the same but for their underscores, as "newperiod" and "new_period". */
static bool same_letters(const char *a, const char *b)
{
    for (;; a++, b++) {
        a += strspn(a, "_");
        b += strspn(b, "_");
        if (*a != *b || !*a)
            return *a == *b;
    }
}

bool sbc_key_find(const char *name, SbcKey *key, GError **error)
{
    g_autofree char *plain = sbc_key_normalize(name);
    SbcNearest nearest = sbc_nearest_to(plain);
    for (SbcKey each = 0; each < SBC_KEY_COUNT; each++) {
        if (same_letters(plain, keys[each].name)) {
            *key = each;
            return true;
        }
        sbc_nearest_offer(&nearest, keys[each].name);
    }
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    return sbc_fail(error, "no setting is called \"%s\"%s", name, suggestion);
}

char *sbc_settings_split(const char *assignment, const char **value, GError **error)
{
    size_t length = strcspn(assignment, ":=");
    if (assignment[length]) {
        *value = assignment + length + 1;
        return g_strndup(assignment, length);
    }
    SbcKey key = SBC_KEY_COUNT;
    g_autofree char *word = g_strndup(assignment, strcspn(assignment, " "));
    if (sbc_key_find(word, &key, error))
        sbc_fail(error, "\"%s\" has no value; write %s:%s", assignment, keys[key].name,
                 keys[key].argument);
    return NULL;
}
