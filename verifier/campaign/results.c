#include "campaign/results.h"

#include "base/path.h"
#include "base/text.h"
#include "campaign/catalogue.h"
#include "campaign/results_table.h"
#include "report/subject.h"

#include <string.h>

struct SbcResults {
    SbcArena *arena;
    GPtrArray *rows;     /* of SbcResultRow */
    GHashTable *by_hash; /* to a GPtrArray of rows */
    GHashTable *by_name; /* likewise, from the last part of the file's path */
    GMutex lock;
    GHashTable *claimed; /* the rows that a subject has taken or refused */
};

static const char *last_part(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static GHashTable *index_new(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
}

static void index_add(GHashTable *index, const char *key, SbcResultRow *row)
{
    GPtrArray *rows = g_hash_table_lookup(index, key);
    if (!rows) {
        rows = g_ptr_array_new();
        g_hash_table_insert(index, (char *)key, rows);
    }
    g_ptr_array_add(rows, row);
}

static const GPtrArray *index_find(GHashTable *index, const char *key)
{
    static const GPtrArray none;
    const GPtrArray *rows = g_hash_table_lookup(index, key);
    return rows ? rows : &none;
}

SbcResults *sbc_results_read(const GPtrArray *paths, SbcReading *reading, GError **error)
{
    g_autoptr(SbcResults) results = g_new(SbcResults, 1);
    *results = (SbcResults){ .arena = sbc_arena_new(),
                             .rows = g_ptr_array_new(),
                             .by_hash = index_new(),
                             .by_name = index_new(),
                             .claimed = g_hash_table_new(NULL, NULL) };
    g_mutex_init(&results->lock);
    for (guint i = 0; i < paths->len; i++) {
        if (!sbc_results_table_read(paths->pdata[i], reading, results->arena, results->rows, error))
            return NULL;
    }
    for (guint i = 0; i < results->rows->len; i++) {
        SbcResultRow *row = results->rows->pdata[i];
        index_add(results->by_hash, row->sha256, row);
        if (row->file)
            index_add(results->by_name, last_part(row->file), row);
    }
    return g_steal_pointer(&results);
}

void sbc_results_free(SbcResults *results)
{
    if (!results)
        return;
    g_hash_table_unref(results->claimed);
    g_hash_table_unref(results->by_name);
    g_hash_table_unref(results->by_hash);
    g_ptr_array_unref(results->rows);
    g_mutex_clear(&results->lock);
    sbc_arena_free(results->arena);
    g_free(results);
}

/* One subject while it takes its rows. */
typedef struct {
    SbcResults *results;
    const SbcSubject *subject;
    char *name, *hashes;
    const GPtrArray *rows; /* those with its hashes */
    GHashTable *taken;
    GPtrArray *refusals;
} Claim;

static void claim_row(const Claim *claim, const SbcResultRow *row)
{
    g_mutex_lock(&claim->results->lock);
    g_hash_table_add(claim->results->claimed, (void *)row);
    g_mutex_unlock(&claim->results->lock);
}

static void refuse(const Claim *claim, const SbcResultRow *row, const char *cause)
{
    claim_row(claim, row);
    g_ptr_array_add(claim->refusals,
                    g_strdup_printf("%s: the result of %s is refused: %s %s", row->place,
                                    row->check_id, claim->name, cause));
}

/* Whether the row is about the case and the frames that were judged. */
static bool is_in_scope(const SbcResultRow *row, const SbcSubject *subject)
{
    uint32_t frame = row->run.frames.last;
    return subject->test_case && (!row->test_case || row->test_case == subject->test_case) &&
           (!frame || sbc_part_has(subject->part, frame));
}

static SbcManualResult look_up(const SbcRun *run, const char *check_id, void *context)
{
    const Claim *claim = context;
    SbcManualResult found = { SBC_MANUAL, NULL };
    for (guint i = 0; i < claim->rows->len; i++) {
        const SbcResultRow *row = claim->rows->pdata[i];
        if (strcmp(row->check_id, check_id) != 0 ||
            (row->test_case && row->test_case != run->test_case) ||
            !sbc_run_key_names(row->run, claim->subject, run))
            continue;
        g_hash_table_add(claim->taken, (void *)row);
        claim_row(claim, row);
        found = sbc_manual_combine(found, row->entered);
    }
    return found;
}

static bool ends_with_path(const char *path, const char *end)
{
    return g_str_has_suffix(path, end) &&
           (strlen(path) == strlen(end) || path[strlen(path) - strlen(end) - 1] == '/');
}

/* The page may have been made in another working folder. */
static bool is_same_name(const char *recorded, const char *name)
{
    g_autofree char *whole_recorded = sbc_path_absolute(recorded);
    g_autofree char *whole_name = sbc_path_absolute(name);
    if (strcmp(whole_recorded, whole_name) == 0)
        return true;
    return !g_file_test(recorded, G_FILE_TEST_EXISTS) &&
           (ends_with_path(whole_name, recorded) || ends_with_path(recorded, name));
}

static void refuse_misfits(const Claim *claim)
{
    const SbcSubject *subject = claim->subject;
    for (guint i = 0; i < claim->rows->len; i++) {
        const SbcResultRow *row = claim->rows->pdata[i];
        if (g_hash_table_contains(claim->taken, row) || !is_in_scope(row, subject) ||
            !sbc_catalogue_has_manual(subject->test_case, row->check_id))
            continue;
        refuse(claim, row,
               sbc_subject_is_part(subject) && !row->run.frames.last
                   ? "is judged in parts, so the row needs first_frame and last_frame"
                   : "has no such run as it is judged now");
    }
    const GPtrArray *namesakes = index_find(claim->results->by_name, last_part(claim->name));
    for (guint i = 0; i < namesakes->len; i++) {
        const SbcResultRow *row = namesakes->pdata[i];
        if (strcmp(row->sha256, claim->hashes) != 0 && is_same_name(row->file, claim->name))
            refuse(claim, row, "has changed since it was recorded");
    }
}

void sbc_results_apply(SbcResults *results, const SbcSubject *subject, SbcOutcome *outcome,
                       GPtrArray *refusals)
{
    g_autofree char *exact_name = sbc_subject_name(subject);
    g_autofree char *name = sbc_printable(exact_name);
    g_autofree char *hashes = sbc_subject_hashes(subject);
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    Claim claim = { results, subject, name, hashes, index_find(results->by_hash, hashes),
                    taken,   refusals };
    sbc_manual_apply(outcome, subject->settings, look_up, &claim);
    refuse_misfits(&claim);
}

char *sbc_results_unused(const SbcResults *results)
{
    guint others = results->rows->len - g_hash_table_size(results->claimed) - 1;
    for (guint i = 0; i < results->rows->len; i++) {
        const SbcResultRow *row = results->rows->pdata[i];
        if (g_hash_table_contains(results->claimed, row))
            continue;
        g_autofree char *more =
            others ? g_strdup_printf(", nor are %u more", others) : g_strdup("");
        return g_strdup_printf(
            "%s: the result for %s is not used%s: no such capture, case or part was judged",
            row->place, row->file ? row->file : row->sha256, more);
    }
    return NULL;
}
