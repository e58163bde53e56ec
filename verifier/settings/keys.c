/* The table of the settings, and their names. */
#include "settings/settings.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

#define HELD_IN(member, of) .type = &sbc_setting_##of, .offset = offsetof(SbcSettings, member)

static const SbcKeyInfo keys[SBC_KEY_COUNT] = {
    [SBC_KEY_PERIOD] = { "period", "SECONDS", "The alert's repetition period",
                         HELD_IN(period, period), .is_original = true },
    [SBC_KEY_BROADCASTS] = { "broadcasts", "N", "Its number of broadcasts; 0 is until stopped",
                             HELD_IN(broadcasts, broadcasts), .is_original = true },
    [SBC_KEY_NEW_PERIOD] = { "new_period", "SECONDS", "The period after an update",
                             HELD_IN(new_period, period), .is_original = true },
    [SBC_KEY_NEW_BROADCASTS] = { "new_broadcasts", "N", "The number of broadcasts after an update",
                                 HELD_IN(new_broadcasts, broadcasts), .is_original = true },
    [SBC_KEY_CELLS] = { "cells", "LIST", "The alert's cells, as 001-01:0x1234501, or @FILE",
                        HELD_IN(cells, cells), .is_original = true },
    [SBC_KEY_NEW_CELLS] = { "new_cells", "LIST", "Its cells after an update, or @FILE",
                            HELD_IN(new_cells, cells) },
    [SBC_KEY_STOP_CELLS] = { "stop_cells", "LIST", "The cells of a partial stop, or @FILE",
                             HELD_IN(stop_cells, cells) },
    [SBC_KEY_TAIS] = { "tais", "LIST", "Its tracking areas, as 001-01:17, or @FILE",
                       HELD_IN(tais, tais), .is_original = true },
    [SBC_KEY_MMES] = { "mmes", "LIST", "The address of each MME in the network, or @FILE",
                       HELD_IN(mmes, addresses), .is_original = true },
    [SBC_KEY_TEXT] = { "text", "TEXT", "The alert's text; once for each alert, in order",
                       HELD_IN(texts, texts), .is_original = true },
    [SBC_KEY_LANGUAGE] = { "language", "CODE", "Its language, as en or en-US; one for each alert",
                           HELD_IN(languages, languages), .is_original = true },
    [SBC_KEY_GS] = { "gs", "0..3", "The geographical scope (default 1, PLMN wide)",
                     HELD_IN(gs, scope), .is_original = true },
    [SBC_KEY_TIMEOUT] = { "timeout", "SECONDS", "How long a node may take to react (default 10)",
                          HELD_IN(timeout, duration), .is_original = true },
    [SBC_KEY_WAIVE] = { "waive", "CHECK-ID=REASON", "Report this check's failure as waived",
                        HELD_IN(waivers, waivers), .is_original = true },
    [SBC_KEY_IGNORE] = { "ignore", "LIST", "Alerts outside the test, as 4380 or 4370/0x4010",
                         HELD_IN(ignored, alerts) },
    [SBC_KEY_PORT] = { "port", "LIST", "SCTP ports that carry SBc-AP, beside 29168",
                       HELD_IN(ports, ports), .is_original = true },
    [SBC_KEY_UDP_PORT] = { "udp_port", "LIST", "UDP ports that carry SCTP, beside 9899",
                           HELD_IN(udp_ports, ports) },
    [SBC_KEY_S1AP] = { "s1ap", "yes|no", "Follow each alert to the eNBs (default yes)",
                       HELD_IN(s1ap, switch) },
    [SBC_KEY_CAP_TEXT] = { "cap_text", "FIELD+...",
                           "The CAP fields that are broadcast; repeat for choices",
                           HELD_IN(cap_texts, cap_fields) },
    [SBC_KEY_CAP_IDENTIFIER] = { "cap_identifier", "RULE",
                                 "Such as \"4380 if status=Test\"; the first to fit wins",
                                 HELD_IN(cap_identifiers, cap_rules) },
    [SBC_KEY_CAP_PERIOD] = { "cap_period", "FIELD",
                             "The CAP field that holds the period in seconds",
                             HELD_IN(cap_period, cap_field) },
    [SBC_KEY_CAP_LANGUAGES] = { "cap_languages", "LIST",
                                "The languages whose blocks must be broadcast",
                                HELD_IN(cap_languages, tags) },
    [SBC_KEY_LOCAL_LANGUAGE] = { "local_language", "TAG",
                                 "The language that takes the local identifier",
                                 HELD_IN(local_language, tag) },
    [SBC_KEY_NETWORK] = { "network", "FILE", "The operator's table of cells",
                          HELD_IN(network_path, path) },
    [SBC_KEY_REACH] = { "reach", "KM", "How far a cell with no radius reaches (default 10)",
                        HELD_IN(reach, distance) },
    [SBC_KEY_RECORD] = { "record", "LABEL=VALUE", "What was tested, where and by whom",
                         HELD_IN(record, labels) },
    [SBC_KEY_MANUAL] = { "manual", "CHECK=RESULT",
                         "pass or fail for a manual check, then any remark",
                         HELD_IN(manual, results) },
    [SBC_KEY_CASES] = { "cases", "LIST", "The cases or families that the coverage counts",
                        HELD_IN(cases, names) },
    [SBC_KEY_ATTEMPTS] = { "attempts", "all|latest", "With latest, a later pass closes a failure",
                           HELD_IN(attempts, attempts) },
};

G_STATIC_ASSERT(SBC_KEY_COUNT <= 64); /* the bits of `given` */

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
