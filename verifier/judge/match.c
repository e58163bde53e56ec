#include "judge/match.h"

/* What trying a run has come to so far. */
typedef struct {
    const SbcTraced *cursor; /* the last message that a step sent */
    const SbcBlock *option;
    unsigned option_number;
    bool lacks_stimulus;
    bool incomplete; /* a message that a step sends is missing */
    guint slot_count;
} Progress;

typedef struct {
    SbcSearch search;
    GArray *slots; /* of SbcSlot, in the flow's order */
    Progress progress;
    SbcTraced *anchor;
    const SbcStep *anchor_step;
    const SbcPair *each_pair; /* while search.one_pair */
    uint32_t each_mme;
    GArray *matches;
} Matcher;

SbcTraced *sbc_second_mme_request(const SbcTraced *request)
{
    const SbcAlert *alert = request->as_request->alert;
    const SbcSpread *spread =
        request->event.kind == SBC_START_REQUEST ? &alert->starts : &alert->stops;
    return spread->first && spread->first->pair != request->pair ? spread->first
                                                                 : spread->elsewhere;
}

static SbcSlot *slot_at(const Matcher *matcher, size_t index)
{
    return &g_array_index(matcher->slots, SbcSlot, index);
}

/* Whether a step has chosen one message, which later steps follow and no other run may take. */
static bool has_chosen(const SbcSlot *slot)
{
    return slot->message &&
           (slot->step->type == SBC_STEP_SEND || slot->step->type == SBC_STEP_ONE_INDICATION);
}

static void set_owner(Matcher *matcher, const SbcSlot *slot, SbcOwnership owner)
{
    if (has_chosen(slot))
        matcher->search.owners[slot->message->position] = (uint8_t)owner;
}

/* Takes back all steps since an earlier point. */
static void go_back(Matcher *matcher, Progress to)
{
    for (size_t i = to.slot_count; i < matcher->slots->len; i++) {
        const SbcSlot *slot = slot_at(matcher, i);
        if (slot->message && matcher->search.owners[slot->message->position] == SBC_HELD)
            set_owner(matcher, slot, SBC_FREE);
        matcher->search.scene.slots[slot->step->index] = (SbcSlot){ 0 };
    }
    g_array_set_size(matcher->slots, to.slot_count);
    matcher->progress = to;
}

/* The message that a step follows, or NULL if it needs one that did not come. */
static const SbcTraced *cause_of(const Matcher *matcher, const SbcStep *step)
{
    const SbcSlot *slots = matcher->search.scene.slots;
    const SbcTraced *link = step->link == SBC_NO_STEP ? NULL : slots[step->link].message;
    if (step->link != SBC_NO_STEP && !link && step != matcher->anchor_step)
        return NULL;
    if (step->after != SBC_NO_STEP)
        return slots[step->after].message;
    bool reply = step->type != SBC_STEP_SEND && step->sender == SBC_MME;
    return link && reply ? link : matcher->progress.cursor;
}

static bool lacks_stimulus(const Matcher *matcher, const SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    bool needed = step->presence.otherwise == SBC_ELSE_STIMULUS;
    if (step->type == SBC_STEP_SILENCE)
        return needed && slot->count;
    if (step->type != SBC_STEP_CHECKS && !slot->count && step->presence.otherwise != SBC_ELSE_FAIL)
        return needed;
    return sbc_missing_stimulus(&matcher->search.scene) != NULL;
}

static void match_step(Matcher *matcher, const SbcStep *step)
{
    SbcScene *scene = &matcher->search.scene;
    Progress *progress = &matcher->progress;
    SbcSlot *slot = &scene->slots[step->index];
    *slot = (SbcSlot){ .step = step, .cause = cause_of(matcher, step) };
    scene->self = slot;
    if (!slot->cause || (step->guard && sbc_is_false(sbc_eval(scene, step->guard)))) {
        *slot = (SbcSlot){ 0 };
        return;
    }
    slot->pair = matcher->search.one_pair ? matcher->each_pair : slot->cause->pair;
    slot->wanted_mme = matcher->each_mme;

    if (step == matcher->anchor_step) {
        slot->message = matcher->anchor;
        slot->count = 1;
    } else if (step != scene->flow->block.steps) { /* else it came before the capture */
        sbc_search(&matcher->search, slot);
    }
    progress->lacks_stimulus = slot->lacks_stimulus = lacks_stimulus(matcher, slot);
    sbc_arena_reset(scene->scratch);

    if (has_chosen(slot))
        progress->cursor = slot->message;
    if (!slot->message && step->type == SBC_STEP_SEND)
        progress->incomplete |= step->presence.otherwise < SBC_ELSE_UNCHECKED;
    set_owner(matcher, slot, SBC_HELD);
    g_array_append_vals(matcher->slots, slot, 1);
    progress->slot_count++;
    matcher->search.opens_option = false;
}

