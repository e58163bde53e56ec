/* An S1AP message in the terms of SBc-AP, so that the two compare, and what is wrong with it in
 * itself. */
#pragma once

#include "s1ap/schema.h"
#include "sbcap/message.h"

typedef struct {
    SbcS1Kind kind;
    /* Its IEs under the ids of their twins. Content has only its octets. Only a message about
     * warnings has findings, and they name neither frame nor party. */
    SbcMessage twin;
} SbcS1Message;

/* The result is the arena's, and does not point into `data`. */
const SbcS1Message *sbc_s1_message_read(SbcArena *arena, SbcDecoder *decoder, const uint8_t *data,
                                        size_t size);

/* The IEs of `s1ap` whose twins are changed, dropped or added in `sbcap`, or the reverse. Lists
 * compare as sets. An area that is only cut down is no change, nor is a period of 4096 s that
 * becomes 4095 s; and an IE that is broken in either has none. */
SbcIeSet sbc_s1_changes(const SbcS1Message *s1ap, const SbcMessage *sbcap);
