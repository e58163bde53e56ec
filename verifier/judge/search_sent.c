/* Chooses the message for a `send` step: the best that matches, else the nearest miss. */
#include "judge/search.h"

#include <stdlib.h>

/* A message that a `send` step could take. Its fields rank it, the first foremost. */
typedef struct {
    bool near_miss;
    bool lacks_stimulus;
    SbcFit fit;
    uint32_t distance;
    SbcTraced *message;
} Candidate;

static bool is_better(const Candidate *a, const Candidate *b)
{
    if (!b->message)
        return true;
    /* A stop that names no alert and has the stimulus is not outdone by a tidy-up stop. */
    bool stray_decides = (a->message->stray && !a->lacks_stimulus && b->lacks_stimulus) ||
                         (b->message->stray && !b->lacks_stimulus && a->lacks_stimulus);
    if (a->near_miss != b->near_miss && !stray_decides)
        return b->near_miss;
    if (a->lacks_stimulus != b->lacks_stimulus)
        return b->lacks_stimulus;
    return a->fit != b->fit ? a->fit < b->fit : a->distance < b->distance;
}

static bool is_perfect(const Candidate *candidate)
{
    return candidate->message && !candidate->lacks_stimulus && candidate->fit == SBC_FIT_PREFERRED;
}

static bool is_available(const SbcSearch *search, const SbcSlot *slot, const SbcTraced *traced)
{
    const SbcStep *step = slot->step;
    const SbcRequest *request = traced->as_request;
    if (search->owners[traced->position] != SBC_FREE || traced->event.kind != step->kind ||
        traced->event.sender != step->sender || (request && (request->original || request->reload)))
        return false;
    if (!step->any_order && traced->position < slot->cause->position)
        return false;
    /* The same alert through another MME is no further alert. */
    return !request || step->link != SBC_NO_STEP || traced->pair == slot->pair ||
           traced->event.alert != slot->cause->event.alert;
}

static SbcFit fit_of(const SbcScene *scene)
{
    const SbcSlot *slot = scene->self;
    const SbcStep *step = slot->step;
    unsigned mismatches = 0;
    for (size_t i = 0; i < step->match.count; i++) {
        const SbcCheck *check = &step->match.items[i];
        mismatches += (sbc_message(slot->message)->faults->broken & SBC_BIT(check->ie)) ||
                      sbc_is_false(sbc_eval_check(scene, check));
    }
    if (mismatches)
        return mismatches == 1 ? SBC_FIT_ONE_MISMATCH : SBC_FIT_ANY;
    bool overdue = step->presence.otherwise == SBC_ELSE_FAIL &&
                   slot->message->time - slot->cause->time > sbc_eval_wait(scene, step);
    bool preferred = !overdue && !(step->prefer && sbc_is_false(sbc_eval(scene, step->prefer)));
    return preferred ? SBC_FIT_PREFERRED : SBC_FIT_EXACT;
}

static bool has_run_between(const SbcSearch *search, const SbcTraced *a, const SbcTraced *b)
{
    SbcList starts = a->pair->messages[SBC_START_REQUEST];
    size_t first = sbc_list_from(starts, MIN(a->position, b->position) + 1);
    size_t end = sbc_list_from(starts, MAX(a->position, b->position));
    for (size_t i = first; i < MIN(end, first + SBC_REACH); i++) {
        if (search->owners[starts.items[i]->position] == SBC_TAKEN)
            return true;
    }
    return false;
}

/* Whether the slot's message, which does not match, can have been meant for the step. */
static bool may_be_near_miss(const SbcSearch *search, const SbcSlot *slot)
{
    const SbcTraced *traced = slot->message;
    const SbcTraced *cause = slot->cause;
    if (traced->pair != slot->pair && slot->step->mme == SBC_NODE_SAME)
        return false;
    if (traced->event.start && !traced->stray) /* unless it repeats the last step's mistake */
        return slot->step->link == SBC_NO_STEP || sbc_traced(traced->event.start) == cause;
    /* Of two starts that could each begin the run, the earlier does. */
    const SbcTraced *first = search->scene.slots[0].message;
    if (first && traced->position < first->position &&
        sbc_is_on_table(search->scene.flow, sbc_message(traced)))
        return false;
    bool same_code =
        ((sbc_message(traced)->reference ^ sbc_message(cause)->reference) & 0xfff0) == 0;
    if (!search->exercised || same_code || sbc_shares_half_a_reference(traced, cause))
        return true;
    /* Beside a real run, two alerts with nothing in common are more likely two trials. */
    bool long_over = cause->event.kind == SBC_STOP_REQUEST &&
                     traced->time - cause->time > search->scene.trace->timeout;
    return !long_over && !has_run_between(search, cause, traced);
}

