#include "campaign/job.h"

#include "campaign/choice.h"
#include "campaign/manual.h"
#include "judge/nearest.h"

struct SbcTask {
    SbcSubject subject;
    SbcRecording *recording;
    SbcSubjectFile *unread; /* the files of a job that has no load */
    SbcSettings *marked;    /* the settings, if a marker has a say in them */
    const SbcCase *outranked;
    const char *unread_cell;
    char *error, *satisfied;
    SbcOutcome *outcome;
    GArray *findings; /* the outcome's own, if there are more to add */
};

void sbc_task_forget(SbcTask *task)
{
    task->subject.outcome = NULL;
    g_clear_pointer(&task->outcome, sbc_outcome_free);
    g_clear_pointer(&task->satisfied, g_free);
    g_clear_pointer(&task->findings, g_array_unref);
}

static void free_task(void *data)
{
    SbcTask *task = data;
    sbc_task_forget(task);
    g_free(task->unread);
    sbc_settings_free(task->marked);
    g_free(task->error);
    g_free(task);
}

const SbcSubject *sbc_task_subject(const SbcTask *task)
{
    return &task->subject;
}

/* ---- Dividing ---- */

static SbcTask *task_new(const SbcJob *job, const SbcLoad *load, SbcPart part)
{
    SbcTask *task = g_new0(SbcTask, 1);
    if (load) {
        task->recording = load->recording;
    } else {
        task->unread = g_new0(SbcSubjectFile, job->paths->len);
        for (guint i = 0; i < job->paths->len; i++)
            task->unread[i].name = job->paths->pdata[i];
    }
    task->subject =
        (SbcSubject){ .files = load ? load->files : task->unread,
                      .file_count = job->paths->len,
                      .test_case = job->test_case,
                      .chosen = job->chosen,
                      .iteration = job->iteration,
                      .part = part,
                      .settings = job->settings,
                      .error = load && load->error ? load->error->message : job->error };
    return task;
}

/* `place` may be NULL. The caller frees the line. */
static char *line_about(const SbcJob *job, const char *place, const char *words)
{
    return g_strdup_printf("%s%s%s: %s", place ? place : "", place ? ": " : "",
                           (const char *)job->paths->pdata[0], words);
}

static void spoil(SbcTask *task, const SbcJob *job, const char *place, const char *cause)
{
    if (!task->subject.error)
        task->subject.error = task->error = line_about(job, place, cause);
}

static SbcTask *marked_task(const SbcJob *job, const SbcLoad *load, const SbcMarkedPart *marked,
                            SbcPart part)
{
    SbcTask *task = task_new(job, load, part);
    SbcSubject *subject = &task->subject;
    subject->test_case = marked->test_case;
    subject->chosen = marked->test_case ? SBC_CHOSEN_BY_MARKER : SBC_CHOSEN_NOT;
    if (marked->error) {
        subject->iteration = 0;
        spoil(task, job, NULL, marked->error);
        return task;
    }
    if (!subject->iteration)
        subject->iteration = marked->marker.iteration;
    subject->settings = task->marked = sbc_settings_new();
    sbc_settings_overlay(task->marked, job->settings);
    sbc_settings_overlay(task->marked, marked->marker.settings);
    sbc_settings_overlay(task->marked, job->above_markers);
    return task;
}

static bool has_messages(const SbcLoad *load, SbcPart part)
{
    for (size_t i = 0; i < sbc_recording_count(load->recording); i++) {
        uint32_t frame = sbc_recording_message(load->recording, i)->frame;
        if (frame >= part.first)
            return sbc_part_has(part, frame);
    }
    return false;
}

static void warn_of_unmarked_start(const SbcJob *job, const SbcLoad *load, SbcPart range,
                                   GPtrArray *warnings)
{
    uint32_t first = sbc_markers_part(load->markers, 0)->frames.first;
    if (first <= 1 || !sbc_part_narrow(&range, (SbcPart){ 1, first - 1 }) ||
        !has_messages(load, range))
        return;
    g_autofree char *words = g_strdup_printf("the messages before the marker on frame %u are not "
                                             "judged; mark frame 1 with a case, tc:none or tc:skip",
                                             first);
    g_ptr_array_add(warnings, line_about(job, NULL, words));
}

static void add_marked_tasks(GPtrArray *tasks, const SbcJob *job, const SbcLoad *load,
                             SbcPart range, GPtrArray *warnings)
{
    for (size_t i = 0; i < sbc_markers_count(load->markers); i++) {
        const SbcMarkedPart *marked = sbc_markers_part(load->markers, i);
        SbcPart part = marked->frames;
        /* The markers on packets may leave the file's own no more than the handshake. */
        bool is_idle = !part.first && part.last && !has_messages(load, part);
        if (!sbc_part_narrow(&part, range) || (!marked->error && (marked->is_skipped || is_idle)))
            continue;
        if (marked->warning)
            g_ptr_array_add(warnings, line_about(job, NULL, marked->warning));
        g_ptr_array_add(tasks, marked_task(job, load, marked, part));
    }
    if (tasks->len > 0)
        warn_of_unmarked_start(job, load, range, warnings);
}

static SbcTask *unmarked_task(const SbcJob *job, const SbcLoad *load, SbcPart range)
{
    SbcTask *task = task_new(job, load, range);
    const SbcCase *named = job->outranked;
    for (size_t i = 0; i < sbc_markers_count(load->markers); i++) {
        const SbcMarkedPart *marked = sbc_markers_part(load->markers, i);
        SbcPart part = marked->frames;
        if (marked->test_case && sbc_part_narrow(&part, range) && has_messages(load, part) &&
            (named = marked->test_case) != job->test_case)
            break;
    }
    task->unread_cell = job->unread;
    task->outranked = named != job->test_case ? named : NULL;
    return task;
}

