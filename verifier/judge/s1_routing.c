/* Which eNBs get a request, and whether they answer. */
#include "judge/s1_checks.h"

#include "expr/phrase.h"

#define CLAUSES "TS 29.168 4.3.3.2, 4.3.3A.2"

static const SbcFinding missing = {
    .id = "s1ap.request.missing",
    .says = "The MME forwards the request to every eNB that is due it",
    .expected = "a request on S1AP",
    .actual = "none",
    .source = CLAUSES,
    .result = SBC_FAIL,
    .topic = SBC_ABOUT_MISSING,
    .party = SBC_MME,
};

static const SbcFinding unanswered = {
    .id = "s1ap.response.missing",
    .says = "The eNB answers the request",
    .expected = "a response",
    .actual = "none",
    .source = "TS 36.413 8.12",
    .result = SBC_WARN,
    .topic = SBC_ABOUT_MISSING,
    .party = SBC_ENB,
};

/* ---- Who is due it ---- */

static SbcSet tais_of(const SbcEvent *request)
{
    return sbc_places(request->message, SBC_IE_LIST_OF_TAIS);
}

static SbcSet area_of(const SbcEvent *request)
{
    return sbc_places(request->message, SBC_IE_WARNING_AREA_LIST);
}

static bool includes(const SbcEnbSetup *setup, SbcSet tais)
{
    return setup && setup->tais.count && (tais.count == 0 || sbc_set_overlaps(setup->tais, tais));
}

/* A setup that changes while the request is under way leaves the MME the choice. */
static bool serves(const SbcTally *tally, const SbcEnb *enb, SbcSet tais)
{
    const SbcEvent *request = tally->subject;
    const SbcEnbSetup *setup = sbc_enb_setup(enb, request->time);
    return includes(setup, tais) && setup->since->frame < sbc_frame(request) &&
           includes(sbc_enb_setup(enb, request->time + SBC_SECOND), tais);
}

static bool is_due_by_setup(const SbcTally *tally, const SbcEnb *enb)
{
    const SbcEvent *request = tally->subject;
    SbcSet area = area_of(request);
    if (sbc_has(request->message, SBC_IE_GLOBAL_ENB_ID))
        return enb->id && (!enb->setups || serves(tally, enb, (SbcSet){ 0 }));
    if (!serves(tally, enb, tais_of(request)))
        return false;
    if (area.count && area.kind == SBC_CELLS)
        return sbc_set_owners(tally->scratch, enb->owns, area).count > 0;
    return area.count == 0 || (area.kind == SBC_TAIS && serves(tally, enb, area));
}

/* Where the association is older than the capture, its setup is not known. But a request with no
 * TAIs is for every eNB that has one. */
static bool is_due_if_set_up(const SbcTally *tally, const SbcEnb *enb)
{
    const SbcEvent *request = tally->subject;
    SbcSet area = area_of(request);
    if (enb->setups || enb->down->up != INT64_MIN || tais_of(request).count)
        return false;
    return area.count == 0 ||
           (area.kind == SBC_CELLS && sbc_set_owners(tally->scratch, enb->owns, area).count > 0);
}

static bool has_had_a_request(const SbcEnb *enb, uint32_t frame)
{
    for (size_t i = 0, end = sbc_enb_events_from(enb, frame); i < end; i++) {
        if (sbc_s1_is_request(enb->events->pdata[i]))
            return true;
    }
    return false;
}

/* Whether a stop's list takes in an eNB that a start's list took in. */
static bool covers(const SbcTally *tally, const SbcEnb *enb, SbcSet stopped, SbcSet started)
{
    return stopped.count == 0 ||
           (started.count && started.kind == stopped.kind && sbc_set_within(started, stopped)) ||
           (stopped.kind == SBC_TAIS && serves(tally, enb, stopped));
}

static bool touches(const SbcTally *tally, const SbcS1Event *forward)
{
    const SbcEvent *stop = tally->subject, *start = forward->twin;
    const SbcEnb *enb = forward->enb;
    SbcSet area = area_of(stop), confirmed = sbc_s1_cells(forward->response);
    if (area.count && area.kind == SBC_CELLS)
        return sbc_set_overlaps(confirmed, area);
    return confirmed.count && covers(tally, enb, tais_of(stop), tais_of(start)) &&
           covers(tally, enb, area, area_of(start));
}

