#include "campaign/catalogue.h"

#include "base/error.h"
#include "base/text.h"
#include "judge/check_ids.h"
#include "rules/flow.h"

#include <string.h>

bool sbc_catalogue_has_manual(const SbcCase *test_case, const char *check_id)
{
    for (size_t i = 0; test_case && i < test_case->flow->manual_count; i++) {
        if (strcmp(test_case->flow->manual[i].label.id, check_id) == 0)
            return true;
    }
    return false;
}

bool sbc_catalogue_knows_manual(const SbcRules *rules, const char *check_id, GError **error)
{
    SbcNearest nearest = sbc_nearest_to(check_id);
    for (size_t i = 0; i < sbc_rules_count(rules); i++) {
        const SbcCase *test_case = sbc_rules_case(rules, i);
        if (sbc_catalogue_has_manual(test_case, check_id))
            return true;
        for (size_t k = 0; k < test_case->flow->manual_count; k++)
            sbc_nearest_offer(&nearest, test_case->flow->manual[k].label.id);
    }
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    return sbc_fail(error, "no manual check is called \"%s\"%s", check_id,
                    *suggestion ? suggestion : "; --explain shows those of a case");
}

static bool is_of_family(const SbcCase *test_case, const char *family)
{
    size_t length = strlen(family);
    return g_ascii_strncasecmp(test_case->id, family, length) == 0 && test_case->id[length] == '-';
}

static bool knows_cases(const SbcRules *rules, const char *name, GError **error)
{
    for (size_t i = 0; i < sbc_rules_count(rules); i++) {
        if (is_of_family(sbc_rules_case(rules, i), name))
            return true;
    }
    return sbc_rules_find(rules, name, error) != NULL;
}

bool sbc_catalogue_knows(const SbcRules *rules, const SbcSettings *settings, GError **error)
{
    for (guint i = 0; i < settings->manual->len; i++) {
        const char *id = g_array_index(settings->manual, SbcNamedValue, i).name;
        if (!sbc_catalogue_knows_manual(rules, id, error)) {
            g_prefix_error(error, "manual: ");
            return false;
        }
    }
    for (guint i = 0; i < settings->cases->len; i++) {
        if (!knows_cases(rules, settings->cases->pdata[i], error)) {
            g_prefix_error(error, "cases: ");
            return false;
        }
    }
    return true;
}

static bool is_agreed(const SbcRules *rules, const SbcSettings *settings, const SbcCase *test_case)
{
    for (guint i = 0; i < settings->cases->len; i++) {
        const char *name = settings->cases->pdata[i];
        if (is_of_family(test_case, name) || sbc_rules_find(rules, name, NULL) == test_case)
            return true;
    }
    return settings->cases->len == 0;
}

GHashTable *sbc_catalogue_agreed(const SbcRules *rules, const SbcSettings *settings)
{
    GHashTable *agreed = settings->cases->len ? g_hash_table_new(NULL, NULL) : NULL;
    for (size_t i = 0; agreed && i < sbc_rules_count(rules); i++) {
        if (is_agreed(rules, settings, sbc_rules_case(rules, i)))
            g_hash_table_add(agreed, (void *)sbc_rules_case(rules, i));
    }
    return agreed;
}

void sbc_catalogue_check_waivers(const SbcRules *rules, const SbcSettings *settings,
                                 GHashTable *seen, SbcReading *reading)
{
    for (guint i = 0; i < settings->waivers->len; i++) {
        char *id = g_array_index(settings->waivers, SbcNamedValue, i).name;
        g_autoptr(GError) error = NULL;
        if (g_hash_table_add(seen, id) &&
            !(g_str_has_prefix(id, "manual.") && sbc_catalogue_knows_manual(rules, id, NULL)) &&
            !sbc_check_exists(rules, id, &error))
            sbc_reading_warn(reading, "waive: %s", error->message);
    }
}
