/* Goes through the fits in their order. At each, it reads a run from every message that is still
 * free, and keeps those that fit so well. A match only worsens as others take messages, so one
 * that fits less well waits for its turn. */
#include "match/matcher.h"

#include "base/order.h"
#include "match/walk.h"

enum {
    /* What all searches together may weigh at one fit, and what each may at least. */
    EFFORT = 1 << 22,
    LEAST_BOUND = 64,
    HASTY_BOUND = 8,
    SPARE_EACH = 8, /* for each message */
};

/* A message that may begin a run, or add one to another's first steps. */
typedef struct {
    SbcEvent *event;
    const SbcStep *step; /* at which it would begin it; NULL if it would add one */
    SbcFit turn;
} Opening;

/* An alert's area after its first so many requests. */
typedef struct {
    const SbcAlert *alert;
    size_t count;
    SbcFootprint footprint;
    SbcSet thinned; /* the TAIs in which a partial stop may have left no cell */
} Replay;

struct SbcMatcher {
    SbcWalker walker;
    SbcMatchOptions options;
    GArray *runs;
    bool exercised; /* some run has its stimulus */
    bool off_table;
    Replay replay;
};

static void take(SbcSearch *search, SbcEvents events)
{
    for (size_t i = 0; i < events.count; i++) {
        if (sbc_ownership(search, events.items[i]) != SBC_HIDDEN)
            search->owners[events.items[i]->position].ownership = SBC_TAKEN;
    }
}

static void keep(SbcMatcher *matcher, SbcMatch match)
{
    SbcSearch *search = &matcher->walker.search;
    for (const SbcSlot *slot = match.slots; slot < match.slots + match.slot_count; slot++) {
        bool copies = sbc_has_chosen(slot) && slot->message->burst;
        take(search, copies ? slot->message->burst->events : slot->events);
    }
    match.slots = sbc_arena_copy(search->arena, match.slots, match.slot_count * sizeof(SbcSlot));
    match.off_table = matcher->off_table;
    g_array_append_val(matcher->runs, match);
    matcher->exercised |= !sbc_lacks_stimulus(&match);
}

static SbcSet tais_of(SbcArena *arena, const SbcEvent *event)
{
    return event->burst ? sbc_events_places(arena, event->burst->events, SBC_IE_LIST_OF_TAIS)
                        : (SbcSet){ 0 };
}

/* The area of a start's alert just before a message, or NULL if that is the start's own. */
static const SbcArea *area_by_now(SbcMatcher *matcher, const SbcEvent *start, const SbcEvent *now)
{
    SbcArena *arena = matcher->walker.search.arena;
    Replay *replay = &matcher->replay;
    if (!start->alert)
        return NULL;
    SbcEvents requests = start->alert->requests;
    bool reply = sbc_replies_to(now) != SBC_UNKNOWN_MESSAGE; /* it tells of its own request */
    size_t count = reply ? 0 : sbc_events_from(requests, now->position);
    if (count < 2 || requests.items[0]->kind != SBC_START_REQUEST)
        return NULL;
    if (replay->alert != start->alert || replay->count > count)
        *replay = (Replay){
            start->alert, 1, { .area = requests.items[0]->burst->area }, { .kind = SBC_TAIS }
        };
    for (; replay->count < count; replay->count++) {
        const SbcEvent *request = requests.items[replay->count];
        if (request->alert != start->alert || sbc_is_refused(request))
            continue;
        if (request->kind == SBC_START_REQUEST) {
            sbc_footprint_add(arena, &replay->footprint, request->burst->area);
        } else if (!sbc_footprint_remove(arena, &replay->footprint, request->burst->area)) {
            SbcSet tais = tais_of(arena, request);
            tais = tais.count ? tais : replay->footprint.area->as[SBC_TAIS];
            if (!sbc_set_within(tais, replay->thinned))
                replay->thinned = sbc_set_union(arena, replay->thinned, tais);
        }
    }
    const SbcArea *area = sbc_footprint_keep(&replay->footprint);
    SbcSet named = tais_of(arena, now);
    if (!area || !replay->thinned.count || !named.count)
        return area;
    /* No message says which of those are gone, so the CBC is believed. */
    SbcArea *believed = sbc_arena_copy(arena, area, sizeof *area);
    believed->as[SBC_TAIS] =
        sbc_set_without(arena, area->as[SBC_TAIS], sbc_set_without(arena, replay->thinned, named));
    return believed;
}

