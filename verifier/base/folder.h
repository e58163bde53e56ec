/* The files under a folder. */
#pragma once

#include <glib.h>

/* A file, or with an error a folder that could not be searched. */
typedef struct {
    char *path;
    unsigned depth; /* 1 in the folder searched, 2 in a folder of that, ... */
    char *error;
} SbcFound;

#define SBC_ANY_DEPTH G_MAXUINT

/* A GArray of SbcFound, in the order of their paths. Hidden files and folders are left out, and so
 * are pipes and devices. Links are followed, but no folder is entered twice. */
GArray *sbc_search_files(const char *folder, unsigned deepest);

GArray *sbc_found_list_new(void);

/* With a cause, it is an error. */
void sbc_found_add(GArray *list, const char *path, unsigned depth, const char *cause);