static void consider(const SbcSearch *search, SbcSlot *slot, SbcTraced *traced, Candidate *best)
{
    const SbcStep *step = slot->step;
    if (!traced || !is_available(search, slot, traced))
        return;
    /* A stop that names a running alert belongs to that alert's run, and to no other. */
    bool about_stop = step->kind == SBC_STOP_REQUEST && step->link != SBC_NO_STEP;
    const SbcTraced *start = sbc_traced(traced->event.start);
    bool ours = start && search->owners[start->position] == SBC_HELD;
    if (about_stop && !ours && !traced->stray)
        return;

    sbc_slot_put(slot, traced);
    Candidate candidate = { .message = traced, .fit = fit_of(&search->scene) };
    candidate.near_miss = candidate.fit > SBC_FIT_EXACT;
    if (candidate.near_miss ? !may_be_near_miss(search, slot) : about_stop && !ours)
        return;
    /* A stop that just misses the alert still tells which option the CBC took. */
    if (about_stop && search->opens_option && candidate.fit == SBC_FIT_ONE_MISMATCH)
        candidate = (Candidate){ .message = traced };
    if (candidate.fit > search->fit)
        return;

    candidate.distance = (uint32_t)labs((long)traced->position - (long)slot->cause->position);
    candidate.lacks_stimulus = sbc_missing_stimulus(&search->scene) != NULL;
    if (is_better(&candidate, best))
        *best = candidate;
}

static void consider_pair(const SbcSearch *search, SbcSlot *slot, const SbcPair *pair,
                          Candidate *best)
{
    SbcList list = pair->messages[slot->step->kind];
    size_t first = sbc_list_from(list, slot->cause->position);
    Candidate later = { 0 };
    for (size_t i = first; i < MIN(list.count, first + SBC_REACH) && !is_perfect(&later); i++)
        consider(search, slot, list.items[i], &later);
    if (later.message && is_better(&later, best))
        *best = later;
    for (size_t i = first; slot->step->any_order && i > 0 && first - i < SBC_REACH; i--)
        consider(search, slot, list.items[i - 1], best);
}

/* The requests for the step's alert, or else its cause's, however far away they are. */
static void consider_alert(const SbcSearch *search, SbcSlot *slot, const SbcPair *pair,
                           Candidate *best)
{
    const SbcTraced *about = sbc_linked_request(search, slot->step);
    const SbcRequest *request = (about ? about : slot->cause)->as_request;
    if (!request)
        return;
    SbcTraced *kin = (about ? about : slot->cause)->pair == pair ? request->next_kin : NULL;
    for (size_t i = 0; kin && i < SBC_REACH && !is_perfect(best); i++) {
        consider(search, slot, kin, best);
        kin = kin->as_request->next_kin;
    }
    SbcTraced *stop = request->alert->stops.first;
    if (stop && stop->pair == pair && !is_perfect(best))
        consider(search, slot, stop, best);
    for (const SbcLeg *leg = request->alert->legs; leg && !is_perfect(best);
         leg = leg->next_of_alert) {
        if (leg->pair == pair)
            consider(search, slot, leg->start, best);
    }
}

static void consider_all_on(const SbcSearch *search, SbcSlot *slot, const SbcPair *pair,
                            Candidate *best)
{
    if (pair->messages[slot->step->kind].count)
        consider_pair(search, slot, pair, best);
    if (pair->messages[slot->step->kind].count > SBC_REACH && !is_perfect(best))
        consider_alert(search, slot, pair, best);
}

void sbc_find_sent(const SbcSearch *search, SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    /* Any MME of a pool can take the stop of an alert. */
    bool pool = step->kind == SBC_STOP_REQUEST && step->mme == SBC_NODE_SAME && !search->one_pair;
    SbcNodeChoice mme = pool ? SBC_NODE_ANY : step->mme;

    Candidate best = { 0 };
    if (sbc_is_step_pair(slot, slot->pair, mme))
        consider_all_on(search, slot, slot->pair, &best);
    const GPtrArray *pairs = sbc_pairs_around(search, slot);
    bool elsewhere = (mme != SBC_NODE_SAME || step->cbc != SBC_NODE_SAME) && !is_perfect(&best);
    for (size_t i = 0; elsewhere && i < pairs->len; i++) {
        if (pairs->pdata[i] != slot->pair && sbc_is_step_pair(slot, pairs->pdata[i], mme))
            consider_all_on(search, slot, pairs->pdata[i], &best);
    }
    sbc_slot_put(slot, best.message);
    slot->near_miss = best.message && (best.near_miss || best.message->stray);
}
