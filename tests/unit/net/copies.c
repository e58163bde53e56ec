/* Copies of one TSN that differ. */
#include "net/bench.h"
#include "net/checksum.h"
#include "net/limits.h"

typedef enum {
    ZERO,
    WRONG,
    CRC32C,
    ADLER32,
} Checksum;

static uint32_t checksum_of(const Wire *packet, Checksum kind)
{
    uint32_t crc = UINT32_MAX, a = 1, b = 0;
    for (guint i = 0; i < packet->len * 8; i++)
        crc = crc >> 1 ^ ((crc ^ (uint32_t)packet->data[i / 8] >> i % 8) & 1 ? 0x82f63b78 : 0);
    for (guint i = 0; i < packet->len; i++) {
        a += packet->data[i];
        b += a;
    }
    const uint32_t values[] = { 0, 0xdeadbeef, GUINT32_TO_LE(~crc),
                                GUINT32_TO_BE(b % 65521 << 16 | a % 65521) };
    return values[kind];
}

static void send_with(Bench *b, Checksum kind, Wire *chunks)
{
    Wire *packet = wire_sctp(&b->cbc, &b->mme, chunks);
    memcpy(packet->data + 8, &(uint32_t){ checksum_of(packet, kind) }, 4);
    assert_true(
        bench_feed(b, LINK_RAW, wire_ip(b->cbc.address, b->mme.address, PROTOCOL_SCTP, packet)));
}

static void say(Bench *b, Checksum kind, const char *text)
{
    send_with(b, kind, wire_data(1, WHOLE, SBC_PPID, text));
}

/* The messages that are not corrupt. */
static void expect_sound(Bench *b, const char *texts, uint32_t conflicts)
{
    const SbcTopology *topology = sbc_net_topology(b->net);
    g_autoptr(GString) sound = g_string_new(NULL);
    for (guint i = 0; i < b->messages->len; i++) {
        if (sbc_topology_delivery(topology, bench_message(b, i)) != SBC_DELIVERY_CORRUPT)
            g_string_append_printf(sound, "%s%s", sound->len ? " " : "", bench_message(b, i)->data);
    }
    assert_string_equal(sound->str, texts);
    assert_int_equal(topology->conflict_count, conflicts);
    assert_int_equal(topology->conflict_frame, conflicts > 0 ? 2 : 0);
    assert_string_equal(bench_losses(b), "");
}

TEST(the_crc_is_that_of_rfc_3720)
{
    uint8_t zeros[32] = { [8] = 0xaa, 0x36, 0x91, 0x8a };
    assert_true(sbc_checksum_holds((SbcBytes){ zeros, 32, 32 }));
    assert_false(sbc_checksum_holds((SbcBytes){ zeros, 32, 36 }));
    zeros[31] = 1;
    assert_false(sbc_checksum_holds((SbcBytes){ zeros, 32, 32 }));
}

TEST(the_copy_whose_checksum_holds_is_taken)
{
    for (Checksum first = ZERO; first <= ADLER32; first++) {
        for (Checksum second = ZERO; second <= ADLER32; second++) {
            g_autoptr(Bench) b = bench_new();
            say(b, first, "first");
            say(b, second, "second");
            say(b, second, "second");
            bool first_holds = first >= CRC32C, second_holds = second >= CRC32C;
            expect_sound(b, second_holds && !first_holds ? "second" : "first",
                         first_holds == second_holds);

            g_autoptr(Bench) same = bench_new();
            say(same, first, "same");
            say(same, second, "same");
            assert_string_equal(bench_deliveries(same), "same:unknown");
            expect_sound(same, "same", 0);
        }
    }
}

TEST(a_good_copy_settles_a_conflict_of_bad_ones)
{
    g_autoptr(Bench) b = bench_new();
    say(b, WRONG, "stoq");
    say(b, WRONG, "stor");
    say(b, CRC32C, "stop");
    expect_sound(b, "stop", 0);
    assert_int_equal(bench_message(b, 1)->frame, 3);
}

static Wire *fragment(uint32_t form, uint32_t number, uint8_t damage, const char *text)
{
    uint8_t flags = (number == 0 ? SBC_FLAG_BEGINS : number == 3 ? SBC_FLAG_ENDS : 0) ^ damage;
    if (form == 0)
        return wire_data(10 + number, flags, SBC_PPID, text);
    return wire_i_data(10 + number, flags, 7, number == 0 ? SBC_PPID : number + 1 - form, text);
}

TEST(any_fragments_may_be_corrupt_in_any_order)
{
    static const char *const texts[] = { "ab", "cd", "ef", "gh" };
    for (guint32 seed = 0; seed < 2000; seed++) {
        g_autoptr(Bench) b = bench_new();
        g_autoptr(GRand) random = g_rand_new_with_seed(seed);
        uint32_t form = seed % 3; /* DATA, and I-DATA numbered as in the RFC and as by Linux */
        for (unsigned good = 0; good != 0xf;) {
            Checksum kind = g_rand_boolean(random) ? CRC32C : WRONG;
            Wire *chunks = wire_hex("");
            do {
                uint32_t number = g_rand_int(random) % 4;
                uint8_t damage = form == 0 && g_rand_int(random) % 4 == 0 ? WHOLE : 0;
                wire_join(chunks, kind == CRC32C ? fragment(form, number, 0, texts[number])
                                                 : fragment(form, number, damage, "???"));
                good |= kind == CRC32C ? 1U << number : 0;
            } while (g_rand_boolean(random));
            send_with(b, kind, chunks);
        }
        expect_sound(b, "abcdefgh", 0);
    }
}

TEST(only_recent_packets_are_compared)
{
    g_autoptr(Bench) b = bench_new();
    g_autofree char *text = g_strnfill(50000, 'x');
    say(b, WRONG, "old");
    b->cbc.tsn = 2;
    for (size_t sent = 0; sent < (size_t)2 * SBC_MAX_HISTORY_OCTETS; sent += 50000)
        bench_say(b, &b->cbc, &b->mme, text);
    guint count = b->messages->len;
    say(b, CRC32C, "late");
    assert_int_equal(b->messages->len, count);
    send_with(b, CRC32C, wire_data(b->cbc.tsn - 50, WHOLE, SBC_PPID, "recent"));
    assert_string_equal((const char *)bench_message(b, count)->data, "recent");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_crc_is_that_of_rfc_3720),
        cmocka_unit_test(the_copy_whose_checksum_holds_is_taken),
        cmocka_unit_test(a_good_copy_settles_a_conflict_of_bad_ones),
        cmocka_unit_test(any_fragments_may_be_corrupt_in_any_order),
        cmocka_unit_test(only_recent_packets_are_compared),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
