#include "report/retests.h"

static int compare_pointed(const void *left, const void *right)
{
    return sbc_attempt_compare(*(SbcAttempt *const *)left, *(SbcAttempt *const *)right);
}

static bool is_at_same_iteration(const SbcAttempt *a, const SbcAttempt *b)
{
    return a->test_case == b->test_case && a->iteration == b->iteration &&
           (a->iteration || !a->test_case->iteration_count);
}

/* A pass that left a check unmade says nothing of that check's failure. */
static bool disproves(const SbcAttempt *pass, const SbcAttempt *earlier)
{
    g_auto(GStrv) unmade = g_strsplit(pass->checks, " ", -1);
    g_auto(GStrv) failed = g_strsplit(earlier->checks, " ", -1);
    for (char **id = failed; *id; id++) {
        for (char **pattern = unmade; *pattern; pattern++) {
            if (g_pattern_match_simple(*pattern, *id))
                return false;
        }
    }
    return true;
}

static void close_attempts(GArray *attempts)
{
    g_autoptr(GPtrArray) sorted = g_ptr_array_sized_new(attempts->len);
    for (guint i = 0; i < attempts->len; i++)
        g_ptr_array_add(sorted, &g_array_index(attempts, SbcAttempt, i));
    g_ptr_array_sort(sorted, compare_pointed);

    /* The later passes at the iteration: one for each set of checks that was left unmade. */
    g_autoptr(GPtrArray) passes = g_ptr_array_new();
    for (guint i = sorted->len; i-- > 0;) {
        SbcAttempt *attempt = sorted->pdata[i];
        if (passes->len && !is_at_same_iteration(attempt, passes->pdata[0]))
            g_ptr_array_set_size(passes, 0);
        bool is_new_pass = attempt->standing == SBC_PASSED;
        bool can_close = attempt->standing == SBC_FAILED || attempt->standing == SBC_UNDECIDED;
        for (guint k = 0; k < passes->len; k++) {
            const SbcAttempt *pass = passes->pdata[k];
            is_new_pass = is_new_pass && pass->checks != attempt->checks;
            attempt->is_closed |= can_close && disproves(pass, attempt);
        }
        if (is_new_pass)
            g_ptr_array_add(passes, attempt);
    }
}

/* What is left of one capture. Its attempts, and its failures, are in the order of its runs. */
typedef struct {
    const SbcAttempt *attempts;
    size_t attempt_count;
    SbcStanding open; /* the worst of the attempts that are not closed */
    bool has_closed;
} Remainder;

/* A failure outside the attempts is a part of each of them. */
static bool is_closed(const SbcFailure *failure, const Remainder *capture)
{
    for (size_t i = 0; i < capture->attempt_count; i++) {
        if (capture->attempts[i].run == failure->run)
            return capture->attempts[i].is_closed;
    }
    return capture->open != SBC_FAILED;
}

void sbc_retests_close(SbcSummary *summary)
{
    close_attempts(summary->attempts);
    Remainder *captures = g_new0(Remainder, summary->names->len);
    for (guint i = 0; i < summary->attempts->len; i++) {
        const SbcAttempt *attempt = &g_array_index(summary->attempts, SbcAttempt, i);
        Remainder *capture = &captures[attempt->capture - 1];
        if (capture->attempt_count++ == 0)
            capture->attempts = attempt;
        capture->has_closed |= attempt->is_closed;
        summary->closed_attempts += attempt->is_closed;
        if (!attempt->is_closed)
            capture->open = MAX(capture->open, attempt->standing);
    }
    for (guint i = 0; i < summary->failures->len; i++) {
        SbcFailure *failure = &g_array_index(summary->failures, SbcFailure, i);
        const Remainder *capture = &captures[failure->capture - 1];
        failure->is_closed = capture->has_closed && is_closed(failure, capture);
        summary->closed_failures += failure->is_closed ? failure->count : 0;
    }
    for (guint i = 0; i < summary->names->len; i++) {
        SbcStanding *standing = &g_array_index(summary->standings, SbcStanding, i);
        if (captures[i].has_closed)
            *standing = MIN(*standing, captures[i].open);
    }
    g_free(captures);
}
