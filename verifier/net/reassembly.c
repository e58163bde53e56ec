#include "net/reassembly.h"

#include <string.h>

/* Fragments are neighbours if their places differ by one. DATA is placed by TSN. I-DATA is placed
 * within its message by fragment number, and its first fragment, which has none, at -1. */
typedef struct {
    uint64_t message_id;
    int64_t index;
} Place;

/* Neighbours form a run, whose two ends know each other: joining runs takes constant time. */
typedef struct Fragment {
    Place place;
    int64_t position;
    bool begins, ends, heads_run;
    uint32_t ppid;
    SbcMoment seen;
    struct Fragment *other_end; /* valid at the ends of a run */
    size_t run_size;            /* valid at its head */
    size_t size;
    uint8_t data[];
} Fragment;

enum {
    MAX_UNDECIDED = 16
};

struct SbcReassembly {
    const SbcTsnTracker *tracker;
    GHashTable *fragments;
    uint64_t undecided[MAX_UNDECIDED]; /* messages that may or may not have a fragment 0 */
    size_t undecided_count;
};

static guint hash_place(gconstpointer data)
{
    const Place *place = data;
    uint64_t mixed = place->message_id * UINT64_C(0x9e3779b97f4a7c15);
    return (guint)(mixed >> 32) + (guint)place->index;
}

static gboolean equal_places(gconstpointer left, gconstpointer right)
{
    const Place *a = left, *b = right;
    return a->message_id == b->message_id && a->index == b->index;
}

SbcReassembly *sbc_reassembly_new(const SbcTsnTracker *tracker)
{
    SbcReassembly *reassembly = g_new0(SbcReassembly, 1);
    reassembly->tracker = tracker;
    reassembly->fragments = g_hash_table_new_full(hash_place, equal_places, g_free, NULL);
    return reassembly;
}

void sbc_reassembly_free(SbcReassembly *reassembly)
{
    if (!reassembly)
        return;
    g_hash_table_unref(reassembly->fragments);
    g_free(reassembly);
}

static Fragment *find(const SbcReassembly *reassembly, uint64_t message_id, int64_t index)
{
    return g_hash_table_lookup(reassembly->fragments, &(Place){ message_id, index });
}

static void deliver(SbcReassembly *reassembly, const Fragment *head, SbcUserDataSink sink,
                    void *context)
{
    g_autofree uint8_t *data = g_malloc(head->run_size);
    SbcUserData message = { .position = head->position, .ppid = head->ppid, .data = data };
    message.last_position = head->other_end->position;
    int64_t last = head->other_end->place.index;
    for (Place place = head->place; place.index <= last; place.index++) {
        const Fragment *fragment = find(reassembly, place.message_id, place.index);
        memcpy(data + message.size, fragment->data, fragment->size);
        message.size += fragment->size;
        reassembly->tracker->status->waiting -= sizeof *fragment + fragment->size;
        g_hash_table_remove(reassembly->fragments, &place);
    }
    sink(&message, context);
}

/* Returns the head of the run that the fragment is then in. */
static Fragment *join_neighbours(const SbcReassembly *reassembly, Fragment *fragment)
{
    Place place = fragment->place;
    Fragment *before = find(reassembly, place.message_id, place.index - 1);
    Fragment *after = find(reassembly, place.message_id, place.index + 1);
    Fragment *head = fragment, *tail = fragment;
    size_t size = fragment->size;
    if (before && !before->ends && !fragment->begins) {
        head = before->other_end;
        size += head->run_size;
    }
    if (after && !after->begins && !fragment->ends) {
        tail = after->other_end;
        size += after->run_size;
        after->heads_run = false;
    }
    head->heads_run = true;
    head->run_size = size;
    head->other_end = tail;
    tail->other_end = head;
    return head;
}

static Place place_of(const SbcUserData *part)
{
    if (part->message_id == 0)
        return (Place){ 0, part->position };
    return (Place){ part->message_id, part->begins ? -1 : (int64_t)part->fragment_number };
}

static void insert(SbcReassembly *reassembly, const SbcUserData *part, SbcMoment now,
                   SbcUserDataSink sink, void *context)
{
    Place place = place_of(part);
    if (find(reassembly, place.message_id, place.index))
        return;

    Fragment *fragment = g_malloc(sizeof *fragment + part->size);
    *fragment = (Fragment){ .place = place,
                            .position = part->position,
                            .begins = part->begins,
                            .ends = part->ends,
                            .ppid = part->ppid,
                            .seen = now,
                            .size = part->size };
    if (part->size > 0)
        memcpy(fragment->data, part->data, part->size);
    const Fragment *head = join_neighbours(reassembly, fragment);
    g_hash_table_add(reassembly->fragments, fragment);

    SbcTopologyStatus *status = reassembly->tracker->status;
    status->losses_changed = true;
    status->waiting += sizeof *fragment + part->size;
    if (head->run_size > SBC_MAX_MESSAGE)
        status->refusal = SBC_REFUSE_MESSAGE;
    else if (head->begins && head->other_end->ends)
        deliver(reassembly, head, sink, context);
    else if (status->waiting > SBC_MAX_WAITING)
        status->refusal = SBC_REFUSE_WAITING;
}

