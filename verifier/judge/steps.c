/* Judges what one step of a run took. What only follows from a failure is left unchecked. */
#include "judge/checker.h"

static void check_conditions(SbcChecker *checker, SbcChecks checks)
{
    for (size_t i = 0; i < checks.count; i++)
        sbc_check_condition(checker, &checks.items[i]);
}

/* True if the IE is missing, and that fails. */
static bool check_inclusion(SbcChecker *checker, const SbcEvent *event, const SbcRow *row)
{
    const SbcScene *scene = &checker->judging->scene;
    bool present = sbc_has(event->message, row->ie);
    bool holds = present == (row->included != SBC_INCLUDED_NO);
    /* An IE that must be absent is wrong even if its own fault has been waived. */
    SbcIeSet excused = checker->blamed | (present ? 0 : event->message->faults->broken);
    if (!row->presence.id || excused & SBC_BIT(row->ie) ||
        (holds && sbc_sheet_count_pass(checker->sheet)) ||
        (!holds && row->unless && sbc_is_true(sbc_eval(scene, row->unless))))
        return false;
    SbcFinding finding = sbc_finding_for(scene->self, &row->presence, event, SBC_ABOUT_PRESENCE);
    finding.ie = row->ie;
    finding.expected = row->included == SBC_INCLUDED_NO ? "absent" : "present";
    finding.actual = present ? "present" : "absent";
    if (holds)
        sbc_check_pass(checker, event, finding);
    return !holds && sbc_check_report(checker, event, &finding) && !present;
}

/* Returns the IE if later checks cannot build on it. */
static SbcIeSet check_row(SbcChecker *checker, const SbcEvent *event, const SbcRow *row)
{
    bool lacking = checker->judging->scene.self->lacks_stimulus;
    bool present = sbc_has(event->message, row->ie);
    bool judged = !((checker->blamed | event->message->faults->broken) & SBC_BIT(row->ie));
    bool failed = !lacking && check_inclusion(checker, event, row);
    for (size_t i = 0; judged && i < row->checks.count; i++) {
        const SbcCheck *check = &row->checks.items[i];
        if (!present && !check->even_if_absent)
            continue;
        /* After a wrong area, the MME may report either. */
        failed |= sbc_check_condition(checker, check) && event->as_request &&
                  row->ie == SBC_IE_WARNING_AREA_LIST;
    }
    return failed ? SBC_BIT(row->ie) : 0;
}

static void check_identical(SbcChecker *checker, const SbcSlot *slot, const SbcEvent *event)
{
    const SbcSlot *model = &checker->judging->scene.slots[slot->step->identical_to];
    if (!model->message)
        return;
    SbcFinding same = sbc_finding_for(slot, &slot->step->identical, event, SBC_ABOUT_VALUE);
    same.frames[1] = sbc_frame(model->message);
    bool differs = false;
    for (SbcIeId ie = 1; ie < SBC_IE_LIMIT; ie++) {
        if ((checker->blamed | model->failed | model->message->message->faults->broken) &
                SBC_BIT(ie) ||
            sbc_same_ie(event->message, model->message->message, ie))
            continue;
        SbcFinding finding = same;
        sbc_say_changed(checker->sheet->arena, event, model->message, ie, &finding);
        sbc_check_report(checker, event, &finding);
        differs = true;
    }
    if (!differs)
        sbc_check_pass(checker, event, same);
}

static SbcIeSet exempt_ies(const SbcScene *scene)
{
    const SbcExpr *exempt = scene->self->step->exempt;
    SbcAnswer answer = exempt ? sbc_eval(scene, exempt) : (SbcAnswer){ 0 };
    if (answer.tag == SBC_VALUE_NUMBER && answer.number >= 0 && answer.number < SBC_IE_LIMIT)
        return SBC_BIT((unsigned)answer.number);
    SbcIeSet ies = 0;
    for (size_t i = 0; answer.tag == SBC_VALUE_SET && i < answer.set.count; i++)
        ies |= answer.set.items[i] < SBC_IE_LIMIT ? SBC_BIT(answer.set.items[i]) : 0;
    return ies;
}

