/* Reads a user's rule files. This is the only I/O of the stage. */
#include "base/folder.h"
#include "base/encoding.h"
#include "base/error.h"
#include "rules/source.h"
#include "rules/yaml.h"

#include <string.h>

enum {
    MOST_FILES = 1000,
};

static void clear_file(void *item)
{
    SbcRuleFile *file = item;
    g_free((char *)file->name);
    g_free((char *)file->text);
}

static bool add_file(GArray *files, const char *path, GError **error)
{
    if (files->len == MOST_FILES)
        return sbc_fail(error, "%s: more than the limit of %d rule files", path, MOST_FILES);
    bool guessed = false;
    char *text = sbc_read_text(path, SBC_YAML_MOST_BYTES, &guessed, error);
    if (!text)
        return false;
    SbcRuleFile file = { g_strdup(path), text };
    g_array_append_val(files, file);
    return true;
}

bool sbc_is_rule_file(const char *name)
{
    const char *extension = strrchr(name, '.');
    return extension && (g_ascii_strcasecmp(extension, ".yaml") == 0 ||
                         g_ascii_strcasecmp(extension, ".yml") == 0);
}

static bool add_folder(GArray *files, const char *folder, GError **error)
{
    g_autoptr(GArray) found = sbc_search_files(folder, SBC_ANY_DEPTH);
    for (guint i = 0; i < found->len; i++) {
        const SbcFound *file = &g_array_index(found, SbcFound, i);
        if (file->error)
            return sbc_fail(error, "%s", file->error);
        if (sbc_is_rule_file(file->path) && !add_file(files, file->path, error))
            return false;
    }
    return true;
}

SbcRules *sbc_rules_load(const char *const *folders, GError **error)
{
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(SbcRuleFile));
    g_array_set_clear_func(files, clear_file);
    for (; folders && *folders; folders++) {
        size_t before = files->len;
        if (g_file_test(*folders, G_FILE_TEST_IS_DIR) ? !add_folder(files, *folders, error)
                                                      : !add_file(files, *folders, error))
            return NULL;
        if (files->len == before) {
            sbc_fail(error, "%s: the folder holds no rule file (*.yaml)", *folders);
            return NULL;
        }
    }
    return sbc_rules_compile(sbc_built_in_files,
                             (SbcRuleFiles){ (const void *)files->data, files->len }, error);
}
