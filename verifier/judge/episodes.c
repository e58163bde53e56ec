/* First, what plainly belongs together is joined: the messages of an alert, its updates, and all
 * that comes within the timeout while it runs. Then neighbours are joined where one run of a case
 * takes both. */
#include "judge/episodes.h"

#include "trace/trace.h"

/* How long a tester takes, at most, from one step of a case to the next that begins another alert.
 * The pause between two cases tends to be longer. */
#define NEXT_STEP (90 * SBC_SECOND)

enum {
    MOST_JOINED = 3, /* as in: start one, start another, stop the first */
    MOST_FAULTS_TO_JOIN = 1,
    UPDATE_NUMBER_BITS = 4,
};

typedef struct {
    GPtrArray *events;
    GHashTable *codes; /* its references without their update numbers */
    SbcPart frames;
    SbcTime last;   /* of its last message */
    bool has_ended; /* with a stop or a refusal */
    GArray *candidates;
} Group;

static Group *group_new(void)
{
    Group *group = g_new(Group, 1);
    *group = (Group){ .events = g_ptr_array_new(), .codes = g_hash_table_new(NULL, NULL) };
    return group;
}

static void group_free(void *data)
{
    Group *group = data;
    g_ptr_array_unref(group->events);
    g_hash_table_unref(group->codes);
    g_clear_pointer(&group->candidates, g_array_unref);
    g_free(group);
}

static void *code_of(const SbcEvent *event)
{
    return GUINT_TO_POINTER(event->message->reference >> UPDATE_NUMBER_BITS);
}

static void group_add(Group *group, const SbcEvent *event)
{
    g_ptr_array_add(group->events, (void *)event);
    if (event->as_request)
        g_hash_table_add(group->codes, code_of(event));
    uint32_t frame = sbc_frame(event);
    group->frames.first = group->frames.first ? MIN(group->frames.first, frame) : frame;
    group->frames.last = MAX(group->frames.last, frame);
    group->last = MAX(group->last, event->time);
}

/* Whether a request that is no copy or repeat goes on with the group. */
static bool continues(const Group *group, const SbcEvent *request, SbcTime timeout)
{
    bool is_soon = request->time - group->last <= timeout;
    if (request->kind == SBC_START_REQUEST) {
        bool is_update = g_hash_table_contains(group->codes, code_of(request));
        return group->has_ended ? is_soon && is_update : is_soon || is_update;
    }
    const SbcEvent *start = request->start ? request->start : request->meant;
    return is_soon || !start || g_hash_table_contains(group->codes, code_of(start));
}

static GPtrArray *group_events(const SbcTrace *trace, SbcPart part)
{
    GPtrArray *groups = g_ptr_array_new_with_free_func(group_free);
    Group **homes = g_new0(Group *, trace->events.count); /* by position */
    Group *latest = NULL;
    for (size_t i = 0; i < trace->events.count; i++) {
        const SbcEvent *event = trace->events.items[i];
        if (sbc_part_compare(event, part) != 0 || event->account == SBC_AS_IGNORED)
            continue;
        Group *home = event->request ? homes[event->request->position] : NULL;
        if (home && home != latest)
            continue; /* a late reply is judged with its request, wherever the part ends */
        bool is_new_request = event->as_request && sbc_lead(event) == event;
        if (!latest || (is_new_request && !continues(latest, event, trace->timeout)))
            g_ptr_array_add(groups, latest = group_new());
        group_add(homes[i] = latest, event);
        if (is_new_request)
            latest->has_ended = event->kind == SBC_STOP_REQUEST || sbc_is_refused(event);
    }
    g_free(homes);
    return groups;
}

static const GArray *candidates_of(const SbcNearness *nearness, Group *group)
{
    if (!group->candidates)
        group->candidates = sbc_nearest_cases(nearness, group->events, group->frames);
    return group->candidates;
}

static const SbcEvent *first_event(const Group *group)
{
    return group->events->pdata[0];
}

/* Those groups as one, if one run of a case takes them all and is nearly right; else NULL. */
static Group *join(const SbcNearness *nearness, Group *const *groups, guint count)
{
    for (guint i = 1; i < count; i++) {
        const SbcEvent *next = first_event(groups[i]);
        SbcTime pause = next->time - groups[i - 1]->last;
        if (groups[i - 1]->has_ended ? pause > nearness->settings->timeout
                                     : next->kind == SBC_START_REQUEST && pause > NEXT_STEP)
            return NULL;
    }
    Group *whole = group_new();
    for (guint i = 0; i < count; i++) {
        for (guint k = 0; k < groups[i]->events->len; k++)
            group_add(whole, groups[i]->events->pdata[k]);
    }
    const GArray *candidates = candidates_of(nearness, whole);
    const SbcCandidate *nearest = (const SbcCandidate *)(void *)candidates->data;
    if (candidates->len && nearest->run_count == 1 && !nearest->left &&
        nearest->faults <= MOST_FAULTS_TO_JOIN)
        return whole;
    group_free(whole);
    return NULL;
}

static SbcEpisode episode_of(const SbcNearness *nearness, Group *group)
{
    const SbcEvent *first = first_event(group);
    candidates_of(nearness, group);
    return (SbcEpisode){ group->frames, g_steal_pointer(&group->candidates),
                         sbc_frame(first->start), first->time };
}

static void clear_episode(void *episode)
{
    g_array_unref(((SbcEpisode *)episode)->candidates);
}

GArray *sbc_episodes_find(const SbcNearness *nearness, SbcPart part)
{
    GArray *episodes = g_array_new(FALSE, FALSE, sizeof(SbcEpisode));
    g_array_set_clear_func(episodes, clear_episode);
    g_autoptr(SbcTrace) trace = sbc_trace_new(nearness->recording, NULL, nearness->settings);
    g_autoptr(GPtrArray) groups = group_events(trace, part);
    for (guint at = 0, count = 0; at < groups->len; at += count) {
        Group **rest = (Group **)groups->pdata + at;
        Group *whole = NULL;
        count = MIN(groups->len - at, MOST_JOINED);
        while (count > 1 && !(whole = join(nearness, rest, count)))
            count--;
        SbcEpisode episode = episode_of(nearness, whole ? whole : *rest);
        g_array_append_val(episodes, episode);
        g_clear_pointer(&whole, group_free);
    }
    return episodes;
}
