/* The protocol checks that need more than one message; sbcap/faults.c has the others. */
#include "cbs/meaning.h"
#include "judge/judging.h"
#include "judge/phrase.h"

static SbcFinding finding_at(const SbcTraced *traced, const SbcSlot *slot, SbcFinding finding)
{
    finding.step = slot ? slot->step->name : NULL;
    finding.frames[0] = sbc_frame(traced);
    finding.party = finding.party ? finding.party : traced->event.sender;
    return finding;
}

static void report_faults(SbcChecker *checker, const SbcTraced *traced, const SbcSlot *slot,
                          SbcResult result)
{
    const SbcFaults *faults = sbc_message(traced)->faults;
    for (size_t i = 0; i < faults->finding_count; i++) {
        SbcFinding finding = finding_at(traced, slot, faults->findings[i]);
        if (finding.result != result || (finding.ie && (checker->blamed & SBC_BIT(finding.ie))))
            continue;
        /* But for a loss, a step that exempts the IE might have taken the message. */
        if (!(slot || !finding.ie ? sbc_sheet_add(checker->sheet, traced, &finding)
                                  : sbc_check_report(checker, traced, &finding)))
            continue;
        checker->blamed |= SBC_BIT(finding.ie) & ~SBC_BIT(SBC_IE_NONE);
        const SbcTraced **first = &checker->garbled[traced->event.sender];
        *first = *first && (*first)->position < traced->position ? *first : traced;
    }
}

void sbc_check_musts(SbcChecker *checker, const SbcTraced *traced, const SbcSlot *slot,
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
    checker->judging->stamps[traced->position] = checker->judging->stamp;
    checker->blamed = exempt;
    if (sbc_message(traced)->faults->finding_count) {
        report_faults(checker, traced, slot, SBC_FAIL);
    } else if (!sbc_sheet_count_pass(checker->sheet)) {
        SbcFinding finding = finding_at(traced, slot, sound);
        sbc_sheet_add(checker->sheet, traced, &finding);
    }
}

static void check_echo(SbcChecker *checker, const SbcTraced *response, const SbcSlot *slot)
{
    static const struct {
        const char *id;
        SbcIeId ie;
        SbcNotation notation;
    } parts[] = {
        { "protocol.Message-Identifier.echo", SBC_IE_MESSAGE_IDENTIFIER, SBC_AS_DECIMAL },
        { "protocol.Serial-Number.echo", SBC_IE_SERIAL_NUMBER, SBC_AS_HEX },
    };
    SbcArena *arena = checker->sheet->arena;
    const SbcTraced *request = sbc_traced(response->event.request);
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        int64_t wanted = sbc_number(sbc_message(request), parts[i].ie);
        int64_t got = sbc_number(sbc_message(response), parts[i].ie);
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
        finding = finding_at(response, slot, finding);
        sbc_check_report(checker, response, &finding);
    }
}

/* A response that no request explains. */
static void check_unasked(SbcChecker *checker, const SbcTraced *response)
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
    if (loss) {
        finding.result = SBC_INCONCLUSIVE;
        sbc_explain_loss(checker->sheet->arena, loss, &finding);
        checker->sheet->cites_loss = true;
    }
    finding = finding_at(response, NULL, finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
}

