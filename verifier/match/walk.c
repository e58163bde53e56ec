#include "match/walk.h"

#include "trace/evidence.h"

/* What a match has come to, and all that must be put back to try another option. */
typedef struct {
    const SbcEvent *cursor; /* the last message that a step chose */
    SbcEvent *wanted;
    SbcMatch match;
} Progress;

typedef struct {
    SbcSearch *search;
    GArray *slots;
    Progress progress;
    SbcEvent *anchor;
    const SbcStep *anchor_step;
    const SbcArea *area;
    const SbcPair *each_pair; /* while search->one_pair */
    uint16_t each_mme;
} Walk;

static SbcSlot *slot_at(const Walk *walk, size_t index)
{
    return &g_array_index(walk->slots, SbcSlot, index);
}

static void hold(Walk *walk, const SbcSlot *slot, bool held)
{
    if (sbc_has_chosen(slot))
        walk->search->owners[slot->message->position].held = held;
}

/* Takes back the steps from an index on. */
static void let_go(Walk *walk, size_t from)
{
    for (size_t i = from; i < walk->slots->len; i++) {
        hold(walk, slot_at(walk, i), false);
        walk->search->scene.slots[slot_at(walk, i)->step->index] = (SbcSlot){ 0 };
    }
}

/* The message that a step follows, or NULL if it needs one that did not come. */
static const SbcEvent *cause_of(const Walk *walk, const SbcStep *step)
{
    const SbcSlot *slots = walk->search->scene.slots;
    const SbcEvent *link = step->link == SBC_NO_STEP ? NULL : slots[step->link].message;
    if (step->link != SBC_NO_STEP && !link && step != walk->anchor_step)
        return NULL;
    if (step->after != SBC_NO_STEP)
        return slots[step->after].message;
    bool reply = step->type != SBC_STEP_SEND && step->sender == SBC_MME;
    return link && reply ? link : walk->progress.cursor;
}

/* Whether any MME has accepted a request that asks for indications. */
static bool are_indications_due(SbcEvents requests)
{
    for (size_t i = 0; i < requests.count; i++) {
        if (sbc_asks_for_indications(requests.items[i]) && sbc_is_accepted(requests.items[i]))
            return true;
    }
    return false;
}

static bool lacks_stimulus(const SbcScene *scene)
{
    const SbcSlot *slot = scene->self;
    const SbcStep *step = slot->step;
    bool needed = step->presence.otherwise == SBC_ELSE_STIMULUS;
    if (step->type == SBC_STEP_SILENCE)
        return needed && slot->message;
    if (step->type != SBC_STEP_CHECKS && !slot->message &&
        step->presence.otherwise != SBC_ELSE_FAIL)
        return needed;
    if (step->type == SBC_STEP_INDICATIONS && !slot->message && step->stimulus.count)
        return !are_indications_due(sbc_linked_slot(scene, step)->events);
    return sbc_missing_stimulus(scene) != NULL;
}

static void fill(Walk *walk, SbcSlot *slot)
{
    static void (*const finders[])(SbcSearch *, SbcSlot *) = {
        [SBC_STEP_SEND] = sbc_find_sent,
        [SBC_STEP_ANSWER] = sbc_find_responses,
        [SBC_STEP_INDICATIONS] = sbc_find_indications,
        [SBC_STEP_ONE_INDICATION] = sbc_find_one_indication,
        [SBC_STEP_SILENCE] = sbc_find_noise,
    };
    SbcSearch *search = walk->search;
    SbcMatch *match = &walk->progress.match;
    const SbcStep *step = slot->step;
    if (step == walk->anchor_step) {
        sbc_slot_put(search, slot, walk->anchor);
        slot->area = walk->area;
        return;
    }
    /* The first step has no message if it came before the capture. */
    if (step == search->scene.flow->block.steps || step->type == SBC_STEP_CHECKS || !slot->pair)
        return;
    search->wanted = walk->progress.wanted;
    search->fit = match->fit;
    search->untied = search->cut_short = false;
    finders[step->type](search, slot);
    match->fit = search->fit;
    match->untied |= search->untied;
    match->cut_short |= search->cut_short;
}