static void match_block(Matcher *matcher, const SbcBlock *block);

/* The better option has the lower rank: it has its stimulus, begins sooner and fits better. */
static uint64_t rank_of_option(const Matcher *matcher, guint first_slot)
{
    const SbcSlot *slot = first_slot < matcher->slots->len ? slot_at(matcher, first_slot) : NULL;
    bool sent = slot && slot->message && slot->step->type == SBC_STEP_SEND;
    uint64_t position = sent ? slot->message->position : UINT32_MAX - (slot && slot->message);
    const SbcTraced *about = sent && slot->step->link != SBC_NO_STEP
                                 ? matcher->search.scene.slots[slot->step->link].message
                                 : NULL;
    bool unlike = about && !sbc_shares_half_a_reference(about, slot->message);
    return (uint64_t)matcher->progress.lacks_stimulus << 40 | position << 1 | unlike;
}

static void match_option(Matcher *matcher, const SbcBlock *option)
{
    matcher->search.opens_option = true;
    match_block(matcher, option);
    matcher->search.opens_option = false;
}

static void match_options(Matcher *matcher, const SbcStep *step)
{
    Progress before = matcher->progress;
    size_t best = 0;
    uint64_t best_rank = UINT64_MAX;
    for (size_t i = 0; i < step->block_count; i++) {
        match_option(matcher, &step->blocks[i]);
        uint64_t rank = rank_of_option(matcher, before.slot_count);
        if (rank < best_rank) {
            best = i;
            best_rank = rank;
        }
        go_back(matcher, before);
    }

    match_option(matcher, &step->blocks[best]);
    for (size_t i = before.slot_count; matcher->progress.lacks_stimulus && i < matcher->slots->len;
         i++)
        slot_at(matcher, i)->moot = !slot_at(matcher, i)->lacks_stimulus;
    /* Only a message that a step sends, or the stimulus, shows that an option was taken. */
    bool shown = !matcher->progress.lacks_stimulus || matcher->progress.cursor != before.cursor;
    if (shown && !before.option) {
        matcher->progress.option = &step->blocks[best];
        matcher->progress.option_number = (unsigned)best + 1;
    }
}

static bool has_address(const SbcNode *node, const SbcAddress *address)
{
    for (size_t i = 0; i < node->address_count; i++) {
        if (sbc_address_equal(&node->addresses[i], address))
            return true;
    }
    return false;
}

/* Whether the tester lists the pair's MME, or without a list whether its association is live. */
static bool is_due(const Matcher *matcher, const SbcPair *pair)
{
    const GArray *listed = matcher->search.scene.options->settings->mmes;
    const SbcNode *mme = &matcher->search.scene.trace->topology->nodes[pair->mme];
    for (size_t i = 0; i < listed->len; i++) {
        if (has_address(mme, &g_array_index(listed, SbcAddress, i)))
            return true;
    }
    for (size_t i = 0; !listed->len && mme->last_frame && i < pair->flows->len; i++) {
        const SbcFlow *flow = pair->flows->pdata[i];
        if (flow->up <= matcher->anchor->time && matcher->anchor->time < flow->down)
            return true;
    }
    const SbcRequest *request = matcher->anchor->as_request;
    for (const SbcLeg *leg = request ? request->alert->legs : NULL; leg; leg = leg->next_of_alert) {
        if (leg->pair == pair)
            return true;
    }
    return false;
}

