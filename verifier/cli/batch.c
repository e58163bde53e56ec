#include "cli/batch.h"

#include "base/error.h"
#include "base/pool.h"
#include "campaign/catalogue.h"
#include "cli/agenda.h"
#include "cli/files.h"
#include "cli/load.h"
#include "cli/output.h"
#include "cli/search.h"
#include "cli/watch.h"
#include "report/copy.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    SbcOutput *output;
    SbcReportOptions options;
    SbcReport *report;
    bool is_screen; /* text on standard output */
    bool is_silent;
} Target;

/* All that is kept of a job until its turn comes. */
typedef struct {
    SbcExit status;
    GPtrArray *cases; /* of its tasks; NULL for the protocol checks */
    bool was_judged;  /* every one of them */
    GPtrArray *errors, *warnings;
    GPtrArray *sections; /* for each task, one for each target */
} Result;

typedef struct {
    const SbcOptions *options;
    const SbcAgenda *agenda;
    SbcReportOptions reporting;
    SbcLoadOptions loading;
    SbcJobOptions judging;
    GArray *targets; /* of Target */
    SbcOutput *copy;
    SbcProgress progress;
    GPtrArray *shares; /* see sbc_agenda_shares() */
    Result *results;   /* one for each job */
    size_t loads_done, jobs_done;
    GPtrArray *cases; /* of all tasks so far */
    SbcExit status;
} Batch;

static const SbcJob *job_at(const Batch *batch, size_t index)
{
    return &g_array_index(batch->agenda->jobs, SbcJob, index);
}

static Target *target_at(const Batch *batch, guint index)
{
    return &g_array_index(batch->targets, Target, index);
}

static void add_input(GHashTable *inputs, const char *path)
{
    SbcFileStatus status;
    if (sbc_file_status(path, STDIN_FILENO, &status))
        sbc_file_set_add(inputs, &status);
}

static GHashTable *all_inputs(const Batch *batch)
{
    GHashTable *inputs = sbc_file_set_new();
    const GPtrArray *files = batch->agenda->reading->files;
    for (guint i = 0; i < files->len; i++)
        add_input(inputs, files->pdata[i]);
    for (char **folder = (char **)batch->options->rule_folders->pdata; *folder; folder++) {
        g_autoptr(GArray) found = sbc_search_files(*folder, SBC_ANY_DEPTH);
        for (guint i = 0; i < found->len; i++) {
            const char *path = g_array_index(found, SbcFound, i).path;
            if (sbc_is_rule_file(path))
                add_input(inputs, path);
        }
    }
    return inputs;
}

static bool add_target(Batch *batch, const char *path, SbcFormat format, GHashTable *inputs,
                       GError **error)
{
    if (batch->options->messages && format != SBC_FORMAT_TEXT && format != SBC_FORMAT_JSON)
        return sbc_fail(error, "--messages is written as text or json");
    bool is_stdout = strcmp(path, "-") == 0;
    Target target = { .output = sbc_output_open(path, inputs, error),
                      .is_screen = is_stdout && format == SBC_FORMAT_TEXT };
    if (!target.output)
        return false;
    target.options = batch->reporting;
    target.options.format = format;
    target.options.quiet = is_stdout && batch->options->quiet;
    target.options.colour = target.is_screen && sbc_takes_colour(STDOUT_FILENO);
    g_array_append_val(batch->targets, target);
    return true;
}

static bool open_copy(Batch *batch, GHashTable *inputs, GError **error)
{
    const char *path = batch->options->copy;
    if (batch->agenda->jobs->len > 1)
        return sbc_fail(error, "-w copies one capture, and here are %u; name one, or give --merge",
                        batch->agenda->jobs->len);
    if (strcmp(path, "-") == 0 && sbc_is_terminal(STDOUT_FILENO))
        return sbc_fail(error, "-w -: standard output is a terminal; redirect it");
    batch->copy = sbc_output_open(path, inputs, error);
    return batch->copy != NULL;
}

