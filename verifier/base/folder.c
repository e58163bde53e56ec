#include "base/folder.h"

#include "base/file_set.h"
#include "base/path.h"

#include <errno.h>

typedef struct {
    GArray *files;       /* of SbcFound */
    GArray *linked;      /* folders behind links: they wait, so that a folder keeps its real name */
    GHashTable *entered; /* a file set */
    unsigned deepest;
} Search;

static void clear_found(void *element)
{
    SbcFound *found = element;
    g_free(found->path);
    g_free(found->error);
}

GArray *sbc_found_list_new(void)
{
    GArray *list = g_array_new(FALSE, FALSE, sizeof(SbcFound));
    g_array_set_clear_func(list, clear_found);
    return list;
}

void sbc_found_add(GArray *list, const char *path, unsigned depth, const char *cause)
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
        sbc_found_add(search->files, path, depth, sbc_is_link(path) ? NULL : cause);
    } else if (status.kind == SBC_ENTRY_FILE) {
        sbc_found_add(search->files, path, depth, NULL);
    } else if (status.kind == SBC_ENTRY_FOLDER && sbc_is_link(path)) {
        sbc_found_add(search->linked, path, depth, NULL);
    } else if (status.kind == SBC_ENTRY_FOLDER) {
        search_folder(search, path, depth);
    }
}

static void search_folder(Search *search, const char *folder, unsigned depth)
{
    SbcFileStatus status;
    if (depth == search->deepest)
        return;
    if (sbc_path_status(folder, &status) && !sbc_file_set_add(search->entered, &status))
        return;
    g_autoptr(GPtrArray) names = sbc_folder_names(folder);
    if (!names) {
        sbc_found_add(search->files, folder, depth, g_strerror(errno));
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

GArray *sbc_search_files(const char *folder, unsigned deepest)
{
    g_autoptr(GArray) linked = sbc_found_list_new();
    g_autoptr(GHashTable) entered = sbc_file_set_new();
    Search search = { sbc_found_list_new(), linked, entered, deepest };
    search_folder(&search, folder, 0);
    for (guint i = 0; i < linked->len; i++) {
        SbcFound link = g_array_index(linked, SbcFound, i);
        search_folder(&search, link.path, link.depth);
    }
    g_array_sort(search.files, compare_found);
    return search.files;
}
