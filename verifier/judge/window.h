/* Judges some of a recording's messages as if there were no others. For live.c. */
#pragma once

#include "judge/judging.h"

/* `indexes` are as for sbc_trace_new(), and `table_only` as in SbcMatchOptions. */
SbcJudging *sbc_judge_window(SbcRecording *recording, const GArray *indexes,
                             const SbcJudgeOptions *options, bool table_only);
