/* Judges what one step of a run took. One mistake is to give one failure: an IE fails at most once
 * in a message, and what only follows from a failure is left unchecked. */
#include "judge/judging.h"
#include "judge/phrase.h"

static const SbcResult results[] = {
    [SBC_ELSE_FAIL] = SBC_FAIL,
    [SBC_ELSE_WARN] = SBC_WARN,
    [SBC_ELSE_STIMULUS] = SBC_INCONCLUSIVE,
    [SBC_ELSE_INCONCLUSIVE] = SBC_INCONCLUSIVE,
    [SBC_ELSE_UNCHECKED] = SBC_UNCHECKED,
    [SBC_ELSE_PASS] = SBC_PASS,
};

static const char not_exercised[] = "The case was not exercised: run it again so that this holds";

/* What a label gives if its check does not hold at a message. */
static SbcFinding finding_for(const SbcSlot *slot, const SbcLabel *label, const SbcTraced *blamed,
                              SbcTopic topic)
{
    return (SbcFinding){
        .id = label->id,
        .step = slot->step->name,
        .says = label->says,
        .advice =
            label->advice || label->otherwise != SBC_ELSE_STIMULUS ? label->advice : not_exercised,
        .source = label->source,
        .frames = { sbc_frame(blamed) },
        .result = results[label->otherwise],
        .topic = label->otherwise == SBC_ELSE_STIMULUS ? SBC_ABOUT_STIMULUS : topic,
        .party = slot->step->sender,
    };
}

static void report_pass(SbcChecker *checker, const SbcTraced *subject, SbcFinding finding)
{
    finding.result = SBC_PASS;
    finding.advice = NULL;
    sbc_sheet_add(checker->sheet, subject, &finding);
}

/* Judges a condition at the scene's step. True if it fails. */
static bool check_condition(SbcChecker *checker, const SbcCheck *check)
{
    const SbcScene *scene = &checker->judging->scene;
    const SbcSlot *slot = scene->self;
    SbcSheet *sheet = checker->sheet;
    bool stimulus = check->label.otherwise == SBC_ELSE_STIMULUS;
    if (!stimulus && (checker->blamed & SBC_BIT(check->ie)))
        return false;
    SbcAnswer answer = sbc_eval_check(scene, check);
    bool holds = sbc_is_true(answer);
    if (answer.tag == SBC_VALUE_ABSENT)
        return false;
    if (holds && !check->waits && sbc_sheet_count_pass(sheet))
        return false;

    SbcFinding finding = finding_for(slot, &check->label, sbc_scene_now(scene), SBC_ABOUT_VALUE);
    finding.ie = check->ie;
    if (answer.tag == SBC_VALUE_UNKNOWN) {
        finding.result = SBC_UNCHECKED;
        finding.actual = answer.unknown->why;
        finding.advice = answer.unknown->advice;
        return sbc_sheet_add(sheet, slot->message, &finding);
    }
    /* A gap, and a stimulus that is one, are certain only once no more indications can come. */
    if (check->waits && holds == stimulus) {
        SbcClaim claim = sbc_claim_no_reply(slot->cause, sbc_eval_wait(scene, slot->step));
        if (!sbc_check_evidence(checker, &claim, &finding))
            return false;
    }
    if (!holds || sbc_sheet_wants_passes(sheet))
        sbc_phrase_condition(sheet->arena, scene, check->condition, holds, &finding);
    if (holds)
        report_pass(checker, slot->message, finding);
    return !holds && sbc_check_report(checker, slot->message, &finding);
}

static void check_conditions(SbcChecker *checker, SbcChecks checks)
{
    for (size_t i = 0; i < checks.count; i++)
        check_condition(checker, &checks.items[i]);
}

static void check_row(SbcChecker *checker, SbcSlot *slot, const SbcTraced *traced,
                      const SbcRow *row)
{
    const SbcMessage *message = sbc_message(traced);
    bool present = sbc_has(message, row->ie);
    bool judged = !((checker->blamed | message->faults->broken) & SBC_BIT(row->ie));
    bool holds = present == (row->included != SBC_INCLUDED_NO);
    /* An IE that must be absent is wrong even if its own fault has been waived. */
    bool applies =
        row->presence.id && (judged || (present && !(checker->blamed & SBC_BIT(row->ie))));
    if (applies && !(holds && sbc_sheet_count_pass(checker->sheet))) {
        SbcFinding finding = finding_for(slot, &row->presence, traced, SBC_ABOUT_PRESENCE);
        finding.ie = row->ie;
        finding.expected = row->included == SBC_INCLUDED_NO ? "absent" : "present";
        finding.actual = present ? "present" : "absent";
        if (holds)
            report_pass(checker, traced, finding);
        else if (sbc_check_report(checker, traced, &finding) && !present)
            slot->failed |= SBC_BIT(row->ie);
    }
    for (size_t i = 0; judged && i < row->checks.count; i++) {
        const SbcCheck *check = &row->checks.items[i];
        if ((present || check->even_if_absent) && check_condition(checker, check) &&
            traced->as_request && row->ie == SBC_IE_WARNING_AREA_LIST)
            slot->failed |= SBC_BIT(row->ie); /* the MME may report either area */
    }
}