static void walk_step(Walk *walk, const SbcStep *step)
{
    SbcScene *scene = &walk->search->scene;
    Progress *progress = &walk->progress;
    SbcSlot *slot = &scene->slots[step->index];
    *slot = (SbcSlot){ .step = step, .cause = cause_of(walk, step) };
    scene->self = slot;
    if (!slot->cause || (step->guard && sbc_is_false(sbc_eval(scene, step->guard)))) {
        *slot = (SbcSlot){ 0 };
        return;
    }
    slot->pair = walk->search->one_pair ? walk->each_pair : slot->cause->pair;
    slot->wanted_mme = walk->each_mme;
    fill(walk, slot);
    slot->lacks_stimulus = lacks_stimulus(scene);
    sbc_arena_reset(scene->scratch);

    /* In haste, a step that cannot pass ends the walk as one that lacks its stimulus does. */
    if (slot->lacks_stimulus || (walk->search->hasty && sbc_has_chosen(slot) &&
                                 sbc_plainly_fails(scene->trace, step, slot->message)))
        progress->match.fit = SBC_FIT_NO_STIMULUS;
    if (sbc_has_chosen(slot))
        progress->cursor = slot->message;
    /* What leads up to a further run's own message is another run's to judge. */
    if (progress->wanted && slot->message == progress->wanted)
        progress->wanted = NULL;
    slot->shared =
        progress->wanted &&
        sbc_ownership(walk->search, slot->message ? slot->message : slot->cause) == SBC_TAKEN;
    hold(walk, slot, true);
    g_array_append_vals(walk->slots, slot, 1);
}

static void walk_block(Walk *walk, const SbcBlock *block);

/* How an option came out. The members rank it, the first foremost: the lower the better. */
typedef struct {
    bool lacks_wanted, lacks_stimulus, loose;
    uint32_t position; /* of the message that opens it */
    SbcFit fit;
} Trial;

static bool is_better(const Trial *a, const Trial *b)
{
    if (a->lacks_wanted != b->lacks_wanted)
        return b->lacks_wanted;
    if (a->lacks_stimulus != b->lacks_stimulus)
        return b->lacks_stimulus;
    if (a->loose != b->loose)
        return b->loose;
    return a->position != b->position ? a->position < b->position : a->fit < b->fit;
}

static Trial try_option(Walk *walk, const SbcBlock *option)
{
    Progress before = walk->progress;
    guint first = walk->slots->len;
    walk_block(walk, option);
    const SbcSlot *slot = first < walk->slots->len ? slot_at(walk, first) : NULL;
    bool opened = slot && slot->message;
    bool sent = opened && slot->step->type == SBC_STEP_SEND;
    SbcFit fit = walk->progress.match.fit;
    Trial trial = { walk->progress.wanted != NULL, fit == SBC_FIT_NO_STIMULUS, fit == SBC_FIT_LOOSE,
                    sent ? slot->message->position : UINT32_MAX - opened, fit };
    let_go(walk, first);
    g_array_set_size(walk->slots, first);
    walk->progress = before;
    return trial;
}

static void walk_options(Walk *walk, const SbcStep *step)
{
    size_t best = 0;
    Trial best_trial = { 0 };
    for (size_t i = 0; i < step->block_count; i++) {
        Trial trial = try_option(walk, &step->blocks[i]);
        if (i == 0 || is_better(&trial, &best_trial)) {
            best = i;
            best_trial = trial;
        }
    }
    if (walk->search->hasty && best_trial.lacks_stimulus) {
        walk->progress.match.fit = SBC_FIT_NO_STIMULUS;
        return;
    }
    const SbcEvent *cursor = walk->progress.cursor;
    size_t first = walk->slots->len;
    walk_block(walk, &step->blocks[best]);
    SbcMatch *match = &walk->progress.match;
    for (size_t i = first; sbc_lacks_stimulus(match) && i < walk->slots->len; i++)
        slot_at(walk, i)->moot = !slot_at(walk, i)->lacks_stimulus;
    /* Only a message that a step sends, or the stimulus, shows that an option was taken. */
    if (!match->option && (!sbc_lacks_stimulus(match) || walk->progress.cursor != cursor)) {
        match->option = &step->blocks[best];
        match->option_number = (unsigned)best + 1;
    }
}

