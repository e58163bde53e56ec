/* A case as the judge reads it: templates written out, tables merged, names resolved. */
#pragma once

#include "rules/expr.h"
#include "rules/rules.h"

enum {
    SBC_MOST_STEPS = 128, /* with distinct names, in one case */
    SBC_MOST_COLUMNS = 8,
};

/* What it means if a condition is false or a message is missing. */
typedef enum {
    SBC_ELSE_FAIL,
    SBC_ELSE_WARN,
    SBC_ELSE_STIMULUS, /* the case was not exercised */
    SBC_ELSE_INCONCLUSIVE,
    SBC_ELSE_UNCHECKED,
    SBC_ELSE_PASS,
    SBC_ELSE_NOTE,
    SBC_ELSE_ADVISE, /* a warning about what the tester chose, which blames no node */
} SbcElse;

/* What a report says of a check, whatever kind it is. */
typedef struct {
    const char *id;
    const char *says;
    const char *advice;
    const char *source; /* file:line */
    SbcElse otherwise;
} SbcLabel;

typedef struct {
    SbcLabel label;
    const SbcExpr *condition;
    const SbcExpr *guard; /* it applies only if this holds; may be NULL */
    SbcIeId ie;           /* the IE to blame */
    bool waits;           /* its answer can change while indications may still come */
    bool even_if_absent;  /* in a row: it applies though the IE is absent */
} SbcCheck;

typedef struct {
    const SbcCheck *items;
    size_t count;
} SbcChecks;

typedef enum {
    SBC_INCLUDED_UNSAID,
    SBC_INCLUDED_YES,
    SBC_INCLUDED_NO,
    SBC_INCLUDED_SHOULD,
    SBC_INCLUDED_MAY,
} SbcIncluded;

/* "yes", "no", "should", "may" or NULL. */
const char *sbc_included_name(SbcIncluded included);

typedef struct {
    SbcIeId ie;
    SbcIncluded included;
    SbcLabel presence;     /* its id is NULL if nothing is to check beyond the protocol */
    const SbcExpr *unless; /* its presence does not matter if this holds; may be NULL */
    SbcChecks checks;
} SbcRow;

typedef enum {
    SBC_STEP_SEND,
    SBC_STEP_ANSWER,
    SBC_STEP_INDICATIONS,
    SBC_STEP_ONE_INDICATION,
    SBC_STEP_SILENCE,
    SBC_STEP_CHECKS, /* no message of its own */
    SBC_STEP_OPTIONS,
    SBC_STEP_EACH_OTHER_MME,
} SbcStepType;

typedef enum {
    SBC_NODE_SAME,
    SBC_NODE_OTHER,
    SBC_NODE_ANY,
} SbcNodeChoice;

typedef struct SbcStep SbcStep;

typedef struct {
    const char *title; /* of an option */
    const SbcStep *steps;
    size_t count;
} SbcBlock;

struct SbcStep {
    SbcStepType type;
    const char *name;
    const char *says;
    int index;            /* steps of one name, in different options, share it */
    const SbcExpr *guard; /* may be NULL */

    /* Which messages. */
    SbcKind kind;
    unsigned kinds; /* a bit for each kind: only a silence has several */
    SbcParty sender;
    int link;  /* the step that it answers, indicates or is about, or SBC_NO_STEP */
    int after; /* SBC_NO_STEP: after the last message that a step sent */
    bool any_order;
    bool shares_start; /* a message that is left over for it makes a further run */
    bool alone;        /* it takes a request without its copies for other MMEs */
    bool answered;     /* another step says what its request should meet */
    SbcNodeChoice mme, cbc;
    SbcChecks match;           /* a message that fails one of these is a near miss */
    bool matches_by_reference; /* those are just the two that `link` brings */
    const SbcExpr *prefer;
    const SbcExpr *where; /* which messages break a silence */
    const SbcExpr *wait;  /* seconds; NULL for the timeout */
    bool for_ever;

    /* What is demanded of them. */
    SbcLabel presence;    /* that the message comes, or that the silence holds */
    SbcElse some_missing; /* what it means if only some MMEs send none */
    SbcChecks stimulus;
    const SbcRow *rows;
    size_t row_count;
    uint64_t required, forbidden; /* a bit for each IE whose absence, or presence, always fails */
    SbcChecks checks;
    SbcLabel one_mme;   /* its id is NULL if it is not demanded */
    SbcLabel identical; /* likewise */
    int identical_to;
    SbcLabel note;
    const SbcExpr *exempt; /* IEs that get no checks */
    bool may_be_late;
    unsigned alert; /* which `text` and `language` describe it, from 0 */
    const SbcExpr *tells[SBC_MOST_COLUMNS];

    const SbcBlock *blocks; /* the options, or the one block for each MME */
    size_t block_count;
};

/* A column of the iteration table. */
typedef struct {
    const char *name;
    SbcNotation notation;
    const SbcNumbers *rows; /* what each iteration allows */
    SbcNumbers any;         /* what some iteration allows */
} SbcColumn;

/* What a manual check wants of the broadcast, where the eNBs' answers can tell. */
typedef enum {
    SBC_BROADCAST_UNSAID,
    SBC_BROADCAST_ON,    /* where the run's starts ask for it, and no stop has ended it */
    SBC_BROADCAST_OFF,   /* no start has had an effect */
    SBC_BROADCAST_ENDED, /* where the run's stops ask for that, and only there */
} SbcBroadcastState;

typedef struct {
    SbcLabel label;
    SbcBroadcastState broadcast;
    const SbcExpr *guard;  /* the eNBs decide only if this holds; may be NULL */
    const SbcExpr *except; /* eNBs that do not count; may be NULL */
    bool stays_manual;     /* where their answers would fail it */
} SbcManualCheck;

struct SbcFlowRules {
    SbcBlock block;
    size_t step_count;     /* of distinct names */
    unsigned alert_count;  /* that `text` and `language` describe */
    bool has_later_starts; /* some step but the first sends a start of its own */
    /* A bit for each kind of message that a later step chooses; and one that shares its start. */
    unsigned chosen_kinds, sharing_kinds;
    unsigned exempt_kinds; /* likewise, of the steps that exempt some IE */
    SbcColumn columns[SBC_MOST_COLUMNS];
    size_t column_count;
    const SbcManualCheck *manual;
    size_t manual_count;
    const char *const *remarks;
    size_t remark_count;
    const SbcLabel *labels; /* of all its checks; an id comes again in another option */
    size_t label_count;
};

/* The column of that name, or NULL. */
const SbcColumn *sbc_flow_column(const SbcFlowRules *flow, const char *name);
