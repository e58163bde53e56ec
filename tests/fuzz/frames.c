/* Fuzzes the transport: feeds frames, and holds the topology to its contract after each. */
#include "frames.h"

#include "net/bytes.h"
#include "net/net.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const SbcTime steps[] = {
    SBC_SECOND / 1000, 0,         2 * SBC_SECOND, 40 * SBC_SECOND, -SBC_SECOND / 2,
    -5 * SBC_SECOND,   INT64_MAX, INT64_MIN / 2,
};

typedef struct {
    SbcTime last_time;
    size_t flows_named;
    uint64_t hash; /* makes the sanitizer look at every octet */
} Seen;

static void check_message(const SbcNetMessage *message, void *context)
{
    Seen *seen = context;
    g_assert(message->size > 0 && message->time >= seen->last_time);
    seen->last_time = message->time;
    seen->flows_named = MAX(seen->flows_named, message->flow + 1);
    seen->hash = sbc_hash(seen->hash, message->data, message->size);
}

static bool begins_odd(const uint8_t *data, size_t size)
{
    g_assert(size > 0);
    return data[0] & 1;
}

/* S1AP has no say in the clock, so its times may be taken back. */
static void check_s1_message(const SbcNetMessage *message, void *context)
{
    Seen *seen = context;
    check_message(message, seen);
    seen->last_time = INT64_MIN;
    g_assert(begins_odd(message->data, message->size));
}

static void check_topology(const SbcTopology *topology, const Seen *seen)
{
    g_assert(topology->flow_count >= seen->flows_named && topology->flow_count % 2 == 0);
    g_assert(topology->first_time <= topology->last_time && seen->last_time <= topology->last_time);
    for (size_t i = 0; i < topology->node_count; i++)
        g_assert(topology->nodes[i].address_count > 0);
    for (size_t i = 0; i < topology->flow_count; i++) {
        const SbcFlow *flow = &topology->flows[i];
        g_assert(flow->from < topology->node_count && flow->to < topology->node_count);
        g_assert(flow->from != flow->to);
        g_assert(flow->last_frame <= topology->nodes[flow->from].last_frame);
    }
    for (size_t i = 0; i < topology->loss_count; i++) {
        const SbcLoss *loss = &topology->losses[i];
        g_assert(loss->flow < topology->flow_count);
        g_assert(loss->frame >= 1 && loss->frame <= topology->frame_count);
        g_assert(loss->since <= loss->until && loss->until <= topology->last_time);
        g_assert(i == 0 || loss[-1].until <= loss->until);
    }
}

/* The seeds are all of SBc-AP. */
static void turn_into_s1ap(uint8_t *frame, size_t size)
{
    const uint16_t sbcap = g_htons(SBC_PORT), s1ap = g_htons(SBC_S1_PORT);
    for (size_t i = 0; i + sizeof sbcap <= size; i++) {
        if (memcmp(frame + i, &sbcap, sizeof sbcap) == 0)
            memcpy(frame + i, &s1ap, sizeof s1ap);
        else if (i >= 3 && memcmp(frame + i - 3, (uint8_t[]){ 0, 0, 0, SBC_PPID }, 4) == 0)
            frame[i] = SBC_S1_PPID;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Seen seen = { .last_time = INT64_MIN };
    SbcNet *net = sbc_net_new(check_message, &seen);
    Seen on_s1 = seen;
    sbc_net_follow_s1ap(net, begins_odd, check_s1_message, &on_s1);
    SbcFrame frame = { 0 };
    for (SbcBytes rest = { data, size, size }; sbc_bytes_has(rest, RECORD_HEADER);) {
        SbcBytes bytes = sbc_bytes_after(rest, RECORD_HEADER);
        SbcTime step = steps[sbc_bytes_u8(rest, RECORD_STEP) % G_N_ELEMENTS(steps)];
        frame.number++;
        frame.time = (SbcTime)((uint64_t)frame.time + (uint64_t)step);
        frame.link_type = sbc_bytes_u16(rest, RECORD_LINK);
        frame.captured = MIN(bytes.captured, sbc_bytes_u16(rest, RECORD_SIZE));
        frame.length = frame.captured + sbc_bytes_u8(rest, RECORD_SNAPPED);
        g_autofree uint8_t *exact = g_memdup2(bytes.data, frame.captured);
        frame.data = exact;
        if (size % 3 == 0)
            turn_into_s1ap(exact, frame.captured);
        sbc_net_feed(net, &frame);
        check_topology(sbc_net_topology(net), &seen);
        check_topology(sbc_net_s1_topology(net), &on_s1);
        rest = sbc_bytes_after(bytes, frame.captured);
    }
    sbc_net_mark_cut_short(net);
    check_topology(sbc_net_topology(net), &seen);

    g_autoptr(GString) text = g_string_new(NULL);
    sbc_net_explain_silence(net, text, text);
    sbc_net_free(net);
    return 0;
}
