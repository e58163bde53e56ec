/* Finds the messages that break a silence. */
#include "match/search.h"

typedef struct {
    SbcSearch *search;
    SbcSlot *slot;
    SbcTime until;
    SbcEvents noise;
} Listener;

/* Notes a message if it breaks the silence, whatever its kind. */
static void note(Listener *listener, SbcEvent *event)
{
    SbcSlot *slot = listener->slot;
    const SbcExpr *where = slot->step->where;
    if (!event || event->position <= slot->cause->position || event->time > listener->until ||
        sbc_ownership(listener->search, event) == SBC_HIDDEN)
        return;
    slot->message = event;
    slot->events = sbc_only(listener->search->scene.trace, event);
    if (!where || !sbc_is_false(sbc_eval(&listener->search->scene, where)))
        sbc_events_add(listener->search->arena, &listener->noise, event);
}

static void hear(Listener *listener, SbcEvent *event)
{
    const SbcStep *step = listener->slot->step;
    if (event && step->kinds & 1U << event->kind && event->sender == step->sender)
        note(listener, event);
}

static void listen_for_replies(Listener *listener, const SbcEvent *about)
{
    const SbcRequest *request = about->as_request;
    hear(listener, about->response);
    for (size_t i = 0; i < request->repeats.count; i++)
        hear(listener, request->repeats.items[i]->response);
    if (listener->slot->step->kinds & 1U << sbc_response_kind(about->kind))
        note(listener, request->error);
    for (size_t i = 0; i < request->indications.count; i++)
        hear(listener, request->indications.items[i]);
    for (size_t i = 0; i < request->strays.count; i++) {
        if (sbc_shares_half_a_reference(request->strays.items[i]->message, about->message))
            hear(listener, request->strays.items[i]);
    }
}

/* One silent MME is stimulus enough. Where some have refused the request, it is about them. */
static void listen_to_mmes(Listener *listener, SbcEvents requests)
{
    bool refused = false;
    for (size_t i = 0; i < requests.count; i++)
        refused |= sbc_is_refused(requests.items[i]);
    bool any_will_do = listener->slot->step->presence.otherwise == SBC_ELSE_STIMULUS;
    for (size_t i = 0; i < requests.count; i++) {
        size_t heard = listener->noise.count;
        if (!any_will_do && refused && !sbc_is_refused(requests.items[i]))
            continue;
        listen_for_replies(listener, requests.items[i]);
        if (any_will_do && listener->noise.count == heard) {
            listener->slot->cause = requests.items[i];
            listener->slot->pair = requests.items[i]->pair;
            listener->noise.count = 0;
            return;
        }
    }
}

static void listen_among(Listener *listener, SbcEvents events, const SbcSlot *about)
{
    const SbcSlot *slot = listener->slot;
    for (size_t i = sbc_events_from(events, slot->cause->position);
         i < events.count && events.items[i]->time <= listener->until; i++) {
        SbcEvent *event = events.items[i];
        bool all = sbc_has(event->message, SBC_IE_STOP_ALL_INDICATOR);
        if (about && (event->account == SBC_AS_RELOAD || all ||
                      (about->whole && event->burst == about->message->burst)))
            continue;
        /* A complaint to another MME is about the like of the cause, or is simply unexpected. */
        if (event->kind == SBC_ERROR_INDICATION && event->pair != slot->pair &&
            slot->step->after != SBC_NO_STEP &&
            !(event->meant && event->meant->kind == slot->cause->kind))
            continue;
        if (sbc_is_step_pair(slot, event->pair, slot->step->mme))
            hear(listener, event);
        if (slot->step->for_ever && listener->noise.count)
            return;
    }
}

void sbc_find_noise(SbcSearch *search, SbcSlot *slot)
{
    const SbcStep *step = slot->step;
    const SbcTrace *trace = search->scene.trace;
    const SbcSlot *about = sbc_linked_slot(&search->scene, step);
    Listener listener = {
        .search = search,
        .slot = slot,
        .until =
            step->for_ever ? SBC_NEVER : slot->cause->time + sbc_eval_wait(&search->scene, step),
    };
    if (about && step->sender == SBC_MME) {
        listen_to_mmes(&listener, about->events);
    } else if (about) {
        for (const SbcAlert *use = about->message->alert;
             use && use->events.items[0]->time <= listener.until; use = use->next_use)
            listen_among(&listener, use->events, about);
        listen_among(&listener, trace->stop_alls, NULL);
    } else {
        bool errors = step->kinds == 1U << SBC_ERROR_INDICATION;
        listen_among(&listener, errors ? trace->leads[SBC_ERROR_INDICATION] : trace->events, NULL);
    }
    sbc_events_sort(listener.noise);
    slot->events = listener.noise;
    slot->message = slot->events.count ? slot->events.items[0] : NULL;
}
