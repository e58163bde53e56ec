#include "judge/detail.h"

#include "cbs/meaning.h"
#include "expr/phrase.h"
#include "judge/judging.h"
#include "sbcap/describe.h"

#include <string.h>

enum {
    MOST_ITEMS = 6,
};

typedef struct {
    SbcArena *arena;
    SbcDecoder *decoder;
    GHashTable *findings; /* a message to a GPtrArray of the findings about it */
    GHashTable *steps;    /* a message to the step that judges it */
    GString *text;
} Tabulator;

/* Sets a row's `expected` and `result` from the findings about its IE. False if there is none. */
static bool sum_up(Tabulator *tabulator, const GPtrArray *findings, SbcIeRow *row)
{
    GString *expected = g_string_truncate(tabulator->text, 0);
    bool any = false;
    for (size_t i = 0; findings && i < findings->len; i++) {
        const SbcFinding *finding = findings->pdata[i];
        if (finding->ie != row->ie)
            continue;
        any = true;
        if (finding->result != SBC_NOTE) /* which in a row means that it is not judged */
            row->result =
                sbc_worse(row->result == SBC_NOTE ? SBC_PASS : row->result, finding->result);
        const char *words = finding->result == SBC_UNCHECKED ? finding->actual : finding->expected;
        if (!words && finding->result != SBC_PASS)
            words = finding->says;
        if (words && finding->topic != SBC_ABOUT_PRESENCE && !strstr(expected->str, words))
            g_string_append_printf(expected, "%s%s", expected->len ? "; " : "", words);
    }
    row->expected = sbc_arena_strdup(tabulator->arena, expected->str);
    return any;
}

static const char *included_in(const SbcStep *step, SbcIeId ie)
{
    for (size_t i = 0; step && i < step->row_count; i++) {
        if (step->rows[i].ie == ie && step->rows[i].included)
            return sbc_included_name(step->rows[i].included);
    }
    return NULL;
}

/* False if the IE is absent and nothing is said of it. */
static bool make_row(Tabulator *tabulator, const SbcEvent *event, const SbcPdu *pdu, SbcIeRow *row)
{
    const SbcIeSpec *spec = sbc_ie_spec(pdu->kind, row->ie);
    const SbcIe *ie = sbc_pdu_find(pdu, row->ie);
    row->included = included_in(g_hash_table_lookup(tabulator->steps, event), row->ie);
    if (spec && spec->mandatory)
        row->included = sbc_included_name(SBC_INCLUDED_YES);
    /* An odd IE that a case exempts has no finding, and has not passed either. */
    bool odd = event->message->faults->odd & SBC_BIT(row->ie);
    row->result = row->included && !odd ? SBC_PASS : SBC_NOTE;
    if (!sum_up(tabulator, g_hash_table_lookup(tabulator->findings, event), row) && !ie &&
        !row->included)
        return false;

    row->actual = "absent";
    if (ie) {
        sbc_describe_ie(g_string_truncate(tabulator->text, 0), pdu, ie, MOST_ITEMS);
        row->actual = sbc_arena_strdup(tabulator->arena, tabulator->text->str);
    }
    return true;
}

static SbcIeTable make_table(Tabulator *tabulator, const SbcEvent *event)
{
    const SbcMessage *message = event->message;
    const SbcMessageSpec *spec = sbc_message_spec(message->kind);
    const SbcPdu *pdu = sbc_decode(tabulator->decoder, event->wire->data, event->wire->size);
    SbcIeRow rows[SBC_IE_LIMIT];
    size_t count = 0;
    for (size_t i = 0; i < spec->ie_count; i++) {
        rows[count].ie = spec->ies[i].id;
        count += make_row(tabulator, event, pdu, &rows[count]);
    }
    for (SbcIeId ie = 1; ie < SBC_IE_LIMIT; ie++) {
        rows[count].ie = ie;
        if (sbc_has(message, ie) && !sbc_ie_spec(message->kind, ie))
            count += make_row(tabulator, event, pdu, &rows[count]);
    }
    return (SbcIeTable){ sbc_arena_copy(tabulator->arena, rows, count * sizeof *rows), count };
}

static void index_findings(GHashTable *by_subject, const SbcRunDetail *detail,
                           const GPtrArray *subjects)
{
    for (size_t i = 0; i < detail->check_count; i++) {
        /* What becomes of a request's IEs on S1AP is no fault of the request. */
        const SbcEvent *subject = subjects->pdata[i];
        if (subject && subject->as_request && g_str_has_prefix(detail->checks[i].id, "s1ap."))
            continue;
        GPtrArray *findings = g_hash_table_lookup(by_subject, subjects->pdata[i]);
        if (!findings)
            g_hash_table_insert(by_subject, subjects->pdata[i], findings = g_ptr_array_new());
        g_ptr_array_add(findings, (SbcFinding *)&detail->checks[i]);
    }
}

