#include "net/limits.h"
#include "net/bench.h"
#include "net/datagrams.h"

enum {
    PIECE = 1 << 15
};

static bool send_piece(Bench *b, uint8_t flags, size_t size)
{
    g_autofree char *text = g_strnfill(size, 'x');
    return bench_send(b, &b->cbc, &b->mme, wire_data(b->cbc.tsn++, flags, 24, text));
}

static void expect_refusal(Bench *b, const char *refusal)
{
    assert_false(bench_send(b, &b->cbc, &b->mme, wire_sack(1, 0)));
    assert_string_equal(sbc_net_topology(b->net)->refusal, refusal);
}

TEST(a_message_may_be_as_long_as_the_limit)
{
    g_autoptr(Bench) b = bench_new();
    for (size_t extra = 0; extra <= 1; extra++) {
        for (size_t size = PIECE; size < SBC_MAX_MESSAGE; size += PIECE)
            assert_true(send_piece(b, size == PIECE ? SBC_FLAG_BEGINS : 0, PIECE));
        assert_int_equal(send_piece(b, SBC_FLAG_ENDS, PIECE + extra), extra == 0);
    }
    assert_int_equal(b->messages->len, 1);
    assert_int_equal(bench_message(b, 0)->size, SBC_MAX_MESSAGE);
    expect_refusal(b, SBC_REFUSE_MESSAGE);
}

TEST(fragments_cannot_wait_without_bound)
{
    g_autoptr(Bench) b = bench_new();
    while (send_piece(b, SBC_FLAG_BEGINS, PIECE))
        assert_true(b->frame <= SBC_MAX_WAITING / PIECE);
    assert_true(b->frame > SBC_MAX_WAITING / PIECE * 9 / 10);
    expect_refusal(b, SBC_REFUSE_WAITING);
}

TEST(tunnels_may_be_nested_to_the_limit)
{
    g_autoptr(Bench) b = bench_new();
    Wire *packet = wire_packet(&b->cbc, &b->mme, wire_data(1, WHOLE, 24, "deep"));
    for (int i = 0; i < SBC_MAX_TUNNELS; i++)
        packet = wire_ip("10.0.0.1", "10.0.0.2", 4, packet);
    assert_true(bench_feed(b, LINK_RAW, wire_copy(packet)));
    assert_string_equal(bench_messages(b), "deep");
    assert_false(bench_feed(b, LINK_RAW, wire_ip("10.0.0.1", "10.0.0.2", 4, packet)));
    expect_refusal(b, SBC_REFUSE_TUNNELS);
}

TEST(associations_count_only_if_they_are_sbcap)
{
    g_autoptr(Bench) b = bench_new();
    Peer other = { "10.0.0.1", 36412, 1, 0 };
    for (; other.tag <= SBC_MAX_ASSOCIATIONS + 1; other.tag++)
        assert_true(bench_send(b, &b->cbc, &other, wire_data(1, WHOLE, 18, "attach")));
    assert_int_equal(sbc_net_topology(b->net)->flow_count, 0);

    for (b->mme.tag = 1; b->mme.tag <= SBC_MAX_ASSOCIATIONS; b->mme.tag++)
        bench_ack(b, &b->cbc, &b->mme);
    assert_int_equal(sbc_net_topology(b->net)->flow_count, 2 * SBC_MAX_ASSOCIATIONS);
    expect_refusal(b, SBC_REFUSE_ASSOCIATIONS);
}

static void ignore(G_GNUC_UNUSED const SbcNetMessage *message, G_GNUC_UNUSED void *context)
{
}

TEST(gaps_are_limited)
{
    g_autoptr(Bench) b = bench_new();
    sbc_net_free(b->net);
    b->net = sbc_net_new(ignore, NULL);
    bench_say(b, &b->cbc, &b->mme, "start");
    g_autoptr(GByteArray) data = wire_data(0, WHOLE, 24, "stop");
    for (int packet = 0; packet < SBC_MAX_GAPS / 2000; packet++) {
        Wire *chunks = g_byte_array_new();
        for (int i = 0; i < 2000; i++, b->cbc.tsn += 2) {
            memcpy(data->data + 4, &(uint32_t){ g_htonl(b->cbc.tsn + 1) }, 4);
            g_byte_array_append(chunks, data->data, data->len);
        }
        assert_true(bench_send(b, &b->cbc, &b->mme, chunks));
    }
    assert_false(bench_send(b, &b->cbc, &b->mme, wire_data(b->cbc.tsn + 1, WHOLE, 24, "stop")));
    expect_refusal(b, SBC_REFUSE_GAPS);
}

