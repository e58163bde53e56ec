#include "judge/recording.h"

#include "judge/message.h"

struct SbcRecording {
    SbcNet *net;
    SbcArena *arena;
    SbcDigester *digester;
    GPtrArray *messages; /* of SbcMessage */
};

static void keep_message(const SbcNetMessage *wire, void *context)
{
    SbcRecording *recording = context;
    g_ptr_array_add(recording->messages, sbc_digest(recording->digester, recording->arena, wire));
}

SbcRecording *sbc_recording_new(const SbcSettings *settings)
{
    SbcRecording *recording = g_new(SbcRecording, 1);
    recording->net = sbc_net_new(keep_message, recording);
    recording->arena = sbc_arena_new();
    recording->digester = sbc_digester_new();
    recording->messages = g_ptr_array_new();
    for (size_t i = 0; i < settings->ports->len; i++)
        sbc_net_add_port(recording->net, g_array_index(settings->ports, uint16_t, i));
    return recording;
}

void sbc_recording_free(SbcRecording *recording)
{
    if (!recording)
        return;
    sbc_net_free(recording->net);
    sbc_arena_free(recording->arena);
    sbc_digester_free(recording->digester);
    g_ptr_array_unref(recording->messages);
    g_free(recording);
}

SbcNet *sbc_recording_net(SbcRecording *recording)
{
    return recording->net;
}

size_t sbc_recording_count(const SbcRecording *recording)
{
    return recording->messages->len;
}

const SbcNetMessage *sbc_recording_message(const SbcRecording *recording, size_t index)
{
    return &((const SbcMessage *)recording->messages->pdata[index])->wire;
}
