#include "cli/batch.h"

#include "base/error.h"
#include "cli/agenda.h"
#include "cli/files.h"
#include "cli/output.h"
#include "cli/pool.h"
#include "cli/search.h"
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

typedef struct {
    const SbcOptions *options;
    const SbcAgenda *agenda;
    SbcReportOptions reporting;
    SbcJobOptions judging;
    GArray *targets; /* of Target */
    SbcOutput *copy;
    SbcProgress progress;
    size_t done;
    SbcExit status;
} Batch;

/* All that is kept of a capture until its turn comes. */
typedef struct {
    SbcExit status;
    bool was_judged;
    GPtrArray *errors;
    SbcReportSection *sections[]; /* one for each target */
} Result;

static Target *target_at(const Batch *batch, guint index)
{
    return &g_array_index(batch->targets, Target, index);
}

static void add_input(GHashTable *inputs, const char *path)
{
    struct stat status;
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
        g_autoptr(GArray) found = sbc_search_files(*folder);
        for (guint i = 0; i < found->len; i++) {
            const char *path = g_array_index(found, SbcFound, i).path;
            g_autofree char *name = g_ascii_strdown(path, -1);
            if (g_str_has_suffix(name, ".yaml") || g_str_has_suffix(name, ".yml"))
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
    target.options.colour = target.is_screen && sbc_stdout_takes_colour();
    g_array_append_val(batch->targets, target);
    return true;
}

static bool open_copy(Batch *batch, GHashTable *inputs, GError **error)
{
    const char *path = batch->options->copy;
    if (batch->agenda->jobs->len > 1)
        return sbc_fail(error, "-w copies one capture, and here are %u; name one, or give --merge",
                        batch->agenda->jobs->len);
    if (strcmp(path, "-") == 0 && isatty(STDOUT_FILENO))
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
    batch->judging = (SbcJobOptions){ .strict = batch->options->strict,
                                      .results = batch->agenda->results,
                                      .hash = batch->copy || batch->agenda->results,
                                      .replay = batch->copy != NULL };
    for (guint i = 0; i < batch->targets->len; i++) {
        Target *target = target_at(batch, i);
        target->report = sbc_report_new(&target->options, sbc_output_stream(target->output));
        batch->judging.hash |= sbc_report_needs_hash(target->report);
        if (sbc_report_needs_runs(target->report))
            batch->judging.recognise = rules;
    }
    batch->judging.brief =
        !batch->judging.recognise && !batch->copy && !sbc_takes_latest(&batch->reporting);
}

static bool write_copy(const Batch *batch, const SbcJudged *judged, GError **error)
{
    g_autoptr(SbcCopy) copy =
        sbc_copy_new(&batch->reporting, sbc_judged_subject(judged), sbc_output_stream(batch->copy));
    return sbc_judged_replay(judged, sbc_copy_frame, copy, error) &&
           sbc_output_commit(batch->copy, error);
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

static void *work(size_t index, void *context)
{
    const Batch *batch = context;
    g_autoptr(SbcJudged) judged =
        sbc_job_judge(&g_array_index(batch->agenda->jobs, SbcJob, index), &batch->judging);
    const SbcSubject *subject = sbc_judged_subject(judged);
    Result *result = g_malloc0(sizeof(Result) + batch->targets->len * sizeof(SbcReportSection *));
    for (guint i = 0; i < batch->targets->len; i++)
        result->sections[i] = sbc_report_render(target_at(batch, i)->report, subject);

    /* With a copy there is one job, and so no other thread. */
    g_autoptr(GError) error = NULL;
    const GPtrArray *refusals = sbc_judged_refusals(judged);
    result->errors = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < refusals->len; i++)
        g_ptr_array_add(result->errors, g_strdup(refusals->pdata[i]));
    if (!subject->outcome)
        g_ptr_array_add(result->errors, g_strdup(subject->error));
    else if (batch->copy && !write_copy(batch, judged, &error))
        g_ptr_array_add(result->errors, g_strdup(error->message));
    result->was_judged = subject->outcome != NULL;
    result->status = result->was_judged && !result->errors->len ? status_of(batch, subject->outcome)
                                                                : SBC_EXIT_ERROR;
    return result;
}

static bool deliver(void *data, void *context)
{
    Batch *batch = context;
    g_autofree Result *result = data;
    g_autoptr(GPtrArray) errors = result->errors;
    bool any_output_works = false;
    if (errors->len || (batch->progress.shown && isatty(STDOUT_FILENO)))
        sbc_progress_clear(&batch->progress);
    for (guint i = 0; i < batch->targets->len; i++) {
        Target *target = target_at(batch, i);
        /* For one bad file, the line on standard error says it all. */
        target->is_silent = target->is_screen && !result->was_judged && !batch->agenda->is_batch;
        if (target->is_silent)
            sbc_report_section_free(result->sections[i]);
        else
            sbc_report_add(target->report, result->sections[i]);
        any_output_works |= sbc_output_check(target->output);
    }
    for (guint i = 0; i < errors->len; i++)
        sbc_complain(errors->pdata[i]);
    batch->status = sbc_exit_worst(batch->status, result->status);
    sbc_progress_show(&batch->progress, ++batch->done);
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

static void judge_all(Batch *batch, const SbcRules *rules)
{
    const SbcAgenda *agenda = batch->agenda;
    for (guint i = 0; i < agenda->reading->warnings->len; i++)
        sbc_warn(agenda->reading->warnings->pdata[i]);
    begin_reports(batch, rules);
    batch->progress = sbc_progress_start(agenda->jobs->len);
    sbc_progress_show(&batch->progress, 0);
    sbc_pool_run(&(SbcPoolTask){ work, deliver, batch }, agenda->jobs->len, batch->options->jobs);
    sbc_progress_clear(&batch->progress);
    finish_reports(batch);
    if (sbc_takes_latest(&batch->reporting) && batch->targets->len > 0 &&
        batch->status != SBC_EXIT_ERROR && !batch->options->messages)
        batch->status = status_of_verdict(sbc_report_verdict(target_at(batch, 0)->report));
    g_autofree char *unused = agenda->results ? sbc_results_unused(agenda->results) : NULL;
    if (unused)
        sbc_warn(unused);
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