static bool open_outputs(Batch *batch, GError **error)
{
    const SbcOptions *options = batch->options;
    g_autoptr(GHashTable) inputs = all_inputs(batch);
    if (g_strcmp0(options->copy, "-") != 0 &&
        !add_target(batch, "-", options->format, inputs, error))
        return false;
    for (guint i = 0; i < options->reports->len; i++) {
        const char *path = options->reports->pdata[i];
        SbcFormat format = SBC_FORMAT_TEXT;
        if (!sbc_format_of_file(path, &format, error) ||
            !add_target(batch, path, format, inputs, error))
            return false;
    }
    return !options->copy || open_copy(batch, inputs, error);
}

/* Not before every output is open: a report may begin to write at once. */
static void begin_reports(Batch *batch, const SbcRules *rules)
{
    batch->loading = (SbcLoadOptions){ .rules = rules,
                                       .hash = batch->copy || batch->agenda->results,
                                       .replay = batch->copy != NULL };
    batch->judging =
        (SbcJobOptions){ .strict = batch->options->strict, .results = batch->agenda->results };
    for (guint i = 0; i < batch->targets->len; i++) {
        Target *target = target_at(batch, i);
        target->report = sbc_report_new(&target->options, sbc_output_stream(target->output));
        batch->loading.hash |= sbc_report_needs_hash(target->report);
        if (sbc_report_needs_runs(target->report))
            batch->judging.recognise = rules;
    }
    batch->judging.brief = !batch->judging.recognise && !batch->copy &&
                           batch->agenda->campaign->attempts != SBC_ATTEMPTS_LATEST;
}

/* For one capture whose markers have turned out to divide it. There is then no other thread. */
static void become_batch(Batch *batch)
{
    batch->reporting.batch = true;
    for (guint i = 0; i < batch->targets->len; i++)
        sbc_report_make_batch(target_at(batch, i)->report);
}

static SbcExit status_of_verdict(SbcResult verdict)
{
    if (verdict == SBC_PASS)
        return SBC_EXIT_PASS;
    return verdict == SBC_FAIL ? SBC_EXIT_FAIL : SBC_EXIT_INCONCLUSIVE;
}

static SbcExit status_of(const Batch *batch, const SbcOutcome *outcome)
{
    if (batch->options->messages)
        return outcome->event_count > 0 ? SBC_EXIT_PASS : SBC_EXIT_INCONCLUSIVE;
    return status_of_verdict(outcome->verdict);
}

static bool write_copy(const Batch *batch, const SbcLoad *load, SbcCopy *copy, GError **error)
{
    if (!sbc_load_replay(load, sbc_copy_frame, copy, error))
        return false;
    sbc_copy_finish(copy);
    return sbc_output_commit(batch->copy, error);
}

static void judge_task(const Batch *batch, SbcTask *task, SbcCopy *copy, Result *result)
{
    sbc_task_judge(task, &batch->judging, result->errors);
    const SbcSubject *subject = sbc_task_subject(task);
    for (guint i = 0; i < batch->targets->len; i++)
        g_ptr_array_add(result->sections, sbc_report_render(target_at(batch, i)->report, subject));
    g_ptr_array_add(result->cases, (void *)subject->test_case);
    if (!subject->outcome) {
        g_ptr_array_add(result->errors, g_strdup(subject->error));
        result->was_judged = false;
        return;
    }
    if (copy)
        sbc_copy_add(copy, subject);
    result->status = sbc_exit_worst(result->status, status_of(batch, subject->outcome));
    sbc_task_forget(task);
}

static Result judge_job(Batch *batch, const SbcJob *job, const SbcLoad *load)
{
    Result result = { .was_judged = true,
                      .errors = g_ptr_array_new_with_free_func(g_free),
                      .warnings = g_ptr_array_new_with_free_func(g_free),
                      .cases = g_ptr_array_new(),
                      .sections = g_ptr_array_new() };
    g_autoptr(GPtrArray) tasks = sbc_job_tasks(job, load, result.warnings);
    if (tasks->len != 1 && !batch->reporting.batch)
        become_batch(batch);
    /* With a copy there is one job, and so no other thread. */
    g_autoptr(SbcCopy) copy =
        batch->copy ? sbc_copy_new(&batch->reporting, sbc_output_stream(batch->copy)) : NULL;
    for (guint i = 0; i < tasks->len; i++)
        judge_task(batch, tasks->pdata[i], copy, &result);

    g_autoptr(GError) error = NULL;
    if (copy && result.was_judged && tasks->len > 0 && !write_copy(batch, load, copy, &error))
        g_ptr_array_add(result.errors, g_strdup(error->message));
    if (result.errors->len > 0)
        result.status = SBC_EXIT_ERROR;
    return result;
}

