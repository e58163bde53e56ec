#include "net/tsn_tracker.h"

#include "base/order.h"

#include <stdlib.h>

enum {
    /* Further than this from the announced TSN, data follows another handshake than the one seen.
     */
    MAX_UNSEEN_START = 1 << 20,
    /* With more gaps than this, their number matters more than their exact times. */
    MANY_GAPS = 256,
};

typedef struct {
    int64_t first, last;
} Range;

static gint compare_gaps(gconstpointer left, gconstpointer right, G_GNUC_UNUSED gpointer data)
{
    const SbcTsnGap *a = left, *b = right;
    return SBC_COMPARE(a->last, b->last);
}

/* The wider gap claims data that was captured, so it can only add doubt. */
static void join_oldest_gaps(SbcTsnTracker *tracker)
{
    GTreeNode *node = g_tree_node_first(tracker->gaps);
    const SbcTsnGap *oldest = g_tree_node_value(node);
    SbcTsnGap *next = g_tree_node_value(g_tree_node_next(node));
    next->first = oldest->first;
    next->excused &= oldest->excused;
    next->abandoned &= oldest->abandoned;
    next->loss.since = MIN(next->loss.since, oldest->loss.since);
    next->loss.until = MAX(next->loss.until, oldest->loss.until);
    g_tree_remove(tracker->gaps, oldest);
    tracker->status->gaps--;
}

static void add_gap(SbcTsnTracker *tracker, SbcTsnGap gap)
{
    if (gap.first > gap.last)
        return;
    if (tracker->dormant) {
        if (!tracker->has_backlog)
            tracker->backlog = gap;
        tracker->has_backlog = true;
        tracker->backlog.first = MIN(tracker->backlog.first, gap.first);
        tracker->backlog.last = MAX(tracker->backlog.last, gap.last);
        tracker->backlog.loss.until = MAX(tracker->backlog.loss.until, gap.loss.until);
        return;
    }
    if (!tracker->gaps)
        tracker->gaps = g_tree_new_full(compare_gaps, NULL, g_free, NULL);
    SbcTsnGap *copy = g_memdup2(&gap, sizeof gap);
    g_tree_insert(tracker->gaps, copy, copy);
    tracker->status->losses_changed = true;
    if (++tracker->status->gaps > SBC_MAX_GAPS)
        tracker->status->refusal = SBC_REFUSE_GAPS;
    if (tracker->status->most_gaps && g_tree_nnodes(tracker->gaps) > tracker->status->most_gaps)
        join_oldest_gaps(tracker);
}

static GTreeNode *first_gap(const SbcTsnTracker *tracker)
{
    return tracker->gaps ? g_tree_node_first(tracker->gaps) : NULL;
}

const SbcTsnGap *sbc_tsn_tracker_gap(const SbcTsnTracker *tracker, int64_t first, int64_t last)
{
    if (!tracker->gaps || first > last)
        return NULL;
    GTreeNode *node = g_tree_lower_bound(tracker->gaps, &(SbcTsnGap){ .last = first });
    const SbcTsnGap *gap = node ? g_tree_node_value(node) : NULL;
    return gap && gap->first <= last ? gap : NULL;
}

/* Leaves of the gap what lies outside these positions. */
static void cut_out(SbcTsnTracker *tracker, SbcTsnGap gap, int64_t first, int64_t last)
{
    SbcTsnGap before = gap, after = gap;
    g_tree_remove(tracker->gaps, &gap);
    tracker->status->gaps--;
    tracker->status->losses_changed = true;
    before.last = first - 1;
    after.first = last + 1;
    add_gap(tracker, before);
    add_gap(tracker, after);
}

static void fill(SbcTsnTracker *tracker, int64_t position)
{
    const SbcTsnGap *gap = sbc_tsn_tracker_gap(tracker, position, position);
    if (!gap)
        return;
    cut_out(tracker, *gap, position, position);
}

void sbc_tsn_tracker_begin(SbcTsnTracker *tracker, SbcTopologyStatus *status, SbcTime capture_start)
{
    *tracker = (SbcTsnTracker){ .status = status, .idle_until = capture_start, .dormant = true };
}

