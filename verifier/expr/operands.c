#include "expr/operands.h"

#include "cbs/meaning.h"

#define BEFORE_THE_CAPTURE "Begin the capture before the alert is started"

const SbcUnknown sbc_unknown_cells = { "the area is not given as cells", NULL };
static const SbcUnknown no_message = { "it needs a message that is not in the capture", NULL };
static const SbcUnknown no_start = { "the alert's start is not in the capture",
                                     BEFORE_THE_CAPTURE };
static const SbcUnknown in_5gs = { "the area is given as 5GS places, which are not compared",
                                   NULL };
static const SbcUnknown faulty = { "it builds on an IE that has already failed", NULL };
static const SbcUnknown no_language = { "the message does not name its language", NULL };

static const SbcAnswer absent = { .tag = SBC_VALUE_ABSENT };

static SbcAnswer set_of_ies(SbcArena *arena, SbcIeSet ies)
{
    uint64_t *items = sbc_arena_array(arena, uint64_t, sbc_ie_count(ies));
    SbcSet set = { items, 0, SBC_SET_OF_NUMBERS };
    for (; ies; ies &= ies - 1)
        items[set.count++] = (uint64_t)__builtin_ctzll(ies);
    return sbc_set_answer(set);
}

static const SbcEvent *request_of(const SbcEvent *reply)
{
    return reply->request ? reply->request : reply->meant;
}

/* The places that an IE lists. Where two MMEs were given the same cell, one may report it and the
 * other call its eNB empty: such an eNB is left out. */
static SbcSet places_of(SbcArena *arena, const SbcEvent *event, SbcIeId ie)
{
    SbcSet places = sbc_places(event->message, ie);
    const SbcEvent *request = event->request;
    if (ie != SBC_IE_BROADCAST_EMPTY_AREA_LIST || !places.count || !request || !request->burst ||
        request->burst->events.count < 2)
        return places;
    SbcSet own = sbc_set_owners(arena, places, request->as_request->reported);
    SbcSet rest = places;
    for (size_t i = 0; i < request->burst->events.count; i++) {
        SbcSet reported = request->burst->events.items[i]->as_request->reported;
        rest = sbc_set_without(arena, rest, sbc_set_owners(arena, places, reported));
    }
    return sbc_set_union(arena, rest, own);
}

static SbcAnswer read_places(const SbcScene *scene, const SbcExpr *expr, const SbcSlot *slot)
{
    SbcArena *arena = scene->scratch;
    SbcEvents events = sbc_events_of(scene, expr);
    for (size_t i = 0; i < events.count; i++) {
        if (events.items[i]->message->faults->broken & SBC_BIT(expr->ie))
            return sbc_unknown_answer(&faulty);
    }
    /* Of a start whose alert has changed since, the lists are those that it would have by now. */
    if (slot->area && (expr->ie == SBC_IE_LIST_OF_TAIS || expr->ie == SBC_IE_WARNING_AREA_LIST)) {
        SbcSet listed = sbc_places(slot->message->message, expr->ie);
        if (listed.count && slot->area->as[listed.kind].count)
            return sbc_set_answer(slot->area->as[listed.kind]);
    }
    if (events.count == 1)
        return sbc_set_answer(places_of(arena, events.items[0], expr->ie));
    SbcBurst *burst = NULL;
    if (slot->whole)
        burst = slot->message->burst ? slot->message->burst : slot->message->request->burst;
    SbcSet all = burst ? sbc_burst_places(scene->trace->arena, burst, expr->ie)
                       : sbc_events_places(arena, events, expr->ie);
    if (expr->ie != SBC_IE_BROADCAST_EMPTY_AREA_LIST || !all.count)
        return sbc_set_answer(all);

    g_autoptr(GArray) enbs = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    for (size_t i = 0; i < events.count; i++) {
        SbcSet own = places_of(arena, events.items[i], expr->ie);
        g_array_append_vals(enbs, own.items, own.count);
    }
    return sbc_set_answer(sbc_set_of_array(arena, enbs, all.kind));
}

static SbcAnswer area_answer(const SbcArea *area, const SbcEvent *request, bool as_cells)
{
    if (!area)
        return sbc_unknown_answer(sbc_lists_5gs_area(request->message) ? &in_5gs
                                  : request->as_request->leg           ? &faulty
                                                                       : &no_start);
    if (!as_cells)
        return (SbcAnswer){ SBC_VALUE_AREA, .area = area };
    return area->as[SBC_CELLS].count ? sbc_set_answer(area->as[SBC_CELLS])
                                     : sbc_unknown_answer(&sbc_unknown_cells);
}

static SbcAnswer read_area(const SbcScene *scene, const SbcExpr *expr, const SbcSlot *slot)
{
    SbcEvents events = sbc_events_of(scene, expr);
    const SbcEvent *request = events.items[0];
    bool as_cells = expr->field == SBC_FIELD_CELLS;
    /* A stop that misses its alert, and lists no area, is meant for that alert's. */
    const SbcSlot *alert = sbc_linked_slot(scene, slot->step);
    if (alert && request->meant && !sbc_has(request->message, SBC_IE_WARNING_AREA_LIST))
        return area_answer(sbc_slot_area(alert), alert->message, as_cells);
    bool one_copy = events.count < slot->events.count;
    return area_answer(one_copy ? request->as_request->area : sbc_slot_area(slot), request,
                       as_cells);
}

