/* What the tester knows and the capture does not: the `-o` settings. */
#pragma once

#include "base/clock.h"
#include "cap/message.h"
#include "net/address.h"
#include "network/network.h"
#include "sbcap/place.h"
#include "settings/types.h"

/* A new setting needs its key here, a member of SbcSettings and a row in keys.c. */
typedef enum {
    SBC_KEY_PERIOD,
    SBC_KEY_BROADCASTS,
    SBC_KEY_NEW_PERIOD,
    SBC_KEY_NEW_BROADCASTS,
    SBC_KEY_CELLS,
    SBC_KEY_NEW_CELLS,
    SBC_KEY_STOP_CELLS,
    SBC_KEY_TAIS,
    SBC_KEY_MMES,
    SBC_KEY_TEXT,
    SBC_KEY_LANGUAGE,
    SBC_KEY_GS,
    SBC_KEY_TIMEOUT,
    SBC_KEY_WAIVE,
    SBC_KEY_IGNORE,
    SBC_KEY_PORT,
    SBC_KEY_UDP_PORT,
    SBC_KEY_S1AP,
    SBC_KEY_CAP_TEXT,
    SBC_KEY_CAP_IDENTIFIER,
    SBC_KEY_CAP_PERIOD,
    SBC_KEY_CAP_LANGUAGES,
    SBC_KEY_LOCAL_LANGUAGE,
    SBC_KEY_NETWORK,
    SBC_KEY_REACH,
    SBC_KEY_RECORD,
    SBC_KEY_MANUAL,
    SBC_KEY_CASES,
    SBC_KEY_ATTEMPTS,
    SBC_KEY_COUNT,
} SbcKey;

/* As bits, the keys that decide which messages a capture is found to hold. */
#define SBC_KEYS_OF_READING                                                                        \
    (UINT64_C(1) << SBC_KEY_PORT | UINT64_C(1) << SBC_KEY_UDP_PORT | UINT64_C(1) << SBC_KEY_S1AP)

typedef struct {
    const char *name;     /* such as "new_period" */
    const char *argument; /* the form of its value, such as "SECONDS" */
    const char *help;     /* one line, with no full stop */
    const SbcSettingType *type;
    size_t offset;    /* of its member of SbcSettings */
    bool is_original; /* the first release had it, so no stored plan means anything else by it */
} SbcKeyInfo;

const SbcKeyInfo *sbc_key_info(SbcKey key);

/* Whether setting it again adds to it. */
static inline bool sbc_key_is_list(SbcKey key)
{
    return sbc_key_info(key)->type->holding != SBC_HELD_ALONE;
}

/* Finds a key in any spelling ("New Period", "new-period"). The error suggests the nearest. */
bool sbc_key_find(const char *name, SbcKey *key, GError **error);

/* The plain spelling of a key: lower case, with "_" between its words. The caller frees it. */
char *sbc_key_normalize(const char *name);

typedef struct {
    int64_t period, broadcasts, new_period, new_broadcasts; /* or SBC_UNSET */
    unsigned gs;
    SbcTime timeout;
    GArray *cells, *tais;           /* of SbcPlace, sorted and distinct; empty if not given */
    GArray *new_cells, *stop_cells; /* likewise: after an update, and of a partial stop */
    GArray *ignored;                /* of SbcAlertPattern */
    GArray *mmes;                   /* of SbcAddress */
    GArray *ports, *udp_ports;      /* of uint16_t */
    SbcSwitch s1ap;                 /* whether it is read; it is unless this is SBC_SWITCH_OFF */
    GPtrArray *texts, *languages;   /* one for each alert, in order; a language is ISO 639-1 */
    GArray *waivers;                /* of SbcNamedValue: a check's id and the reason */

    /* For the acceptance record. */
    GArray *record;   /* of SbcNamedValue: a label and its value */
    GArray *manual;   /* likewise: a check's id, and "pass" or "fail" with perhaps a remark */
    GPtrArray *cases; /* the names of cases and families */
    SbcAttemptRule attempts;

    /* What the CBE asked for, and how the country maps it. */
    GPtrArray *cap;                          /* of SbcCapMessage, as they were given */
    GPtrArray *cap_texts, *cap_identifiers;  /* as cap/mapping.h reads them */
    GPtrArray *cap_languages;                /* tags */
    const char *cap_period, *local_language; /* a field and a tag, or NULL */

    /* The operator's cells. */
    const char *network_path; /* or NULL */
    SbcNetwork *network;      /* see sbc_settings_set_network() */
    double reach;             /* in km, or SBC_UNSET */

    uint64_t given; /* bit n is set if key n was given, and so is not a mere default */
} SbcSettings;

/* With the defaults. */
SbcSettings *sbc_settings_new(void);
void sbc_settings_free(SbcSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcSettings, sbc_settings_free)

/* Sets one setting, or adds to it if it is a list. The error names the key and the value, and
 * leaves the settings as they were. */
bool sbc_settings_set(SbcSettings *settings, const char *key, const char *value, GError **error);

/* Splits "key:value" or "key=value". Returns the key, which the caller frees, or NULL; *value
 * points into the assignment. */
char *sbc_settings_split(const char *assignment, const char **value, GError **error);

static inline bool sbc_settings_given(const SbcSettings *settings, SbcKey key)
{
    return settings->given >> key & 1;
}

/* Gives `network` its table. The settings read no file, so the key by itself holds only a path. */
void sbc_settings_set_network(SbcSettings *settings, SbcNetwork *network);

/* False if the settings together need something of a CAP message that is flawed. */
bool sbc_settings_are_usable(const SbcSettings *settings, GError **error);

/* The Alert or Update that was sent first, or NULL. */
const SbcCapMessage *sbc_settings_first_cap(const SbcSettings *settings);

/* Lets what `higher` gives outrank what `settings` holds, key by key: a list replaces a list, but
 * what has names, as waivers do, adds up. CAP messages replace CAP messages, and `text` and
 * `language` too. The two stay independent of each other. */
void sbc_settings_overlay(SbcSettings *settings, const SbcSettings *higher);

/* The values in force for a key, defaults included, as sbc_settings_set() reads them: none, one,
 * or the items of a list. The caller unrefs the array, which frees its strings. */
GPtrArray *sbc_settings_values(const SbcSettings *settings, SbcKey key);

/* Appends the settings in force but `record` on one line, with long lists cut short, such as
 * `period 60; cells 001-01:0x1234501, ... (300 in all); gs 1; timeout 10`. It may hold any text. */
void sbc_settings_append(GString *out, const SbcSettings *settings);

/* The value of that name in an array of SbcNamedValue, or NULL. */
const char *sbc_named_value(const GArray *list, const char *name);

/* The reason for which a check is waived, or NULL. */
const char *sbc_settings_waiver(const SbcSettings *settings, const char *check_id);

/* Whether `ignore` names the alert. A reference has the identifier in its upper half, and the
 * serial number in its lower. */
bool sbc_settings_ignores(const SbcSettings *settings, uint32_t reference);
