/* Language tags (RFC 3066), such as "de" or "de-LS". Case does not count, and "_" is "-". */
#pragma once

#include "cap/message.h"

bool sbc_is_language_tag(const char *text);

/* Whether their first parts name one language: "de" and "de-LS", or "no" and "nb". */
bool sbc_same_language(const char *a, const char *b);

bool sbc_same_tag(const char *a, const char *b);

/* Whether a tag picks the block among those of its message: exactly, or, if it is no block's exact
 * tag, by its first part. */
bool sbc_tag_picks(const char *tag, const SbcCapInfo *info);
