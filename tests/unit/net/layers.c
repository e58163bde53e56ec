#include "net/bench.h"
#include "net/forms.h"

static void expect_explanation(Bench *bench, const char *holds, const char *part_of_advice)
{
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(GString) advice = g_string_new(NULL);
    sbc_net_explain_silence(bench->net, text, advice);
    assert_string_equal(text->str, holds);
    if (!strstr(advice->str, part_of_advice))
        fail_msg("no \"%s\" in \"%s\"", part_of_advice, advice->str);
}

TEST(every_form_gives_the_message_between_the_inner_addresses)
{
    g_autoptr(GArray) forms = forms_new();
    for (guint i = 0; i < forms->len; i++) {
        const Form *form = &g_array_index(forms, Form, i);
        g_autoptr(Bench) bench = bench_new();
        bench_feed(bench, form->link_type, wire_copy(form->frame));
        if (strcmp(bench_messages(bench), "hello") != 0)
            fail_msg("%s gave \"%s\"", form->name, bench->text->str);
        assert_string_equal(bench_nodes(bench), "192.0.2.1 192.0.2.11");
        assert_string_equal(bench_losses(bench), "");
    }
}

TEST(no_prefix_of_a_frame_gives_part_of_a_message)
{
    g_autoptr(GArray) forms = forms_new();
    for (guint i = 0; i < forms->len; i++) {
        const Form *form = &g_array_index(forms, Form, i);
        for (size_t size = 0; size < form->frame->len; size++) {
            g_autoptr(Bench) bench = bench_new();
            bench_feed_cut(bench, form->link_type, wire_copy(form->frame), size);
            if (bench->messages->len > 0)
                assert_string_equal(bench_messages(bench), "hello");
        }
    }
}

TEST(fragments_of_a_tunnel_and_within_it_are_joined)
{
    g_autoptr(Bench) b = bench_new();
    g_autoptr(GByteArray) sctp = wire_sctp(&b->cbc, &b->mme, wire_data(1, WHOLE, 24, "deep down"));
    for (size_t inner = 0; inner < sctp->len; inner += 24) {
        g_autoptr(GByteArray) gre = wire_under(
            "0000 86dd", wire_ip_fragment("fd00::1", "fd00::2", PROTOCOL_SCTP, 9, sctp, inner, 24));
        for (size_t outer = 0; outer < gre->len; outer += 32)
            bench_feed(
                b, LINK_RAW,
                wire_ip_fragment("10.0.0.1", "10.0.0.2", 47, (uint16_t)inner, gre, outer, 32));
    }
    assert_string_equal(bench_messages(b), "deep down");
    assert_int_equal(bench_message(b, 0)->frame, b->frame);
    assert_string_equal(bench_nodes(b), "fd00::1 fd00::2");
    assert_string_equal(bench_losses(b), "");
}

TEST(a_reused_identification_does_not_mix_packets)
{
    g_autoptr(Bench) b = bench_new();
    const char *texts[] = { "the first one", "THE OTHER ONE" };
    for (uint32_t i = 0; i < 2; i++) {
        g_autoptr(GByteArray) sctp = wire_sctp(&b->cbc, &b->mme, wire_data(i, WHOLE, 24, texts[i]));
        for (size_t copy = 0; copy < 4; copy++)
            bench_feed(b, LINK_RAW,
                       wire_ip_fragment(b->cbc.address, b->mme.address, PROTOCOL_SCTP, 1, sctp,
                                        copy / 2 * 32, 32));
    }
    assert_string_equal(bench_messages(b), "the first one THE OTHER ONE");
    assert_string_equal(bench_losses(b), "");
}

TEST(exported_messages_pair_up_by_their_tags)
{
    g_autoptr(Bench) b = bench_new();
    const char *there = "000c 0008 7362636170000000 0014 0004 c0000201 0015 0004 c000020b"
                        "0019 0004 00009c40 001a 0004 000071f0 0000 0000";
    const char *back = "000c 0008 7362636170000000 0014 0004 c000020b 0015 0004 c0000201"
                       "0019 0004 000071f0 001a 0004 00009c40 0000 0000";
    bench_feed(b, 252, wire_under(there, wire_text("start")));
    bench_feed(b, 252, wire_under(there, wire_text("start")));
    bench_feed(b, 252, wire_under(back, wire_text("started")));
    bench_feed_cut(b, 252, wire_under(back, wire_text("scheduled")), 50);
    assert_string_equal(bench_messages(b), "start start started");
    assert_true(bench_message(b, 0)->sequence < bench_message(b, 1)->sequence);
    assert_int_equal(sbc_net_topology(b->net)->flow_count, 2);
    assert_string_equal(bench_losses(b), "snapped:1@4");
}

