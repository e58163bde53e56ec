#include "cli/terminal.h"

#include "base/system.h"
#include "base/text.h"

#include <stdio.h>
#include <unistd.h>

enum {
    REDRAW_MICROSECONDS = 100000,
};

SbcExit sbc_exit_worst(SbcExit a, SbcExit b)
{
    static const int rank[] = {
        [SBC_EXIT_PASS] = 0, [SBC_EXIT_INCONCLUSIVE] = 1, [SBC_EXIT_FAIL] = 2, [SBC_EXIT_ERROR] = 3
    };
    return rank[a] > rank[b] ? a : b;
}

static void say(const char *prefix, const char *message)
{
    g_autofree char *text = sbc_printable(message);
    g_autofree char *line = g_strconcat("sbcheck: ", prefix, text, "\n", NULL);
    fputs(line, stderr);
    fflush(stderr);
}

void sbc_complain(const char *message)
{
    say("", message);
}

void sbc_warn(const char *message)
{
    say("warning: ", message);
}

static bool is_capable_terminal(int descriptor)
{
    return sbc_is_terminal(descriptor) && g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

bool sbc_takes_colour(int descriptor)
{
    const char *refusal = g_getenv("NO_COLOR");
    return !(refusal && *refusal) && is_capable_terminal(descriptor) &&
           sbc_terminal_takes_escapes(descriptor);
}

SbcProgress sbc_progress_start(size_t total)
{
    return (SbcProgress){ .total = total,
                          .enabled = total > 1 && is_capable_terminal(STDERR_FILENO) };
}

void sbc_progress_show(SbcProgress *progress, size_t done)
{
    gint64 now = g_get_monotonic_time();
    if (!progress->enabled || (progress->shown && now - progress->last_drawn < REDRAW_MICROSECONDS))
        return;
    fprintf(stderr, "\rjudged %zu of %zu", done, progress->total);
    fflush(stderr);
    progress->shown = true;
    progress->last_drawn = now;
}

void sbc_progress_clear(SbcProgress *progress)
{
    if (!progress->shown)
        return;
    /* Spaces, since NO_COLOR's users want no escape sequence of any kind. */
    int width = snprintf(NULL, 0, "judged %zu of %zu", progress->total, progress->total);
    fprintf(stderr, "\r%*s\r", width, "");
    fflush(stderr);
    progress->shown = false;
}
