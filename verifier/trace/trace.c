#include "base/order.h"
#include "trace/stages.h"

#include <stdlib.h>

static int by_flow(const void *a, const void *b)
{
    const SbcNetMessage *x = (*(SbcEvent *const *)a)->wire;
    const SbcNetMessage *y = (*(SbcEvent *const *)b)->wire;
    return x->flow != y->flow ? SBC_COMPARE(x->flow, y->flow)
                              : SBC_COMPARE(x->sequence, y->sequence);
}

/* Of two that share a position, a request comes before its response. */
static int by_position(const void *a, const void *b)
{
    const SbcEvent *x = *(SbcEvent *const *)a;
    const SbcEvent *y = *(SbcEvent *const *)b;
    int order = SBC_COMPARE(x->position, y->position);
    order = order ? order : SBC_COMPARE(x->sender, y->sender);
    return order ? order : by_flow(a, b);
}

static bool is_in_sending_order(const SbcTrace *trace)
{
    const SbcNetMessage **last =
        sbc_arena_array(trace->arena, const SbcNetMessage *, trace->topology->flow_count);
    for (size_t i = 0; i < trace->events.count; i++) {
        const SbcNetMessage *wire = trace->events.items[i]->wire;
        if (last[wire->flow] && last[wire->flow]->sequence > wire->sequence)
            return false;
        last[wire->flow] = wire;
    }
    return true;
}

/* Moves a message that was captured late to just before the first that its sender sent after it. */
static void restore_sending_order(SbcEvents events)
{
    qsort(events.items, events.count, sizeof *events.items, by_flow);
    for (size_t i = events.count; i > 1; i--) {
        SbcEvent *earlier = events.items[i - 2];
        const SbcEvent *later = events.items[i - 1];
        if (earlier->wire->flow == later->wire->flow)
            earlier->position = MIN(earlier->position, later->position);
    }
    qsort(events.items, events.count, sizeof *events.items, by_position);
}

static void number_events(SbcEvents events)
{
    SbcTime later = SBC_NEVER;
    for (size_t i = events.count; i-- > 0;) {
        SbcEvent *event = events.items[i];
        event->position = (uint32_t)i;
        later = event->time = MIN(event->time, later);
    }
}

static void forget_links(SbcEvents events)
{
    for (size_t i = 0; i < events.count; i++) {
        SbcEvent *event = events.items[i];
        event->request = event->response = NULL;
        if (event->as_request)
            *event->as_request = (SbcRequest){ 0 };
    }
}

static void collect_enbs(SbcTrace *trace)
{
    static const SbcIeId lists[] = { SBC_IE_GLOBAL_ENB_ID, SBC_IE_BROADCAST_EMPTY_AREA_LIST };
    g_autoptr(GArray) enbs = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    for (size_t i = 0; i < trace->events.count; i++) {
        for (size_t k = 0; k < G_N_ELEMENTS(lists); k++) {
            SbcSet set = sbc_places(trace->events.items[i]->message, lists[k]);
            if (set.count)
                g_array_append_vals(enbs, set.items, set.count);
        }
    }
    trace->enbs = sbc_set_of_array(trace->arena, enbs, SBC_ENBS);
}

static void add_events(SbcTrace *trace, const SbcRecording *recording, const GArray *indexes)
{
    size_t count = indexes ? indexes->len : sbc_recording_count(recording);
    SbcEvent *all = sbc_arena_array(trace->arena, SbcEvent, count);
    trace->events = (SbcEvents){ sbc_arena_array(trace->arena, SbcEvent *, count), 0 };
    for (uint32_t i = 0; i < count; i++) {
        SbcEvent *event = &all[i];
        uint32_t index = indexes ? g_array_index(indexes, uint32_t, i) : i;
        event->wire = sbc_recording_message(recording, index);
        if (sbc_topology_delivery(trace->topology, event->wire) == SBC_DELIVERY_CORRUPT)
            continue;
        trace->events.items[trace->events.count++] = event;
        event->message = sbc_recording_decoded(recording, index);
        event->kind = event->message->kind;
        event->sender = sbc_message_spec(event->kind)->sender;
        event->time = event->wire->time;
        event->position = i;
        if (event->sender == SBC_CBC)
            event->as_request = sbc_arena_array(trace->arena, SbcRequest, 1);
        if (trace->settings->ignored->len && sbc_has_reference(event->message) &&
            sbc_settings_ignores(trace->settings, event->message->reference))
            event->account = SBC_AS_IGNORED;
    }
}

SbcTrace *sbc_trace_new(SbcRecording *recording, const GArray *indexes, const SbcSettings *settings)
{
    SbcTrace *trace = g_new0(SbcTrace, 1);
    trace->arena = sbc_arena_new();
    trace->topology = sbc_net_topology(sbc_recording_net(recording));
    trace->settings = settings;
    trace->timeout = settings->timeout;
    trace->pairs = g_ptr_array_new();
    trace->alerts = g_ptr_array_new();

    sbc_recording_decode(recording);
    add_events(trace, recording, indexes);
    sbc_trace_pairs(trace);
    if (!is_in_sending_order(trace))
        restore_sending_order(trace->events);
    number_events(trace->events);
    if (sbc_trace_replies(trace, true)) {
        restore_sending_order(trace->events);
        number_events(trace->events);
        forget_links(trace->events);
        sbc_trace_replies(trace, false);
    }
    sbc_trace_stray_responses(trace);
    sbc_trace_alerts(trace);
    sbc_trace_strays(trace);
    collect_enbs(trace);
    return trace;
}

void sbc_trace_free(SbcTrace *trace)
{
    for (size_t i = trace->pairs->len; i-- > 0;) {
        SbcPair *pair = trace->pairs->pdata[i];
        if (pair->of_cbc->pdata[0] == pair)
            g_ptr_array_unref(pair->of_cbc);
        g_ptr_array_unref(pair->flows);
        g_clear_pointer(&pair->gaps[SBC_CBC], g_array_unref);
        g_clear_pointer(&pair->gaps[SBC_MME], g_array_unref);
    }
    g_clear_pointer(&trace->cap, sbc_cap_trace_clear);
    g_ptr_array_unref(trace->pairs);
    g_ptr_array_unref(trace->alerts);
    sbc_arena_free(trace->arena);
    g_free(trace);
}
