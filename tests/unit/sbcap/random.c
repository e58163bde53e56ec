#include "sbcap/random.h"

#include "cbs/content.h"

enum {
    MOST_ITEMS = 4,
};

Dice dice_new(uint32_t seed)
{
    return (Dice){ .rand = g_rand_new_with_seed(seed), .arena = sbc_arena_new() };
}

void dice_clear(Dice *dice)
{
    g_rand_free(dice->rand);
    sbc_arena_free(dice->arena);
}

static uint64_t roll(Dice *dice, uint64_t least, uint64_t most)
{
    uint64_t high = g_rand_int(dice->rand);
    uint64_t any = high << 32 | g_rand_int(dice->rand);
    return least + any % (most - least + 1);
}

static uint64_t roll_to_the_limits(Dice *dice, uint64_t least, uint64_t most)
{
    uint64_t candidates[] = { least, most, roll(dice, least, MIN(least + 300, most)) };
    size_t index = roll(dice, 0, 2 * G_N_ELEMENTS(candidates));
    return index < G_N_ELEMENTS(candidates) ? candidates[index] : roll(dice, least, most);
}

static SbcPlmn random_plmn(Dice *dice)
{
    SbcPlmn plmn = 0;
    for (int i = 0; i < 6; i++)
        plmn = plmn << 4 | (SbcPlmn)roll(dice, 0, 9);
    return roll(dice, 0, 1) ? plmn | 0x00f000 : plmn;
}

/* Content gets real pages, because Wireshark stops reading a message whose content has none. */
static void fill_octets(Dice *dice, SbcValue *value)
{
    const SbcType *type = value->type;
    bool paged = value->type == &sbc_types[SBC_IE_WARNING_MESSAGE_CONTENT];
    size_t pages = roll_to_the_limits(dice, 1, SBC_MOST_PAGES);
    size_t size = paged ? 1 + pages * (SBC_PAGE_OCTETS + 1)
                        : roll_to_the_limits(dice, type->least, type->most);
    uint8_t *octets = sbc_arena_alloc(dice->arena, size);
    for (size_t i = 0; i < size; i++)
        octets[i] = (uint8_t)g_rand_int(dice->rand);
    for (size_t i = 0; paged && i <= pages; i++)
        octets[i * (SBC_PAGE_OCTETS + 1)] = i == 0 ? (uint8_t)pages : SBC_PAGE_OCTETS;
    value->octets = octets;
    value->count = (uint32_t)size;
}

static void fill(Dice *dice, SbcValue *value)
{
    const SbcType *type = value->type;
    switch (type->form) {
    case SBC_FORM_NUMBER:
        value->number = roll_to_the_limits(dice, type->least, type->most);
        return;
    case SBC_FORM_BITS:
        value->count = (uint32_t)roll(dice, type->least, type->most);
        value->number = type->tag == SBC_TAG_PLMN
                            ? random_plmn(dice)
                            : roll_to_the_limits(dice, 0, (UINT64_C(1) << value->count) - 1);
        return;
    case SBC_FORM_OCTETS:
        fill_octets(dice, value);
        return;
    case SBC_FORM_LIST:
        sbc_value_put_items(dice->arena, value,
                            dice->long_list ? dice->long_list : roll(dice, 1, MOST_ITEMS));
        dice->long_list = 0;
        break;
    case SBC_FORM_RECORD:
        for (size_t i = 0; i < type->member_count; i++) {
            if (type->members[i].optional && (dice->long_list || roll(dice, 0, 1)))
                sbc_value_put(dice->arena, value, i);
        }
        break;
    case SBC_FORM_CHOICE:
        sbc_value_put(dice->arena, value, roll(dice, 0, type->member_count - 1U));
        break;
    }
    for (size_t i = 0; i < value->count; i++) {
        if (value->items[i].type)
            fill(dice, &value->items[i]);
    }
}

static SbcValue *random_value_of(Dice *dice, const SbcType *type)
{
    SbcValue *value = sbc_value_new(dice->arena, type);
    fill(dice, value);
    return value;
}

SbcValue *random_value(Dice *dice, SbcTypeId type)
{
    return random_value_of(dice, &sbc_types[type]);
}

Message random_message_of(Dice *dice, const SbcProtocol *protocol, unsigned kind)
{
    const SbcMessageSpec *spec = &protocol->messages[kind];
    Message message = { .protocol = protocol, .kind = kind };
    for (const SbcIeSpec *ie = spec->ies; ie < spec->ies + spec->ie_count; ie++) {
        const SbcType *type = protocol->ie_type(ie->id);
        if (!type || (!ie->mandatory && !dice->long_list && roll(dice, 0, 2) == 0))
            continue;
        message.specs[message.count] = ie;
        message.values[message.count++] = random_value_of(dice, type);
    }
    return message;
}

GBytes *encode_message(const Message *message)
{
    const SbcMessageSpec *spec = &message->protocol->messages[message->kind];
    g_autoptr(SbcBuilder) builder = sbc_builder_new(SBC_UNKNOWN_MESSAGE);
    g_autoptr(GPtrArray) ies = g_ptr_array_new();
    for (size_t i = 0; i < message->count; i++) {
        SbcEncodedIe *ie = sbc_build_value(builder, message->specs[i]->id, message->values[i]);
        g_assert(ie->size > 0);
        ie->criticality = message->specs[i]->criticality;
        ie->extension = message->specs[i]->extension;
        g_ptr_array_add(ies, ie);
    }
    SbcEnvelope envelope = { sbc_message_choice(spec), spec->procedure, spec->criticality };
    g_autoptr(GError) error = NULL;
    GBytes *bytes = sbc_write_pdu(spec, &envelope, ies, &error);
    g_assert_no_error(error);
    return bytes;
}
