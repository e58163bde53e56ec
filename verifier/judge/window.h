/* Judges some of a recording's messages as if there were no others. For live.c. */
#pragma once

#include "judge/judging.h"

/* A window has all the S1AP so far, but only for as long as that is little. */
static inline bool sbc_window_has_s1ap(const SbcRecording *recording)
{
    const unsigned most_messages = 1024;
    const SbcS1Recording *s1 = sbc_recording_s1(recording);
    return s1 && s1->records->len > 0 && s1->records->len <= most_messages;
}

/* `indexes` are as for sbc_trace_new(), and `table_only` as in SbcMatchOptions. */
SbcJudging *sbc_judge_window(SbcRecording *recording, const GArray *indexes,
                             const SbcJudgeOptions *options, bool table_only);