static bool has_confirmed_what_it_stops(const SbcTally *tally, const SbcEnb *enb)
{
    const SbcEvent *stop = tally->subject;
    bool stops_all = sbc_has(stop->message, SBC_IE_STOP_ALL_INDICATOR);
    if (stop->kind != SBC_STOP_REQUEST || (!stops_all && !stop->alert))
        return false;
    uint32_t since = stops_all ? 0 : sbc_frame(stop->alert->events.items[0]);
    for (size_t i = sbc_enb_events_from(enb, since); i < enb->events->len; i++) {
        const SbcS1Event *event = enb->events->pdata[i];
        if (sbc_s1_frame(event) > sbc_frame(stop))
            break;
        if (event->message->kind == SBC_S1_START_REQUEST && event->twin &&
            (stops_all || event->twin->alert == stop->alert) && sbc_s1_is_answered(event) &&
            touches(tally, event))
            return true;
    }
    return false;
}

/* Whether a node sent a message that is the twin of none, and may stand for the request: the MME
 * one that is beyond recognition, or the eNB a response to it. */
static bool shows_a_sign(const SbcTally *tally, const SbcEnb *enb, SbcParty sender)
{
    for (size_t i = sbc_enb_events_from(enb, sbc_frame(tally->subject)); i < enb->events->len;
         i++) {
        const SbcS1Event *event = enb->events->pdata[i];
        if (event->wire->time > tally->subject->time + tally->timeout)
            break;
        const SbcMessage *said = &event->message->twin;
        bool answers = !event->request && sbc_has_reference(said) &&
                       said->reference == tally->subject->message->reference;
        if (!event->twin && event->sender == sender &&
            (sender == SBC_MME ? said->faults->broken != 0 : answers))
            return true;
    }
    return false;
}

/* The same eNB may have connected again, or be on another S1 address of the MME. */
static bool got_it(const SbcTally *tally, const SbcEnb *enb)
{
    const GSList *same = enb->id ? sbc_s1_enbs_named(tally->s1, enb->id) : NULL;
    while (same && !sbc_s1_forward(tally->s1, tally->subject, same->data))
        same = same->next;
    return same || sbc_s1_forward(tally->s1, tally->subject, enb) ||
           shows_a_sign(tally, enb, SBC_MME);
}

static void check_due(SbcTally *tally, const SbcEnb *enb)
{
    const SbcEvent *request = tally->subject;
    if (enb->mme != request->pair->mme || got_it(tally, enb) ||
        !sbc_enb_is_live(enb, request->time, request->time + tally->timeout))
        return;
    SbcS1Doubt doubt = sbc_s1_doubt(tally, enb, SBC_MME, request->wire);
    const SbcEnbSetup *setup = sbc_enb_setup(enb, request->time);
    if (is_due_by_setup(tally, enb)) {
        if (setup && !doubt.loss && tais_of(request).count) /* it may hide a later setup */
            doubt.loss =
                sbc_s1_find_loss(tally->s1, enb, SBC_ENB, setup->since->time + 1, request->time);
    } else if (!has_confirmed_what_it_stops(tally, enb)) {
        if (!is_due_if_set_up(tally, enb))
            return;
        if (!has_had_a_request(enb, sbc_frame(request)))
            doubt.unheard = "the S1 Setup that would tell whether the MME has accepted the eNB";
    }
    if (shows_a_sign(tally, enb, SBC_ENB))
        doubt.unheard = "the request that the eNB answers";
    SbcFinding finding = missing;
    finding.frames[0] = sbc_frame(request);
    sbc_tally_claim(tally, &finding, enb, &doubt);
}

static void check_all_due(SbcTally *tally, const GPtrArray *enbs)
{
    const SbcEvent *request = tally->subject;
    const SbcIeSet routes = SBC_BIT(SBC_IE_LIST_OF_TAIS) | SBC_BIT(SBC_IE_WARNING_AREA_LIST) |
                            SBC_BIT(SBC_IE_GLOBAL_ENB_ID);
    if (request->message->faults->broken & routes || sbc_lists_5gs_area(request->message))
        return;
    SbcSet named = sbc_places(request->message, SBC_IE_GLOBAL_ENB_ID);
    for (const GSList *link = named.count ? sbc_s1_enbs_named(tally->s1, named.items[0]) : NULL;
         link; link = link->next)
        check_due(tally, link->data);
    size_t unknown = 0;
    for (size_t i = 0; !named.count && i < enbs->len; i++) {
        const SbcEnb *enb = enbs->pdata[i];
        unknown += !enb->setups;
        check_due(tally, enb);
    }
    if (unknown < enbs->len)
        sbc_tally_checked(tally, &missing);
    if (unknown && request->kind == SBC_START_REQUEST)
        sbc_tally_add(tally,
                      &(SbcFinding){
                          .id = "s1ap.capture.setup",
                          .says = missing.says,
                          .actual = sbc_arena_printf(
                              tally->sheet->arena, "the capture has no S1 Setup of %zu of %u eNBs",
                              unknown, enbs->len),
                          .advice = "Start the capture before the eNBs connect",
                          .source = CLAUSES,
                          .frames = { sbc_frame(request) },
                          .result = SBC_UNCHECKED,
                          .topic = SBC_ABOUT_CAPTURE,
                      },
                      NULL);
}