/* RFC 8260 numbers the second fragment 1, and Linux 6.1 numbers it 0. So the first fragment and
 * number 1 are neighbours only if no TSN between them is missing; an empty fragment 0 then joins
 * them. False if that cannot be told yet. */
static bool bridge(SbcReassembly *reassembly, uint64_t message_id, SbcMoment now,
                   SbcUserDataSink sink, void *context)
{
    const Fragment *first = find(reassembly, message_id, -1);
    const Fragment *one = find(reassembly, message_id, 1);
    if (!first || !one || find(reassembly, message_id, 0))
        return true;
    if (sbc_tsn_tracker_gap(reassembly->tracker, first->position + 1, one->position - 1))
        return false;
    SbcUserData filler = { .position = first->position, .message_id = message_id };
    insert(reassembly, &filler, now, sink, context);
    return true;
}

void sbc_reassembly_add(SbcReassembly *reassembly, const SbcUserData *part, SbcMoment now,
                        SbcUserDataSink sink, void *context)
{
    bool is_whole = part->begins && part->ends;
    if (is_whole)
        sink(part, context);
    else
        insert(reassembly, part, now, sink, context);

    uint64_t *undecided = reassembly->undecided;
    if (!is_whole && part->message_id != 0 && (part->begins || part->fragment_number == 1)) {
        if (reassembly->undecided_count == MAX_UNDECIDED)
            memmove(undecided, undecided + 1, --reassembly->undecided_count * sizeof *undecided);
        undecided[reassembly->undecided_count++] = part->message_id;
    }
    size_t kept = 0;
    for (size_t i = 0; i < reassembly->undecided_count; i++) {
        if (!bridge(reassembly, undecided[i], now, sink, context))
            undecided[kept++] = undecided[i];
    }
    reassembly->undecided_count = kept;
}

/* The next fragment of the same run, in the direction of `step`; or NULL. */
static Fragment *next_in_run(const SbcReassembly *reassembly, const Fragment *from, int step)
{
    Fragment *next = find(reassembly, from->place.message_id, from->place.index + step);
    if (!next)
        return NULL;
    bool is_parted = step > 0 ? from->ends || next->begins : from->begins || next->ends;
    return is_parted ? NULL : next;
}

/* Makes a run of its own of what lies to one side of the fragment. */
static void split_off(const SbcReassembly *reassembly, const Fragment *fragment, int step)
{
    Fragment *inner = next_in_run(reassembly, fragment, step), *outer = inner;
    if (!inner)
        return;
    size_t size = 0;
    for (Fragment *next = inner; next; next = next_in_run(reassembly, next, step)) {
        outer = next;
        size += next->size;
    }
    inner->other_end = outer;
    outer->other_end = inner;
    Fragment *head = step > 0 ? inner : outer;
    head->heads_run = true;
    head->run_size = size;
}

bool sbc_reassembly_remove(SbcReassembly *reassembly, const SbcUserData *part)
{
    Place place = place_of(part);
    const Fragment *fragment = find(reassembly, place.message_id, place.index);
    if (!fragment || fragment->position != part->position)
        return false;
    split_off(reassembly, fragment, -1);
    split_off(reassembly, fragment, 1);
    reassembly->tracker->status->waiting -= sizeof *fragment + fragment->size;
    reassembly->tracker->status->losses_changed = true;
    g_hash_table_remove(reassembly->fragments, &place);
    return true;
}

static bool is_lost(const SbcTsnTracker *tracker, int64_t position)
{
    const SbcTsnGap *gap = sbc_tsn_tracker_gap(tracker, position, position);
    return gap && !gap->excused;
}

void sbc_reassembly_report(const SbcReassembly *reassembly, uint32_t flow, SbcTime capture_start,
                           GArray *losses)
{
    const SbcTsnTracker *tracker = reassembly->tracker;
    GHashTableIter iterator;
    gpointer value;
    g_hash_table_iter_init(&iterator, reassembly->fragments);
    while (g_hash_table_iter_next(&iterator, &value, NULL)) {
        const Fragment *head = value;
        if (!head->heads_run)
            continue;
        const Fragment *tail = head->other_end;
        bool lacks_start = !head->begins && !is_lost(tracker, head->position - 1);
        bool lacks_end = !tail->ends && !is_lost(tracker, tail->position + 1);
        if ((!lacks_start && !lacks_end) || sbc_tsn_tracker_is_abandoned(tracker, tail->position))
            continue;

        SbcLoss loss = { SBC_LOSS_INCOMPLETE, flow, head->seen.frame,
                         MIN(head->seen.time, tail->seen.time),
                         MAX(head->seen.time, tail->seen.time) };
        if (lacks_start && head->position == tracker->low)
            loss.since = capture_start;
        if (lacks_end && (tail->position == tracker->high || tail->place.message_id != 0))
            loss.until = SBC_NEVER;
        g_array_append_val(losses, loss);
    }
}
