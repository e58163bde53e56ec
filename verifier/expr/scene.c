#include "expr/scene.h"

const SbcSlot *sbc_slot_of(const SbcScene *scene, const SbcExpr *expr)
{
    return expr->step == SBC_THIS_STEP ? scene->self : &scene->slots[expr->step];
}

const SbcSlot *sbc_linked_slot(const SbcScene *scene, const SbcStep *step)
{
    bool linked = step->link != SBC_NO_STEP && scene->slots[step->link].message;
    return linked ? &scene->slots[step->link] : NULL;
}

/* Responses are never read together: one of them stands for the step. */
static const SbcEvent *focus_of(const SbcScene *scene)
{
    bool answers = scene->self->step->type == SBC_STEP_ANSWER;
    return scene->focus || !answers ? scene->focus : scene->self->message;
}

const SbcEvent *sbc_event_of(const SbcScene *scene, const SbcExpr *expr)
{
    const SbcSlot *slot = sbc_slot_of(scene, expr);
    const SbcEvent *focus = slot->events.count < 2 ? NULL : focus_of(scene);
    if (!focus)
        return slot->message;
    if (expr->step == SBC_THIS_STEP)
        return focus;
    const SbcEvent *copy =
        slot->step->type == SBC_STEP_INDICATIONS ? NULL : sbc_events_on(slot->events, focus->pair);
    return copy ? copy : slot->message;
}

SbcEvents sbc_events_of(const SbcScene *scene, const SbcExpr *expr)
{
    const SbcSlot *slot = sbc_slot_of(scene, expr);
    const SbcEvent *focus = slot->events.count < 2 ? NULL : focus_of(scene);
    if (!focus)
        return slot->events;
    bool of_exchange = expr->step == SBC_THIS_STEP || expr->step == scene->self->step->link ||
                       slot->step->type == SBC_STEP_ANSWER;
    bool narrow = scene->per_mme || (!focus->as_request && of_exchange);
    const SbcEvent *event = narrow ? sbc_event_of(scene, expr) : NULL;
    return event && event->pair == focus->pair ? sbc_only(scene->trace, event) : slot->events;
}

const SbcEvent *sbc_scene_now(const SbcScene *scene)
{
    return scene->focus           ? scene->focus
           : scene->self->message ? scene->self->message
                                  : scene->self->cause;
}

const SbcArea *sbc_slot_area(const SbcSlot *slot)
{
    return slot->area    ? slot->area
           : slot->whole ? slot->message->burst->area
                         : slot->message->as_request->area;
}
