#include "cli/job.h"

#include "base/error.h"
#include "campaign/manual.h"
#include "cli/files.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *name;
    FILE *spool;      /* what a pipe held, if it must be read twice */
    char *spool_path; /* by which the spool can be opened */
    SbcTime first_stamp;
} Source;

struct SbcJudged {
    SbcSubject subject;
    Source *sources;
    SbcSubjectFile *files; /* one for each source */
    SbcRecording *recording;
    SbcOutcome *outcome;
    GError *error;
    GPtrArray *refusals;
    GArray *findings; /* the outcome's own, if there are refusals to add */
};

static bool copy_stream(FILE *in, FILE *out)
{
    char chunk[1 << 16];
    size_t size = 0;
    while ((size = fread(chunk, 1, sizeof chunk, in)) > 0) {
        if (fwrite(chunk, 1, size, out) != size)
            return false;
    }
    return !ferror(in) && fflush(out) == 0;
}

/* The spool has no name, so that nothing is left behind however the command ends. */
static bool make_rereadable(Source *source, GError **error)
{
    bool is_stdin = strcmp(source->name, "-") == 0;
    struct stat status;
    if (!is_stdin && (stat(source->name, &status) != 0 || !S_ISFIFO(status.st_mode)))
        return true;
    g_autofree char *temporary = NULL;
    int descriptor = g_file_open_tmp("sbcheck-XXXXXX", &temporary, error);
    if (descriptor < 0)
        return false;
    g_unlink(temporary);
    source->spool = fdopen(descriptor, "wb");
    source->spool_path = g_strdup_printf("/dev/fd/%d", descriptor);

    FILE *in = is_stdin ? stdin : fopen(source->name, "rb");
    bool copied = in && source->spool && copy_stream(in, source->spool);
    if (!copied)
        sbc_fail(error, "%s: cannot keep it in %s: %s", source->name, g_get_tmp_dir(),
                 g_strerror(errno));
    if (in && !is_stdin)
        fclose(in);
    return copied;
}

static bool read_source(const Source *source, uint32_t frames_before, bool hash, SbcFrameSink sink,
                        void *context, SbcCaptureInfo *info, GError **error)
{
    if (!source->spool)
        return sbc_capture_read(source->name, frames_before, hash, sink, context, info, error);
    g_autoptr(GError) problem = NULL;
    if (sbc_capture_read(source->spool_path, frames_before, hash, sink, context, info, &problem))
        return true;
    g_autoptr(GString) message = g_string_new(problem->message);
    g_string_replace(message, source->spool_path, source->name, 1);
    return sbc_fail(error, "%s", message->str);
}

static bool note_first_stamp(const SbcFrame *frame, void *source)
{
    ((Source *)source)->first_stamp = frame->time;
    return false;
}

static int compare_sources(const void *a, const void *b)
{
    const Source *first = a;
    const Source *second = b;
    if (first->first_stamp != second->first_stamp)
        return first->first_stamp < second->first_stamp ? -1 : 1;
    return sbc_compare_paths(first->name, second->name);
}

/* By time, since a ring buffer that has wrapped round reuses its first names for the last pieces.
 */
static bool prepare_sources(SbcJudged *judged, bool replay, GError **error)
{
    size_t count = judged->subject.file_count;
    for (size_t i = 0; i < count; i++) {
        Source *source = &judged->sources[i];
        SbcCaptureInfo info = { 0 };
        if ((replay || count > 1) && !make_rereadable(source, error))
            return false;
        if (count > 1 && !read_source(source, 0, false, note_first_stamp, source, &info, error))
            return false;
    }
    qsort(judged->sources, count, sizeof(Source), compare_sources);
    for (size_t i = 0; i < count; i++)
        judged->files[i].name = judged->sources[i].name;
    return true;
}

static bool feed(const SbcFrame *frame, void *net)
{
    return sbc_net_feed(net, frame);
}

static bool record(SbcJudged *judged, bool hash, GError **error)
{
    judged->recording = sbc_recording_new(judged->subject.settings);
    SbcNet *net = sbc_recording_net(judged->recording);
    uint32_t frames = 0;
    for (size_t i = 0; i < judged->subject.file_count; i++) {
        SbcSubjectFile *file = &judged->files[i];
        if (!read_source(&judged->sources[i], frames, hash, feed, net, &file->info, error))
            return false;
        const char *refusal = sbc_net_topology(net)->refusal;
        if (refusal)
            return sbc_fail(error, "%s: frame %u: %s", file->name, file->info.frame_count, refusal);
        if (file->info.cut_short)
            sbc_net_mark_cut_short(net);
        frames += file->info.frame_count;
    }
    return true;
}

