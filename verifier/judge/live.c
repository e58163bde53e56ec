/* Judges a window of the recording after each message. The messages of a run stay together as a
 * group. A group leaves the window once it is settled or newer ones crowd it out, and comes back
 * when a message names one of its alerts or its deadline passes. */
#include "judge/live.h"

#include "base/order.h"
#include "judge/window.h"

#include <string.h>

enum {
    MOST_OPEN_GROUPS = 4, /* that stay in the window because they may yet take a near miss */
    MOST_LOOSE = 64, /* messages that no run has, and that stay because one may yet take them */
};

typedef struct {
    SbcTime due; /* 0 if nothing waits for time to pass */
    bool recalled;
    size_t count;
    uint32_t indexes[];
} Group;

struct SbcLive {
    SbcRecording *recording;
    SbcJudgeOptions options;
    SbcArena *arena;
    GArray *window;     /* indexes into the recording */
    SbcTime window_due; /* the earliest deadline in the window, or 0 */
    size_t fed;         /* how many of the recording's messages have entered it */
    size_t s1_fed;      /* likewise, of S1AP */
    bool table_only;
    GHashTable *parked;  /* an identifier, scope and message code to the latest group with them */
    GQueue waiting;      /* parked groups with a deadline, the oldest first */
    GHashTable *numbers; /* the index of a run's first message to the run's number */
    GHashTable *told;    /* of Told */

    SbcJudging *judging;
    GArray *run_numbers, *news;
    SbcLiveUpdate update;
};

typedef struct {
    const char *id;
    uint32_t frame;
    SbcResult result;
} Told;

static guint hash_told(const void *key)
{
    const Told *told = key;
    return told->frame * 31 + (guint)strlen(told->id);
}

static gboolean same_told(const void *a, const void *b)
{
    const Told *x = a;
    const Told *y = b;
    return x->frame == y->frame && x->result == y->result && g_str_equal(x->id, y->id);
}

SbcLive *sbc_live_new(SbcRecording *recording, const SbcJudgeOptions *options)
{
    SbcLive *live = g_new0(SbcLive, 1);
    live->recording = recording;
    live->options = *options;
    live->arena = sbc_arena_new();
    live->window = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    live->parked = g_hash_table_new(NULL, NULL);
    live->numbers = g_hash_table_new(NULL, NULL);
    live->told = g_hash_table_new(hash_told, same_told);
    live->run_numbers = g_array_new(FALSE, FALSE, sizeof(unsigned));
    live->news = g_array_new(FALSE, FALSE, sizeof(SbcNews));
    return live;
}

void sbc_live_free(SbcLive *live)
{
    if (!live)
        return;
    sbc_outcome_free(live->judging ? &live->judging->outcome : NULL);
    g_array_unref(live->window);
    g_hash_table_unref(live->parked);
    g_queue_clear(&live->waiting);
    g_hash_table_unref(live->numbers);
    g_hash_table_unref(live->told);
    g_array_unref(live->run_numbers);
    g_array_unref(live->news);
    sbc_arena_free(live->arena);
    g_free(live);
}

static void *kin_key(const SbcMessage *message)
{
    return GUINT_TO_POINTER(message->reference >> 4);
}

static void recall(SbcLive *live, Group *group)
{
    if (group && !group->recalled) {
        group->recalled = true;
        g_array_append_vals(live->window, group->indexes, (guint)group->count);
    }
}

/* Brings new messages and due groups into the window. False if there is nothing to judge anew. */
static bool refresh_window(SbcLive *live, SbcTime now)
{
    const SbcCase *test_case = live->options.test_case;
    sbc_recording_decode(live->recording);
    bool changed = live->window_due && live->window_due <= now;
    for (; live->fed < sbc_recording_count(live->recording); live->fed++) {
        uint32_t index = (uint32_t)live->fed;
        /* Or the first start of a part would look like the second of the part before. */
        if (sbc_recording_message(live->recording, index)->frame < live->options.part.first)
            continue;
        const SbcMessage *message = sbc_recording_decoded(live->recording, index);
        if (sbc_has_reference(message))
            recall(live, g_hash_table_lookup(live->parked, kin_key(message)));
        if (test_case && message->kind == test_case->flow->block.steps->kind)
            live->table_only |= sbc_is_on_table(test_case->flow, message);
        g_array_append_val(live->window, index);
        changed = true;
    }
    const GArray *s1ap =
        sbc_window_has_s1ap(live->recording) ? sbc_recording_s1(live->recording)->records : NULL;
    for (; s1ap && live->s1_fed < s1ap->len; live->s1_fed++) {
        const SbcMessage *twin = &g_array_index(s1ap, SbcS1Record, live->s1_fed).message->twin;
        if (sbc_has_reference(twin))
            recall(live, g_hash_table_lookup(live->parked, kin_key(twin)));
        changed |= twin->kind != SBC_UNKNOWN_MESSAGE;
    }
    for (Group *group; (group = g_queue_peek_head(&live->waiting)) && group->due <= now;) {
        changed |= !group->recalled;
        recall(live, g_queue_pop_head(&live->waiting));
    }
    return changed;
}

