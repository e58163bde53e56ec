/* What a file is, by its name and by its first bytes. */
#pragma once

#include "base/file_set.h"
#include "capture/magic.h"

/* As sbc_path_status(), for which "-" is the given descriptor. */
bool sbc_file_status(const char *path, int dash, SbcFileStatus *status);

/* Whether the name is like "a.pcap", "a.pcapng.gz" or tcpdump's "a.pcap07". */
bool sbc_has_capture_name(const char *path);

/* Of a regular file; one that cannot be read looks empty. Our copy is one that -w wrote. */
SbcFileFormat sbc_file_looks(const char *path, bool *is_our_copy);