/* ---- Who gets it ---- */

static bool is_turned_down(const SbcEvent *request)
{
    return !sbc_is_accepted(request) && (sbc_is_refused(request) || request->as_request->error);
}

static void check_wanted(SbcTally *tally, const SbcS1Event *forward)
{
    const SbcEvent *request = tally->subject;
    const SbcEnb *enb = forward->enb;
    SbcSet named = sbc_places(request->message, SBC_IE_GLOBAL_ENB_ID);
    SbcFinding finding = {
        .expected = "no request",
        .actual = "one",
        .source = CLAUSES,
        .frames = { sbc_s1_frame(forward), sbc_frame(request) },
        .result = SBC_WARN,
        .topic = SBC_ABOUT_UNEXPECTED,
        .party = SBC_MME,
    };
    if (is_turned_down(request)) {
        finding.id = "s1ap.request.refused";
        finding.says = "The MME does not forward a request that it refuses";
        finding.source = "TS 29.168 4.3.3.3, 4.3.3A.3";
        finding.result = SBC_FAIL;
    } else if (named.count ? enb->id && enb->id != named.items[0]
                           : sbc_enb_is_outside(enb, tais_of(request), request->time,
                                                forward->wire->time)) {
        finding.id = "s1ap.request.outside";
        finding.says = named.count ? "The request goes only to the eNB that it names"
                                   : "The request goes only to eNBs in the listed tracking areas";
    }
    if (finding.id)
        sbc_tally_add(tally, &finding, enb);
}

static void check_answered(SbcTally *tally, const SbcS1Event *forward)
{
    const SbcEnb *enb = forward->enb;
    if (forward->response) {
        sbc_tally_checked(tally, &unanswered);
        return;
    }
    if (forward->message->twin.faults->broken) /* it may have sent an ErrorIndication */
        return;
    SbcS1Doubt doubt = sbc_s1_doubt(tally, enb, SBC_ENB, forward->wire);
    doubt.unheard = enb->up->last_frame ? NULL : doubt.unheard; /* a dead eNB sends nothing */
    SbcFinding finding = unanswered;
    finding.frames[0] = sbc_s1_frame(forward);
    if (sbc_topology_delivery(tally->s1->topology, forward->wire) == SBC_DELIVERY_UNACKNOWLEDGED) {
        finding.actual = "none, and SCTP never acknowledged the request";
        finding.party = SBC_NO_PARTY;
    }
    if (!sbc_s1_is_in_doubt(tally, &doubt))
        sbc_tally_add(tally, &finding, enb);
}

static void report_untied(SbcTally *tally)
{
    sbc_tally_add(
        tally,
        &(SbcFinding){
            .id = "s1ap.capture.mme",
            .says = "The capture shows the MME's requests to its eNBs",
            .actual = "it has S1 associations, but none that forwards a request of this MME",
            .advice = "Capture at the MME, on all its interfaces. If these associations "
                      "are of another MME, give -o s1ap:no",
            .frames = { sbc_frame(tally->subject) },
            .result = SBC_INCONCLUSIVE,
            .topic = SBC_ABOUT_CAPTURE,
        },
        NULL);
}

void sbc_check_s1_routing(SbcTally *tally)
{
    const SbcS1Trace *s1 = tally->s1;
    const SbcEvent *request = tally->subject;
    const GPtrArray *forwards = sbc_s1_links(s1, request)->forwards;
    const GPtrArray *enbs = s1->enbs_of[request->pair->mme];
    for (size_t i = 0; forwards && i < forwards->len; i++) {
        check_wanted(tally, forwards->pdata[i]);
        check_answered(tally, forwards->pdata[i]);
    }
    if (!sbc_is_accepted(request))
        return;
    if (!s1->forwards || (!enbs && s1->has_untied))
        report_untied(tally);
    else if (enbs)
        check_all_due(tally, enbs);
}
