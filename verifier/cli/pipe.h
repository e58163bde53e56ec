/* A capture that comes down a pipe, which can be read only once and may never end. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <sys/types.h>

typedef struct {
    /* If it is set, Ctrl-C ends the input; and it is called once if the pipe stays open. */
    void (*on_lingering)(void *context);
    void *context;

    bool has_begun, lingers;
    gint64 waited, deadline; /* in microseconds */
} SbcPipe;

/* Whether the path, which may be "-", is a pipe or the like. */
bool sbc_is_pipe(const char *path);

/* An SbcReadBytes for an SbcPipe. */
ssize_t sbc_pipe_read(int descriptor, void *data, size_t size, void *pipe);

/* Gives Ctrl-C back its meaning. True if that has ended the input. */
bool sbc_pipe_end(SbcPipe *pipe);
