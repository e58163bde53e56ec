/* Finds the messages for one step of a run. */
#include "judge/match.h"

#include <stdlib.h>

const SbcCheck *sbc_missing_stimulus(const SbcScene *scene)
{
    const SbcChecks *stimulus = &scene->self->step->stimulus;
    for (size_t i = 0; i < stimulus->count; i++) {
        if (sbc_is_false(sbc_eval_check(scene, &stimulus->items[i])))
            return &stimulus->items[i];
    }
    return NULL;
}

static SbcTraced *linked_request(const SbcSearch *search, const SbcStep *step)
{
    return step->link == SBC_NO_STEP ? NULL : search->scene.slots[step->link].message;
}

static void put(SbcSlot *slot, SbcTraced *message)
{
    slot->message = message;
    slot->count = message != NULL;
}

static bool is_chosen(SbcNodeChoice choice, uint32_t node, uint32_t same)
{
    return choice == SBC_NODE_ANY || (node == same) == (choice == SBC_NODE_SAME);
}

/* The pairs that a step may concern, of which is_step_pair() tells the ones that it does. */
static const GPtrArray *pairs_around(const SbcSearch *search, const SbcSlot *slot)
{
    return slot->step->cbc == SBC_NODE_SAME ? slot->pair->centre->pairs
                                            : search->scene.trace->pairs;
}

static bool is_step_pair(const SbcSlot *slot, const SbcPair *pair, SbcNodeChoice mme)
{
    return is_chosen(slot->step->cbc, pair->cbc, slot->pair->cbc) &&
           is_chosen(mme, pair->mme, slot->pair->mme);
}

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

    put(slot, traced);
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
    const SbcTraced *about = linked_request(search, slot->step);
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

static void find_sent(const SbcSearch *search, SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    /* Any MME of a pool can take the stop of an alert. */
    bool pool = step->kind == SBC_STOP_REQUEST && step->mme == SBC_NODE_SAME && !search->one_pair;
    SbcNodeChoice mme = pool ? SBC_NODE_ANY : step->mme;

    Candidate best = { 0 };
    if (is_step_pair(slot, slot->pair, mme))
        consider_all_on(search, slot, slot->pair, &best);
    const GPtrArray *pairs = pairs_around(search, slot);
    bool elsewhere = (mme != SBC_NODE_SAME || step->cbc != SBC_NODE_SAME) && !is_perfect(&best);
    for (size_t i = 0; elsewhere && i < pairs->len; i++) {
        if (pairs->pdata[i] != slot->pair && is_step_pair(slot, pairs->pdata[i], mme))
            consider_all_on(search, slot, pairs->pdata[i], &best);
    }
    put(slot, best.message);
    slot->near_miss = best.message && (best.near_miss || best.message->stray);
}

static void find_one_indication(const SbcSearch *search, SbcSlot *slot, const SbcTraced *request)
{
    SbcTraced *first = NULL;
    for (SbcTraced *traced = request->as_request->indications; traced; traced = traced->next) {
        if (search->owners[traced->position] != SBC_FREE)
            continue;
        put(slot, traced);
        if (!sbc_missing_stimulus(&search->scene))
            return;
        first = first || traced->stray ? first : traced;
    }
    put(slot, first);
}

static bool has_gap(const SbcScene *scene)
{
    const SbcChecks *checks = &scene->self->step->checks;
    for (size_t i = 0; i < checks->count; i++) {
        if (checks->items[i].waits && sbc_is_false(sbc_eval_check(scene, &checks->items[i])))
            return true;
    }
    return scene->self->count == 0;
}

/* Whether a stray indication has anything to do with the request. */
static bool is_related(const SbcTraced *stray, const SbcTraced *request)
{
    const SbcArea *area = request->as_request->area;
    SbcIeId list = stray->event.kind == SBC_START_INDICATION ? SBC_IE_BROADCAST_SCHEDULED_AREA_LIST
                                                             : SBC_IE_BROADCAST_CANCELLED_AREA_LIST;
    return !sbc_has_reference(sbc_message(stray)) || sbc_shares_half_a_reference(stray, request) ||
           !area || !area->as[SBC_CELLS].count ||
           sbc_set_overlaps(area->as[SBC_CELLS], sbc_places(sbc_message(stray), list));
}

static int by_position(const void *a, const void *b)
{
    return (*(SbcTraced *const *)a)->position < (*(SbcTraced *const *)b)->position ? -1 : 1;
}

static void append(SbcSlot *slot, SbcTraced *traced)
{
    slot->message = slot->several[slot->count++] = traced;
}

