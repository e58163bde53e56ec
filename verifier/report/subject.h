/* A subject's files, taken together. */
#pragma once

#include "report/report.h"

/* Their names, joined by " + ", and their hashes, joined by spaces. The caller frees them. */
char *sbc_subject_name(const SbcSubject *subject);
char *sbc_subject_hashes(const SbcSubject *subject);

/* The frames and the time span of all the subject's files, and the hash if there is one file. */
SbcCaptureInfo sbc_subject_info(const SbcSubject *subject);

static inline bool sbc_subject_is_part(const SbcSubject *subject)
{
    return subject->part.first || subject->part.last;
}

/* The subject's part, with its open ends closed. */
SbcPart sbc_subject_frames(const SbcSubject *subject);
