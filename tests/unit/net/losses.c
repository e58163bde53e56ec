#include "net/bench.h"

enum {
    IP_AND_SCTP = 32,
    SACK = 16,
};

static Bench *connected(void)
{
    Bench *b = bench_new();
    bench_connect(b, &b->cbc, "", &b->mme, "");
    return b;
}

static const SbcLoss *only_loss(Bench *b)
{
    const SbcTopology *topology = sbc_net_topology(b->net);
    assert_int_equal(topology->loss_count, 1);
    return topology->losses;
}

TEST(each_kind_of_proof_shows_a_loss)
{
    const char *expected[] = { "gap:0@5", "acknowledged:0@5", "acknowledged:0@5",
                               "acknowledged:0@5" };
    for (size_t proof = 0; proof < G_N_ELEMENTS(expected); proof++) {
        g_autoptr(Bench) b = connected();
        uint32_t lost = b->cbc.tsn++;
        if (proof == 0)
            bench_say(b, &b->cbc, &b->mme, "stop");
        else
            bench_send(b, &b->mme, &b->cbc,
                       proof == 1   ? wire_sack(lost, 0)
                       : proof == 2 ? wire_sack(lost - 1, 2)
                                    : wire_shutdown(lost));
        assert_string_equal(bench_losses(b), expected[proof]);
    }
}

TEST(earlier_data_and_sacks_narrow_the_time)
{
    g_autoptr(Bench) b = connected();
    b->time = BENCH_START + 10 * SBC_SECOND;
    bench_say(b, &b->cbc, &b->mme, "start");
    b->cbc.tsn++;
    b->time = BENCH_START + 20 * SBC_SECOND;
    bench_ack(b, &b->mme, &b->cbc);
    assert_int_equal(only_loss(b)->since, BENCH_START + 10 * SBC_SECOND);
    assert_int_equal(only_loss(b)->until, BENCH_START + 20 * SBC_SECOND);

    b->time = BENCH_START + 30 * SBC_SECOND;
    bench_ack(b, &b->mme, &b->cbc);
    b->cbc.tsn++;
    b->time = BENCH_START + 40 * SBC_SECOND;
    bench_say(b, &b->cbc, &b->mme, "stop");
    /* The data may have been under way when that SACK left. */
    assert_int_equal(sbc_net_topology(b->net)->losses[1].since, BENCH_START + 29 * SBC_SECOND);
}

TEST(data_from_before_the_capture_is_no_loss)
{
    g_autoptr(Bench) b = bench_new();
    bench_send(b, &b->mme, &b->cbc, wire_sack(10, 0));
    bench_send(b, &b->mme, &b->cbc, wire_sack(12, 3));
    bench_send(b, &b->cbc, &b->mme, wire_data(17, WHOLE, 24, "new"));
    b->time += 3 * SBC_SECOND;
    bench_send(b, &b->cbc, &b->mme, wire_data(13, WHOLE, 24, "retransmitted"));
    bench_send(b, &b->mme, &b->cbc, wire_sack(17, 0));
    bench_send(b, &b->cbc, &b->mme, wire_shutdown(b->mme.tsn));
    assert_string_equal(bench_messages(b), "new retransmitted");
    assert_string_equal(bench_losses(b), "");
}

TEST(a_first_sack_proves_a_loss_only_if_it_answers_something)
{
    for (int bundled = 0; bundled <= 1; bundled++) {
        g_autoptr(Bench) b = bench_new();
        bench_say(b, &b->cbc, &b->mme, "start");
        Wire *chunks = wire_sack(b->mme.tsn, 0);
        if (bundled)
            wire_join(chunks, wire_data(b->cbc.tsn, WHOLE, 24, "stop"));
        bench_send(b, &b->cbc, &b->mme, chunks);
        assert_string_equal(bench_losses(b), bundled ? "" : "acknowledged:1@2");
    }
}

static Wire *bundle(const Bench *b)
{
    Wire *chunks =
        wire_join(wire_sack(b->mme.tsn - 1, 0), wire_data(b->cbc.tsn, WHOLE, 24, "one."));
    return wire_packet(&b->cbc, &b->mme,
                       wire_join(chunks, wire_data(b->cbc.tsn + 1, WHOLE, 24, "two.")));
}

TEST(a_cut_anywhere_is_a_loss_unless_there_is_a_whole_copy)
{
    for (size_t size = 20; size < IP_AND_SCTP + SACK + 40; size++) {
        g_autoptr(Bench) b = connected();
        bench_feed_cut(b, LINK_RAW, bundle(b), size);
        assert_true(g_str_has_prefix(bench_losses(b), "snapped:0@5"));
        bench_feed(b, LINK_RAW, bundle(b));
        assert_string_equal(bench_losses(b), "");
        if (size >= IP_AND_SCTP + 8) /* enough to know the packet again */
            bench_feed_cut(b, LINK_RAW, bundle(b), size);
        assert_string_equal(bench_losses(b), "");
        assert_string_equal(bench_messages(b), "one. two.");
    }
}

