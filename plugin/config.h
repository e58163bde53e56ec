/* The preferences, and what they mean to the judge. */
#pragma once

#include "campaign/job.h"
#include "campaign/profile.h"

typedef struct {
    SbcJob job; /* its error says why nothing can be judged, as printable text */
    SbcJobOptions judging;
    const SbcRules *rules; /* NULL only beside an error */
    SbcReading *reading;
    uint32_t types;         /* the profile's */
    SbcSettings *all, *own; /* with and without the profile */
    SbcRules *own_rules;    /* NULL if the built-in ones serve */
} SbcConfig;

void sbc_config_register(int protocol);
void sbc_config_shutdown(void);

/* NULL if they do not load. */
const SbcRules *sbc_config_built_in(void);

/* Chooses a case, or "none", for that capture alone and above the preferences. NULL takes the
 * choice back. The name outlasts it. */
void sbc_config_choose(const char *path, const char *name);

/* Reads the preferences and the files that they name. `path` is the capture's, or NULL if that is
 * not known. Never NULL. */
SbcConfig *sbc_config_load(const char *path);
void sbc_config_free(SbcConfig *config);

/* Tells the user what is wrong with them, unless that was the last thing told. */
void sbc_config_tell(const SbcConfig *config);
