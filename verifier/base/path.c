#include "base/path.h"

#include "base/system.h"

#include <string.h>

char *sbc_path_with_slashes(char *path)
{
    return g_strdelimit(path, G_DIR_SEPARATOR_S, '/');
}

char *sbc_path_join(const char *folder, const char *name)
{
    return g_build_path("/", folder, name, NULL);
}

char *sbc_path_absolute(const char *path)
{
    return sbc_path_with_slashes(g_canonicalize_filename(path, NULL));
}

/* Steps over the numbers at *a and *b, and compares them. */
static int compare_numbers(const char **a, const char **b)
{
    *a += strspn(*a, "0");
    *b += strspn(*b, "0");
    size_t a_digits = strspn(*a, "0123456789");
    size_t b_digits = strspn(*b, "0123456789");
    int order = a_digits == b_digits ? strncmp(*a, *b, a_digits) : a_digits < b_digits ? -1 : 1;
    *a += a_digits;
    *b += b_digits;
    return order;
}

/* A folder's files stay together. */
static int weight(char c)
{
    return c == '/' ? 1 : (unsigned char)c * 2;
}

int sbc_compare_paths(const char *a, const char *b)
{
    int order = 0;
    for (const char *x = a, *y = b; order == 0 && (*x || *y);) {
        if (g_ascii_isdigit(*x) && g_ascii_isdigit(*y))
            order = compare_numbers(&x, &y);
        else
            order = weight(*x++) - weight(*y++);
    }
    return order ? order : strcmp(a, b);
}

static bool matches(const char *pattern, const char *name)
{
    if (name[0] == '.' && (pattern[0] != '.' || strspn(name, ".") == strlen(name)))
        return false;
    g_autofree char *valid_pattern = g_utf8_make_valid(pattern, -1);
    g_autofree char *valid_name = g_utf8_make_valid(name, -1);
    g_autofree char *folded_pattern = g_utf8_casefold(valid_pattern, -1);
    g_autofree char *folded_name = g_utf8_casefold(valid_name, -1);
    return g_pattern_match_simple(folded_pattern, folded_name);
}

/* The first `literal` bytes are a path already. */
static void expand(GPtrArray *paths, const char *pattern, size_t literal)
{
    const char *part = strpbrk(pattern + literal, "*?");
    if (!part) {
        if (g_file_test(pattern, G_FILE_TEST_EXISTS))
            g_ptr_array_add(paths, g_strdup(pattern));
        return;
    }
    const char *rest = part + strcspn(part, "/");
    while (part > pattern && part[-1] != '/')
        part--;
    g_autofree char *folder = g_strndup(pattern, (size_t)(part - pattern));
    g_autofree char *wanted = g_strndup(part, (size_t)(rest - part));
    g_autoptr(GPtrArray) names = sbc_folder_names(*folder ? folder : ".");
    for (guint i = 0; names && i < names->len; i++) {
        if (!matches(wanted, names->pdata[i]))
            continue;
        g_autofree char *path = g_strconcat(folder, names->pdata[i], rest, NULL);
        expand(paths, path, strlen(path) - strlen(rest));
    }
}

int sbc_path_order(const void *a, const void *b)
{
    return sbc_compare_paths(*(char *const *)a, *(char *const *)b);
}

GPtrArray *sbc_path_expand(const char *pattern)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);
    expand(paths, pattern, 0);
    g_ptr_array_sort(paths, sbc_path_order);
    return paths;
}
