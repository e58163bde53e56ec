/* The protocol checks that need more than one message; sbcap/faults.c has the others. */
#include "cbs/meaning.h"
#include "judge/checker.h"

static void report_faults(SbcChecker *checker, const SbcEvent *event, const SbcSlot *slot,
                          SbcResult result)
{
    const SbcFaults *faults = event->message->faults;
    for (size_t i = 0; i < faults->finding_count; i++) {
        SbcFinding finding = sbc_finding_at(event, slot, faults->findings[i]);
        if (finding.result != result || (finding.ie && (checker->blamed & SBC_BIT(finding.ie))))
            continue;
        /* Had a step taken the message, it might have exempted the IE. */
        const SbcFlowRules *flow = checker->judging->scene.flow;
        if (flow && !slot && result == SBC_FAIL && flow->exempt_kinds & 1U << event->kind &&
            faults->odd & SBC_BIT(finding.ie) &&
            (!checker->run || sbc_lacks_stimulus(checker->state->match))) {
            finding.result = SBC_INCONCLUSIVE;
            finding.advice =
                "The case calls for such a message, but not at this point: run it again";
        }
        if (!(slot || !finding.ie ? sbc_sheet_add(checker->sheet, event, &finding)
                                  : sbc_check_report(checker, event, &finding)))
            continue;
        checker->blamed |= SBC_BIT(finding.ie) & ~SBC_BIT(SBC_IE_NONE);
        const SbcEvent **first = &checker->garbled[event->sender];
        *first = *first && (*first)->position < event->position ? *first : event;
    }
}

void sbc_check_musts(SbcChecker *checker, const SbcEvent *event, const SbcSlot *slot,
                     SbcIeSet exempt)
{
    static const SbcFinding sound = {
        .id = "protocol.message.well-formed",
        .says =
            "Mandatory IEs are present, and each IE comes once, in order, with its criticality, "
            "and decodes",
        .source = "TS 29.168 4.4",
        .result = SBC_PASS,
        .topic = SBC_ABOUT_ENCODING,
    };
    sbc_meet(checker->judging, event);
    checker->blamed = exempt;
    checker->demands_taken = 0;
    if (event->message->faults->finding_count) {
        report_faults(checker, event, slot, SBC_FAIL);
    } else if (!sbc_sheet_count_pass(checker->sheet)) {
        SbcFinding finding = sbc_finding_at(event, slot, sound);
        sbc_sheet_add(checker->sheet, event, &finding);
    }
}

static void check_echo(SbcChecker *checker, const SbcEvent *response, const SbcSlot *slot)
{
    static const struct {
        const char *id;
        SbcIeId ie;
        SbcNotation notation;
    } parts[] = {
        { "protocol.Message-Identifier.echo", SBC_IE_MESSAGE_IDENTIFIER, SBC_NOTATION_DECIMAL },
        { "protocol.Serial-Number.echo", SBC_IE_SERIAL_NUMBER, SBC_NOTATION_HEX },
    };
    SbcArena *arena = checker->sheet->arena;
    const SbcEvent *request = response->request;
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        int64_t wanted = sbc_number(request->message, parts[i].ie);
        int64_t got = sbc_number(response->message, parts[i].ie);
        if (wanted < 0 || got < 0 || got == wanted || (checker->blamed & SBC_BIT(parts[i].ie)))
            continue;
        SbcFinding finding = {
            .id = parts[i].id,
            .says = "A response echoes its request's reference",
            .expected = sbc_arena_printf(
                arena, "%s as in frame %u",
                sbc_phrase_number(arena, (double)wanted, parts[i].notation), sbc_frame(request)),
            .actual = sbc_phrase_number(arena, (double)got, parts[i].notation),
            .source = "TS 29.168 4.3.4.2",
            .frames = { 0, sbc_frame(request) },
            .result = checker->loss ? SBC_INCONCLUSIVE : SBC_FAIL, /* it may be a lost request's */
            .topic = SBC_ABOUT_VALUE,
            .ie = parts[i].ie,
        };
        finding = sbc_finding_at(response, slot, finding);
        sbc_check_report(checker, response, &finding);
    }
}