static void match_for_mme(Matcher *matcher, const SbcBlock *block, const SbcPair *pair,
                          size_t wanted)
{
    const SbcTraced *cursor = matcher->progress.cursor;
    matcher->search.one_pair = true;
    matcher->each_pair = pair;
    matcher->each_mme = (uint32_t)wanted;
    match_block(matcher, block);
    matcher->search.one_pair = false;
    matcher->each_mme = 0;
    matcher->progress.cursor = cursor;
}

static void match_each_other_mme(Matcher *matcher, const SbcBlock *block)
{
    const SbcScene *scene = &matcher->search.scene;
    const GPtrArray *pairs = matcher->anchor->pair->centre->pairs;
    for (size_t i = 0; i < pairs->len; i++) {
        if (pairs->pdata[i] != matcher->anchor->pair && is_due(matcher, pairs->pdata[i]))
            match_for_mme(matcher, block, pairs->pdata[i], 0);
    }

    const GArray *listed = scene->options->settings->mmes;
    for (size_t k = 0; k < listed->len; k++) {
        bool known = false;
        for (size_t i = 0; !known && i < pairs->len; i++) {
            const SbcPair *pair = pairs->pdata[i];
            known = has_address(&scene->trace->topology->nodes[pair->mme],
                                &g_array_index(listed, SbcAddress, k));
        }
        if (!known)
            match_for_mme(matcher, block, NULL, k + 1);
    }
}

static void match_block(Matcher *matcher, const SbcBlock *block)
{
    for (size_t i = 0; i < block->count && !matcher->progress.lacks_stimulus; i++) {
        const SbcStep *step = &block->steps[i];
        if (step->type == SBC_STEP_OPTIONS)
            match_options(matcher, step);
        else if (step->type == SBC_STEP_EACH_OTHER_MME)
            match_each_other_mme(matcher, step->blocks);
        else
            match_step(matcher, step);
    }
}

static void keep_run(Matcher *matcher, bool off_table)
{
    for (size_t i = 0; i < matcher->slots->len; i++) {
        const SbcSlot *slot = slot_at(matcher, i);
        for (size_t k = 0; k < slot->count; k++) /* those that break a silence too */
            matcher->search.owners[sbc_slot_message(slot, k)->position] = SBC_TAKEN;
        const SbcTraced *copy =
            slot->message && slot->step->one_mme.id ? sbc_second_mme_request(slot->message) : NULL;
        if (copy)
            matcher->search.owners[copy->position] = SBC_TAKEN;
    }
    SbcMatch match = {
        .slots = sbc_arena_copy(matcher->search.arena, matcher->slots->data,
                                matcher->slots->len * sizeof(SbcSlot)),
        .slot_count = matcher->slots->len,
        .anchor = matcher->anchor,
        .option = matcher->progress.option,
        .option_number = matcher->progress.option_number,
        .lacks_stimulus = matcher->progress.lacks_stimulus,
        .off_table = off_table,
    };
    g_array_append_val(matcher->matches, match);
    matcher->search.exercised |= !match.lacks_stimulus;
}

/* Which runs a pass keeps. */
typedef enum {
    WHOLE,   /* those that lack no message */
    FURTHER, /* those that begin with a taken start, for a step that shares it */
    ALL,
} Keeping;

/* One go at all the messages that may begin a run. */
typedef struct {
    SbcFit fit;
    bool
        backwards; /* what is left more likely belongs to the latest alert than to a trial before */
    Keeping keeps;
} Pass;

static const Pass passes[] = {
    { SBC_FIT_PREFERRED, false, WHOLE },   { SBC_FIT_EXACT, false, WHOLE },
    { SBC_FIT_ONE_MISMATCH, true, WHOLE }, { SBC_FIT_ANY, true, WHOLE },
    { SBC_FIT_EXACT, true, FURTHER },      { SBC_FIT_ANY, false, ALL },
};

static bool is_worth_keeping(const Matcher *matcher, Keeping keeps)
{
    if (keeps == ALL || matcher->progress.lacks_stimulus)
        return keeps == ALL;
    for (size_t i = 1; keeps == FURTHER && i < matcher->slots->len; i++) {
        if (slot_at(matcher, i)->step->shares_start && has_chosen(slot_at(matcher, i)))
            return true;
    }
    return keeps == WHOLE && !matcher->progress.incomplete;
}

