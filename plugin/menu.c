#include "menu.h"

#include "config.h"
#include "gui.h"
#include "session.h"

#include "base/error.h"
#include "base/system.h"
#include "base/text.h"

#include <epan/funnel.h>
#include <epan/plugin_if.h>
#include <errno.h>

/* ---- The case ---- */

static void on_case(ext_menubar_gui_type type _U_, void *window _U_, void *name)
{
    const capture_file *file = sbc_gui_file();
    if (!file || !file->filename) {
        sbc_gui_complain("sbcheck: open a capture first. The preferences choose a case for all.");
        return;
    }
    sbc_config_choose(file->filename, name);
    sbc_gui_note_provisional(SBC_KEPT_ROWS);
}

static void add_cases(ext_menu_t *menu, const SbcRules *rules)
{
    ext_menubar_add_entry(menu, "&Automatic", "As the preferences, the markers or the path say",
                          on_case, NULL);
    ext_menubar_add_entry(menu, "&Protocol Only", "No test case", on_case, "none");
    /* No submenu for each family: Wireshark 4.0 counts siblings as depth, and aborts at five. */
    const char *previous = "";
    for (size_t i = 0; rules && i < sbc_rules_count(rules); i++) {
        SbcCaseName name = sbc_rules_name(rules, i);
        g_autofree char *label = g_strdup_printf("%s: %s", name.id, name.title);
        if (strncmp(previous, name.id, strcspn(name.id, "-")) != 0)
            ext_menubar_add_separator(menu);
        ext_menubar_add_entry(menu, label, name.title, on_case, (void *)name.id);
        previous = name.id;
    }
}

/* ---- The report ---- */

/* A report names its capture by the hash, so what was judged must be that file, whole. */
static bool is_as_stored(const capture_file *file, GError **error)
{
    if (!file || !file->filename || !sbc_session())
        return sbc_fail(error, "no capture is open");
    if (file->state != FILE_READ_DONE || file->stop_flag)
        return sbc_fail(error, "the capture is not read to its end");
    if (file->unsaved_changes || file->ignored_count || file->rfcode)
        return sbc_fail(error, "the capture has unsaved changes, ignored frames or a read filter");
    return true;
}

static bool hash_file(const char *path, char *sha256, GError **error)
{
    g_autoptr(GMappedFile) file = g_mapped_file_new(path, FALSE, error);
    if (!file)
        return false;
    g_autoptr(GBytes) bytes = g_mapped_file_get_bytes(file);
    g_autofree char *hash = g_compute_checksum_for_bytes(G_CHECKSUM_SHA256, bytes);
    strcpy(sha256, hash); /* NOLINT(clang-analyzer-security.insecureAPI.strcpy): 64 digits */
    return true;
}

static bool save_report(const char *path, GError **error)
{
    SbcFormat format = SBC_FORMAT_LIMIT;
    if (!sbc_format_of_file(path, &format, NULL) || format != SBC_FORMAT_HTML)
        return sbc_fail(error, "its name must end in .html");
    if (!is_as_stored(sbc_gui_file(), error) ||
        !hash_file(sbc_gui_file()->filename, sbc_session_info(sbc_session())->sha256, error))
        return false;
    /* By way of a scratch file, so that an earlier report is replaced whole or not at all. */
    int scratch = sbc_open_scratch();
    FILE *out = scratch < 0 ? NULL : fdopen(scratch, "w+b");
    if (!out)
        return sbc_fail(error, "%s", g_strerror(errno));
    sbc_session_report(sbc_session(), format, out);
    bool is_written =
        (fflush(out) == 0 && !ferror(out)) || sbc_fail(error, "%s", g_strerror(errno));
    g_autoptr(GMappedFile) page =
        is_written ? g_mapped_file_new_from_fd(scratch, FALSE, error) : NULL;
    fclose(out);
    return page && g_file_set_contents(path, g_mapped_file_get_contents(page),
                                       (gssize)g_mapped_file_get_length(page), error);
}

static void complain_of(const GError *error)
{
    g_autofree char *cause = sbc_printable(error->message);
    g_autofree char *complaint = g_strconcat("sbcheck saves no report: ", cause, NULL);
    sbc_gui_complain(complaint);
}

static void on_path(char **answers, void *data _U_)
{
    g_autoptr(GError) error = NULL;
    if (!save_report(answers[0], &error))
        complain_of(error);
    g_strfreev(answers);
}

/* Beside the capture, and not yet taken: the dialog cannot ask before it replaces a file. */
static char *suggest_path(const capture_file *file)
{
    g_autofree char *stem = file->is_tempfile ? g_build_filename(g_get_home_dir(), "sbcheck", NULL)
                                              : g_canonicalize_filename(file->filename, NULL);
    char *dot = strrchr(strrchr(stem, G_DIR_SEPARATOR), '.');
    if (dot)
        *dot = '\0';
    char *path = g_strconcat(stem, ".html", NULL);
    for (unsigned number = 2; g_file_test(path, G_FILE_TEST_EXISTS); number++) {
        g_free(path);
        path = g_strdup_printf("%s-%u.html", stem, number);
    }
    return path;
}

static void on_save(ext_menubar_gui_type type _U_, void *window _U_, void *data _U_)
{
    g_autoptr(GError) error = NULL;
    if (!is_as_stored(sbc_gui_file(), &error)) {
        complain_of(error);
        return;
    }
    g_autofree char *path = suggest_path(sbc_gui_file());
    const funnel_ops_t *window_ops = funnel_get_funnel_ops();
    window_ops->new_dialog(window_ops->ops_id, "Save sbcheck Report",
                           (const char *[]){ "HTML file", NULL }, (const char *[]){ path, NULL },
                           on_path, NULL, NULL);
}

void sbc_menu_register(int protocol)
{
    ext_menu_t *menu = ext_menubar_register_menu(protocol, "&sbcheck", TRUE);
    ext_menubar_set_parentmenu(menu, "Tools");
    add_cases(ext_menubar_add_submenu(menu, "&Test Case of This Capture"), sbc_config_built_in());
    ext_menubar_add_entry(menu, "&Save Report…", "Write the HTML report of the open capture",
                          on_save, NULL);
}
