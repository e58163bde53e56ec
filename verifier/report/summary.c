#include "report/summary.h"

#include "base/order.h"
#include "base/text.h"
#include "report/subject.h"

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

SbcStanding sbc_subject_standing(const SbcSubject *subject)
{
    return subject->outcome ? (SbcStanding)subject->outcome->verdict : SBC_UNREADABLE;
}

int sbc_attempt_compare(const void *left, const void *right)
{
    const SbcAttempt *a = left;
    const SbcAttempt *b = right;
    if (a->test_case != b->test_case)
        return strcmp(a->test_case->id, b->test_case->id);
    if (a->iteration != b->iteration)
        return a->iteration < b->iteration ? -1 : 1;
    return SBC_COMPARE(a->time, b->time);
}

const char *sbc_attempt_words(const SbcAttempt *attempt)
{
    if (!attempt->is_closed)
        return sbc_standing_words(attempt->standing);
    return attempt->standing == SBC_FAILED ? "failed, closed" : "inconclusive, closed";
}

unsigned sbc_passed_by_hand(const SbcRun *run)
{
    unsigned count = 0;
    for (size_t i = 0; i < run->finding_count; i++)
        count += run->findings[i].by_tester && run->findings[i].result == SBC_PASS;
    return count;
}

void sbc_headline_append_by_hand(GString *out, unsigned passed)
{
    if (passed)
        g_string_append_printf(out, ", %u passed by hand", passed);
}

const char *sbc_reservations(const char *headline)
{
    const char *comma = strstr(headline, ", ");
    return comma ? comma + 2 : "";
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

/* Without its evidence a check is not made, and leaves no finding either. */
static void add_impossible_checks(GString *ids, const SbcSubject *subject, const SbcRun *run)
{
    bool has_several_mmes = false;
    for (size_t i = 1; i < run->message_count; i++)
        has_several_mmes |= run->messages[i].event->pair != run->messages[0].event->pair;
    if (!subject->outcome->s1)
        g_string_append(ids, " s1ap.*");
    if (!subject->settings || !subject->settings->cap->len)
        g_string_append(ids, " cap.*");
    if (!subject->settings || !subject->settings->network)
        g_string_append(ids, " network.* cap.Warning-Area-List.*");
    if (!has_several_mmes)
        g_string_append(ids, " protocol.*.copy protocol.request.owed");
}

static const char *telling_checks(const SbcSubject *subject, const SbcRun *run, bool passed)
{
    g_autoptr(GString) ids = g_string_new(NULL);
    const char *last = "";
    for (size_t i = 0; i < run->finding_count; i++) {
        const SbcFinding *finding = &run->findings[i];
        bool is_unmade = finding->result == SBC_UNCHECKED || finding->result == SBC_MANUAL;
        if ((passed ? !is_unmade : finding->result != SBC_FAIL) || strcmp(last, finding->id) == 0)
            continue;
        last = finding->id;
        g_string_append(ids->len ? g_string_append_c(ids, ' ') : ids, last);
    }
    if (passed)
        add_impossible_checks(ids, subject, run);
    return ids->len ? g_intern_string(ids->str) : "";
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
        capture->totals.passed_by_hand += sbc_passed_by_hand(run);
        if (run->set_aside || !run->test_case)
            continue;
        SbcAttempt attempt = {
            .test_case = run->test_case,
            .iteration = run->iteration ? run->iteration : subject->iteration,
            .standing = MAX(shared, (SbcStanding)run->verdict),
            .time = run->message_count ? run->messages[0].event->wire->time : SBC_NEVER,
            .run = (unsigned)i + 1,
            .checks =
                telling_checks(subject, run, MAX(shared, (SbcStanding)run->verdict) == SBC_PASSED),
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
        .checks = "",
    };
    g_array_append_val(capture->attempts, attempt);
}

static GPtrArray *copy_record(const SbcSettings *settings)
{
    GPtrArray *record = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; settings && i < settings->record->len; i++) {
        const SbcNamedValue *entry = &g_array_index(settings->record, SbcNamedValue, i);
        g_ptr_array_add(record, g_strdup(entry->name));
        g_ptr_array_add(record, g_strdup(entry->value));
    }
    return record;
}

SbcCaptureSummary *sbc_capture_summary_new(const SbcSubject *subject)
{
    const SbcOutcome *outcome = subject->outcome;
    SbcCaptureSummary *capture = g_new0(SbcCaptureSummary, 1);
    capture->file = sbc_subject_name(subject);
    if (sbc_subject_is_part(subject))
        capture->frames = sbc_subject_frames(subject);
    capture->name = capture->frames.first
                        ? g_strdup_printf("%s, frames %u-%u", capture->file, capture->frames.first,
                                          capture->frames.last)
                        : g_strdup(capture->file);
    capture->totals.caseless = outcome && !subject->test_case;
    capture->info = sbc_subject_info(subject);
    capture->failures = sbc_failures_of(subject);
    capture->record = copy_record(subject->settings);
    capture->attempts = g_array_new(FALSE, FALSE, sizeof(SbcAttempt));
    capture->waivers = new_waiver_uses();
    capture->standing = sbc_subject_standing(subject);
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
    g_free(capture->file);
    g_array_unref(capture->attempts);
    g_array_unref(capture->waivers);
    g_array_unref(capture->failures);
    g_ptr_array_unref(capture->record);
    g_free(capture);
}