/* True if it keeps a run. */
static bool try_anchor(Matcher *matcher, const Pass *pass, bool off_table)
{
    uint8_t *owner = &matcher->search.owners[matcher->anchor->position];
    uint8_t before = *owner;
    if (before != (pass->keeps == FURTHER ? SBC_TAKEN : SBC_FREE))
        return false;
    matcher->progress.cursor = matcher->anchor;
    match_block(matcher, &matcher->search.scene.flow->block);
    bool kept = is_worth_keeping(matcher, pass->keeps);
    if (kept)
        keep_run(matcher, off_table);
    go_back(matcher, (Progress){ 0 });
    *owner = kept ? SBC_TAKEN : before;
    return kept;
}

static void match_anchors(Matcher *matcher, const SbcStep *step, const GPtrArray *anchors,
                          bool off_table)
{
    matcher->anchor_step = step;
    for (const Pass *pass = passes; pass < passes + G_N_ELEMENTS(passes); pass++) {
        if (pass->keeps == FURTHER && !matcher->search.scene.flow->shares_starts)
            continue;
        matcher->search.fit = pass->fit;
        for (size_t i = 0; i < anchors->len; i++) {
            matcher->anchor = anchors->pdata[pass->backwards ? anchors->len - 1 - i : i];
            while (try_anchor(matcher, pass, off_table))
                continue;
        }
    }
}

/* The messages that may begin a run at a step. At any but the first, they are stops of alerts
 * that were started before the capture. */
static GPtrArray *find_anchors(const SbcScene *scene, const SbcStep *step, bool table_only)
{
    GPtrArray *anchors = g_ptr_array_new();
    for (size_t i = 0; step && i < scene->trace->messages.count; i++) {
        SbcTraced *traced = scene->trace->messages.items[i];
        const SbcRequest *request = traced->as_request;
        if (traced->event.kind != step->kind || traced->event.sender != step->sender ||
            (request && (request->original || request->reload)) ||
            (request && request->leg && step != scene->flow->block.steps))
            continue;
        if (!table_only || sbc_is_on_table(scene->flow, sbc_message(traced)))
            g_ptr_array_add(anchors, traced);
    }
    return anchors;
}

/* The step at which a run can begin if the first may have come before the capture, or NULL. */
static const SbcStep *late_entry(const SbcBlock *block)
{
    bool possible = block->steps[0].presence.otherwise == SBC_ELSE_UNCHECKED && block->count > 1 &&
                    block->steps[1].type == SBC_STEP_SEND &&
                    block->steps[1].kind == SBC_STOP_REQUEST;
    return possible ? &block->steps[1] : NULL;
}

static int by_anchor(const void *a, const void *b)
{
    uint32_t x = ((const SbcMatch *)a)->anchor->position;
    uint32_t y = ((const SbcMatch *)b)->anchor->position;
    return (x > y) - (x < y);
}

GArray *sbc_match_runs(SbcArena *arena, const SbcScene *scene, bool table_only)
{
    uint8_t *owners = sbc_arena_alloc(arena, scene->trace->messages.count);
    g_autoptr(GArray) slots = g_array_new(FALSE, FALSE, sizeof(SbcSlot));
    Matcher matcher = {
        .search = { .scene = *scene, .arena = arena, .owners = owners },
        .slots = slots,
        .matches = g_array_new(FALSE, FALSE, sizeof(SbcMatch)),
    };
    const SbcBlock *block = &scene->flow->block;
    for (int off_table = 0; off_table <= !table_only && !matcher.matches->len; off_table++) {
        g_autoptr(GPtrArray) firsts = find_anchors(scene, block->steps, !off_table);
        g_autoptr(GPtrArray) latecomers = find_anchors(scene, late_entry(block), !off_table);
        match_anchors(&matcher, block->steps, firsts, off_table);
        match_anchors(&matcher, late_entry(block), latecomers, off_table);
    }
    g_array_sort(matcher.matches, by_anchor);
    return matcher.matches;
}
