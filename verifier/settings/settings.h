/* What the tester knows and the capture does not: the `-o` settings. */
#pragma once

#include "base/clock.h"
#include "net/address.h"
#include "sbcap/place.h"

enum {
    SBC_UNSET = -1,
};

typedef struct {
    char *check_id;
    char *reason;
} SbcWaiver;

typedef struct {
    int64_t period, broadcasts, new_period, new_broadcasts; /* or SBC_UNSET */
    unsigned gs;
    SbcTime timeout;
    GArray *cells, *tais;         /* of SbcPlace, sorted and distinct; empty if not given */
    GArray *mmes;                 /* of SbcAddress */
    GArray *ports;                /* of uint16_t */
    GPtrArray *texts, *languages; /* one for each alert, in order; a language is ISO 639-1 */
    GArray *waivers;              /* of SbcWaiver */

    /* From a CAP alert: whether it runs until stopped, else when it expires. */
    bool has_cap;
    SbcTime cap_sent;
    SbcTime cap_expires; /* SBC_NEVER if it is continuous */
} SbcSettings;

/* With the defaults. */
SbcSettings *sbc_settings_new(void);
void sbc_settings_free(SbcSettings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcSettings, sbc_settings_free)

/* Sets one setting, or adds to it if it is a list. The error names the key and the value. */
bool sbc_settings_set(SbcSettings *settings, const char *key, const char *value, GError **error);

/* The reason for which a check is waived, or NULL. */
const char *sbc_settings_waiver(const SbcSettings *settings, const char *check_id);