static void check_identical(SbcChecker *checker, const SbcSlot *slot, const SbcTraced *traced)
{
    const SbcSlot *model = &checker->judging->scene.slots[slot->step->identical_to];
    if (!model->message)
        return;
    const SbcMessage *a = sbc_message(traced);
    const SbcMessage *b = sbc_message(model->message);
    SbcFinding same = finding_for(slot, &slot->step->identical, traced, SBC_ABOUT_VALUE);
    same.frames[1] = sbc_frame(model->message);
    bool differs = false;
    for (SbcIeId ie = 1; ie < SBC_IE_LIMIT; ie++) {
        if ((checker->blamed | model->failed | b->faults->broken) & SBC_BIT(ie) ||
            sbc_same_ie(a, b, ie))
            continue;
        SbcArena *arena = checker->sheet->arena;
        SbcFinding finding = same;
        finding.ie = ie;
        finding.expected = sbc_arena_printf(
            arena, "%s as in frame %u", sbc_phrase_ie(arena, model->message, ie), same.frames[1]);
        finding.actual = sbc_phrase_ie(arena, traced, ie);
        sbc_check_report(checker, traced, &finding);
        differs = true;
    }
    if (!differs)
        report_pass(checker, traced, same);
}

/* A loss that may be the request on its way to a second MME, or NULL. */
static const SbcLoss *lost_copy(const SbcTrace *trace, const SbcTraced *request)
{
    const GPtrArray *pairs = request->pair->centre->pairs;
    const SbcLoss *loss = NULL;
    for (size_t i = 0; trace->topology->loss_count && !loss && i < pairs->len; i++) {
        if (pairs->pdata[i] != request->pair)
            loss = sbc_find_loss(pairs->pdata[i], SBC_CBC, request->time - trace->timeout,
                                 request->time + trace->timeout);
    }
    return loss;
}

static void check_one_mme(SbcChecker *checker, const SbcSlot *slot, const SbcTraced *request)
{
    const SbcTraced *copy = sbc_second_mme_request(request);
    SbcFinding finding =
        finding_for(slot, &slot->step->one_mme, copy ? copy : request, SBC_ABOUT_UNEXPECTED);
    SbcArena *arena = checker->sheet->arena;
    const SbcLoss *loss = copy ? NULL : lost_copy(checker->judging->trace, request);
    if (loss) {
        finding.result = SBC_INCONCLUSIVE;
        sbc_explain_loss(arena, loss, &finding);
        sbc_sheet_add(checker->sheet, NULL, &finding);
        checker->sheet->cites_loss = true;
    } else if (!copy) {
        report_pass(checker, NULL, finding);
    }
    if (!copy)
        return;
    const SbcTopology *topology = checker->judging->trace->topology;
    finding.frames[1] = sbc_frame(request);
    finding.expected =
        sbc_arena_printf(arena, "only to %s", sbc_phrase_node(arena, topology, request->event.mme));
    finding.actual =
        sbc_arena_printf(arena, "also to %s", sbc_phrase_node(arena, topology, copy->event.mme));
    sbc_check_report(checker, NULL, &finding);
}

static SbcIeSet exempt_ies(const SbcScene *scene)
{
    const SbcExpr *exempt = scene->self->step->exempt;
    SbcAnswer answer = exempt ? sbc_eval(scene, exempt) : (SbcAnswer){ 0 };
    SbcIeSet ies = 0;
    for (size_t i = 0; answer.tag == SBC_VALUE_SET && i < answer.set.count; i++)
        ies |= answer.set.items[i] < SBC_IE_LIMIT ? SBC_BIT(answer.set.items[i]) : 0;
    return ies;
}

