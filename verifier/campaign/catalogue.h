/* The names that settings take from the rules: cases, their families and their manual checks. */
#pragma once

#include "campaign/reading.h"
#include "rules/rules.h"
#include "settings/settings.h"

/* Whether the case has that manual check. The case may be NULL. */
bool sbc_catalogue_has_manual(const SbcCase *test_case, const char *check_id);

/* Whether any case has it. The error suggests the nearest. */
bool sbc_catalogue_knows_manual(const SbcRules *rules, const char *check_id, GError **error);

/* Whether the rules have all that `manual` and `cases` name. The error names the key. */
bool sbc_catalogue_knows(const SbcRules *rules, const SbcSettings *settings, GError **error);

/* Warns of each waiver that names no check, unless its id is already in the set `seen`. */
void sbc_catalogue_check_waivers(const SbcRules *rules, const SbcSettings *settings,
                                 GHashTable *seen, SbcReading *reading);

/* The set of the cases that `cases` names, by themselves or by family; NULL if it names none. */
GHashTable *sbc_catalogue_agreed(const SbcRules *rules, const SbcSettings *settings);
