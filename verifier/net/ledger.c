#include "net/ledger.h"

enum {
    /* Further than this from the announced TSN, data follows another handshake than the one seen.
     */
    MAX_UNSEEN_START = 1 << 20,
    /* With more gaps than this, their number matters more than their exact times. */
    MANY_GAPS = 256,
};

static gint compare_gaps(gconstpointer left, gconstpointer right, G_GNUC_UNUSED gpointer data)
{
    const SbcGap *a = left, *b = right;
    return (a->last > b->last) - (a->last < b->last);
}

static void add_gap(SbcLedger *ledger, SbcGap gap)
{
    if (gap.first > gap.last)
        return;
    if (ledger->dormant) {
        if (!ledger->has_backlog)
            ledger->backlog = gap;
        ledger->has_backlog = true;
        ledger->backlog.first = MIN(ledger->backlog.first, gap.first);
        ledger->backlog.last = MAX(ledger->backlog.last, gap.last);
        ledger->backlog.loss.until = MAX(ledger->backlog.loss.until, gap.loss.until);
        return;
    }
    if (!ledger->gaps)
        ledger->gaps = g_tree_new_full(compare_gaps, NULL, g_free, NULL);
    SbcGap *copy = g_memdup2(&gap, sizeof gap);
    g_tree_insert(ledger->gaps, copy, copy);
    ledger->tally->losses_changed = true;
    if (++ledger->tally->gaps > SBC_MAX_GAPS)
        ledger->tally->refusal = SBC_REFUSE_GAPS;
}

static GTreeNode *first_gap(const SbcLedger *ledger)
{
    return ledger->gaps ? g_tree_node_first(ledger->gaps) : NULL;
}

const SbcGap *sbc_ledger_gap(const SbcLedger *ledger, int64_t first, int64_t last)
{
    if (!ledger->gaps || first > last)
        return NULL;
    GTreeNode *node = g_tree_lower_bound(ledger->gaps, &(SbcGap){ .last = first });
    const SbcGap *gap = node ? g_tree_node_value(node) : NULL;
    return gap && gap->first <= last ? gap : NULL;
}

static void fill(SbcLedger *ledger, int64_t position)
{
    const SbcGap *gap = sbc_ledger_gap(ledger, position, position);
    if (!gap)
        return;
    SbcGap before = *gap, after = *gap;
    g_tree_remove(ledger->gaps, &before);
    ledger->tally->gaps--;
    ledger->tally->losses_changed = true;
    before.last = position - 1;
    after.first = position + 1;
    add_gap(ledger, before);
    add_gap(ledger, after);
}

void sbc_ledger_begin(SbcLedger *ledger, SbcTally *tally, SbcTime capture_start)
{
    *ledger = (SbcLedger){ .tally = tally, .idle_until = capture_start, .dormant = true };
}

void sbc_ledger_end(SbcLedger *ledger)
{
    if (!ledger->gaps)
        return;
    ledger->tally->gaps -= (size_t)g_tree_nnodes(ledger->gaps);
    ledger->tally->losses_changed = true;
    g_tree_destroy(ledger->gaps);
    ledger->gaps = NULL;
}

void sbc_ledger_wake(SbcLedger *ledger)
{
    ledger->dormant = false;
    if (ledger->has_backlog)
        add_gap(ledger, ledger->backlog);
    ledger->has_backlog = false;
}

static int64_t position_of(const SbcLedger *ledger, uint32_t tsn)
{
    return ledger->high + sbc_tsn_distance((uint32_t)ledger->high, tsn);
}

static bool is_blank(const SbcLedger *ledger)
{
    return !ledger->anchored || (ledger->high < ledger->low && ledger->data_frame == 0);
}

static bool is_anchored_near(const SbcLedger *ledger, uint32_t tsn)
{
    if (ledger->announced && is_blank(ledger))
        return ABS(sbc_tsn_distance(ledger->initial_tsn, tsn)) <= MAX_UNSEEN_START;
    return ledger->anchored;
}

static void anchor_at(SbcLedger *ledger, uint32_t next_tsn, SbcMoment now)
{
    ledger->anchored = true;
    ledger->anchor = now;
    ledger->low = next_tsn;
    ledger->high = ledger->low - 1;
}

