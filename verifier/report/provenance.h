/* What a verdict rests on: the files and the settings. */
#pragma once

#include "report/subject.h"
#include "report/view.h"

enum {
    SBC_DATE_SIZE = 40,
};

/* ISO 8601 in UTC, to the microsecond. Returns the buffer. */
const char *sbc_date(char buffer[SBC_DATE_SIZE], SbcTime time);

/* The same for people, to the second. */
const char *sbc_date_words(char buffer[SBC_DATE_SIZE], SbcTime time);

/* "27 frames, 2026-01-05 10:00:00 UTC to 2026-01-05 10:02:10 UTC". */
const char *sbc_span_words(SbcView *view, const SbcCaptureInfo *info);

/* The settings in force on one line, with --frames, --iteration and --strict. */
const char *sbc_judging_words(SbcView *view);

/* "site: Lab 2; version: 4.1", or "". It leaves out what `known` has too, unless that is NULL. */
const char *sbc_record_words(SbcView *view, const SbcSettings *known);

/* Both on one line. */
const char *sbc_settings_words(SbcView *view);
