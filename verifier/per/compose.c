#include "per/compose.h"

#include <string.h>

static void init_members(SbcArena *arena, SbcValue *record)
{
    const SbcType *type = record->type;
    record->count = type->member_count;
    record->items = sbc_arena_array(arena, SbcValue, record->count);
    for (size_t i = 0; i < record->count; i++) {
        if (!type->members[i].optional)
            sbc_value_put(arena, record, i);
    }
}

static void init_value(SbcArena *arena, SbcValue *value, const SbcType *type)
{
    uint32_t least = type->least;
    *value = (SbcValue){ .type = type };
    switch (type->form) {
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

SbcValue *sbc_value_new(SbcArena *arena, const SbcType *type)
{
    SbcValue *value = sbc_arena_array(arena, SbcValue, 1);
    init_value(arena, value, type);
    return value;
}

SbcValue *sbc_value_put(SbcArena *arena, SbcValue *parent, size_t index)
{
    const SbcType *type = parent->type;
    if (index >= type->member_count)
        return NULL;
    SbcValue *member = parent->items;
    if (type->form == SBC_FORM_CHOICE)
        parent->alternative = (uint8_t)index;
    else
        member += index;
    init_value(arena, member, type->members[index].type);
    return member;
}

SbcValue *sbc_value_put_named(SbcArena *arena, SbcValue *parent, const char *name)
{
    const SbcType *type = parent->type;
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
        init_value(arena, &list->items[i], list->type->item);
    return list->items;
}
