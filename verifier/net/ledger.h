/* Accounts for the TSNs of one direction: which were sent, and which of those the capture lacks.
 * A position is a TSN that does not wrap. */
#pragma once

#include "net/tally.h"
#include "net/topology.h"

typedef struct {
    int64_t first, last;
    bool excused; /* sent before the capture began, for all that it shows */
    SbcLoss loss;
} SbcGap;

typedef struct {
    SbcTally *tally;
    bool anchored;     /* some TSN is known, and so are the next four fields */
    int64_t low, high; /* these were sent; those in no gap were captured */
    SbcMoment anchor;
    SbcTime idle_until; /* what follows `high` was not sent before this */
    bool announced;     /* a handshake gave `initial_tsn` */
    uint32_t initial_tsn;
    uint32_t data_frame; /* of the last data that went beyond `high`, or 0 */
    GTree *gaps;

    /* A packet may have held data beyond `high`. The next TSN settles it. */
    bool in_doubt;
    SbcLoss doubt;

    /* While the direction is not known to be SBc-AP, all that is missing is one gap. */
    bool dormant, has_backlog;
    SbcGap backlog;
} SbcLedger;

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

/* A new ledger is dormant. */
void sbc_ledger_begin(SbcLedger *ledger, SbcTally *tally, SbcTime capture_start);
void sbc_ledger_end(SbcLedger *ledger);
void sbc_ledger_wake(SbcLedger *ledger);

/* Takes over what `other` learnt from a handshake and from acknowledgements. */
void sbc_ledger_absorb(SbcLedger *ledger, SbcLedger *other);

SbcTsnKind sbc_ledger_classify(const SbcLedger *ledger, uint32_t tsn);

/* The handshake says where TSNs begin. */
void sbc_ledger_announce(SbcLedger *ledger, uint32_t initial_tsn, SbcMoment now);

/* What precedes `tsn` may be from before the capture. Only while there is no data and no gap. */
void sbc_ledger_excuse(SbcLedger *ledger, uint32_t tsn, SbcMoment now);

/* Data that is no repeat was captured whole. Returns its position. */
int64_t sbc_ledger_receive(SbcLedger *ledger, uint32_t tsn, SbcMoment now);

/* Data that is no repeat went by, and only its TSN could be read. */
void sbc_ledger_miss(SbcLedger *ledger, uint32_t tsn, SbcLossKind kind, SbcMoment now);

/* The peer has received `tsn`, and nothing beyond it. */
void sbc_ledger_acknowledge(SbcLedger *ledger, uint32_t tsn, SbcMoment now);

/* A packet went by that may have held data with unknown TSNs. */
void sbc_ledger_doubt(SbcLedger *ledger, SbcLoss loss);
void sbc_ledger_drop_doubt(SbcLedger *ledger);

/* Whether the TSNs before and after `frame` show all that it can have held. */
bool sbc_ledger_covers(const SbcLedger *ledger, uint32_t frame);

/* The first gap that overlaps these positions, or NULL. */
const SbcGap *sbc_ledger_gap(const SbcLedger *ledger, int64_t first, int64_t last);

/* Appends an SbcLoss for each gap and doubt. */
void sbc_ledger_report(const SbcLedger *ledger, uint32_t flow, GArray *losses);
