/* An alert is one thing, on however many MMEs: which of them get a request, and that they get the
 * same. */
#include "judge/checker.h"

/* The request that takes the same alert to a second MME, or NULL. */
static const SbcEvent *second_copy(const SbcEvent *request)
{
    SbcEvents copies = request->burst->events;
    if (copies.count > 1)
        return copies.items[copies.items[0] == request];
    for (const SbcLeg *leg = request->kind == SBC_START_REQUEST ? request->alert->legs : NULL; leg;
         leg = leg->next) {
        if (leg->pair != request->pair)
            return leg->start;
    }
    return NULL;
}

/* A loss that may be the request on its way to a second MME, or NULL. */
static const SbcLoss *lost_copy(const SbcTrace *trace, const SbcEvent *request)
{
    const GPtrArray *pairs = request->pair->of_cbc;
    const SbcLoss *loss = NULL;
    for (size_t i = 0; trace->topology->loss_count && !loss && i < pairs->len; i++) {
        if (pairs->pdata[i] != request->pair)
            loss = sbc_find_loss(pairs->pdata[i], SBC_CBC, request->time - trace->timeout,
                                 request->time + trace->timeout);
    }
    return loss;
}

void sbc_check_one_mme(SbcChecker *checker, const SbcSlot *slot)
{
    const SbcEvent *request = slot->message;
    const SbcEvent *copy = second_copy(request);
    const SbcTrace *trace = checker->judging->trace;
    SbcArena *arena = checker->sheet->arena;
    SbcFinding finding =
        sbc_finding_for(slot, &slot->step->one_mme, copy ? copy : request, SBC_ABOUT_UNEXPECTED);
    const SbcLoss *loss = copy ? NULL : lost_copy(trace, request);
    if (copy) {
        finding.frames[1] = sbc_frame(request);
        finding.expected = sbc_arena_printf(
            arena, "only to %s", sbc_phrase_node(arena, trace->topology, request->pair->mme));
        finding.actual = sbc_arena_printf(arena, "also to %s",
                                          sbc_phrase_node(arena, trace->topology, copy->pair->mme));
        sbc_check_report(checker, NULL, &finding);
    } else if (loss) {
        sbc_blame_loss(checker->sheet, loss, &finding);
        sbc_sheet_add(checker->sheet, NULL, &finding);
    } else {
        sbc_check_pass(checker, NULL, finding);
    }
}

void sbc_check_copy(SbcChecker *checker, const SbcEvent *start, const SbcSlot *slot)
{
    static const SbcIeId ies[] = {
        SBC_IE_REPETITION_PERIOD,
        SBC_IE_EXTENDED_REPETITION_PERIOD,
        SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED,
        SBC_IE_DATA_CODING_SCHEME,
        SBC_IE_WARNING_MESSAGE_CONTENT,
    };
    SbcArena *arena = checker->sheet->arena;
    const SbcEvent *lead = sbc_lead(start);
    if (!lead || lead == start)
        return;
    SbcIeSet excused = checker->blamed | lead->message->faults->broken;
    /* A copy that is sent periods later may ask for what is left. */
    int64_t left = sbc_number(start->message, SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED);
    if (start->time - lead->time >= MAX(sbc_period(lead->message), 1) * SBC_SECOND && left > 0 &&
        left < sbc_number(lead->message, SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED))
        excused |= SBC_BIT(SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED);
    for (const SbcIeId *ie = ies; ie < ies + G_N_ELEMENTS(ies); ie++) {
        if (excused & SBC_BIT(*ie) || sbc_same_ie(start->message, lead->message, *ie))
            continue;
        SbcFinding finding = {
            .id = sbc_arena_printf(arena, "protocol.%s.copy", sbc_ie_name(*ie)),
            .says = "Every MME gets the alert with the same text, coding and timing",
            .result = SBC_FAIL,
            .topic = SBC_ABOUT_VALUE,
        };
        sbc_say_changed(arena, start, lead, *ie, &finding);
        finding = sbc_finding_at(start, slot, finding);
        sbc_check_report(checker, start, &finding);
        excused |= *ie == SBC_IE_DATA_CODING_SCHEME ? SBC_BIT(SBC_IE_WARNING_MESSAGE_CONTENT) : 0;
    }
}

/* The list in which a copy leaves out places of its MME that other copies name, or SBC_IE_NONE. */
static SbcIeId list_left_short(SbcArena *arena, const SbcEvent *copy, const SbcArea *share)
{
    const SbcArea *all = copy->burst->area;
    const SbcArea *own = copy->as_request->area;
    for (int kind = 0; all && own && share && kind < SBC_AREA_KINDS; kind++) {
        if (own->as[kind].count &&
            !sbc_set_within(sbc_set_common(arena, all->as[kind], share->as[kind]), own->as[kind]))
            return kind == SBC_TAIS && sbc_has(copy->message, SBC_IE_LIST_OF_TAIS)
                       ? SBC_IE_LIST_OF_TAIS
                       : SBC_IE_WARNING_AREA_LIST;
    }
    return SBC_IE_NONE;
}