static void clear_entry(void *element)
{
    SbcRecordEntry *entry = element;
    g_free(entry->label);
    g_string_free(entry->values, TRUE);
    g_hash_table_unref(entry->seen);
}

static void add_to_record(GArray *record, const char *label, const char *value)
{
    guint index = 0;
    while (index < record->len &&
           strcmp(g_array_index(record, SbcRecordEntry, index).label, label) != 0)
        index++;
    if (index == record->len) {
        SbcRecordEntry empty = { g_strdup(label), g_string_new(NULL),
                                 g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL) };
        g_array_append_val(record, empty);
    }
    SbcRecordEntry *entry = &g_array_index(record, SbcRecordEntry, index);
    if (g_hash_table_add(entry->seen, g_strdup(value)))
        g_string_append_printf(entry->values, "%s%s", entry->values->len ? "; " : "", value);
}

void sbc_summary_init(SbcSummary *summary)
{
    *summary = (SbcSummary){
        .names = g_ptr_array_new_with_free_func(g_free),
        .files = g_ptr_array_new_with_free_func(g_free),
        .attempts = g_array_new(FALSE, FALSE, sizeof(SbcAttempt)),
        .waivers = new_waiver_uses(),
        .failures = sbc_failures_new(),
        .standings = g_array_new(FALSE, FALSE, sizeof(SbcStanding)),
        .record = g_array_new(FALSE, FALSE, sizeof(SbcRecordEntry)),
        .earliest = INT64_MAX,
        .latest = INT64_MIN,
    };
    g_array_set_clear_func(summary->record, clear_entry);
}

void sbc_summary_clear(SbcSummary *summary)
{
    g_ptr_array_unref(summary->names);
    g_ptr_array_unref(summary->files);
    g_array_unref(summary->attempts);
    g_array_unref(summary->waivers);
    g_array_unref(summary->failures);
    g_array_unref(summary->standings);
    g_array_unref(summary->record);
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
    sums->caseless += capture->totals.caseless;
    sums->set_aside += capture->totals.set_aside;
    sums->passed_by_hand += capture->totals.passed_by_hand;
    if (capture->info.frame_count) {
        summary->earliest = MIN(summary->earliest, capture->info.earliest);
        summary->latest = MAX(summary->latest, capture->info.latest);
    }
    for (guint i = 0; i < capture->record->len; i += 2)
        add_to_record(summary->record, capture->record->pdata[i], capture->record->pdata[i + 1]);

    char *name = g_strdup(capture->name);
    char *file = g_strdup(capture->file);
    g_ptr_array_add(summary->names, name);
    g_ptr_array_add(summary->files, file);
    g_array_append_val(summary->standings, capture->standing);
    sbc_failures_add(summary->failures, capture->failures, summary->names->len);
    for (unsigned i = 0; i < capture->attempts->len; i++) {
        SbcAttempt attempt = g_array_index(capture->attempts, SbcAttempt, i);
        attempt.capture = summary->names->len;
        attempt.name = name;
        attempt.file = file;
        attempt.frames = capture->frames;
        g_array_append_val(summary->attempts, attempt);
    }
    for (unsigned i = 0; i < capture->waivers->len; i++) {
        const SbcWaiverUse *use = &g_array_index(capture->waivers, SbcWaiverUse, i);
        count_waiver(summary->waivers, use->check_id, use->reason, use->count);
    }
}

SbcStanding sbc_summary_standing(const SbcSummary *summary)
{
    SbcStanding worst = summary->standings->len ? SBC_PASSED : SBC_UNDECIDED;
    for (guint i = 0; i < summary->standings->len; i++)
        worst = MAX(worst, g_array_index(summary->standings, SbcStanding, i));
    return worst;
}

void sbc_summary_append_captures(GString *out, const SbcSummary *summary)
{
    static const SbcStanding order[] = { SBC_PASSED, SBC_FAILED, SBC_UNDECIDED, SBC_UNREADABLE };
    unsigned total = summary->names->len;
    const char *separator = ":";
    g_string_append_printf(out, "%u capture%s", total, sbc_plural(total));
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
    SbcTotals open = summary->totals;
    open.findings[SBC_FAIL] -= summary->closed_failures;
    if (standing == SBC_PASSED)
        open.findings[SBC_INCONCLUSIVE] = 0; /* all are closed */
    sbc_headline_append(out, (SbcResult)MIN(standing, SBC_FAILED), open.findings);
    sbc_headline_append_by_hand(out, open.passed_by_hand);
    if (summary->closed_attempts)
        g_string_append_printf(out, ", %u attempt%s closed by a later pass",
                               summary->closed_attempts, sbc_plural(summary->closed_attempts));
    if (open.caseless)
        g_string_append(out, ", " SBC_PROTOCOL_ONLY);
    if (open.caseless && open.caseless < summary->names->len)
        g_string_append_printf(out, " in %u capture%s", open.caseless, sbc_plural(open.caseless));
    if (standing == SBC_UNREADABLE) {
        g_string_erase(out, (gssize)start, (gssize)strcspn(out->str + start, ","));
        g_string_insert(out, (gssize)start, "ERROR");
    }
}
