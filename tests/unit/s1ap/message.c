#include "unit.h"

#include "s1ap/message.h"

#define REFERENCE "006f00021112 007000024010 "

/* Its name, the lists that it has, and the id and result of each finding. */
static void assert_reads(const char *hex, const char *expected)
{
    g_autoptr(GByteArray) pdu = g_byte_array_new();
    for (; *hex; hex += *hex == ' ' ? 1 : 2) {
        uint8_t octet = (uint8_t)(g_ascii_xdigit_value(hex[0]) * 16 + g_ascii_xdigit_value(hex[1]));
        g_byte_array_append(pdu, &octet, *hex != ' ');
    }
    g_autoptr(SbcArena) arena = sbc_arena_new();
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    const SbcS1Message *message = sbc_s1_message_read(arena, decoder, pdu->data, pdu->len);
    g_autoptr(GString) text = g_string_new(sbc_s1_spec(message->kind)->name);
    for (SbcIeId ie = 1; ie < SBC_IE_LIMIT; ie++) {
        SbcSet set = sbc_ie_lists_places(ie) ? sbc_places(&message->twin, ie) : (SbcSet){ 0 };
        for (size_t i = 0; i < set.count; i++)
            sbc_place_append(g_string_append_c(text, ' '), set.kind, set.items[i]);
    }
    const SbcFaults *faults = message->twin.faults;
    for (size_t i = 0; i < faults->finding_count; i++)
        g_string_append_printf(text, " %s:%s", faults->findings[i].id,
                               sbc_result_name(faults->findings[i].result));
    assert_string_equal(text->str, expected);
}

TEST(a_setup_gives_a_tai_for_each_plmn_and_skips_extensions)
{
    assert_reads("0011002f 000003 003b0008 00 00f110 00 000070"
                 "00400017 01 000148 00f110 00f120 400180 00f110 0000 00e8000100 0089400140",
                 "S1SetupRequest 001-01:5 001-01:6 001-02:5 001-01:0x00007");
}

TEST(a_report_counts_for_its_cells_however_it_groups_them)
{
    assert_reads("20240026 000003" REFERENCE
                 "00784013 20 0000 00 00f110 0009 0000 00 00f110 00007010",
                 "WriteReplaceWarningResponse 001-01:0x0000701");
}

TEST(order_and_criticality_only_warn)
{
    assert_reads("002b000f 000002 007000024010 006f40021112",
                 "KillRequest s1ap.Message-Identifier.criticality:warn "
                 "s1ap.Message-Identifier.order:warn");
}

TEST(an_ie_that_is_missing_repeated_or_broken_fails)
{
    assert_reads("002b0009 000001 006f00021112", "KillRequest s1ap.Serial-Number.mandatory:fail");
    assert_reads("002b0015 000003" REFERENCE "007000024010",
                 "KillRequest s1ap.Serial-Number.repeated:fail");
    assert_reads("0024001b 000004" REFERENCE "007200021000 007300020001",
                 "WriteReplaceWarningRequest s1ap.Repetition-Period.decodes:fail");
    assert_reads("202b000f 000002 006f0002", "KillResponse s1ap.message.decodes:fail");
    assert_reads("402b000f 000002" REFERENCE, "unknown message s1ap.message.decodes:fail");
}

TEST(an_ie_of_a_later_release_is_passed_over)
{
    assert_reads("002b0014 000003" REFERENCE "03e7400100", "KillRequest");
}

TEST(only_six_procedures_are_wanted)
{
    g_autoptr(GString) codes = g_string_new(NULL);
    for (unsigned code = 0; code <= UINT8_MAX; code++) {
        if (sbc_s1_is_wanted((uint8_t[]){ 0, (uint8_t)code }, 2))
            g_string_append_printf(codes, "%u ", code);
    }
    assert_string_equal(codes->str, "17 29 36 43 49 51 ");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_setup_gives_a_tai_for_each_plmn_and_skips_extensions),
        cmocka_unit_test(a_report_counts_for_its_cells_however_it_groups_them),
        cmocka_unit_test(order_and_criticality_only_warn),
        cmocka_unit_test(an_ie_that_is_missing_repeated_or_broken_fails),
        cmocka_unit_test(an_ie_of_a_later_release_is_passed_over),
        cmocka_unit_test(only_six_procedures_are_wanted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
