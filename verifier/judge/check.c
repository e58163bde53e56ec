/* Checks one run: its steps in order, then its other messages, then the run as a whole. */
#include "judge/judging.h"

#include <string.h>

bool sbc_check_report(SbcChecker *checker, const SbcTraced *subject, SbcFinding *finding)
{
    SbcSheet *sheet = checker->sheet;
    bool fails =
        finding->result == SBC_FAIL || (finding->result == SBC_WARN && sheet->options->strict);
    if (fails && checker->unsure) {
        finding->result = SBC_INCONCLUSIVE;
        sbc_explain_loss(sheet->arena, checker->unsure, finding);
        sheet->cites_loss = true;
    }
    bool failed = sbc_sheet_add(sheet, subject, finding);
    if (failed || (fails && checker->unsure))
        checker->blamed |= SBC_BIT(finding->ie) & ~SBC_BIT(SBC_IE_NONE);
    return failed;
}

SbcClaim sbc_claim_no_reply(const SbcTraced *request, SbcTime wait)
{
    return (SbcClaim){ request, request->pair, SBC_MME, wait, request->time, SBC_NEVER };
}

bool sbc_check_evidence(SbcChecker *checker, const SbcClaim *claim, const SbcFinding *finding)
{
    SbcSheet *sheet = checker->sheet;
    SbcDoubt doubt;
    if (!sbc_doubt(checker->judging->trace, claim, &doubt))
        return true;
    if (doubt.due && (!sheet->due || doubt.due < sheet->due))
        sheet->due = doubt.due;
    sheet->cites_loss |= doubt.loss != NULL;

    if (checker->unproven != claim->cause) { /* once for each cause is enough */
        SbcFinding inconclusive = *finding;
        sbc_explain_doubt(sheet->arena, checker->judging->trace, claim, &doubt, &inconclusive);
        sbc_sheet_add(sheet, NULL, &inconclusive);
    }
    checker->unproven = claim->cause;
    return false;
}

static const SbcLoss *loss_in_run(const SbcJudging *judging, SbcParty sender, SbcTime from,
                                  SbcTime until)
{
    const SbcLoss *loss = NULL;
    for (size_t i = 0; !loss && i < judging->pairs->len; i++)
        loss = sbc_find_loss(judging->pairs->pdata[i], sender, from, until);
    return loss;
}

/* A lost message can make another look like a near miss, an option or the first of the flow. */
static const SbcLoss *misleading_loss(const SbcJudging *judging, const SbcRunState *state)
{
    const SbcMatch *match = &state->match;
    bool guessed = match->lacks_stimulus || match->off_table;
    bool near_miss = false;
    bool chosen = match->option != NULL;
    for (size_t i = 0; i < match->slot_count; i++) {
        near_miss |= match->slots[i].near_miss;
        chosen |= match->slots[i].step->any_order;
    }
    SbcTime from = state->first - judging->trace->timeout;
    SbcTime until = state->last + judging->trace->timeout;
    const SbcLoss *loss = near_miss ? loss_in_run(judging, SBC_NO_PARTY, from, until) : NULL;
    /* Without its response a start lacks its stimulus, and later steps go to no run or another. */
    const SbcRequest *anchor = match->anchor ? match->anchor->as_request : NULL;
    const SbcTraced *start = anchor ? anchor->alert->starts.first : NULL;
    if (!loss && start && !start->event.response &&
        (match->lacks_stimulus || start != match->anchor))
        loss = sbc_find_loss(start->pair, SBC_MME, start->time, until);
    if (!loss && (guessed || chosen))
        loss = loss_in_run(judging, SBC_CBC, guessed ? INT64_MIN : from, until);
    return loss;
}

static void check_steps(SbcChecker *checker)
{
    SbcJudging *judging = checker->judging;
    SbcScene *scene = &judging->scene;
    const SbcMatch *match = &checker->state->match;
    memset(scene->slots, 0, scene->flow->step_count * sizeof *scene->slots);
    scene->run_number = checker->state->number;
    for (size_t i = 0; i < match->slot_count; i++) {
        SbcSlot *slot = &scene->slots[match->slots[i].step->index];
        *slot = match->slots[i];
        scene->self = slot;
        if (!slot->moot)
            sbc_check_slot(checker, slot);
        sbc_arena_reset(scene->scratch);
    }
    if (match->slot_count == 0) {
        SbcSlot nothing = { .step = scene->flow->block.steps, .lacks_stimulus = true };
        scene->self = &nothing;
        sbc_check_slot(checker, &nothing);
        scene->self = NULL;
    }
}

static void list_manual_checks(SbcSheet *sheet, const SbcFlowRules *flow)
{
    for (const SbcLabel *label = flow->manual; label < flow->manual + flow->manual_count; label++)
        sbc_sheet_add(sheet, NULL,
                      &(SbcFinding){ .id = label->id,
                                     .says = label->says,
                                     .source = label->source,
                                     .result = SBC_MANUAL,
                                     .topic = SBC_ABOUT_CASE });
}

/* What was lost could have been an Error-Indication, or anything else that fails. SCTP
 * acknowledges within half a second, so a loss that shows much later is the capture's warning. */
static void check_nothing_lost(SbcChecker *checker)
{
    const SbcRunState *state = checker->state;
    const GPtrArray *pairs = checker->judging->pairs;
    if (!checker->loss || checker->sheet->cites_loss)
        return;
    SbcTime until = state->last + checker->judging->trace->timeout + SBC_SECOND;
    const SbcLoss *loss =
        state->match.lacks_stimulus && !checker->run->set_aside ? checker->loss : NULL;
    for (size_t i = 0; !loss && i < pairs->len; i++)
        loss = sbc_find_loss_shown(pairs->pdata[i], state->first, until);
    if (!loss)
        return;
    SbcFinding finding = {
        .id = "capture.complete",
        .says = "The capture holds every message of the run",
        .frames = { loss->frame },
        .result = SBC_INCONCLUSIVE,
        .topic = SBC_ABOUT_CAPTURE,
    };
    sbc_explain_loss(checker->sheet->arena, loss, &finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
    checker->sheet->cites_loss = true;
}

void sbc_check_run(SbcJudging *judging, size_t index, SbcSheet *sheet)
{
    const SbcRun *run = &judging->runs[index];
    const SbcRunState *state = &judging->states[index];
    SbcChecker checker = { .judging = judging, .run = run, .state = state, .sheet = sheet };
    judging->stamp++;
    if (judging->trace->topology->loss_count) {
        sbc_list_pairs(judging, run);
        bool open_ended = state->match.lacks_stimulus && !run->set_aside;
        checker.loss = loss_in_run(judging, SBC_NO_PARTY, state->first,
                                   open_ended ? SBC_NEVER : state->last + judging->trace->timeout);
        checker.unsure = run->test_case ? misleading_loss(judging, state) : NULL;
    }

    bool with_steps = run->test_case && !run->set_aside;
    if (with_steps)
        check_steps(&checker);
    for (size_t i = 0; i < run->message_count; i++) {
        const SbcTraced *traced = sbc_traced(run->messages[i].event);
        if (judging->stamps[traced->position] != judging->stamp) {
            sbc_check_musts(&checker, traced, NULL, 0);
            sbc_check_shoulds(&checker, traced, NULL);
        }
    }
    sbc_check_whole_run(&checker);
    check_nothing_lost(&checker);
    if (with_steps && !state->match.lacks_stimulus && run->message_count)
        list_manual_checks(sheet, run->test_case->flow);
}
