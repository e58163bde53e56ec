#include "judge/checker.h"

SbcFinding sbc_finding_at(const SbcEvent *event, const SbcSlot *slot, SbcFinding finding)
{
    finding.step = slot ? slot->step->name : NULL;
    finding.frames[0] = sbc_frame(event);
    finding.party = finding.party ? finding.party : event->sender;
    return finding;
}

SbcFinding sbc_finding_for(const SbcSlot *slot, const SbcLabel *label, const SbcEvent *blamed,
                           SbcTopic topic)
{
    static const SbcResult results[] = {
        [SBC_ELSE_FAIL] = SBC_FAIL,
        [SBC_ELSE_WARN] = SBC_WARN,
        [SBC_ELSE_ADVISE] = SBC_WARN,
        [SBC_ELSE_STIMULUS] = SBC_INCONCLUSIVE,
        [SBC_ELSE_INCONCLUSIVE] = SBC_INCONCLUSIVE,
        [SBC_ELSE_UNCHECKED] = SBC_UNCHECKED,
        [SBC_ELSE_PASS] = SBC_PASS,
        [SBC_ELSE_NOTE] = SBC_NOTE,
    };
    /* A capture cannot tell a tester who did not ask from a node that did not obey. */
    static const char *const not_exercised[] = {
        [SBC_NO_PARTY] = "The case was not exercised: run it so that this holds",
        [SBC_CBC] = "The case was not exercised. If the CBE did ask for this, the CBC withheld it",
        [SBC_MME] = ("The case was not exercised. If the network was set up for this, the MME "
                     "withheld it"),
    };
    bool stimulus = label->otherwise == SBC_ELSE_STIMULUS;
    return (SbcFinding){
        .id = label->id,
        .step = slot->step->name,
        .says = label->says,
        .advice = label->advice || !stimulus ? label->advice : not_exercised[slot->step->sender],
        .source = label->source,
        .frames = { sbc_frame(blamed) },
        .result = results[label->otherwise],
        .topic = stimulus ? SBC_ABOUT_STIMULUS : topic,
        .party = slot->step->sender,
    };
}

void sbc_blame_loss(SbcSheet *sheet, const SbcLoss *loss, SbcFinding *finding)
{
    static const char *const what[] = {
        [SBC_LOSS_TSN_GAP] = "the capture lacks data: its TSNs have a gap",
        [SBC_LOSS_ACKNOWLEDGED] = "the capture lacks data that is acknowledged",
        [SBC_LOSS_SNAPPED] = "the snap length cut off data",
        [SBC_LOSS_INCOMPLETE] = "the capture lacks a fragment of what begins",
    };
    finding->result = SBC_INCONCLUSIVE;
    finding->actual =
        sbc_arena_printf(sheet->arena, "%s in frame %u", what[loss->kind], loss->frame);
    finding->advice = loss->kind == SBC_LOSS_SNAPPED
                          ? "Capture again with whole packets (tcpdump -s 0)"
                          : "Capture again without drops: on the node itself, on all its paths, "
                            "with a filter (sctp) and a larger buffer (tcpdump -B 65536)";
    sheet->cites_loss = true;
}

void sbc_blame_early_end(SbcArena *arena, const SbcTrace *trace, const SbcNetMessage *cause,
                         SbcTime wait, SbcFinding *finding)
{
    SbcTime shown = MAX(trace->topology->last_time - cause->time, 0);
    finding->actual = sbc_arena_printf(arena, "the capture ends %s after frame %u",
                                       sbc_phrase_duration(arena, shown), cause->frame);
    finding->advice = sbc_arena_printf(
        arena, "Capture again, until packets have come more than %s after the last message",
        sbc_phrase_duration(arena, wait));
}

const char *sbc_advise_ignoring(SbcArena *arena, const SbcEvent *event)
{
    uint32_t frame = sbc_frame(event);
    if (sbc_has_reference(event->message))
        return sbc_arena_printf(arena, "If frame %u is no part of the test, give -o ignore:%s",
                                frame, sbc_phrase_reference(arena, event));
    return sbc_arena_printf(
        arena, "If frame %u is no part of the test, give --frames 1-%u or --frames %u-", frame,
        MAX(frame, 2U) - 1, frame + 1);
}

const char *sbc_advise_on_silence(const SbcChecker *checker, const SbcEvent *cause)
{
    SbcArena *arena = checker->sheet->arena;
    uint32_t ppid = cause->wire->ppid;
    if (ppid != SBC_PPID && cause->as_request && !cause->response)
        return sbc_arena_printf(
            arena,
            "A likely cause: the request has the PPID %u, not 24, and an MME may drop such data",
            ppid);
    return "If the node is allowed longer than the timeout, capture for that long and give "
           "-o timeout:SECONDS";
}

