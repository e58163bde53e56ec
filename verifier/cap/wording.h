/* The texts that a block offers for broadcast, and which of them a warning carries. */
#pragma once

#include "cap/message.h"
#include "sbcap/message.h"

typedef struct {
    const char *text;
    const char *fields; /* that give it, as `cap_text` would name them */
    unsigned line;
} SbcWording;

/* The texts that are right, the most preferred first. */
typedef struct {
    const SbcWording *items;
    size_t count;
} SbcWordings;

/* `choices` are the values of `cap_text`. With none, the usual fields are right. */
SbcWordings sbc_cap_wordings(SbcArena *arena, const SbcCapInfo *info, const GPtrArray *choices);

/* The one that the content says, or NULL. White space at either end does not count. */
const SbcWording *sbc_wordings_find(SbcWordings wordings, const SbcContent *content);

/* If a text is one of the block's fields, or several in their order with white space between them:
 * their names, joined by "+". Else NULL. */
const char *sbc_cap_composition(SbcArena *arena, const SbcCapInfo *info, const char *text);
