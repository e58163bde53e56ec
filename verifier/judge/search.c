#include "judge/search.h"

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

bool sbc_is_on_table(const SbcFlowRules *flow, const SbcMessage *message)
{
    const SbcColumn *column = sbc_flow_column(flow, "identifier");
    int64_t identifier = sbc_number(message, SBC_IE_MESSAGE_IDENTIFIER);
    if (!column || identifier < 0)
        return true;
    SbcSet allowed = { column->any.items, (uint32_t)column->any.count, SBC_SET_OF_NUMBERS };
    return sbc_set_has(allowed, (uint64_t)identifier);
}

SbcTraced *sbc_linked_request(const SbcSearch *search, const SbcStep *step)
{
    return step->link == SBC_NO_STEP ? NULL : search->scene.slots[step->link].message;
}

void sbc_slot_put(SbcSlot *slot, SbcTraced *message)
{
    slot->message = message;
    slot->count = message != NULL;
}

static bool is_chosen(SbcNodeChoice choice, uint32_t node, uint32_t same)
{
    return choice == SBC_NODE_ANY || (node == same) == (choice == SBC_NODE_SAME);
}

const GPtrArray *sbc_pairs_around(const SbcSearch *search, const SbcSlot *slot)
{
    return slot->step->cbc == SBC_NODE_SAME ? slot->pair->centre->pairs
                                            : search->scene.trace->pairs;
}

bool sbc_is_step_pair(const SbcSlot *slot, const SbcPair *pair, SbcNodeChoice mme)
{
    return is_chosen(slot->step->cbc, pair->cbc, slot->pair->cbc) &&
           is_chosen(mme, pair->mme, slot->pair->mme);
}

static int by_position(const void *a, const void *b)
{
    return (*(SbcTraced *const *)a)->position < (*(SbcTraced *const *)b)->position ? -1 : 1;
}

void sbc_slot_sort(SbcSlot *slot)
{
    qsort(slot->several, slot->count, sizeof *slot->several, by_position);
    slot->message = slot->count ? slot->several[slot->count - 1] : NULL;
}

void sbc_search(SbcSearch *search, SbcSlot *slot)
{
    const SbcTraced *request = sbc_linked_request(search, slot->step);
    if (!slot->pair)
        return;
    switch (slot->step->type) {
    case SBC_STEP_SEND:
        sbc_find_sent(search, slot);
        break;
    case SBC_STEP_ANSWER:
        sbc_slot_put(slot, sbc_traced(request->event.response));
        slot->near_miss = slot->message && slot->message->stray;
        break;
    case SBC_STEP_INDICATIONS:
        sbc_find_indications(search, slot, request);
        break;
    case SBC_STEP_ONE_INDICATION:
        sbc_find_one_indication(search, slot, request);
        break;
    case SBC_STEP_SILENCE:
        sbc_find_noise(search, slot);
        break;
    default:
        break;
    }
}