void sbc_tsn_tracker_end(SbcTsnTracker *tracker)
{
    g_clear_pointer(&tracker->abandoned, g_array_unref);
    if (!tracker->gaps)
        return;
    tracker->status->gaps -= (size_t)g_tree_nnodes(tracker->gaps);
    tracker->status->losses_changed = true;
    g_tree_destroy(tracker->gaps);
    tracker->gaps = NULL;
}

void sbc_tsn_tracker_wake(SbcTsnTracker *tracker)
{
    tracker->dormant = false;
    if (tracker->has_backlog)
        add_gap(tracker, tracker->backlog);
    tracker->has_backlog = false;
}

static bool is_blank(const SbcTsnTracker *tracker)
{
    return !tracker->anchored || (tracker->high < tracker->low && tracker->data_frame == 0);
}

static bool is_anchored_near(const SbcTsnTracker *tracker, uint32_t tsn)
{
    if (tracker->announced && is_blank(tracker))
        return ABS(sbc_tsn_distance(tracker->initial_tsn, tsn)) <= MAX_UNSEEN_START;
    return tracker->anchored;
}

static void anchor_at(SbcTsnTracker *tracker, uint32_t next_tsn, SbcMoment now)
{
    tracker->anchored = true;
    tracker->anchor = now;
    tracker->low = next_tsn;
    tracker->high = tracker->low - 1;
}

/* With nothing to count from, a doubt stays: it is booked as the TSN before the first. */
static void ensure_anchor(SbcTsnTracker *tracker, uint32_t next_tsn, SbcMoment now)
{
    if (is_anchored_near(tracker, next_tsn))
        return;
    tracker->announced = false;
    anchor_at(tracker, tracker->in_doubt ? next_tsn - 1 : next_tsn, now);
}

/* In a capture of one direction, every SACK shows another gap right after the last. */
static bool extend_last_gap(const SbcTsnTracker *tracker, int64_t position, SbcTime until)
{
    if (!tracker->gaps || g_tree_nnodes(tracker->gaps) < MANY_GAPS || position == tracker->high)
        return false;
    SbcTsnGap *gap = g_tree_node_value(g_tree_node_last(tracker->gaps));
    if (gap->last != tracker->high || gap->abandoned)
        return false;
    gap->last = position;
    gap->loss.until = MAX(gap->loss.until, until);
    tracker->status->losses_changed = true;
    return true;
}

/* All up to `position` has been sent, and what is new of that was not captured. */
static void advance(SbcTsnTracker *tracker, int64_t position, SbcLossKind kind, SbcMoment now)
{
    SbcLoss loss = { kind, 0, now.frame, MIN(tracker->idle_until, now.time), now.time };
    if (tracker->in_doubt) {
        loss.kind = tracker->doubt.kind;
        loss.frame = tracker->doubt.frame;
        loss.since = MIN(loss.since, tracker->doubt.since);
        sbc_tsn_tracker_drop_doubt(tracker);
    }
    if (!extend_last_gap(tracker, position, now.time))
        add_gap(tracker, (SbcTsnGap){ tracker->high + 1, position, false, loss, false });
    tracker->high = position;
}

SbcTsnKind sbc_tsn_tracker_classify(const SbcTsnTracker *tracker, uint32_t tsn)
{
    int64_t position = sbc_tsn_tracker_position(tracker, tsn);
    if (position > tracker->high || !is_anchored_near(tracker, tsn))
        return SBC_TSN_NEW;
    if (position < tracker->low || sbc_tsn_tracker_gap(tracker, position, position))
        return SBC_TSN_LATE;
    return SBC_TSN_REPEAT;
}

/* Widens the account to `position`, and leaves that in no gap. False if it was within already. */
static bool reach(SbcTsnTracker *tracker, int64_t position, SbcMoment now)
{
    if (position > tracker->high) {
        advance(tracker, position - 1, SBC_LOSS_TSN_GAP, now);
        tracker->high = position;
        tracker->idle_until = now.time;
        tracker->data_frame = now.frame;
        return true;
    }
    if (position >= tracker->low)
        return false;
    SbcLoss loss = { SBC_LOSS_TSN_GAP, 0, now.frame, tracker->anchor.time, now.time };
    add_gap(tracker, (SbcTsnGap){ position + 1, tracker->low - 1, true, loss, false });
    tracker->low = position;
    tracker->data_frame = MAX(tracker->data_frame, tracker->anchor.frame);
    return true;
}

