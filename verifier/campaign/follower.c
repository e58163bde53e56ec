#include "campaign/follower.h"

/* Work is counted in the messages, flows and losses that an update goes over. */
enum {
    FREE_WORK = 200, /* an update up to this size is never put off */
    WORK_PER_FRAME = 4,
    WORK_PER_SECOND = 64, /* of the capture's time, so that a pause brings it up to date */
    FLOW_PRICE = 4,       /* once it is put off, a flow is charged as so many messages */
    MOST_SAVED = 10000,
};

struct SbcFollower {
    SbcJob job;
    SbcJobOptions options;
    bool is_paced;
    double credit;
    size_t size, flow_count; /* of the last update */
    SbcTime now;
    size_t marker_count;
    bool has_error;
    GPtrArray *tasks; /* as of those */
    SbcSubject subject;
    bool is_skipped;
    SbcLive *live;
};

SbcFollower *sbc_follower_new(const SbcJob *job, const SbcJobOptions *options, bool paced)
{
    SbcFollower *follower = g_new(SbcFollower, 1);
    *follower =
        (SbcFollower){ .job = *job, .options = *options, .is_paced = paced, .credit = MOST_SAVED };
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
    SbcJudgeOptions judging = sbc_task_judging(follower->tasks->pdata[0], &follower->options);
    follower->live = sbc_live_new(load->recording, &judging);
}

static bool can_afford_update(SbcFollower *follower, const SbcLoad *load)
{
    SbcTime now = sbc_net_now(sbc_recording_net(load->recording));
    double earned =
        WORK_PER_FRAME + WORK_PER_SECOND * MAX(sbc_seconds(now) - sbc_seconds(follower->now), 0);
    follower->now = now;
    follower->credit = MIN(follower->credit + earned, MOST_SAVED);
    if (!follower->is_paced || follower->size <= FREE_WORK)
        return true;
    if (follower->credit < 0)
        return false;
    follower->credit -= (double)(follower->size + (FLOW_PRICE - 1) * follower->flow_count);
    return true;
}

SbcFollowed sbc_follower_update(SbcFollower *follower, const SbcLoad *load)
{
    size_t marker_count = follower->job.names_case ? 0 : sbc_markers_count(load->markers);
    SbcFollowed now = { .is_new_part = !follower->tasks || marker_count != follower->marker_count ||
                                       follower->has_error != (load->error != NULL) };
    if (now.is_new_part)
        enter_last_part(follower, load, marker_count);
    now.subject = follower->is_skipped ? NULL : &follower->subject;
    if (!follower->live || !can_afford_update(follower, load))
        return now;
    now.update = sbc_live_update(follower->live);
    if (now.update)
        follower->subject.outcome = now.update->outcome;
    const SbcTopology *topology = sbc_net_topology(sbc_recording_net(load->recording));
    follower->flow_count = topology->flow_count;
    follower->size = topology->flow_count + topology->loss_count +
                     (follower->subject.outcome ? follower->subject.outcome->event_count : 0);
    return now;
}
