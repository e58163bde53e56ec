/* One S1AP message, in itself and against its twin. */
#include "judge/s1_checks.h"

#include "expr/phrase.h"
#include "sbcap/describe.h"

enum {
    MOST_ITEMS = 4,
};

/* The value of the twin of an IE, in the words that SBc-AP's own would get. */
static const char *phrase_twin(const SbcTally *tally, const SbcS1Event *event, SbcIeId twin)
{
    const SbcMessage *message = &event->message->twin;
    if (!sbc_has(message, twin))
        return "absent";
    if (sbc_ie_lists_places(twin))
        return sbc_phrase_places(tally->sheet->arena, sbc_places(message, twin));
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    SbcPdu pdu = *sbc_decode_pdu(decoder, &sbc_s1ap, event->wire->data, event->wire->size);
    SbcIe *ies = sbc_arena_copy(tally->scratch, pdu.ies, pdu.ie_count * sizeof *ies);
    for (size_t i = 0; i < pdu.ie_count; i++)
        ies[i].id = (uint16_t)sbc_s1_twin(ies[i].id);
    pdu.ies = ies;
    pdu.kind = message->kind;
    g_autoptr(GString) text = g_string_new(NULL);
    sbc_describe_ie(text, &pdu, sbc_pdu_find(&pdu, twin), MOST_ITEMS);
    return sbc_arena_strdup(tally->sheet->arena, text->str);
}

static const char *check_id(const SbcTally *tally, SbcIeId ie, const char *name)
{
    return sbc_arena_printf(tally->scratch, "s1ap.%s.%s", sbc_ie_name(ie), name);
}

/* ---- In itself ---- */

static void check_echo(SbcTally *tally, const SbcS1Event *response, SbcIeId ie)
{
    int64_t asked = sbc_number(&response->request->message->twin, ie);
    int64_t answered = sbc_number(&response->message->twin, ie);
    if (asked < 0 || answered < 0 || asked == answered)
        return;
    SbcFinding *finding =
        sbc_tally_add(tally,
                      &(SbcFinding){
                          .id = check_id(tally, ie, "echo"),
                          .says = "The eNB's response has the reference of its request",
                          .source = "TS 36.413 8.12",
                          .frames = { sbc_s1_frame(response), sbc_s1_frame(response->request) },
                          .result = SBC_FAIL,
                          .topic = SBC_ABOUT_VALUE,
                          .ie = ie,
                          .party = SBC_ENB,
                      },
                      response->enb);
    if (finding) {
        finding->expected = phrase_twin(tally, response->request, ie);
        finding->actual = phrase_twin(tally, response, ie);
    }
}

void sbc_check_s1_message(SbcTally *tally, const SbcS1Event *event)
{
    const SbcFaults *faults = event->message->twin.faults;
    for (size_t i = 0; i < faults->finding_count; i++) {
        SbcFinding finding = faults->findings[i];
        finding.frames[0] = sbc_s1_frame(event);
        finding.party = event->sender;
        if (event->enb->mme == SBC_UNTIED) /* it may be of another network */
            finding.result = SBC_WARN;
        sbc_tally_add(tally, &finding, event->enb);
    }
    if (event->request) {
        check_echo(tally, event, SBC_IE_MESSAGE_IDENTIFIER);
        check_echo(tally, event, SBC_IE_SERIAL_NUMBER);
    }
}

/* ---- Against its twin ---- */

/* What an eNB's own part of the area lacks on S1AP, where the area is only cut down. */
static SbcSet lost_places(SbcArena *scratch, const SbcS1Event *forward)
{
    SbcSet given = sbc_places(forward->twin->message, SBC_IE_WARNING_AREA_LIST);
    SbcSet got = sbc_places(&forward->message->twin, SBC_IE_WARNING_AREA_LIST);
    const SbcEnbSetup *setup = sbc_enb_setup(forward->enb, forward->wire->time);
    SbcSet own = { .kind = given.kind };
    if (got.count == 0 || got.count == given.count)
        return own;
    if (given.kind == SBC_CELLS)
        own = sbc_set_cells_of(scratch, forward->enb->owns, given);
    else if (given.kind == SBC_TAIS && setup)
        own = sbc_set_common(scratch, setup->tais, given);
    return sbc_set_without(scratch, own, got);
}

bool sbc_s1_is_right(SbcArena *scratch, const SbcS1Event *forward)
{
    return !sbc_s1_changes(forward->message, forward->twin->message) &&
           !forward->message->twin.faults->broken && lost_places(scratch, forward).count == 0;
}

