#include "base/file_set.h"

static guint hash_file(const void *file)
{
    return (guint)((const SbcFileId *)file)->number;
}

static gboolean same_file(const void *a, const void *b)
{
    return sbc_is_same_file(a, b);
}

GHashTable *sbc_file_set_new(void)
{
    return g_hash_table_new_full(hash_file, same_file, g_free, NULL);
}

bool sbc_file_set_add(GHashTable *set, const SbcFileStatus *file)
{
    return g_hash_table_add(set, g_memdup2(&file->id, sizeof file->id));
}

bool sbc_file_set_has(GHashTable *set, const SbcFileStatus *file)
{
    return g_hash_table_contains(set, &file->id);
}
