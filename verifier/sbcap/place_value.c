#include "sbcap/place_value.h"

#include "per/compose.h"

const SbcValue *sbc_value_id(const SbcValue *value)
{
    const SbcValue *id = &value->items[1];
    return id->type->form == SBC_FORM_CHOICE ? id->items : id;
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
    switch (value->type ? value->type->tag : SBC_TAG_NONE) {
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

static bool set_enb_id(SbcArena *arena, SbcValue *choice, SbcPlace enb)
{
    const SbcType *type = choice->type;
    unsigned bits = sbc_enb_bits(enb);
    for (size_t i = 0; i < type->member_count; i++) {
        if (type->members[i].type->least == bits) {
            sbc_value_put(arena, choice, i)->number = sbc_cell_id(enb) >> (SBC_CELL_BITS - bits);
            return true;
        }
    }
    return false;
}

bool sbc_value_set_place(SbcArena *arena, SbcValue *value, SbcPlaceKind kind, SbcPlace place)
{
    if (value->type->tag != sbc_place_tag(kind))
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
