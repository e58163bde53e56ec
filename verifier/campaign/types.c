#include "campaign/types.h"

#include "base/error.h"
#include "base/text.h"
#include "settings/settings.h"
#include "settings/value.h"

#include <string.h>

enum {
    LAST_TYPE = 10,
};

#define TYPE(n) (1U << (n))
#define TYPES(first, last) (TYPE((last) + 1) - TYPE(first))

static const struct {
    const char *name;
    uint32_t types;
} names[] = {
    { "level_1", TYPE(1) },
    { "level_2", TYPE(2) },
    { "level_3", TYPE(3) },
    { "level_4", TYPE(8) },
    { "eu_info", TYPE(10) },
    { "presidential", TYPE(1) },
    { "extreme", TYPE(2) },
    { "severe", TYPE(3) },
    { "amber", TYPE(4) },
    { "monthly_test", TYPE(5) },
    { "exercise", TYPE(6) },
    { "operator", TYPE(7) },
    { "public_safety", TYPE(8) },
    { "state_local_test", TYPE(9) },
    { "eu_alert", TYPES(1, 4) | TYPE(8) | TYPE(10) },
    { "wea", TYPES(1, 9) },
    { "all", TYPES(1, LAST_TYPE) },
};

static bool add_range(uint32_t *types, const char *range, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(range, "-", 2);
    int64_t first = 0;
    int64_t last = 0;
    if (!sbc_parse_number(ends[0], 1, LAST_TYPE, &first, error) ||
        !sbc_parse_number(ends[ends[1] != NULL], first, LAST_TYPE, &last, error))
        return false;
    *types |= TYPES(first, last);
    return true;
}

/* Takes the longest name that the words begin with, since a name may be of several words. Returns
 * how many it took. */
static guint add_name(uint32_t *types, char *const *words, guint count, GError **error)
{
    enum {
        MOST_WORDS = 3
    };
    for (guint taken = MIN(count, MOST_WORDS); taken > 0; taken--) {
        g_autofree char *phrase =
            g_strjoin(" ", words[0], taken > 1 ? words[1] : "", taken > 2 ? words[2] : "", NULL);
        g_autofree char *name = sbc_key_normalize(phrase);
        for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
            if (strcmp(names[i].name, name) == 0) {
                *types |= names[i].types;
                return taken;
            }
        }
    }
    SbcNearest nearest = sbc_nearest_to(words[0]);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        sbc_nearest_offer(&nearest, names[i].name);
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    sbc_fail(error, "no alert type is called \"%s\"%s", words[0], suggestion);
    return 0;
}

bool sbc_types_add(uint32_t *types, const char *list, GError **error)
{
    g_autoptr(GPtrArray) items = sbc_list_items(list);
    char **words = (char **)items->pdata;
    if (items->len == 0)
        return sbc_fail(error, "the list is empty");
    for (guint i = 0, taken = 0; i < items->len; i += taken) {
        taken = g_ascii_isdigit(*words[i]) ? add_range(types, words[i], error)
                                           : add_name(types, words + i, items->len - i, error);
        if (taken == 0)
            return false;
    }
    return true;
}
