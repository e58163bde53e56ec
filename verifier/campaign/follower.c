#include "campaign/follower.h"

struct SbcFollower {
    SbcJob job;
    const SbcJobOptions *options;
    size_t marker_count;
    bool has_error;
    GPtrArray *tasks; /* as of those */
    SbcSubject subject;
    bool is_skipped;
    SbcLive *live;
};

SbcFollower *sbc_follower_new(const SbcJob *job, const SbcJobOptions *options)
{
    SbcFollower *follower = g_new(SbcFollower, 1);
    *follower = (SbcFollower){ .job = *job, .options = options };
    return follower;
}

static void leave_part(SbcFollower *follower)
{
    g_clear_pointer(&follower->live, sbc_live_free);
    g_clear_pointer(&follower->tasks, g_ptr_array_unref);
}

void sbc_follower_free(SbcFollower *follower)
{
    if (follower)
        leave_part(follower);
    g_free(follower);
}

static void enter_last_part(SbcFollower *follower, const SbcLoad *load, size_t marker_count)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    const SbcMarkedPart *marked =
        marker_count ? sbc_markers_part(load->markers, marker_count - 1) : NULL;
    leave_part(follower);
    follower->marker_count = marker_count;
    follower->has_error = load->error != NULL;
    follower->job.extent = (SbcExtent){ .frames.first = marked ? marked->frames.first : 0 };
    follower->tasks = sbc_job_tasks(&follower->job, load, warnings);
    follower->is_skipped = marked && marked->is_skipped && !marked->error && !load->error;
    if (follower->is_skipped)
        return;
    follower->subject = *sbc_task_subject(follower->tasks->pdata[0]);
    if (follower->subject.error)
        return;
    SbcJudgeOptions judging = sbc_task_judging(follower->tasks->pdata[0], follower->options);
    follower->live = sbc_live_new(load->recording, &judging);
}

SbcFollowed sbc_follower_update(SbcFollower *follower, const SbcLoad *load)
{
    size_t marker_count = follower->job.names_case ? 0 : sbc_markers_count(load->markers);
    SbcFollowed now = { .is_new_part = !follower->tasks || marker_count != follower->marker_count ||
                                       follower->has_error != (load->error != NULL) };
    if (now.is_new_part)
        enter_last_part(follower, load, marker_count);
    now.subject = follower->is_skipped ? NULL : &follower->subject;
    now.update = follower->live ? sbc_live_update(follower->live) : NULL;
    if (now.update)
        follower->subject.outcome = now.update->outcome;
    return now;
}
