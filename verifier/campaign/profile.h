/* A profile: the settings and the alert types of one lab or country. */
#pragma once

#include "campaign/reading.h"
#include "settings/settings.h"

typedef struct {
    SbcSettings *settings;
    uint32_t types; /* bit n is set if alert type n applies; 0 if the profile does not say */
} SbcProfile;

/* NULL with an error that names the line. */
SbcProfile *sbc_profile_read(const char *path, SbcReading *reading, GError **error);
void sbc_profile_free(SbcProfile *profile);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcProfile, sbc_profile_free)
