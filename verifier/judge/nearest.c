#include "judge/nearest.h"

#include "base/order.h"
#include "judge/judging.h"
#include "trace/s1_trace.h"

#include <string.h>

enum {
    /* A tester who meant a case has given its stimulus and little else, whatever the nodes then did
     * wrong. So these weigh more than a fault. */
    FOR_A_FAULT = 1,
    MOST_FOR_FAULTS = 5,
    FOR_ANOTHER_RUN = 3,
    FOR_A_LEFTOVER = 3,
    MOST_SATISFIED = 3,
    FEW_EVENTS = 256,
};

static void add_index(GArray *indexes, const SbcEvent *event)
{
    g_array_append_vals(indexes, &event->wire->index, 1);
}

/* Of the events and the rest of their alerts alone, so that the cost does not grow with the day. */
static SbcTrace *trace_around(const SbcNearness *nearness, const GPtrArray *events)
{
    g_autoptr(GArray) indexes = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < events->len; i++) {
        const SbcEvent *event = events->pdata[i];
        SbcEvents rest = event->alert && g_hash_table_add(seen, event->alert) ? event->alert->events
                                                                              : (SbcEvents){ 0 };
        if (g_hash_table_add(seen, (void *)event))
            add_index(indexes, event);
        for (size_t k = 0; k < rest.count; k++) {
            if (g_hash_table_add(seen, rest.items[k]))
                add_index(indexes, rest.items[k]);
        }
    }
    g_array_sort(indexes, sbc_compare_uint32);
    return sbc_trace_new(nearness->recording, indexes, nearness->settings);
}

static void note_faults(SbcCandidate *candidate, const SbcRun *run, GHashTable *ids)
{
    for (const SbcFinding *finding = run->findings; finding < run->findings + run->finding_count;
         finding++) {
        if (finding->result != SBC_FAIL && finding->result != SBC_INCONCLUSIVE)
            continue;
        g_hash_table_add(ids, (char *)finding->id);
        if (finding->result <= candidate->verdict)
            continue;
        g_free(candidate->fault);
        candidate->fault = g_strdup(finding->id);
        candidate->fault_frame = finding->frames[0];
        candidate->verdict = finding->result;
    }
}

/* A reply or a copy follows from the message before. */
static bool is_initiative(const SbcEvent *event)
{
    return sbc_lead(event) == event && !event->meant;
}

static unsigned count_left(const SbcJudging *trial, GHashTable *taken)
{
    unsigned left = 0;
    for (size_t i = 0; i < trial->trace->events.count; i++) {
        const SbcEvent *event = trial->trace->events.items[i];
        left += (is_initiative(event) || (event->as_request && sbc_lead(event) == event)) &&
                sbc_part_compare(event, trial->options.part) == 0 &&
                !g_hash_table_contains(taken, GUINT_TO_POINTER(event->wire->index));
    }
    return left;
}

/* `taken` gets the indexes of the messages that are steps. */
static SbcCandidate weigh(const SbcJudging *trial, GHashTable *taken)
{
    SbcCandidate candidate = { .test_case = trial->options.test_case };
    g_autoptr(GHashTable) ids = g_hash_table_new(g_str_hash, g_str_equal);
    for (size_t i = 0; i < trial->outcome.run_count; i++) {
        const SbcRun *run = &trial->runs[i];
        if (run->set_aside || !run->message_count || sbc_lacks_stimulus(trial->states[i].match))
            continue;
        candidate.run_count++;
        candidate.specificity +=
            (uint64_t)trial->states[i].match->slot_count << 32 | run->counts[SBC_PASS];
        note_faults(&candidate, run, ids);
        for (size_t k = 0; k < run->message_count; k++) {
            if (run->messages[k].step)
                g_hash_table_add(taken, GUINT_TO_POINTER(run->messages[k].event->wire->index));
        }
    }
    if (!candidate.run_count)
        return candidate;
    candidate.faults = g_hash_table_size(ids);
    candidate.left = count_left(trial, taken);
    candidate.distance = MIN(candidate.faults * FOR_A_FAULT, MOST_FOR_FAULTS) +
                         (candidate.run_count - 1) * FOR_ANOTHER_RUN +
                         candidate.left * FOR_A_LEFTOVER;
    return candidate;
}

static int compare_candidates(const void *left, const void *right)
{
    const SbcCandidate *a = left;
    const SbcCandidate *b = right;
    if (a->distance != b->distance)
        return a->distance < b->distance ? -1 : 1;
    return SBC_COMPARE(b->specificity, a->specificity);
}

