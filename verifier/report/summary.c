#include "report/summary.h"

#include <string.h>

static const struct {
    const char *name, *words;
} standings[SBC_STANDING_LIMIT] = {
    [SBC_PASSED] = { "pass", "passed" },
    [SBC_UNDECIDED] = { "inconclusive", "inconclusive" },
    [SBC_FAILED] = { "fail", "failed" },
    [SBC_UNREADABLE] = { "error", "unreadable" },
    [SBC_NOT_RUN] = { "not-run", "not yet run" },
    [SBC_NOT_APPLICABLE] = { "not-applicable", "not applicable" },
};

const char *sbc_standing_name(SbcStanding standing)
{
    return standings[standing].name;
}

const char *sbc_standing_words(SbcStanding standing)
{
    return standings[standing].words;
}

static void clear_waiver_use(void *element)
{
    SbcWaiverUse *use = element;
    g_free(use->check_id);
    g_free(use->reason);
}

static GArray *new_waiver_uses(void)
{
    GArray *uses = g_array_new(FALSE, FALSE, sizeof(SbcWaiverUse));
    g_array_set_clear_func(uses, clear_waiver_use);
    return uses;
}

static void count_waiver(GArray *uses, const char *check_id, const char *reason, unsigned count)
{
    for (unsigned i = 0; i < uses->len; i++) {
        SbcWaiverUse *use = &g_array_index(uses, SbcWaiverUse, i);
        if (strcmp(use->check_id, check_id) == 0 && g_strcmp0(use->reason, reason) == 0) {
            use->count += count;
            return;
        }
    }
    SbcWaiverUse use = { g_strdup(check_id), g_strdup(reason), count };
    g_array_append_val(uses, use);
}

static void count_waivers(GArray *uses, const SbcFinding *findings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (findings[i].result == SBC_WAIVED)
            count_waiver(uses, findings[i].id, findings[i].waiver, 1);
}

static SbcStanding own_standing(const SbcOutcome *outcome)
{
    SbcResult own = SBC_PASS;
    SbcResult of_runs = SBC_PASS;
    for (size_t i = 0; i < outcome->finding_count; i++)
        if (outcome->findings[i].result <= SBC_FAIL)
            own = MAX(own, outcome->findings[i].result);
    for (size_t i = 0; i < outcome->run_count; i++)
        of_runs = MAX(of_runs, outcome->runs[i].verdict);
    return (SbcStanding)(outcome->verdict > of_runs ? outcome->verdict : own);
}

/* What is wrong in a capture but in no attempt of it holds for every attempt. */
static SbcStanding shared_standing(const SbcCaptureSummary *capture, const SbcOutcome *outcome)
{
    SbcStanding shared = capture->own;
    for (size_t i = 0; i < outcome->run_count; i++)
        if (outcome->runs[i].set_aside)
            shared = MAX(shared, (SbcStanding)outcome->runs[i].verdict);
    return shared;
}

static void add_runs(SbcCaptureSummary *capture, const SbcSubject *subject)
{
    const SbcOutcome *outcome = subject->outcome;
    SbcStanding shared = shared_standing(capture, outcome);
    for (size_t i = 0; i < outcome->run_count; i++) {
        const SbcRun *run = &outcome->runs[i];
        if (run->set_aside && run->verdict == SBC_PASS)
            capture->totals.set_aside++;
        else
            capture->totals.runs[run->verdict]++;
        count_waivers(capture->waivers, run->findings, run->finding_count);
        if (run->set_aside || !run->test_case)
            continue;
        SbcAttempt attempt = {
            .test_case = run->test_case,
            .iteration = run->iteration ? run->iteration : subject->iteration,
            .standing = MAX(shared, (SbcStanding)run->verdict),
            .time = run->message_count ? run->messages[0].event->wire->time : SBC_NEVER,
            .run = (unsigned)i + 1,
        };
        g_array_append_val(capture->attempts, attempt);
    }
}

/* The case was tried, but whatever the capture's verdict, nothing in it shows the case passing. */
static void add_empty_attempt(SbcCaptureSummary *capture, const SbcSubject *subject)
{
    const SbcCaptureInfo *info = &subject->files[0].info;
    SbcAttempt attempt = {
        .test_case = subject->test_case,
        .iteration = subject->iteration,
        .standing = MAX(capture->standing, SBC_UNDECIDED),
        .time = info->frame_count ? info->earliest : SBC_NEVER,
    };
    g_array_append_val(capture->attempts, attempt);
}

static char *joined_names(const SbcSubject *subject)
{
    GString *names = g_string_new(subject->files[0].name);
    for (size_t i = 1; i < subject->file_count; i++)
        g_string_append_printf(names, " + %s", subject->files[i].name);
    return g_string_free(names, FALSE);
}

