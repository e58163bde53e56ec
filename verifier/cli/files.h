/* Telling files apart, whatever they are called. */
#pragma once

#include "base/system.h"

/* A set of files in which all the names of a file are that file. */
GHashTable *sbc_file_set_new(void);

/* False if the set held it already. */
bool sbc_file_set_add(GHashTable *set, const SbcFileStatus *file);
bool sbc_file_set_has(GHashTable *set, const SbcFileStatus *file);

/* As sbc_path_status(), for which "-" is the given descriptor. */
bool sbc_file_status(const char *path, int dash, SbcFileStatus *status);

/* Orders paths as a person would: "STOP-2" before "STOP-10". */
int sbc_compare_paths(const char *a, const char *b);

/* Whether the name is like "a.pcap", "a.pcapng.gz" or tcpdump's "a.pcap07". */
bool sbc_has_capture_name(const char *path);

typedef enum {
    SBC_LOOKS_OTHER, /* or it cannot be read */
    SBC_LOOKS_MARKUP,
    SBC_LOOKS_COMPRESSED,
    SBC_LOOKS_CAPTURE,
    SBC_LOOKS_OUR_COPY, /* -w wrote it */
} SbcLooks;

/* What the first bytes of a regular file say. */
SbcLooks sbc_file_looks(const char *path);
