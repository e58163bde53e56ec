#include "rows.h"

#include "findings.h"

#include "base/text.h"
#include "report/grouping.h"
#include "report/subject.h"

static SbcSummaryRow blank_row(unsigned run)
{
    SbcSummaryRow row = { .run = run };
    for (size_t i = 0; i < SBC_SUMMARY_COUNT; i++)
        row.cells[i] = "";
    return row;
}

static const char *keep(SbcArena *arena, GString *words)
{
    g_autofree char *printable = sbc_printable(words->str);
    g_string_truncate(words, 0);
    return sbc_arena_strdup(arena, printable);
}

static const char *case_words(SbcArena *arena, GString *words, const SbcCase *test_case)
{
    return keep(arena, g_string_assign(words, test_case ? test_case->id : "protocol checks"));
}

/* False if no finding counts against the verdict. */
static bool append_problem(GString *out, const SbcFinding *findings, size_t count)
{
    const SbcFinding *worst = sbc_worst_finding(findings, count);
    if (!worst || !sbc_is_problem(worst->result))
        return false;
    sbc_finding_append_brief(out, worst, 0);
    return true;
}

SbcSummaryRow sbc_row_of_subject(const SbcSubject *subject, SbcArena *arena)
{
    SbcSummaryRow row = blank_row(0);
    g_autoptr(GString) words = g_string_new(NULL);
    SbcPart frames = sbc_subject_frames(subject);
    row.cells[SBC_SUMMARY_FRAMES] =
        sbc_subject_is_part(subject) ? sbc_arena_printf(arena, "%u-%u", frames.first, frames.last)
                                     : "all";
    const SbcOutcome *outcome = subject->outcome;
    if (!outcome) {
        row.cells[SBC_SUMMARY_VERDICT] = "ERROR";
        row.cells[SBC_SUMMARY_REMARK] = keep(arena, g_string_assign(words, subject->error));
        return row;
    }
    row.cells[SBC_SUMMARY_CASE] = case_words(arena, words, subject->test_case);
    sbc_headline_append(words, outcome->verdict, outcome->counts);
    if (!subject->test_case)
        g_string_append(words, ", " SBC_PROTOCOL_ONLY);
    row.cells[SBC_SUMMARY_VERDICT] = keep(arena, words);

    size_t unjudged = 0;
    for (size_t i = 0; i < outcome->unjudged_count; i++)
        unjudged += outcome->unjudged[i].message_count;
    g_string_printf(words, "%zu message%s, %zu run%s", outcome->event_count,
                    plurality(outcome->event_count, "", "s"), outcome->run_count,
                    plurality(outcome->run_count, "", "s"));
    if (unjudged)
        g_string_append_printf(words, ", %zu in no run", unjudged);
    size_t length = words->len;
    if (!append_problem(g_string_append(words, "; "), outcome->findings, outcome->finding_count))
        g_string_truncate(words, length);
    for (size_t i = 0; i < outcome->finding_count; i++) {
        const SbcFinding *note = &outcome->findings[i];
        if (note->result == SBC_NOTE && note->actual)
            g_string_append_printf(words, "; %s: %s", note->says, note->actual);
    }
    row.cells[SBC_SUMMARY_REMARK] = keep(arena, words);
    return row;
}

SbcSummaryRow sbc_row_of_capture(const GPtrArray *subjects, SbcArena *arena)
{
    SbcSummaryRow row = blank_row(0);
    row.cells[SBC_SUMMARY_FRAMES] = "all";
    if (!subjects) {
        row.cells[SBC_SUMMARY_VERDICT] = "INCONCLUSIVE";
        row.cells[SBC_SUMMARY_REMARK] = "no frame has been read";
        return row;
    }
    SbcSummary summary;
    sbc_summary_init(&summary);
    for (guint i = 0; i < subjects->len; i++) {
        SbcCaptureSummary *part = sbc_capture_summary_new(subjects->pdata[i]);
        sbc_summary_add(&summary, part);
        sbc_capture_summary_free(part);
    }
    g_autoptr(GString) words = g_string_new(NULL);
    sbc_summary_append_headline(words, &summary);
    sbc_summary_clear(&summary);
    row.cells[SBC_SUMMARY_VERDICT] = keep(arena, words);
    row.cells[SBC_SUMMARY_REMARK] =
        sbc_arena_printf(arena, "%u marked part%s", subjects->len, sbc_plural(subjects->len));
    return row;
}

static void append_frames(GString *out, const SbcRun *run)
{
    uint32_t first = UINT32_MAX;
    uint32_t last = 0;
    for (size_t i = 0; i < run->message_count; i++) {
        first = MIN(first, run->messages[i].event->wire->frame);
        last = MAX(last, run->messages[i].event->wire->frame);
    }
    if (last)
        g_string_append_printf(out, "%u", first);
    if (last > first)
        g_string_append_printf(out, "-%u", last);
}

static void append_alerts(GString *out, const SbcOutcome *outcome, const SbcRun *run)
{
    g_autoptr(GArray) alerts = sbc_run_alerts(outcome, run);
    if (alerts->len == 0)
        return;
    const SbcAlertSummary *alert = &g_array_index(alerts, SbcAlertSummary, 0);
    if (alert->identifier >= 0 && alert->serial >= 0)
        g_string_append_printf(out, "%d/0x%04x", alert->identifier, (unsigned)alert->serial);
    else
        g_string_append(out, "?");
    if (alerts->len > 1)
        g_string_append_printf(out, " and %u more", alerts->len - 1);
}

static void append_remark(GString *out, const SbcRun *run)
{
    if (append_problem(out, run->findings, run->finding_count))
        return;
    if (run->set_aside)
        g_string_append(out, "set aside: it lacks the case's stimulus");
    for (size_t i = 0; i < run->satisfies_count; i++)
        g_string_append_printf(out, "%s%s", i ? ", " : "satisfies ", run->satisfies[i]->id);
}

SbcSummaryRow sbc_row_of_run(const SbcOutcome *outcome, const SbcRun *run, unsigned number,
                             SbcArena *arena)
{
    SbcSummaryRow row = blank_row(number);
    g_autoptr(GString) words = g_string_new(NULL);
    row.cells[SBC_SUMMARY_RUN] = sbc_arena_printf(arena, "%u", number);
    append_frames(words, run);
    row.cells[SBC_SUMMARY_FRAMES] = keep(arena, words);
    row.cells[SBC_SUMMARY_CASE] = case_words(arena, words, run->set_aside ? NULL : run->test_case);
    if (run->iteration)
        row.cells[SBC_SUMMARY_ITERATION] = sbc_arena_printf(arena, "%u", run->iteration);
    append_alerts(words, outcome, run);
    row.cells[SBC_SUMMARY_ALERT] = keep(arena, words);
    sbc_headline_append(words, run->verdict, run->counts);
    row.cells[SBC_SUMMARY_VERDICT] = keep(arena, words);
    append_remark(words, run);
    row.cells[SBC_SUMMARY_REMARK] = keep(arena, words);
    return row;
}
