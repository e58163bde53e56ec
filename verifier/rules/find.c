/* Finds a case by a spelling of its id, alone or within a file's name. */
#include "base/error.h"
#include "rules/rules.h"
#include "rules/spelling.h"

#include <string.h>

static const SbcCase *case_spelt(const SbcRules *rules, const char *name, size_t length)
{
    g_autofree char *key = sbc_case_key(name, length);
    for (size_t i = 0; i < sbc_rules_count(rules); i++) {
        if (g_str_equal(sbc_rules_name(rules, i).key, key))
            return sbc_rules_case(rules, i);
    }
    return NULL;
}

const SbcCase *sbc_rules_find(const SbcRules *rules, const char *name, GError **error)
{
    const SbcCase *found = case_spelt(rules, name, strlen(name));
    if (found)
        return found;
    SbcNearest nearest = sbc_nearest_to(name);
    for (size_t i = 0; i < sbc_rules_count(rules); i++)
        sbc_nearest_offer(&nearest, sbc_rules_name(rules, i).id);
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    sbc_fail(error, "no test case is called \"%s\"%s", name,
             *suggestion ? suggestion : "; sbcheck --list shows them");
    return NULL;
}

/* Whether a word of a name begins or ends before this character: "run2Stop8it3" has six words. */
static bool is_boundary(const char *name, size_t at)
{
    if (at == 0 || !g_ascii_isalnum(name[at - 1]) || !g_ascii_isalnum(name[at]))
        return true;
    return !g_ascii_isdigit(name[at - 1]) != !g_ascii_isdigit(name[at]) ||
           (g_ascii_islower(name[at - 1]) && g_ascii_isupper(name[at]));
}

/* The case with the longest spelling that begins at `start`; *end is where that ends. */
static const SbcCase *case_at(const SbcRules *rules, const char *name, size_t start, size_t *end)
{
    const SbcCase *found = NULL;
    bool possible = false;
    for (size_t i = 0; i < sbc_rules_count(rules); i++)
        possible |= sbc_rules_name(rules, i).key[0] == g_ascii_tolower(name[start]);
    for (size_t at = start; possible && name[at]; at++) {
        const SbcCase *spelt = g_ascii_isalnum(name[at]) && is_boundary(name, at + 1)
                                   ? case_spelt(rules, name + start, at + 1 - start)
                                   : NULL;
        if (spelt) {
            found = spelt;
            *end = at;
        }
    }
    return found;
}

const SbcCase *sbc_rules_find_in_name(const SbcRules *rules, const char *name)
{
    const SbcCase *found = NULL;
    for (size_t at = 0; name[at]; at++) {
        const SbcCase *here = is_boundary(name, at) ? case_at(rules, name, at, &at) : NULL;
        if (here && found && here != found)
            return NULL;
        found = here ? here : found;
    }
    return found;
}
