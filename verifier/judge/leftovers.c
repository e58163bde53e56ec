/* A pass accounts for every message. This judges those that no run has, and the strays. */
#include "judge/checker.h"
#include "judge/s1ap.h"

/* The messages of one alert, or of no alert and one kind, that are alike in their account. */
typedef struct {
    GArray *groups; /* of SbcUnjudged */
    guint *numbers; /* by key: the index of its group, from 1 */
} Grouping;

static Grouping grouping_new(const SbcJudging *judging)
{
    return (Grouping){ g_array_new(FALSE, FALSE, sizeof(SbcUnjudged)),
                       sbc_arena_array(judging->arena, guint,
                                       SBC_KIND_LIMIT + judging->trace->alerts->len + 1) };
}

static void group(Grouping *grouping, const SbcEvent *event, SbcAccount account)
{
    guint *number =
        &grouping->numbers[event->alert ? SBC_KIND_LIMIT + event->alert->number : event->kind];
    if (!*number)
        *number = g_array_append_vals(grouping->groups,
                                      &(SbcUnjudged){ event, 0, sbc_account_reason(account) }, 1)
                      ->len;
    g_array_index(grouping->groups, SbcUnjudged, *number - 1).message_count++;
}

static void report_stray(SbcChecker *checker, const SbcUnjudged *strays)
{
    SbcArena *arena = checker->sheet->arena;
    const SbcEvent *first = strays->first;
    bool named = sbc_has_reference(first->message);
    SbcFinding finding = {
        .id = "capture.stray",
        .says = "Every message is accounted for",
        .actual = sbc_arena_printf(arena, "a %s%s%s is stray, as %s",
                                   sbc_message_spec(first->kind)->name, named ? " for " : "",
                                   named ? sbc_phrase_reference(arena, first) : "", strays->reason),
        .advice = sbc_advise_ignoring(arena, first),
        .result = checker->judging->scene.flow ? SBC_INCONCLUSIVE : SBC_WARN,
        .topic = SBC_ABOUT_UNEXPECTED,
    };
    if (strays->message_count > 1)
        finding.actual = sbc_arena_printf(arena, "%s; and so are %zu more", finding.actual,
                                          strays->message_count - 1);
    finding = sbc_finding_at(first, NULL, finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
}

static void report_other_alert(SbcChecker *checker, const SbcUnjudged *alert)
{
    SbcArena *arena = checker->sheet->arena;
    SbcFinding finding = {
        .id = "capture.other-alert",
        .says = "Every alert in the capture is judged by the case",
        .frames = { sbc_frame(alert->first) },
        .result = SBC_UNCHECKED,
        .topic = SBC_ABOUT_CASE,
    };
    if (!checker->sheet->options->brief || checker->sheet->options->strict) {
        finding.actual = sbc_arena_printf(arena, "%s gets only the protocol checks, as %s",
                                          sbc_phrase_reference(arena, alert->first), alert->reason);
        finding.advice = sbc_advise_ignoring(arena, alert->first);
    }
    sbc_sheet_add(checker->sheet, NULL, &finding);
}

static void report_each(SbcChecker *checker, Grouping *grouping,
                        void (*report)(SbcChecker *, const SbcUnjudged *))
{
    for (size_t i = 0; i < grouping->groups->len; i++)
        report(checker, &g_array_index(grouping->groups, SbcUnjudged, i));
    g_array_unref(grouping->groups);
}

/* Whether a protocol check has already said that the message has no place. */
static bool is_told(const SbcJudging *judging, const SbcEvent *event)
{
    if (event->kind == SBC_ERROR_INDICATION)
        return judging->homes[event->position];
    if (sbc_is_response(event) && sbc_find_loss(event->pair, SBC_CBC, INT64_MIN, event->time))
        return true;
    return !judging->scene.flow && (sbc_is_response(event) || event->kind == SBC_UNKNOWN_MESSAGE);
}

void sbc_check_leftovers(SbcJudging *judging, SbcSheet *sheet)
{
    static const SbcMatch no_match;
    SbcOutcome *outcome = &judging->outcome;
    SbcChecker checker = { .judging = judging,
                           .state = &(SbcRunState){ .match = &no_match },
                           .sheet = sheet };
    Grouping unjudged = grouping_new(judging);
    Grouping strays = grouping_new(judging);
    Grouping others = grouping_new(judging);
    for (size_t i = 0; i < outcome->event_count; i++) {
        const SbcEvent *event = outcome->events[i];
        SbcAccount account = sbc_account_of(outcome, event);
        if (sbc_is_stray(account) && !is_told(judging, event))
            group(&strays, event, account);
        else if (sbc_is_of_another_alert(account) && account != SBC_AS_IGNORED)
            group(&others, event, account);
        if (judging->homes[event->position])
            continue;
        group(&unjudged, event, account);
        if (account == SBC_AS_IGNORED)
            continue;
        sbc_check_musts(&checker, event, NULL, 0);
        sbc_check_shoulds(&checker, event, NULL);
        sbc_check_s1ap(outcome->s1, judging->scene.flow, event, sheet);
        if (event->kind == SBC_ERROR_INDICATION && account == SBC_AS_COMPLAINT)
            sbc_check_error(&checker, event, 1);
        checker.garbled[SBC_CBC] = checker.garbled[SBC_MME] = NULL;
    }
    sbc_check_demands(&checker, NULL, NULL);
    report_each(&checker, &strays, report_stray);
    report_each(&checker, &others, report_other_alert);
    outcome->unjudged_count = unjudged.groups->len;
    outcome->unjudged = sbc_arena_copy(judging->arena, unjudged.groups->data,
                                       unjudged.groups->len * sizeof(SbcUnjudged));
    g_array_unref(unjudged.groups);
}
