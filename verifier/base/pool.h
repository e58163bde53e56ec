/* Work on all cores, with the results in order. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct {
    /* In any thread. The result is not NULL. */
    void *(*work)(size_t index, void *context);
    /* In the caller's thread, in order, for every result. Once it has returned false no more work
     * is begun. */
    bool (*deliver)(void *result, void *context);
    void *context;
} SbcPoolTask;

/* Only a few results for each thread wait at any time, however many there are in all. */
void sbc_pool_run(const SbcPoolTask *task, size_t count, unsigned threads);