/* Where the request's own indications leave a gap or lack the stimulus, strays are near misses. */
static void add_strays(const SbcSearch *search, SbcSlot *slot, const SbcTraced *request)
{
    const SbcScene *scene = &search->scene;
    size_t tried = 0;
    for (SbcTraced *traced = request->as_request->indications; traced; traced = traced->next) {
        if (!traced->stray)
            continue;
        bool lacked = slot->count && sbc_missing_stimulus(scene);
        if (++tried > SBC_REACH || (!lacked && !has_gap(scene)))
            break;
        SbcSlot before = *slot;
        append(slot, traced);
        slot->near_miss = true;
        if (!is_related(traced, request) && (!lacked || sbc_missing_stimulus(scene)))
            *slot = before;
        sbc_arena_reset(scene->scratch);
    }
    if (slot->near_miss) {
        qsort(slot->several, slot->count, sizeof *slot->several, by_position);
        slot->message = slot->several[slot->count - 1];
    }
}

static void find_indications(const SbcSearch *search, SbcSlot *slot, const SbcTraced *request)
{
    size_t count = 0;
    for (const SbcTraced *traced = request->as_request->indications; traced; traced = traced->next)
        count++;
    slot->several = sbc_arena_array(search->arena, SbcTraced *, count);
    for (SbcTraced *traced = request->as_request->indications; traced; traced = traced->next) {
        if (!traced->stray)
            append(slot, traced);
    }
    add_strays(search, slot, request);
}

typedef struct {
    const SbcSearch *search;
    SbcSlot *slot;
    const SbcTraced *about;
    SbcTime until;
    SbcTraced *found[SBC_REACH];
    uint32_t count;
} Listener;

/* Notes a message if it breaks the silence. False once later messages cannot. */
static bool listen(Listener *listener, SbcTraced *traced)
{
    const SbcStep *step = listener->slot->step;
    if (!traced || traced->position <= listener->slot->cause->position)
        return true;
    if (traced->time > listener->until || listener->count == SBC_REACH)
        return false;
    if (!(step->kinds & 1U << traced->event.kind) || traced->event.sender != step->sender)
        return true;
    if (listener->about && traced->as_request &&
        (traced->as_request->reload ||
         sbc_message(traced)->reference != sbc_message(listener->about)->reference) &&
        !sbc_has(sbc_message(traced), SBC_IE_STOP_ALL_INDICATOR))
        return true;

    put(listener->slot, traced);
    if (!step->where || !sbc_is_false(sbc_eval(&listener->search->scene, step->where)))
        listener->found[listener->count++] = traced;
    return true;
}

static void listen_for_replies(Listener *listener)
{
    const SbcRequest *request = listener->about->as_request;
    listen(listener, sbc_traced(listener->about->event.response));
    for (const SbcTraced *repeat = request->repeats; repeat; repeat = repeat->next)
        listen(listener, sbc_traced(repeat->event.response));
    for (SbcTraced *traced = request->indications; traced; traced = traced->next) {
        if ((!traced->stray || sbc_shares_half_a_reference(traced, listener->about)) &&
            !listen(listener, traced))
            break;
    }
}

static void listen_on(Listener *listener, const SbcPair *pair)
{
    for (SbcKind kind = 0; kind < SBC_KIND_LIMIT; kind++) {
        SbcList list =
            listener->slot->step->kinds & 1U << kind ? pair->messages[kind] : (SbcList){ 0 };
        size_t i = sbc_list_from(list, listener->slot->cause->position);
        while (i < list.count && listen(listener, list.items[i]))
            i++;
    }
}

/* The slot's messages are those that break the silence. */
static void find_noise(const SbcSearch *search, SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    Listener listener = { .search = search, .slot = slot, .about = linked_request(search, step) };
    listener.until =
        step->for_ever ? SBC_NEVER : slot->cause->time + sbc_eval_wait(&search->scene, step);

    if (listener.about && step->sender == SBC_MME) {
        listen_for_replies(&listener);
    } else {
        const GPtrArray *pairs = pairs_around(search, slot);
        for (size_t i = 0; i < pairs->len; i++) {
            if (is_step_pair(slot, pairs->pdata[i], step->mme))
                listen_on(&listener, pairs->pdata[i]);
        }
    }
    qsort(listener.found, listener.count, sizeof *listener.found, by_position);
    slot->count = listener.count;
    slot->several =
        sbc_arena_copy(search->arena, listener.found, listener.count * sizeof *listener.found);
    slot->message = listener.count ? listener.found[listener.count - 1] : NULL;
}

void sbc_search(SbcSearch *search, SbcSlot *slot)
{
    const SbcTraced *request = linked_request(search, slot->step);
    if (!slot->pair)
        return;
    switch (slot->step->type) {
    case SBC_STEP_SEND:
        find_sent(search, slot);
        break;
    case SBC_STEP_ANSWER:
        put(slot, sbc_traced(request->event.response));
        slot->near_miss = slot->message && slot->message->stray;
        break;
    case SBC_STEP_INDICATIONS:
        find_indications(search, slot, request);
        break;
    case SBC_STEP_ONE_INDICATION:
        find_one_indication(search, slot, request);
        break;
    case SBC_STEP_SILENCE:
        find_noise(search, slot);
        break;
    default:
        break;
    }
}