static void divide(GPtrArray *tasks, const SbcJob *job, const SbcLoad *load, GPtrArray *warnings)
{
    g_autoptr(GError) error = NULL;
    SbcPart range = { 0 };
    if (!sbc_extent_resolve(&job->extent, load->stamps, load->frame_count, &range, &error)) {
        g_ptr_array_add(tasks, task_new(job, load, job->extent.frames));
        spoil(tasks->pdata[0], job, job->place, error->message);
        return;
    }
    bool is_marked = !job->names_case && sbc_markers_count(load->markers) > 0;
    if (is_marked)
        add_marked_tasks(tasks, job, load, range, warnings);
    if (tasks->len > 0)
        return;
    if (is_marked && !range.first && !range.last)
        g_ptr_array_add(warnings, line_about(job, NULL, "it is all marked tc:skip"));
    else
        g_ptr_array_add(tasks, unmarked_task(job, load, range));
}

GPtrArray *sbc_job_tasks(const SbcJob *job, const SbcLoad *load, GPtrArray *warnings)
{
    GPtrArray *tasks = g_ptr_array_new_with_free_func(free_task);
    if (!load || load->error)
        g_ptr_array_add(tasks, task_new(job, load, job->extent.frames));
    else
        divide(tasks, job, load, warnings);
    for (guint i = 0; i < tasks->len; i++) {
        SbcTask *task = tasks->pdata[i];
        g_autoptr(GError) error = NULL;
        if (sbc_case_has_iteration(task->subject.test_case, task->subject.iteration, &error))
            continue;
        spoil(task, job, job->place, error->message);
        task->subject.iteration = 0;
    }
    return tasks;
}

/* ---- Judging ---- */

static void add_finding(SbcTask *task, const SbcFinding *finding)
{
    SbcOutcome *outcome = task->outcome;
    if (!task->findings) {
        task->findings = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
        g_array_append_vals(task->findings, outcome->findings, (guint)outcome->finding_count);
    }
    g_array_append_vals(task->findings, finding, 1);
    outcome->findings = &g_array_index(task->findings, SbcFinding, 0);
    outcome->finding_count = task->findings->len;
    outcome->counts[finding->result]++;
}

static void apply_results(SbcTask *task, SbcResults *results, GPtrArray *refusals)
{
    guint known = refusals->len;
    if (results)
        sbc_results_apply(results, &task->subject, task->outcome, refusals);
    else
        sbc_manual_apply(task->outcome, task->subject.settings, NULL, NULL);
    /* Whoever signs the report does not see standard error. */
    for (guint i = known; i < refusals->len; i++)
        add_finding(task,
                    &(SbcFinding){ .id = "capture.saved-result",
                                   .says = "A saved result is for this capture as it is now",
                                   .actual = refusals->pdata[i],
                                   .advice = "make the check again, and save the results anew",
                                   .result = SBC_WARN,
                                   .topic = SBC_ABOUT_CAPTURE });
}

static void note_other_cases(SbcTask *task, const SbcRules *rules)
{
    SbcNearness nearness = { task->recording, task->subject.settings, rules };
    task->satisfied = sbc_satisfied_instead(&nearness, task->outcome, task->subject.part);
    if (task->satisfied)
        add_finding(task, &(SbcFinding){ .id = SBC_SATISFIES_ANOTHER,
                                         .says = "The traffic satisfies another case",
                                         .actual = task->satisfied,
                                         .advice = "if that was meant, judge it as that case",
                                         .result = SBC_NOTE,
                                         .topic = SBC_ABOUT_CAPTURE });
}

SbcJudgeOptions sbc_task_judging(const SbcTask *task, const SbcJobOptions *options)
{
    const SbcSubject *subject = &task->subject;
    return (SbcJudgeOptions){
        .settings = subject->settings,
        .test_case = subject->test_case,
        .iteration = subject->iteration,
        .part = subject->part,
        .strict = options->strict,
        .brief = options->brief && !options->results && subject->settings->manual->len == 0,
        .recognise = subject->test_case ? NULL : options->recognise,
        .threads = options->threads,
    };
}

void sbc_task_judge(SbcTask *task, const SbcJobOptions *options, GPtrArray *refusals)
{
    SbcSubject *subject = &task->subject;
    if (subject->error)
        return;
    SbcJudgeOptions judging = sbc_task_judging(task, options);
    subject->outcome = task->outcome = sbc_judge(task->recording, &judging);
    if (subject->test_case && subject->outcome->verdict != SBC_PASS && options->recognise)
        note_other_cases(task, options->recognise);
    apply_results(task, options->results, refusals);
    if (task->unread_cell)
        add_finding(task, &(SbcFinding){ .id = "capture.plan",
                                         .says = "Every cell of the plan's row is read",
                                         .actual = task->unread_cell,
                                         .result = SBC_WARN,
                                         .topic = SBC_ABOUT_CAPTURE });
    if (task->outranked)
        add_finding(task,
                    &(SbcFinding){
                        .id = "capture.named-otherwise",
                        .says = "The case that was chosen outranks the one that the capture names",
                        .actual = task->outranked->id,
                        .result = SBC_NOTE,
                        .topic = SBC_ABOUT_CAPTURE });
}
