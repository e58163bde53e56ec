#include "cap/language.h"

#include <string.h>

bool sbc_is_language_tag(const char *text)
{
    return g_regex_match_simple("^[a-z]{2,3}([-_][a-z0-9]{1,8})*\\z", text, G_REGEX_CASELESS, 0);
}

static void first_part(const char *tag, char part[4])
{
    size_t length = MIN(strcspn(tag, "-_"), 3);
    for (size_t i = 0; i < length; i++)
        part[i] = g_ascii_tolower(tag[i]);
    part[length] = '\0';
    /* A coding scheme knows one Norwegian, and CAP has its two written forms. */
    if (strcmp(part, "nb") == 0 || strcmp(part, "nn") == 0)
        part[1] = 'o';
}

bool sbc_same_language(const char *a, const char *b)
{
    if (!a || !b)
        return false;
    char x[4];
    char y[4];
    first_part(a, x);
    first_part(b, y);
    return strcmp(x, y) == 0;
}

static int plain(char c)
{
    return c == '_' ? '-' : g_ascii_tolower(c);
}

bool sbc_same_tag(const char *a, const char *b)
{
    if (!a || !b)
        return false;
    for (; *a && plain(*a) == plain(*b); a++)
        b++;
    return !*a && !*b;
}

bool sbc_tag_picks(const char *tag, const SbcCapInfo *info)
{
    if (sbc_same_tag(tag, info->language))
        return true;
    if (!sbc_same_language(tag, info->language))
        return false;
    for (size_t i = 0; i < info->message->info_count; i++) {
        if (sbc_same_tag(tag, info->message->infos[i].language))
            return false;
    }
    return true;
}
