#include "report/ledger.h"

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
static SbcStanding shared_standing(const SbcRecord *record, const SbcOutcome *outcome)
{
    SbcStanding shared = record->own;
    for (size_t i = 0; i < outcome->run_count; i++)
        if (outcome->runs[i].set_aside)
            shared = MAX(shared, (SbcStanding)outcome->runs[i].verdict);
    return shared;
}

static void record_runs(SbcRecord *record, const SbcSubject *subject)
{
    const SbcOutcome *outcome = subject->outcome;
    SbcStanding shared = shared_standing(record, outcome);
    for (size_t i = 0; i < outcome->run_count; i++) {
        const SbcRun *run = &outcome->runs[i];
        if (run->set_aside && run->verdict == SBC_PASS)
            record->totals.set_aside++;
        else
            record->totals.runs[run->verdict]++;
        count_waivers(record->waivers, run->findings, run->finding_count);
        if (run->set_aside || !run->test_case)
            continue;
        SbcAttempt attempt = {
            .test_case = run->test_case,
            .iteration = run->iteration ? run->iteration : subject->iteration,
            .standing = MAX(shared, (SbcStanding)run->verdict),
            .time = run->message_count ? run->messages[0].event->wire->time : SBC_NEVER,
            .run = (unsigned)i + 1,
        };
        g_array_append_val(record->attempts, attempt);
    }
}

/* The case was tried, but whatever the capture's verdict, nothing in it shows the case passing. */
static void record_empty_attempt(SbcRecord *record, const SbcSubject *subject)
{
    const SbcCaptureInfo *info = &subject->files[0].info;
    SbcAttempt attempt = {
        .test_case = subject->test_case,
        .iteration = subject->iteration,
        .standing = MAX(record->standing, SBC_UNDECIDED),
        .time = info->frame_count ? info->earliest : SBC_NEVER,
    };
    g_array_append_val(record->attempts, attempt);
}

static char *joined_names(const SbcSubject *subject)
{
    GString *names = g_string_new(subject->files[0].name);
    for (size_t i = 1; i < subject->file_count; i++)
        g_string_append_printf(names, " + %s", subject->files[i].name);
    return g_string_free(names, FALSE);
}

SbcRecord *sbc_record_new(const SbcSubject *subject)
{
    const SbcOutcome *outcome = subject->outcome;
    SbcRecord *record = g_new0(SbcRecord, 1);
    record->name = joined_names(subject);
    record->attempts = g_array_new(FALSE, FALSE, sizeof(SbcAttempt));
    record->waivers = new_waiver_uses();
    record->standing = outcome ? (SbcStanding)outcome->verdict : SBC_UNREADABLE;
    record->own = outcome ? own_standing(outcome) : SBC_UNREADABLE;
    record->totals.captures[record->standing] = 1;
    if (!outcome || !outcome->run_count || record->own != SBC_PASSED)
        record->totals.apart[record->own] = 1;
    if (outcome) {
        memcpy(record->totals.findings, outcome->counts, sizeof outcome->counts);
        count_waivers(record->waivers, outcome->findings, outcome->finding_count);
        record_runs(record, subject);
    }
    if (subject->test_case && !record->attempts->len)
        record_empty_attempt(record, subject);
    return record;
}

void sbc_record_free(SbcRecord *record)
{
    g_free(record->name);
    g_array_unref(record->attempts);
    g_array_unref(record->waivers);
    g_free(record);
}

void sbc_ledger_init(SbcLedger *ledger)
{
    *ledger = (SbcLedger){
        .names = g_ptr_array_new_with_free_func(g_free),
        .attempts = g_array_new(FALSE, FALSE, sizeof(SbcAttempt)),
        .waivers = new_waiver_uses(),
    };
}

void sbc_ledger_clear(SbcLedger *ledger)
{
    g_ptr_array_unref(ledger->names);
    g_array_unref(ledger->attempts);
    g_array_unref(ledger->waivers);
}

static void add_counts(unsigned *sums, const unsigned *counts, size_t count)
{
    for (size_t i = 0; i < count; i++)
        sums[i] += counts[i];
}

void sbc_ledger_add(SbcLedger *ledger, const SbcRecord *record)
{
    SbcTotals *sums = &ledger->totals;
    add_counts(sums->captures, record->totals.captures, G_N_ELEMENTS(sums->captures));
    add_counts(sums->runs, record->totals.runs, G_N_ELEMENTS(sums->runs));
    add_counts(sums->apart, record->totals.apart, G_N_ELEMENTS(sums->apart));
    add_counts(sums->findings, record->totals.findings, G_N_ELEMENTS(sums->findings));
    sums->set_aside += record->totals.set_aside;

    char *name = g_strdup(record->name);
    g_ptr_array_add(ledger->names, name);
    for (unsigned i = 0; i < record->attempts->len; i++) {
        SbcAttempt attempt = g_array_index(record->attempts, SbcAttempt, i);
        attempt.capture = ledger->names->len;
        attempt.name = name;
        g_array_append_val(ledger->attempts, attempt);
    }
    for (unsigned i = 0; i < record->waivers->len; i++) {
        const SbcWaiverUse *use = &g_array_index(record->waivers, SbcWaiverUse, i);
        count_waiver(ledger->waivers, use->check_id, use->reason, use->count);
    }
}

SbcStanding sbc_ledger_standing(const SbcLedger *ledger)
{
    for (int standing = SBC_UNREADABLE; standing >= SBC_PASSED; standing--)
        if (ledger->totals.captures[standing])
            return (SbcStanding)standing;
    return SBC_UNDECIDED;
}

void sbc_ledger_append_captures(GString *out, const SbcLedger *ledger)
{
    static const SbcStanding order[] = { SBC_PASSED, SBC_FAILED, SBC_UNDECIDED, SBC_UNREADABLE };
    unsigned total = ledger->names->len;
    const char *separator = ":";
    g_string_append_printf(out, "%u capture%s", total, total == 1 ? "" : "s");
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        unsigned count = ledger->totals.captures[order[i]];
        if (!count)
            continue;
        g_string_append_printf(out, "%s %u %s", separator, count, sbc_standing_words(order[i]));
        separator = ",";
    }
}

void sbc_ledger_append_headline(GString *out, const SbcLedger *ledger)
{
    SbcStanding standing = sbc_ledger_standing(ledger);
    size_t start = out->len;
    sbc_headline_append(out, (SbcResult)MIN(standing, SBC_FAILED), ledger->totals.findings);
    if (standing == SBC_UNREADABLE) {
        g_string_erase(out, (gssize)start, (gssize)strcspn(out->str + start, ","));
        g_string_insert(out, (gssize)start, "ERROR");
    }
}
