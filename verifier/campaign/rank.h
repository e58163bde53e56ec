/* The settings of one rank: the command line, a plan's row or a profile. Beside the plain settings
 * it reads lists from @FILE and the table of `network`, and takes the key `cap`. */
#pragma once

#include "campaign/reading.h"
#include "settings/settings.h"

typedef struct SbcRank SbcRank;

/* Paths are relative to the file `origin`, or with NULL to the working folder. Both arguments
 * outlast the rank. */
SbcRank *sbc_rank_new(const char *origin, SbcReading *reading);
void sbc_rank_free(SbcRank *rank);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcRank, sbc_rank_free)

/* As sbc_settings_set(). */
bool sbc_rank_set(SbcRank *rank, const char *key, const char *value, GError **error);

/* What the rank gives, for sbc_settings_overlay(). The caller frees the result. */
SbcSettings *sbc_rank_settings(const SbcRank *rank);
