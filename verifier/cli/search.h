/* Searching folders for captures. */
#pragma once

#include "base/folder.h"
#include "campaign/reading.h"

/* The captures among sbc_search_files(), and at least an error if there is none. A copy that -w
 * wrote is left out with a warning, since it would count its capture twice. */
GArray *sbc_search_captures(const char *folder, SbcReading *reading);
