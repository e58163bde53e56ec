/* What the CAP messages and the table of cells demand of the CBC, and whether it complied. None of
 * it depends on a test case, so it is worked out once for a trace. */
#pragma once

#include "rules/expr.h"
#include "trace/evidence.h"

typedef struct SbcCbeDemand SbcCbeDemand;
struct SbcCbeDemand {
    SbcFinding finding;
    /* A step's check of the same IE with this name is the same demand, and lends it its id.
     * With "", no check is, but a failure of that IE says it all. */
    const char *step_check;
    SbcClaim claim; /* that a failure rests on; its `cause` is NULL if there is none */
    SbcCbeDemand *next;
};

/* How the cells on the air compare with a message's shapes. */
typedef struct {
    const SbcCapEvent *event;
    SbcFigures figures;
    SbcSet requested, missing, beyond;
} SbcAreaResult;

/* What is said of one request. */
typedef struct {
    SbcCbeDemand *first, *last;
    uint32_t settled;          /* a bit for each SbcSettingKey that these demands stand in for */
    const SbcAreaResult *area; /* or NULL */
} SbcCbeDemands;

typedef struct {
    const SbcTrace *trace;
    SbcArena *arena;
    SbcCbeDemands *of_events; /* by position */
    SbcCbeDemands of_capture;
    bool has_failure;
} SbcCbe;

/* The rest is for the checks of this folder. */

/* Adds a demand on a request, or with NULL on the capture. The CBC is the party. */
SbcCbeDemand *sbc_demand(SbcCbe *cbe, const SbcEvent *request, SbcFinding finding);

/* Says that the demands on a request and its copies leave nothing for a setting to tell. */
void sbc_settle(SbcCbe *cbe, const SbcEvent *request, SbcSettingKey key);

/* The claim that the CBC sent nothing between two times, to that MME or with NULL to any. */
SbcClaim sbc_claim_no_request(const SbcEvent *cause, const SbcPair *pair, SbcTime from,
                              SbcTime until);

/* "alert.xml:12". */
const char *sbc_cap_place(SbcCbe *cbe, const SbcCapMessage *message, unsigned line);

/* "the Cancel in cancel.xml, at 12.5 s". */
const char *sbc_cap_event_words(SbcCbe *cbe, const SbcCapEvent *event);

/* See sbc_network_append_cells(). */
const char *sbc_cells_words(SbcCbe *cbe, SbcSet cells);

/* The checks, each in the file of its name. */
void sbc_demand_content(SbcCbe *cbe, const SbcEvent *start);
void sbc_demand_timing(SbcCbe *cbe, const SbcEvent *start);
void sbc_demand_shapes(SbcCbe *cbe, const SbcEvent *start);
void sbc_demand_routing(SbcCbe *cbe);
