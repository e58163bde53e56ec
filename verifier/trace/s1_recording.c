#include "trace/s1_recording.h"

#include "net/limits.h"

#include <string.h>

enum {
    HASHED = 256, /* octets at each end */
};

/* Areas may be long, and those that differ mostly do so in their size or at an end. */
static guint hash_octets(gconstpointer key)
{
    const SbcNetMessage *wire = key;
    guint hash = (guint)wire->size;
    for (size_t i = 0; i < MIN(wire->size, HASHED); i++)
        hash = (hash * 33 + wire->data[i]) * 33 + wire->data[wire->size - 1 - i];
    return hash;
}

static gboolean same_octets(gconstpointer a, gconstpointer b)
{
    const SbcNetMessage *x = a, *y = b;
    return x->size == y->size && memcmp(x->data, y->data, x->size) == 0;
}

static const SbcS1Record *keep_distinct(SbcS1Recording *recording, const SbcNetMessage *wire)
{
    SbcS1Record *first = sbc_arena_array(recording->arena, SbcS1Record, 1);
    first->wire = *wire;
    first->wire.data = sbc_arena_copy(recording->arena, wire->data, wire->size);
    first->message =
        sbc_s1_message_read(recording->arena, recording->decoder, wire->data, wire->size);
    g_hash_table_add(recording->distinct, first);
    recording->octets += wire->size;
    return first;
}

static void keep_message(const SbcNetMessage *wire, void *context)
{
    SbcS1Recording *recording = context;
    if (recording->octets > SBC_MAX_MESSAGE_OCTETS) {
        recording->refusal = SBC_REFUSE_MESSAGE_OCTETS;
        return;
    }
    const SbcS1Record *first = g_hash_table_lookup(recording->distinct, wire);
    first = first ? first : keep_distinct(recording, wire);
    SbcS1Record record = { *wire, first->message };
    record.wire.data = first->wire.data;
    g_array_append_val(recording->records, record);
}

SbcS1Recording *sbc_s1_recording_new(SbcNet *net)
{
    SbcS1Recording *recording = g_new(SbcS1Recording, 1);
    *recording = (SbcS1Recording){
        .records = g_array_new(FALSE, FALSE, sizeof(SbcS1Record)),
        .arena = sbc_arena_new(),
        .decoder = sbc_decoder_new(),
        .distinct = g_hash_table_new(hash_octets, same_octets),
    };
    sbc_net_follow_s1ap(net, sbc_s1_is_wanted, keep_message, recording);
    return recording;
}

void sbc_s1_recording_free(SbcS1Recording *recording)
{
    if (!recording)
        return;
    g_array_unref(recording->records);
    g_hash_table_unref(recording->distinct);
    sbc_decoder_free(recording->decoder);
    sbc_arena_free(recording->arena);
    g_free(recording);
}
