#include "net/bench.h"

static void send_again(Bench *b, SbcTime later, const char *text)
{
    b->time += later;
    bench_send(b, &b->cbc, &b->mme, wire_data(b->cbc.tsn - 1, WHOLE, SBC_PPID, text));
}

static void forward(Bench *b, SbcChunkType type)
{
    bench_send(b, &b->cbc, &b->mme, wire_chunk(type, 0, wire_put32(wire_hex(""), b->cbc.tsn - 1)));
}

TEST(a_sack_covers_what_came_before_it)
{
    for (int handshake = 0; handshake <= 1; handshake++) {
        g_autoptr(Bench) b = bench_new();
        b->cbc.tsn = UINT32_MAX;
        if (handshake)
            bench_connect(b, &b->cbc, "", &b->mme, "");
        bench_say(b, &b->cbc, &b->mme, "start");
        bench_ack(b, &b->mme, &b->cbc);
        bench_say(b, &b->cbc, &b->mme, "stop");
        assert_string_equal(bench_deliveries(b), "start:yes stop:no");
        bench_ack(b, &b->mme, &b->cbc);
        bench_send(b, &b->mme, &b->cbc, wire_sack(b->cbc.tsn - 2, 0)); /* overtaken */
        assert_string_equal(bench_deliveries(b), "start:yes stop:yes");
    }
}

TEST(every_fragment_must_be_acknowledged_with_no_hole_before_it)
{
    g_autoptr(Bench) b = bench_new();
    bench_send(b, &b->cbc, &b->mme, wire_data(1, SBC_FLAG_BEGINS, SBC_PPID, "st"));
    bench_send(b, &b->cbc, &b->mme, wire_data(2, SBC_FLAG_ENDS, SBC_PPID, "art"));
    bench_send(b, &b->cbc, &b->mme, wire_data(3, WHOLE, SBC_PPID, "stop"));
    bench_send(b, &b->mme, &b->cbc, wire_sack(1, 2));
    assert_string_equal(bench_deliveries(b), "start:no stop:no");
}

TEST(without_sacks_nothing_is_known)
{
    g_autoptr(Bench) b = bench_new();
    bench_connect(b, &b->cbc, "", &b->mme, "");
    bench_say(b, &b->cbc, &b->mme, "start");
    for (int copy = 0; copy < 3; copy++)
        send_again(b, 0, "start");
    send_again(b, SBC_SECOND, "start");
    assert_string_equal(bench_deliveries(b), "start:unknown");
    bench_say(b, &b->mme, &b->cbc, "started");
    bench_send(b, &b->cbc, &b->mme, wire_chunk(SBC_CHUNK_ABORT, 0, NULL));
    assert_string_equal(bench_deliveries(b), "start:unknown started:unknown");
}

TEST(a_sender_that_keeps_trying_or_aborts_was_not_heard)
{
    for (int aborts = 0; aborts <= 1; aborts++) {
        g_autoptr(Bench) b = bench_new();
        bench_say(b, &b->cbc, &b->mme, "start");
        if (aborts)
            bench_send(b, &b->cbc, &b->mme, wire_chunk(SBC_CHUNK_ABORT, 0, NULL));
        for (int i = 0; i < 2 && !aborts; i++)
            send_again(b, SBC_SECOND, "start");
        assert_string_equal(bench_deliveries(b), "start:no");
    }
}

TEST(sacks_of_the_other_direction_show_that_none_is_filtered_out)
{
    g_autoptr(Bench) b = bench_new();
    bench_say(b, &b->mme, &b->cbc, "restart");
    bench_ack(b, &b->cbc, &b->mme);
    bench_say(b, &b->cbc, &b->mme, "reload");
    assert_string_equal(bench_deliveries(b), "restart:yes reload:no");
}

TEST(an_end_that_shuts_down_has_had_its_sacks)
{
    g_autoptr(Bench) b = bench_new();
    bench_say(b, &b->cbc, &b->mme, "start");
    bench_send(b, &b->cbc, &b->mme, wire_shutdown(b->mme.tsn - 1));
    assert_string_equal(bench_deliveries(b), "start:yes");
}

TEST(what_forward_tsn_skips_is_neither_lost_nor_delivered)
{
    const SbcChunkType types[] = { SBC_CHUNK_FORWARD_TSN, SBC_CHUNK_I_FORWARD_TSN };
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++) {
        g_autoptr(Bench) b = bench_new();
        bench_connect(b, &b->cbc, "", &b->mme, "");
        bench_say(b, &b->cbc, &b->mme, "start");
        bench_ack(b, &b->mme, &b->cbc);
        b->cbc.tsn++;
        bench_say(b, &b->cbc, &b->mme, "update");
        bench_send(b, &b->cbc, &b->mme, wire_data(b->cbc.tsn++, SBC_FLAG_BEGINS, SBC_PPID, "up"));
        forward(b, types[i]);
        b->cbc.tsn += 2;
        forward(b, types[i]);
        bench_say(b, &b->cbc, &b->mme, "stop");
        bench_ack(b, &b->mme, &b->cbc);
        assert_string_equal(bench_losses(b), "");
        assert_string_equal(bench_deliveries(b), "start:yes update:no stop:yes");
    }
}

TEST(forward_tsn_excuses_nothing_that_was_acknowledged_or_comes_after)
{
    g_autoptr(Bench) b = bench_new();
    bench_connect(b, &b->cbc, "", &b->mme, "");
    b->cbc.tsn++;
    bench_ack(b, &b->mme, &b->cbc);
    b->cbc.tsn++;
    bench_send(b, &b->cbc, &b->mme, wire_data(b->cbc.tsn + 1, WHOLE, SBC_PPID, "stop"));
    forward(b, SBC_CHUNK_FORWARD_TSN);
    assert_string_equal(bench_losses(b), "acknowledged:0@5 gap:0@6");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_sack_covers_what_came_before_it),
        cmocka_unit_test(every_fragment_must_be_acknowledged_with_no_hole_before_it),
        cmocka_unit_test(without_sacks_nothing_is_known),
        cmocka_unit_test(a_sender_that_keeps_trying_or_aborts_was_not_heard),
        cmocka_unit_test(sacks_of_the_other_direction_show_that_none_is_filtered_out),
        cmocka_unit_test(an_end_that_shuts_down_has_had_its_sacks),
        cmocka_unit_test(what_forward_tsn_skips_is_neither_lost_nor_delivered),
        cmocka_unit_test(forward_tsn_excuses_nothing_that_was_acknowledged_or_comes_after),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
