/* Searching folders. */
#pragma once

#include "campaign/reading.h"

/* A file, or with an error a folder that could not be searched. */
typedef struct {
    char *path;
    unsigned depth; /* 1 in the folder searched, 2 in a folder of that, ... */
    char *error;
} SbcFound;

/* The files under a folder, as a GArray of SbcFound in the order of their paths. Hidden files and
 * folders are left out. Links are followed, but no folder is entered twice. */
GArray *sbc_search_files(const char *folder);

/* Only the captures among them, and at least an error if there is none. A copy that -w wrote is
 * left out with a warning, since it would count its capture twice. */
GArray *sbc_search_captures(const char *folder, SbcReading *reading);
