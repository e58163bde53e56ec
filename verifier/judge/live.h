/* Judges while frames still arrive, for a live capture or a single pass of tshark.
 *
 * It judges only the recent messages and their alerts, so the cost of a frame does not grow with
 * the capture. What it says is provisional: a later message can turn a near miss into another
 * run's message. sbc_judge() at the end has the last word. */
#pragma once

#include "judge/judge.h"

typedef struct SbcLive SbcLive;

/* A finding, and its run (NULL if it is about the capture). */
typedef struct {
    const SbcRun *run;
    const SbcFinding *finding;
} SbcNews;

typedef struct {
    const SbcOutcome *outcome;   /* of the recent messages, among them those of the last frame */
    const unsigned *run_numbers; /* for each of its runs, from 1 in the capture as a whole */
    const SbcNews *news;         /* findings that were not known before, whatever frame they blame;
                                  * never one that only says that the capture has ended too soon */
    size_t news_count;
} SbcLiveUpdate;

SbcLive *sbc_live_new(SbcRecording *recording, const SbcJudgeOptions *options);
void sbc_live_free(SbcLive *live);

/* Call it after each frame. NULL if the frame brought no message and passed no deadline. The
 * update lasts until the next frame is fed. */
const SbcLiveUpdate *sbc_live_update(SbcLive *live);
