#include "trace/s1_trace.h"

#include "trace/s1_stages.h"

static guint hash_forward(gconstpointer key)
{
    const SbcS1Event *event = key;
    return event->twin->position * 65599 + event->enb->down->reverse;
}

static gboolean same_forward(gconstpointer a, gconstpointer b)
{
    const SbcS1Event *x = a, *y = b;
    return x->twin == y->twin && x->enb == y->enb;
}

static void free_enb(gpointer data)
{
    SbcEnb *enb = data;
    g_ptr_array_unref(enb->events);
    g_clear_pointer(&enb->setups, g_array_unref);
    g_clear_pointer(&enb->losses, g_ptr_array_unref);
}

SbcS1Trace *sbc_s1_trace_new(const SbcTrace *trace, SbcRecording *recording, bool is_window)
{
    const SbcS1Recording *kept = sbc_recording_s1(recording);
    const SbcTopology *topology = sbc_net_s1_topology(sbc_recording_net(recording));
    if (!kept || topology->flow_count == 0)
        return NULL;
    SbcS1Trace *s1 = g_new(SbcS1Trace, 1);
    SbcArena *arena = sbc_arena_new();
    *s1 = (SbcS1Trace){
        .trace = trace,
        .topology = topology,
        .refusal = topology->refusal ? topology->refusal : kept->refusal,
        .is_window = is_window,
        .arena = arena,
        .enbs = g_ptr_array_new_with_free_func(free_enb),
        .enbs_of = sbc_arena_array(arena, GPtrArray *, trace->topology->node_count),
        .links = sbc_arena_array(arena, SbcS1Links, trace->events.count),
        .by_id = g_hash_table_new(sbc_place_hash, g_int64_equal),
        .lists = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref),
        .forwarded = g_hash_table_new(hash_forward, same_forward),
    };
    sbc_s1_trace_enbs(s1, kept);
    sbc_s1_trace_twins(s1);
    return s1;
}

void sbc_s1_trace_free(SbcS1Trace *s1)
{
    if (!s1)
        return;
    g_ptr_array_unref(s1->lists);
    g_ptr_array_unref(s1->enbs);
    g_hash_table_unref(s1->by_id);
    g_hash_table_unref(s1->forwarded);
    sbc_arena_free(s1->arena);
    g_free(s1);
}
