/* Text that came from outside: showing it safely, and guessing what a misspelling meant. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Appends text as valid UTF-8 on one line. Control characters, characters that reorder a line and
 * invalid bytes become escapes such as \n, \x1b and \u202e. */
void sbc_append_printable(GString *out, const char *text);

/* The same as a new string, which the caller frees. */
char *sbc_printable(const char *text);

/* A copy without the white space, Unicode's included, at either end. The text is valid UTF-8. */
char *sbc_trimmed(const char *text);

/* The same in place: it ends the text early, and returns its new start. */
char *sbc_trim(char *text);

bool sbc_is_blank(gunichar c);

/* "s" unless the count is 1. */
static inline const char *sbc_plural(size_t count)
{
    return count == 1 ? "" : "s";
}

/* Finds the closest of the names offered to it. `best` stays NULL while none is close. */
typedef struct {
    const char *word;
    const char *best;
    size_t distance;
} SbcNearest;

SbcNearest sbc_nearest_to(const char *word);
void sbc_nearest_offer(SbcNearest *nearest, const char *name);

/* `; did you mean "x"?`, or an empty string. The caller frees it. */
char *sbc_nearest_suggestion(const SbcNearest *nearest);
