#include "cli/search.h"

#include "base/path.h"
#include "capture/capture.h"
#include "cli/files.h"

#include <errno.h>

typedef struct {
    GArray *files;       /* of SbcFound */
    GArray *linked;      /* folders behind links: they wait, so that a folder keeps its real name */
    GHashTable *entered; /* a file set */
} Search;

static void clear_found(void *element)
{
    SbcFound *found = element;
    g_free(found->path);
    g_free(found->error);
}

static GArray *new_found_list(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(SbcFound));
    g_array_set_clear_func(list, clear_found);
    return list;
}

static void add_found(GArray *list, const char *path, unsigned depth, const char *cause)
{
    SbcFound found = { g_strdup(path), depth,
                       cause ? g_strdup_printf("%s: %s", path, cause) : NULL };
    g_array_append_val(list, found);
}

static int compare_found(const void *a, const void *b)
{
    return sbc_compare_paths(((const SbcFound *)a)->path, ((const SbcFound *)b)->path);
}

static void search_folder(Search *search, const char *folder, unsigned depth);

static void visit(Search *search, const char *path, unsigned depth)
{
    SbcFileStatus status;
    if (!sbc_path_status(path, &status)) {
        const char *cause = g_strerror(errno);
        /* A link that leads nowhere matters only if its name is a capture's. */
        add_found(search->files, path, depth, sbc_is_link(path) ? NULL : cause);
    } else if (status.kind == SBC_ENTRY_FILE) {
        add_found(search->files, path, depth, NULL);
    } else if (status.kind == SBC_ENTRY_FOLDER && sbc_is_link(path)) {
        add_found(search->linked, path, depth, NULL);
    } else if (status.kind == SBC_ENTRY_FOLDER) {
        search_folder(search, path, depth);
    }
}

static void search_folder(Search *search, const char *folder, unsigned depth)
{
    SbcFileStatus status;
    if (sbc_path_status(folder, &status) && !sbc_file_set_add(search->entered, &status))
        return;
    g_autoptr(GPtrArray) names = sbc_folder_names(folder);
    if (!names) {
        add_found(search->files, folder, depth, g_strerror(errno));
        return;
    }
    g_ptr_array_sort(names, sbc_path_order);
    for (guint i = 0; i < names->len; i++) {
        const char *name = names->pdata[i];
        g_autofree char *path = sbc_path_join(folder, name);
        if (name[0] != '.')
            visit(search, path, depth + 1);
    }
}

GArray *sbc_search_files(const char *folder)
{
    g_autoptr(GArray) linked = new_found_list();
    g_autoptr(GHashTable) entered = sbc_file_set_new();
    Search search = { new_found_list(), linked, entered };
    search_folder(&search, folder, 0);
    for (guint i = 0; i < linked->len; i++) {
        SbcFound link = g_array_index(linked, SbcFound, i);
        search_folder(&search, link.path, link.depth);
    }
    g_array_sort(search.files, compare_found);
    return search.files;
}

static bool stop_at_once(G_GNUC_UNUSED const SbcFrame *frame, G_GNUC_UNUSED void *context)
{
    return false;
}

static bool holds_a_capture(const char *path)
{
    SbcCaptureInfo info = { 0 };
    SbcCaptureRequest request = { .sink = stop_at_once };
    return sbc_capture_read(path, &request, &info, NULL) || !info.not_a_capture;
}

static bool is_wanted(const char *path, SbcReading *reading)
{
    switch (sbc_file_looks(path)) {
    case SBC_LOOKS_CAPTURE:
        return true;
    case SBC_LOOKS_OUR_COPY:
        sbc_reading_warn(reading, "%s: skipped, as a copy that -w wrote; name it to judge it",
                         path);
        return false;
    case SBC_LOOKS_COMPRESSED:
        return sbc_has_capture_name(path) || holds_a_capture(path);
    case SBC_LOOKS_MARKUP:
        /* CAP alerts are saved as .cap too. */
        return sbc_has_capture_name(path) && !g_str_has_suffix(path, ".cap");
    default:
        return sbc_has_capture_name(path);
    }
}

GArray *sbc_search_captures(const char *folder, SbcReading *reading)
{
    g_autoptr(GArray) files = sbc_search_files(folder);
    GArray *captures = new_found_list();
    for (guint i = 0; i < files->len; i++) {
        SbcFound *file = &g_array_index(files, SbcFound, i);
        if (file->error || is_wanted(file->path, reading)) {
            g_array_append_val(captures, *file);
            *file = (SbcFound){ 0 };
        }
    }
    if (captures->len == 0)
        add_found(captures, folder, 0, "this folder holds no capture");
    return captures;
}
