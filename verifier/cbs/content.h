/* Reads the text of a warning from its pages (TS 23.041 9.3.35), under its scheme (TS 23.038). */
#pragma once

#include "cbs/scheme.h"
#include "cbs/text.h"

/* A warning's content, and what else in its message tells how to read it. */
typedef struct {
    const uint8_t *octets;
    size_t size;
    int scheme;     /* the Data-Coding-Scheme, or -1 */
    int identifier; /* the Message-Identifier, or -1 */
} SbcCoded;

typedef enum {
    SBC_CONTENT_TEXT,
    SBC_CONTENT_FAULTY, /* it has no pages, or cannot be read under its scheme */
    SBC_CONTENT_UNREAD, /* it may be right, but is not text that we read */
} SbcContentKind;

/* Replaces what `text` holds. Unless the content is text, the string is empty and `why` says why.
 * 8-bit data is read as UTF-8 or, failing that, as Latin-1. */
SbcContentKind sbc_content_read(const SbcCoded *coded, SbcText *text);