/* Never where a program reads it. */
static FILE *terminal_for_news(const Batch *batch)
{
    if (sbc_is_terminal(STDERR_FILENO))
        return stderr;
    bool has_screen = batch->targets->len > 0 && target_at(batch, 0)->is_screen;
    return has_screen && sbc_is_terminal(STDOUT_FILENO) ? stdout : NULL;
}

static SbcLoad *load_for(const Batch *batch, const GArray *share)
{
    const SbcJob *job = job_at(batch, g_array_index(share, guint, 0));
    if (job->error)
        return NULL;
    SbcLoadOptions options = batch->loading;
    options.settings = job->settings;
    for (guint i = 0; i < share->len; i++)
        options.stamps |=
            sbc_extent_has_times(&job_at(batch, g_array_index(share, guint, i))->extent);
    if (batch->agenda->jobs->len > 1)
        return sbc_load_new(job->paths, &options);
    g_autoptr(SbcWatch) watch = sbc_watch_new(job, &batch->reporting, terminal_for_news(batch));
    options.on_news = sbc_watch_news;
    options.context = watch;
    return sbc_load_new(job->paths, &options);
}

/* No two threads have the same job, so they share no result. */
static void *work(size_t index, void *context)
{
    Batch *batch = context;
    GArray *share = batch->shares->pdata[index];
    g_autoptr(SbcLoad) load = load_for(batch, share);
    for (guint i = 0; i < share->len; i++) {
        guint job = g_array_index(share, guint, i);
        batch->results[job] = judge_job(batch, job_at(batch, job), load);
    }
    return share;
}

static void announce(Batch *batch, Result *result)
{
    if (result->errors->len || result->warnings->len ||
        (batch->progress.shown && sbc_is_terminal(STDOUT_FILENO)))
        sbc_progress_clear(&batch->progress);
    for (guint i = 0; i < result->warnings->len; i++)
        sbc_warn(result->warnings->pdata[i]);
    for (guint i = 0; i < result->sections->len; i++) {
        Target *target = target_at(batch, i % batch->targets->len);
        /* For one bad file, the line on standard error says it all. */
        target->is_silent = target->is_screen && !result->was_judged && !batch->reporting.batch;
        if (!target->is_silent)
            sbc_report_add(target->report, g_steal_pointer(&result->sections->pdata[i]));
        sbc_output_check(target->output);
    }
    for (guint i = 0; i < result->errors->len; i++)
        sbc_complain(result->errors->pdata[i]);
    batch->status = sbc_exit_worst(batch->status, result->status);
    g_ptr_array_extend(batch->cases, result->cases, NULL, NULL);
}

static void clear_result(Result *result)
{
    for (guint i = 0; result->sections && i < result->sections->len; i++)
        sbc_report_section_free(result->sections->pdata[i]);
    g_clear_pointer(&result->sections, g_ptr_array_unref);
    g_clear_pointer(&result->cases, g_ptr_array_unref);
    g_clear_pointer(&result->errors, g_ptr_array_unref);
    g_clear_pointer(&result->warnings, g_ptr_array_unref);
}

/* The loads are in the order of their first jobs, so all jobs before the next one's are done. */
static bool deliver(G_GNUC_UNUSED void *share, void *context)
{
    Batch *batch = context;
    size_t end = ++batch->loads_done < batch->shares->len
                     ? g_array_index((GArray *)batch->shares->pdata[batch->loads_done], guint, 0)
                     : batch->agenda->jobs->len;
    for (; batch->jobs_done < end; batch->jobs_done++) {
        announce(batch, &batch->results[batch->jobs_done]);
        clear_result(&batch->results[batch->jobs_done]);
    }
    sbc_progress_show(&batch->progress, batch->jobs_done);
    bool any_output_works = false;
    for (guint i = 0; i < batch->targets->len; i++)
        any_output_works |= sbc_output_check(target_at(batch, i)->output);
    return any_output_works;
}

