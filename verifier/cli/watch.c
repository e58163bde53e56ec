#include "cli/watch.h"

#include "campaign/follower.h"
#include "cli/terminal.h"
#include "report/ticker.h"

struct SbcWatch {
    SbcReportOptions options;
    SbcFollower *follower;
    FILE *out;
    bool has_begun;
    size_t shown; /* of the recording's messages */
};

SbcWatch *sbc_watch_new(const SbcJob *job, const SbcReportOptions *options, FILE *out)
{
    SbcWatch *watch = g_new(SbcWatch, 1);
    *watch = (SbcWatch){ .options = *options, .out = out };
    watch->follower =
        sbc_follower_new(job, &(SbcJobOptions){ .brief = true, .strict = options->strict }, false);
    watch->options.colour = out && sbc_takes_colour(fileno(out));
    return watch;
}

void sbc_watch_free(SbcWatch *watch)
{
    if (!watch)
        return;
    if (watch->has_begun)
        fputc('\n', watch->out);
    sbc_follower_free(watch->follower);
    g_free(watch);
}

void sbc_watch_news(const SbcLoad *load, void *watch)
{
    SbcWatch *self = watch;
    if (!self->out)
        return;
    if (!self->has_begun)
        fputs("Reading as it comes. Ctrl-C ends the input and gives the verdict.\n", self->out);
    self->has_begun = true;
    SbcFollowed now = sbc_follower_update(self->follower, load);
    if (now.is_new_part && now.subject && now.subject->error)
        sbc_complain(now.subject->error);
    g_autoptr(GString) text = g_string_new(NULL);
    if (now.update)
        sbc_ticker_append(text, &self->options, now.subject, now.update, self->shown);
    self->shown = sbc_recording_count(load->recording);
    fputs(text->str, self->out);
    fflush(self->out);
}
