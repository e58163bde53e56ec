/* The preferences, and what they mean to the judge. */
#pragma once

#include "judge/judge.h"

typedef struct {
    SbcJudgeOptions options; /* if there is an error, only the settings, as defaults */
    char *error;             /* why nothing can be judged, as printable text; or NULL */
    SbcSettings *settings;
    SbcRules *own_rules; /* NULL if the built-in ones serve */
} SbcConfig;

void sbc_config_register(int protocol);
void sbc_config_shutdown(void);

/* Reads the preferences and the files that they name. Tells the user what is wrong with them,
 * unless that was the last thing told. Never NULL. */
SbcConfig *sbc_config_load(void);
void sbc_config_free(SbcConfig *config);
