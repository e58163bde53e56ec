/* Where a good day and a faulty one would look alike on the wire, the verdict is inconclusive. This
 * finds the runs whose verdict hangs on a guess at which alerts belong together. */
#include "judge/judging.h"

enum {
    /* On either side of a run's start: so many starts are looked at, and so many of them tried. */
    MOST_NEIGHBOURS = 64,
    MOST_TRIED = 4,
    MOST_STARTS = 8, /* in one run */
};

typedef struct {
    SbcJudging *judging;
    SbcRunState *state;
    SbcEvent *starts[MOST_STARTS];
    size_t count;
} Contest;

/* The run that counts and has a start for a step, or NULL. */
static const SbcRunState *home_of(const SbcJudging *judging, const SbcEvent *start)
{
    uint32_t home = judging->homes[start->position];
    const SbcRunState *state = home ? &judging->states[home - 1] : NULL;
    return state && sbc_account_of(&judging->outcome, start) == SBC_AS_STEP ? state : NULL;
}

static bool shares_a_start(const Contest *contest, const SbcRunState *other)
{
    for (size_t i = 0; i < other->match->slot_count; i++) {
        for (size_t k = 0; k < contest->count; k++) {
            if (other->match->slots[i].message == contest->starts[k])
                return true;
        }
    }
    return false;
}

static bool overlap(const Contest *contest, const SbcRunState *other)
{
    return (other->first <= contest->state->last && contest->state->first <= other->last) ||
           shares_a_start(contest, other);
}

/* Whether a run with the rival in it is as believable as the one that was found, and comes out
 * otherwise. `home` is the rival's own run, or NULL. */
static bool differs(const Contest *contest, const SbcMatch *match, const SbcRunState *home,
                    SbcStepsResult *result)
{
    const SbcRunState *state = contest->state;
    bool apart = home && !overlap(contest, home);
    /* A further run has only borrowed its first start, so that tie counts for nothing. */
    bool tied = !state->match->untied && contest->count > 1 &&
                (state->match->fit != SBC_FIT_FURTHER || state->steps.failure || home);
    /* Runs that are started at the same moment can be mixed up, but each message is judged either
     * way. */
    bool mixed_up = home && !apart && state->steps.failure && !shares_a_start(contest, home);
    if ((tied && ((home && !mixed_up) || match->untied || match->fit > state->match->fit)) ||
        (home && match->fit > SBC_FIT_LATE))
        return false;
    /* Two runs apart may be one that a trial has pulled in two, if each fails only by its pairing.
     */
    if (state->steps.failure && apart &&
        (state->steps.by_itself || !home->steps.failure || home->steps.by_itself))
        return false;
    if (!state->steps.failure && home && home->steps.failure) /* that has been said there */
        return false;
    *result = sbc_try_steps(contest->judging, match, state);
    return state->steps.failure ? !result->failure : result->failure && !result->described;
}

/* True if the rival settles the matter. */
static bool try_in_place_of(Contest *contest, size_t place, SbcEvent *rival)
{
    SbcEvent *cast[MOST_STARTS];
    for (size_t first = 0; first < contest->count; first++) {
        for (size_t i = 0; i < contest->count; i++) {
            size_t at = (first + i) % contest->count;
            cast[i] = at == place ? rival : contest->starts[at];
        }
        SbcMatch match;
        SbcStepsResult result;
        if (sbc_matcher_recast(contest->judging->matcher, (SbcEvents){ cast, contest->count },
                               &match) &&
            differs(contest, &match, home_of(contest->judging, rival), &result)) {
            contest->state->ambiguity =
                (SbcAmbiguity){ rival, contest->starts[place], result.failure };
            return true;
        }
    }
    return false;
}

static bool could_play(const Contest *contest, const SbcEvent *rival)
{
    const SbcJudging *judging = contest->judging;
    const SbcRunState *state = contest->state;
    SbcAccount account = sbc_account_of(&judging->outcome, rival);
    const SbcRunState *home = home_of(judging, rival);
    if (account == SBC_AS_OUTSIDE || account == SBC_AS_IGNORED || home == state ||
        rival->pair->cbc != contest->starts[0]->pair->cbc ||
        (home && !state->match->untied && contest->count > 1 && !state->steps.failure) ||
        sbc_alert_end(rival->alert) < contest->starts[0]->time - judging->trace->timeout)
        return false;
    bool alike = judging->scene.flow->alert_count > 1 || state->steps.described;
    for (size_t i = 0; i < contest->count; i++) {
        if (rival->alert == contest->starts[i]->alert)
            return false;
        alike |= sbc_are_alike(rival, contest->starts[i]);
    }
    return alike;
}

