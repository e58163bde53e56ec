#include "campaign/choice.h"

#include "base/error.h"
#include "base/path.h"

#include <string.h>

bool sbc_case_named(const SbcRules *rules, const char *name, const SbcCase **test_case,
                    GError **error)
{
    bool is_none = g_ascii_strcasecmp(name, "none") == 0;
    *test_case = is_none ? NULL : sbc_rules_find(rules, name, error);
    return is_none || *test_case;
}

const SbcCase *sbc_case_of_path(const SbcRules *rules, const char *path, unsigned folders,
                                SbcChosen *chosen)
{
    g_autofree char *absolute = sbc_path_absolute(path);
    char *slash = strrchr(absolute, '/');
    const char *file_name = slash + 1;
    const char *root = strchr(absolute, '/'); /* a drive's letter may come before it */
    for (unsigned level = 0; slash > root; level++) {
        *slash = '\0';
        slash = strrchr(absolute, '/');
        const SbcCase *mentioned = sbc_rules_find_in_name(rules, slash + 1);
        if (mentioned && (level < folders || sbc_rules_find(rules, slash + 1, NULL))) {
            *chosen = SBC_CHOSEN_BY_FOLDER;
            return mentioned;
        }
    }
    const SbcCase *test_case = sbc_rules_find_in_name(rules, file_name);
    *chosen = test_case ? SBC_CHOSEN_BY_FILE_NAME : SBC_CHOSEN_NOT;
    return test_case;
}

bool sbc_case_has_iteration(const SbcCase *test_case, unsigned iteration, GError **error)
{
    if (iteration == 0 || (test_case && iteration <= test_case->iteration_count))
        return true;
    if (!test_case)
        return sbc_fail(error, "iteration %u needs a test case", iteration);
    if (test_case->iteration_count == 0)
        return sbc_fail(error, "%s has no iterations", test_case->id);
    return sbc_fail(error, "%s has no iteration %u; its last is %zu", test_case->id, iteration,
                    test_case->iteration_count);
}
