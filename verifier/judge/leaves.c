/* The leaves of expressions: fields of messages, states of alerts, settings and the iteration. */
#include "cbs/content.h"
#include "cbs/meaning.h"
#include "judge/eval.h"

#define BEFORE_THE_CAPTURE "Begin the capture before the alert is started"

const SbcUnknown sbc_unknown_cells = { "the area is not given as cells", NULL };
static const SbcUnknown no_message = { "it needs a message that is not in the capture", NULL };
static const SbcUnknown no_start = { "the alert's start is not in the capture",
                                     BEFORE_THE_CAPTURE };
static const SbcUnknown faulty = { "it builds on an IE that has already failed", NULL };
static const SbcUnknown no_language = { "the message does not name its language", NULL };
static const SbcUnknown no_text = { "the content has no coding scheme that can be read", NULL };

static const SbcAnswer absent = { .tag = SBC_VALUE_ABSENT };

const SbcSlot *sbc_slot_of(const SbcScene *scene, const SbcExpr *expr)
{
    return expr->step == SBC_THIS_STEP ? scene->self : &scene->slots[expr->step];
}

const SbcTraced *sbc_scene_now(const SbcScene *scene)
{
    return scene->self->message ? scene->self->message : scene->self->cause;
}

static SbcAnswer text_answer(const char *text)
{
    return (SbcAnswer){ SBC_VALUE_TEXT, .text = text };
}

static SbcAnswer set_of_ies(SbcArena *arena, SbcIeSet ies)
{
    uint64_t *items = sbc_arena_array(arena, uint64_t, (size_t)__builtin_popcountll(ies));
    SbcSet set = { items, 0, SBC_SET_OF_NUMBERS };
    for (; ies; ies &= ies - 1)
        items[set.count++] = (uint64_t)__builtin_ctzll(ies);
    return sbc_set_answer(set);
}

/* The places of an IE over all the messages of a step. */
static SbcAnswer read_places(const SbcScene *scene, const SbcSlot *slot, SbcIeId ie)
{
    SbcSet all = { .kind = SBC_SET_ABSENT };
    size_t count = 0;
    for (size_t i = 0; i < slot->count; i++) {
        const SbcMessage *message = sbc_message(sbc_slot_message(slot, i));
        if (message->faults->broken & SBC_BIT(ie))
            return sbc_unknown_answer(&faulty);
        SbcSet set = sbc_places(message, ie);
        all = set.kind == SBC_SET_ABSENT || (all.count && !set.count) ? all : set;
        count += set.count;
    }
    if (count == all.count)
        return sbc_set_answer(all);

    uint64_t *items = sbc_arena_array(scene->scratch, uint64_t, count);
    for (size_t i = 0, at = 0; i < slot->count; i++) {
        SbcSet set = sbc_places(sbc_message(sbc_slot_message(slot, i)), ie);
        for (size_t k = 0; k < set.count; k++)
            items[at++] = set.items[k];
    }
    return sbc_set_answer(sbc_set_of(items, count, all.kind));
}

static SbcAnswer read_area(const SbcScene *scene, const SbcSlot *slot, bool as_cells)
{
    const SbcTraced *request = slot->message;
    /* A stop that just misses its alert, and lists no area, is meant for that alert's. */
    int link = slot->step->link;
    if (request->stray && !sbc_has(sbc_message(request), SBC_IE_WARNING_AREA_LIST) &&
        link != SBC_NO_STEP && scene->slots[link].message)
        request = scene->slots[link].message;
    const SbcArea *area = request->as_request->area;
    if (!area)
        return sbc_unknown_answer(request->as_request->leg ? &faulty : &no_start);
    if (!as_cells)
        return (SbcAnswer){ SBC_VALUE_AREA, .area = area };
    return area->as[SBC_CELLS].count ? sbc_set_answer(area->as[SBC_CELLS])
                                     : sbc_unknown_answer(&sbc_unknown_cells);
}

/* The IEs that do not decode or have an invalid PLMN, and the parts of an unknown reference that
 * are not the request's. */
static SbcIeSet odd_ies(const SbcScene *scene, const SbcSlot *slot)
{
    const SbcMessage *message = sbc_message(slot->message);
    SbcIeSet odd = message->faults->odd;
    int link = slot->step->link;
    const SbcTraced *request = link == SBC_NO_STEP ? NULL : scene->slots[link].message;
    for (SbcIeId ie = 0; request && slot->message->stray && ie < SBC_IE_LIMIT; ie++) {
        if ((SBC_BIT(ie) & SBC_REFERENCE_IES) && sbc_has(message, ie) &&
            !sbc_same_ie(message, sbc_message(request), ie))
            odd |= SBC_BIT(ie);
    }
    return odd;
}

