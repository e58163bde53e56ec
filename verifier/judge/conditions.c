/* Judges one condition of a rule. One mistake is to give one failure: an IE fails at most once in a
 * message, and what holds of a union is said once, however many messages make it up. */
#include "judge/checker.h"

struct SbcSaid {
    const SbcCheck *check;
    struct SbcSaid *next;
};

/* Whether this is the first time in the step. */
static bool say_once(SbcChecker *checker, const SbcCheck *check)
{
    for (const struct SbcSaid *said = checker->said; said; said = said->next) {
        if (said->check == check)
            return false;
    }
    if (checker->judging->scene.self->events.count > 1)
        checker->said =
            sbc_arena_copy(checker->sheet->arena, &(struct SbcSaid){ check, checker->said },
                           sizeof *checker->said);
    return true;
}

/* Of the copies of a request whose union is wrong: the first that is wrong by itself. */
static const SbcEvent *culprit_of(const SbcScene *scene, const SbcCheck *check)
{
    SbcScene own = *scene;
    own.per_mme = true;
    for (size_t i = 0; i < scene->self->events.count; i++) {
        own.focus = scene->self->events.items[i];
        if (sbc_is_false(sbc_eval_check(&own, check)))
            return own.focus;
    }
    return scene->focus;
}

/* A gap, and a stimulus that is one, are certain only once no more indications can come. */
static bool is_final(SbcChecker *checker, const SbcFinding *finding)
{
    const SbcScene *scene = &checker->judging->scene;
    const SbcSlot *slot = scene->self;
    const SbcSlot *requests = sbc_linked_slot(scene, slot->step);
    SbcEvents causes = requests ? requests->events : sbc_only(scene->trace, slot->cause);
    for (size_t i = 0; i < causes.count; i++) {
        SbcClaim claim = sbc_claim_no_reply(causes.items[i], sbc_eval_wait(scene, slot->step));
        if (!sbc_check_evidence(checker, &claim, finding))
            return false;
    }
    return true;
}

/* A request's union is certain only once no more copies of it can come. */
static bool has_all_copies(SbcChecker *checker, const SbcFinding *finding)
{
    const SbcScene *scene = &checker->judging->scene;
    const SbcEvent *request = scene->self->message;
    SbcTime timeout = scene->trace->timeout;
    SbcClaim claim = { request, request->pair, SBC_CBC, timeout, request->time, request->time };
    return scene->self->events.count >= scene->slots[0].events.count ||
           scene->trace->topology->last_time - request->time >= timeout ||
           sbc_check_evidence(checker, &claim, finding);
}

bool sbc_check_condition(SbcChecker *checker, const SbcCheck *check)
{
    const SbcScene *scene = &checker->judging->scene;
    const SbcSlot *slot = scene->self;
    SbcSheet *sheet = checker->sheet;
    bool stimulus = check->label.otherwise == SBC_ELSE_STIMULUS;
    if (!stimulus && (checker->blamed & SBC_BIT(check->ie)))
        return false;
    /* Without its stimulus a message is held only to the settings, which show what was asked for.
     */
    if (!stimulus && slot->lacks_stimulus && !sbc_reads_setting(check->condition))
        return false;
    SbcAnswer answer = sbc_eval_check(scene, check);
    const SbcCbeDemand *demand = sbc_take_demand(checker, check);
    if (demand && answer.tag != SBC_VALUE_ABSENT)
        return sbc_check_demand(checker, check, demand);
    bool holds = sbc_is_true(answer);
    if (answer.tag == SBC_VALUE_ABSENT || (holds && !check->waits && sbc_sheet_count_pass(sheet)))
        return false;

    const SbcEvent *subject = scene->focus ? scene->focus : slot->message;
    SbcFinding finding =
        sbc_finding_for(slot, &check->label, sbc_scene_now(scene), SBC_ABOUT_VALUE);
    finding.ie = check->ie;
    if (answer.tag == SBC_VALUE_UNKNOWN) {
        finding.result = SBC_UNCHECKED;
        finding.actual = answer.unknown->why;
        finding.advice = answer.unknown->advice;
        return !slot->lacks_stimulus && !sbc_is_settled(checker, answer.unknown) &&
               say_once(checker, check) && sbc_sheet_add(sheet, subject, &finding);
    }
    if (check->waits && holds == stimulus && !is_final(checker, &finding))
        return false;
    if (check->waits && !holds && !finding.advice)
        finding.advice = sbc_advise_on_silence(checker, slot->cause);
    bool of_lists =
        !holds && scene->focus && scene->focus->as_request && sbc_reads_places(check->condition);
    if (of_lists && !has_all_copies(checker, &finding))
        return false;
    bool of_union = of_lists && slot->events.count > 1;
    if ((of_union || (!holds && finding.result == SBC_NOTE)) && !say_once(checker, check))
        return false;
    if (of_union) {
        subject = culprit_of(scene, check);
        finding.frames[0] = sbc_frame(subject);
    }
    if (!holds || (sbc_sheet_wants_passes(sheet) && (!sheet->only || sheet->only == subject)))
        sbc_phrase_condition(sheet->arena, scene, check->condition, holds, &finding);
    if (holds)
        sbc_check_pass(checker, subject, finding);
    if (check->label.otherwise == SBC_ELSE_ADVISE) {
        finding.frames[0] = finding.frames[1] = 0;
        finding.party = SBC_NO_PARTY;
        if (!holds && sheet->options->strict) /* no node has failed */
            finding.result = SBC_INCONCLUSIVE;
    }
    bool failed = !holds && sbc_check_report(checker, subject, &finding);
    checker->steps.described |=
        failed && (scene->iteration ? sbc_reads_description : sbc_reads_setting)(check->condition);
    checker->comparisons_failed += failed && finding.frames[1] && finding.party == SBC_CBC;
    return failed;
}
