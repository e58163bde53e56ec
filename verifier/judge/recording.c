/* Messages are kept in batches. Decoding is half of the work on a long capture, so a second thread
 * decodes each full batch while the next is read. A short capture never starts that thread. */
#include "judge/recording.h"

#include "judge/message.h"

enum {
    BATCH = 512,
};

struct SbcRecording {
    SbcNet *net;
    SbcArena *arena;
    GPtrArray *batches; /* each is BATCH of SbcMessage */
    size_t count;
    size_t handed; /* so many are decoded, or are with the helper */
    SbcDigester *digester;
    GThreadPool *helper; /* it has the digester to itself for as long as it exists */
};

static SbcMessage *message_at(const SbcRecording *recording, size_t index)
{
    return (SbcMessage *)recording->batches->pdata[index / BATCH] + index % BATCH;
}

static void digest_batch(void *batch, void *digester)
{
    for (size_t i = 0; i < BATCH; i++)
        sbc_digest(digester, (SbcMessage *)batch + i);
}

static void keep_message(const SbcNetMessage *wire, void *context)
{
    SbcRecording *recording = context;
    if (recording->count % BATCH == 0)
        g_ptr_array_add(recording->batches, sbc_arena_array(recording->arena, SbcMessage, BATCH));
    SbcMessage *message = message_at(recording, recording->count++);
    message->wire = *wire;
    message->wire.data = sbc_arena_copy(recording->arena, wire->data, wire->size);

    if (recording->count % BATCH || recording->count - recording->handed != BATCH)
        return;
    if (!recording->helper) /* NULL if no thread can be had: the messages then wait */
        recording->helper = g_thread_pool_new(digest_batch, recording->digester, 1, TRUE, NULL);
    if (recording->helper) {
        g_thread_pool_push(recording->helper, message_at(recording, recording->handed), NULL);
        recording->handed = recording->count;
    }
}

static void wait_for_helper(SbcRecording *recording)
{
    if (recording->helper)
        g_thread_pool_free(g_steal_pointer(&recording->helper), FALSE, TRUE);
}

void sbc_recording_digest(SbcRecording *recording)
{
    wait_for_helper(recording);
    for (; recording->handed < recording->count; recording->handed++)
        sbc_digest(recording->digester, message_at(recording, recording->handed));
}

SbcRecording *sbc_recording_new(const SbcSettings *settings)
{
    SbcRecording *recording = g_new0(SbcRecording, 1);
    recording->net = sbc_net_new(keep_message, recording);
    recording->arena = sbc_arena_new();
    recording->batches = g_ptr_array_new();
    recording->digester = sbc_digester_new();
    for (size_t i = 0; i < settings->ports->len; i++)
        sbc_net_add_port(recording->net, g_array_index(settings->ports, uint16_t, i));
    return recording;
}

void sbc_recording_free(SbcRecording *recording)
{
    if (!recording)
        return;
    wait_for_helper(recording);
    sbc_net_free(recording->net);
    sbc_arena_free(recording->arena);
    g_ptr_array_unref(recording->batches);
    sbc_digester_free(recording->digester);
    g_free(recording);
}

SbcNet *sbc_recording_net(SbcRecording *recording)
{
    return recording->net;
}

size_t sbc_recording_count(const SbcRecording *recording)
{
    return recording->count;
}

const SbcNetMessage *sbc_recording_message(const SbcRecording *recording, size_t index)
{
    return &message_at(recording, index)->wire;
}