static void clear_candidate(void *candidate)
{
    g_free(((SbcCandidate *)candidate)->fault);
}

static bool takes_its_steps(GHashTable *taken, const SbcRun *run)
{
    for (size_t i = 0; run && i < run->message_count; i++) {
        const SbcEvent *event = run->messages[i].event;
        if (run->messages[i].step && sbc_lead(event) == event &&
            !g_hash_table_contains(taken, GUINT_TO_POINTER(event->wire->index)))
            return false;
    }
    return true;
}

/* Only those that take what `rival`, which may be NULL, has taken. */
static GArray *rank_cases(const SbcNearness *nearness, const GPtrArray *events,
                          SbcMatchOptions matching, const SbcRun *rival)
{
    GArray *candidates = g_array_new(FALSE, FALSE, sizeof(SbcCandidate));
    g_array_set_clear_func(candidates, clear_candidate);
    g_autoptr(SbcTrace) trace = trace_around(nearness, events);
    g_autoptr(SbcS1Trace) s1 = sbc_s1_trace_new(trace, nearness->recording, true);
    g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < sbc_rules_count(nearness->rules); i++) {
        SbcJudgeOptions options = { .settings = nearness->settings,
                                    .test_case = sbc_rules_case(nearness->rules, i),
                                    .part = matching.part,
                                    .brief = true };
        SbcJudging *trial = sbc_judging_new(trace, s1, NULL, &options, matching);
        g_hash_table_remove_all(taken);
        SbcCandidate candidate = weigh(trial, taken);
        sbc_judging_free(trial);
        if (candidate.run_count && takes_its_steps(taken, rival))
            g_array_append_val(candidates, candidate);
        else
            clear_candidate(&candidate);
    }
    g_array_sort(candidates, compare_candidates); /* stable */
    return candidates;
}

GArray *sbc_nearest_cases(const SbcNearness *nearness, const GPtrArray *events, SbcPart part)
{
    return rank_cases(nearness, events, (SbcMatchOptions){ .part = part }, NULL);
}

static const SbcRun *first_not_passed(const SbcOutcome *outcome)
{
    for (size_t i = 0; i < outcome->run_count; i++) {
        if (outcome->runs[i].verdict != SBC_PASS && !outcome->runs[i].set_aside)
            return &outcome->runs[i];
    }
    return NULL;
}

static bool passes_in(const GArray *candidates, const SbcCase *test_case)
{
    for (guint i = 0; i < candidates->len; i++) {
        const SbcCandidate *candidate = &g_array_index(candidates, SbcCandidate, i);
        if (candidate->test_case == test_case)
            return candidate->verdict == SBC_PASS;
    }
    return false;
}

char *sbc_satisfied_instead(const SbcNearness *nearness, const SbcOutcome *outcome, SbcPart part)
{
    const SbcRun *run = first_not_passed(outcome);
    /* What the CBE and the network demand holds under every case. */
    if ((!run && outcome->run_count) || (outcome->cbe && outcome->cbe->has_failure))
        return NULL;
    g_autoptr(GPtrArray) events = g_ptr_array_new();
    bool is_by_run = run && run->message_count && outcome->event_count > FEW_EVENTS;
    for (size_t i = 0; is_by_run && i < run->message_count; i++)
        g_ptr_array_add(events, (void *)run->messages[i].event);
    for (size_t i = 0; !is_by_run && i < MIN(outcome->event_count, FEW_EVENTS); i++)
        g_ptr_array_add(events, (void *)outcome->events[i]);
    if (events->len == 0)
        return NULL;
    SbcMatchOptions matching = { part, .table_only = true, .hasty = true };
    g_autoptr(GArray) candidates = rank_cases(nearness, events, matching, run);

    /* What failed then lies beyond these messages, as on S1AP, and no other case would mend it. */
    if (passes_in(candidates, outcome->judging->options.test_case))
        return NULL;

    GString *names = g_string_new(NULL);
    unsigned least = UINT_MAX;
    for (guint i = 0, listed = 0; i < candidates->len && listed < MOST_SATISFIED; i++) {
        const SbcCandidate *other = &g_array_index(candidates, SbcCandidate, i);
        if (other->verdict != SBC_PASS || other->distance > least)
            continue;
        least = other->distance;
        g_string_append_printf(names, "%s%s", listed++ ? ", " : "", other->test_case->id);
    }
    return g_string_free(names, names->len == 0);
}
