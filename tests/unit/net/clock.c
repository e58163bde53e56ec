#include "net/bench.h"

#define HOUR (3600 * SBC_SECOND)

static SbcTime span(const Bench *b)
{
    const SbcTopology *topology = sbc_net_topology(b->net);
    return topology->last_time - topology->first_time;
}

static void heartbeat_at(Bench *b, SbcTime time)
{
    b->time = BENCH_START + time;
    bench_send(b, &b->mme, &b->cbc, wire_chunk(SBC_CHUNK_HEARTBEAT, 0, NULL));
}

static void data_at(Bench *b, SbcTime time, uint32_t tsn)
{
    b->time = BENCH_START + time;
    bench_send(b, &b->cbc, &b->mme, wire_data(tsn, WHOLE, 24, "start"));
}

TEST(a_small_step_back_is_clamped)
{
    g_autoptr(Bench) b = bench_new();
    data_at(b, SBC_SECOND, 1);
    data_at(b, 0, 2);
    data_at(b, 3 * SBC_SECOND, 3);
    assert_int_equal(bench_message(b, 1)->time, BENCH_START + SBC_SECOND);
    assert_int_equal(span(b), 2 * SBC_SECOND);
    assert_int_equal(sbc_net_topology(b->net)->clock_step_frame, 0);
}

TEST(time_goes_on_after_the_clock_is_set_back)
{
    g_autoptr(Bench) b = bench_new();
    data_at(b, 0, 1);
    heartbeat_at(b, -HOUR);
    heartbeat_at(b, 30 * SBC_SECOND - HOUR);
    assert_int_equal(span(b), 30 * SBC_SECOND);
    data_at(b, 60 * SBC_SECOND - HOUR, 2);
    assert_int_equal(bench_message(b, 1)->time, BENCH_START + 60 * SBC_SECOND);
    assert_int_equal(sbc_net_topology(b->net)->clock_step_frame, 2);
}

TEST(a_second_copy_of_the_capture_adds_neither_time_nor_signs_of_life)
{
    const SbcTime offsets[] = { 0, -3 * SBC_SECOND, -HOUR };
    for (size_t i = 0; i < G_N_ELEMENTS(offsets); i++) {
        g_autoptr(Bench) b = bench_new();
        for (SbcTime copy = 0; copy < 3; copy++) {
            data_at(b, copy * offsets[i], 1);
            heartbeat_at(b, copy * offsets[i] + 30 * SBC_SECOND);
            data_at(b, copy * offsets[i] + 35 * SBC_SECOND, 2);
            assert_int_equal(span(b), 35 * SBC_SECOND);
        }
        assert_int_equal(sbc_net_topology(b->net)->nodes[1].last_frame, 2);
    }
}

TEST(other_traffic_of_the_same_period_adds_no_time)
{
    g_autoptr(Bench) b = bench_new();
    data_at(b, 0, 1);
    data_at(b, 50 * SBC_SECOND, 2);
    for (SbcTime second = -5; second <= 52; second++)
        sbc_net_tick(b->net, ++b->frame, BENCH_START + second * SBC_SECOND);
    assert_int_equal(span(b), 52 * SBC_SECOND);
}

TEST(one_wild_stamp_is_forgotten)
{
    const SbcTime stamps[] = { INT64_MAX, INT64_MIN, 0, BENCH_START + HOUR };
    for (size_t i = 0; i < G_N_ELEMENTS(stamps); i++) {
        g_autoptr(Bench) b = bench_new();
        data_at(b, 0, 1);
        sbc_net_tick(b->net, ++b->frame, stamps[i]);
        data_at(b, 5 * SBC_SECOND, 2);
        data_at(b, 25 * SBC_SECOND, 3);
        assert_int_equal(bench_message(b, 1)->time, BENCH_START + 5 * SBC_SECOND);
        assert_int_equal(span(b), 25 * SBC_SECOND);
    }
}

/* Every packet is on both interfaces, and either may come first. */
TEST(two_clocks_in_turn_never_gain_time)
{
    const SbcTime skews[] = { 2 * SBC_SECOND, 30 * SBC_SECOND, HOUR };
    for (guint32 seed = 0; seed < 600; seed++) {
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        g_autoptr(Bench) b = bench_new();
        SbcTime skew = skews[seed % 3] * (seed / 3 % 2 ? 1 : -1), times[40], now = 0;
        for (uint32_t i = 0; i < G_N_ELEMENTS(times); i++) {
            bool pauses = i > 4 && g_rand_int_range(random, 0, 4) == 0;
            times[i] = now += g_rand_int_range(random, 1, pauses ? 100000 : 100) * MILLISECOND;
            data_at(b, now, i);
            data_at(b, now + skew, i);
            SbcTime passed = bench_message(b, i)->time - bench_message(b, i ? i - 1 : 0)->time;
            assert_in_range(passed, 0, now - times[i ? i - 1 : 0] + 100 * MILLISECOND);
        }
        if (ABS(skew) == HOUR)
            assert_true(bench_message(b, 39)->time >= BENCH_START + now - SBC_SECOND);
    }
}

TEST(extreme_stamps_stay_in_range_and_in_order)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const SbcTime stamps[] = { INT64_MIN, INT64_MAX, 0, BENCH_START, -BENCH_START };
    g_autoptr(Bench) b = bench_new();
    for (uint32_t i = 0; i < 500; i++) {
        sbc_net_tick(b->net, b->frame + 1, stamps[g_rand_int_range(random, 0, 5)]);
        bench_send(b, &b->cbc, &b->mme, wire_data(i * 2, WHOLE, 24, "start"));
        assert_true(ABS(bench_message(b, i)->time) <= INT64_C(1) << 62);
        assert_true(bench_message(b, i)->time >= bench_message(b, i ? i - 1 : 0)->time);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_step_back_is_clamped),
        cmocka_unit_test(time_goes_on_after_the_clock_is_set_back),
        cmocka_unit_test(a_second_copy_of_the_capture_adds_neither_time_nor_signs_of_life),
        cmocka_unit_test(other_traffic_of_the_same_period_adds_no_time),
        cmocka_unit_test(one_wild_stamp_is_forgotten),
        cmocka_unit_test(two_clocks_in_turn_never_gain_time),
        cmocka_unit_test(extreme_stamps_stay_in_range_and_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
