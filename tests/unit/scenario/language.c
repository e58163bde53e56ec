/* The scenario language: what a line sends, and what a mistake is told. */
#include "cbs/content.h"
#include "scenario/wire.h"
#include "unit.h"

#include <string.h>

#define START "0 cbc > mme start "

static SbcScenario *parse(const char *text)
{
    g_autoptr(GError) error = NULL;
    SbcScenario *scenario = sbc_scenario_parse("s", text, &error);
    if (!scenario)
        fail_msg("%s", error->message);
    return scenario;
}

static const SbcScenarioMessage *last_of(const SbcScenario *scenario)
{
    return sbc_scenario_message(scenario, scenario->messages->len - 1);
}

/* The last message's fields as decoded: each id, its criticality's initial, and x if it is an
 * extension. */
static void assert_layout(const char *text, const char *expected)
{
    g_autoptr(SbcScenario) scenario = parse(text);
    g_autoptr(GBytes) bytes = sbc_scenario_encode(last_of(scenario), NULL);
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    const SbcPdu *pdu = sbc_decode(decoder, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_autoptr(GString) layout = g_string_new(NULL);
    for (const SbcIe *ie = pdu->ies; ie < pdu->ies + pdu->ie_count; ie++)
        g_string_append_printf(layout, " %u%c%s", ie->id, *sbc_criticality_name(ie->criticality),
                               ie->extension ? "x" : "");
    assert_string_equal(layout->str + 1, expected);
}

static void assert_octets(const char *text, SbcIeId id, const char *expected)
{
    g_autoptr(SbcScenario) scenario = parse(text);
    const SbcEncodedIe *field = sbc_scenario_field(last_of(scenario), id);
    g_autoptr(GString) hex = g_string_new(NULL);
    for (size_t i = 0; field && i < field->size; i++)
        g_string_append_printf(hex, "%02x", field->octets[i]);
    assert_string_equal(hex->str, expected);
}

TEST(words_add_drop_repeat_and_move_ies)
{
    assert_layout(START, "5r 11r 14r 15i 10r 7r 3i 16i 20r");
    assert_layout(START "indicate -tais extended-period=5000",
                  "5r 11r 15i 10r 21r 7r 3i 16i 20r 24i");
    assert_layout("0 cbc > mme stop +serial id/ignore/last", "11r 11r 14r 15i 5i");
    assert_layout("0 cbc > mme Stop-Warning-Request ie199/notify/first=raw:00 -cells",
                  "199n 5r 11r 14r");
    assert_layout("0 mme > cbc start-indication empty=1", "5r 11r 23r 29ix");
    assert_layout("0 mme > cbc start-indication empty/ie=1", "5r 11r 23r 29i");
    assert_layout("0 mme > cbc restart-indication", "30r 28r 31r");
}

TEST(values_are_encoded_as_the_standard_has_them)
{
    assert_octets(START "cells=0x1234501..0x1234502", SBC_IE_WARNING_AREA_LIST,
                  "0000010000f1101234501000f11012345020");
    assert_octets("plmn 310-410\n" START, SBC_IE_LIST_OF_TAIS, "0000001340010001");
    assert_octets(START "area-eais=0x102", SBC_IE_WARNING_AREA_LIST, "400000000102");
    assert_octets(START "content=hex:0102", SBC_IE_WARNING_MESSAGE_CONTENT, "00010102");
    assert_octets(START "\n0 mme > cbc error-indication diagnostics=id/missing",
                  SBC_IE_CRITICALITY_DIAGNOSTICS, "7800000000000540");
    assert_octets("0 mme > cbc failure-indication cells=0x7654321", SBC_IE_GLOBAL_ENB_ID,
                  "0000f11000765430");
}

TEST(answers_echo_their_request)
{
#define TWO_STARTS "alert a\nalert b\n" START "a serial=7\n" START "b\n"
    assert_octets(TWO_STARTS "0 mme > cbc start-response", SBC_IE_SERIAL_NUMBER, "4020");
    assert_octets(TWO_STARTS "0 mme > cbc start-indication a", SBC_IE_SERIAL_NUMBER, "0007");
    assert_octets(TWO_STARTS "0 cbc > mme stop a", SBC_IE_SERIAL_NUMBER, "0007");
    assert_octets(TWO_STARTS "0 cbc > mme2 start serial=9\n0 mme > cbc start-response",
                  SBC_IE_SERIAL_NUMBER, "4020");
}

TEST(the_scheme_suits_the_text)
{
    assert_octets(START "language=de", SBC_IE_DATA_CODING_SCHEME, "00");
    assert_octets(START "language=ga", SBC_IE_DATA_CODING_SCHEME, "10");
    assert_octets(START "language=uk text=Тест", SBC_IE_DATA_CODING_SCHEME, "11");
    assert_octets(START "dcs=0x48 text=Тест", SBC_IE_DATA_CODING_SCHEME, "48");
    for (unsigned pages = 2; pages <= SBC_MOST_PAGES; pages++) {
        g_autofree char *text = g_strdup_printf(START "dcs=%u pages=%u", pages % 2 + 0x10, pages);
        g_autoptr(SbcScenario) scenario = parse(text);
        const SbcEncodedIe *content =
            sbc_scenario_field(last_of(scenario), SBC_IE_WARNING_MESSAGE_CONTENT);
        assert_int_equal(sbc_content_pages(content->octets + 2, content->size - 2, NULL), pages);
    }
}

TEST(rounds_have_distinct_serial_numbers)
{
    g_autoptr(SbcScenario) scenario =
        parse("repeat 16384 every 2\n" START "\n+1 mme > cbc start-response\ndone");
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (unsigned i = 0; i < scenario->messages->len; i += 2) {
        const SbcScenarioMessage *start = sbc_scenario_message(scenario, i);
        int64_t serial = sbc_scenario_number(start, SBC_IE_SERIAL_NUMBER);
        assert_int_equal(sbc_scenario_number(start + 1, SBC_IE_SERIAL_NUMBER), serial);
        assert_int_equal(start->time, i * SBC_SECOND);
        g_hash_table_add(seen, GINT_TO_POINTER(serial));
    }
    assert_int_equal(g_hash_table_size(seen), 16384);
}

static void keep_size(const SbcNetMessage *message, void *sizes)
{
    g_array_append_val(sizes, message->size);
}

TEST(the_transport_gets_back_what_was_sent)
{
    g_autoptr(SbcScenario) scenario =
        parse("node cbc 2001:db8::1\nnode mme 2001:db8::2\n" START "cells=1..65535\n"
              "+1 mme > cbc start-response lost\n"
              "+1 mme > cbc abort\n"
              "+1 cbc > mme raw 010203\n"
              "end 100");
    g_autoptr(GArray) cells =
        sbc_scenario_places(sbc_scenario_message(scenario, 0), SBC_IE_WARNING_AREA_LIST, SBC_CELLS);
    g_autoptr(GBytes) start = sbc_scenario_encode(sbc_scenario_message(scenario, 0), NULL);
    g_autoptr(GArray) sizes = g_array_new(FALSE, FALSE, sizeof(size_t));
    SbcNet *net = sbc_net_new(keep_size, sizes);
    assert_true(sbc_scenario_feed(scenario, net, NULL));
    const SbcTopology *topology = sbc_net_topology(net);

    assert_int_equal(cells->len, 65535);
    assert_int_equal(sizes->len, 2);
    assert_int_equal(g_array_index(sizes, size_t, 0), g_bytes_get_size(start));
    assert_int_equal(g_array_index(sizes, size_t, 1), 3);
    assert_int_equal(topology->flow_count, 4);
    assert_int_equal(topology->loss_count, 1);
    assert_int_equal((topology->last_time - SBC_SCENARIO_ZERO) / SBC_SECOND, 100);
    sbc_net_free(net);
}

TEST(a_mistake_gets_its_line_and_a_way_out)
{
    static const char *const mistakes[][2] = {
        { "", "s:1: the scenario has no message" },
        { "\n# note\nalret a",
          "s:3: \"alret\" is not a statement or a time; did you mean \"alert\"?" },
        { "0 cbc > mme strat", "did you mean \"start\"?" },
        { "0 cbc mme start", "TIME SENDER > RECEIVER" },
        { "0 cbc > gnb start", "must start with cbc, mme or enb" },
        { "0 mme > enb start", "mme has had no such request to forward" },
        { "0 enb > mme stop-response", "enb has had no such request to answer" },
        { "0 mme > enb setup", "S1SetupRequest comes from the eNB" },
        { "0 enb > mme setup indicate", "has no twin in S1AP" },
        { "0 cbc > cbc2 start", "one must be an MME, and the other not" },
        { "5 cbc > mme start\n1 cbc > mme stop", "s:2: 1 s is before the last message" },
        { "1e999 cbc > mme start", "is not a time" },
        { START "\\\n text=\"a\nb\"\n" START "seriel=1", "s:4: \"seriel\" is not an IE" },
        { START "Serial-Numbr=1", "did you mean \"Serial-Number\"?" },
        { START "serial=65536", "from 0 to 65535" },
        { START "serial/ignroe", "did you mean \"ignore\"?" },
        { START "cause=message-acepted", "did you mean \"message-accepted\"?" },
        { START "-indicate", "has no indicate to drop" },
        { START "concurrent=1", "is a flag" },
        { START "period", "needs a value" },
        { START "ie199=1", "raw:" },
        { START "cells=raw:123", "pairs of hexadecimal digits" },
        { START "cells=5..1", "runs backwards" },
        { START "cells=1,,2", "is not a cell" },
        { START "cells=1..70000", "cannot hold more than" },
        { START "dcs=1 text=Тест", "lacks the character" },
        { START "dcs=0x48 pages=1", "needs 2 pages" },
        { START "text=\"open", "never closed" },
        { START "\"\\e[31m\"", "\"\\x1b[31m\" is not" },
        { START "mtu=20", "at least" },
        { "0 cbc > mme error-indication cause/extension", "no place for extensions" },
        { "0 cbc > mme raw \" \"", "needs the PDU's octets" },
        { "0 cbc > mme raw 00 serial=1", "takes no IEs" },
        { "alert a\nalert a", "already" },
        { "alert id=4370", "cannot be an alert's name" },
        { "alert flood\nalert b like flod", "did you mean \"flood\"?" },
        { "node cbc ::1\n" START, "same IP version" },
        { "repeat 2\n" START, "s:1: this block lacks" },
        { "repeat 4000000000\n" START "\ndone", "at most 4000000 messages" },
        { "repeat 2 every 1\n" START "\n+2 cbc > mme stop\ndone", "takes 2 s" },
        { "end 1\n" START, "no message can follow the end" },
        { "expect fail frme=3", "did you mean \"frame\"?" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SbcScenario) scenario = sbc_scenario_parse("s", mistakes[i][0], &error);
        if (scenario || !strstr(error->message, mistakes[i][1]))
            fail_msg("%s: %s", mistakes[i][0], scenario ? "accepted" : error->message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(words_add_drop_repeat_and_move_ies),
        cmocka_unit_test(values_are_encoded_as_the_standard_has_them),
        cmocka_unit_test(answers_echo_their_request),
        cmocka_unit_test(the_scheme_suits_the_text),
        cmocka_unit_test(rounds_have_distinct_serial_numbers),
        cmocka_unit_test(the_transport_gets_back_what_was_sent),
        cmocka_unit_test(a_mistake_gets_its_line_and_a_way_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
