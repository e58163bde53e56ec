#include "net/bench.h"

TEST(a_retransmission_is_one_message)
{
    g_autoptr(Bench) b = bench_new();
    bench_say(b, &b->cbc, &b->mme, "start");
    b->time += 100 * MILLISECOND;
    b->cbc.tsn--;
    bench_say(b, &b->cbc, &b->mme, "start");
    assert_string_equal(bench_messages(b), "start");
    bench_say(b, &b->cbc, &b->mme, "start"); /* a retry by the CBC has a TSN of its own */
    assert_string_equal(bench_messages(b), "start start");
}

TEST(a_message_does_not_wait_for_those_before_it)
{
    g_autoptr(Bench) b = bench_new();
    b->cbc.tsn = UINT32_MAX;
    bench_connect(b, &b->cbc, "", &b->mme, "");
    bench_send(b, &b->cbc, &b->mme, wire_data(0, WHOLE, 24, "second"));
    assert_string_equal(bench_messages(b), "second");
    bench_send(b, &b->cbc, &b->mme, wire_data(UINT32_MAX, WHOLE, 24, "first"));
    assert_true(bench_message(b, 1)->sequence < bench_message(b, 0)->sequence);
    assert_string_equal(bench_losses(b), "");
}

TEST(a_message_is_at_the_frame_that_completes_it)
{
    g_autoptr(Bench) b = bench_new();
    bench_send(b, &b->cbc, &b->mme, wire_data(12, SBC_FLAG_ENDS, 24, "c"));
    bench_send(b, &b->cbc, &b->mme, wire_data(10, SBC_FLAG_BEGINS, 24, "a"));
    bench_send(b, &b->cbc, &b->mme, wire_data(11, 0, 24, "b"));
    assert_string_equal(bench_messages(b), "abc");
    assert_int_equal(bench_message(b, 0)->frame, 3);
    assert_int_equal(bench_message(b, 0)->time, BENCH_START + 2 * MILLISECOND);
    assert_string_equal(bench_losses(b), "");
}

TEST(i_data_messages_may_interleave_under_either_numbering)
{
    for (uint32_t second = 0; second <= 1; second++) {
        g_autoptr(Bench) b = bench_new();
        uint8_t other = SBC_FLAG_UNORDERED; /* which counts its messages apart */
        bench_send(b, &b->cbc, &b->mme, wire_i_data(1, SBC_FLAG_BEGINS, 0, 24, "a"));
        bench_send(b, &b->cbc, &b->mme, wire_i_data(3, SBC_FLAG_ENDS, 0, second, "b"));
        bench_send(b, &b->cbc, &b->mme, wire_i_data(2, other | SBC_FLAG_BEGINS, 0, 24, "x"));
        bench_send(b, &b->cbc, &b->mme, wire_i_data(4, other | SBC_FLAG_ENDS, 0, second, "y"));
        assert_string_equal(bench_messages(b), "ab xy");
        assert_int_equal(bench_message(b, 1)->ppid, 24);
        assert_string_equal(bench_losses(b), "");
    }
}

TEST(a_missing_fragment_0_is_not_taken_for_the_other_numbering)
{
    g_autoptr(Bench) b = bench_new();
    bench_send(b, &b->cbc, &b->mme, wire_i_data(1, SBC_FLAG_BEGINS, 0, 24, "a"));
    bench_send(b, &b->cbc, &b->mme, wire_i_data(3, SBC_FLAG_ENDS, 0, 1, "c"));
    assert_string_equal(bench_messages(b), "");
    assert_string_equal(bench_losses(b), "gap:0@2");
    bench_send(b, &b->cbc, &b->mme, wire_i_data(2, 0, 0, 0, "b"));
    assert_string_equal(bench_messages(b), "abc");
}

TEST(on_its_port_any_ppid_is_sbcap)
{
    g_autoptr(Bench) b = bench_new();
    bench_send(b, &b->cbc, &b->mme, wire_data(1, WHOLE, 0, "none"));
    bench_send(b, &b->cbc, &b->mme, wire_data(2, WHOLE, 18, "S1AP's"));
    sbc_net_add_port(b->net, 5000);
    b->mme.port = 5000;
    bench_send(b, &b->cbc, &b->mme, wire_data(1, WHOLE, 0, "added"));
    assert_string_equal(bench_messages(b), "none S1AP's added");
    assert_int_equal(bench_message(b, 1)->ppid, 18);
}

TEST(elsewhere_the_ppid_decides_and_the_handshake_is_kept)
{
    const uint32_t ppids[] = { 24, 0x18000000 };
    for (size_t i = 0; i < G_N_ELEMENTS(ppids); i++) {
        g_autoptr(Bench) b = bench_new();
        b->mme.port = 5000;
        bench_connect(b, &b->cbc, "", &b->mme, "198.51.100.11");
        assert_int_equal(sbc_net_topology(b->net)->flow_count, 0);
        bench_send(b, &b->cbc, &b->mme, wire_data(b->cbc.tsn + 1, WHOLE, ppids[i], "start"));
        bench_send(b, &b->mme, &b->cbc, wire_data(b->mme.tsn, WHOLE, 0, "started"));
        assert_string_equal(bench_messages(b), "start started");
        assert_string_equal(bench_nodes(b), "192.0.2.1 192.0.2.11,198.51.100.11");
        assert_int_equal(bench_flow(b, 0)->up, BENCH_START + 2 * MILLISECOND);
        assert_string_equal(bench_losses(b), "gap:0@5");
    }
}

TEST(data_before_the_first_ppid_24_is_a_loss)
{
    g_autoptr(Bench) b = bench_new();
    b->mme.port = 5000;
    bench_send(b, &b->cbc, &b->mme, wire_data(b->cbc.tsn++, WHOLE, 0, "start"));
    bench_say(b, &b->mme, &b->cbc, "started");
    assert_string_equal(bench_messages(b), "started");
    assert_string_equal(bench_losses(b), "gap:0@1");
}

TEST(made_up_headers_are_read)
{
    for (uint32_t tag = 0; tag <= 1; tag++) {
        g_autoptr(Bench) b = bench_new();
        b->cbc = (Peer){ "192.0.2.1", SBC_PORT, tag, 0 };
        b->mme = (Peer){ "192.0.2.11", SBC_PORT, tag, 0 };
        bench_say(b, &b->cbc, &b->mme, "start");
        bench_say(b, &b->mme, &b->cbc, "started");
        b->cbc.tsn += tag == 0; /* text2pcap counts both directions as one */
        bench_say(b, &b->cbc, &b->mme, "stop");
        assert_string_equal(bench_messages(b), "start started stop");
        assert_int_equal(sbc_net_topology(b->net)->flow_count, 2);
        assert_int_equal(bench_flow(b, 1)->from, bench_flow(b, 0)->to);
        assert_string_equal(bench_losses(b), "");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_retransmission_is_one_message),
        cmocka_unit_test(a_message_does_not_wait_for_those_before_it),
        cmocka_unit_test(a_message_is_at_the_frame_that_completes_it),
        cmocka_unit_test(i_data_messages_may_interleave_under_either_numbering),
        cmocka_unit_test(a_missing_fragment_0_is_not_taken_for_the_other_numbering),
        cmocka_unit_test(on_its_port_any_ppid_is_sbcap),
        cmocka_unit_test(elsewhere_the_ppid_decides_and_the_handshake_is_kept),
        cmocka_unit_test(data_before_the_first_ppid_24_is_a_loss),
        cmocka_unit_test(made_up_headers_are_read),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