/* Tries the starts on one side of the run's own. True if one settles the matter. */
static bool try_neighbours(Contest *contest, const SbcEvent *own, int direction)
{
    SbcEvents starts = contest->judging->trace->leads[SBC_START_REQUEST];
    size_t at = sbc_events_from(starts, own->position) + (size_t)direction;
    size_t tried = 0;
    for (size_t seen = 0; at < starts.count && seen < MOST_NEIGHBOURS && tried < MOST_TRIED;
         seen++, at += (size_t)direction) {
        SbcEvent *rival = starts.items[at];
        const SbcRunState *home = home_of(contest->judging, rival);
        if (could_play(contest, rival)) {
            for (size_t place = 0; place < contest->count; place++) {
                if (try_in_place_of(contest, place, rival))
                    return true;
            }
            tried++;
        }
        if (home && home != contest->state && !overlap(contest, home))
            return false; /* what lies beyond is that run's concern */
    }
    return false;
}

/* A first start under a running reference, with other content, may be a faulty later step of the
 * start that it follows. True if it is in doubt. */
static bool try_as_later_start(const Contest *contest)
{
    SbcEvent *own = contest->starts[0];
    const SbcEvent *previous = own->as_request->previous;
    if (contest->state->steps.failure || !previous || !previous->burst ||
        sbc_account_of(&contest->judging->outcome, previous) == SBC_AS_OUTSIDE ||
        sbc_same_ie(own->message, previous->message, SBC_IE_WARNING_MESSAGE_CONTENT))
        return false;
    SbcEvent *cast[MOST_STARTS] = { sbc_lead(previous) };
    for (size_t i = 1; i < contest->count; i++)
        cast[i] = contest->starts[i - 1];
    SbcMatch match;
    const char *failure =
        sbc_matcher_recast(contest->judging->matcher, (SbcEvents){ cast, contest->count }, &match)
            ? sbc_try_steps(contest->judging, &match, contest->state).failure
            : NULL;
    if (failure)
        contest->state->ambiguity = (SbcAmbiguity){ cast[0], own, failure };
    return failure;
}

/* Whether some step after the first could go with any alert, as it has no reference to go by. */
static bool has_unkeyed_step(const SbcMatch *match)
{
    for (size_t i = 1; i < match->slot_count; i++) {
        if (sbc_has_chosen(&match->slots[i]) && match->slots[i].step->link == SBC_NO_STEP &&
            match->slots[i].step->kind != SBC_ERROR_INDICATION)
            return true;
    }
    return false;
}

static void find_rival(SbcJudging *judging, size_t index)
{
    Contest contest = { .judging = judging, .state = &judging->states[index] };
    const SbcMatch *match = contest.state->match;
    if (!has_unkeyed_step(match))
        return;
    for (const SbcSlot *slot = match->slots; slot < match->slots + match->slot_count; slot++) {
        if (sbc_has_chosen(slot) && slot->message->kind == SBC_START_REQUEST &&
            slot->message == sbc_lead(slot->message) && contest.count < MOST_STARTS)
            contest.starts[contest.count++] = slot->message;
    }
    if (contest.count > 1 && try_as_later_start(&contest))
        return;
    for (size_t i = 0; i < contest.count; i++) {
        if (try_neighbours(&contest, contest.starts[i], 1) ||
            try_neighbours(&contest, contest.starts[i], -1))
            return;
    }
}

/* The last message that a run took though it may be another alert's. */
static const SbcEvent *loose_message(const SbcMatch *match)
{
    const SbcEvent *found = match->anchor;
    for (const SbcSlot *slot = match->slots; slot < match->slots + match->slot_count; slot++)
        found = slot->loose ? slot->message : found;
    return found;
}

/* Whether the case or the association may be older than the capture, and the tester has not said
 * where the test begins. What looks like a near miss may then belong to an alert from before. */
static bool begins_midway(const SbcJudging *judging, const SbcMatch *match)
{
    return !judging->options.part.first &&
           (match->slots->step->presence.otherwise == SBC_ELSE_UNCHECKED ||
            judging->trace->topology->flows[match->anchor->wire->flow].up == INT64_MIN);
}

void sbc_find_ambiguities(SbcJudging *judging)
{
    bool firm = false;
    bool trials = false;
    for (size_t i = 0; i < judging->outcome.run_count; i++) {
        firm |= judging->states[i].match->fit < SBC_FIT_LOOSE;
        trials |= judging->runs[i].set_aside;
    }
    for (size_t i = 0; i < judging->outcome.run_count; i++) {
        SbcRunState *state = &judging->states[i];
        const SbcMatch *match = state->match;
        if (judging->runs[i].set_aside) {
            const char *failure = sbc_try_steps(judging, match, state).failure;
            state->ambiguity = (SbcAmbiguity){ NULL, failure ? match->anchor : NULL, failure };
        } else if (match->fit == SBC_FIT_LOOSE &&
                   (state->steps.failure ? firm || begins_midway(judging, match)
                                         : !firm && trials)) {
            /* A guess neither fails a good day, nor passes one that has nothing better. */
            state->ambiguity.own = loose_message(match);
        } else if (!sbc_lacks_stimulus(match)) {
            find_rival(judging, i);
        }
    }
}
