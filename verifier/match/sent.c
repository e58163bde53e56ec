/* Chooses the message for a `send` step: the best that matches, else the nearest miss. */
#include "cbs/meaning.h"
#include "expr/operands.h"
#include "match/search.h"

#include <stdlib.h>

enum {
    /* So many messages are weighed that come when the run's alert is long over. */
    MOST_LATECOMERS = 8,
};

typedef struct {
    SbcEvent *message;
    SbcFit fit;
    bool lacks_stimulus, near_miss, untied;
} Candidate;

typedef struct {
    SbcSearch *search;
    SbcSlot *slot;
    const SbcEvent *about; /* the request whose reference it should have, or NULL */
    const SbcEvent *model; /* that, or else the run's first message */
    SbcTime wait;
    Candidate best;
} Chooser;

/* A stop that was meant for the alert is not outdone by the tidy-up stop that follows it. */
static SbcFit standing(const Candidate *candidate)
{
    bool stop = candidate->message->kind == SBC_STOP_REQUEST;
    return stop && candidate->fit == SBC_FIT_NEAR ? SBC_FIT_EXACT : candidate->fit;
}

static bool is_better(const Candidate *a, const Candidate *b, const SbcEvent *cause)
{
    if (!b->message)
        return true;
    if ((a->fit == SBC_FIT_LOOSE) != (b->fit == SBC_FIT_LOOSE))
        return b->fit == SBC_FIT_LOOSE;
    if (a->lacks_stimulus != b->lacks_stimulus)
        return b->lacks_stimulus;
    if (standing(a) != standing(b))
        return standing(a) < standing(b);
    return labs((long)a->message->position - (long)cause->position) <
           labs((long)b->message->position - (long)cause->position);
}

static bool is_perfect(const Candidate *candidate)
{
    return candidate->message && !candidate->lacks_stimulus && !candidate->untied &&
           standing(candidate) == SBC_FIT_EXACT;
}

static bool is_in_place(const Chooser *chooser, const SbcEvent *event)
{
    const SbcSlot *slot = chooser->slot;
    const SbcStep *step = slot->step;
    if (event->kind != step->kind || event->sender != step->sender ||
        (!step->any_order && event->position < slot->cause->position))
        return false;
    if (chooser->search->one_pair)
        return event->pair == slot->pair;
    /* Any MME of a pool can take a request. Whether each got its due is for the judge. */
    bool pool = event->as_request && step->mme == SBC_NODE_SAME;
    if (!sbc_is_step_pair(slot, event->pair, pool ? SBC_NODE_ANY : step->mme))
        return false;
    /* A start that an alert has had, on this MME or another, is no further alert. Only on the same
     * MME and for the run's own alert may it be meant as one. */
    if (event->as_request && event->kind == SBC_START_REQUEST && !chooser->about) {
        bool own = event->alert == chooser->model->alert || event->alert == slot->cause->alert;
        return own == (event->as_request->previous != NULL);
    }
    /* A complaint of another faulty message is none of this one. */
    return event->kind != SBC_ERROR_INDICATION || !event->meant || event->meant == slot->cause ||
           event->meant->kind != slot->cause->kind || !sbc_odd_ies(event->meant);
}

static bool matches(const Chooser *chooser, const SbcEvent *event)
{
    const SbcScene *scene = &chooser->search->scene;
    const SbcChecks *match = &scene->self->step->match;
    if (scene->self->step->matches_by_reference && chooser->about &&
        sbc_has_reference(event->message) &&
        event->message->reference == chooser->about->message->reference)
        return true;
    for (const SbcCheck *check = match->items; check < match->items + match->count; check++) {
        if ((scene->self->message->message->faults->broken & SBC_BIT(check->ie)) ||
            sbc_is_false(sbc_eval_check(scene, check)))
            return false;
    }
    return true;
}

/* Whether reference or time shows that a start belongs with the run's alert. */
static bool is_tied(const Chooser *chooser, const SbcEvent *start)
{
    const SbcStep *step = chooser->slot->step;
    uint32_t own = start->message->reference;
    uint32_t model = chooser->model->message->reference;
    bool prompt = ABS(start->time - chooser->slot->cause->time) <= chooser->wait;
    if (own >> 16 == model >> 16 && sbc_serial_code(own) == sbc_serial_code(model))
        return true;
    if (step->alert) /* a further alert, which is like the first only by chance */
        return prompt && (step->any_order || sbc_are_alike(start, chooser->model));
    return sbc_are_alike(start, chooser->model) &&
           (prompt || sbc_serial_update(own) == sbc_serial_update(model + 1));
}

