#include "cli/agenda.h"

#include "base/error.h"
#include "campaign/catalogue.h"
#include "campaign/choice.h"
#include "campaign/plan.h"
#include "campaign/profile.h"
#include "campaign/rank.h"
#include "cli/files.h"
#include "cli/habits.h"
#include "cli/load.h"
#include "cli/search.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    STRING_CHUNK = 1024, /* in bytes */
};

typedef struct {
    const SbcOptions *options;
    const SbcRules *rules;
    SbcAgenda *agenda;
    const SbcCase *test_case;   /* of --tc */
    const SbcSettings *lowest;  /* the profile's */
    const SbcSettings *highest; /* the command line's */
    GHashTable *planned;        /* a file set */
    GHashTable *waived;         /* the check ids that have been looked up */
    SbcSettings *of_rows;       /* what the plans' rows say of the whole campaign */
} Builder;

/* A plan's row or the command line: where captures are named, and what is said of them there. */
typedef struct {
    SbcJob model; /* but for its paths */
    guint first_job;
} Group;

static SbcJob *job_at(const SbcAgenda *agenda, guint index)
{
    return &g_array_index(agenda->jobs, SbcJob, index);
}

/* A profile's results are for whichever cases have the checks; these were meant for some jobs. */
static void warn_of_idle_results(const Builder *builder, const SbcSettings *settings,
                                 guint first_job, const char *place)
{
    const SbcAgenda *agenda = builder->agenda;
    for (guint i = 0; i < settings->manual->len; i++) {
        const char *id = g_array_index(settings->manual, SbcNamedValue, i).name;
        bool is_used = false, is_up_to_markers = false;
        for (guint k = first_job; !is_used && k < agenda->jobs->len; k++) {
            is_used = sbc_catalogue_has_manual(job_at(agenda, k)->test_case, id);
            is_up_to_markers |= !job_at(agenda, k)->names_case;
        }
        if (is_used)
            continue;
        g_autofree char *warning = g_strdup_printf(
            "%s: manual: no case that is judged here has the check \"%s\"", place, id);
        if (is_up_to_markers)
            g_array_append_vals(agenda->doubts,
                                &(SbcNamedValue){ g_string_chunk_insert(agenda->strings, id),
                                                  g_string_chunk_insert(agenda->strings, warning) },
                                1);
        else
            sbc_reading_warn(agenda->reading, "%s", warning);
    }
}

/* The rows' cases add up, and where they differ on the attempts a failure stands. */
static void note_campaign_keys(SbcSettings *of_rows, const SbcSettings *row)
{
    for (guint i = 0; i < row->cases->len; i++) {
        if (!g_ptr_array_find_with_equal_func(of_rows->cases, row->cases->pdata[i], g_str_equal,
                                              NULL))
            sbc_settings_set(of_rows, "cases", row->cases->pdata[i], NULL);
    }
    if (row->attempts && of_rows->attempts != SBC_ATTEMPTS_ALL)
        sbc_settings_set(of_rows, "attempts", row->attempts == SBC_ATTEMPTS_ALL ? "all" : "latest",
                         NULL);
}

static SbcSettings *settings_in_force(Builder *builder, const SbcSettings *lowest,
                                      const SbcSettings *row)
{
    const SbcSettings *ranks[] = { lowest, row, builder->highest };
    SbcSettings *settings = sbc_settings_new();
    for (size_t i = 0; i < G_N_ELEMENTS(ranks); i++) {
        if (ranks[i])
            sbc_settings_overlay(settings, ranks[i]);
    }
    g_ptr_array_add(builder->agenda->settings, settings);
    sbc_catalogue_check_waivers(builder->rules, settings, builder->waived,
                                builder->agenda->reading);
    return settings;
}