static void finish_reports(Batch *batch)
{
    for (guint i = 0; i < batch->targets->len; i++) {
        const Target *target = target_at(batch, i);
        g_autoptr(GError) error = NULL;
        if (!target->is_silent)
            sbc_report_finish(target->report);
        if (!sbc_output_commit(target->output, &error)) {
            sbc_complain(error->message);
            batch->status = SBC_EXIT_ERROR;
        }
    }
}

static void clear_target(void *element)
{
    Target *target = element;
    g_clear_pointer(&target->report, sbc_report_free);
    sbc_output_free(target->output);
}

static void warn_of_unused_results(const Batch *batch)
{
    const SbcAgenda *agenda = batch->agenda;
    for (guint i = 0; i < agenda->doubts->len; i++) {
        const SbcNamedValue *doubt = &g_array_index(agenda->doubts, SbcNamedValue, i);
        bool is_used = false;
        for (guint k = 0; !is_used && k < batch->cases->len; k++)
            is_used = sbc_catalogue_has_manual(batch->cases->pdata[k], doubt->name);
        if (!is_used)
            sbc_warn(doubt->value);
    }
    g_autofree char *unused = agenda->results ? sbc_results_unused(agenda->results) : NULL;
    if (unused)
        sbc_warn(unused);
}

static void judge_all(Batch *batch, const SbcRules *rules)
{
    const SbcAgenda *agenda = batch->agenda;
    for (guint i = 0; i < agenda->reading->warnings->len; i++)
        sbc_warn(agenda->reading->warnings->pdata[i]);
    begin_reports(batch, rules);
    batch->progress = sbc_progress_start(agenda->jobs->len);
    sbc_progress_show(&batch->progress, 0);
    g_autoptr(GPtrArray) shares = batch->shares = sbc_agenda_shares(agenda);
    g_autofree Result *results = batch->results = g_new0(Result, agenda->jobs->len);
    g_autoptr(GPtrArray) cases = batch->cases = g_ptr_array_new();
    batch->judging.threads = batch->options->jobs / MAX(shares->len, 1U);
    sbc_pool_run(&(SbcPoolTask){ work, deliver, batch }, shares->len, batch->options->jobs);
    for (guint i = 0; i < agenda->jobs->len; i++)
        clear_result(&results[i]);
    if (cases->len == 0)
        batch->status = SBC_EXIT_INCONCLUSIVE;
    sbc_progress_clear(&batch->progress);
    finish_reports(batch);
    if (sbc_takes_latest(&batch->reporting) && batch->targets->len > 0 &&
        batch->status != SBC_EXIT_ERROR && !batch->options->messages)
        batch->status = status_of_verdict(sbc_report_verdict(target_at(batch, 0)->report));
    warn_of_unused_results(batch);
}

SbcExit sbc_batch_run(const SbcOptions *options, const SbcRules *rules, GError **error)
{
    g_autoptr(SbcAgenda) agenda = sbc_agenda_new(options, rules, error);
    if (!agenda)
        return SBC_EXIT_ERROR;
    g_autoptr(GArray) targets = g_array_new(FALSE, FALSE, sizeof(Target));
    g_array_set_clear_func(targets, clear_target);
    Batch batch = { .options = options,
                    .agenda = agenda,
                    .reporting = { .rules = rules,
                                   .types = agenda->types,
                                   .campaign = agenda->campaign,
                                   .agreed = agenda->agreed,
                                   .inputs =
                                       (const SbcInput *)(void *)agenda->reading->inputs->data,
                                   .input_count = agenda->reading->inputs->len,
                                   .batch = agenda->is_batch,
                                   .strict = options->strict,
                                   .verbose = options->verbose,
                                   .messages = options->messages },
                    .targets = targets };
    if (open_outputs(&batch, error))
        judge_all(&batch, rules);
    else
        batch.status = SBC_EXIT_ERROR;
    sbc_output_free(batch.copy);
    return batch.status;
}