static SbcJudged *judged_new(const SbcJob *job)
{
    SbcJudged *judged = g_new0(SbcJudged, 1);
    judged->refusals = g_ptr_array_new_with_free_func(g_free);
    judged->sources = g_new0(Source, job->paths->len);
    judged->files = g_new0(SbcSubjectFile, job->paths->len);
    for (guint i = 0; i < job->paths->len; i++) {
        judged->sources[i] = (Source){ .name = job->paths->pdata[i], .first_stamp = SBC_NEVER };
        judged->files[i].name = job->paths->pdata[i];
    }
    judged->subject = (SbcSubject){ .files = judged->files,
                                    .file_count = job->paths->len,
                                    .test_case = job->test_case,
                                    .chosen = job->chosen,
                                    .iteration = job->iteration,
                                    .part = job->part,
                                    .settings = job->settings,
                                    .error = job->error };
    return judged;
}

/* Whoever signs the report does not see standard error. */
static void report_refusals(SbcJudged *judged)
{
    SbcOutcome *outcome = judged->outcome;
    judged->findings = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
    g_array_append_vals(judged->findings, outcome->findings, (guint)outcome->finding_count);
    for (guint i = 0; i < judged->refusals->len; i++) {
        SbcFinding finding = { .id = "capture.saved-result",
                               .says = "A saved result is for this capture as it is now",
                               .actual = judged->refusals->pdata[i],
                               .advice = "make the check again, and save the results anew",
                               .result = SBC_WARN,
                               .topic = SBC_ABOUT_CAPTURE };
        g_array_append_val(judged->findings, finding);
    }
    outcome->findings = &g_array_index(judged->findings, SbcFinding, 0);
    outcome->finding_count = judged->findings->len;
    outcome->counts[SBC_WARN] += judged->refusals->len;
}

static void apply_results(SbcJudged *judged, SbcResults *results)
{
    if (results)
        sbc_results_apply(results, &judged->subject, judged->outcome, judged->refusals);
    else
        sbc_manual_apply(judged->outcome, judged->subject.settings, NULL, NULL);
    if (judged->refusals->len > 0)
        report_refusals(judged);
}

SbcJudged *sbc_job_judge(const SbcJob *job, const SbcJobOptions *options)
{
    SbcJudged *judged = judged_new(job);
    if (job->error)
        return judged;
    if (!prepare_sources(judged, options->replay, &judged->error) ||
        !record(judged, options->hash, &judged->error)) {
        judged->subject.error = judged->error->message;
        return judged;
    }
    SbcJudgeOptions judging = { .settings = job->settings,
                                .test_case = job->test_case,
                                .iteration = job->iteration,
                                .part = job->part,
                                .strict = options->strict,
                                .brief = options->brief && !options->results &&
                                         job->settings->manual->len == 0,
                                .recognise = job->test_case ? NULL : options->recognise };
    judged->outcome = sbc_judge(judged->recording, &judging);
    judged->subject.outcome = judged->outcome;
    apply_results(judged, options->results);
    return judged;
}

void sbc_judged_free(SbcJudged *judged)
{
    if (!judged)
        return;
    g_clear_pointer(&judged->outcome, sbc_outcome_free);
    g_clear_pointer(&judged->recording, sbc_recording_free);
    for (size_t i = 0; i < judged->subject.file_count; i++) {
        if (judged->sources[i].spool)
            fclose(judged->sources[i].spool);
        g_free(judged->sources[i].spool_path);
    }
    g_clear_error(&judged->error);
    g_clear_pointer(&judged->findings, g_array_unref);
    g_ptr_array_unref(judged->refusals);
    g_free(judged->sources);
    g_free(judged->files);
    g_free(judged);
}

const SbcSubject *sbc_judged_subject(const SbcJudged *judged)
{
    return &judged->subject;
}

const GPtrArray *sbc_judged_refusals(const SbcJudged *judged)
{
    return judged->refusals;
}

typedef struct {
    SbcFrameSink sink;
    void *context;
    uint32_t last_frame;
} Replay;

/* A file that is still being written has grown since it was judged. */
static bool replay_frame(const SbcFrame *frame, void *context)
{
    const Replay *replay = context;
    return frame->number <= replay->last_frame && replay->sink(frame, replay->context);
}

bool sbc_judged_replay(const SbcJudged *judged, SbcFrameSink sink, void *context, GError **error)
{
    Replay replay = { sink, context, 0 };
    for (size_t i = 0; i < judged->subject.file_count; i++) {
        SbcCaptureInfo info = { 0 };
        uint32_t before = replay.last_frame;
        replay.last_frame += judged->files[i].info.frame_count;
        if (!read_source(&judged->sources[i], before, false, replay_frame, &replay, &info, error))
            return false;
    }
    return true;
}