SbcCaptureSummary *sbc_capture_summary_new(const SbcSubject *subject)
{
    const SbcOutcome *outcome = subject->outcome;
    SbcCaptureSummary *capture = g_new0(SbcCaptureSummary, 1);
    capture->name = joined_names(subject);
    capture->attempts = g_array_new(FALSE, FALSE, sizeof(SbcAttempt));
    capture->waivers = new_waiver_uses();
    capture->standing = outcome ? (SbcStanding)outcome->verdict : SBC_UNREADABLE;
    capture->own = outcome ? own_standing(outcome) : SBC_UNREADABLE;
    capture->totals.captures[capture->standing] = 1;
    if (!outcome || !outcome->run_count || capture->own != SBC_PASSED)
        capture->totals.apart[capture->own] = 1;
    if (outcome) {
        memcpy(capture->totals.findings, outcome->counts, sizeof outcome->counts);
        count_waivers(capture->waivers, outcome->findings, outcome->finding_count);
        add_runs(capture, subject);
    }
    if (subject->test_case && !capture->attempts->len)
        add_empty_attempt(capture, subject);
    return capture;
}

void sbc_capture_summary_free(SbcCaptureSummary *capture)
{
    g_free(capture->name);
    g_array_unref(capture->attempts);
    g_array_unref(capture->waivers);
    g_free(capture);
}

void sbc_summary_init(SbcSummary *summary)
{
    *summary = (SbcSummary){
        .names = g_ptr_array_new_with_free_func(g_free),
        .attempts = g_array_new(FALSE, FALSE, sizeof(SbcAttempt)),
        .waivers = new_waiver_uses(),
    };
}

void sbc_summary_clear(SbcSummary *summary)
{
    g_ptr_array_unref(summary->names);
    g_array_unref(summary->attempts);
    g_array_unref(summary->waivers);
}

static void add_counts(unsigned *sums, const unsigned *counts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sums[i] += counts[i];
}

void sbc_summary_add(SbcSummary *summary, const SbcCaptureSummary *capture)
{
    SbcTotals *sums = &summary->totals;
    add_counts(sums->captures, capture->totals.captures, G_N_ELEMENTS(sums->captures));
    add_counts(sums->runs, capture->totals.runs, G_N_ELEMENTS(sums->runs));
    add_counts(sums->apart, capture->totals.apart, G_N_ELEMENTS(sums->apart));
    add_counts(sums->findings, capture->totals.findings, G_N_ELEMENTS(sums->findings));
    sums->set_aside += capture->totals.set_aside;

    char *name = g_strdup(capture->name);
    g_ptr_array_add(summary->names, name);
    for (unsigned i = 0; i < capture->attempts->len; i++) {
        SbcAttempt attempt = g_array_index(capture->attempts, SbcAttempt, i);
        attempt.capture = summary->names->len;
        attempt.name = name;
        g_array_append_val(summary->attempts, attempt);
    }
    for (unsigned i = 0; i < capture->waivers->len; i++) {
        const SbcWaiverUse *use = &g_array_index(capture->waivers, SbcWaiverUse, i);
        count_waiver(summary->waivers, use->check_id, use->reason, use->count);
    }
}

SbcStanding sbc_summary_standing(const SbcSummary *summary)
{
    for (int standing = SBC_UNREADABLE; standing >= SBC_PASSED; standing--)
        if (summary->totals.captures[standing])
            return (SbcStanding)standing;
    return SBC_UNDECIDED;
}

void sbc_summary_append_captures(GString *out, const SbcSummary *summary)
{
    static const SbcStanding order[] = { SBC_PASSED, SBC_FAILED, SBC_UNDECIDED, SBC_UNREADABLE };
    unsigned total = summary->names->len;
    const char *separator = ":";
    g_string_append_printf(out, "%u capture%s", total, total == 1 ? "" : "s");
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        unsigned count = summary->totals.captures[order[i]];
        if (!count)
            continue;
        g_string_append_printf(out, "%s %u %s", separator, count, sbc_standing_words(order[i]));
        separator = ",";
    }
}

void sbc_summary_append_headline(GString *out, const SbcSummary *summary)
{
    SbcStanding standing = sbc_summary_standing(summary);
    size_t start = out->len;
    sbc_headline_append(out, (SbcResult)MIN(standing, SBC_FAILED), summary->totals.findings);
    if (standing == SBC_UNREADABLE) {
        g_string_erase(out, (gssize)start, (gssize)strcspn(out->str + start, ","));
        g_string_insert(out, (gssize)start, "ERROR");
    }
}
