#include "scratch.h"

#include <glib/gstdio.h>
#include <string.h>

int scratch_enter(void **state)
{
    *state = g_dir_make_tmp("sbcheck-test-XXXXXX", NULL);
    return *state ? g_chdir(*state) : -1;
}

static int remove_tree(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        remove_tree(child);
    }
    return g_remove(path);
}

int scratch_leave(void **state)
{
    g_autofree char *folder = *state;
    return remove_tree(folder);
}

void scratch_write(const char *name, const char *content)
{
    g_autofree char *folder = g_path_get_dirname(name);
    assert_int_equal(g_mkdir_with_parents(folder, 0700), 0);
    FILE *file = fopen(name, "wb");
    assert_non_null(file);
    fputs(content, file);
    assert_int_equal(fclose(file), 0);
}

void assert_settings(const SbcSettings *settings, const char *expected)
{
    g_autoptr(GString) line = g_string_new("; ");
    sbc_settings_append(line, settings);
    g_string_replace(line, "; gs 1", "", 1);
    g_string_replace(line, "; timeout 10", "", 1);
    assert_string_equal(line->str + MIN(line->len, strlen("; ")), expected);
}

void assert_message(const char *message, const char *expected_part)
{
    if (!message || !strstr(message, expected_part))
        fail_msg("\"%s\" is not in \"%s\"", expected_part, message ? message : "(no error)");
}
