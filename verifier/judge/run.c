/* Checks one run: its steps in order, then its other messages, then the run as a whole. */
#include "expr/eval.h"
#include "judge/broadcast.h"
#include "judge/checker.h"
#include "judge/s1ap.h"

#include <string.h>

static void check_steps(SbcChecker *checker, const SbcMatch *match)
{
    SbcJudging *judging = checker->judging;
    SbcScene *scene = &judging->scene;
    memset(scene->slots, 0, scene->flow->step_count * sizeof *scene->slots);
    scene->run_number = checker->state->number;
    for (size_t i = 0; i < match->slot_count; i++) {
        SbcSlot *slot = &scene->slots[match->slots[i].step->index];
        *slot = match->slots[i];
        scene->self = slot;
        for (size_t k = 0; slot->shared && k < slot->events.count; k++)
            sbc_meet(judging, slot->events.items[k]);
        if (!slot->moot && !slot->shared)
            sbc_check_slot(checker, slot);
        sbc_arena_reset(scene->scratch);
    }
    if (match->slot_count == 0) {
        SbcSlot nothing = { .step = scene->flow->block.steps, .lacks_stimulus = true };
        scene->self = &nothing;
        sbc_check_slot(checker, &nothing);
        scene->self = NULL;
    }
    const GArray *findings = checker->sheet->findings;
    for (size_t i = 0; checker->sheet->counts[SBC_FAIL] && !checker->steps.failure; i++) {
        const SbcFinding *finding = &g_array_index(findings, SbcFinding, i);
        checker->steps.failure = finding->result == SBC_FAIL ? finding->says : NULL;
    }
    checker->steps.by_itself = checker->sheet->counts[SBC_FAIL] > checker->comparisons_failed;
}

SbcStepsResult sbc_try_steps(SbcJudging *judging, const SbcMatch *match, const SbcRunState *state)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    g_autoptr(GArray) findings = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
    SbcSheet sheet = { .options = &judging->options, .arena = arena, .findings = findings };
    SbcRunState trial = { .match = match, .number = state->number };
    SbcChecker checker = { .judging = judging, .state = &trial, .sheet = &sheet };
    judging->stamp++;
    check_steps(&checker, match);
    return checker.steps;
}

/* As sbc_decide_broadcast(). The scene must still have the run's steps. */
static bool decide_by_enbs(const SbcChecker *checker, const SbcManualCheck *check,
                           const SbcFinding *finding)
{
    SbcJudging *judging = checker->judging;
    SbcScene *scene = &judging->scene;
    const SbcMatch *match = checker->state->match;
    if (!judging->outcome.s1 || !check->broadcast ||
        (check->guard && !sbc_is_true(sbc_eval(scene, check->guard))))
        return false;
    SbcAnswer except =
        check->except ? sbc_eval(scene, check->except) : sbc_set_answer((SbcSet){ 0 });
    if (except.tag == SBC_VALUE_UNKNOWN)
        return false;
    bool has_enbs = except.tag == SBC_VALUE_SET && except.set.kind == SBC_ENBS;
    SbcEvents requests = { 0 };
    for (const SbcSlot *slot = match->slots; slot < match->slots + match->slot_count; slot++) {
        for (size_t i = 0; sbc_has_chosen(slot) && !slot->moot && i < slot->events.count; i++) {
            if (slot->events.items[i]->as_request)
                sbc_events_add(scene->scratch, &requests, slot->events.items[i]);
        }
    }
    sbc_events_sort(requests);
    return sbc_decide_broadcast(judging->outcome.s1, check, requests,
                                has_enbs ? except.set : (SbcSet){ 0 }, finding, checker->sheet);
}

