#include "cbs/text.h"

#include <string.h>

SbcText sbc_text_of(const char *string)
{
    return (SbcText){ .string = g_string_new(string), .why = g_string_new(NULL) };
}

void sbc_text_clear(SbcText *text)
{
    g_string_free(text->string, TRUE);
    g_string_free(text->why, TRUE);
}

typedef struct {
    size_t least, most;
} Count;

/* Moves past the CRs at `*offset`, if any, and tells how many the text may have there. */
static Count take_crs(const SbcText *text, size_t *offset)
{
    size_t first = *offset;
    size_t shown = strspn(text->string->str + first, "\r");
    *offset += shown;
    Count count = { shown, shown };
    for (const SbcSlack *slack = text->slack; slack < text->slack + text->slack_count; slack++) {
        if (slack->offset >= first && slack->offset <= *offset) {
            count.least -= slack->fewer;
            count.most += slack->more;
        }
    }
    return count;
}

bool sbc_texts_agree(const SbcText *a, const SbcText *b)
{
    for (size_t i = 0, j = 0;; i++, j++) {
        Count x = take_crs(a, &i);
        Count y = take_crs(b, &j);
        if (x.least > y.most || y.least > x.most || a->string->str[i] != b->string->str[j])
            return false;
        if (!a->string->str[i])
            return true;
    }
}

bool sbc_equal_but_for_crs(const char *a, const char *b)
{
    for (;; a++, b++) {
        while (*a == '\r')
            a++;
        while (*b == '\r')
            b++;
        if (*a != *b || !*a)
            return *a == *b;
    }
}
