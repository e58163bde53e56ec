#include "judge/s1ap.h"

#include "judge/s1_checks.h"

static void check_request(SbcTally *tally, bool with_reports)
{
    const GPtrArray *forwards = sbc_s1_links(tally->s1, tally->subject)->forwards;
    bool all_right = forwards;
    for (size_t i = 0; forwards && i < forwards->len; i++) {
        const SbcS1Event *forward = forwards->pdata[i];
        sbc_check_s1_message(tally, forward);
        sbc_check_s1_twins(tally, forward);
        if (forward->response)
            sbc_check_s1_message(tally, forward->response);
        all_right = all_right && sbc_s1_is_right(tally->scratch, forward);
    }
    if (all_right)
        sbc_tally_checked(tally,
                          &(SbcFinding){ .id = "s1ap.request.forwarded",
                                         .says = "The eNBs get the request's IEs as they are",
                                         .topic = SBC_ABOUT_VALUE });
    sbc_check_s1_routing(tally);
    if (with_reports)
        sbc_check_s1_reporting(tally);
}

void sbc_check_s1ap(const SbcS1Trace *s1, const SbcFlowRules *flow, const SbcEvent *event,
                    SbcSheet *sheet)
{
    const SbcS1Event *source = s1 ? sbc_s1_links(s1, event)->source : NULL;
    if (!s1 || (!source && (!event->as_request || event->as_request->original)))
        return;
    SbcKind indication = event->as_request ? sbc_indication_kind(event->kind) : event->kind;
    bool is_spoilt = flow && flow->exempt_kinds & 1U << indication;
    SbcTally tally = sbc_tally_begin(s1, sheet, event);
    if (!source)
        check_request(&tally, !is_spoilt);
    if (source && source->twin == event)
        sbc_check_s1_message(&tally, source);
    if (source && !is_spoilt)
        sbc_check_s1_twins(&tally, source);
    sbc_tally_end(&tally);
}

/* ---- Messages with no twin ---- */

/* The pair of the eNB's MME and a CBC that is connected to it for `timeout` from then, or NULL. */
static const SbcPair *pair_of(const SbcTally *tally, const SbcS1Event *event, SbcTime from)
{
    const GPtrArray *pairs = tally->s1->trace->pairs;
    for (size_t i = 0; i < pairs->len; i++) {
        const SbcPair *pair = pairs->pdata[i];
        if (pair->mme == event->enb->mme && sbc_stays_connected(pair, from, from + tally->timeout))
            return pair;
    }
    return NULL;
}

static void check_relayed(SbcTally *tally, const SbcS1Event *indication)
{
    const SbcNetMessage *wire = indication->wire;
    const SbcPair *pair = pair_of(tally, indication, wire->time);
    if (!pair || indication->message->twin.faults->broken)
        return;
    SbcS1Doubt doubt = { sbc_find_loss(pair, SBC_MME, wire->time, SBC_NEVER), wire, NULL };
    if (!pair->heard[SBC_MME] ||
        tally->s1->trace->topology->nodes[pair->mme].last_frame <= wire->frame)
        doubt.unheard = "SBc-AP from the MME after the indication";
    sbc_tally_claim(tally,
                    &(SbcFinding){
                        .id = "s1ap.indication.missing",
                        .says = "The MME passes an eNB's restart or failure on to the CBC",
                        .expected = sbc_message_spec(indication->message->twin.kind)->name,
                        .actual = "none",
                        .source = "TS 29.168 4.3.3E.2, 4.3.3F.2",
                        .frames = { wire->frame },
                        .result = SBC_FAIL,
                        .topic = SBC_ABOUT_MISSING,
                        .party = SBC_MME,
                    },
                    indication->enb, &doubt);
}

/* Its cause may be from before the capture, or lost. */
static void check_asked(SbcTally *tally, const SbcS1Event *event)
{
    SbcTime until = event->wire->time, from = until - tally->timeout;
    bool is_request = sbc_s1_is_request(event);
    if (from <= tally->s1->topology->first_time || !event->enb->down->last_frame ||
        (is_request ? sbc_find_loss(pair_of(tally, event, from), SBC_CBC, from, until)
                    : sbc_s1_find_loss(tally->s1, event->enb, SBC_MME, from, until)))
        return;
    sbc_tally_add(tally,
                  &(SbcFinding){
                      .id = is_request ? "s1ap.request.unasked" : "s1ap.response.unasked",
                      .says = is_request ? "The MME sends its eNBs only what a CBC has asked for"
                                         : "An eNB's response answers a request",
                      .actual = "the capture has no such request",
                      .frames = { sbc_s1_frame(event) },
                      .result = SBC_WARN,
                      .topic = SBC_ABOUT_UNEXPECTED,
                      .party = event->sender,
                  },
                  event->enb);
}