/* One MME's refusal is stimulus enough, and the others' responses need not look like one. */
static bool is_beside_refusal(const SbcScene *scene)
{
    const SbcCheck *missing = scene->self->step->type == SBC_STEP_ANSWER &&
                                      scene->self->events.count > 1 && !scene->self->lacks_stimulus
                                  ? sbc_missing_stimulus(scene)
                                  : NULL;
    return missing && missing->ie == SBC_IE_CAUSE;
}

/* Judges the message in focus. Returns the IEs that later checks cannot build on. */
static SbcIeSet check_message(SbcChecker *checker, SbcSlot *slot, const SbcEvent *event)
{
    const SbcScene *scene = &checker->judging->scene;
    const SbcStep *step = slot->step;
    SbcIeSet failed = 0;
    sbc_check_musts(checker, event, slot, exempt_ies(scene));
    /* A reply that was found by its reference is known to have it. */
    bool found_by_key = step->matches_by_reference && event->request && !event->nameless;
    for (size_t i = 0; !slot->lacks_stimulus && i < step->match.count; i++) {
        if (!(event->message->faults->broken & SBC_BIT(step->match.items[i].ie)) &&
            !(found_by_key && sbc_sheet_count_pass(checker->sheet)))
            sbc_check_condition(checker, &step->match.items[i]);
    }
    bool with_table = !is_beside_refusal(scene);
    for (size_t i = 0; with_table && i < step->row_count; i++)
        failed |= check_row(checker, event, &step->rows[i]);
    if (step->identical.id && !slot->lacks_stimulus)
        check_identical(checker, slot, event);
    slot->failed |= slot->events.count == 1 ? failed : 0;
    if (with_table && step->type != SBC_STEP_INDICATIONS)
        check_conditions(checker, step->checks);
    sbc_check_shoulds(checker, event, slot);
    return failed;
}

static void check_messages(SbcChecker *checker, SbcSlot *slot)
{
    SbcScene *scene = &checker->judging->scene;
    SbcIeSet blamed = 0;
    SbcIeSet failed = 0;
    for (size_t i = 0; i < slot->events.count; i++) {
        scene->focus = slot->events.items[i];
        failed |= check_message(checker, slot, scene->focus);
        blamed |= checker->blamed;
        sbc_arena_reset(scene->scratch);
    }
    scene->focus = NULL;
    slot->failed |= failed;
    checker->blamed = blamed;
    if (slot->lacks_stimulus)
        return;
    if (slot->step->one_mme.id)
        sbc_check_one_mme(checker, slot);
    if (slot->message->as_request)
        sbc_check_spread(checker, slot->message, slot);
    const unsigned *counts = checker->sheet->counts;
    bool short_of_mmes =
        sbc_check_absentees(checker, slot) && counts[SBC_FAIL] + counts[SBC_INCONCLUSIVE];
    /* What indications say together is worth judging only if each is right, and none is missing. */
    if (slot->step->type == SBC_STEP_INDICATIONS && !blamed && !short_of_mmes)
        check_conditions(checker, slot->step->checks);
}

void sbc_check_slot(SbcChecker *checker, SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    checker->blamed = 0;
    checker->said = NULL;
    if (step->type == SBC_STEP_SILENCE) {
        sbc_check_silence(checker, slot);
        return;
    }

    bool absent = !slot->message && step->type != SBC_STEP_CHECKS;
    bool conditions_count = !absent || (slot->cause && step->presence.otherwise == SBC_ELSE_FAIL);
    const SbcCheck *missing = slot->lacks_stimulus && conditions_count
                                  ? sbc_missing_stimulus(&checker->judging->scene)
                                  : NULL;
    if (missing)
        sbc_check_condition(checker, missing);
    else if (absent)
        sbc_check_absence(checker, slot);
    else
        check_conditions(checker, step->stimulus);

    if (slot->message)
        check_messages(checker, slot);
    if (absent || slot->lacks_stimulus)
        return;
    if (step->type == SBC_STEP_CHECKS)
        check_conditions(checker, step->checks);
    if (step->note.id) {
        SbcFinding note = sbc_finding_for(slot, &step->note, slot->message, SBC_ABOUT_CASE);
        sbc_sheet_add(checker->sheet, NULL, &note);
    }
}