static void check_response(SbcChecker *checker, const SbcTraced *response, const SbcSlot *slot)
{
    SbcArena *arena = checker->sheet->arena;
    const SbcTraced *request = sbc_traced(response->event.request);
    SbcTime timeout = checker->judging->trace->timeout;
    if (!request) {
        check_unasked(checker, response);
        return;
    }
    if (response->stray && (!slot || slot->lacks_stimulus))
        check_echo(checker, response, slot);
    if (response->time - request->time <= timeout || (slot && slot->step->may_be_late))
        return;
    SbcFinding finding = {
        .id = "protocol.response.late",
        .says = "A response comes within the timeout",
        .expected = sbc_arena_printf(arena, "at most %s", sbc_phrase_duration(arena, timeout)),
        .actual = sbc_phrase_duration(arena, response->time - request->time),
        .advice = "If the network is allowed longer, give -o timeout:SECONDS",
        .frames = { 0, sbc_frame(request) },
        .result = SBC_WARN,
        .topic = SBC_ABOUT_VALUE,
    };
    finding = finding_at(response, slot, finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
}

/* With no step to say what a request should meet, it should be answered and accepted. */
static void check_request(SbcChecker *checker, const SbcTraced *request)
{
    const SbcTrace *trace = checker->judging->trace;
    const SbcTraced *response = sbc_traced(request->event.response);
    SbcClaim claim = sbc_claim_no_reply(request, trace->timeout);
    SbcDoubt doubt;
    SbcFinding finding = { .result = SBC_WARN, .topic = SBC_ABOUT_MISSING, .party = SBC_MME };
    if (!response) {
        finding.id = "protocol.response.missing";
        finding.says = "The MME answers each request";
        finding.source = "TS 29.168 4.3.3";
        finding.expected = sbc_message_spec(request->event.kind + 1)->name;
        finding.actual = "none";
        finding.result = checker->run->test_case ? SBC_WARN : SBC_FAIL;
        finding = finding_at(request, NULL, finding);
        if (checker->run->test_case ? !sbc_doubt(trace, &claim, &doubt)
                                    : sbc_check_evidence(checker, &claim, &finding))
            sbc_sheet_add(checker->sheet, NULL, &finding);
    } else if (sbc_is_refused(request)) {
        finding.id = "protocol.Cause.refused";
        finding.says = "The MME accepts the request";
        finding.expected = "Cause message-accepted (0)";
        finding.actual = sbc_phrase_cause(checker->sheet->arena, response);
        finding.frames[1] = sbc_frame(request);
        finding.topic = SBC_ABOUT_VALUE;
        finding.ie = SBC_IE_CAUSE;
        finding = finding_at(response, NULL, finding);
        finding.party = SBC_NO_PARTY; /* the MME may be right to refuse */
        sbc_sheet_add(checker->sheet, response, &finding);
    } else if (sbc_asks_for_indications(request) && !request->as_request->indications &&
               !request->as_request->original && !sbc_doubt(trace, &claim, &doubt)) {
        finding.id = "protocol.indication.missing";
        finding.says = "An indication that is asked for comes, though an MME need not support it";
        finding.source = "TS 29.168 4.3.3C, 4.3.3D";
        finding.expected = sbc_message_spec(request->event.kind + 2)->name;
        finding.actual = "none";
        finding = finding_at(request, NULL, finding);
        sbc_sheet_add(checker->sheet, NULL, &finding);
    }
}

/* Each request is followed by its response and its indication. */
G_STATIC_ASSERT(SBC_START_REQUEST + 1 == SBC_START_RESPONSE &&
                SBC_START_REQUEST + 2 == SBC_START_INDICATION);
G_STATIC_ASSERT(SBC_STOP_REQUEST + 1 == SBC_STOP_RESPONSE &&
                SBC_STOP_REQUEST + 2 == SBC_STOP_INDICATION);

static void check_scope(SbcChecker *checker, const SbcTraced *start, const SbcSlot *slot)
{
    SbcArena *arena = checker->sheet->arena;
    int64_t serial = sbc_number(sbc_message(start), SBC_IE_SERIAL_NUMBER);
    if (serial < 0 || checker->said_scope || (checker->blamed & SBC_BIT(SBC_IE_SERIAL_NUMBER)))
        return;
    unsigned scope = sbc_serial_scope((unsigned)serial);
    unsigned wanted = checker->judging->options.settings->gs;
    SbcFinding finding = {
        .id = "protocol.Serial-Number.scope",
        .says = "The geographical scope is what -o gs gives",
        .source = "TS 23.041 9.4.1.2.1",
        .result = scope == wanted ? SBC_PASS : SBC_FAIL,
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_SERIAL_NUMBER,
    };
    if (scope != wanted || sbc_sheet_wants_passes(checker->sheet)) {
        finding.expected = sbc_phrase_number(arena, wanted, SBC_AS_SCOPE);
        finding.actual = sbc_phrase_number(arena, scope, SBC_AS_SCOPE);
    }
    if (scope != wanted)
        finding.advice =
            sbc_arena_printf(arena, "If this network uses scope %u, give -o gs:%u", scope, scope);
    finding = finding_at(start, slot, finding);
    checker->said_scope = sbc_sheet_add(checker->sheet, start, &finding);
}

static void check_ppid(SbcChecker *checker, const SbcTraced *traced)
{
    uint32_t ppid = traced->event.wire->ppid;
    if (ppid == SBC_PPID || checker->said_ppid[traced->event.sender])
        return;
    checker->said_ppid[traced->event.sender] = true;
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
    finding = finding_at(traced, NULL, finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
}

void sbc_check_shoulds(SbcChecker *checker, const SbcTraced *traced, const SbcSlot *slot)
{
    if (slot && traced->event.kind == SBC_START_REQUEST)
        check_scope(checker, traced, slot);
    if (sbc_message_spec(traced->event.kind)->response)
        check_response(checker, traced, slot);
    report_faults(checker, traced, slot, SBC_WARN);
    check_ppid(checker, traced);
    if (traced->as_request && (!checker->run->test_case || checker->run->set_aside))
        check_request(checker, traced);
}

static bool has_missing_step(const SbcMatch *match)
{
    for (size_t i = 0; i < match->slot_count; i++) {
        if (!match->slots[i].count && match->slots[i].step->type <= SBC_STEP_ONE_INDICATION)
            return true;
    }
    return match->lacks_stimulus;
}

static void check_errors(SbcChecker *checker)
{
    SbcArena *arena = checker->sheet->arena;
    const SbcTraced *error = checker->state->unexpected_error;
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
    size_t count = 0;
    for (size_t i = 0; i < checker->run->message_count; i++) {
        const SbcRunMessage *message = &checker->run->messages[i];
        count += message->event->kind == SBC_ERROR_INDICATION && !message->step;
    }
    finding.result = SBC_FAIL;
    finding.expected = "none";
    finding.actual = sbc_arena_printf(arena, "one with %s", sbc_phrase_cause(arena, error));
    if (count > 1)
        finding.actual = sbc_arena_printf(arena, "%s, and %zu more", finding.actual, count - 1);

    const SbcTraced *garbled = checker->garbled[sbc_other_party(error->event.sender)];
    if (garbled && garbled->position < error->position) {
        finding.result = SBC_NOTE;
        finding.says = "An Error-Indication follows the faulty message, as it may";
        finding.expected = finding.actual = NULL;
        finding.frames[1] = sbc_frame(garbled);
    } else if (checker->loss && has_missing_step(&checker->state->match)) {
        finding.result = SBC_INCONCLUSIVE; /* the lost message may be one that calls for it */
    }
    finding = finding_at(error, NULL, finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
}

static bool is_hit_by(const SbcTraced *start, const SbcTraced *restart)
{
    const SbcArea *area = start->as_request->leg->area;
    if (!area || sbc_alert_state(start, restart) != SBC_RUNNING)
        return false;
    static const SbcIeId lists[SBC_AREA_KINDS] = { SBC_IE_RESTARTED_CELL_LIST,
                                                   SBC_IE_LIST_OF_TAIS_RESTART,
                                                   SBC_IE_LIST_OF_EAIS_RESTART };
    int kind = sbc_area_shared_kind(area, area);
    return kind < 0 ||
           sbc_set_overlaps(area->as[kind], sbc_places(sbc_message(restart), lists[kind]));
}

/* True once it has found a restart that the start's alert was not reloaded after. */
static bool check_reload(SbcChecker *checker, const SbcTraced *start)
{
    const SbcTrace *trace = checker->judging->trace;
    const GPtrArray *all = start->pair->centre->restarts;
    SbcList restarts = { (SbcTraced **)all->pdata, all->len };
    const SbcTraced *reload = start->as_request->alert->last_reload;
    const SbcTraced *end = start->as_request->leg->ended_by;
    SbcTime until = checker->run->test_case ? checker->state->last + trace->timeout : SBC_NEVER;

    size_t first = sbc_list_from(restarts, start->position);
    for (size_t i = first; i < MIN(restarts.count, first + SBC_REACH); i++) {
        const SbcTraced *restart = restarts.items[i];
        SbcTime due = restart->time + trace->timeout;
        SbcClaim claim = { restart, restart->pair, SBC_CBC, trace->timeout, restart->time, due };
        SbcDoubt doubt;
        /* A CBC ignores a second indication shortly after the first, which it has acted on. */
        if (restart->time > until || (reload && reload->time >= restart->time - trace->timeout) ||
            (end && end->time < due) || !is_hit_by(start, restart) ||
            sbc_doubt(trace, &claim, &doubt))
            continue;
        SbcFinding finding = {
            .id = "protocol.reload.missing",
            .says = "After a restart the CBC sends the running alert again",
            .expected = sbc_message_spec(SBC_START_REQUEST)->name,
            .actual = "none",
            .source = "TS 29.168 4.3.3E.2",
            .frames = { sbc_frame(restart), sbc_frame(start) },
            .result = SBC_WARN,
            .topic = SBC_ABOUT_MISSING,
            .party = SBC_CBC,
        };
        sbc_sheet_add(checker->sheet, NULL, &finding);
        return true;
    }
    return false;
}

void sbc_check_whole_run(SbcChecker *checker)
{
    const SbcRun *run = checker->run;
    if (run->message_count)
        check_errors(checker);
    uint32_t warned = 0;
    for (size_t i = 0; i < run->message_count; i++) {
        const SbcTraced *start = sbc_traced(run->messages[i].event);
        if (start->event.kind == SBC_START_REQUEST && start->pair->centre->restarts->len &&
            start->event.alert != warned && check_reload(checker, start))
            warned = start->event.alert;
    }
}