static bool is_owed(const SbcEvent *request, const SbcEvent *start)
{
    if (!sbc_is_accepted(start))
        return false;
    if (request->kind == SBC_STOP_REQUEST && sbc_leg_state(start, request) != SBC_RUNNING)
        return false;
    bool unlisted = !sbc_has(request->message, SBC_IE_WARNING_AREA_LIST) &&
                    !sbc_has(request->message, SBC_IE_LIST_OF_TAIS);
    return unlisted || sbc_areas_may_overlap(request->burst->area, start->as_request->area);
}

/* A later request of the same kind that takes the alert to that MME after all, or NULL. */
static const SbcEvent *late_copy(const SbcEvent *request, const SbcPair *pair)
{
    SbcEvents leads = request->alert->requests;
    size_t next = sbc_events_from(leads, request->position + 1);
    bool same = next < leads.count && leads.items[next]->kind == request->kind;
    return same ? sbc_events_on(leads.items[next]->burst->events, pair) : NULL;
}

static void report_left_out(SbcChecker *checker, const SbcEvent *request, const SbcEvent *start,
                            SbcFinding finding)
{
    SbcArena *arena = checker->sheet->arena;
    const SbcTrace *trace = checker->judging->trace;
    const char *mme = sbc_phrase_node(arena, trace->topology, start->pair->mme);
    const SbcEvent *late = late_copy(request, start->pair);
    finding.expected = sbc_message_spec(request->kind)->name;
    finding.actual = sbc_arena_printf(arena, "none for the MME %s", mme);
    if (late) {
        finding.actual =
            sbc_arena_printf(arena, "%s until frame %u", finding.actual, sbc_frame(late));
        finding.advice = "If the CBC is allowed longer, give -o timeout:SECONDS";
    } else if (!sbc_is_connected(start->pair, request->time)) {
        finding.actual = sbc_arena_printf(arena, "%s, whose association is down", finding.actual);
        finding.advice = "Run the case again while every MME is connected";
    }
    if (finding.advice && finding.result == SBC_FAIL)
        finding.result = SBC_INCONCLUSIVE;
    SbcClaim claim = {
        request, start->pair, SBC_CBC, trace->timeout, request->time - trace->timeout, SBC_NEVER
    };
    SbcDoubt doubt;
    if (finding.result == SBC_WARN ? !sbc_doubt(trace, &claim, &doubt)
                                   : sbc_check_evidence(checker, &claim, &finding))
        sbc_check_report(checker, NULL, &finding);
}

/* The copies of the start that a request follows up. */
static SbcEvents starts_before(const SbcScene *scene, const SbcEvent *request, const SbcSlot *slot)
{
    const SbcSlot *model = slot ? sbc_linked_slot(scene, slot->step) : NULL;
    const SbcEvent *start = model  ? model->message
                            : slot ? scene->slots[0].message
                                   : request->start;
    bool spreads = slot && slot->step->alone && !slot->step->one_mme.id;
    return start && start->kind == SBC_START_REQUEST && start->burst &&
                   start->burst != request->burst && !spreads
               ? start->burst->events
               : (SbcEvents){ 0 };
}

void sbc_check_spread(SbcChecker *checker, const SbcEvent *request, const SbcSlot *slot)
{
    const SbcScene *scene = &checker->judging->scene;
    SbcEvents starts = starts_before(scene, request, slot);
    /* A CBC that uses one MME at a time may take any of the pool. */
    if (starts.count < 2 || checker->blamed & SBC_BIT(SBC_IE_WARNING_AREA_LIST))
        return;
    SbcFinding owed = {
        .id = "protocol.request.owed",
        .says = "An MME that accepted the alert gets every later request that touches its cells",
        .result = slot ? SBC_FAIL : SBC_WARN,
        .topic = SBC_ABOUT_MISSING,
    };
    if (slot && (slot->step->alert || slot->step->one_mme.id)) {
        owed.result = SBC_INCONCLUSIVE;
        owed.advice = slot->step->alert ? "Run the case with all its alerts on the same MMEs"
                                        : "Run the case with an alert that goes to one MME";
    }
    for (size_t i = 0; i < starts.count; i++) {
        const SbcEvent *start = starts.items[i];
        const SbcEvent *copy = sbc_events_on(request->burst->events, start->pair);
        if (!is_owed(request, start))
            continue;
        owed.frames[1] = sbc_frame(start);
        SbcFinding finding = sbc_finding_at(copy ? copy : request, slot, owed);
        finding.ie = copy ? list_left_short(scene->scratch, copy, start->as_request->area) : 0;
        if (!copy) {
            report_left_out(checker, request, start, finding);
        } else if (finding.ie && !(checker->blamed & SBC_BIT(finding.ie))) {
            finding.topic = SBC_ABOUT_VALUE;
            finding.expected = "all of this MME's places that the other MMEs are given";
            finding.actual = sbc_phrase_ie(checker->sheet->arena, copy, finding.ie);
            sbc_check_report(checker, copy, &finding);
        }
    }
}
