#include "net/bench.h"

static Peer at(const Peer *peer, const char *address)
{
    Peer moved = *peer;
    moved.address = address;
    return moved;
}

/* Another association between the same ports. */
static Peer anew(const Peer *peer, const char *address)
{
    return (Peer){ address, peer->port, peer->tag + 1, peer->tsn + 50000000 };
}

static size_t flow_count(const Bench *bench)
{
    return sbc_net_topology(bench->net)->flow_count;
}

TEST(directions_on_different_paths_are_joined_by_their_tsns)
{
    g_autoptr(Bench) b = bench_new();
    b->cbc.port = SBC_PORT;
    Peer cbc2 = at(&b->cbc, "198.51.100.1"), mme2 = at(&b->mme, "198.51.100.11");
    bench_say(b, &b->cbc, &b->mme, "start");
    bench_say(b, &mme2, &cbc2, "started");
    assert_int_equal(flow_count(b), 4); /* equal ports prove nothing */
    bench_ack(b, &mme2, &(Peer){ cbc2.address, cbc2.port, cbc2.tag, b->cbc.tsn });
    assert_int_equal(flow_count(b), 2);
    assert_string_equal(bench_nodes(b), "192.0.2.1,198.51.100.1 192.0.2.11,198.51.100.11");
    assert_true(bench_flow(b, 0)->up == INT64_MIN);
    assert_string_equal(bench_losses(b), "");
}

TEST(a_guess_from_ports_gives_way_to_proof)
{
    g_autoptr(Bench) b = bench_new();
    Peer cbc2 = anew(&b->cbc, b->cbc.address), other = anew(&b->mme, "192.0.2.12");
    bench_say(b, &b->cbc, &b->mme, "start");
    bench_say(b, &other, &cbc2, "restart");
    assert_string_equal(bench_nodes(b), "192.0.2.1 192.0.2.11,192.0.2.12");
    bench_say(b, &b->mme, &b->cbc, "started");
    assert_string_equal(bench_nodes(b), "192.0.2.1 192.0.2.11 192.0.2.12");
    assert_int_equal(bench_flow(b, 1)->from, 2);
    assert_int_equal(bench_flow(b, 2)->from, 1);
}

TEST(one_direction_leaves_the_other_without_frames)
{
    g_autoptr(Bench) b = bench_new();
    b->cbc.port = SBC_PORT;
    Peer cbc2 = anew(&b->cbc, b->cbc.address), other = anew(&b->mme, "192.0.2.12");
    bench_send(b, &b->cbc, &b->mme, wire_init(SBC_CHUNK_INIT, &b->cbc, ""));
    bench_say(b, &b->cbc, &b->mme, "start");
    bench_say(b, &cbc2, &other, "start");
    assert_string_equal(bench_nodes(b), "192.0.2.1 192.0.2.11 192.0.2.12");
    const SbcTopology *topology = sbc_net_topology(b->net);
    assert_int_equal(topology->flow_count, 4);
    for (size_t i = 0; i < topology->flow_count; i++)
        assert_int_equal(topology->flows[i].last_frame > 0, topology->flows[i].from == 0);
    assert_int_equal(topology->nodes[0].last_frame, 3);
    assert_int_equal(topology->nodes[1].last_frame, 0);
}

TEST(addresses_that_many_list_belong_to_none)
{
    g_autoptr(Bench) b = bench_new();
    Peer cbc2 = anew(&b->cbc, b->cbc.address), other = anew(&b->mme, "192.0.2.12");
    const char *cbc_lists = "127.0.0.1 192.0.2.1 fe80::1";
    bench_connect(b, &b->cbc, cbc_lists, &b->mme, "127.0.0.1 172.17.0.1 10.9.9.9 10.0.0.11");
    bench_connect(b, &cbc2, cbc_lists, &other, "127.0.0.1 172.17.0.1 10.9.9.9 169.254.1.1");
    assert_string_equal(bench_nodes(b), "192.0.2.1 192.0.2.11,10.0.0.11 192.0.2.12");
}

TEST(a_listed_address_joins_associations_only_if_both_agree)
{
    const char *lists[] = { "192.0.2.11 192.0.2.12", "192.0.2.12" };
    const char *nodes[] = { "192.0.2.1 192.0.2.11,192.0.2.12", "192.0.2.1 192.0.2.11 192.0.2.12" };
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        g_autoptr(Bench) b = bench_new();
        Peer cbc2 = anew(&b->cbc, b->cbc.address), other = anew(&b->mme, "192.0.2.12");
        bench_connect(b, &b->cbc, "", &b->mme, "192.0.2.11 192.0.2.12");
        bench_connect(b, &cbc2, "", &other, lists[i]);
        assert_string_equal(bench_nodes(b), nodes[i]);
    }
}

TEST(on_loopback_the_ports_tell_nodes_apart)
{
    g_autoptr(Bench) b = bench_new();
    const uint16_t servers[] = { SBC_PORT, SBC_PORT, 29169 };
    for (uint16_t i = 0; i < 3; i++) {
        Peer cbc = { "127.0.0.1", (uint16_t)(40000 + i), 10U + i, 0 };
        Peer mme = { "127.0.0.1", servers[i], 20U + i, 0 };
        bench_connect(b, &cbc, "", &mme, "");
        bench_say(b, &cbc, &mme, "start");
        assert_int_equal(bench_flow(b, i)->from, 0);
        assert_int_equal(bench_flow(b, i)->to, i < 2 ? 1 : 2);
    }
    assert_int_equal(flow_count(b), 6);
}

