/* Fuzzes the reading of an S1AP message, and holds the result to its contract. */
#include "s1ap/message.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_item(const SbcMessage *twin, SbcIeId ie)
{
    g_assert(sbc_same_ie(twin, twin, ie));
    if (!sbc_item(twin, ie) || !sbc_ie_lists_places(ie))
        return;
    SbcSet places = sbc_places(twin, ie);
    g_assert(places.count > 0 && places.kind < SBC_PLACE_KINDS);
    for (size_t i = 1; i < places.count; i++)
        g_assert(places.items[i - 1] < places.items[i]);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcDecoder *decoder = sbc_decoder_new();
    uint8_t *copy = g_memdup2(data, size);
    const SbcS1Message *message = sbc_s1_message_read(arena, decoder, copy, size);
    g_free(copy); /* the message must point into neither */
    sbc_decoder_free(decoder);

    g_assert(message->kind == SBC_S1_UNKNOWN_MESSAGE || sbc_s1_is_wanted(data, size));
    const SbcFaults *faults = message->twin.faults;
    g_assert(message->kind != SBC_S1_UNKNOWN_MESSAGE || faults->finding_count > 0);
    for (size_t i = 0; i < faults->finding_count; i++)
        g_assert(g_utf8_validate(faults->findings[i].actual, -1, NULL));
    for (SbcIeId ie = 1; ie < SBC_IE_LIMIT; ie++)
        check_item(&message->twin, ie);
    return 0;
}
