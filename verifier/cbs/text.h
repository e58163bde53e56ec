/* A warning's text, as read from its pages. */
#pragma once

#include "cbs/pages.h"

/* A place where the pages do not tell how many CRs are text and how many are padding. */
typedef struct {
    size_t offset;      /* in the string, after the CRs that it shows there */
    size_t fewer, more; /* than it shows, at the most */
} SbcSlack;

typedef struct {
    GString
        *string;  /* valid UTF-8 with no NUL, padding or language prefix; the likeliest reading */
    GString *why; /* there is no text */
    char language[3]; /* as the scheme or the prefix gives it, or "" */
    unsigned pages;
    unsigned split_page; /* the first, from 1, that ends in the middle of a character; or 0 */
    size_t slack_count;
    SbcSlack slack[SBC_MOST_PAGES];
} SbcText;

/* One that says `string`, which may be NULL, and nothing else. */
SbcText sbc_text_of(const char *string);
void sbc_text_clear(SbcText *text);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SbcText, sbc_text_clear)

/* Whether some reading of one is a reading of the other. */
bool sbc_texts_agree(const SbcText *a, const SbcText *b);

/* What that needs of their strings, and is quicker to tell. */
bool sbc_equal_but_for_crs(const char *a, const char *b);