/* What was lost could have been a wrong request, or an indication to relay. */
static void check_losses(SbcTally *tally, SbcPart part)
{
    SbcFinding finding = {
        .id = "s1ap.capture.loss",
        .says = "The capture holds all that the MME and its eNBs exchange",
        .topic = SBC_ABOUT_CAPTURE,
    };
    for (size_t i = 0; i < tally->s1->enbs->len; i++) {
        const SbcEnb *enb = tally->s1->enbs->pdata[i];
        for (size_t k = 0; enb->mme != SBC_UNTIED && enb->losses && k < enb->losses->len; k++) {
            const SbcLoss *loss = enb->losses->pdata[k];
            if (!sbc_part_has(part, loss->frame))
                continue;
            if (!finding.actual)
                sbc_tally_blame_loss(tally, loss, &finding);
            finding.frames[0] = finding.frames[0] ? finding.frames[0] : loss->frame;
            finding.result = tally->sheet->options->strict ? SBC_INCONCLUSIVE : SBC_WARN;
            sbc_tally_add(tally, &finding, enb);
        }
    }
}

void sbc_check_lone_s1ap(const SbcS1Trace *s1, SbcPart part, SbcSheet *sheet)
{
    SbcTally tally = sbc_tally_begin(s1, sheet, NULL);
    for (size_t i = sbc_s1_events_from(s1, part.first); i < s1->event_count; i++) {
        const SbcS1Event *event = &s1->events[i];
        if (part.last && sbc_s1_frame(event) > part.last)
            break;
        if (event->twin)
            continue;
        sbc_check_s1_message(&tally, event);
        if (event->enb->mme == SBC_UNTIED || event->message->twin.kind == SBC_UNKNOWN_MESSAGE)
            continue;
        if (sbc_s1_is_indication(event))
            check_relayed(&tally, event);
        else if (!event->request)
            check_asked(&tally, event);
    }
    check_losses(&tally, part);
    if (s1->refusal)
        sbc_tally_add(&tally,
                      &(SbcFinding){
                          .id = "s1ap.capture.limit",
                          .says = "All the S1AP of the capture is read",
                          .actual = "it goes past one of sbcheck's limits",
                          .advice = "Capture fewer eNBs or a shorter time, or give -o s1ap:no",
                          .result = SBC_INCONCLUSIVE,
                          .topic = SBC_ABOUT_CAPTURE,
                      },
                      NULL);
    sbc_tally_end(&tally);
}

/* ---- The ids ---- */

static bool is_among(const char *check_id, SbcArena *arena, const char *subject,
                     const char *const *names, SbcNearest *nearest)
{
    for (; *names; names++) {
        const char *id = sbc_arena_printf(arena, "s1ap.%s.%s", subject, *names);
        if (g_str_equal(id, check_id))
            return true;
        sbc_nearest_offer(nearest, id);
    }
    return false;
}

#define NAMES(...) ((const char *const[]){ __VA_ARGS__, NULL })

bool sbc_is_s1ap_check(const char *check_id, SbcArena *arena, SbcNearest *nearest)
{
    const struct {
        const char *subject;
        const char *const *names;
    } fixed[] = {
        { "message", NAMES("decodes", "criticality") },
        { "request", NAMES("forwarded", "missing", "outside", "refused", "unasked") },
        { "response", NAMES("missing", "unasked") },
        { "indication", NAMES("missing") },
        { "capture", NAMES("limit", "loss", "mme", "setup") },
        { "Message-Identifier", NAMES("echo") },
        { "Serial-Number", NAMES("echo") },
        { "Warning-Area-List", NAMES("cut") },
        { "Broadcast-Scheduled-Area-List", NAMES("complete", "confirmed") },
        { "Broadcast-Cancelled-Area-List", NAMES("complete", "confirmed", "count") },
        { "Broadcast-Empty-Area-List", NAMES("complete") },
    };
    const char *const *of_any_ie =
        NAMES("decodes", "mandatory", "repeated", "order", "criticality", "forwarded", "relayed");
    for (size_t i = 0; i < G_N_ELEMENTS(fixed); i++) {
        if (is_among(check_id, arena, fixed[i].subject, fixed[i].names, nearest))
            return true;
    }
    for (SbcIeId ie = 1; ie < SBC_IE_LIMIT; ie++) {
        if (sbc_s1_id_of(ie) && is_among(check_id, arena, sbc_ie_name(ie), of_any_ie, nearest))
            return true;
    }
    return false;
}