/* Each of these gives SBC_FIT_LIMIT for a message that cannot have been meant for the step. */
static SbcFit fit_of_start(const Chooser *chooser, Candidate *candidate, bool behind_a_run)
{
    const SbcEvent *start = candidate->message;
    const SbcEvent *cause = chooser->slot->cause;
    const SbcScene *scene = &chooser->search->scene;
    const SbcStep *step = chooser->slot->step;
    bool long_stopped =
        cause->kind == SBC_STOP_REQUEST && start->time - cause->time > chooser->wait;
    candidate->untied = long_stopped || !is_tied(chooser, start);
    if (!candidate->near_miss && !long_stopped) {
        /* Alerts that need not be started together are close in time only by chance. */
        candidate->untied |= step->alert && !step->any_order;
        return SBC_FIT_EXACT;
    }
    /* Of two starts that could each begin the run, the earlier does. */
    if (start->position < chooser->model->position && sbc_is_on_table(scene->flow, start->message))
        return SBC_FIT_LIMIT;
    if (!candidate->untied)
        return SBC_FIT_NEAR;
    bool in_its_place =
        step->alert ? !behind_a_run : cause->kind == SBC_STOP_REQUEST && !long_stopped;
    return sbc_are_alike(start, chooser->model) || in_its_place ? SBC_FIT_LOOSE : SBC_FIT_LIMIT;
}

/* A stop that names a running alert belongs to that alert's run, and to no other. */
static SbcFit fit_of_stop(const Chooser *chooser, const Candidate *candidate)
{
    const SbcEvent *stop = candidate->message;
    const SbcEvent *about = chooser->about;
    if (stop->alert == about->alert)
        return candidate->near_miss ? SBC_FIT_NEAR : SBC_FIT_EXACT;
    if (sbc_has(stop->message, SBC_IE_STOP_ALL_INDICATOR)) /* or it is the tester's tidy-up */
        return sbc_is_refused(stop) ? SBC_FIT_NEAR : SBC_FIT_LOOSE;
    if (stop->meant && stop->meant->alert == about->alert)
        return stop->nameless && sbc_are_alike(stop, about) ? SBC_FIT_NEAR : SBC_FIT_LOOSE;
    /* It may repeat the last step's mistake. */
    const SbcEvent *cause = chooser->slot->cause;
    bool repeats = stop->alert == cause->alert && cause->kind == SBC_START_REQUEST &&
                   chooser->search->fit != SBC_FIT_EXACT;
    return repeats ? SBC_FIT_NEAR : SBC_FIT_LIMIT;
}

static bool is_late(const Chooser *chooser, const SbcEvent *event)
{
    const SbcStep *step = chooser->slot->step;
    return (step->presence.otherwise == SBC_ELSE_FAIL &&
            event->time - chooser->slot->cause->time > chooser->wait) ||
           (step->prefer && sbc_is_false(sbc_eval(&chooser->search->scene, step->prefer)));
}

static void weigh(Chooser *chooser, SbcEvent *event, bool behind_a_run)
{
    SbcSearch *search = chooser->search;
    if (!sbc_may_take(search, chooser->slot->step, event) || !is_in_place(chooser, event))
        return;
    sbc_slot_put(search, chooser->slot, event);
    Candidate candidate = { .message = event, .near_miss = !matches(chooser, event) };
    if (event->kind == SBC_START_REQUEST)
        candidate.fit = fit_of_start(chooser, &candidate, behind_a_run);
    else if (event->kind == SBC_STOP_REQUEST && chooser->about)
        candidate.fit = fit_of_stop(chooser, &candidate);
    else
        candidate.fit = candidate.near_miss ? SBC_FIT_LOOSE : SBC_FIT_EXACT;
    if (candidate.fit == SBC_FIT_LIMIT)
        return;
    if (candidate.fit == SBC_FIT_EXACT && is_late(chooser, event))
        candidate.fit = SBC_FIT_LATE;
    candidate.lacks_stimulus = sbc_missing_stimulus(&search->scene) != NULL;
    sbc_arena_reset(search->scene.scratch);
    if (is_better(&candidate, &chooser->best, chooser->slot->cause))
        chooser->best = candidate;
}

static void weigh_burst(Chooser *chooser, SbcEvent *lead, bool behind_a_run)
{
    SbcEvents copies = lead->burst->events;
    bool each = lead->as_request && chooser->slot->step->alone;
    for (size_t i = 0; i < (each ? copies.count : 1); i++)
        weigh(chooser, copies.items[i], behind_a_run);
}

/* Weighs leads that were found by key, however far away they are. Only a CBC that sends one start
 * thousands of times uses up what is spare. */
static void weigh_list(Chooser *chooser, SbcEvents leads)
{
    const SbcSlot *slot = chooser->slot;
    size_t i = slot->step->any_order || slot->step->alone
                   ? 0
                   : sbc_events_from(leads, slot->cause->position);
    SbcSearch *search = chooser->search;
    for (size_t weighed = 0; i < leads.count && !is_perfect(&chooser->best); i++) {
        if (leads.items[i]->kind != slot->step->kind || !leads.items[i]->burst)
            continue;
        if (search->spare) {
            search->spare--;
        } else if (weighed++ == search->bound) {
            search->cut_short = true;
            return;
        }
        weigh_burst(chooser, sbc_lead(leads.items[i]), false);
    }
}

