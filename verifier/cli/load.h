/* The files of one capture, read once for all that is to be judged in them. */
#pragma once

#include "campaign/job.h"

typedef struct {
    const SbcRules *rules;
    const SbcSettings *settings; /* for sbc_recording_new() */
    bool hash, stamps;
    bool replay; /* sbc_load_replay() will be called */
    /* If it is set, Ctrl-C ends a pipe. Once that has kept the reader waiting, this is called
     * then and after each further frame. */
    void (*on_news)(const SbcLoad *load, void *context);
    void *context;
} SbcLoadOptions;

/* Never NULL. The paths outlast it. Safe in any thread, unless there is `on_news`. */
SbcLoad *sbc_load_new(const GPtrArray *paths, const SbcLoadOptions *options);
void sbc_load_free(SbcLoad *load);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcLoad, sbc_load_free)

/* Whether two loads with those settings would be the same. */
bool sbc_load_is_shared_by(const SbcSettings *a, const SbcSettings *b);

/* Gives the sink the same frames once more. */
bool sbc_load_replay(const SbcLoad *load, SbcFrameSink sink, void *context, GError **error);
