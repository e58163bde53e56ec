/* What a verdict rests on: the files and the settings. */
#pragma once

#include "report/view.h"

enum {
    SBC_DATE_SIZE = 40,
};

/* ISO 8601 in UTC, to the microsecond. Returns the buffer. */
const char *sbc_date(char buffer[SBC_DATE_SIZE], SbcTime time);

/* The same for people, to the second. */
const char *sbc_date_words(char buffer[SBC_DATE_SIZE], SbcTime time);

/* The frames and the time span of all the subject's files, and the hash if there is one file. */
SbcCaptureInfo sbc_subject_info(const SbcSubject *subject);

static inline bool sbc_subject_is_part(const SbcSubject *subject)
{
    return subject->part.first || subject->part.last;
}

/* The subject's part, with its open ends closed. */
SbcPart sbc_subject_frames(const SbcSubject *subject);

/* "27 frames, 2026-01-05 10:00:00 UTC to 2026-01-05 10:02:10 UTC". */
const char *sbc_span_words(SbcView *view, const SbcCaptureInfo *info);

/* The settings in force on one line, with --frames, --iteration and --strict. */
const char *sbc_settings_words(SbcView *view);