/* Judges one of a step's messages, which bare fields read meanwhile. */
static void check_message(SbcChecker *checker, SbcSlot *slot, SbcTraced *traced)
{
    SbcScene *scene = &checker->judging->scene;
    const SbcStep *step = slot->step;
    SbcSlot one = { .step = step, .message = traced, .cause = slot->cause, .count = 1 };
    scene->self = &one;
    sbc_check_musts(checker, traced, slot, exempt_ies(scene));
    if (!slot->lacks_stimulus) {
        for (size_t i = 0; i < step->match.count; i++) {
            if (!(sbc_message(traced)->faults->broken & SBC_BIT(step->match.items[i].ie)))
                check_condition(checker, &step->match.items[i]);
        }
        for (size_t i = 0; i < step->row_count; i++)
            check_row(checker, slot, traced, &step->rows[i]);
        if (step->identical.id)
            check_identical(checker, slot, traced);
        if (step->one_mme.id)
            check_one_mme(checker, slot, traced);
        scene->self = slot;
        if (step->type != SBC_STEP_INDICATIONS)
            check_conditions(checker, step->checks);
    }
    scene->self = slot;
    sbc_check_shoulds(checker, traced, slot);
    sbc_arena_reset(scene->scratch);
}

static void check_messages(SbcChecker *checker, SbcSlot *slot)
{
    SbcIeSet blamed = 0;
    for (size_t i = 0; i < slot->count; i++) {
        check_message(checker, slot, sbc_slot_message(slot, i));
        blamed |= checker->blamed;
    }
    /* What indications say together is worth judging only if each is right. */
    if (slot->step->type == SBC_STEP_INDICATIONS && !slot->lacks_stimulus && !blamed)
        check_conditions(checker, slot->step->checks);
}

static bool takes_indications(const SbcStep *step)
{
    return step->type == SBC_STEP_INDICATIONS || step->type == SBC_STEP_ONE_INDICATION;
}

/* Why no indication was due, or NULL if one was. */
static const char *excuse_for(const SbcTraced *request)
{
    if (!sbc_has_reference(sbc_message(request)))
        return "the request has no valid reference";
    if (!sbc_asks_for_indications(request))
        return "the request does not ask for indications";
    return sbc_is_accepted(request) ? NULL : "the request was not accepted";
}

static const char *phrase_absence(const SbcChecker *checker, const SbcSlot *slot)
{
    SbcArena *arena = checker->sheet->arena;
    const SbcJudging *judging = checker->judging;
    if (!slot->cause || slot->step == judging->scene.flow->block.steps)
        return "none in the capture";
    if (slot->pair == slot->cause->pair)
        return sbc_arena_printf(arena, "none after frame %u", sbc_frame(slot->cause));
    g_autoptr(GString) mme = g_string_new(NULL);
    sbc_address_append(mme, slot->pair ? judging->trace->topology->nodes[slot->pair->mme].addresses
                                       : &g_array_index(judging->options.settings->mmes, SbcAddress,
                                                        slot->wanted_mme - 1));
    return sbc_arena_printf(arena, "none for the MME %s", mme->str);
}

/* The claim that a step's sender sent nothing, to whichever nodes the step is for. */
static SbcClaim claim_for(const SbcChecker *checker, const SbcSlot *slot, SbcTime from,
                          SbcTime until)
{
    const SbcStep *step = slot->step;
    SbcClaim claim = { slot->cause,  slot->pair,
                       step->sender, sbc_eval_wait(&checker->judging->scene, step),
                       from,         until };
    const GPtrArray *pairs = slot->cause->pair->centre->pairs;
    for (size_t i = 0; step->mme != SBC_NODE_SAME && i < pairs->len; i++) {
        if (sbc_find_loss(pairs->pdata[i], step->sender, from, until))
            claim.pair = pairs->pdata[i];
    }
    return claim;
}

/* Whether the capture may have begun in the middle of the burst that a message is part of. */
static bool begins_the_capture(const SbcTrace *trace, const SbcTraced *traced)
{
    return trace->topology->flows[traced->event.wire->flow].up == INT64_MIN &&
           traced->time - trace->topology->first_time < SBC_SECOND / 10;
}

