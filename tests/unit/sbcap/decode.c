#include "sbcap/support.h"

#include "sbcap/describe.h"

#define CELL(id) " 00f110 " id
#define TWO_CELLS "00" CELL("12345010") CELL("12345020")

static const char stop_request[] = "00 01 00 36 00 0005 0005 00 02 1112 000b 00 02 4010"
                                   "000e 00 08 0000 00 00f110 0001"
                                   "000f 40 12 00 0001" TWO_CELLS "001a 40 01 00";

static const char start_indication[] = "00 03 40 1e 40 0002 0005 00 02 1112 000b 00 02 4010"
                                       "0000 001d 40 09 00 00 00f110 00 123450";

static void assert_range(SbcRange range, uint32_t offset, uint32_t length)
{
    assert_int_equal(range.offset, offset);
    assert_int_equal(range.length, length);
}

TEST(a_request_gives_its_values_and_their_ranges)
{
    const SbcPdu *pdu = decode(hex(stop_request));
    assert_null(first_fault(pdu));
    assert_int_equal(pdu->kind, SBC_STOP_REQUEST);
    assert_int_equal(pdu->ie_count, 5);
    assert_int_equal(sbc_pdu_find(pdu, SBC_IE_MESSAGE_IDENTIFIER)->number, 4370);
    assert_int_equal(sbc_pdu_find(pdu, SBC_IE_SEND_STOP_WARNING_INDICATION)->number, 1);
    assert_null(sbc_pdu_find(pdu, SBC_IE_STOP_ALL_INDICATOR));

    const SbcIe *area = sbc_pdu_find(pdu, SBC_IE_WARNING_AREA_LIST);
    assert_int_equal(area->criticality, SBC_IGNORE);
    assert_range(area->range, 31, 22);
    const SbcValue *cells = sbc_value_member(area->value, "cell-ID-List");
    assert_range(cells->range, 36, 17);
    assert_range(cells->items[1].range, 45, 8); /* it starts in the last octet of the first */
    assert_range(sbc_value_member(&cells->items[1], "cell-ID")->range, 49, 4);
    assert_null(sbc_value_member(area->value, "emergency-Area-ID-List"));
}

TEST(an_extension_decodes_like_any_ie)
{
    const SbcPdu *pdu = decode(hex(start_indication));
    assert_null(first_fault(pdu));
    assert_false(pdu->ies[1].extension);
    assert_true(pdu->ies[2].extension);
    assert_string_equal(described(&pdu->ies[2]), "1 eNB: 001-01:0x12345");
}

TEST(the_builder_makes_the_same_octets)
{
    const SbcPlace cells[] = { sbc_cell(0x00f110, 0x1234501), sbc_cell(0x00f110, 0x1234502) };
    SbcBuilder *stop = build(SBC_STOP_REQUEST);
    sbc_build_number(stop, SBC_IE_MESSAGE_IDENTIFIER, 4370);
    sbc_build_number(stop, SBC_IE_SERIAL_NUMBER, 0x4010);
    sbc_build_places(stop, SBC_IE_LIST_OF_TAIS, SBC_TAIS, &(SbcPlace){ sbc_tai(0x00f110, 1) }, 1);
    sbc_build_places(stop, SBC_IE_WARNING_AREA_LIST, SBC_CELLS, cells, 2);
    sbc_build_flag(stop, SBC_IE_SEND_STOP_WARNING_INDICATION);
    assert_same_bytes(finish(stop), hex(stop_request));

    SbcPlace enb = sbc_enb(0x00f110, 0x12345, 20);
    SbcBuilder *indication = build(SBC_START_INDICATION);
    sbc_build_places(indication, SBC_IE_BROADCAST_EMPTY_AREA_LIST, SBC_ENBS, &enb, 1);
    sbc_build_number(indication, SBC_IE_MESSAGE_IDENTIFIER, 4370);
    sbc_build_number(indication, SBC_IE_SERIAL_NUMBER, 0x4010);
    assert_same_bytes(finish(indication), hex(start_indication));
}

