/* A set of files in which all the names of a file are that file. */
#pragma once

#include "base/system.h"

GHashTable *sbc_file_set_new(void);

/* False if the set held it already. */
bool sbc_file_set_add(GHashTable *set, const SbcFileStatus *file);
bool sbc_file_set_has(GHashTable *set, const SbcFileStatus *file);