/* The pieces need not all be named for the case, but none may be named for another. */
static void merge_into(SbcJob *whole, const SbcJob *piece, const char *path)
{
    if (!whole->error && piece->error)
        whole->error = g_strdup(piece->error);
    if (!whole->test_case) {
        whole->test_case = piece->test_case;
        whole->chosen = piece->chosen;
    } else if (piece->test_case && piece->test_case != whole->test_case && !whole->error) {
        whole->error = g_strdup_printf("%s: it is named for %s, another piece for %s; give --tc",
                                       path, piece->test_case->id, whole->test_case->id);
    }
    g_ptr_array_add(whole->paths, g_strdup(path));
}

static void add_file(Builder *builder, const Group *group, const SbcFound *file)
{
    SbcAgenda *agenda = builder->agenda;
    SbcJob job = group->model;
    g_ptr_array_add(agenda->reading->files, g_strdup(file->path));
    if (!job.names_case && strcmp(file->path, "-") != 0)
        job.test_case = sbc_case_of_path(builder->rules, file->path, file->depth, &job.chosen);
    job.names_case |= builder->options->messages; /* markers leave none out of a listing */
    if (!job.error)
        job.error = file->error;
    if (!builder->options->merge || agenda->jobs->len == group->first_job) {
        SbcJob empty = job;
        empty.paths = g_ptr_array_new_with_free_func(g_free);
        empty.error = NULL;
        g_array_append_val(agenda->jobs, empty);
    }
    merge_into(job_at(agenda, agenda->jobs->len - 1), &job, file->path);
}

/* A folder may hold what a plan has named, and a piece that is merged twice would seem a retry. */
static bool is_new(Builder *builder, const Group *group, const char *path, bool was_found)
{
    bool merge = builder->options->merge;
    SbcFileStatus status;
    if ((!merge && builder->options->plans->len == 0) || !sbc_path_status(path, &status))
        return true;
    bool first_time = sbc_file_set_add(builder->planned, &status);
    return first_time || group->model.place || (!was_found && !merge);
}

static void add_path(Builder *builder, const Group *group, char *path)
{
    if (strcmp(path, "-") == 0 || !g_file_test(path, G_FILE_TEST_IS_DIR)) {
        if (is_new(builder, group, path, false))
            add_file(builder, group, &(SbcFound){ .path = path, .depth = 1 });
        return;
    }
    g_autoptr(GArray) found = sbc_search_captures(path, builder->agenda->reading);
    builder->agenda->is_batch |= !builder->options->merge;
    for (guint i = 0; i < found->len; i++) {
        const SbcFound *file = &g_array_index(found, SbcFound, i);
        if (is_new(builder, group, file->path, true))
            add_file(builder, group, file);
    }
}

static Group group_new(Builder *builder, const SbcSettings *row)
{
    return (Group){
        .model = { .test_case = builder->test_case,
                   .chosen = builder->test_case ? SBC_CHOSEN_BY_OPTION : SBC_CHOSEN_NOT,
                   .names_case = builder->options->test_case != NULL,
                   .iteration = builder->options->iteration,
                   .extent = builder->options->extent,
                   .settings = settings_in_force(builder, builder->lowest, row),
                   .above_markers = settings_in_force(builder, NULL, row) },
        .first_job = builder->agenda->jobs->len,
    };
}

/* Wrong usage, where it is known before the markers are read. */
static bool check_iteration(const Builder *builder, const Group *group, GError **error)
{
    const SbcJob *job = &group->model;
    if (!job->names_case || job->error ||
        sbc_case_has_iteration(job->test_case, builder->options->iteration, error))
        return true;
    g_prefix_error(error, "--iteration: ");
    return false;
}