typedef struct {
    unsigned id;
    const char *octets;
    const char *words;
} Example;

static const Example good_values[] = {
    { SBC_IE_MESSAGE_IDENTIFIER, "1112", "4370 (presidential / EU-Alert level 1)" },
    { SBC_IE_SERIAL_NUMBER, "4030", "0x4030 (PLMN wide, code 3, update 0)" },
    { SBC_IE_CAUSE, "04", "4 (tracking-area-not-valid)" },
    { SBC_IE_CAUSE, "ff", "255" },
    { SBC_IE_REPETITION_PERIOD, "1000", "4096 s" },
    { SBC_IE_EXTENDED_REPETITION_PERIOD, "00 00", "4096 s" },
    { SBC_IE_EXTENDED_REPETITION_PERIOD, "40 0100", "4352 s" },
    { SBC_IE_EXTENDED_REPETITION_PERIOD, "80 01efff", "131071 s" },
    { SBC_IE_WARNING_TYPE, "0380", "0x0380 (tsunami, emergency user alert, popup)" },
    { SBC_IE_WARNING_TYPE, "8101", "0x8101 (reserved type, emergency user alert)" },
    { SBC_IE_DATA_CODING_SCHEME, "01", "0x01 (GSM 7 bit, en)" },
    { SBC_IE_DATA_CODING_SCHEME, "11", "0x11 (UCS2, language in the text)" },
    { SBC_IE_OMC_ID, "08 4142", "2 octets: 4142" },
    { SBC_IE_TEST_FLAG_5GS, "00", "true" },
    { SBC_IE_WARNING_MESSAGE_CONTENT, "0003 54657374",
      "4 octets: 54657374 (the first octet counts 84 pages, but there must be 1 to 15)" },
    { SBC_IE_LIST_OF_TAIS, "0000 00 134153 0064", "1 TAI: 311-435:100" },
    { SBC_IE_LIST_OF_5GS_TAIS, "0000 00 00f110 010000", "1 5GS TAI: 001-01:65536" },
    { SBC_IE_WARNING_AREA_LIST, "40 0003 000001 000002 000003 000004",
      "4 emergency areas: 0x000001, 0x000002, 0x000003, ..." },
    { SBC_IE_WARNING_AREA_LIST_5GS, "40 00f110 000011", "001-01:17" },
    { SBC_IE_GLOBAL_ENB_ID, "00 00f110 81 03 fffff8", "001-01:0x1fffff/21" },
    { SBC_IE_GLOBAL_GNB_ID, "00 00f110 00 fffffc", "gNB 001-01:0x3fffff/22" },
    { SBC_IE_BROADCAST_SCHEDULED_AREA_LIST, "00", "empty" },
    { SBC_IE_BROADCAST_CANCELLED_AREA_LIST, "20 0000 00 00f110 0011 0000 00 00f110 12345010 0007",
      "1 TAI: 001-01:17 (1 cell: 001-01:0x1234501 (7 broadcasts))" },
    { SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS, "40 01 00 00f110 1234567890",
      "1 NR cell: 001-01:0x123456789" },
    { SBC_IE_CRITICALITY_DIAGNOSTICS, "78 00 00 00 00 0005 40",
      "Write-Replace-Warning; initiating-message; reject; "
      "1 IE: Message-Identifier (missing, reject)" },
    { 199, "abcd", "2 octets: abcd" },
    { 199, "", "0 octets" },
};

TEST(good_values_read_right_and_encode_back)
{
    for (size_t i = 0; i < G_N_ELEMENTS(good_values); i++) {
        const SbcIe *ie = decode_ie(good_values[i].id, good_values[i].octets);
        assert_string_equal(described(ie), good_values[i].words);
        SbcEncodedIe *field = sbc_build_copy(build(SBC_START_REQUEST), ie);
        assert_same_bytes(keep(g_bytes_new(field->octets, field->size)),
                          hex(good_values[i].octets));
    }
}

