/* Reads the operator's table of cells, as it is exported. */
#pragma once

#include "network/network.h"

enum {
    SBC_LARGEST_NETWORK_FILE = 256 << 20,
};

/* The text is UTF-8. NULL with an error that names `path`, the line and the column. What is odd
 * but can be read adds a line to `warnings`. */
SbcNetwork *sbc_network_parse(const char *path, const char *text, GPtrArray *warnings,
                              GError **error);