/* Whether a further run would take a start for an update although the alert was long over. */
static bool revives(const SbcMatch *match)
{
    const SbcSlot *slots = match->slots;
    for (size_t i = 0; match->fit == SBC_FIT_LOOSE && i < match->slot_count; i++) {
        if (sbc_has_chosen(&slots[i]) && slots[i].message->kind == SBC_START_REQUEST &&
            slots[i].cause->kind == SBC_STOP_REQUEST)
            return true;
    }
    return false;
}

static bool is_long_stopped(const SbcTrace *trace, const SbcEvent *start, const SbcEvent *now)
{
    return start->kind == SBC_START_REQUEST && sbc_leg_state(start, now) == SBC_STOPPED &&
           sbc_alert_end(start->alert) < now->time - trace->timeout;
}

/* How well the wanted message would make a further run with that first message. */
static SbcFit match_further(SbcMatcher *matcher, SbcEvent *anchor, SbcMatch *match)
{
    SbcSearch *search = &matcher->walker.search;
    const SbcFlowRules *flow = search->scene.flow;
    SbcOwnership ownership = sbc_ownership(search, anchor);
    if (!(ownership == SBC_TAKEN || (ownership == SBC_EARLIER && search->borrowing)) ||
        (ownership == SBC_EARLIER &&
         is_long_stopped(search->scene.trace, anchor, search->wanted)) ||
        anchor->sender != flow->block.steps->sender ||
        (!matcher->off_table && !sbc_is_on_table(flow, anchor->message)) ||
        !sbc_walk_flow(&matcher->walker, anchor, flow->block.steps,
                       area_by_now(matcher, anchor, search->wanted), match) ||
        sbc_lacks_stimulus(match) || (revives(match) && !search->borrowing))
        return SBC_FIT_LIMIT;
    match->fit = MAX(match->fit, SBC_FIT_FURTHER);
    return match->fit;
}

/* The latest start before a message of the alert that it names or is meant for, or NULL. */
static SbcEvent *start_named_by(const SbcEvent *event)
{
    const SbcEvent *named = event->meant ? event->meant : event;
    if (!named->alert)
        return NULL;
    SbcEvents requests = named->alert->requests;
    for (size_t i = sbc_events_from(requests, event->position); i-- > 0;) {
        if (requests.items[i]->kind == SBC_START_REQUEST)
            return requests.items[i];
    }
    return NULL;
}

/* Reads the run that a message adds: on the alert that it names, else on the latest that suits. */
static SbcFit match_added(SbcMatcher *matcher, SbcEvent *event, SbcMatch *match)
{
    SbcSearch *search = &matcher->walker.search;
    SbcKind kind = search->scene.flow->block.steps->kind;
    search->wanted = event;
    SbcEvent *best = kind == SBC_START_REQUEST ? start_named_by(event) : NULL;
    SbcFit fit = best ? match_further(matcher, best, match) : SBC_FIT_LIMIT;
    bool keyed = sbc_has_reference(event->message) && event->kind != SBC_START_REQUEST;
    SbcEvents leads = search->scene.trace->leads[kind];
    size_t i = keyed && !search->borrowing ? 0 : sbc_events_from(leads, event->position);
    for (size_t tried = 0; fit > SBC_FIT_FURTHER && i-- > 0 && tried < search->bound; tried++) {
        SbcFit other = match_further(matcher, leads.items[i], match);
        best = other < fit ? leads.items[i] : best;
        fit = MIN(fit, other);
    }
    if (fit == SBC_FIT_LOOSE)
        match_further(matcher, best, match);
    search->wanted = NULL;
    return fit;
}

static void try_opening(SbcMatcher *matcher, Opening *opening, SbcFit fit)
{
    SbcMatch match;
    if (opening->turn > fit || sbc_ownership(&matcher->walker.search, opening->event) != SBC_FREE)
        return;
    SbcFit found;
    if (opening->step) {
        sbc_walk_flow(&matcher->walker, opening->event, opening->step, NULL, &match);
        found = opening->turn = match.fit;
    } else { /* a further run may yet find its first steps, so it is tried at each turn */
        found = match_added(matcher, opening->event, &match);
    }
    if (found <= fit)
        keep(matcher, match);
}

