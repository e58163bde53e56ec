/* Messages are kept in batches. Decoding is half of the work on a long capture, so a second thread
 * decodes each full batch while the next is read. A short capture never starts that thread. */
#include "trace/recording.h"

#include "base/system.h"
#include "sbcap/message_reader.h"

enum {
    BATCH = 512,
};

typedef struct {
    SbcNetMessage wire;
    SbcMessage message;
} Recorded;

typedef struct {
    Recorded items[BATCH];
    int claimed; /* by the thread that decodes it */
} Batch;

struct SbcRecording {
    SbcNet *net;
    SbcS1Recording *s1;
    SbcArena *arena;
    GPtrArray *batches; /* of Batch */
    size_t count;
    size_t handed;       /* so many are decoded, or are with the helper */
    size_t first_handed; /* the first batch that this helper got */
    SbcMessageReader *reader, *helpers_reader;
    GThread *helper;
    GAsyncQueue *for_helper; /* of Batch; the recording itself stands for the end */
};

static Recorded *message_at(const SbcRecording *recording, size_t index)
{
    return &((Batch *)recording->batches->pdata[index / BATCH])->items[index % BATCH];
}

static void decode(SbcMessageReader *reader, Recorded *recorded)
{
    sbc_message_read(reader, recorded->wire.data, recorded->wire.size, &recorded->message);
}

/* False if the other thread has claimed it. */
static bool decode_batch(Batch *batch, SbcMessageReader *reader)
{
    if (!g_atomic_int_compare_and_exchange(&batch->claimed, 0, 1))
        return false;
    for (size_t i = 0; i < BATCH; i++)
        decode(reader, &batch->items[i]);
    return true;
}

static void *help(void *context)
{
    SbcRecording *recording = context;
    sbc_reserve_handler_stack();
    for (void *batch; (batch = g_async_queue_pop(recording->for_helper)) != recording;)
        decode_batch(batch, recording->helpers_reader);
    return NULL;
}

/* If no thread can be had, the messages wait. */
static void start_helper(SbcRecording *recording)
{
    if (!recording->helpers_reader) {
        recording->helpers_reader = sbc_message_reader_new();
        recording->for_helper = g_async_queue_new();
    }
    recording->helper = g_thread_try_new("decode", help, recording, NULL);
}

static void keep_message(const SbcNetMessage *wire, void *context)
{
    SbcRecording *recording = context;
    if (recording->count % BATCH == 0)
        g_ptr_array_add(recording->batches, sbc_arena_array(recording->arena, Batch, 1));
    Recorded *message = message_at(recording, recording->count++);
    message->wire = *wire;
    message->wire.data = sbc_arena_copy(recording->arena, wire->data, wire->size);

    if (recording->count % BATCH || recording->count - recording->handed != BATCH)
        return;
    if (!recording->helper) {
        recording->first_handed = recording->handed / BATCH;
        start_helper(recording);
    }
    if (recording->helper) {
        g_async_queue_push(recording->for_helper,
                           recording->batches->pdata[recording->handed / BATCH]);
        recording->handed = recording->count;
    }
}

static void wait_for_helper(SbcRecording *recording)
{
    if (!recording->helper)
        return;
    g_async_queue_push(recording->for_helper, recording);
    g_thread_join(g_steal_pointer(&recording->helper));
}

void sbc_recording_decode(SbcRecording *recording)
{
    /* The helper goes on from the first batch, and this thread meets it from the last. */
    for (size_t i = recording->helper ? recording->handed / BATCH : 0;
         i-- > recording->first_handed;) {
        if (!decode_batch(recording->batches->pdata[i], recording->reader))
            break;
    }
    wait_for_helper(recording);
    for (; recording->handed < recording->count; recording->handed++)
        decode(recording->reader, message_at(recording, recording->handed));
}

SbcRecording *sbc_recording_new(const SbcSettings *settings)
{
    SbcRecording *recording = g_new0(SbcRecording, 1);
    recording->net = sbc_net_new(keep_message, recording);
    recording->arena = sbc_arena_new();
    recording->batches = g_ptr_array_new();
    recording->reader = sbc_message_reader_new();
    for (size_t i = 0; i < settings->ports->len; i++)
        sbc_net_add_port(recording->net, g_array_index(settings->ports, uint16_t, i));
    for (size_t i = 0; i < settings->udp_ports->len; i++)
        sbc_net_add_udp_port(recording->net, g_array_index(settings->udp_ports, uint16_t, i));
    if (settings->s1ap != SBC_SWITCH_OFF)
        recording->s1 = sbc_s1_recording_new(recording->net);
    return recording;
}

void sbc_recording_free(SbcRecording *recording)
{
    if (!recording)
        return;
    wait_for_helper(recording);
    sbc_net_free(recording->net);
    sbc_s1_recording_free(recording->s1);
    sbc_arena_free(recording->arena);
    g_ptr_array_unref(recording->batches);
    sbc_message_reader_free(recording->reader);
    g_clear_pointer(&recording->helpers_reader, sbc_message_reader_free);
    g_clear_pointer(&recording->for_helper, g_async_queue_unref);
    g_free(recording);
}

SbcNet *sbc_recording_net(SbcRecording *recording)
{
    return recording->net;
}

const SbcS1Recording *sbc_recording_s1(const SbcRecording *recording)
{
    return recording->s1;
}

size_t sbc_recording_count(const SbcRecording *recording)
{
    return recording->count;
}

const SbcNetMessage *sbc_recording_message(const SbcRecording *recording, size_t index)
{
    return &message_at(recording, index)->wire;
}

const SbcMessage *sbc_recording_decoded(const SbcRecording *recording, size_t index)
{
    return &message_at(recording, index)->message;
}
