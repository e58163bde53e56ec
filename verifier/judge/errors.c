/* Error-Indications that no step expects. */
#include "expr/operands.h"
#include "judge/checker.h"

static bool has_missing_step(const SbcMatch *match)
{
    for (size_t i = 0; i < match->slot_count; i++) {
        if (!match->slots[i].message && match->slots[i].step->type <= SBC_STEP_ONE_INDICATION)
            return true;
    }
    return sbc_lacks_stimulus(match);
}

/* The faulty message that gives the sender cause to complain, or NULL. */
static const SbcEvent *cause_of(const SbcChecker *checker, const SbcEvent *error)
{
    const SbcEvent *meant = error->meant;
    const SbcEvent *garbled = checker->garbled[sbc_other_party(error->sender)];
    if (garbled && garbled->position < error->position)
        return garbled;
    /* What a step takes is judged there, and may be something that the receiver must ignore. */
    bool judged = meant && checker->judging->scene.flow &&
                  sbc_account_of(&checker->judging->outcome, meant) == SBC_AS_STEP;
    return meant && !judged && (sbc_is_garbled(meant) || sbc_odd_ies(meant)) ? meant : NULL;
}

void sbc_check_error(SbcChecker *checker, const SbcEvent *error, size_t count)
{
    SbcArena *arena = checker->sheet->arena;
    SbcFinding finding = {
        .id = "protocol.Error-Indication.unexpected",
        .says = "Neither node sends an unexpected Error-Indication",
        .source = "TS 29.168 4.3.3B",
        .topic = SBC_ABOUT_UNEXPECTED,
    };
    if (!error) {
        sbc_sheet_add(checker->sheet, NULL, &finding);
        return;
    }
    finding.result = checker->run ? SBC_FAIL : SBC_INCONCLUSIVE;
    finding.expected = "none";
    finding.actual = sbc_arena_printf(arena, "one with %s", sbc_phrase_cause(arena, error));
    if (count > 1)
        finding.actual = sbc_arena_printf(arena, "%s, and %zu more", finding.actual, count - 1);

    if (!checker->run)
        finding.advice = sbc_advise_ignoring(arena, error);
    const SbcEvent *cause = cause_of(checker, error);
    SbcTime timeout = checker->judging->trace->timeout;
    const SbcMatch *match = checker->state->match;
    /* Its reference may be a bad one that only seems to be of an alert from before the capture. */
    bool is_about_orphan = error->meant && error->meant->account == SBC_AS_EARLY_REPLY;
    if (cause) {
        finding.result = SBC_NOTE;
        finding.says = "An Error-Indication follows the faulty message, as it may";
        finding.expected = finding.actual = finding.advice = NULL;
        finding.frames[1] = sbc_frame(cause);
    } else if (((checker->loss || is_about_orphan) && has_missing_step(match)) ||
               sbc_find_loss(error->pair, SBC_NO_PARTY, error->time - timeout, error->time)) {
        finding.result = SBC_INCONCLUSIVE; /* the lost message may be one that calls for it */
    }
    finding = sbc_finding_at(error, NULL, finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
}