/* The step at which a run can begin if the first may have come before the capture, or NULL. */
static const SbcStep *late_entry(const SbcBlock *block)
{
    bool possible = block->steps[0].presence.otherwise == SBC_ELSE_UNCHECKED && block->count > 1 &&
                    block->steps[1].type == SBC_STEP_SEND &&
                    block->steps[1].kind == SBC_STOP_REQUEST;
    return possible ? &block->steps[1] : NULL;
}

/* With a flow, the message must also be on its table. */
static bool has_candidate(const SbcTrace *trace, const SbcStep *step, const SbcFlowRules *flow)
{
    SbcEvents leads = trace->leads[step->kind];
    for (size_t i = 0; i < leads.count; i++) {
        if (!sbc_plainly_fails(trace, step, leads.items[i]) &&
            (!flow || sbc_is_on_table(flow, leads.items[i]->message)))
            return true;
    }
    return false;
}

/* Whether the trace has some message for each step that a run cannot do without. */
static bool has_needed_kinds(const SbcTrace *trace, const SbcBlock *block)
{
    for (const SbcStep *step = block->steps; step < block->steps + block->count; step++) {
        bool possible = step->type != SBC_STEP_OPTIONS;
        for (size_t i = 0; !possible && i < step->block_count; i++)
            possible = has_needed_kinds(trace, &step->blocks[i]);
        if (!possible ||
            (step->type == SBC_STEP_SEND && !step->guard &&
             step->presence.otherwise < SBC_ELSE_UNCHECKED &&
             step->presence.otherwise != SBC_ELSE_WARN && !has_candidate(trace, step, NULL)))
            return false;
    }
    return true;
}

bool sbc_may_pass(const SbcTrace *trace, const SbcFlowRules *flow)
{
    return (late_entry(&flow->block) || has_candidate(trace, flow->block.steps, flow)) &&
           (trace->settings->waivers->len || has_needed_kinds(trace, &flow->block));
}

static void add_beginnings(const SbcMatcher *matcher, GArray *openings, const SbcStep *step)
{
    const SbcScene *scene = &matcher->walker.search.scene;
    bool late = step != scene->flow->block.steps;
    SbcEvents leads = step ? scene->trace->leads[step->kind] : (SbcEvents){ 0 };
    for (size_t i = 0; i < leads.count; i++) {
        SbcEvent *event = leads.items[i];
        if (event->sender == step->sender &&
            !(matcher->options.hasty && sbc_plainly_fails(scene->trace, step, event)) &&
            !(late && (event->as_request->leg || sbc_is_stray(event->account))) &&
            (matcher->off_table || sbc_is_on_table(scene->flow, event->message)))
            g_array_append_vals(openings, &(Opening){ event, step, SBC_FIT_EXACT }, 1);
    }
}

static void try_additions(SbcMatcher *matcher, unsigned kinds, SbcFit fit)
{
    SbcEvents events = matcher->walker.search.scene.trace->events;
    for (size_t i = 0;
         kinds && matcher->runs->len + matcher->walker.search.borrowing && i < events.count; i++) {
        SbcEvent *event = events.items[i];
        bool opens = event->burst ? sbc_lead(event) == event : !event->as_request;
        if (opens && kinds & 1U << event->kind)
            try_opening(matcher, &(Opening){ .event = event }, fit);
    }
}

/* Where a part does not exercise the case by itself, its first steps may lie before it. */
static void borrow(SbcMatcher *matcher)
{
    SbcSearch *search = &matcher->walker.search;
    search->borrowing = matcher->options.part.first && !matcher->exercised;
    if (search->borrowing)
        try_additions(matcher, search->scene.flow->chosen_kinds, SBC_FIT_LOOSE);
    search->borrowing = false;
}

