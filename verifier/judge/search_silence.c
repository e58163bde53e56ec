/* Finds the messages that break a silence. */
#include "judge/search.h"

typedef struct {
    const SbcSearch *search;
    SbcSlot *slot;
    const SbcTraced *about;
    SbcTime until;
    SbcTraced *found[SBC_REACH];
    uint32_t count;
} Listener;

/* Notes a message if it breaks the silence. False once later messages cannot. */
static bool hear(Listener *listener, SbcTraced *traced)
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

    sbc_slot_put(listener->slot, traced);
    if (!step->where || !sbc_is_false(sbc_eval(&listener->search->scene, step->where)))
        listener->found[listener->count++] = traced;
    return true;
}

static void listen_for_replies(Listener *listener)
{
    const SbcRequest *request = listener->about->as_request;
    hear(listener, sbc_traced(listener->about->event.response));
    for (const SbcTraced *repeat = request->repeats; repeat; repeat = repeat->next)
        hear(listener, sbc_traced(repeat->event.response));
    for (SbcTraced *traced = request->indications; traced; traced = traced->next) {
        if ((!traced->stray || sbc_shares_half_a_reference(traced, listener->about)) &&
            !hear(listener, traced))
            break;
    }
}

static void listen_on(Listener *listener, const SbcPair *pair)
{
    for (SbcKind kind = 0; kind < SBC_KIND_LIMIT; kind++) {
        SbcList list =
            listener->slot->step->kinds & 1U << kind ? pair->messages[kind] : (SbcList){ 0 };
        size_t i = sbc_list_from(list, listener->slot->cause->position);
        while (i < list.count && hear(listener, list.items[i]))
            i++;
    }
}

void sbc_find_noise(const SbcSearch *search, SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    Listener listener = { .search = search,
                          .slot = slot,
                          .about = sbc_linked_request(search, step) };
    listener.until =
        step->for_ever ? SBC_NEVER : slot->cause->time + sbc_eval_wait(&search->scene, step);

    if (listener.about && step->sender == SBC_MME) {
        listen_for_replies(&listener);
    } else {
        const GPtrArray *pairs = sbc_pairs_around(search, slot);
        for (size_t i = 0; i < pairs->len; i++) {
            if (sbc_is_step_pair(slot, pairs->pdata[i], step->mme))
                listen_on(&listener, pairs->pdata[i]);
        }
    }
    slot->count = listener.count;
    slot->several =
        sbc_arena_copy(search->arena, listener.found, listener.count * sizeof *listener.found);
    sbc_slot_sort(slot);
}