static void list_manual_checks(const SbcChecker *checker, const SbcFlowRules *flow)
{
    static const SbcStep no_step = { .type = SBC_STEP_CHECKS, .link = SBC_NO_STEP };
    static const SbcSlot no_slot = { .step = &no_step };
    checker->judging->scene.self = &no_slot;
    for (size_t i = 0; i < flow->manual_count; i++) {
        const SbcLabel *label = &flow->manual[i].label;
        SbcFinding finding = { .id = label->id,
                               .says = label->says,
                               .source = label->source,
                               .result = SBC_MANUAL,
                               .topic = SBC_ABOUT_CASE };
        if (!decide_by_enbs(checker, &flow->manual[i], &finding))
            sbc_sheet_add(checker->sheet, NULL, &finding);
    }
}

/* Says so if the run would fail with another alert in it, or if it were not set aside. */
static void check_unambiguous(SbcChecker *checker)
{
    SbcArena *arena = checker->sheet->arena;
    const SbcAmbiguity *ambiguity = &checker->state->ambiguity;
    const SbcEvent *rival = ambiguity->rival;
    if (checker->state->match->cut_short)
        sbc_sheet_add(checker->sheet, NULL,
                      &(SbcFinding){ .id = "capture.limit",
                                     .says = "Every message that a step could take was weighed",
                                     .actual = "too many alerts run at once",
                                     .advice = "Judge the capture in parts, with --frames",
                                     .frames = { sbc_frame(checker->state->match->anchor) },
                                     .result = SBC_INCONCLUSIVE,
                                     .topic = SBC_ABOUT_CAPTURE });
    if (!ambiguity->own || (!ambiguity->failure && checker->sheet->counts[SBC_INCONCLUSIVE]))
        return;
    uint32_t own = sbc_frame(ambiguity->own);
    SbcFinding finding = {
        .id = "capture.rival",
        .says = "It is clear which alerts make up the run",
        .actual = sbc_arena_printf(arena, "frame %u may be another alert's", own),
        .advice = sbc_advise_on_ambiguity(checker),
        .frames = { rival ? sbc_frame(rival) : own, rival ? own : 0 },
        .result = SBC_INCONCLUSIVE,
        .topic = SBC_ABOUT_STIMULUS,
    };
    if (checker->run->set_aside) {
        finding.id = "capture.set-aside";
        finding.says =
            "An alert that is set aside as a trial has no fault in the steps that it has";
        finding.actual =
            sbc_arena_printf(arena, "as a run it would fail this: %s", ambiguity->failure);
    } else if (ambiguity->failure) {
        finding.actual =
            sbc_arena_printf(arena, "with frame %u in place of frame %u it would fail this: %s",
                             sbc_frame(rival), own, ambiguity->failure);
    }
    sbc_sheet_add(checker->sheet, NULL, &finding);
}

void sbc_check_run(SbcJudging *judging, size_t index, SbcSheet *sheet)
{
    const SbcRun *run = &judging->runs[index];
    SbcRunState *state = &judging->states[index];
    SbcChecker checker = { .judging = judging, .run = run, .state = state, .sheet = sheet };
    bool lacks_stimulus = sbc_lacks_stimulus(state->match);
    judging->stamp++;
    sbc_weigh_losses(&checker);

    bool with_steps = run->test_case && !run->set_aside;
    if (with_steps)
        check_steps(&checker, state->match);
    state->steps = checker.steps;
    size_t errors = 0;
    for (size_t i = 0; i < run->message_count; i++) {
        const SbcEvent *event = run->messages[i].event;
        errors += event->kind == SBC_ERROR_INDICATION && !run->messages[i].step;
        if (sbc_meet(judging, event)) {
            sbc_check_musts(&checker, event, NULL, 0);
            sbc_check_shoulds(&checker, event, NULL);
        }
        sbc_check_s1ap(judging->outcome.s1, judging->scene.flow, event, sheet);
    }
    if (run->message_count)
        sbc_check_error(&checker, state->unexpected_error, errors);
    sbc_check_nothing_lost(&checker);
    check_unambiguous(&checker);
    if (with_steps && !lacks_stimulus && run->message_count)
        list_manual_checks(&checker, run->test_case->flow);
}