static void match_all(SbcMatcher *matcher)
{
    SbcSearch *search = &matcher->walker.search;
    const SbcFlowRules *flow = search->scene.flow;
    g_autoptr(GArray) openings = g_array_new(FALSE, FALSE, sizeof(Opening));
    add_beginnings(matcher, openings, flow->block.steps);
    guint firsts = openings->len;
    add_beginnings(matcher, openings, late_entry(&flow->block));
    size_t leads = search->scene.trace->leads[flow->block.steps->kind].count;
    search->bound = matcher->options.hasty ? HASTY_BOUND : MAX(LEAST_BOUND, EFFORT / (leads + 1));
    search->spare =
        (matcher->options.hasty ? 0 : EFFORT / 4) + SPARE_EACH * search->scene.trace->events.count;

    SbcFit last = matcher->options.hasty ? SBC_FIT_LATE : SBC_FIT_NO_STIMULUS;
    for (SbcFit fit = SBC_FIT_EXACT; fit <= last; fit++) {
        if (fit == SBC_FIT_NO_STIMULUS)
            borrow(matcher);
        /* What is left over more likely belongs to the latest alert than to a trial before it. But
         * starts that go together are paired from the first on. */
        bool forward =
            fit == SBC_FIT_NO_STIMULUS || (fit == SBC_FIT_EXACT && flow->has_later_starts);
        for (guint i = 0; i < openings->len; i++) {
            guint at = forward || i >= firsts ? i : firsts - 1 - i;
            try_opening(matcher, &g_array_index(openings, Opening, at), fit);
        }
        if (fit >= SBC_FIT_FURTHER)
            try_additions(matcher, flow->sharing_kinds, MIN(fit, SBC_FIT_LOOSE));
    }
}

/* The position of a run's first message that no other run has. */
static uint32_t beginning_of(const SbcMatch *match)
{
    for (size_t i = 0; i < match->slot_count; i++) {
        if (match->slots[i].message && !match->slots[i].shared)
            return match->slots[i].message->position;
    }
    return match->anchor->position;
}

static int by_beginning(const void *a, const void *b)
{
    return SBC_COMPARE(beginning_of(a), beginning_of(b));
}

SbcMatcher *sbc_matcher_new(SbcArena *arena, const SbcScene *scene, SbcMatchOptions options)
{
    SbcEvents events = scene->trace->events;
    SbcOwner *owners = sbc_arena_array(arena, SbcOwner, events.count);
    bool hides = options.part.first || options.part.last || scene->trace->settings->ignored->len;
    for (size_t i = 0; hides && i < events.count; i++) {
        int where = sbc_part_compare(events.items[i], options.part);
        owners[i].ownership = where > 0 || events.items[i]->account == SBC_AS_IGNORED ? SBC_HIDDEN
                              : where < 0                                             ? SBC_EARLIER
                                                                                      : SBC_FREE;
    }
    SbcMatcher *matcher = sbc_arena_array(arena, SbcMatcher, 1);
    matcher->walker.search =
        (SbcSearch){ .scene = *scene, .arena = arena, .owners = owners, .hasty = options.hasty };
    matcher->walker.search.scene.slots = sbc_arena_array(arena, SbcSlot, scene->flow->step_count);
    matcher->walker.slots = g_array_sized_new(FALSE, FALSE, sizeof(SbcSlot), 1);
    matcher->options = options;
    matcher->runs = g_array_new(FALSE, FALSE, sizeof(SbcMatch));
    match_all(matcher);
    matcher->off_table = !matcher->runs->len && !options.table_only;
    if (matcher->off_table)
        match_all(matcher);
    g_array_sort(matcher->runs, by_beginning);
    return matcher;
}

void sbc_matcher_free(SbcMatcher *matcher)
{
    if (matcher) {
        g_array_unref(matcher->walker.slots);
        g_array_unref(matcher->runs);
    }
}

const GArray *sbc_matcher_runs(const SbcMatcher *matcher)
{
    return matcher->runs;
}

bool sbc_matcher_recast(SbcMatcher *matcher, SbcEvents starts, SbcMatch *match)
{
    SbcSearch *search = &matcher->walker.search;
    const SbcFlowRules *flow = search->scene.flow;
    if (!matcher->off_table && !sbc_is_on_table(flow, starts.items[0]->message))
        return false;
    search->cast = starts;
    sbc_walk_flow(&matcher->walker, starts.items[0], flow->block.steps, NULL, match);
    search->cast = (SbcEvents){ 0 };
    size_t taken = 0;
    for (const SbcSlot *slot = match->slots; slot < match->slots + match->slot_count; slot++)
        taken += sbc_has_chosen(slot) && slot->message->kind == SBC_START_REQUEST &&
                 slot->message == sbc_lead(slot->message);
    return taken == starts.count && !sbc_lacks_stimulus(match);
}
