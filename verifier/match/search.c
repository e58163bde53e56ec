#include "match/search.h"

#include "cbs/meaning.h"

const SbcCheck *sbc_missing_stimulus(const SbcScene *scene)
{
    const SbcChecks *stimulus = &scene->self->step->stimulus;
    for (size_t i = 0; i < stimulus->count; i++) {
        if (sbc_is_false(sbc_eval_check(scene, &stimulus->items[i])))
            return &stimulus->items[i];
    }
    return NULL;
}

bool sbc_is_on_table(const SbcFlowRules *flow, const SbcMessage *message)
{
    const SbcColumn *column = sbc_flow_column(flow, "identifier");
    int64_t identifier = sbc_number(message, SBC_IE_MESSAGE_IDENTIFIER);
    return !column || identifier < 0 ||
           sbc_set_has(sbc_numbers_answer(column->any).set, (uint64_t)identifier);
}

bool sbc_are_alike(const SbcEvent *a, const SbcEvent *b)
{
    uint32_t difference = a->message->reference ^ b->message->reference;
    return difference >> 16 == 0 || sbc_serial_code(difference) == 0;
}

bool sbc_plainly_fails(const SbcTrace *trace, const SbcStep *step, const SbcEvent *event)
{
    SbcIeSet present = event->message->present;
    return (step->required & ~present || step->forbidden & present) &&
           !trace->settings->waivers->len;
}

static bool is_cast(const SbcSearch *search, const SbcEvent *start)
{
    for (size_t i = 0; i < search->cast.count; i++) {
        if (search->cast.items[i] == sbc_lead(start))
            return true;
    }
    return false;
}

bool sbc_may_take(const SbcSearch *search, const SbcStep *step, const SbcEvent *event)
{
    SbcOwnership ownership = sbc_ownership(search, event);
    const SbcEvent *wanted = search->wanted;
    if (search->owners[event->position].held || ownership == SBC_HIDDEN)
        return false;
    if (search->cast.count)
        return event->kind != SBC_START_REQUEST || is_cast(search, event);
    if (!wanted)
        return ownership == SBC_FREE;
    if (event == wanted)
        return step->shares_start || search->borrowing;
    return event->position < wanted->position && (ownership != SBC_EARLIER || search->borrowing);
}

size_t sbc_next_free(SbcSearch *search, SbcKind kind, size_t index)
{
    SbcEvents leads = search->scene.trace->leads[kind];
    if (!search->skips[kind])
        search->skips[kind] = sbc_arena_array(search->arena, uint32_t, leads.count);
    uint32_t *skips = search->skips[kind];
    size_t free = index;
    while (free < leads.count && sbc_ownership(search, leads.items[free]) != SBC_FREE)
        free += MAX(skips[free], 1U);
    while (index < free) {
        size_t next = index + MAX(skips[index], 1U);
        skips[index] = (uint32_t)(free - index);
        index = next;
    }
    return free;
}

void sbc_slot_put(const SbcSearch *search, SbcSlot *slot, SbcEvent *event)
{
    slot->message = event;
    slot->whole = event && event->burst && !(event->as_request && slot->step->alone);
    slot->events = slot->whole ? event->burst->events : sbc_only(search->scene.trace, event);
}

static bool is_chosen(SbcNodeChoice choice, bool same)
{
    return choice == SBC_NODE_ANY || same == (choice == SBC_NODE_SAME);
}

bool sbc_is_step_pair(const SbcSlot *slot, const SbcPair *pair, SbcNodeChoice mme)
{
    const SbcEvent *cause = slot->cause;
    bool same =
        pair->mme == slot->pair->mme || (mme == SBC_NODE_SAME && cause->as_request &&
                                         cause->burst && sbc_events_on(cause->burst->events, pair));
    return is_chosen(slot->step->cbc, pair->cbc == slot->pair->cbc) && is_chosen(mme, same);
}