/* With nothing to count from, a doubt stays: it is booked as the TSN before the first. */
static void ensure_anchor(SbcLedger *ledger, uint32_t next_tsn, SbcMoment now)
{
    if (is_anchored_near(ledger, next_tsn))
        return;
    ledger->announced = false;
    anchor_at(ledger, ledger->in_doubt ? next_tsn - 1 : next_tsn, now);
}

/* In a capture of one direction, every SACK shows another gap right after the last. */
static bool extend_last_gap(const SbcLedger *ledger, int64_t position, SbcTime until)
{
    if (!ledger->gaps || g_tree_nnodes(ledger->gaps) < MANY_GAPS || position == ledger->high)
        return false;
    SbcGap *gap = g_tree_node_value(g_tree_node_last(ledger->gaps));
    if (gap->last != ledger->high)
        return false;
    gap->last = position;
    gap->loss.until = MAX(gap->loss.until, until);
    ledger->tally->losses_changed = true;
    return true;
}

/* All up to `position` has been sent, and what is new of that was not captured. */
static void advance(SbcLedger *ledger, int64_t position, SbcLossKind kind, SbcMoment now)
{
    SbcLoss loss = { kind, 0, now.frame, MIN(ledger->idle_until, now.time), now.time };
    if (ledger->in_doubt) {
        loss.kind = ledger->doubt.kind;
        loss.frame = ledger->doubt.frame;
        loss.since = MIN(loss.since, ledger->doubt.since);
        sbc_ledger_drop_doubt(ledger);
    }
    if (!extend_last_gap(ledger, position, now.time))
        add_gap(ledger, (SbcGap){ ledger->high + 1, position, false, loss });
    ledger->high = position;
}

SbcTsnKind sbc_ledger_classify(const SbcLedger *ledger, uint32_t tsn)
{
    int64_t position = position_of(ledger, tsn);
    if (position > ledger->high || !is_anchored_near(ledger, tsn))
        return SBC_TSN_NEW;
    if (position < ledger->low || sbc_ledger_gap(ledger, position, position))
        return SBC_TSN_LATE;
    return SBC_TSN_REPEAT;
}

/* Widens the account to `position`, and leaves that in no gap. False if it was within already. */
static bool reach(SbcLedger *ledger, int64_t position, SbcMoment now)
{
    if (position > ledger->high) {
        advance(ledger, position - 1, SBC_LOSS_TSN_GAP, now);
        ledger->high = position;
        ledger->idle_until = now.time;
        ledger->data_frame = now.frame;
        return true;
    }
    if (position >= ledger->low)
        return false;
    SbcLoss loss = { SBC_LOSS_TSN_GAP, 0, now.frame, ledger->anchor.time, now.time };
    add_gap(ledger, (SbcGap){ position + 1, ledger->low - 1, true, loss });
    ledger->low = position;
    ledger->data_frame = MAX(ledger->data_frame, ledger->anchor.frame);
    return true;
}

int64_t sbc_ledger_receive(SbcLedger *ledger, uint32_t tsn, SbcMoment now)
{
    ensure_anchor(ledger, tsn, now);
    int64_t position = position_of(ledger, tsn);
    if (!reach(ledger, position, now))
        fill(ledger, position);
    return position;
}

void sbc_ledger_miss(SbcLedger *ledger, uint32_t tsn, SbcLossKind kind, SbcMoment now)
{
    int64_t position = sbc_ledger_receive(ledger, tsn, now);
    SbcLoss loss = { kind, 0, now.frame, now.time, now.time };
    add_gap(ledger, (SbcGap){ position, position, false, loss });
}

void sbc_ledger_acknowledge(SbcLedger *ledger, uint32_t tsn, SbcMoment now)
{
    ensure_anchor(ledger, tsn + 1, now);
    int64_t position = position_of(ledger, tsn);
    if (position > ledger->high)
        advance(ledger, position, SBC_LOSS_ACKNOWLEDGED, now);
    if (position == ledger->high) /* but the next TSN may be under way */
        ledger->idle_until = MAX(ledger->idle_until, now.time - SBC_TRANSIT);
}

