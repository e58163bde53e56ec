#include "net/bench.h"

static void keep(const SbcNetMessage *message, void *context)
{
    Bench *bench = context;
    SbcNetMessage copy = *message;
    copy.data = (const uint8_t *)g_strndup((const char *)message->data, message->size);
    g_array_append_val(bench->messages, copy);
}

Bench *bench_new(void)
{
    Bench *bench = g_new(Bench, 1);
    *bench = (Bench){
        .net = sbc_net_new(keep, bench),
        .cbc = { "192.0.2.1", 40000, 0xc0c0c0c0, 100000000 },
        .mme = { "192.0.2.11", SBC_PORT, 0x11111111, 200000000 },
        .time = BENCH_START,
        .messages = g_array_new(false, false, sizeof(SbcNetMessage)),
        .text = g_string_new(NULL),
    };
    return bench;
}

void bench_free(Bench *bench)
{
    for (guint i = 0; i < bench->messages->len; i++)
        g_free((void *)bench_message(bench, i)->data);
    g_array_unref(bench->messages);
    g_string_free(bench->text, true);
    sbc_net_free(bench->net);
    g_free(bench);
}

bool bench_feed_cut(Bench *bench, int link_type, Wire *frame, size_t snap_length)
{
    size_t captured = MIN(frame->len, snap_length);
    g_autofree uint8_t *exact = g_memdup2(frame->data, captured); /* for the sanitizer to guard */
    SbcFrame fed = { .number = ++bench->frame,
                     .time = bench->time,
                     .link_type = link_type,
                     .data = exact,
                     .captured = captured,
                     .length = frame->len };
    bench->time += MILLISECOND;
    g_byte_array_unref(frame);
    return sbc_net_feed(bench->net, &fed);
}

bool bench_feed(Bench *bench, int link_type, Wire *frame)
{
    return bench_feed_cut(bench, link_type, frame, SIZE_MAX);
}

bool bench_send(Bench *bench, const Peer *from, const Peer *to, Wire *chunks)
{
    return bench_feed(bench, LINK_RAW, wire_packet(from, to, chunks));
}

void bench_say(Bench *bench, Peer *from, const Peer *to, const char *text)
{
    assert_true(bench_send(bench, from, to, wire_data(from->tsn++, WHOLE, SBC_PPID, text)));
}

void bench_ack(Bench *bench, const Peer *from, const Peer *to)
{
    assert_true(bench_send(bench, from, to, wire_sack(to->tsn - 1, 0)));
}

void bench_connect(Bench *bench, const Peer *client, const char *client_lists, const Peer *server,
                   const char *server_lists)
{
    bench_send(bench, client, server, wire_init(SBC_CHUNK_INIT, client, client_lists));
    bench_send(bench, server, client, wire_init(SBC_CHUNK_INIT_ACK, server, server_lists));
    bench_send(bench, client, server, wire_chunk(SBC_CHUNK_COOKIE_ECHO, 0, wire_text("cookie")));
    bench_send(bench, server, client, wire_chunk(SBC_CHUNK_COOKIE_ACK, 0, NULL));
}

const SbcNetMessage *bench_message(const Bench *bench, size_t index)
{
    assert_true(index < bench->messages->len);
    return &g_array_index(bench->messages, SbcNetMessage, index);
}

const SbcFlow *bench_flow(const Bench *bench, size_t message_index)
{
    return &sbc_net_topology(bench->net)->flows[bench_message(bench, message_index)->flow];
}

const char *bench_messages(Bench *bench)
{
    g_string_truncate(bench->text, 0);
    for (guint i = 0; i < bench->messages->len; i++)
        g_string_append_printf(bench->text, "%s%s", i ? " " : "", bench_message(bench, i)->data);
    return bench->text->str;
}

const char *bench_deliveries(Bench *bench)
{
    static const char *const words[] = { "unknown", "yes", "no", "corrupt" };
    const SbcTopology *topology = sbc_net_topology(bench->net);
    g_string_truncate(bench->text, 0);
    for (guint i = 0; i < bench->messages->len; i++) {
        const SbcNetMessage *message = bench_message(bench, i);
        g_string_append_printf(bench->text, "%s%s:%s", i ? " " : "", message->data,
                               words[sbc_topology_delivery(topology, message)]);
    }
    return bench->text->str;
}

const char *bench_nodes(Bench *bench)
{
    const SbcTopology *topology = sbc_net_topology(bench->net);
    g_string_truncate(bench->text, 0);
    for (size_t i = 0; i < topology->node_count; i++) {
        for (size_t k = 0; k < topology->nodes[i].address_count; k++) {
            g_string_append(bench->text, k ? "," : i ? " " : "");
            sbc_address_append(bench->text, &topology->nodes[i].addresses[k]);
        }
    }
    return bench->text->str;
}

const char *bench_losses(Bench *bench)
{
    static const char *const kinds[] = { "gap", "acknowledged", "snapped", "incomplete" };
    const SbcTopology *topology = sbc_net_topology(bench->net);
    g_string_truncate(bench->text, 0);
    for (size_t i = 0; i < topology->loss_count; i++) {
        const SbcLoss *loss = &topology->losses[i];
        g_string_append_printf(bench->text, "%s%s:%u@%u", i ? " " : "", kinds[loss->kind],
                               topology->flows[loss->flow].from, loss->frame);
    }
    return bench->text->str;
}