static void sort_window(GArray *window)
{
    g_array_sort(window, sbc_compare_uint32);
    uint32_t *indexes = (uint32_t *)(void *)window->data;
    guint count = 0;
    for (size_t i = 0; i < window->len; i++) {
        if (count == 0 || indexes[count - 1] != indexes[i])
            indexes[count++] = indexes[i];
    }
    g_array_set_size(window, count);
}

static void add_news(SbcLive *live, const SbcRun *run, const SbcFinding *findings, size_t count)
{
    for (const SbcFinding *finding = findings; count--; finding++) {
        /* More capture may settle what is inconclusive, and may fill what now looks like a loss. */
        if (finding->result == SBC_INCONCLUSIVE || finding->topic == SBC_ABOUT_CAPTURE)
            continue;
        Told told = { finding->id, finding->frames[0], finding->result };
        if (!told.frame && run)
            told.frame = run->messages[0].event->wire->frame;
        if (g_hash_table_contains(live->told, &told))
            continue;
        told.id = sbc_arena_strdup(live->arena, told.id);
        g_hash_table_add(live->told, sbc_arena_copy(live->arena, &told, sizeof told));
        SbcNews news = { run, finding };
        g_array_append_val(live->news, news);
    }
}

static void describe_update(SbcLive *live)
{
    const SbcOutcome *outcome = &live->judging->outcome;
    g_array_set_size(live->run_numbers, (guint)outcome->run_count);
    g_array_set_size(live->news, 0);
    for (size_t i = 0; i < outcome->run_count; i++) {
        const SbcRun *run = &outcome->runs[i];
        unsigned *number = &g_array_index(live->run_numbers, unsigned, i);
        *number = g_hash_table_size(live->numbers) + 1;
        if (run->message_count == 0)
            continue;
        void *key = GUINT_TO_POINTER(run->messages[0].event->wire->index);
        void *known = g_hash_table_lookup(live->numbers, key);
        if (known)
            *number = GPOINTER_TO_UINT(known);
        else
            g_hash_table_insert(live->numbers, key, GUINT_TO_POINTER(*number));
        add_news(live, run, run->findings, run->finding_count);
    }
    live->update = (SbcLiveUpdate){ outcome, (const void *)live->run_numbers->data,
                                    (const void *)live->news->data, live->news->len };
}

static void park(SbcLive *live, const GArray *indexes, SbcTime due)
{
    Group *group = sbc_arena_alloc(live->arena, sizeof *group + indexes->len * sizeof(uint32_t));
    group->due = due;
    for (size_t i = 0; i < indexes->len; i++) {
        uint32_t index = group->indexes[group->count++] = g_array_index(indexes, uint32_t, i);
        const SbcMessage *message = sbc_recording_decoded(live->recording, index);
        if (sbc_has_reference(message))
            g_hash_table_insert(live->parked, kin_key(message), group);
    }
    if (due)
        g_queue_push_tail(&live->waiting, group);
}

/* Keeps a run in the window or parks it. */
static void place_run(SbcLive *live, size_t index, bool keep, GArray *indexes)
{
    const SbcRun *run = &live->judging->runs[index];
    SbcTime due = live->judging->states[index].due;
    g_array_set_size(indexes, 0);
    for (size_t i = 0; i < run->message_count; i++)
        g_array_append_vals(indexes, &run->messages[i].event->wire->index, 1);
    if (!keep) {
        park(live, indexes, due);
        return;
    }
    g_array_append_vals(live->window, indexes->data, indexes->len);
    if (due && (!live->window_due || due < live->window_due))
        live->window_due = due;
}

/* Chooses the next window: the newest run, a few that are still open, and recent loose messages. */
static void shrink_window(SbcLive *live, SbcTime now)
{
    const SbcJudging *judging = live->judging;
    const SbcTrace *trace = judging->trace;
    g_autoptr(GArray) indexes = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_array_set_size(live->window, 0);
    live->window_due = 0;

    size_t open = 0;
    for (size_t i = judging->outcome.run_count; i-- > 0;) {
        const SbcRunState *state = &judging->states[i];
        bool is_open =
            sbc_lacks_stimulus(state->match) || judging->runs[i].counts[SBC_INCONCLUSIVE];
        bool newest = i + 1 == judging->outcome.run_count;
        place_run(live, i, newest || (is_open && open++ < MOST_OPEN_GROUPS), indexes);
    }
    for (size_t i = trace->events.count; i-- > 0 && trace->events.count - i <= MOST_LOOSE;) {
        const SbcEvent *event = trace->events.items[i];
        if (!judging->homes[i] && now - event->time <= trace->timeout)
            g_array_append_vals(live->window, &event->wire->index, 1);
    }
}

const SbcLiveUpdate *sbc_live_update(SbcLive *live)
{
    SbcTime now = sbc_net_topology(sbc_recording_net(live->recording))->last_time;
    if (!refresh_window(live, now))
        return NULL;
    sort_window(live->window);
    sbc_outcome_free(live->judging ? &live->judging->outcome : NULL);
    live->judging =
        sbc_judge_window(live->recording, live->window, &live->options, live->table_only);
    describe_update(live);
    shrink_window(live, now);
    return &live->update;
}
