/* Turns text into pages: the reverse of cbs/content.h. */
#pragma once

#include "cbs/content.h"

/* The content for a text, or NULL if the scheme cannot carry it. `language` is for a prefix,
 * which every page gets. */
GBytes *sbc_content_encode(uint8_t dcs, const char *text, const char *language, GError **error);