void sbc_say_changed(SbcArena *arena, const SbcEvent *event, const SbcEvent *model, SbcIeId ie,
                     SbcFinding *finding)
{
    finding->expected = sbc_arena_printf(arena, "%s as in frame %u",
                                         sbc_phrase_ie(arena, model, ie), sbc_frame(model));
    finding->actual = sbc_phrase_ie(arena, event, ie);
    finding->frames[1] = sbc_frame(model);
    finding->ie = ie;
}

const char *sbc_advise_on_ambiguity(const SbcChecker *checker)
{
    SbcArena *arena = checker->sheet->arena;
    const SbcAmbiguity *ambiguity = &checker->state->ambiguity;
    const SbcRun *run = checker->run;
    if (ambiguity->rival && ambiguity->rival->alert == ambiguity->own->alert)
        return sbc_arena_printf(arena, "If the test was begun anew there, give --frames %u-",
                                sbc_frame(ambiguity->own));
    const char *own = sbc_advise_ignoring(arena, ambiguity->own);
    if (ambiguity->rival)
        return sbc_arena_printf(arena, "%s. %s", sbc_advise_ignoring(arena, ambiguity->rival), own);
    return sbc_arena_printf(arena, "%s. To judge it as part of this run, give --frames %u-%u", own,
                            sbc_frame(run->messages[0].event),
                            sbc_frame(run->messages[run->message_count - 1].event));
}

bool sbc_check_report(SbcChecker *checker, const SbcEvent *subject, SbcFinding *finding)
{
    SbcSheet *sheet = checker->sheet;
    const SbcAmbiguity *ambiguity = &checker->state->ambiguity;
    bool fails =
        (finding->result == SBC_FAIL || (finding->result == SBC_WARN && sheet->options->strict)) &&
        !sbc_settings_waiver(sheet->options->settings, finding->id);
    if (fails && checker->unsure) {
        sbc_blame_loss(sheet, checker->unsure, finding);
    } else if (fails && ambiguity->own && !ambiguity->failure) {
        finding->result = SBC_INCONCLUSIVE;
        finding->advice = sbc_advise_on_ambiguity(checker);
    }
    bool failed = sbc_sheet_add(sheet, subject, finding);
    if (failed || (fails && finding->result == SBC_INCONCLUSIVE))
        checker->blamed |= SBC_BIT(finding->ie) & ~SBC_BIT(SBC_IE_NONE);
    return failed;
}

void sbc_check_pass(SbcChecker *checker, const SbcEvent *subject, SbcFinding finding)
{
    finding.result = SBC_PASS;
    finding.advice = NULL;
    sbc_sheet_add(checker->sheet, subject, &finding);
}

static void explain_doubt(SbcChecker *checker, const SbcClaim *claim, const SbcDoubt *doubt,
                          SbcFinding *finding)
{
    SbcArena *arena = checker->sheet->arena;
    uint32_t frame = sbc_frame(claim->cause);
    finding->result = SBC_INCONCLUSIVE;
    finding->topic = SBC_ABOUT_CAPTURE;
    if (doubt->loss) {
        sbc_blame_loss(checker->sheet, doubt->loss, finding);
    } else if (doubt->due) {
        sbc_blame_early_end(arena, checker->judging->trace, claim->cause->wire, claim->wait,
                            finding);
    } else if (doubt->unheard) {
        finding->actual =
            sbc_arena_printf(arena, "the capture has no packet from the %s after frame %u",
                             sbc_party_name(claim->silent), frame);
        finding->advice = "Capture both directions, and check that the association is up";
    } else {
        finding->actual =
            sbc_arena_printf(arena, "SCTP never acknowledged frame %u, so the %s did not get it",
                             frame, sbc_party_name(claim->silent));
        finding->advice = "Check the path between the two nodes, and run the case again";
    }
}

bool sbc_check_evidence(SbcChecker *checker, const SbcClaim *claim, const SbcFinding *finding)
{
    SbcSheet *sheet = checker->sheet;
    SbcDoubt doubt;
    if (!sbc_doubt(checker->judging->trace, claim, &doubt))
        return true;
    if (doubt.due && (!sheet->due || doubt.due < sheet->due))
        sheet->due = doubt.due;
    if (doubt.loss && finding->topic == SBC_ABOUT_STIMULUS) /* it may be no run at all */
        checker->unsure = doubt.loss;
    if (checker->unproven != claim->cause) { /* once for each cause is enough */
        SbcFinding inconclusive = *finding;
        explain_doubt(checker, claim, &doubt, &inconclusive);
        sbc_sheet_add(sheet, NULL, &inconclusive);
    }
    checker->unproven = claim->cause;
    return false;
}
