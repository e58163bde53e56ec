/* Judges what did not come: a message that a step wants, or one that it forbids. */
#include "judge/checker.h"

static bool takes_indications(const SbcStep *step)
{
    return step->type == SBC_STEP_INDICATIONS || step->type == SBC_STEP_ONE_INDICATION;
}

/* Why no reply of the step's kind was due to a request, or NULL if one was. */
static const char *excuse_for(const SbcStep *step, const SbcEvent *request)
{
    if (step->type == SBC_STEP_ANSWER && request->as_request->error)
        return "the MME answered the faulty request with an Error-Indication";
    if (!takes_indications(step))
        return NULL;
    if (!sbc_has_reference(request->message))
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
    const GPtrArray *pairs = slot->cause->pair->of_cbc;
    for (size_t i = 0; step->mme != SBC_NODE_SAME && i < pairs->len; i++) {
        if (sbc_find_loss(pairs->pdata[i], step->sender, from, until))
            claim.pair = pairs->pdata[i];
    }
    return claim;
}

/* Whether the capture may have begun in the middle of the burst that a message is part of. */
static bool begins_the_capture(const SbcTrace *trace, const SbcEvent *event)
{
    return trace->topology->flows[event->wire->flow].up == INT64_MIN &&
           event->time - trace->topology->first_time < SBC_SECOND / 10;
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
            sbc_blame_loss(checker->sheet, loss, finding);
        finding->result = SBC_INCONCLUSIVE;
    } else if (finding->result != SBC_UNCHECKED && excuse_for(step, slot->cause)) {
        finding->result = slot->lacks_stimulus ? SBC_INCONCLUSIVE : SBC_UNCHECKED;
        finding->actual = excuse_for(step, slot->cause);
    } else if (finding->result != SBC_UNCHECKED && step->any_order &&
               begins_the_capture(trace, slot->cause)) {
        finding->result = SBC_INCONCLUSIVE;
        finding->topic = SBC_ABOUT_CAPTURE;
        finding->advice = "It may have come before the capture: begin the capture earlier";
    }
    return finding->result != SBC_FAIL && finding->result != SBC_WARN;
}

static void report_absence(SbcChecker *checker, const SbcSlot *slot, SbcElse otherwise)
{
    const SbcStep *step = slot->step;
    SbcLabel label = step->presence;
    label.otherwise = otherwise;
    SbcFinding finding = sbc_finding_for(slot, &label, slot->cause, SBC_ABOUT_MISSING);
    /* If the response may be yet to come, that has been said, and covers the indications. */
    bool too_early =
        slot->cause && takes_indications(step) && !slot->cause->response && checker->unproven;
    if (slot->cause && (finding.result == SBC_PASS || too_early))
        return;
    finding.expected = sbc_message_spec(step->kind)->name;
    finding.actual = phrase_absence(checker, slot);
    if (excuse_absence(checker, slot, &finding)) {
        sbc_sheet_add(checker->sheet, NULL, &finding);
        return;
    }
    if (!step->any_order && !finding.advice)
        finding.advice = sbc_advise_on_silence(checker, slot->cause);
    /* A request may have gone out, and been lost, just before the one that we have as its cause. */
    SbcTime lead = step->type == SBC_STEP_SEND ? checker->judging->trace->timeout : 0;
    SbcClaim claim = claim_for(checker, slot, slot->cause->time - lead, SBC_NEVER);
    if (sbc_check_evidence(checker, &claim, &finding))
        sbc_check_report(checker, NULL, &finding);
}

static bool has_replied(const SbcSlot *slot, const SbcEvent *request)
{
    if (slot->step->type == SBC_STEP_ANSWER)
        return request->response;
    return request->as_request->indications.count ||
           (slot->near_miss && sbc_events_on(slot->events, request->pair));
}

/* Each MME that gets a request owes its own replies. */
static bool report_absentees(SbcChecker *checker, const SbcSlot *slot, SbcElse otherwise)
{
    const SbcSlot *requests = sbc_linked_slot(&checker->judging->scene, slot->step);
    bool replies = slot->step->type == SBC_STEP_ANSWER || slot->step->type == SBC_STEP_INDICATIONS;
    bool any = false;
    for (size_t i = 0; replies && requests && i < requests->events.count; i++) {
        const SbcEvent *request = requests->events.items[i];
        if (has_replied(slot, request))
            continue;
        report_absence(checker,
                       &(SbcSlot){ .step = slot->step, .cause = request, .pair = request->pair },
                       otherwise);
        any = true;
    }
    return any;
}

void sbc_check_absence(SbcChecker *checker, const SbcSlot *slot)
{
    SbcElse otherwise = slot->step->presence.otherwise;
    if (slot->lacks_stimulus || !report_absentees(checker, slot, otherwise))
        report_absence(checker, slot, otherwise);
}

bool sbc_check_absentees(SbcChecker *checker, const SbcSlot *slot)
{
    return report_absentees(checker, slot, slot->step->some_missing);
}

void sbc_check_silence(SbcChecker *checker, const SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    SbcArena *arena = checker->sheet->arena;
    const SbcEvent *noise = slot->message;
    SbcFinding finding =
        sbc_finding_for(slot, &step->presence, noise ? noise : slot->cause, SBC_ABOUT_UNEXPECTED);
    SbcTime wait = sbc_eval_wait(&checker->judging->scene, step);
    if (!noise) {
        SbcTime from = slot->cause->time;
        SbcClaim claim = claim_for(checker, slot, from, step->for_ever ? SBC_NEVER : from + wait);
        if (sbc_check_evidence(checker, &claim, &finding))
            sbc_check_pass(checker, NULL, finding);
        return;
    }
    finding.frames[1] = sbc_frame(slot->cause);
    finding.expected =
        step->for_ever ? "none"
                       : sbc_arena_printf(arena, "none for %s", sbc_phrase_duration(arena, wait));
    finding.actual = sbc_arena_printf(
        arena, "%s, %s after frame %u", sbc_message_spec(noise->kind)->name,
        sbc_phrase_duration(arena, noise->time - slot->cause->time), finding.frames[1]);
    sbc_check_report(checker, NULL, &finding);
}
