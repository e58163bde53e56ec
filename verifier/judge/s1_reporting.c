/* What the MME tells the CBC, against what its eNBs have told it. It may merge their answers or
 * pass them on one by one, so all the indications together are held against all the answers. */
#include "base/order.h"
#include "judge/s1_checks.h"

#include "expr/phrase.h"
#include "sbcap/extract.h"

#include <stdlib.h>

typedef struct {
    SbcTally *tally;
    SbcIeId ie;
    GPtrArray *requests; /* whose indications run together */
    GPtrArray *forwards, *indications;
    const SbcEvent *last; /* of the indications */
    SbcSet answered, told, empty;
    SbcIeSet broken;      /* in some indication */
    bool nameless_silent; /* an eNB that no id or cell names has given no list */
} Reporting;

static SbcFinding about_list(const Reporting *reporting, const char *name, const char *says,
                             const SbcEvent *indication, const SbcS1Event *answer)
{
    return (SbcFinding){
        .id = sbc_arena_printf(reporting->tally->scratch, "s1ap.%s.%s", sbc_ie_name(reporting->ie),
                               name),
        .says = says,
        .source = "TS 29.168 4.3.3C.1, 4.3.3D.1",
        .frames = { sbc_frame(indication), sbc_s1_frame(answer) },
        .result = SBC_FAIL,
        .topic = SBC_ABOUT_VALUE,
        .ie = reporting->ie,
        .party = SBC_MME,
    };
}

/* ---- What the eNBs said ---- */

/* An MME may give up on an eNB that takes longer than any node should. */
static bool is_owed(const Reporting *reporting, const SbcS1Event *forward)
{
    const SbcS1Event *answer = forward->response;
    return sbc_s1_is_answered(forward) &&
           (sbc_asks_for_indications(forward->twin) ||
            forward->twin->as_request->indications.count) &&
           (sbc_s1_frame(answer) < sbc_frame(reporting->last) ||
            answer->wire->time - forward->twin->time <= reporting->tally->timeout);
}

/* A further indication may be lost, or yet to come. */
static SbcS1Doubt doubt_silence(const Reporting *reporting, const SbcS1Event *answer)
{
    return (
        SbcS1Doubt){ sbc_find_loss(reporting->last->pair, SBC_MME, answer->wire->time, SBC_NEVER),
                     answer->wire, NULL };
}

static void check_lost(const Reporting *reporting)
{
    SbcTally *tally = reporting->tally;
    SbcFinding lost =
        about_list(reporting, "complete", "The MME reports every cell that its eNBs confirm",
                   reporting->last, NULL);
    sbc_tally_checked(tally, &lost);
    for (size_t i = 0; i < reporting->forwards->len; i++) {
        const SbcS1Event *forward = reporting->forwards->pdata[i], *answer = forward->response;
        if (!is_owed(reporting, forward) || sbc_set_within(sbc_s1_cells(answer), reporting->told))
            continue;
        SbcS1Doubt doubt = doubt_silence(reporting, answer);
        lost.frames[1] = sbc_s1_frame(answer);
        SbcFinding *finding = sbc_tally_claim(tally, &lost, forward->enb, &doubt);
        if (!finding)
            continue;
        SbcArena *arena = tally->sheet->arena;
        SbcSet cells = sbc_set_without(tally->scratch, sbc_s1_cells(answer), reporting->told);
        finding->expected = sbc_phrase_places(arena, sbc_s1_cells(answer));
        finding->actual =
            sbc_arena_printf(arena, "no indication has %s", sbc_phrase_places(arena, cells));
    }
}

static void check_empty(const Reporting *reporting)
{
    Reporting of_empty = *reporting;
    of_empty.ie = SBC_IE_BROADCAST_EMPTY_AREA_LIST;
    SbcFinding unlisted = about_list(&of_empty, "complete",
                                     "The MME reports as empty each eNB that answers with no cells",
                                     reporting->last, NULL);
    unlisted.result = SBC_WARN;
    unlisted.expected = "listed";
    unlisted.actual = "in no list";
    for (size_t i = 0; i < reporting->forwards->len; i++) {
        const SbcS1Event *forward = reporting->forwards->pdata[i], *answer = forward->response;
        SbcSet ids = forward->enb->owns;
        if (!is_owed(reporting, forward) || !sbc_asks_for_indications(forward->twin) ||
            sbc_s1_cells(answer).count ||
            (ids.count ? sbc_set_overlaps(ids, reporting->empty) : reporting->empty.count > 0))
            continue;
        SbcS1Doubt doubt = doubt_silence(reporting, answer);
        if (sbc_s1_frame(answer) < sbc_frame(reporting->last))
            doubt.cause = NULL; /* enough for a warning */
        unlisted.frames[1] = sbc_s1_frame(answer);
        if (!sbc_s1_is_in_doubt(reporting->tally, &doubt))
            sbc_tally_add(reporting->tally, &unlisted, forward->enb);
    }
}