/* Whether the tester lists the pair's MME, or without a list whether its association is live. */
static bool is_due(const Walk *walk, const SbcPair *pair)
{
    const SbcTrace *trace = walk->search->scene.trace;
    const GArray *listed = trace->settings->mmes;
    const SbcNode *mme = &trace->topology->nodes[pair->mme];
    for (size_t i = 0; i < listed->len; i++) {
        if (sbc_node_has_address(mme, &g_array_index(listed, SbcAddress, i)))
            return true;
    }
    return (!listed->len && mme->last_frame && sbc_is_connected(pair, walk->anchor->time)) ||
           sbc_alert_leg(walk->anchor->alert, pair);
}

static void walk_for_mme(Walk *walk, const SbcBlock *block, const SbcPair *pair, size_t wanted)
{
    const SbcEvent *cursor = walk->progress.cursor;
    walk->search->one_pair = true;
    walk->each_pair = pair;
    walk->each_mme = (uint16_t)wanted;
    walk_block(walk, block);
    walk->search->one_pair = false;
    walk->each_mme = 0;
    walk->progress.cursor = cursor;
}

static void walk_each_other_mme(Walk *walk, const SbcBlock *block)
{
    const SbcTrace *trace = walk->search->scene.trace;
    const GPtrArray *pairs = walk->anchor->pair->of_cbc;
    for (size_t i = 0; i < pairs->len; i++) {
        if (pairs->pdata[i] != walk->anchor->pair && is_due(walk, pairs->pdata[i]))
            walk_for_mme(walk, block, pairs->pdata[i], 0);
    }

    const GArray *listed = trace->settings->mmes;
    for (size_t k = 0; k < listed->len; k++) {
        bool known = false;
        for (size_t i = 0; !known && i < pairs->len; i++) {
            const SbcPair *pair = pairs->pdata[i];
            known = sbc_node_has_address(&trace->topology->nodes[pair->mme],
                                         &g_array_index(listed, SbcAddress, k));
        }
        if (!known)
            walk_for_mme(walk, block, NULL, k + 1);
    }
}

static void walk_block(Walk *walk, const SbcBlock *block)
{
    for (size_t i = 0; i < block->count && !sbc_lacks_stimulus(&walk->progress.match); i++) {
        const SbcStep *step = &block->steps[i];
        if (step->type == SBC_STEP_OPTIONS)
            walk_options(walk, step);
        else if (step->type == SBC_STEP_EACH_OTHER_MME)
            walk_each_other_mme(walk, step->blocks);
        else
            walk_step(walk, step);
    }
}

bool sbc_walk_flow(SbcWalker *walker, SbcEvent *anchor, const SbcStep *step, const SbcArea *area,
                   SbcMatch *match)
{
    SbcSearch *search = &walker->search;
    SbcEvent *wanted = search->wanted;
    Walk walk = {
        .search = search,
        .slots = g_array_set_size(walker->slots, 0),
        .progress = { .cursor = anchor, .wanted = wanted, .match = { .anchor = anchor } },
        .anchor = anchor,
        .anchor_step = step,
        .area = area,
    };
    walk_block(&walk, &search->scene.flow->block);
    let_go(&walk, 0);
    search->wanted = wanted;
    *match = walk.progress.match;
    match->slots = slot_at(&walk, 0);
    match->slot_count = walk.slots->len;
    return !walk.progress.wanted;
}