static SbcAnswer read_ie(const SbcExpr *expr, const SbcItem *item)
{
    if (expr->type == SBC_TYPE_NUMBER)
        return sbc_number_answer(item->number);
    if (expr->ie != SBC_IE_WARNING_MESSAGE_CONTENT)
        return (SbcAnswer){ SBC_VALUE_OCTETS, .octets = { item->data, item->size, false } };
    const SbcContent *content = item->data;
    if (content->text)
        return text_answer(content->text);
    return (SbcAnswer){ SBC_VALUE_OCTETS,
                        .octets = { content->octets, content->size, !content->why } };
}

/* A field that comes from one IE, which is there. */
static SbcAnswer read_part(const SbcExpr *expr, const SbcMessage *message, const SbcItem *item)
{
    const SbcContent *content = item->data;
    switch (expr->field) {
    case SBC_FIELD_REFERENCE:
        return sbc_has_reference(message) ? sbc_number_answer(message->reference)
                                          : sbc_unknown_answer(&faulty);
    case SBC_FIELD_ADDITIONAL_LANGUAGE:
        return sbc_number_answer(sbc_identifier(item->number).additional);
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
        return content->text || content->why ? sbc_number_answer(content->text != NULL)
                                             : sbc_unknown_answer(&no_text);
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
    const SbcTraced *traced = slot->message;
    const SbcMessage *message = sbc_message(traced);
    if (slot->failed & SBC_BIT(expr->ie))
        return sbc_unknown_answer(&faulty);

    if (expr->field == SBC_FIELD_FRAME)
        return sbc_number_answer(sbc_frame(traced));
    if (expr->field == SBC_FIELD_TIME)
        return sbc_number_answer(sbc_seconds(traced->time - scene->trace->topology->first_time));
    if (expr->field == SBC_FIELD_ODD_IES)
        return set_of_ies(scene->scratch, odd_ies(scene, slot));
    if (traced->as_request && (expr->field == SBC_FIELD_AREA || expr->field == SBC_FIELD_CELLS))
        return read_area(scene, slot, expr->field == SBC_FIELD_CELLS);
    if (expr->type == SBC_TYPE_PLACES)
        return read_places(scene, slot, expr->ie);

    if (expr->field == SBC_FIELD_LANGUAGE)
        return sbc_language(message) ? text_answer(sbc_language(message))
                                     : sbc_unknown_answer(&no_language);

    const SbcItem *item = sbc_item(message, expr->ie);
    if (item)
        return read_part(expr, message, item);
    bool broken = message->faults->broken & SBC_BIT(expr->ie);
    return broken || expr->type == SBC_TYPE_TRUTH ? sbc_unknown_answer(&faulty) : absent;
}

static SbcAnswer count_having(const SbcExpr *expr, const SbcSlot *slot)
{
    unsigned count = 0;
    for (size_t i = 0; i < slot->count; i++) {
        const SbcMessage *message = sbc_message(sbc_slot_message(slot, i));
        SbcIeSet ies =
            expr->op == SBC_OP_UNDECODABLE ? message->faults->undecodable : message->present;
        count += (ies & SBC_BIT(expr->ie)) != 0;
    }
    return sbc_number_answer(expr->op == SBC_OP_HAVING ? count : count > 0);
}

static bool run_together(const SbcTraced *a, const SbcTraced *b)
{
    const SbcTraced *first = a->position < b->position ? a : b;
    return !first->as_request || first->event.kind != SBC_START_REQUEST ||
           sbc_alert_state(first, first == a ? b : a) == SBC_RUNNING;
}

static SbcAnswer read_step(const SbcScene *scene, const SbcExpr *expr)
{
    const SbcSlot *slot = sbc_slot_of(scene, expr);
    if (expr->op == SBC_OP_SEEN)
        return sbc_number_answer(slot->count > 0);
    if (!slot->message)
        return sbc_unknown_answer(slot == &scene->slots[0] ? &no_start : &no_message);
    switch (expr->op) {
    case SBC_OP_FIELD:
        return read_field(scene, expr, slot);
    case SBC_OP_ACCEPTED:
        return sbc_number_answer(sbc_is_accepted(slot->message));
    case SBC_OP_RUNNING:
        return sbc_number_answer(sbc_alert_state(slot->message, sbc_scene_now(scene)) ==
                                 SBC_RUNNING);
    case SBC_OP_TOGETHER:
        return sbc_number_answer(run_together(slot->message, sbc_scene_now(scene)));
    default:
        return count_having(expr, slot);
    }
}

#define NOT_GIVEN(key, value)                                                                      \
    {                                                                                              \
        "-o " key " is not given", "Give -o " key ":" value                                        \
    }

static const SbcUnknown not_given[] = {
    [SBC_SETTING_PERIOD] = NOT_GIVEN("period", "SECONDS"),
    [SBC_SETTING_BROADCASTS] = NOT_GIVEN("broadcasts", "NUMBER"),
    [SBC_SETTING_NEW_PERIOD] = NOT_GIVEN("new_period", "SECONDS"),
    [SBC_SETTING_NEW_BROADCASTS] = NOT_GIVEN("new_broadcasts", "NUMBER"),
    [SBC_SETTING_CELLS] = NOT_GIVEN("cells", "LIST"),
    [SBC_SETTING_TAIS] = NOT_GIVEN("tais", "LIST"),
    [SBC_SETTING_TEXT] = NOT_GIVEN("text", "TEXT"),
    [SBC_SETTING_LANGUAGE] = NOT_GIVEN("language", "CODE"),
};
static const SbcUnknown too_few = { "the setting is given for fewer alerts",
                                    "Give -o text and -o language once for each alert, in order" };
static const SbcUnknown no_cap = { "no CAP alert gives it", "Give --cap FILE" };

/* The texts describe the alerts of one run and serve every run, unless there are more of them. */
static SbcAnswer read_per_alert(const SbcScene *scene, SbcSettingKey key, const GPtrArray *values)
{
    size_t per_run = MAX(scene->flow->alert_count, 1U);
    size_t index =
        scene->self->step->alert + (values->len > per_run ? scene->run_number * per_run : 0);
    if (index < values->len && values->pdata[index] && *(const char *)values->pdata[index])
        return text_answer(values->pdata[index]);
    return sbc_unknown_answer(values->len ? &too_few : &not_given[key]);
}

static SbcAnswer read_given(SbcSettingKey key, int64_t number)
{
    return number == SBC_UNSET ? sbc_unknown_answer(&not_given[key])
                               : sbc_number_answer((double)number);
}

static SbcAnswer read_list(SbcSettingKey key, const GArray *places, SbcPlaceKind kind)
{
    return places->len ? sbc_set_answer((SbcSet){ (const void *)places->data, places->len, kind })
                       : sbc_unknown_answer(&not_given[key]);
}

static SbcAnswer read_cap(const SbcScene *scene, SbcSettingKey key)
{
    const SbcSettings *settings = scene->options->settings;
    bool continuous = settings->cap_expires == SBC_NEVER;
    if (!settings->has_cap || (continuous && key != SBC_SETTING_CONTINUOUS))
        return sbc_unknown_answer(&no_cap);
    SbcTime origin =
        key == SBC_SETTING_DURATION ? settings->cap_sent : scene->trace->topology->first_time;
    return sbc_number_answer(key == SBC_SETTING_CONTINUOUS
                                 ? continuous
                                 : sbc_seconds(settings->cap_expires) - sbc_seconds(origin));
}

static SbcAnswer read_setting(const SbcScene *scene, SbcSettingKey key)
{
    const SbcSettings *settings = scene->options->settings;
    switch (key) {
    case SBC_SETTING_PERIOD:
        return read_given(key, settings->period);
    case SBC_SETTING_BROADCASTS:
        return read_given(key, settings->broadcasts);
    case SBC_SETTING_NEW_PERIOD:
        return read_given(key, settings->new_period);
    case SBC_SETTING_NEW_BROADCASTS:
        return read_given(key, settings->new_broadcasts);
    case SBC_SETTING_CELLS:
        return read_list(key, settings->cells, SBC_CELLS);
    case SBC_SETTING_TAIS:
        return read_list(key, settings->tais, SBC_TAIS);
    case SBC_SETTING_TEXT:
        return read_per_alert(scene, key, settings->texts);
    case SBC_SETTING_LANGUAGE:
        return read_per_alert(scene, key, settings->languages);
    case SBC_SETTING_GS:
        return sbc_number_answer(settings->gs);
    case SBC_SETTING_TIMEOUT:
        return sbc_number_answer(sbc_seconds(settings->timeout));
    default:
        return read_cap(scene, key);
    }
}

static SbcAnswer numbers_answer(SbcNumbers numbers)
{
    return sbc_set_answer((SbcSet){ numbers.items, (uint32_t)numbers.count, SBC_SET_OF_NUMBERS });
}

SbcAnswer sbc_eval_leaf(const SbcScene *scene, const SbcExpr *expr)
{
    if (expr->op == SBC_OP_CONSTANT)
        return expr->type == SBC_TYPE_TEXT      ? text_answer(expr->text)
               : expr->type == SBC_TYPE_NUMBERS ? numbers_answer(expr->numbers)
                                                : sbc_number_answer(expr->number);
    if (expr->op == SBC_OP_SETTING)
        return read_setting(scene, expr->setting);
    if (expr->op != SBC_OP_ITERATION)
        return read_step(scene, expr);
    const SbcColumn *column = &scene->flow->columns[expr->column];
    unsigned iteration = scene->options->iteration;
    return numbers_answer(iteration ? column->rows[iteration - 1] : column->any);
}