/* ---- What the MME says ---- */

/* False if the eNB has given an answer that cannot be read, which is a fault of its own. */
static bool doubt_answers(const Reporting *reporting, const SbcEnb *enb, const SbcEvent *indication,
                          SbcS1Doubt *doubt)
{
    const SbcS1Trace *s1 = reporting->tally->s1;
    const SbcEvent *first = reporting->requests->pdata[0];
    bool was_asked = false;
    for (size_t i = sbc_enb_events_from(enb, sbc_frame(first)); i < enb->events->len; i++) {
        const SbcS1Event *event = enb->events->pdata[i];
        if (sbc_s1_frame(event) > sbc_frame(indication))
            break;
        was_asked = true;
        if (event->message->twin.kind == indication->kind &&
            (!event->twin || !sbc_s1_is_answered(event->request)))
            return false;
        if (event->message->kind == SBC_S1_UNKNOWN_MESSAGE)
            return false;
    }
    *doubt = (SbcS1Doubt){ .loss = sbc_s1_find_loss(s1, enb, SBC_NO_PARTY, first->time,
                                                    indication->time) };
    const SbcS1Event *forward = sbc_s1_forward(s1, indication->request, enb);
    if (forward && !forward->response &&
        sbc_topology_delivery(s1->topology, forward->wire) == SBC_DELIVERY_UNACKNOWLEDGED)
        doubt->unheard = "the eNB's acknowledgement of the request, and so perhaps its answer";
    if (s1->refusal || !enb->up->last_frame || !enb->down->last_frame ||
        (!was_asked && sbc_s1_frame(s1->events) > sbc_frame(indication)))
        doubt->unheard = "the S1AP that came before the indication";
    return true;
}

static void check_invented(const Reporting *reporting, const SbcEvent *indication)
{
    SbcTally *tally = reporting->tally;
    SbcArena *arena = tally->sheet->arena;
    SbcFinding invented =
        about_list(reporting, "confirmed", "The MME reports only cells that its eNBs confirm",
                   indication, NULL);
    sbc_tally_checked(tally, &invented);
    SbcSet extra = sbc_set_without(tally->scratch, sbc_places(indication->message, reporting->ie),
                                   reporting->answered);
    const SbcEnb *last = NULL;
    for (size_t i = 0; i < extra.count; i++) {
        const SbcEnb *enb = sbc_s1_owner(tally->s1, indication->request, extra.items[i]);
        SbcS1Doubt doubt = { .unheard = "the S1 Setup of an eNB that gave no list, and may own a "
                                        "cell that no eNB confirms" };
        if (enb ? enb == last || !doubt_answers(reporting, enb, indication, &doubt)
                : !reporting->nameless_silent)
            continue;
        last = enb;
        const SbcS1Event *forward =
            enb ? sbc_s1_forward(tally->s1, indication->request, enb) : NULL;
        invented.frames[1] = forward ? sbc_s1_frame(forward->response) : 0;
        SbcFinding *finding = sbc_tally_claim(tally, &invented, enb, &doubt);
        if (finding && enb) {
            finding->expected = "only cells in the eNBs' answers";
            finding->actual = sbc_arena_printf(
                arena, "also %s",
                sbc_phrase_places(arena, sbc_set_cells_of(tally->scratch, enb->owns, extra)));
        }
    }
}

/* ---- The numbers of broadcasts ---- */

typedef struct {
    SbcCellCount said;
    const SbcS1Event *answer;
} Counted;

static int by_cell(const void *a, const void *b)
{
    SbcPlace x = ((const Counted *)a)->said.cell, y = ((const Counted *)b)->said.cell;
    return SBC_COMPARE(x, y);
}

static void read_counts(SbcDecoder *decoder, const SbcProtocol *protocol, const SbcNetMessage *wire,
                        unsigned id, GArray *counts)
{
    g_array_set_size(counts, 0);
    sbc_ie_counts(sbc_pdu_find(sbc_decode_pdu(decoder, protocol, wire->data, wire->size), id),
                  counts);
}

/* NULL if an answer has that count, or none has the cell. */
static const Counted *find_other_count(const GArray *answered, SbcCellCount told)
{
    const Counted *all = (const Counted *)(void *)answered->data, key = { told, NULL };
    const Counted *one = bsearch(&key, all, answered->len, sizeof key, by_cell);
    while (one && one > all && one[-1].said.cell == told.cell)
        one--;
    for (const Counted *at = one; at && at < all + answered->len && !by_cell(at, &key); at++) {
        if (at->said.broadcasts == told.broadcasts)
            return NULL;
    }
    return one;
}