void sbc_ledger_excuse(SbcLedger *ledger, uint32_t tsn, SbcMoment now)
{
    if (ledger->announced || ledger->in_doubt || !is_blank(ledger))
        return;
    if (!ledger->anchored || position_of(ledger, tsn) > ledger->low)
        anchor_at(ledger, tsn, now);
}

/* Everything from `tsn` on was sent after `since`, and so within the capture. */
static void account_from(SbcLedger *ledger, uint32_t tsn, SbcTime since)
{
    int64_t position = position_of(ledger, tsn);
    if (ledger->low - position > MAX_UNSEEN_START)
        return;
    SbcMoment shown = ledger->anchor;
    SbcLoss loss = { SBC_LOSS_TSN_GAP, 0, shown.frame, MIN(since, shown.time), shown.time };
    add_gap(ledger, (SbcGap){ position, ledger->low - 1, false, loss });
    ledger->low = MIN(ledger->low, position);
    for (GTreeNode *node = first_gap(ledger); node; node = g_tree_node_next(node)) {
        SbcGap *gap = g_tree_node_value(node);
        gap->excused = gap->excused && gap->first < position;
    }
    ledger->tally->losses_changed = true;
}

void sbc_ledger_announce(SbcLedger *ledger, uint32_t initial_tsn, SbcMoment now)
{
    if (is_blank(ledger)) {
        anchor_at(ledger, initial_tsn, now);
        ledger->idle_until = now.time;
    } else if (!ledger->announced) {
        account_from(ledger, initial_tsn, now.time);
    } else {
        return;
    }
    ledger->announced = true;
    ledger->initial_tsn = initial_tsn;
}

void sbc_ledger_absorb(SbcLedger *ledger, SbcLedger *other)
{
    if (!other->anchored)
        return;
    if (!ledger->anchored && !ledger->in_doubt) {
        SbcLedger empty = *ledger;
        *ledger = *other;
        *other = empty;
        return;
    }
    if (other->announced)
        sbc_ledger_announce(ledger, other->initial_tsn, other->anchor);
    else if (ledger->anchored && !ledger->announced && other->anchor.frame < ledger->anchor.frame)
        account_from(ledger, (uint32_t)other->low, other->anchor.time);
    else if (!ledger->announced || other->high < other->low)
        sbc_ledger_acknowledge(ledger, (uint32_t)(other->low - 1), other->anchor);

    for (GTreeNode *node = first_gap(other); node; node = g_tree_node_next(node)) {
        const SbcGap *gap = g_tree_node_value(node);
        SbcMoment shown = { gap->loss.frame, gap->loss.until };
        sbc_ledger_acknowledge(ledger, (uint32_t)gap->last, shown);
    }
}

void sbc_ledger_doubt(SbcLedger *ledger, SbcLoss loss)
{
    if (!ledger->in_doubt)
        ledger->doubt = loss;
    ledger->in_doubt = true;
    ledger->doubt.since = MIN(ledger->doubt.since, loss.since);
    ledger->doubt.until = MAX(ledger->doubt.until, loss.until);
    ledger->tally->losses_changed = true;
}

void sbc_ledger_drop_doubt(SbcLedger *ledger)
{
    ledger->in_doubt = false;
    ledger->tally->losses_changed = true;
}

bool sbc_ledger_covers(const SbcLedger *ledger, uint32_t frame)
{
    bool counted_before = ledger->announced || (ledger->anchored && ledger->anchor.frame < frame);
    return counted_before && ledger->data_frame > frame;
}

static void report(SbcLoss loss, uint32_t flow, GArray *losses)
{
    loss.flow = flow;
    g_array_append_val(losses, loss);
}

void sbc_ledger_report(const SbcLedger *ledger, uint32_t flow, GArray *losses)
{
    for (GTreeNode *node = first_gap(ledger); node; node = g_tree_node_next(node)) {
        const SbcGap *gap = g_tree_node_value(node);
        if (!gap->excused)
            report(gap->loss, flow, losses);
    }
    if (ledger->in_doubt)
        report(ledger->doubt, flow, losses);
}
