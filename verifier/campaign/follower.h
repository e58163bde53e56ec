/* Judges a job while its frames still arrive, each part as its marker says. */
#pragma once

#include "campaign/job.h"
#include "judge/live.h"

typedef struct SbcFollower SbcFollower;

/* It lasts until the next frame is fed. */
typedef struct {
    /* The part that the last frame is in: NULL if that is skipped, else with an error or the
     * outcome of the latest update. */
    const SbcSubject *subject;
    const SbcLiveUpdate *update; /* as from sbc_live_update(); NULL too if the part is not judged */
    bool is_new_part;
} SbcFollowed;

/* What the arguments point to outlasts it. The job's extent is not heeded: its frames may be yet to
 * come. If it is `paced`, the work stays linear: amid a run of hundreds of messages, or as many
 * associations or losses, frames pass without an update, and their news comes with a later one. */
SbcFollower *sbc_follower_new(const SbcJob *job, const SbcJobOptions *options, bool paced);
void sbc_follower_free(SbcFollower *follower);

/* Call it after each frame, always with the same load. */
SbcFollowed sbc_follower_update(SbcFollower *follower, const SbcLoad *load);