/* A response that no request explains. */
static void check_unasked(SbcChecker *checker, const SbcEvent *response)
{
    SbcFinding finding = {
        .id = "protocol.response.unasked",
        .says = "A response answers a request",
        .actual = "the capture has no request for it",
        .advice = "If the request came before the capture, begin the capture earlier",
        .result = SBC_WARN,
        .topic = SBC_ABOUT_UNEXPECTED,
    };
    if (!response->pair->heard[SBC_CBC]) {
        finding.result = SBC_INCONCLUSIVE;
        finding.actual = "the capture has no packet from the CBC";
        finding.advice = "Capture both directions";
    }
    const SbcLoss *loss = sbc_find_loss(response->pair, SBC_CBC, INT64_MIN, response->time);
    if (loss && !checker->run && checker->judging->cites_loss)
        return;
    if (loss)
        sbc_blame_loss(checker->sheet, loss, &finding);
    finding = sbc_finding_at(response, NULL, finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
}

static void check_delay(SbcChecker *checker, const SbcEvent *reply, const SbcSlot *slot)
{
    SbcArena *arena = checker->sheet->arena;
    const SbcEvent *request = reply->request;
    SbcTime timeout = checker->judging->trace->timeout;
    if (reply->time - request->time <= timeout || (slot && slot->step->may_be_late))
        return;
    bool response = sbc_is_response(reply);
    SbcEvents indications = request->as_request->indications;
    size_t at = sbc_events_from(indications, reply->position);
    /* Once for a request is enough, and after a late response its indications are late too. */
    const SbcEvent *before = at ? indications.items[at - 1] : request->response;
    if (!response && (!before || before->time - request->time > timeout))
        return;
    SbcFinding finding = {
        .id = response ? "protocol.response.late" : "protocol.indication.late",
        .says = response ? "A response comes within the timeout"
                         : "An indication comes within the timeout",
        .expected = sbc_arena_printf(arena, "at most %s", sbc_phrase_duration(arena, timeout)),
        .actual = sbc_phrase_duration(arena, reply->time - request->time),
        .advice = "If the network is allowed longer, give -o timeout:SECONDS",
        .frames = { 0, sbc_frame(request) },
        .result = SBC_WARN,
        .topic = SBC_ABOUT_VALUE,
    };
    finding = sbc_finding_at(reply, slot, finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
}

static void check_reported_tais(SbcChecker *checker, const SbcEvent *indication,
                                const SbcSlot *slot)
{
    SbcSet listed = sbc_places(indication->request->message, SBC_IE_LIST_OF_TAIS);
    SbcSet reported = sbc_reported_tais(indication->message);
    SbcIeId ie = sbc_cells_ie(indication->kind);
    if (!listed.count || sbc_set_within(reported, listed) || checker->blamed & SBC_BIT(ie))
        return;
    SbcArena *arena = checker->sheet->arena;
    SbcFinding finding = {
        .id = sbc_arena_printf(arena, "protocol.%s.tai", sbc_ie_name(ie)),
        .says = "Cells are reported only under TAIs that the request lists",
        .expected = sbc_phrase_places(arena, listed),
        .actual = sbc_phrase_places(arena, sbc_set_without(arena, reported, listed)),
        .source = "TS 29.168 4.3.3.2",
        .frames = { 0, sbc_frame(indication->request) },
        .result = SBC_WARN,
        .topic = SBC_ABOUT_VALUE,
        .ie = ie,
    };
    finding = sbc_finding_at(indication, slot, finding);
    sbc_sheet_add(checker->sheet, indication, &finding);
}

static void check_reply(SbcChecker *checker, const SbcEvent *reply, const SbcSlot *slot)
{
    bool response = sbc_is_response(reply);
    if (response && !reply->request)
        check_unasked(checker, reply);
    if (!reply->request)
        return;
    if (!response)
        check_reported_tais(checker, reply, slot);
    else if (reply->nameless && (!slot || slot->lacks_stimulus))
        check_echo(checker, reply, slot);
    check_delay(checker, reply, slot);
}

/* An unanswered request fails where it decides the verdict: with no case, or where other MMEs have
 * answered for its step. */
static void check_unanswered(SbcChecker *checker, const SbcEvent *request, const SbcSlot *slot)
{
    const SbcTrace *trace = checker->judging->trace;
    SbcClaim claim = sbc_claim_no_reply(request, trace->timeout);
    SbcDoubt doubt;
    SbcFinding finding = {
        .id = "protocol.response.missing",
        .says = "The MME answers each request",
        .expected = sbc_message_spec(sbc_response_kind(request->kind))->name,
        .actual = "none",
        .advice = sbc_advise_on_silence(checker, request),
        .source = "TS 29.168 4.3.3",
        .result = slot || !checker->judging->scene.flow ? SBC_FAIL : SBC_WARN,
        .topic = SBC_ABOUT_MISSING,
        .party = SBC_MME,
    };
    finding = sbc_finding_at(request, slot, finding);
    if (finding.result == SBC_WARN ? !sbc_doubt(trace, &claim, &doubt)
                                   : sbc_check_evidence(checker, &claim, &finding))
        sbc_check_report(checker, NULL, &finding);
}

/* With no step to say what a request should meet, it should be answered and accepted. */
static void check_request(SbcChecker *checker, const SbcEvent *request, const SbcSlot *slot)
{
    const SbcTrace *trace = checker->judging->trace;
    const SbcRequest *more = request->as_request;
    SbcClaim claim = sbc_claim_no_reply(request, trace->timeout);
    SbcDoubt doubt;
    SbcFinding finding = { .result = SBC_WARN, .topic = SBC_ABOUT_MISSING, .party = SBC_MME };
    if (!request->response && !more->error) {
        check_unanswered(checker, request, slot);
    } else if (sbc_is_refused(request)) {
        finding.id = "protocol.Cause.refused";
        finding.says = "The MME accepts the request";
        finding.expected = "Cause message-accepted (0)";
        finding.actual = sbc_phrase_cause(checker->sheet->arena, request->response);
        finding.frames[1] = sbc_frame(request);
        finding.topic = SBC_ABOUT_VALUE;
        finding.ie = SBC_IE_CAUSE;
        finding = sbc_finding_at(request->response, NULL, finding);
        finding.party = SBC_NO_PARTY; /* the MME may be right to refuse */
        sbc_sheet_add(checker->sheet, request->response, &finding);
    } else if (!slot && request->response && sbc_asks_for_indications(request) &&
               !more->indications.count && !more->strays.count && !more->original &&
               !sbc_doubt(trace, &claim, &doubt)) {
        finding.id = "protocol.indication.missing";
        finding.says = "An indication that is asked for comes, though an MME need not support it";
        finding.source = "TS 29.168 4.3.3C, 4.3.3D";
        finding.expected = sbc_message_spec(sbc_indication_kind(request->kind))->name;
        finding.actual = "none";
        finding = sbc_finding_at(request, NULL, finding);
        sbc_sheet_add(checker->sheet, NULL, &finding);
    }
}

/* What a start should be, given the alert that its MME already has. */
static void check_further_start(SbcChecker *checker, const SbcEvent *start, const SbcSlot *slot)
{
    const SbcIeId content = SBC_IE_WARNING_MESSAGE_CONTENT, period = SBC_IE_REPETITION_PERIOD;
    SbcArena *arena = checker->sheet->arena;
    bool reloads = start->account == SBC_AS_RELOAD &&
                   start->as_request->leg->start->position < start->position;
    const SbcEvent *previous =
        reloads ? start->as_request->leg->start : start->as_request->previous;
    SbcFinding finding = { .result = SBC_WARN, .topic = SBC_ABOUT_VALUE };
    if (start->account == SBC_AS_RELOAD && !sbc_has(start->message, SBC_IE_GLOBAL_ENB_ID)) {
        finding.id = "protocol.Global-ENB-ID.reload";
        finding.says = "A reload names the eNB that has restarted";
        finding.expected = "present";
        finding.actual = "absent";
        finding.source = "TS 29.168 4.3.3E.2";
        finding.topic = SBC_ABOUT_PRESENCE;
        finding.ie = SBC_IE_GLOBAL_ENB_ID;
    } else if (previous && !(checker->blamed & SBC_BIT(content)) &&
               !sbc_same_ie(start->message, previous->message, content)) {
        finding.id = "protocol.Warning-Message-Content.changed";
        finding.says = "Other content gets another reference, as an eNB ignores one that it is "
                       "already broadcasting";
        finding.source = "TS 23.041 9.1.3.4.2";
        sbc_say_changed(arena, start, previous, content, &finding);
    } else if (reloads && !(checker->blamed & SBC_BIT(period)) &&
               !sbc_same_ie(start->message, previous->message, period)) {
        finding.id = "protocol.Repetition-Period.reload";
        finding.says = "A reload has the period of the running alert";
        finding.source = "TS 29.168 4.3.3E.2";
        sbc_say_changed(arena, start, previous, period, &finding);
    } else {
        return;
    }
    finding = sbc_finding_at(start, slot, finding);
    sbc_sheet_add(checker->sheet, start, &finding);
}

static void check_scope(SbcChecker *checker, const SbcEvent *start, const SbcSlot *slot)
{
    SbcArena *arena = checker->sheet->arena;
    int64_t serial = sbc_number(start->message, SBC_IE_SERIAL_NUMBER);
    if (serial < 0 || checker->said_scope || (checker->blamed & SBC_BIT(SBC_IE_SERIAL_NUMBER)))
        return;
    unsigned scope = sbc_serial_scope((unsigned)serial);
    unsigned wanted = checker->judging->options.settings->gs;
    SbcFinding finding = {
        .id = "protocol.Serial-Number.scope",
        .says = "The serial number has the geographical scope that was agreed",
        .source = "TS 23.041 9.4.1.2.1",
        .result = scope == wanted ? SBC_PASS : SBC_FAIL,
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_SERIAL_NUMBER,
    };
    if (scope != wanted || sbc_sheet_wants_passes(checker->sheet)) {
        finding.expected = sbc_phrase_number(arena, wanted, SBC_NOTATION_SCOPE);
        finding.actual = sbc_phrase_number(arena, scope, SBC_NOTATION_SCOPE);
    }
    if (scope != wanted)
        finding.advice =
            sbc_arena_printf(arena, "If this network uses scope %u, give -o gs:%u", scope, scope);
    finding = sbc_finding_at(start, slot, finding);
    checker->said_scope = sbc_sheet_add(checker->sheet, start, &finding);
}

static void check_ppid(SbcChecker *checker, const SbcEvent *event)
{
    uint32_t ppid = event->wire->ppid;
    if (ppid == SBC_PPID || checker->said_ppid[event->sender])
        return;
    checker->said_ppid[event->sender] = true;
    SbcFinding finding = {
        .id = "protocol.ppid",
        .says = "The SCTP payload protocol identifier is 24",
        .expected = "24",
        .actual = sbc_arena_printf(
            checker->sheet->arena, "%u%s", ppid,
            GUINT32_SWAP_LE_BE(ppid) == SBC_PPID ? ", which is 24 with its octets swapped" : ""),
        .source = "TS 29.168 4.1.3",
        .result = SBC_WARN,
        .topic = SBC_ABOUT_ENCODING,
    };
    finding = sbc_finding_at(event, NULL, finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
}

static bool is_accepted_elsewhere(const SbcEvent *request)
{
    SbcEvents copies = request->burst->events;
    for (size_t i = 0; i < copies.count; i++) {
        if (copies.items[i] != request && sbc_is_accepted(copies.items[i]))
            return true;
    }
    return false;
}

/* Whether a step, or the lack of a stimulus, already says what a request should meet. */
static bool is_spoken_for(const SbcChecker *checker, const SbcEvent *request, const SbcSlot *slot)
{
    if (slot && request->burst)
        return slot->step->answered || !is_accepted_elsewhere(request);
    return checker->judging->scene.flow && request->as_request->original;
}

void sbc_check_shoulds(SbcChecker *checker, const SbcEvent *event, const SbcSlot *slot)
{
    if (event->kind == SBC_START_REQUEST) {
        if (slot)
            check_scope(checker, event, slot);
        sbc_check_copy(checker, event, slot);
        check_further_start(checker, event, slot);
        if (event == event->alert->start)
            sbc_check_reloads(checker, event->alert);
    } else if (!slot && event->kind == SBC_STOP_REQUEST && sbc_lead(event) == event) {
        sbc_check_spread(checker, event, NULL);
    } else if (sbc_replies_to(event) != SBC_UNKNOWN_MESSAGE) {
        check_reply(checker, event, slot);
    }
    sbc_check_demands(checker, event, slot);
    report_faults(checker, event, slot, SBC_WARN);
    check_ppid(checker, event);
    if (event->as_request && !is_spoken_for(checker, event, slot))
        check_request(checker, event, slot);
}