TEST(messages_are_limited_in_number)
{
    g_autoptr(Bench) b = bench_new();
    sbc_net_free(b->net);
    b->net = sbc_net_new(ignore, NULL);
    g_autoptr(GByteArray) data = wire_data(0, WHOLE, 24, "stop");
    for (int packet = 0; packet < SBC_MAX_MESSAGES / 2000; packet++) {
        Wire *chunks = g_byte_array_new();
        for (int i = 0; i < 2000; i++) {
            memcpy(data->data + 4, &(uint32_t){ g_htonl(b->cbc.tsn) }, 4);
            g_byte_array_append(chunks, data->data, data->len);
            b->cbc.tsn++;
        }
        assert_true(bench_send(b, &b->cbc, &b->mme, chunks));
    }
    assert_false(bench_send(b, &b->cbc, &b->mme, wire_data(b->cbc.tsn, WHOLE, 24, "stop")));
    expect_refusal(b, SBC_REFUSE_MESSAGES);
}

TEST(messages_are_limited_in_their_total_size)
{
    g_autoptr(Bench) b = bench_new();
    sbc_net_free(b->net);
    b->net = sbc_net_new(ignore, NULL);
    g_autofree char *text = g_strnfill(PIECE, 'x');
    g_autoptr(GByteArray) pdu = wire_under("000c 0008 7362636170000000 0000 0000", wire_text(text));
    SbcFrame frame = { .link_type = 252, .data = pdu->data, .captured = pdu->len };
    while (++frame.number <= SBC_MAX_MESSAGE_OCTETS / PIECE)
        assert_true(sbc_net_feed(b->net, &frame));
    assert_false(sbc_net_feed(b->net, &frame));
    expect_refusal(b, SBC_REFUSE_MESSAGE_OCTETS);
}

static void count_loss(G_GNUC_UNUSED const SbcPath *path, G_GNUC_UNUSED SbcLoss loss, void *count)
{
    ++*(size_t *)count;
}

TEST(ip_fragments_stay_within_their_bound_as_old_packets_grow)
{
    enum {
        PACKETS = 1000,
        FAR = 65000
    };
    SbcTopologyStatus status = { 0 };
    size_t given_up = 0;
    SbcDatagrams *datagrams = sbc_datagrams_new(&status, count_loss, &given_up);
    for (size_t offset = 0; offset <= FAR; offset += FAR) {
        for (uint32_t id = 0; id < PACKETS; id++) {
            SbcNetPacket packet = { .bytes = { (const uint8_t *)"12345678", 8, 8 },
                                    .fragment = { id, offset, true, SBC_LAYER_SCTP } };
            assert_null(sbc_datagrams_add(datagrams, &packet, (SbcMoment){ 1, 0 }));
        }
        size_t kept = 0;
        sbc_datagrams_each_lost(datagrams, count_loss, &kept);
        if (offset == 0)
            assert_int_equal(kept, PACKETS);
        else
            assert_in_range(kept * FAR, SBC_MAX_IP_FRAGMENT_OCTETS * 9 / 10,
                            SBC_MAX_IP_FRAGMENT_OCTETS);
        assert_true(kept + given_up >= PACKETS);
    }
    sbc_datagrams_free(datagrams);
}

TEST(a_long_capture_of_one_direction_has_few_losses_that_cover_it)
{
    g_autoptr(Bench) b = bench_new();
    for (int i = 0; i < 5000; i++, b->mme.tsn++)
        bench_ack(b, &b->cbc, &b->mme);
    const SbcTopology *topology = sbc_net_topology(b->net);
    assert_in_range(topology->loss_count, 1, 500);
    assert_int_equal(topology->losses[topology->loss_count - 1].until, topology->last_time);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_message_may_be_as_long_as_the_limit),
        cmocka_unit_test(fragments_cannot_wait_without_bound),
        cmocka_unit_test(tunnels_may_be_nested_to_the_limit),
        cmocka_unit_test(associations_count_only_if_they_are_sbcap),
        cmocka_unit_test(gaps_are_limited),
        cmocka_unit_test(messages_are_limited_in_number),
        cmocka_unit_test(messages_are_limited_in_their_total_size),
        cmocka_unit_test(ip_fragments_stay_within_their_bound_as_old_packets_grow),
        cmocka_unit_test(a_long_capture_of_one_direction_has_few_losses_that_cover_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