static bool add_row(Builder *builder, const SbcPlanRow *row, GError **error)
{
    Group group = group_new(builder, row->settings);
    g_autofree char *mistake = g_strdup(row->error);
    g_autoptr(GError) problem = NULL;
    group.model.place = g_string_chunk_insert(builder->agenda->strings, row->place);
    if (row->unread)
        group.model.unread = g_string_chunk_insert(builder->agenda->strings, row->unread);
    sbc_extent_inherit(&group.model.extent, &row->extent);
    if (!group.model.iteration)
        group.model.iteration = row->iteration;
    if (!group.model.names_case && row->test_case) {
        group.model.names_case = true;
        if (!sbc_case_named(builder->rules, row->test_case, &group.model.test_case, &problem) &&
            !mistake)
            mistake = g_strdup_printf("%s: %s", row->place, problem->message);
        group.model.chosen = group.model.test_case ? SBC_CHOSEN_BY_PLAN : SBC_CHOSEN_NOT;
    }
    if (!mistake && !sbc_settings_are_usable(group.model.settings, &problem))
        mistake = g_strdup_printf("%s: %s", row->place, problem->message);
    SbcFileStatus status;
    if (!mistake && !sbc_path_status(row->file, &status))
        mistake = g_strdup_printf("%s: %s: %s", row->place, row->file, g_strerror(errno));
    group.model.error = mistake;
    add_path(builder, &group, row->file);
    note_campaign_keys(builder->of_rows, row->settings);
    warn_of_idle_results(builder, row->settings, group.first_job, row->place);
    return check_iteration(builder, &group, error);
}

static bool add_plans(Builder *builder, GError **error)
{
    const GPtrArray *plans = builder->options->plans;
    for (guint i = 0; i < plans->len; i++) {
        g_autoptr(GArray) rows = sbc_plan_read(plans->pdata[i], builder->agenda->reading, error);
        if (!rows)
            return false;
        for (guint n = 0; n < rows->len; n++) {
            if (!add_row(builder, &g_array_index(rows, SbcPlanRow, n), error))
                return false;
        }
    }
    return true;
}

static bool add_captures(Builder *builder, GError **error)
{
    const GPtrArray *captures = builder->options->captures;
    Group group = group_new(builder, NULL);
    if (captures->len && !sbc_settings_are_usable(group.model.settings, error))
        return false;
    unsigned dashes = 0;
    for (guint i = 0; i < captures->len; i++) {
        dashes += strcmp(captures->pdata[i], "-") == 0;
        add_path(builder, &group, captures->pdata[i]);
    }
    if (dashes > 1)
        return sbc_fail(error, "standard input can be read only once");
    if (dashes > 0 && sbc_is_terminal(STDIN_FILENO))
        return sbc_fail(error, "standard input is a terminal; pipe a capture into it");
    return check_iteration(builder, &group, error);
}

static bool assign(SbcRank *rank, const char *assignment, GError **error)
{
    const char *value = NULL;
    g_autofree char *key = sbc_settings_split(sbc_habit_plain_key(assignment), &value, error);
    if (!key)
        return false;
    if (!sbc_key_find(key, &(SbcKey){ 0 }, NULL) && sbc_habit_of_key(key))
        return sbc_fail(error, "no setting is called \"%s\"; %s", key, sbc_habit_of_key(key));
    return sbc_rank_set(rank, key, value, error);
}

static SbcSettings *command_line_settings(const SbcOptions *options, SbcReading *reading,
                                          GError **error)
{
    g_autoptr(SbcRank) rank = sbc_rank_new(NULL, reading);
    for (guint i = 0; i < options->caps->len; i++) {
        if (!sbc_rank_set(rank, "cap", options->caps->pdata[i], error))
            return NULL;
    }
    for (guint i = 0; i < options->assignments->len; i++) {
        if (!assign(rank, options->assignments->pdata[i], error))
            return NULL;
    }
    return sbc_rank_settings(rank);
}

static void settle_campaign(Builder *builder)
{
    SbcAgenda *agenda = builder->agenda;
    agenda->campaign = settings_in_force(builder, builder->lowest, builder->of_rows);
    warn_of_idle_results(builder, builder->highest, 0, "-o");
    agenda->agreed = sbc_catalogue_agreed(builder->rules, agenda->campaign);
}