TEST(a_caller_may_bring_sctp_packets)
{
    g_autoptr(Bench) b = bench_new();
    g_autoptr(GByteArray) sctp = wire_sctp(&b->cbc, &b->mme, wire_data(1, WHOLE, 24, "hello"));
    SbcAddress from, to;
    assert_true(sbc_address_parse("2001:db8::1", &from) && sbc_address_parse("2001:db8::2", &to));
    sbc_net_tick(b->net, 7, 5);
    SbcFrame frame = { 7, 5, .data = sctp->data, .captured = sctp->len, .length = sctp->len };
    assert_true(sbc_net_feed_sctp(b->net, &frame, &from, &to));
    sbc_net_tick(b->net, 8, 9);
    assert_int_equal(bench_message(b, 0)->frame, 7);
    assert_string_equal(bench_nodes(b), "2001:db8::1 2001:db8::2");
    assert_int_equal(sbc_net_topology(b->net)->frame_count, 8);
    assert_int_equal(sbc_net_topology(b->net)->last_time, 9);
}

TEST(an_unsupported_link_type_is_named)
{
    g_autoptr(Bench) b = bench_new();
    expect_explanation(b, "no frames", "while the test runs");
    sbc_net_feed(b->net, &(SbcFrame){ .number = 1, .link_type = 105, .link_name = "802.11" });
    expect_explanation(b, "1 frame: 1 of the unsupported link type 105 (802.11)", "-i any");
    assert_string_equal(sbc_net_topology(b->net)->unread_link, "105 (802.11)");
}

TEST(silence_is_explained_by_its_likeliest_cause)
{
    g_autoptr(Bench) b = bench_new();
    bench_feed(b, LINK_RAW, wire_ip("10.0.0.1", "10.0.0.2", 50, wire_text("secret")));
    expect_explanation(b, "1 frame: 1 IPsec ESP", "inside the tunnel");

    Peer core = { "192.0.2.11", 36412, 5, 0 }, custom = { "192.0.2.11", 5000, 6, 0 };
    bench_send(b, &b->cbc, &core, wire_data(1, WHOLE, 18, "attach"));
    bench_send(b, &b->cbc, &custom, wire_data(1, WHOLE, 0, "start"));
    expect_explanation(b, "3 frames: 2 SCTP (S1AP on port 36412, PPID 0 on port 5000), 1 IPsec ESP",
                       "-o port:5000");

    g_autoptr(Bench) cut = bench_new();
    bench_connect(cut, &cut->cbc, "", &cut->mme, "");
    expect_explanation(cut, "4 frames: 4 SCTP (4 in SBc-AP associations, with no user data)",
                       "before the alert");
    bench_feed_cut(cut, LINK_RAW,
                   wire_packet(&cut->cbc, &cut->mme, wire_data(cut->cbc.tsn, WHOLE, 24, "start")),
                   50);
    expect_explanation(cut, "5 frames: 5 SCTP (5 in SBc-AP associations, with no whole message)",
                       "-s 0");
}

TEST(sctp_in_udp_is_read_on_a_port_that_is_named)
{
    for (int named = 0; named <= 1; named++) {
        g_autoptr(Bench) b = bench_new();
        if (named)
            sbc_net_add_udp_port(b->net, 4789); /* or it would be VXLAN */
        uint16_t port = named ? 4789 : 5555;
        Wire *start = wire_sctp(&b->cbc, &b->mme, wire_data(1, WHOLE, SBC_PPID, "start"));
        Wire *answer = wire_sctp(&b->mme, &b->cbc, wire_data(1, WHOLE, SBC_PPID, "answer"));
        bench_feed(b, LINK_RAW, wire_ip("fd00::1", "fd00::2", 17, wire_udp(50000, port, start)));
        bench_feed(b, LINK_RAW, wire_ip("fd00::2", "fd00::1", 17, wire_udp(port, 50000, answer)));
        assert_string_equal(bench_messages(b), named ? "start answer" : "");
        sbc_net_explain_silence(b->net, b->text, b->text);
        assert_int_equal(strstr(b->text->str, "give -o udp_port:5555.") != NULL, !named);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sctp_in_udp_is_read_on_a_port_that_is_named),
        cmocka_unit_test(every_form_gives_the_message_between_the_inner_addresses),
        cmocka_unit_test(no_prefix_of_a_frame_gives_part_of_a_message),
        cmocka_unit_test(fragments_of_a_tunnel_and_within_it_are_joined),
        cmocka_unit_test(a_reused_identification_does_not_mix_packets),
        cmocka_unit_test(exported_messages_pair_up_by_their_tags),
        cmocka_unit_test(a_caller_may_bring_sctp_packets),
        cmocka_unit_test(an_unsupported_link_type_is_named),
        cmocka_unit_test(silence_is_explained_by_its_likeliest_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
