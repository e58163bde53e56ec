/* Requests that a CAP message calls for, and whether they came in time. */
#pragma once

#include "cbe/demand.h"

/* A request that the CBC owes around some time. */
typedef struct {
    SbcFinding finding; /* its id and what it says */
    const char *cause;  /* in words */
    SbcTime due;
} SbcDebt;

/* `paid` is the request that came for it, however late, or NULL. The start is blamed. */
void sbc_settle_debt(SbcCbe *cbe, const SbcDebt *debt, const SbcEvent *start, const char *wanted,
                     const SbcEvent *paid);

/* The alert's first stop on that MME from `timeout` before a time on, or NULL. */
const SbcEvent *sbc_find_stop(const SbcCbe *cbe, const SbcEvent *start, SbcTime due, bool refused);

/* Every MME that has accepted the alert, and still runs it, is owed a stop of all that is left. */
void sbc_demand_stops(SbcCbe *cbe, const SbcDebt *debt, const SbcAlert *alert);

/* For a message that changes only the area, where no table tells which cells that means. */
void sbc_demand_some_change(SbcCbe *cbe, const SbcDebt *debt, const SbcCapEvent *event,
                            const SbcEvent *start, const char *wanted, const SbcEvent *further);
