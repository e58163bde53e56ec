#include "sbcap/compose.h"

#include <string.h>

static void init_members(SbcArena *arena, SbcValue *record)
{
    const SbcType *type = sbc_value_type(record);
    record->count = type->member_count;
    record->items = sbc_arena_array(arena, SbcValue, record->count);
    for (size_t i = 0; i < record->count; i++) {
        if (!type->members[i].optional)
            sbc_value_put(arena, record, i);
    }
}

void sbc_value_init(SbcArena *arena, SbcValue *value, SbcTypeId type)
{
    uint32_t least = sbc_types[type].least;
    *value = (SbcValue){ .type = type };
    switch (sbc_types[type].form) {
    case SBC_FORM_NUMBER:
        value->number = least;
        break;
    case SBC_FORM_BITS:
        value->count = least;
        break;
    case SBC_FORM_OCTETS:
        value->count = least;
        value->octets = sbc_arena_alloc(arena, least);
        break;
    case SBC_FORM_LIST:
        break;
    case SBC_FORM_RECORD:
        init_members(arena, value);
        break;
    case SBC_FORM_CHOICE:
        value->count = 1;
        value->items = sbc_arena_array(arena, SbcValue, 1);
        sbc_value_put(arena, value, 0);
        break;
    }
}

SbcValue *sbc_value_new(SbcArena *arena, SbcTypeId type)
{
    SbcValue *value = sbc_arena_array(arena, SbcValue, 1);
    sbc_value_init(arena, value, type);
    return value;
}

SbcValue *sbc_value_put(SbcArena *arena, SbcValue *parent, size_t index)
{
    const SbcType *type = sbc_value_type(parent);
    if (index >= type->member_count)
        return NULL;
    SbcValue *member = parent->items;
    if (type->form == SBC_FORM_CHOICE)
        parent->alternative = (uint8_t)index;
    else
        member += index;
    sbc_value_init(arena, member, type->members[index].type);
    return member;
}

SbcValue *sbc_value_put_named(SbcArena *arena, SbcValue *parent, const char *name)
{
    const SbcType *type = sbc_value_type(parent);
    size_t index = 0;
    while (index < type->member_count && strcmp(type->members[index].name, name) != 0)
        index++;
    return sbc_value_put(arena, parent, index);
}

SbcValue *sbc_value_put_items(SbcArena *arena, SbcValue *list, size_t count)
{
    list->count = (uint32_t)count;
    list->items = sbc_arena_array(arena, SbcValue, count);
    for (size_t i = 0; i < count; i++)
        sbc_value_init(arena, &list->items[i], sbc_value_type(list)->item);
    return list->items;
}

static bool set_enb_id(SbcArena *arena, SbcValue *choice, SbcPlace enb)
{
    const SbcType *type = sbc_value_type(choice);
    unsigned bits = sbc_enb_bits(enb);
    for (size_t i = 0; i < type->member_count; i++) {
        if (sbc_types[type->members[i].type].least == bits) {
            sbc_value_put(arena, choice, i)->number = sbc_cell_id(enb) >> (SBC_CELL_BITS - bits);
            return true;
        }
    }
    return false;
}

bool sbc_value_set_place(SbcArena *arena, SbcValue *value, SbcPlaceKind kind, SbcPlace place)
{
    if (sbc_value_type(value)->tag != sbc_place_tag(kind))
        return false;
    if (kind == SBC_EAIS) {
        value->number = place;
        return true;
    }
    value->items[0].number = sbc_place_plmn(place);
    if (kind == SBC_ENBS)
        return set_enb_id(arena, &value->items[1], place);
    value->items[1].number = kind == SBC_CELLS ? sbc_cell_id(place) : (uint16_t)place;
    return true;
}