static SbcAnswer read_share(const SbcScene *scene, const SbcSlot *slot)
{
    const SbcEvent *copy = sbc_events_on(slot->events, sbc_scene_now(scene)->pair);
    if (copy)
        return area_answer(copy->as_request->area, copy, false);
    /* The alert may have come to that MME by another start. */
    for (const SbcLeg *leg = slot->message->alert->legs; slot->area && leg; leg = leg->next) {
        if (leg->pair == sbc_scene_now(scene)->pair)
            return area_answer(slot->area, slot->message, false);
    }
    return sbc_set_answer((SbcSet){ .kind = SBC_CELLS });
}

SbcIeSet sbc_odd_ies(const SbcEvent *event)
{
    const SbcMessage *message = event->message;
    const SbcEvent *request =
        sbc_replies_to(event) == SBC_UNKNOWN_MESSAGE ? NULL : request_of(event);
    SbcIeSet odd = message->faults->odd;
    for (SbcIeId ie = 0; request && event->nameless && ie < SBC_IE_LIMIT; ie++) {
        if ((SBC_BIT(ie) & SBC_REFERENCE_IES) && sbc_has(message, ie) &&
            !sbc_same_ie(message, request->message, ie))
            odd |= SBC_BIT(ie);
    }
    const SbcArea *area = request && !event->nameless ? request->as_request->area : NULL;
    SbcIeId list = sbc_cells_ie(event->kind);
    if (list && area && area->as[SBC_CELLS].count &&
        !sbc_set_within(sbc_places(message, list), area->as[SBC_CELLS]))
        odd |= SBC_BIT(list);
    return odd;
}

/* Whether an indication only calls eNBs empty that owe its MME no cell. */
static bool is_idle(SbcArena *arena, const SbcEvent *event)
{
    const SbcIeId list = SBC_IE_BROADCAST_EMPTY_AREA_LIST;
    const SbcEvent *request = request_of(event);
    if (!request || !request->as_request || !sbc_places(event->message, list).count)
        return false;
    SbcSet empty = places_of(arena, event, list);
    const SbcArea *area = request->as_request->area;
    bool has_cells = area && area->as[SBC_CELLS].count;
    return (has_cells ? sbc_set_owners(arena, empty, area->as[SBC_CELLS]) : empty).count == 0;
}

static SbcAnswer read_ie(const SbcExpr *expr, const SbcItem *item)
{
    if (expr->type == SBC_TYPE_NUMBER)
        return sbc_number_answer(item->number);
    return expr->ie == SBC_IE_WARNING_MESSAGE_CONTENT
               ? (SbcAnswer){ SBC_VALUE_CONTENT, .content = item->data }
               : (SbcAnswer){ SBC_VALUE_OCTETS, .octets = { item->data, item->size } };
}

/* A field that comes from one IE, which is there. */
static SbcAnswer read_part(SbcArena *arena, const SbcExpr *expr, const SbcMessage *message,
                           const SbcItem *item)
{
    const SbcContent *content = item->data;
    switch (expr->field) {
    case SBC_FIELD_REFERENCE:
        return sbc_has_reference(message) ? sbc_number_answer(message->reference)
                                          : sbc_unknown_answer(&faulty);
    case SBC_FIELD_ADDITIONAL_LANGUAGE:
        return sbc_number_answer(sbc_identifier(item->number).additional);
    case SBC_FIELD_PUBLIC_WARNING:
        return sbc_number_answer(sbc_is_public_warning(item->number));
    case SBC_FIELD_SCOPE:
        return sbc_number_answer(sbc_serial_scope(item->number));
    case SBC_FIELD_CODE:
        return sbc_number_answer(sbc_serial_code(item->number));
    case SBC_FIELD_UPDATE_NUMBER:
        return sbc_number_answer(sbc_serial_update(item->number));
    case SBC_FIELD_PERIOD:
        return sbc_period(message) < 0 ? sbc_unknown_answer(&faulty)
                                       : sbc_number_answer((double)sbc_period(message));
    case SBC_FIELD_PAGES:
        return sbc_number_answer(content->pages);
    case SBC_FIELD_READABLE:
        return content->unread ? sbc_unknown_because(arena, content->unread)
                               : sbc_number_answer(content->text != NULL);
    case SBC_FIELD_VALID_SCHEME:
        return sbc_number_answer(sbc_scheme((uint8_t)item->number).alphabet != SBC_RESERVED);
    case SBC_FIELD_DIAGNOSED_COUNT:
        return sbc_number_answer(item->diagnosis.count);
    case SBC_FIELD_DIAGNOSED_IE:
        return item->diagnosis.count ? sbc_number_answer(item->diagnosis.id) : absent;
    case SBC_FIELD_DIAGNOSED_CRITICALITY:
        return item->diagnosis.count ? sbc_number_answer(item->diagnosis.criticality) : absent;
    case SBC_FIELD_DIAGNOSED_ERROR:
        return item->diagnosis.count ? sbc_number_answer(item->diagnosis.type) : absent;
    default:
        return read_ie(expr, item);
    }
}

