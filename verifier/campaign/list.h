/* The lists that a setting names with @FILE. */
#pragma once

#include "campaign/reading.h"
#include "settings/settings.h"

/* Whether the key takes @FILE. */
bool sbc_list_is_for(SbcKey key);

/* Adds the cells, TAIs or MMEs of a file. It is either nothing but the list, perhaps with a title
 * and comments, or a table with a column that is named for the key, or with its parts in columns.
 */
bool sbc_list_read(SbcSettings *settings, SbcKey key, const char *path, SbcReading *reading,
                   GError **error);