/* Whether a step's absent message is nobody's fault. If so, the finding says why. */
static bool excuse_absence(SbcChecker *checker, const SbcSlot *slot, SbcFinding *finding)
{
    const SbcStep *step = slot->step;
    const SbcTrace *trace = checker->judging->trace;
    if (!slot->cause || finding->result == SBC_INCONCLUSIVE) {
        /* After a loss, the tester may well have done their part. */
        const SbcLoss *any = trace->topology->loss_count ? trace->topology->losses : NULL;
        const SbcLoss *loss = slot->cause ? checker->loss : any;
        if (loss)
            sbc_explain_loss(checker->sheet->arena, loss, finding);
        checker->sheet->cites_loss |= loss != NULL;
        finding->result = SBC_INCONCLUSIVE;
    } else if (finding->result != SBC_UNCHECKED && takes_indications(step) &&
               excuse_for(slot->cause)) {
        finding->result = step->stimulus.count ? SBC_INCONCLUSIVE : SBC_UNCHECKED;
        finding->actual = excuse_for(slot->cause);
    } else if (finding->result != SBC_UNCHECKED && step->any_order &&
               begins_the_capture(trace, slot->cause)) {
        finding->result = SBC_INCONCLUSIVE;
        finding->topic = SBC_ABOUT_CAPTURE;
        finding->advice = "It may have come before the capture: begin the capture earlier";
    }
    return finding->result != SBC_FAIL && finding->result != SBC_WARN;
}

static void check_absence(SbcChecker *checker, const SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    SbcFinding finding = finding_for(slot, &step->presence, slot->cause, SBC_ABOUT_MISSING);
    /* If the response may be yet to come, that has been said, and covers the indications. */
    bool too_early = slot->cause && takes_indications(step) && !slot->cause->event.response &&
                     checker->unproven == slot->cause;
    if (slot->cause && (finding.result == SBC_PASS || too_early))
        return;
    finding.expected = sbc_message_spec(step->kind)->name;
    finding.actual = phrase_absence(checker, slot);
    if (excuse_absence(checker, slot, &finding)) {
        sbc_sheet_add(checker->sheet, NULL, &finding);
        return;
    }
    /* A request may have gone out, and been lost, just before the one that we have as its cause. */
    SbcTime lead = step->type == SBC_STEP_SEND ? checker->judging->trace->timeout : 0;
    SbcClaim claim = claim_for(checker, slot, slot->cause->time - lead, SBC_NEVER);
    if (sbc_check_evidence(checker, &claim, &finding))
        sbc_check_report(checker, NULL, &finding);
}

static void check_silence(SbcChecker *checker, const SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    SbcArena *arena = checker->sheet->arena;
    const SbcTraced *noise = slot->count ? sbc_slot_message(slot, 0) : NULL;
    SbcFinding finding =
        finding_for(slot, &step->presence, noise ? noise : slot->cause, SBC_ABOUT_UNEXPECTED);
    SbcTime wait = sbc_eval_wait(&checker->judging->scene, step);
    if (!noise) {
        SbcTime from = slot->cause->time;
        SbcClaim claim = claim_for(checker, slot, from, step->for_ever ? SBC_NEVER : from + wait);
        if (sbc_check_evidence(checker, &claim, &finding))
            report_pass(checker, NULL, finding);
        return;
    }
    finding.frames[1] = sbc_frame(slot->cause);
    finding.expected =
        step->for_ever ? "none"
                       : sbc_arena_printf(arena, "none for %s", sbc_phrase_duration(arena, wait));
    finding.actual = sbc_arena_printf(
        arena, "%s, %s after frame %u", sbc_message_spec(noise->event.kind)->name,
        sbc_phrase_duration(arena, noise->time - slot->cause->time), finding.frames[1]);
    sbc_check_report(checker, NULL, &finding);
}

void sbc_check_slot(SbcChecker *checker, SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    checker->blamed = 0;
    if (step->type == SBC_STEP_SILENCE) {
        check_silence(checker, slot);
        return;
    }

    bool absent = !slot->count && step->type != SBC_STEP_CHECKS;
    bool conditions_count = !absent || (slot->cause && step->presence.otherwise == SBC_ELSE_FAIL);
    const SbcCheck *missing = slot->lacks_stimulus && conditions_count
                                  ? sbc_missing_stimulus(&checker->judging->scene)
                                  : NULL;
    if (missing)
        check_condition(checker, missing);
    else if (absent)
        check_absence(checker, slot);
    else
        check_conditions(checker, step->stimulus);

    if (slot->count)
        check_messages(checker, slot);
    if (absent || slot->lacks_stimulus)
        return;
    if (step->type == SBC_STEP_CHECKS)
        check_conditions(checker, step->checks);
    if (step->note.id) {
        SbcFinding note = finding_for(slot, &step->note, slot->message, SBC_ABOUT_CASE);
        note.result = SBC_NOTE;
        sbc_sheet_add(checker->sheet, NULL, &note);
    }
}
