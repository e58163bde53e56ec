/* The files and folders of CAP messages that `cap` names. */
#pragma once

#include "campaign/reading.h"

/* Adds the messages of a file, or of the files in a folder, to an array of SbcCapMessage that
 * unrefs them. A folder may hold other files too. Each file is read once in a campaign. */
bool sbc_cap_read(const char *path, GPtrArray *messages, SbcReading *reading, GError **error);