static void report_count(const Reporting *reporting, SbcFinding *changed, const Counted *answered,
                         SbcCellCount told)
{
    SbcArena *arena = reporting->tally->sheet->arena;
    changed->frames[1] = sbc_s1_frame(answered->answer);
    SbcFinding *finding = sbc_tally_add(reporting->tally, changed, answered->answer->enb);
    if (!finding)
        return;
    g_autoptr(GString) cell = g_string_new(NULL);
    sbc_place_append(cell, SBC_CELLS, told.cell);
    finding->expected =
        sbc_arena_printf(arena, "%u broadcasts in cell %s", answered->said.broadcasts, cell->str);
    finding->actual = sbc_arena_printf(arena, "%u", told.broadcasts);
}

static void check_counts(const Reporting *reporting)
{
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    g_autoptr(GArray) counts = g_array_new(FALSE, FALSE, sizeof(SbcCellCount));
    g_autoptr(GArray) answered = g_array_new(FALSE, FALSE, sizeof(Counted));
    for (size_t i = 0; i < reporting->forwards->len; i++) {
        const SbcS1Event *forward = reporting->forwards->pdata[i];
        if (!sbc_s1_is_answered(forward))
            continue;
        read_counts(decoder, &sbc_s1ap, forward->response->wire,
                    SBC_S1_BROADCAST_CANCELLED_AREA_LIST, counts);
        for (size_t k = 0; k < counts->len; k++)
            g_array_append_vals(
                answered, &(Counted){ g_array_index(counts, SbcCellCount, k), forward->response },
                1);
    }
    g_array_sort(answered, by_cell);
    for (size_t i = 0; answered->len && i < reporting->indications->len; i++) {
        const SbcEvent *indication = reporting->indications->pdata[i];
        SbcFinding changed = about_list(reporting, "count",
                                        "The MME reports each cell's number of broadcasts as its "
                                        "eNB gives it",
                                        indication, NULL);
        sbc_tally_checked(reporting->tally, &changed);
        read_counts(decoder, &sbc_sbcap, indication->wire, reporting->ie, counts);
        for (size_t k = 0; k < counts->len; k++) {
            SbcCellCount told = g_array_index(counts, SbcCellCount, k);
            const Counted *other = find_other_count(answered, told);
            if (other)
                report_count(reporting, &changed, other, told);
        }
    }
}

/* ---- Gathering ---- */

static void gather(Reporting *reporting)
{
    const SbcS1Trace *s1 = reporting->tally->s1;
    const SbcEvent *request = reporting->tally->subject;
    while (sbc_s1_links(s1, request)->earlier)
        request = sbc_s1_links(s1, request)->earlier;
    for (; request; request = sbc_s1_links(s1, request)->later) {
        SbcEvents indications = request->as_request->indications;
        g_ptr_array_add(reporting->requests, (gpointer)request);
        if (sbc_s1_links(s1, request)->forwards)
            g_ptr_array_extend(reporting->forwards, sbc_s1_links(s1, request)->forwards, NULL,
                               NULL);
        for (size_t i = 0; i < indications.count; i++) {
            const SbcEvent *indication = indications.items[i];
            g_ptr_array_add(reporting->indications, (gpointer)indication);
            reporting->broken |= indication->message->faults->broken;
            if (!reporting->last || indication->position > reporting->last->position)
                reporting->last = indication;
        }
    }
}

static void unite(Reporting *reporting)
{
    SbcArena *scratch = reporting->tally->scratch;
    SbcEvents indications = { (SbcEvent **)reporting->indications->pdata,
                              reporting->indications->len };
    reporting->told = sbc_events_places(scratch, indications, reporting->ie);
    reporting->empty = sbc_events_places(scratch, indications, SBC_IE_BROADCAST_EMPTY_AREA_LIST);
    reporting->answered = sbc_s1_confirmed(scratch, reporting->forwards);
    for (size_t i = 0; i < reporting->forwards->len; i++) {
        const SbcS1Event *forward = reporting->forwards->pdata[i];
        reporting->nameless_silent |= forward->enb->owns.count == 0;
    }
}

void sbc_check_s1_reporting(SbcTally *tally)
{
    if (sbc_s1_links(tally->s1, tally->subject)->later ||
        !tally->s1->enbs_of[tally->subject->pair->mme])
        return;
    g_autoptr(GPtrArray) requests = g_ptr_array_new();
    g_autoptr(GPtrArray) forwards = g_ptr_array_new();
    g_autoptr(GPtrArray) indications = g_ptr_array_new();
    Reporting reporting = { tally, .requests = requests, .forwards = forwards,
                            .indications = indications };
    gather(&reporting);
    if (!reporting.last || !tally->s1->forwards)
        return;
    reporting.ie = sbc_cells_ie(reporting.last->kind);
    unite(&reporting);
    if (!(reporting.broken & SBC_BIT(reporting.ie)))
        check_lost(&reporting);
    if (!(reporting.broken & SBC_BIT(SBC_IE_BROADCAST_EMPTY_AREA_LIST)))
        check_empty(&reporting);
    for (size_t i = 0; i < indications->len; i++)
        check_invented(&reporting, indications->pdata[i]);
    if (reporting.last->kind == SBC_STOP_INDICATION)
        check_counts(&reporting);
}
