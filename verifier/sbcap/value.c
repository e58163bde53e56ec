#include "sbcap/value.h"

#include <string.h>

G_STATIC_ASSERT(sizeof(SbcValue) <= 24);

static const char *item_name(const SbcValue *value, size_t index)
{
    const SbcMember *members = sbc_value_type(value)->members;
    return members ? members[value->alternative + index].name : NULL;
}

const SbcValue *sbc_value_member(const SbcValue *value, const char *name)
{
    for (size_t i = 0; i < sbc_value_item_count(value); i++) {
        if (g_strcmp0(item_name(value, i), name) == 0 && value->items[i].type != SBC_TYPE_ABSENT)
            return &value->items[i];
    }
    return NULL;
}

const SbcValue *sbc_value_id(const SbcValue *value)
{
    const SbcValue *id = &value->items[1];
    return sbc_value_type(id)->form == SBC_FORM_CHOICE ? id->items : id;
}

SbcTag sbc_place_tag(SbcPlaceKind kind)
{
    static const SbcTag tags[SBC_PLACE_KINDS] = {
        [SBC_CELLS] = SBC_TAG_CELL,
        [SBC_TAIS] = SBC_TAG_TAI,
        [SBC_EAIS] = SBC_TAG_EAI,
        [SBC_ENBS] = SBC_TAG_ENB,
    };
    return tags[kind];
}

bool sbc_value_place(const SbcValue *value, SbcPlaceKind *kind, SbcPlace *place)
{
    switch (sbc_value_type(value)->tag) {
    case SBC_TAG_CELL:
        *kind = SBC_CELLS;
        *place = sbc_cell((SbcPlmn)value->items[0].number, (uint32_t)value->items[1].number);
        return true;
    case SBC_TAG_TAI:
        *kind = SBC_TAIS;
        *place = sbc_tai((SbcPlmn)value->items[0].number, (uint16_t)value->items[1].number);
        return true;
    case SBC_TAG_EAI:
        *kind = SBC_EAIS;
        *place = value->number;
        return true;
    case SBC_TAG_ENB: {
        const SbcValue *id = sbc_value_id(value);
        *kind = SBC_ENBS;
        *place = sbc_enb((SbcPlmn)value->items[0].number, (uint32_t)id->number, id->count);
        return true;
    }
    default:
        return false;
    }
}

bool sbc_value_equal(const SbcValue *a, const SbcValue *b)
{
    if (a->type != b->type || a->count != b->count || a->alternative != b->alternative)
        return false;
    SbcForm form = sbc_value_type(a)->form;
    if (form == SBC_FORM_NUMBER || form == SBC_FORM_BITS)
        return a->number == b->number;
    if (form == SBC_FORM_OCTETS)
        return a->count == 0 || memcmp(a->octets, b->octets, a->count) == 0;
    for (size_t i = 0; i < a->count; i++) {
        if (!sbc_value_equal(&a->items[i], &b->items[i]))
            return false;
    }
    return true;
}

static void visit(const char *name, const SbcValue *value, const SbcVisitor *visitor, void *context)
{
    if (value->type == SBC_TYPE_ABSENT || !visitor->enter(context, name, value))
        return;
    for (size_t i = 0; i < sbc_value_item_count(value); i++)
        visit(item_name(value, i), &value->items[i], visitor, context);
    if (visitor->leave)
        visitor->leave(context, value);
}

void sbc_value_walk(const SbcValue *value, const SbcVisitor *visitor, void *context)
{
    visit(NULL, value, visitor, context);
}
