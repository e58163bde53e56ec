#include "per/value.h"

#include <glib.h>
#include <string.h>

G_STATIC_ASSERT(sizeof(SbcValue) <= 32);

static const char *item_name(const SbcValue *value, size_t index)
{
    const SbcMember *members = value->type->members;
    return members ? members[value->alternative + index].name : NULL;
}

const SbcValue *sbc_value_member(const SbcValue *value, const char *name)
{
    for (size_t i = 0; i < sbc_value_item_count(value); i++) {
        if (g_strcmp0(item_name(value, i), name) == 0 && value->items[i].type)
            return &value->items[i];
    }
    return NULL;
}

bool sbc_value_equal(const SbcValue *a, const SbcValue *b)
{
    if (a->type != b->type || a->count != b->count || a->alternative != b->alternative)
        return false;
    if (!a->type)
        return true;
    SbcForm form = a->type->form;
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
    if (!value->type || !visitor->enter(context, name, value))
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
