/* S1AP is followed beside SBc-AP, and leaves that as it is. */
#include "net/bench.h"

#include "net/limits.h"

/* Here a warning is a message that starts with "w". */
static bool is_warning(const uint8_t *data, G_GNUC_UNUSED size_t size)
{
    return data[0] == 'w';
}

static void note(const SbcNetMessage *message, void *seen)
{
    g_string_append_len(seen, (const char *)message->data, (gssize)message->size);
    g_string_append_c(seen, ' ');
}

typedef struct {
    Bench *bench;
    GString *seen;
    Peer enb, mme;
} S1;

static S1 s1_new(void)
{
    S1 s1 = { bench_new(),
              g_string_new(NULL),
              { "203.0.113.1", SBC_S1_PORT, 0xe0e0e0e0, 300000000 },
              { "192.0.2.11", SBC_S1_PORT, 0x22222222, 400000000 } };
    sbc_net_follow_s1ap(s1.bench->net, is_warning, note, s1.seen);
    return s1;
}

static void s1_clear(S1 *s1)
{
    bench_free(s1->bench);
    g_string_free(s1->seen, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(S1, s1_clear)

static void say(S1 *s1, uint8_t flags, uint32_t ppid, const char *text)
{
    assert_true(
        bench_send(s1->bench, &s1->mme, &s1->enb, wire_data(s1->mme.tsn++, flags, ppid, text)));
}

TEST(only_what_is_wanted_is_given_and_the_rest_is_no_loss)
{
    g_auto(S1) s1 = s1_new();
    say(&s1, WHOLE, 0, "w1");
    say(&s1, WHOLE, SBC_S1_PPID, "paging");
    say(&s1, SBC_FLAG_BEGINS, SBC_S1_PPID, "pag");
    say(&s1, SBC_FLAG_ENDS, SBC_S1_PPID, "wing");
    Wire *cut = wire_packet(&s1.mme, &s1.enb, wire_data(s1.mme.tsn++, WHOLE, 0, "paging, cut"));
    bench_feed_cut(s1.bench, LINK_RAW, cut, cut->len - 8);
    say(&s1, SBC_FLAG_BEGINS, SBC_S1_PPID, "w");
    say(&s1, SBC_FLAG_ENDS, SBC_S1_PPID, "2");
    assert_string_equal(s1.seen->str, "w1 w2 ");
    assert_int_equal(sbc_net_s1_topology(s1.bench->net)->loss_count, 0);
    assert_int_equal(sbc_net_topology(s1.bench->net)->flow_count, 0);
}

TEST(a_ppid_outranks_the_port_of_s1ap)
{
    g_auto(S1) s1 = s1_new();
    say(&s1, WHOLE, SBC_PPID, "w-sbcap");
    s1.mme.port = s1.enb.port = 5000;
    say(&s1, WHOLE, SBC_S1_PPID, "w1");
    say(&s1, WHOLE, 0, "w2");
    s1.mme.port = SBC_PORT;
    say(&s1, WHOLE, SBC_S1_PPID, "w-port");
    assert_string_equal(s1.seen->str, "w1 w2 ");
    assert_string_equal(bench_messages(s1.bench), "w-sbcap w-port");
}

TEST(many_losses_become_few_that_cover_them)
{
    g_auto(S1) s1 = s1_new();
    for (int i = 0; i < 1000; i++, s1.mme.tsn++)
        say(&s1, WHOLE, SBC_S1_PPID, "paging");
    const SbcTopology *topology = sbc_net_s1_topology(s1.bench->net);
    assert_int_equal(topology->loss_count, SBC_MAX_S1_GAPS);
    assert_int_equal(topology->losses[0].since, topology->first_time);
    for (size_t i = 1; i < topology->loss_count; i++)
        assert_true(topology->losses[i].since <= topology->losses[i - 1].until);
    assert_int_equal(sbc_net_topology(s1.bench->net)->loss_count, 0);
}

TEST(thousands_of_enbs_on_the_same_ports_find_their_peers)
{
    enum {
        ENBS = 3000
    };
    g_auto(S1) s1 = s1_new();
    for (uint32_t i = 0; i < 2 * ENBS; i++) {
        uint32_t n = i % ENBS + 1;
        g_autofree char *address = g_strdup_printf("10.0.%u.%u", n / 256, n % 256);
        Peer enb = { address, SBC_S1_PORT, n, 1 }, mme = { s1.mme.address, SBC_S1_PORT, ~n, 1 };
        if (i < ENBS)
            bench_send(s1.bench, &mme, &enb, wire_data(1, WHOLE, SBC_S1_PPID, "w"));
        else
            bench_send(s1.bench, &enb, &mme, wire_sack(1, 0));
    }
    const SbcTopology *topology = sbc_net_s1_topology(s1.bench->net);
    assert_int_equal(topology->flow_count, 2 * ENBS);
    assert_int_equal(topology->node_count, ENBS + 1);
    for (uint32_t i = 0; i < ENBS; i++)
        assert_int_equal(topology->flows[i].reverse, ENBS + i);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_what_is_wanted_is_given_and_the_rest_is_no_loss),
        cmocka_unit_test(a_ppid_outranks_the_port_of_s1ap),
        cmocka_unit_test(many_losses_become_few_that_cover_them),
        cmocka_unit_test(thousands_of_enbs_on_the_same_ports_find_their_peers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