TEST(a_cut_that_can_hide_no_data_is_no_loss)
{
    g_autoptr(Bench) b = connected();
    Wire *heartbeat = wire_chunk(SBC_CHUNK_HEARTBEAT, 0, wire_text("a long story about the path"));
    bench_feed_cut(b, LINK_RAW, wire_packet(&b->cbc, &b->mme, heartbeat), IP_AND_SCTP + 4);
    bench_feed_cut(b, LINK_RAW, wire_packet(&b->cbc, &b->mme, wire_sack(1, 0)), IP_AND_SCTP);
    bench_feed_cut(b, LINK_RAW,
                   wire_packet(&b->cbc, &b->mme, wire_data(b->cbc.tsn, WHOLE, 24, "a")),
                   IP_AND_SCTP + 17);
    assert_string_equal(bench_messages(b), "a");
    assert_string_equal(bench_losses(b), "");
}

TEST(a_cut_first_packet_stays_a_loss)
{
    g_autoptr(Bench) b = bench_new();
    bench_feed_cut(b, LINK_RAW, bundle(b), IP_AND_SCTP + SACK);
    b->cbc.tsn += 2;
    bench_say(b, &b->cbc, &b->mme, "three");
    assert_string_equal(bench_losses(b), "snapped:0@1");
}

TEST(half_a_message_is_a_loss_unless_the_file_was_cut_there)
{
    g_autoptr(Bench) b = connected();
    bench_send(b, &b->cbc, &b->mme, wire_data(b->cbc.tsn, SBC_FLAG_BEGINS, 24, "sta"));
    assert_string_equal(bench_losses(b), "incomplete:0@5");
    sbc_net_tick(b->net, 6, b->time);
    assert_int_equal(only_loss(b)->until, b->time);
    sbc_net_mark_cut_short(b->net);
    assert_string_equal(bench_losses(b), "");
    assert_true(sbc_net_topology(b->net)->cut_short);
}

static void send_fragment(Bench *b, uint16_t id, size_t offset)
{
    g_autoptr(GByteArray) sctp =
        wire_sctp(&b->cbc, &b->mme, wire_data(b->cbc.tsn, WHOLE, 24, "a message in two"));
    bench_feed(
        b, LINK_RAW,
        wire_ip_fragment(b->cbc.address, b->mme.address, PROTOCOL_SCTP, id, sctp, offset, 32));
}

TEST(a_missing_ip_fragment_is_a_loss_until_sctp_sends_again)
{
    for (size_t captured = 0; captured <= 32; captured += 32) {
        g_autoptr(Bench) b = connected();
        send_fragment(b, 1, captured);
        assert_string_equal(bench_losses(b), "incomplete:0@5");
        send_fragment(b, 2, 0);
        send_fragment(b, 2, 32);
        assert_string_equal(bench_messages(b), "a message in two");
        assert_string_equal(bench_losses(b), "");
    }
}

TEST(a_missing_ip_fragment_outlasts_other_traffic)
{
    g_autoptr(Bench) b = connected();
    send_fragment(b, 1, 32);
    g_autoptr(GByteArray) other = wire_udp(53, 53, wire_text("a long answer"));
    for (uint16_t id = 0; id < 3000; id++)
        bench_feed(b, LINK_RAW, wire_ip_fragment("10.0.0.1", "10.0.0.2", 17, id, other, 0, 8));
    assert_string_equal(bench_losses(b), "incomplete:0@5");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_kind_of_proof_shows_a_loss),
        cmocka_unit_test(earlier_data_and_sacks_narrow_the_time),
        cmocka_unit_test(data_from_before_the_capture_is_no_loss),
        cmocka_unit_test(a_first_sack_proves_a_loss_only_if_it_answers_something),
        cmocka_unit_test(a_cut_anywhere_is_a_loss_unless_there_is_a_whole_copy),
        cmocka_unit_test(a_cut_that_can_hide_no_data_is_no_loss),
        cmocka_unit_test(a_cut_first_packet_stays_a_loss),
        cmocka_unit_test(half_a_message_is_a_loss_unless_the_file_was_cut_there),
        cmocka_unit_test(a_missing_ip_fragment_is_a_loss_until_sctp_sends_again),
        cmocka_unit_test(a_missing_ip_fragment_outlasts_other_traffic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