/* Two long lists or texts may look the same, so this says where they part. */
static const char *phrase_change(const SbcTally *tally, const SbcMessage *given,
                                 const SbcMessage *passed, SbcIeId ie, const char *value)
{
    SbcArena *arena = tally->sheet->arena;
    const SbcItem *from = sbc_item(given, ie), *to = sbc_item(passed, ie);
    if (from && to && ie == SBC_IE_WARNING_MESSAGE_CONTENT) {
        const SbcContent *a = from->data, *b = to->data;
        size_t same = 0;
        while (same < MIN(a->size, b->size) && a->octets[same] == b->octets[same])
            same++;
        return sbc_arena_printf(arena, "%s, which differs from octet %zu on", value, same + 1);
    }
    if (!from || !to || !sbc_ie_lists_places(ie) || from->place_kind != to->place_kind ||
        from->size + to->size == 2)
        return value;
    SbcSet added = sbc_set_without(tally->scratch, sbc_places(passed, ie), sbc_places(given, ie));
    SbcSet lost = sbc_set_without(tally->scratch, sbc_places(given, ie), sbc_places(passed, ie));
    return sbc_arena_printf(arena, "%s %s", added.count ? "it adds" : "it lacks",
                            sbc_phrase_places(arena, added.count ? added : lost));
}

static SbcFinding about_twins(const SbcTally *tally, const SbcS1Event *event, SbcIeId ie)
{
    bool forwards = event->sender == SBC_MME;
    uint32_t frames[] = { sbc_frame(tally->subject), sbc_s1_frame(event) };
    return (SbcFinding){
        .id = check_id(tally, ie, forwards ? "forwarded" : "relayed"),
        .says = forwards ? "The MME passes the request's IEs on to the eNBs as they are"
                         : "The MME passes the eNB's indication on to the CBC as it is",
        .source = forwards ? "TS 29.168 4.3.3.2, 4.3.3A.2" : "TS 29.168 4.3.3E.2, 4.3.3F.2",
        .frames = { frames[forwards], frames[!forwards] },
        .result = SBC_FAIL,
        .topic = SBC_ABOUT_VALUE,
        .ie = ie,
        .party = SBC_MME,
    };
}

static void report_change(SbcTally *tally, const SbcS1Event *event, SbcIeId ie)
{
    const SbcMessage *s1ap = &event->message->twin, *sbcap = tally->subject->message;
    SbcFinding change = about_twins(tally, event, ie);
    if (sbc_has(s1ap, ie) != sbc_has(sbcap, ie))
        change.topic = SBC_ABOUT_PRESENCE;
    SbcFinding *finding = sbc_tally_add(tally, &change, event->enb);
    if (!finding)
        return;
    const char *on_sbcap = sbc_phrase_ie(tally->sheet->arena, tally->subject, ie);
    const char *on_s1ap = phrase_twin(tally, event, ie);
    bool forwards = event->sender == SBC_MME;
    finding->expected = forwards ? on_sbcap : on_s1ap;
    finding->actual = forwards ? phrase_change(tally, sbcap, s1ap, ie, on_s1ap)
                               : phrase_change(tally, s1ap, sbcap, ie, on_sbcap);
}

static void check_cut_area(SbcTally *tally, const SbcS1Event *forward)
{
    const SbcIeId ie = SBC_IE_WARNING_AREA_LIST;
    SbcArena *arena = tally->sheet->arena;
    SbcSet given = sbc_places(tally->subject->message, ie);
    SbcSet got = sbc_places(&forward->message->twin, ie);
    if (got.count == 0 || got.count >= given.count)
        return;
    SbcSet lost = lost_places(tally->scratch, forward);
    SbcFinding cut = about_twins(tally, forward, ie);
    if (lost.count == 0) {
        cut.id = "s1ap.Warning-Area-List.cut";
        cut.says =
            "The MME gives an eNB only a part of the area, which no clause allows or forbids";
        cut.result = SBC_NOTE;
        cut.party = SBC_NO_PARTY;
    }
    SbcFinding *finding = sbc_tally_add(tally, &cut, forward->enb);
    if (finding && lost.count) {
        finding->expected = sbc_phrase_places(arena, given);
        finding->actual =
            sbc_arena_printf(arena, "it lacks the eNB's own %s", sbc_phrase_places(arena, lost));
    } else if (finding) {
        finding->actual = sbc_arena_printf(arena, "%u of %u places", got.count, given.count);
    }
}

void sbc_check_s1_twins(SbcTally *tally, const SbcS1Event *event)
{
    SbcIeSet changes = sbc_s1_changes(event->message, tally->subject->message);
    for (SbcIeSet rest = changes; rest; rest &= rest - 1)
        report_change(tally, event, (SbcIeId)__builtin_ctzll(rest));
    if (event->sender == SBC_MME && !(changes & SBC_BIT(SBC_IE_WARNING_AREA_LIST)))
        check_cut_area(tally, event);
}
