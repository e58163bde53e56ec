#include "cli/pipe.h"

#include "cli/fatal.h"
#include "cli/files.h"

#include <unistd.h>

enum {
    POLL_MS = 100,
    /* In microseconds. A writer that keeps up, such as cat, is not waited for this long. */
    LINGERING = 400000,
    /* tcpdump gets the same Ctrl-C, and then writes what it still holds. */
    GRACE = 500000,
};

bool sbc_is_pipe(const char *path)
{
    SbcFileStatus status;
    return sbc_file_status(path, STDIN_FILENO, &status) && status.kind == SBC_ENTRY_PIPE;
}

/* False if the input is to end here. */
static bool await(SbcPipe *pipe, int descriptor)
{
    for (bool is_ready = false; !is_ready;) {
        if (!pipe->lingers && pipe->waited >= LINGERING) {
            pipe->lingers = true;
            pipe->on_lingering(pipe->context);
        }
        gint64 start = g_get_monotonic_time();
        if (!pipe->deadline && sbc_interruption_came())
            pipe->deadline = start + GRACE;
        if (pipe->deadline && start >= pipe->deadline)
            return false;
        is_ready = sbc_await_input(descriptor, POLL_MS);
        pipe->waited += g_get_monotonic_time() - start;
    }
    return true;
}

ssize_t sbc_pipe_read(int descriptor, void *data, size_t size, void *pipe)
{
    SbcPipe *self = pipe;
    if (self->on_lingering && !await(self, descriptor))
        return 0;
    ssize_t count = read(descriptor, data, (unsigned)size);
    if (count <= 0)
        return count;
    /* Before the first byte there is nothing to judge, and Ctrl-C just ends the command. */
    if (self->on_lingering && !self->has_begun)
        sbc_interruption_defer(true);
    self->has_begun = true;
    return count;
}

bool sbc_pipe_end(SbcPipe *pipe)
{
    if (!pipe->on_lingering)
        return false;
    sbc_interruption_defer(false);
    return sbc_interruption_came();
}
