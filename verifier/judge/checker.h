/* Checking one run, or the messages that no run has. */
#pragma once

#include "expr/phrase.h"
#include "judge/judging.h"
#include "trace/evidence.h"

typedef struct {
    SbcJudging *judging;
    const SbcRun *run;        /* NULL for the messages that no run has */
    const SbcRunState *state; /* never NULL */
    SbcSheet *sheet;
    const SbcLoss *loss;      /* during the run, or NULL */
    const SbcLoss *unsure;    /* a loss that may have led to taking the wrong message for a step */
    SbcIeSet blamed;          /* IEs of the message at hand that have failed, or are exempt */
    const SbcEvent *unproven; /* the cause of the last claim that lacked evidence */
    struct SbcSaid *said;     /* the checks of the step at hand that need no second finding */
    uint64_t demands_taken;   /* a bit for each demand on this message that a step has taken over */
    SbcStepsResult steps;
    unsigned comparisons_failed; /* between two requests of the run */
    bool said_scope, said_ppid[SBC_MME + 1];
    const SbcEvent *garbled[SBC_MME + 1]; /* each party's first message that fails its encoding */
} SbcChecker;

/* checker.c */

/* A finding that blames a message, and by default its sender. `slot` may be NULL. */
SbcFinding sbc_finding_at(const SbcEvent *event, const SbcSlot *slot, SbcFinding finding);

/* Makes a finding say that an IE of a message is not as in another. */
void sbc_say_changed(SbcArena *arena, const SbcEvent *event, const SbcEvent *model, SbcIeId ie,
                     SbcFinding *finding);

/* What a rule's label gives if its check does not hold at a message. */
SbcFinding sbc_finding_for(const SbcSlot *slot, const SbcLabel *label, const SbcEvent *blamed,
                           SbcTopic topic);

/* Adds a finding that holds only if the run has the right messages for its steps. True if it
 * fails, and its IE then joins `blamed`. */
bool sbc_check_report(SbcChecker *checker, const SbcEvent *subject, SbcFinding *finding);
void sbc_check_pass(SbcChecker *checker, const SbcEvent *subject, SbcFinding finding);

/* Whether the capture bears a claim out. If not, it adds `finding` as inconclusive, saying why. */
bool sbc_check_evidence(SbcChecker *checker, const SbcClaim *claim, const SbcFinding *finding);

/* Makes a finding inconclusive because of a loss, and says so. */
void sbc_blame_loss(SbcSheet *sheet, const SbcLoss *loss, SbcFinding *finding);

/* Says that the capture does not go on for `wait` after a message. */
void sbc_blame_early_end(SbcArena *arena, const SbcTrace *trace, const SbcNetMessage *cause,
                         SbcTime wait, SbcFinding *finding);

/* Advice on how to leave a message out of the test: by its alert, or else by its frame. */
const char *sbc_advise_ignoring(SbcArena *arena, const SbcEvent *event);

/* What may lie behind a missing reaction to a message. */
const char *sbc_advise_on_silence(const SbcChecker *checker, const SbcEvent *cause);

/* Advice on how to settle the run's ambiguity. */
const char *sbc_advise_on_ambiguity(const SbcChecker *checker);

/* losses.c: sets a run's `loss` and `unsure`; and, at its end, cites a loss that nothing else has.
 */
void sbc_weigh_losses(SbcChecker *checker);
void sbc_check_nothing_lost(SbcChecker *checker);

/* conditions.c: judges a condition at the scene's step and focus. True if it fails. */
bool sbc_check_condition(SbcChecker *checker, const SbcCheck *check);

/* steps.c: a step's stimulus, tables and checks. */
void sbc_check_slot(SbcChecker *checker, SbcSlot *slot);

/* presence.c: a step with no message; the MMEs that owe one to a step that has some, where it
 * returns whether there are any; and a silence. */
void sbc_check_absence(SbcChecker *checker, const SbcSlot *slot);
bool sbc_check_absentees(SbcChecker *checker, const SbcSlot *slot);
void sbc_check_silence(SbcChecker *checker, const SbcSlot *slot);

/* copies.c: a request on several MMEs. */
void sbc_check_one_mme(SbcChecker *checker, const SbcSlot *slot);
void sbc_check_copy(SbcChecker *checker, const SbcEvent *start, const SbcSlot *slot);
void sbc_check_spread(SbcChecker *checker, const SbcEvent *request, const SbcSlot *slot);

/* protocol.c. What must hold of any message comes before a step's checks and starts `blamed`
 * afresh; what merely should hold comes after them. `slot` is NULL if no step judges it. */
void sbc_check_musts(SbcChecker *checker, const SbcEvent *event, const SbcSlot *slot,
                     SbcIeSet exempt);
void sbc_check_shoulds(SbcChecker *checker, const SbcEvent *event, const SbcSlot *slot);

/* demands.c: what the CAP messages and the table of cells demand of a message, or with NULL of the
 * capture. A step's check that asks the same as a demand gives way to it, and lends it its id. */
void sbc_check_demands(SbcChecker *checker, const SbcEvent *event, const SbcSlot *slot);
const SbcCbeDemand *sbc_take_demand(SbcChecker *checker, const SbcCheck *check);
bool sbc_check_demand(SbcChecker *checker, const SbcCheck *check, const SbcCbeDemand *demand);

/* Whether the demands on the step's message stand in for the setting that an answer lacks. */
bool sbc_is_settled(const SbcChecker *checker, const SbcUnknown *unknown);

/* errors.c: an Error-Indication that no step expects, the first of `count`; or none. */
void sbc_check_error(SbcChecker *checker, const SbcEvent *error, size_t count);

/* reloads.c: whether an alert was sent again after each restart that hit it. */
void sbc_check_reloads(SbcChecker *checker, const SbcAlert *alert);
