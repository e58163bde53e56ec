#include "cli/watch.h"

#include "cli/terminal.h"
#include "judge/live.h"
#include "report/subject.h"
#include "report/ticker.h"

struct SbcWatch {
    SbcJob job;
    SbcReportOptions options;
    FILE *out;
    bool has_begun;
    size_t marker_count;
    GPtrArray *tasks; /* as of those markers */
    SbcSubject subject;
    SbcLive *live;
    size_t shown; /* of the recording's messages */
};

SbcWatch *sbc_watch_new(const SbcJob *job, const SbcReportOptions *options, FILE *out)
{
    SbcWatch *watch = g_new(SbcWatch, 1);
    *watch = (SbcWatch){ .job = *job, .options = *options, .out = out };
    watch->job.extent = (SbcExtent){ 0 }; /* its frames may be yet to come */
    watch->options.colour = out && sbc_takes_colour(fileno(out));
    return watch;
}

void sbc_watch_free(SbcWatch *watch)
{
    if (!watch)
        return;
    if (watch->has_begun)
        fputc('\n', watch->out);
    sbc_live_free(watch->live);
    g_clear_pointer(&watch->tasks, g_ptr_array_unref);
    g_free(watch);
}

/* What arrives now belongs to the last part. If that is not to be judged, the protocol is. */
static void follow_last_part(SbcWatch *watch, const SbcLoad *load)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    sbc_live_free(watch->live);
    g_clear_pointer(&watch->tasks, g_ptr_array_unref);
    watch->marker_count = sbc_markers_count(load->markers);
    watch->tasks = sbc_job_tasks(&watch->job, load, warnings);
    const SbcSubject *last =
        watch->tasks->len ? sbc_task_subject(watch->tasks->pdata[watch->tasks->len - 1]) : NULL;
    if (last && !last->error && !last->part.last)
        watch->subject = *last;
    else
        watch->subject =
            (SbcSubject){ .part.first = load->frame_count, .settings = watch->job.settings };
    SbcJudgeOptions judging = sbc_subject_judging(&watch->subject);
    judging.strict = watch->options.strict;
    watch->live = sbc_live_new(load->recording, &judging);
}

void sbc_watch_news(const SbcLoad *load, void *watch)
{
    SbcWatch *self = watch;
    if (!self->out)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    if (!self->has_begun)
        g_string_append(text,
                        "Reading as it comes. Ctrl-C ends the input and gives the verdict.\n");
    self->has_begun = true;
    if (!self->live || self->marker_count != sbc_markers_count(load->markers))
        follow_last_part(self, load);
    const SbcLiveUpdate *update = sbc_live_update(self->live);
    if (update)
        sbc_ticker_append(text, &self->options, &self->subject, update, self->shown);
    self->shown = sbc_recording_count(load->recording);
    fputs(text->str, self->out);
    fflush(self->out);
}
