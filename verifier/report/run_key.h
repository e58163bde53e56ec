/* What a saved result knows its run by, within one capture and one case.
 *
 * A run's number starts afresh in each part of a capture, and shifts when an alert is ignored. So
 * the frames of its steps name it, and the number only tells apart runs that have the same. */
#pragma once

#include "report/report.h"

typedef struct {
    SbcPart frames; /* of its first and last step; if it has none, the subject's part */
    uint32_t number;
} SbcRunKey;

SbcRunKey sbc_run_key(const SbcSubject *subject, const SbcRun *run);

/* Whether the key names that run of the subject. A key without frames goes by its number, and
 * without that names every run; neither will do in a part. */
bool sbc_run_key_names(SbcRunKey key, const SbcSubject *subject, const SbcRun *run);