int64_t sbc_tsn_tracker_receive(SbcTsnTracker *tracker, uint32_t tsn, SbcMoment now)
{
    ensure_anchor(tracker, tsn, now);
    int64_t position = sbc_tsn_tracker_position(tracker, tsn);
    if (!reach(tracker, position, now))
        fill(tracker, position);
    return position;
}

void sbc_tsn_tracker_miss(SbcTsnTracker *tracker, uint32_t tsn, SbcLossKind kind, SbcMoment now)
{
    int64_t position = sbc_tsn_tracker_receive(tracker, tsn, now);
    SbcLoss loss = { kind, 0, now.frame, now.time, now.time };
    add_gap(tracker, (SbcTsnGap){ position, position, false, loss, false });
}

void sbc_tsn_tracker_acknowledge(SbcTsnTracker *tracker, uint32_t tsn, SbcMoment now)
{
    ensure_anchor(tracker, tsn + 1, now);
    int64_t position = sbc_tsn_tracker_position(tracker, tsn);
    if (position > tracker->high)
        advance(tracker, position, SBC_LOSS_ACKNOWLEDGED, now);
    if (position == tracker->high) /* but the next TSN may be under way */
        tracker->idle_until = MAX(tracker->idle_until, now.time - SBC_TRANSIT);
}

void sbc_tsn_tracker_confirm(SbcTsnTracker *tracker, uint32_t tsn)
{
    if (!tracker->has_cumulative || sbc_tsn_distance(tracker->cumulative_tsn, tsn) > 0)
        tracker->cumulative_tsn = tsn;
    tracker->has_cumulative = true;
}

bool sbc_tsn_tracker_is_acknowledged(const SbcTsnTracker *tracker, int64_t position)
{
    return tracker->has_cumulative &&
           position <= sbc_tsn_tracker_position(tracker, tracker->cumulative_tsn);
}

/* What the capture cut stays a loss: that data did go by. */
static void abandon_gaps(SbcTsnTracker *tracker, Range range)
{
    for (const SbcTsnGap *gap; (gap = sbc_tsn_tracker_gap(tracker, range.first, range.last));) {
        SbcTsnGap part = *gap;
        part.first = MAX(gap->first, range.first);
        part.last = MIN(gap->last, range.last);
        part.abandoned = part.loss.kind != SBC_LOSS_SNAPPED;
        cut_out(tracker, *gap, part.first, part.last);
        add_gap(tracker, part);
        range.first = part.last + 1;
    }
}

void sbc_tsn_tracker_abandon(SbcTsnTracker *tracker, uint32_t tsn, SbcMoment now)
{
    ensure_anchor(tracker, tsn + 1, now);
    Range range = { tracker->low, sbc_tsn_tracker_position(tracker, tsn) };
    if (range.last > tracker->high)
        advance(tracker, range.last, SBC_LOSS_TSN_GAP, now);
    if (tracker->has_cumulative)
        range.first = sbc_tsn_tracker_position(tracker, tracker->cumulative_tsn) + 1;
    GArray *ranges = tracker->abandoned;
    if (ranges)
        range.first = MAX(range.first, g_array_index(ranges, Range, ranges->len - 1).last + 1);
    if (range.first > range.last || tracker->dormant)
        return;
    if (!ranges)
        tracker->abandoned = g_array_new(false, false, sizeof(Range));
    g_array_append_val(tracker->abandoned, range);
    abandon_gaps(tracker, range);
    tracker->status->losses_changed = true;
}

static int compare_to_range(const void *key, const void *element)
{
    int64_t position = *(const int64_t *)key;
    const Range *range = element;
    return (position > range->last) - (position < range->first);
}

bool sbc_tsn_tracker_is_abandoned(const SbcTsnTracker *tracker, int64_t position)
{
    const GArray *ranges = tracker->abandoned;
    return ranges && bsearch(&position, ranges->data, ranges->len, sizeof(Range), compare_to_range);
}

void sbc_tsn_tracker_excuse(SbcTsnTracker *tracker, uint32_t tsn, SbcMoment now)
{
    if (tracker->announced || tracker->in_doubt || !is_blank(tracker))
        return;
    if (!tracker->anchored || sbc_tsn_tracker_position(tracker, tsn) > tracker->low)
        anchor_at(tracker, tsn, now);
}

