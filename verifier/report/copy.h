/* A pcapng copy of a capture, with the findings as packet comments. Make it from the judged
 * subject, which may then be freed; then read the subject's files again, numbered as before, with
 * sbc_copy_frame() as the sink and the copy as its context. */
#pragma once

#include "report/report.h"

typedef struct SbcCopy SbcCopy;

/* The subject has an outcome. The caller owns `out`, as above. */
SbcCopy *sbc_copy_new(const SbcReportOptions *options, const SbcSubject *subject, FILE *out);
void sbc_copy_free(SbcCopy *copy);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcCopy, sbc_copy_free)

/* An SbcFrameSink. False once `out` has an error. */
bool sbc_copy_frame(const SbcFrame *frame, void *copy);