TEST(a_restart_on_the_same_ports_is_a_new_association_of_the_same_nodes)
{
    for (int same_tags = 0; same_tags <= 1; same_tags++) {
        g_autoptr(Bench) b = bench_new();
        Peer cbc = anew(&b->cbc, b->cbc.address), mme = anew(&b->mme, b->mme.address);
        cbc.tag -= (uint32_t)same_tags;
        mme.tag -= (uint32_t)same_tags;
        bench_connect(b, &b->cbc, "", &b->mme, "");
        bench_say(b, &b->cbc, &b->mme, "start");
        b->time = BENCH_START + 60 * SBC_SECOND;
        bench_connect(b, &cbc, "", &mme, "");
        bench_say(b, &cbc, &mme, "stop");
        assert_string_equal(bench_nodes(b), "192.0.2.1 192.0.2.11");
        assert_int_equal(flow_count(b), 4);
        assert_int_equal(bench_flow(b, 0)->down, bench_flow(b, 1)->up);
        assert_true(bench_flow(b, 1)->down == SBC_NEVER);
        assert_string_equal(bench_losses(b), "");
    }
}

TEST(an_abort_ends_both_directions_whichever_tag_it_has)
{
    for (uint8_t reflected = 0; reflected <= 1; reflected++) {
        g_autoptr(Bench) b = bench_new();
        bench_say(b, &b->cbc, &b->mme, "start");
        b->cbc.tag = reflected ? b->mme.tag : b->cbc.tag;
        bench_send(b, &b->mme, &b->cbc, wire_chunk(SBC_CHUNK_ABORT, reflected, NULL));
        const SbcTopology *topology = sbc_net_topology(b->net);
        assert_int_equal(topology->flow_count, 2);
        assert_int_equal(topology->flows[0].down, BENCH_START + MILLISECOND);
        assert_int_equal(topology->flows[1].down, BENCH_START + MILLISECOND);
        assert_int_equal(topology->nodes[1].last_frame, 2);
    }
}

TEST(a_refused_association_is_never_up)
{
    g_autoptr(Bench) b = bench_new();
    bench_send(b, &b->cbc, &b->mme, wire_init(SBC_CHUNK_INIT, &b->cbc, ""));
    bench_send(b, &b->mme, &b->cbc, wire_chunk(SBC_CHUNK_ABORT, 0, NULL));
    const SbcTopology *topology = sbc_net_topology(b->net);
    assert_int_equal(topology->flow_count, 2);
    assert_true(topology->flows[0].up == SBC_NEVER && topology->flows[1].up == SBC_NEVER);
}

TEST(of_two_init_acks_the_one_taken_counts)
{
    for (size_t taken = 0; taken < 2; taken++) {
        g_autoptr(Bench) b = bench_new();
        Peer offers[] = { b->mme, { b->mme.address, b->mme.port, 77, b->mme.tsn - 5 } };
        for (size_t i = 0; i < 2; i++) {
            bench_send(b, &b->cbc, &b->mme, wire_init(SBC_CHUNK_INIT, &b->cbc, ""));
            bench_send(b, &b->mme, &b->cbc, wire_init(SBC_CHUNK_INIT_ACK, &offers[i], ""));
        }
        bench_say(b, &b->cbc, &offers[taken], "start");
        bench_say(b, &offers[taken], &b->cbc, "started");
        assert_int_equal(flow_count(b), 2);
        assert_string_equal(bench_losses(b), "");
    }
}

TEST(both_sides_may_open_at_once)
{
    g_autoptr(Bench) b = bench_new();
    bench_send(b, &b->mme, &b->cbc, wire_init(SBC_CHUNK_INIT, &b->mme, ""));
    bench_connect(b, &b->cbc, "", &b->mme, "");
    bench_say(b, &b->cbc, &b->mme, "start");
    bench_say(b, &b->mme, &b->cbc, "started");
    assert_string_equal(bench_messages(b), "start started");
    assert_int_equal(flow_count(b), 2);
    assert_string_equal(bench_losses(b), "");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(directions_on_different_paths_are_joined_by_their_tsns),
        cmocka_unit_test(a_guess_from_ports_gives_way_to_proof),
        cmocka_unit_test(one_direction_leaves_the_other_without_frames),
        cmocka_unit_test(addresses_that_many_list_belong_to_none),
        cmocka_unit_test(a_listed_address_joins_associations_only_if_both_agree),
        cmocka_unit_test(on_loopback_the_ports_tell_nodes_apart),
        cmocka_unit_test(a_restart_on_the_same_ports_is_a_new_association_of_the_same_nodes),
        cmocka_unit_test(an_abort_ends_both_directions_whichever_tag_it_has),
        cmocka_unit_test(a_refused_association_is_never_up),
        cmocka_unit_test(of_two_init_acks_the_one_taken_counts),
        cmocka_unit_test(both_sides_may_open_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