static bool fill(SbcAgenda *agenda, const SbcOptions *options, const SbcRules *rules,
                 GError **error)
{
    const SbcCase *test_case = NULL;
    if (options->test_case && !sbc_case_named(rules, options->test_case, &test_case, error))
        return false;
    g_autoptr(SbcSettings) highest = command_line_settings(options, agenda->reading, error);
    if (!highest)
        return false;
    g_autoptr(SbcProfile) profile = NULL;
    if (options->profile) {
        profile = sbc_profile_read(options->profile, agenda->reading, error);
        if (!profile)
            return false;
        agenda->types = profile->types;
    }
    g_autoptr(GHashTable) planned = sbc_file_set_new();
    g_autoptr(GHashTable) waived = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(SbcSettings) of_rows = sbc_settings_new();
    Builder builder = { options, rules,   agenda, test_case, profile ? profile->settings : NULL,
                        highest, planned, waived, of_rows };
    if (!add_plans(&builder, error) || !add_captures(&builder, error))
        return false;
    settle_campaign(&builder);
    if (options->results->len == 0)
        return true;
    agenda->results = sbc_results_read(options->results, agenda->reading, error);
    return agenda->results != NULL;
}

static void clear_job(void *element)
{
    SbcJob *job = element;
    g_ptr_array_unref(job->paths);
    g_free(job->error);
}

static void free_settings(void *settings)
{
    sbc_settings_free(settings);
}

SbcAgenda *sbc_agenda_new(const SbcOptions *options, const SbcRules *rules, GError **error)
{
    SbcAgenda *agenda = g_new(SbcAgenda, 1);
    *agenda = (SbcAgenda){ .jobs = g_array_new(FALSE, FALSE, sizeof(SbcJob)),
                           .reading = sbc_reading_new(),
                           .doubts = g_array_new(FALSE, FALSE, sizeof(SbcNamedValue)),
                           .strings = g_string_chunk_new(STRING_CHUNK),
                           .settings = g_ptr_array_new_with_free_func(free_settings) };
    g_array_set_clear_func(agenda->jobs, clear_job);
    sbc_reading_use_rules(agenda->reading, rules);
    if (!fill(agenda, options, rules, error)) {
        sbc_agenda_free(agenda);
        return NULL;
    }
    agenda->is_batch |= options->plans->len > 0 || agenda->jobs->len > 1;
    return agenda;
}

void sbc_agenda_free(SbcAgenda *agenda)
{
    if (!agenda)
        return;
    g_array_unref(agenda->jobs);
    g_array_unref(agenda->doubts);
    g_string_chunk_free(agenda->strings);
    sbc_reading_free(agenda->reading);
    g_ptr_array_unref(agenda->settings);
    g_clear_pointer(&agenda->agreed, g_hash_table_unref);
    sbc_results_free(agenda->results);
    g_free(agenda);
}

static bool shares_load(const SbcJob *a, const SbcJob *b)
{
    bool is_same = a->paths->len == b->paths->len;
    for (guint i = 0; is_same && i < a->paths->len; i++)
        is_same = strcmp(a->paths->pdata[i], b->paths->pdata[i]) == 0;
    return is_same && sbc_load_is_shared_by(a->settings, b->settings);
}

GPtrArray *sbc_agenda_shares(const SbcAgenda *agenda)
{
    GPtrArray *shares = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    g_autoptr(GHashTable) by_path = g_hash_table_new(g_str_hash, g_str_equal);
    for (guint i = 0; i < agenda->jobs->len; i++) {
        const SbcJob *job = job_at(agenda, i);
        GArray *share = job->error ? NULL : g_hash_table_lookup(by_path, job->paths->pdata[0]);
        if (!share || !shares_load(job, job_at(agenda, g_array_index(share, guint, 0)))) {
            share = g_array_new(FALSE, FALSE, sizeof(guint));
            g_ptr_array_add(shares, share);
        }
        if (!job->error)
            g_hash_table_insert(by_path, job->paths->pdata[0], share);
        g_array_append_val(share, i);
    }
    return shares;
}