TEST(unknown_parts_in_mid_list_are_skipped)
{
    static const char *const lists[] = {
        /* The second cell has iE-Extensions with id 199. */
        "02 00" CELL("12345014") CELL("12345020") "0000 00c7 40 02 abcd 00" CELL("12345030"),
        /* It has the second of two sequence additions. */
        "02 00" CELL("12345018") CELL("12345020") "28 01 ff 00" CELL("12345030"),
        /* It has both. */
        "02 00" CELL("1234501c") CELL("12345020") "0000 00c7 40 01 00 01 01 ff 00" CELL("12345030"),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        assert_string_equal(described(decode_ie(SBC_IE_FAILED_CELL_LIST, lists[i])),
                            "3 cells: 001-01:0x1234501, 001-01:0x1234502, 001-01:0x1234503");
}

TEST(what_the_judge_objects_to_is_no_decoding_fault)
{
    static const char *const pdus[] = {
        "20 00 00 0f 00 0002 0005 00 02 1112 000b 00 02 4010", /* a response with no Cause */
        "00 02 c0 0d 00 0002 0001 c0 01 00 0001 80 01 00",     /* repeats, odd criticalities */
        "00 02 40 06 80 0000 01 01 00",                        /* an addition to the message */
    };
    for (size_t i = 0; i < G_N_ELEMENTS(pdus); i++)
        assert_null(first_fault(decode(hex(pdus[i]))));
}

static const Example bad_values[] = {
    { SBC_IE_FAILED_CELL_LIST, "c7" TWO_CELLS, "the list claims 200 cells but ends after 2" },
    { SBC_IE_FAILED_CELL_LIST, "00" TWO_CELLS,
      "the list claims 1 cell but has 7 octets left over" },
    { SBC_IE_BROADCAST_SCHEDULED_AREA_LIST, "20 0000 00 00f110 0011 0002" TWO_CELLS,
      "TAI 1: the list claims 3 cells but ends after 2" },
    { SBC_IE_BROADCAST_SCHEDULED_AREA_LIST, "20 0001 00 00f110 0011 0001" TWO_CELLS,
      "the list claims 2 TAIs but ends after 1" },
    { SBC_IE_LIST_OF_TAIS, "0000 01 00f110 0001",
      "TAI 1: a stray bit is set in the padding before PLMNidentity" },
    { SBC_IE_FAILED_CELL_LIST, "01 00" CELL("12345012") CELL("12345020"),
      "cell 2: a stray bit is set in the padding before PLMNidentity" },
    { SBC_IE_FAILED_CELL_LIST, "00 00" CELL("12345011"),
      "a stray bit is set in the padding after the value" },
    { SBC_IE_FAILED_CELL_LIST, "00 80" CELL("12345010"),
      "cell 1: EUTRAN-CGI has its extension bit set, but no extension follows" },
    { SBC_IE_LIST_OF_TAIS, "0000 80 00f110 0001",
      "TAI 1: TAI announces iE-Extensions, which do not decode" },
    { SBC_IE_LIST_OF_TAIS_RESTART, "0800", "it claims 2049 TAIs, but at most 2048 are allowed" },
    { SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS, "40 00",
      "the list has 0 NR cells, outside its range of 1 to 16776960" },
    { SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS, "40 c4",
      "the list claims 65536 NR cells but ends after 0" },
    { SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS, "40 c5", "the count has an invalid length" },
    { SBC_IE_REPETITION_PERIOD, "1001",
      "Repetition-Period is 4097, outside its range of 0 to 4096" },
    { SBC_IE_EXTENDED_REPETITION_PERIOD, "80 01f000",
      "Extended-Repetition-Period is 131072, outside its range of 4096 to 131071" },
    { SBC_IE_EXTENDED_REPETITION_PERIOD, "c0 00000001",
      "Extended-Repetition-Period has an invalid length" },
    { SBC_IE_EXTENDED_REPETITION_PERIOD, "00 00 00", "1 octet is left over after the value" },
    { SBC_IE_CRITICALITY_DIAGNOSTICS, "13", "Criticality is 3, outside its range of 0 to 2" },
    { SBC_IE_STOP_ALL_INDICATOR, "", "a flag must be one zero octet, but its length is 0" },
    { SBC_IE_STOP_ALL_INDICATOR, "01", "a flag must be one zero octet, but it is 0x01" },
    { SBC_IE_SERIAL_NUMBER, "", "the value is empty" },
    { SBC_IE_SERIAL_NUMBER, "40", "the value has 1 octet, but must have 2" },
    { SBC_IE_CAUSE, "000000", "the value has 3 octets, but must have 1" },
    { SBC_IE_WARNING_MESSAGE_CONTENT, "0052 01", "the string claims 83 octets but ends after 1" },
    { SBC_IE_WARNING_SECURITY_INFORMATION, "00", "the string needs 50 octets but ends after 1" },
    { SBC_IE_WARNING_AREA_LIST, "60 0000", "Warning-Area-List has no alternative 3" },
    { SBC_IE_GLOBAL_ENB_ID, "00 00f110 82 01 00", "ENB-ID has no alternative 4" },
    { SBC_IE_GLOBAL_ENB_ID, "00 00f110 81 04 fffff800", "1 octet is left over after the value" },
    { SBC_IE_GLOBAL_ENB_ID, "00 00f1", "the value ends before PLMNidentity is complete" },
    { SBC_IE_GLOBAL_GNB_ID, "00 00f110 58 ffffffff80",
      "it claims 33 bits, but at most 32 are allowed" },
};

TEST(a_bad_value_gives_its_reason_and_the_next_ie_is_read)
{
    for (size_t i = 0; i < G_N_ELEMENTS(bad_values); i++) {
        const SbcIe *ie = decode_ie(bad_values[i].id, bad_values[i].octets);
        assert_string_equal(ie->fault ? ie->fault : "", bad_values[i].words);
        assert_null(ie->value);
    }
}

#define CAUSE " 0001 40 01 0d"

static const struct {
    const char *octets;
    size_t ies_read;
    const char *fault;
} bad_pdus[] = {
    { "", 0, "the PDU has only 0 octets" },
    { "deadbeef", 0, "no SBc-AP PDU begins with octet 0xde" },
    { "00 63 40 08 00 0001" CAUSE, 1, "SBc-AP has no procedure with code 99" },
    { "20 02 40 08 00 0001" CAUSE, 1, "Error-Indication has no successfulOutcome" },
    { "40 01 00 08 00 0001" CAUSE, 1,
      "Stop-Warning has no unsuccessfulOutcome: a refusal is a response with a Cause" },
    { "00 02 41 08 00 0001" CAUSE, 1, "a stray bit is set in the padding of the PDU's header" },
    { "00 02 40 09 00 0001" CAUSE, 1, "the PDU claims 9 octets but ends after 8" },
    { "00 02 40 08 00 0001" CAUSE "0000", 1, "2 octets are left over after the PDU" },
    { "00 02 40 c0", 0, "the PDU has an invalid length" },
    { "00 02 40 00", 0, "the message ends before its count of IEs" },
    { "00 02 40 08 40 0001" CAUSE, 1, "a stray bit is set in the padding before the count of IEs" },
    { "00 02 40 08 00 ffff" CAUSE, 1, "the message claims 65535 IEs but ends after 1" },
    { "00 02 40 0d 00 0001" CAUSE CAUSE, 1, "the message claims 1 IE but has 5 octets left over" },
    { "20 00 00 08 40 0001" CAUSE, 1, "the message ends before its count of extensions" },
    { "00 02 40 08 80 0001" CAUSE, 1,
      "the message has its extension bit set, but no valid extension follows" },
    { "00 02 40 08 00 0001 0001 41 01 0d", 1, "a stray bit is set after the criticality of Cause" },
    { "00 02 40 08 00 0001 0001 40 02 0d", 0,
      "Cause claims 2 octets but the message ends after 1" },
    { "00 02 40 08 00 0001 00c7 40 ff 0d", 0, "IE 199 has an invalid length" },
};

TEST(a_bad_envelope_gives_its_reason_and_the_ies_that_there_are)
{
    for (size_t i = 0; i < G_N_ELEMENTS(bad_pdus); i++) {
        const SbcPdu *pdu = decode(hex(bad_pdus[i].octets));
        assert_string_equal(pdu->fault ? pdu->fault : "", bad_pdus[i].fault);
        assert_int_equal(pdu->ie_count, bad_pdus[i].ies_read);
    }
}

TEST(the_first_bad_plmn_is_noted)
{
    const SbcIe *ie =
        decode_ie(SBC_IE_LIST_OF_TAIS, "0002 00 00f110 0001 00 0af110 0001 00 ffffff 0001");
    assert_null(ie->fault);
    assert_non_null(ie->invalid);
    assert_int_equal(ie->invalid->number, 0x0af110);
    assert_null(decode_ie(SBC_IE_LIST_OF_TAIS, "0000 00 000000 0000")->invalid);
}

static void assert_gist(GBytes *bytes, const char *expected)
{
    GString *gist = scratch();
    sbc_describe_pdu(gist, decode(bytes));
    assert_string_equal(gist->str, expected);
}

TEST(a_message_has_a_gist)
{
    assert_gist(hex(stop_request), "4370/0x4010, 2 cells");
    assert_gist(hex(start_indication), "4370/0x4010, 1 eNB empty");
    assert_gist(hex("00 02 40 14 00 0002" CAUSE "0002 40 08 78 00 00 00 00 0005 40"),
                "transfer-syntax-error, Message-Identifier (missing, reject)");
    assert_gist(hex("00 03 40 0e 00 0003 0005 00 02 1112 000b 00 01 40"),
                "4370/?, bad Serial-Number, malformed: the message claims 3 IEs but ends after 2");

    assert_gist(hex("00 03 40 21 00 0001 0017 00 1a 20 0000 00 00f110 0011 0001" TWO_CELLS),
                "2 cells scheduled");

    SbcBuilder *start = build(SBC_START_REQUEST);
    sbc_build_number(start, SBC_IE_REPETITION_PERIOD, 60);
    sbc_build_number(start, SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED, 0);
    assert_gist(finish(start), "every 60 s until stopped");
    sbc_build_number(start, SBC_IE_EXTENDED_REPETITION_PERIOD, 7200);
    assert_gist(finish(start), "every 7200 s until stopped");
}

static bool note_entry(void *context, const char *name, const SbcValue *value)
{
    bool is_place = value->type->tag != SBC_TAG_NONE;
    g_string_append_printf(context, "%s%s", name ? name : "-", is_place ? " " : "{");
    return !is_place;
}

static void note_exit(void *context, G_GNUC_UNUSED const SbcValue *value)
{
    g_string_append_c(context, '}');
}

TEST(a_walk_visits_what_is_present)
{
    const SbcIe *ie =
        decode_ie(SBC_IE_BROADCAST_SCHEDULED_AREA_LIST, "20 0000 00 00f110 0011 0001" TWO_CELLS);
    GString *trail = scratch();
    sbc_value_walk(ie->value, &(SbcVisitor){ note_entry, note_exit }, trail);
    assert_string_equal(trail->str,
                        "-{tAI-Broadcast-List{-{tAI scheduledCellinTAI{-{eCGI }-{eCGI }}}}}");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CODEC_TEST(a_request_gives_its_values_and_their_ranges),
        CODEC_TEST(an_extension_decodes_like_any_ie),
        CODEC_TEST(the_builder_makes_the_same_octets),
        CODEC_TEST(good_values_read_right_and_encode_back),
        CODEC_TEST(unknown_parts_in_mid_list_are_skipped),
        CODEC_TEST(what_the_judge_objects_to_is_no_decoding_fault),
        CODEC_TEST(a_bad_value_gives_its_reason_and_the_next_ie_is_read),
        CODEC_TEST(a_bad_envelope_gives_its_reason_and_the_ies_that_there_are),
        CODEC_TEST(the_first_bad_plmn_is_noted),
        CODEC_TEST(a_message_has_a_gist),
        CODEC_TEST(a_walk_visits_what_is_present),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