static void look_up(Chooser *chooser)
{
    const SbcAlert *alert = chooser->model->alert;
    const SbcAlert *last = chooser->slot->cause->alert;
    if (!alert || chooser->slot->step->sender != SBC_CBC)
        return;
    weigh_list(chooser, alert->requests);
    if (alert->next_use && chooser->slot->step->kind == SBC_START_REQUEST)
        weigh_list(chooser, alert->next_use->requests);
    if (last && last != alert)
        weigh_list(chooser, last->requests);
}

/* Weighs the messages that follow the cause, for as long as the alert runs and a few more. */
static void scan_forward(Chooser *chooser, SbcEvents leads)
{
    SbcSearch *search = chooser->search;
    const SbcSlot *slot = chooser->slot;
    const SbcAlert *alert = slot->step->kind == SBC_ERROR_INDICATION ? NULL : chooser->model->alert;
    SbcTime end = alert ? MAX(sbc_alert_end(alert), slot->cause->time) : slot->cause->time;
    bool may_skip = !search->wanted && !search->cast.count &&
                    leads.items == search->scene.trace->leads[slot->step->kind].items;
    bool behind_a_run = false;
    size_t most_latecomers =
        !search->hasty ? MOST_LATECOMERS : slot->step->kind != SBC_START_REQUEST;
    size_t latecomers = 0;
    size_t i = sbc_events_from(leads, slot->cause->position);
    for (size_t weighed = 0;; i++, weighed++) {
        size_t next = may_skip ? sbc_next_free(search, slot->step->kind, i) : i;
        behind_a_run |= next > i;
        i = next;
        const Candidate *best = &chooser->best;
        bool found = best->message && !best->lacks_stimulus && standing(best) == SBC_FIT_EXACT;
        if (i >= leads.count || (found && leads.items[i]->position > best->message->position) ||
            (search->wanted && leads.items[i]->position > search->wanted->position))
            return;
        if (leads.items[i]->time - chooser->wait > end && latecomers++ == most_latecomers)
            return;
        if (weighed == search->bound) {
            search->cut_short = !latecomers;
            return;
        }
        if (leads.items[i]->burst)
            weigh_burst(chooser, sbc_lead(leads.items[i]), behind_a_run);
    }
}

/* Weighs those before the cause: within the wait, and on to the first that a run has. */
static void scan_backward(Chooser *chooser, SbcEvents leads)
{
    const SbcEvent *cause = chooser->slot->cause;
    size_t i = sbc_events_from(leads, cause->position);
    for (size_t latecomers = 0; i-- > 0 && latecomers < MOST_LATECOMERS;) {
        bool far = cause->time - leads.items[i]->time > chooser->wait;
        bool taken = sbc_ownership(chooser->search, leads.items[i]) == SBC_TAKEN;
        if (is_perfect(&chooser->best) && (far || taken))
            return;
        if (far && taken && !chooser->search->cast.count)
            return;
        latecomers += far || taken;
        weigh_burst(chooser, leads.items[i], false);
    }
}

static void choose(Chooser *chooser)
{
    SbcSearch *search = chooser->search;
    const SbcStep *step = chooser->slot->step;
    const SbcTrace *trace = search->scene.trace;
    /* A wanted indication comes with its request. */
    SbcEvent *wanted = search->wanted;
    if (wanted && sbc_replies_to(wanted) == step->kind)
        wanted = wanted->request ? wanted->request : wanted->meant;
    if (wanted && wanted->burst)
        weigh_burst(chooser, sbc_lead(wanted), false);
    if (chooser->best.message && (chooser->best.fit != SBC_FIT_LOOSE || !search->borrowing))
        return;

    if (step->kind == SBC_START_REQUEST && search->cast.count) {
        for (size_t i = 0; i < search->cast.count; i++)
            weigh_burst(chooser, search->cast.items[i], false);
    } else if (step->kind == SBC_STOP_REQUEST && chooser->about) {
        look_up(chooser);
        scan_forward(chooser, trace->stop_alls);
    } else {
        if (chooser->about)
            look_up(chooser);
        if (!is_perfect(&chooser->best))
            scan_forward(chooser, trace->leads[step->kind]);
        if (step->any_order)
            scan_backward(chooser, trace->leads[step->kind]);
    }
}

void sbc_find_sent(SbcSearch *search, SbcSlot *slot)
{
    const SbcSlot *linked = sbc_linked_slot(&search->scene, slot->step);
    const SbcEvent *first = search->scene.slots[0].message;
    Chooser chooser = {
        .search = search,
        .slot = slot,
        .about = linked ? linked->message : NULL,
        .model = linked  ? linked->message
                 : first ? first
                         : slot->cause,
        .wait = sbc_eval_wait(&search->scene, slot->step),
    };
    choose(&chooser);
    sbc_slot_put(search, slot, chooser.best.message);
    slot->near_miss = chooser.best.near_miss;
    slot->loose = chooser.best.fit == SBC_FIT_LOOSE;
    search->fit = MAX(search->fit, chooser.best.fit);
    search->untied |= chooser.best.untied;
    if (!slot->message && slot->step->presence.otherwise < SBC_ELSE_UNCHECKED)
        search->fit = MAX(search->fit, SBC_FIT_INCOMPLETE);
}
