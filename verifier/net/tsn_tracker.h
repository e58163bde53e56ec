/* Accounts for the TSNs of one direction: which were sent, and which of those the capture lacks.
 * A position is a TSN that does not wrap. */
#pragma once

#include "net/topology.h"
#include "net/topology_status.h"

typedef struct {
    int64_t first, last;
    bool excused; /* sent before the capture began, for all that it shows */
    SbcLoss loss;
    bool abandoned; /* by its sender, which need never have sent it */
} SbcTsnGap;

typedef struct {
    SbcTopologyStatus *status;
    bool anchored;     /* some TSN is known, and so are the next four fields */
    int64_t low, high; /* these were sent; those in no gap were captured */
    SbcMoment anchor;
    SbcTime idle_until; /* what follows `high` was not sent before this */
    bool announced;     /* a handshake gave `initial_tsn` */
    uint32_t initial_tsn;
    uint32_t data_frame; /* of the last data that went beyond `high`, or 0 */
    GTree *gaps;

    bool has_cumulative;
    uint32_t cumulative_tsn; /* the highest that the peer has acknowledged with no hole before it */
    GArray *abandoned;       /* rising ranges of positions that FORWARD TSN skipped, or NULL */

    /* A packet may have held data beyond `high`. The next TSN settles it. */
    bool in_doubt;
    SbcLoss doubt;

    /* While the direction is not known to be SBc-AP, all that is missing is one gap. */
    bool dormant, has_backlog;
    SbcTsnGap backlog;
} SbcTsnTracker;

typedef enum {
    SBC_TSN_NEW,    /* beyond all that was known to be sent */
    SBC_TSN_LATE,   /* it fills a gap */
    SBC_TSN_REPEAT, /* it is held already */
} SbcTsnKind;

/* TSNs wrap round, so plain subtraction is wrong (RFC 1982). */
static inline int64_t sbc_tsn_distance(uint32_t from, uint32_t to)
{
    return (int32_t)(to - from);
}

/* A new tracker is dormant. */
void sbc_tsn_tracker_begin(SbcTsnTracker *tracker, SbcTopologyStatus *status,
                           SbcTime capture_start);
void sbc_tsn_tracker_end(SbcTsnTracker *tracker);
void sbc_tsn_tracker_wake(SbcTsnTracker *tracker);

/* Takes over what `other` learnt from a handshake and from acknowledgements. */
void sbc_tsn_tracker_absorb(SbcTsnTracker *tracker, SbcTsnTracker *other);

static inline int64_t sbc_tsn_tracker_position(const SbcTsnTracker *tracker, uint32_t tsn)
{
    return tracker->high + sbc_tsn_distance((uint32_t)tracker->high, tsn);
}

SbcTsnKind sbc_tsn_tracker_classify(const SbcTsnTracker *tracker, uint32_t tsn);

/* The handshake says where TSNs begin. */
void sbc_tsn_tracker_announce(SbcTsnTracker *tracker, uint32_t initial_tsn, SbcMoment now);

/* What precedes `tsn` may be from before the capture. Only while there is no data and no gap. */
void sbc_tsn_tracker_excuse(SbcTsnTracker *tracker, uint32_t tsn, SbcMoment now);

/* Data that is no repeat was captured whole. Returns its position. */
int64_t sbc_tsn_tracker_receive(SbcTsnTracker *tracker, uint32_t tsn, SbcMoment now);

/* Data that is no repeat went by, and only its TSN could be read. */
void sbc_tsn_tracker_miss(SbcTsnTracker *tracker, uint32_t tsn, SbcLossKind kind, SbcMoment now);

/* The peer has received `tsn`, and nothing beyond it. */
void sbc_tsn_tracker_acknowledge(SbcTsnTracker *tracker, uint32_t tsn, SbcMoment now);

/* The peer has received all up to `tsn`. */
void sbc_tsn_tracker_confirm(SbcTsnTracker *tracker, uint32_t tsn);

/* The sender gives up what is not yet acknowledged, up to `tsn` (RFC 3758). */
void sbc_tsn_tracker_abandon(SbcTsnTracker *tracker, uint32_t tsn, SbcMoment now);

bool sbc_tsn_tracker_is_acknowledged(const SbcTsnTracker *tracker, int64_t position);
bool sbc_tsn_tracker_is_abandoned(const SbcTsnTracker *tracker, int64_t position);

/* A packet went by that may have held data with unknown TSNs. */
void sbc_tsn_tracker_doubt(SbcTsnTracker *tracker, SbcLoss loss);
void sbc_tsn_tracker_drop_doubt(SbcTsnTracker *tracker);

/* Whether the TSNs before and after `frame` show all that it can have held. */
bool sbc_tsn_tracker_covers(const SbcTsnTracker *tracker, uint32_t frame);

/* The first gap that overlaps these positions, or NULL. */
const SbcTsnGap *sbc_tsn_tracker_gap(const SbcTsnTracker *tracker, int64_t first, int64_t last);

/* Appends an SbcLoss for each gap and doubt. */
void sbc_tsn_tracker_report(const SbcTsnTracker *tracker, uint32_t flow, GArray *losses);