static SbcAnswer read_field(const SbcScene *scene, const SbcExpr *expr, const SbcSlot *slot)
{
    const SbcEvent *event = sbc_event_of(scene, expr);
    const SbcMessage *message = event->message;
    if (slot->failed & SBC_BIT(expr->ie))
        return sbc_unknown_answer(&faulty);

    switch (expr->field) {
    case SBC_FIELD_FRAME:
        return sbc_number_answer(sbc_frame(event));
    case SBC_FIELD_TIME:
        return sbc_number_answer(sbc_seconds(event->time - scene->trace->topology->first_time));
    case SBC_FIELD_ODD_IES:
        return set_of_ies(scene->scratch, sbc_odd_ies(event));
    case SBC_FIELD_IDLE:
        return sbc_number_answer(is_idle(scene->scratch, event));
    case SBC_FIELD_REPORTED_TAIS:
        return sbc_set_answer(sbc_reported_tais(message));
    case SBC_FIELD_LANGUAGE:
        return sbc_language(message) ? sbc_text_answer(sbc_language(message))
                                     : sbc_unknown_answer(&no_language);
    default:
        break;
    }
    if (event->as_request && expr->field == SBC_FIELD_SHARE)
        return read_share(scene, slot);
    if (event->as_request && (expr->field == SBC_FIELD_AREA || expr->field == SBC_FIELD_CELLS))
        return read_area(scene, expr, slot);
    if (expr->type == SBC_TYPE_PLACES)
        return read_places(scene, expr, slot);

    const SbcItem *item = sbc_item(message, expr->ie);
    if (item)
        return read_part(scene->scratch, expr, message, item);
    bool broken = message->faults->broken & SBC_BIT(expr->ie);
    return broken || expr->type == SBC_TYPE_TRUTH ? sbc_unknown_answer(&faulty) : absent;
}

static bool has_ie(const SbcScene *scene, const SbcExpr *expr, const SbcEvent *event)
{
    if (expr->op == SBC_OP_UNDECODABLE)
        return event->message->faults->undecodable & SBC_BIT(expr->ie);
    bool excused = expr->ie == SBC_IE_BROADCAST_EMPTY_AREA_LIST &&
                   sbc_item(event->message, expr->ie) &&
                   !places_of(scene->scratch, event, expr->ie).count;
    return sbc_has(event->message, expr->ie) && !excused;
}

/* Whether any of the messages has the IE; for `having`, how many from one MME at most. */
static SbcAnswer count_having(const SbcScene *scene, const SbcExpr *expr)
{
    bool on_own = expr->step == SBC_THIS_STEP && scene->focus;
    SbcEvents events = on_own ? sbc_only(scene->trace, scene->focus) : sbc_events_of(scene, expr);
    unsigned *counts = expr->op == SBC_OP_HAVING
                           ? sbc_arena_array(scene->scratch, unsigned, scene->trace->pairs->len)
                           : NULL;
    unsigned most = 0;
    for (size_t i = 0; i < events.count; i++) {
        if (!has_ie(scene, expr, events.items[i]))
            continue;
        if (!counts)
            return sbc_number_answer(true);
        unsigned count = ++counts[events.items[i]->pair->number];
        most = MAX(most, count);
    }
    return sbc_number_answer(most);
}

static bool runs_at(SbcEvents starts, const SbcEvent *now)
{
    for (size_t i = 0; i < starts.count; i++) {
        if (starts.items[i]->kind != SBC_START_REQUEST ||
            sbc_leg_state(starts.items[i], now) == SBC_RUNNING)
            return true;
    }
    return false;
}

SbcAnswer sbc_read_step(const SbcScene *scene, const SbcExpr *expr)
{
    const SbcSlot *slot = sbc_slot_of(scene, expr);
    if (expr->op == SBC_OP_SEEN)
        return sbc_number_answer(slot->events.count > 0);
    if (!slot->message)
        return sbc_unknown_answer(slot == &scene->slots[0] ? &no_start : &no_message);
    /* The copies of a request are sent at one go, when the first is. */
    const SbcEvent *now = scene->self->message && scene->self->message->as_request
                              ? scene->self->message
                              : sbc_scene_now(scene);
    bool accepted = false;
    switch (expr->op) {
    case SBC_OP_FIELD:
        return read_field(scene, expr, slot);
    case SBC_OP_ACCEPTED:
        for (size_t i = 0; !accepted && i < slot->events.count; i++)
            accepted = sbc_is_accepted(slot->events.items[i]);
        return sbc_number_answer(accepted);
    case SBC_OP_RUNNING:
        return sbc_number_answer(runs_at(slot->events, now));
    case SBC_OP_TOGETHER:
        return sbc_number_answer(slot->message->position < now->position
                                     ? runs_at(slot->events, now)
                                     : runs_at(scene->self->events, slot->message));
    default:
        return count_having(scene, expr);
    }
}
