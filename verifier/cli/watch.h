/* Shows each message and failure of a capture that is still arriving. */
#pragma once

#include "campaign/job.h"

typedef struct SbcWatch SbcWatch;

/* The arguments outlast it. With `out` NULL it shows nothing. */
SbcWatch *sbc_watch_new(const SbcJob *job, const SbcReportOptions *options, FILE *out);
void sbc_watch_free(SbcWatch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcWatch, sbc_watch_free)

/* The `on_news` of SbcLoadOptions, with the watch as its context. */
void sbc_watch_news(const SbcLoad *load, void *watch);