static void index_steps(GHashTable *steps, const SbcMatch *match)
{
    for (const SbcSlot *slot = match->slots; slot && slot < match->slots + match->slot_count;
         slot++) {
        for (size_t i = 0; !slot->lacks_stimulus && !slot->moot && i < slot->events.count; i++)
            g_hash_table_insert(steps, slot->events.items[i], (SbcStep *)slot->step);
    }
}

static SbcRunDetail *detail_of(const SbcOutcome *outcome, const SbcRun *run, const SbcEvent *only)
{
    SbcJudging *judging = outcome->judging;
    size_t index = (size_t)(run - outcome->runs);
    SbcArena *arena = sbc_arena_new();
    SbcRunDetail *detail = sbc_arena_array(arena, SbcRunDetail, 1);
    detail->arena = arena;

    g_autoptr(GArray) checks = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
    g_autoptr(GPtrArray) subjects = g_ptr_array_new();
    SbcSheet sheet = { .options = &judging->options,
                       .arena = arena,
                       .findings = checks,
                       .subjects = subjects,
                       .only = only };
    sbc_check_run(judging, index, &sheet);
    detail->checks = sbc_sheet_keep(&sheet, &detail->check_count);

    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    g_autoptr(GHashTable) findings =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GHashTable) steps = g_hash_table_new(NULL, NULL);
    g_autoptr(GString) text = g_string_new(NULL);
    index_findings(findings, detail, subjects);
    if (!run->set_aside)
        index_steps(steps, judging->states[index].match);
    Tabulator tabulator = { arena, decoder, findings, steps, text };
    SbcIeTable *tables = sbc_arena_array(arena, SbcIeTable, run->message_count);
    for (size_t i = 0; i < run->message_count; i++) {
        if (!only || only == run->messages[i].event)
            tables[i] = make_table(&tabulator, run->messages[i].event);
    }
    detail->tables = tables;
    return detail;
}

SbcRunDetail *sbc_run_detail(const SbcOutcome *outcome, const SbcRun *run)
{
    return detail_of(outcome, run, NULL);
}

SbcRunDetail *sbc_message_detail(const SbcOutcome *outcome, const SbcRun *run, size_t position)
{
    return detail_of(outcome, run, run->messages[position].event);
}

void sbc_run_detail_free(SbcRunDetail *detail)
{
    if (detail)
        sbc_arena_free(detail->arena);
}

static SbcAlertSummary summarize_alert(SbcArena *arena, const SbcEvent *start)
{
    const SbcMessage *message = start->message;
    const SbcContent *content = sbc_content(message);
    const SbcArea *area = start->burst ? start->burst->area : start->as_request->area;
    SbcAlertSummary summary = {
        .start = start,
        .identifier = (int)sbc_number(message, SBC_IE_MESSAGE_IDENTIFIER),
        .serial = (int)sbc_number(message, SBC_IE_SERIAL_NUMBER),
        .language = sbc_language(message),
        .text = content ? content->text : NULL,
        .area = sbc_phrase_area(arena, area),
        .pages = content ? content->pages : 0,
        .cell_count = area ? area->as[SBC_CELLS].count : 0,
    };
    summary.type =
        summary.identifier < 0 ? "unknown" : sbc_identifier((unsigned)summary.identifier).name;

    int64_t period = sbc_period(message);
    int64_t broadcasts = sbc_number(message, SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED);
    if (period >= 0 && broadcasts >= 0) {
        g_autoptr(GString) timing = g_string_new(NULL);
        sbc_timing_append(timing, (uint32_t)period, (uint32_t)broadcasts);
        summary.timing = sbc_arena_strdup(arena, timing->str);
    }
    return summary;
}

GArray *sbc_run_alerts(const SbcOutcome *outcome, const SbcRun *run)
{
    GArray *alerts = g_array_new(FALSE, FALSE, sizeof(SbcAlertSummary));
    for (size_t i = 0; i < run->message_count; i++) {
        const SbcEvent *start = run->messages[i].event;
        if (start->kind != SBC_START_REQUEST)
            continue;
        /* A repeat, a reload or a copy for another MME is no further alert. */
        bool again = sbc_lead(start) != start;
        if (!again || alerts->len == 0) {
            SbcAlertSummary summary = summarize_alert(outcome->judging->arena, start);
            g_array_append_val(alerts, summary);
        }
    }
    return alerts;
}