/* Everything from `tsn` on was sent after `since`, and so within the capture. */
static void account_from(SbcTsnTracker *tracker, uint32_t tsn, SbcTime since)
{
    int64_t position = sbc_tsn_tracker_position(tracker, tsn);
    if (tracker->low - position > MAX_UNSEEN_START)
        return;
    SbcMoment shown = tracker->anchor;
    SbcLoss loss = { SBC_LOSS_TSN_GAP, 0, shown.frame, MIN(since, shown.time), shown.time };
    add_gap(tracker, (SbcTsnGap){ position, tracker->low - 1, false, loss, false });
    tracker->low = MIN(tracker->low, position);
    for (GTreeNode *node = first_gap(tracker); node; node = g_tree_node_next(node)) {
        SbcTsnGap *gap = g_tree_node_value(node);
        gap->excused = gap->excused && gap->first < position;
    }
    tracker->status->losses_changed = true;
}

void sbc_tsn_tracker_announce(SbcTsnTracker *tracker, uint32_t initial_tsn, SbcMoment now)
{
    if (is_blank(tracker)) {
        anchor_at(tracker, initial_tsn, now);
        tracker->idle_until = now.time;
    } else if (!tracker->announced) {
        account_from(tracker, initial_tsn, now.time);
    } else {
        return;
    }
    tracker->announced = true;
    tracker->initial_tsn = initial_tsn;
}

void sbc_tsn_tracker_absorb(SbcTsnTracker *tracker, SbcTsnTracker *other)
{
    if (!other->anchored)
        return;
    if (!tracker->anchored && !tracker->in_doubt) {
        SbcTsnTracker empty = *tracker;
        *tracker = *other;
        *other = empty;
        return;
    }
    if (other->has_cumulative)
        sbc_tsn_tracker_confirm(tracker, other->cumulative_tsn);
    if (other->announced)
        sbc_tsn_tracker_announce(tracker, other->initial_tsn, other->anchor);
    else if (tracker->anchored && !tracker->announced &&
             other->anchor.frame < tracker->anchor.frame)
        account_from(tracker, (uint32_t)other->low, other->anchor.time);
    else if (!tracker->announced || other->high < other->low)
        sbc_tsn_tracker_acknowledge(tracker, (uint32_t)(other->low - 1), other->anchor);

    for (GTreeNode *node = first_gap(other); node; node = g_tree_node_next(node)) {
        const SbcTsnGap *gap = g_tree_node_value(node);
        SbcMoment shown = { gap->loss.frame, gap->loss.until };
        sbc_tsn_tracker_acknowledge(tracker, (uint32_t)gap->last, shown);
    }
}

void sbc_tsn_tracker_doubt(SbcTsnTracker *tracker, SbcLoss loss)
{
    if (!tracker->in_doubt)
        tracker->doubt = loss;
    tracker->in_doubt = true;
    tracker->doubt.since = MIN(tracker->doubt.since, loss.since);
    tracker->doubt.until = MAX(tracker->doubt.until, loss.until);
    tracker->status->losses_changed = true;
}

void sbc_tsn_tracker_drop_doubt(SbcTsnTracker *tracker)
{
    tracker->in_doubt = false;
    tracker->status->losses_changed = true;
}

bool sbc_tsn_tracker_covers(const SbcTsnTracker *tracker, uint32_t frame)
{
    bool counted_before =
        tracker->announced || (tracker->anchored && tracker->anchor.frame < frame);
    return counted_before && tracker->data_frame > frame;
}

static void report(SbcLoss loss, uint32_t flow, GArray *losses)
{
    loss.flow = flow;
    g_array_append_val(losses, loss);
}

void sbc_tsn_tracker_report(const SbcTsnTracker *tracker, uint32_t flow, GArray *losses)
{
    for (GTreeNode *node = first_gap(tracker); node; node = g_tree_node_next(node)) {
        const SbcTsnGap *gap = g_tree_node_value(node);
        if (!gap->excused && !gap->abandoned)
            report(gap->loss, flow, losses);
    }
    if (tracker->in_doubt)
        report(tracker->doubt, flow, losses);
}
