#include "scenario/s1ap.h"

#include "base/error.h"
#include "per/compose.h"
#include "s1ap/schema.h"
#include "sbcap/encode.h"

enum {
    TAI_OCTETS = 6, /* a preamble, the PLMN and the TAC */
};

/* What no check reads: unknown-PLMN, a cycle of 128 frames, MME 1 of group 1 in 001-01. */
static const struct {
    SbcS1IeId id;
    uint8_t size;
    uint8_t octets[11];
} fixed[] = {
    { SBC_S1_CAUSE, 1, { 0x45 } },
    { SBC_S1_DEFAULT_PAGING_DRX, 1, { 0x40 } },
    { SBC_S1_SERVED_GUMMEIS, 11, { 0, 0, 0x00, 0xf1, 0x10, 0, 0, 0, 1, 0, 1 } },
    { SBC_S1_RELATIVE_MME_CAPACITY, 1, { 0xff } },
};

/* A TA for each TAI of a List-of-TAIs, which has its count in two octets. */
static void make_supported_tas(SbcBuilder *builder, SbcEncodedIe *field)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcValue *list = sbc_value_new(arena, sbc_s1_ie_type(SBC_S1_SUPPORTED_TAS));
    SbcValue *tas = sbc_value_put_items(arena, list, (MAX(field->size, 2) - 2) / TAI_OCTETS);
    for (size_t i = 0; i < list->count; i++) {
        const uint8_t *tai = field->octets + 2 + i * TAI_OCTETS;
        tas[i].items[0].number = (unsigned)(tai[4] << 8 | tai[5]);
        sbc_value_put_items(arena, &tas[i].items[1], 1)->number =
            (unsigned)(tai[1] << 16 | tai[2] << 8 | tai[3]);
    }
    const SbcEncodedIe *built = sbc_build_value(builder, field->id, list);
    field->octets = built->octets;
    field->size = built->size;
}

/* A record that holds one of its three lists differs from the choice only in the first octet. */
static void make_choice(SbcBuilder *builder, SbcEncodedIe *field)
{
    field->octets = sbc_build_raw(builder, field->id, field->octets, field->size)->octets;
    if (field->size > 0 && field->octets[0] == 0x40)
        field->octets[0] = 0x00;
    else if (field->size > 0 && field->octets[0] == 0x10)
        field->octets[0] = 0x40;
}

GBytes *sbc_encode_s1ap(const SbcEnvelope *envelope, const SbcMessageSpec *spec,
                        const SbcEncodedIe *fields, size_t count, GError **error)
{
    g_autoptr(SbcBuilder) builder = sbc_builder_new(SBC_UNKNOWN_MESSAGE); /* holds the octets */
    g_autoptr(GPtrArray) ies = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < count; i++) {
        SbcEncodedIe field = fields[i];
        if (sbc_ie_name(field.id))
            field.id = (uint16_t)sbc_s1_id_of(field.id);
        if (field.id == 0 && fields[i].id != 0) {
            sbc_fail(error, "%s has no twin in S1AP", sbc_ie_name(fields[i].id));
            return NULL;
        }
        if (fields[i].id == SBC_IE_LIST_OF_TAIS)
            make_supported_tas(builder, &field);
        if (fields[i].id == SBC_IE_BROADCAST_SCHEDULED_AREA_LIST ||
            fields[i].id == SBC_IE_BROADCAST_CANCELLED_AREA_LIST)
            make_choice(builder, &field);
        g_ptr_array_add(ies, g_memdup2(&field, sizeof field));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(fixed); i++) {
        const SbcIeSpec *place = sbc_message_ie(spec, fixed[i].id);
        if (!place)
            continue;
        SbcEncodedIe *field = sbc_build_raw(builder, fixed[i].id, fixed[i].octets, fixed[i].size);
        field->criticality = place->criticality;
        g_ptr_array_add(ies, g_memdup2(field, sizeof *field));
    }
    g_autoptr(GBytes) sound = sbc_builder_finish(builder, error);
    return sound ? sbc_write_pdu(spec, envelope, ies, error) : NULL;
}
