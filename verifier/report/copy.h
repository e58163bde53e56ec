/* A pcapng copy of a capture, with the findings as packet comments and markers that say how it was
 * judged. Add the judged subjects, which may then be freed; read their files again, numbered as
 * before, with sbc_copy_frame() as the sink and the copy as its context; then finish it. */
#pragma once

#include "report/report.h"

typedef struct SbcCopy SbcCopy;

/* The options outlast it. The caller owns `out`. */
SbcCopy *sbc_copy_new(const SbcReportOptions *options, FILE *out);
void sbc_copy_free(SbcCopy *copy);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcCopy, sbc_copy_free)

/* At least one: the capture, or its parts in order. Each has an outcome. */
void sbc_copy_add(SbcCopy *copy, const SbcSubject *subject);

/* An SbcFrameSink. False once `out` has an error. */
bool sbc_copy_frame(const SbcFrame *frame, void *copy);

void sbc_copy_finish(SbcCopy *copy);
