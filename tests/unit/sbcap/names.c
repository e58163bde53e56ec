#include "sbcap/support.h"

#include "cbs/meaning.h"

TEST(plmn_digits_are_in_order)
{
    static const struct {
        const char *text;
        SbcPlmn plmn;
        SbcPlmn in_nas_order;
    } rows[] = {
        { "001-01", 0x00f110, 0x00f110 },
        { "001-001", 0x000110, 0x001100 },
        { "310-410", 0x134001, 0x130014 },
        { "311-435", 0x134153, 0x135134 },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        SbcPlmn plmn = 0;
        GString *text = scratch();
        assert_true(sbc_plmn_parse(rows[i].text, &plmn));
        assert_int_equal(plmn, rows[i].plmn);
        assert_int_equal(sbc_plmn_in_nas_order(plmn), rows[i].in_nas_order);
        sbc_plmn_append(text, plmn);
        assert_string_equal(text->str, rows[i].text);
    }
    static const char *const wrong[] = { "", "00101", "01-01", "001-1", "001-0001", "001-01x" };
    for (size_t i = 0; i < G_N_ELEMENTS(wrong); i++)
        assert_false(sbc_plmn_parse(wrong[i], &(SbcPlmn){ 0 }));
}

TEST(only_the_filler_may_be_other_than_decimal)
{
    for (unsigned shift = 0; shift < 24; shift += 4) {
        for (unsigned digit = 0; digit < 16; digit++) {
            SbcPlmn plmn = (0x979897 & ~(0xfU << shift)) | digit << shift;
            assert_int_equal(sbc_plmn_is_valid(plmn), digit < 10 || (shift == 12 && digit == 15));
        }
    }
}

TEST(places_are_read_and_written)
{
    static const struct {
        SbcPlaceKind kind;
        const char *text;
        const char *result;
    } rows[] = {
        { SBC_CELLS, "001-01:19088642", "001-01:0x1234502" },
        { SBC_CELLS, "310-410:0XFFFFFFF", "310-410:0xfffffff" },
        { SBC_TAIS, "001-01:0x11", "001-01:17" },
        { SBC_TAIS, "001-01:017", "001-01:17" },
        { SBC_EAIS, "258", "0x000102" },
        { SBC_ENBS, "001-01:0x12345/20", "001-01:0x12345" },
        { SBC_ENBS, "001-01:0x1234501/28", "001-01:0x1234501/28" },
        { SBC_CELLS, "1\n", "\"1\\n\" is not a cell: write it like 001-01:0x1234501" },
        { SBC_TAIS, "001-01:", "\"001-01:\" is not a TAI: write it like 001-01:17" },
        { SBC_TAIS, "001-01:-1", "\"001-01:-1\" is not a TAI: write it like 001-01:17" },
        { SBC_TAIS, "001-01:65536",
          "\"001-01:65536\" is not a TAI: its id can be at most 65535 (0xffff)" },
        { SBC_EAIS, "0x10000000000000001",
          "\"0x10000000000000001\" is not an emergency area: its id can be at most 16777215 "
          "(0xffffff)" },
        { SBC_ENBS, "001-01:1/19",
          "\"001-01:1/19\" is not an eNB: its id has 18, 20, 21 or 28 bits" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_autoptr(GError) error = NULL;
        GString *text = scratch();
        SbcPlace place;
        if (sbc_place_parse(rows[i].kind, rows[i].text, &place, &error))
            sbc_place_append(text, rows[i].kind, place);
        assert_string_equal(error ? error->message : text->str, rows[i].result);
    }
    assert_int_equal(sbc_enb_of(sbc_cell(0x00f110, 0x1234501), 20), sbc_enb(0x00f110, 0x12345, 20));
}

TEST(identifiers_have_their_meanings)
{
    for (unsigned id = 0; id <= UINT16_MAX; id++) {
        SbcIdentifier meaning = sbc_identifier(id);
        bool forbidden = (id >= 1004 && id <= 4095) || (id >= 4360 && id <= 4369) ||
                         (id >= 4423 && id <= 40959 && id != 6400) || id >= 45056;
        assert_non_null(meaning.name);
        assert_int_equal(meaning.forbidden, forbidden);
        assert_int_equal(meaning.etws, (id >= 4352 && id <= 4359) || (id >= 4412 && id <= 4422));
        assert_int_equal(meaning.additional,
                         (id >= 4383 && id <= 4395) || id == 4397 || id == 4399);
        assert_int_equal(meaning.counterpart != 0, id >= 4370 && id <= 4399);
        if (meaning.counterpart)
            assert_int_equal(sbc_identifier(meaning.counterpart).counterpart, id);
    }
    assert_int_equal(sbc_identifier(4378).counterpart, 4391);
}

TEST(timing_in_words)
{
    static const struct {
        uint32_t period;
        uint32_t broadcasts;
        const char *words;
    } rows[] = {
        { 0, 0, "no broadcast" },
        { 0, 1, "once" },
        { 0, 2, "2 times with no period (invalid)" },
        { 60, 0, "every 60 s until stopped" },
        { 60, 3, "every 60 s, 3 times" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        GString *text = scratch();
        sbc_timing_append(text, rows[i].period, rows[i].broadcasts);
        assert_string_equal(text->str, rows[i].words);
    }
}

TEST(names_lead_back_to_what_they_name)
{
    for (SbcKind kind = 0; kind < SBC_UNKNOWN_MESSAGE; kind++) {
        const SbcMessageSpec *spec = sbc_message_spec(kind);
        assert_int_equal(sbc_kind_named(spec->name), kind);
        for (size_t i = 0; i < spec->ie_count; i++)
            assert_int_equal(sbc_ie_named(sbc_ie_name(spec->ies[i].id)), spec->ies[i].id);
    }
    assert_int_equal(sbc_kind_named("Paging"), SBC_UNKNOWN_MESSAGE);
    assert_int_equal(sbc_ie_named("PLMNidentity"), SBC_IE_NONE);
    assert_null(sbc_ie_name(SBC_TYPE_PLMN));
    assert_null(sbc_cause_name(19));
    assert_string_equal(sbc_criticality_name(SBC_CRITICALITY_INVALID), "invalid");
    assert_int_equal(sbc_ie_spec(SBC_START_REQUEST, SBC_IE_GLOBAL_ENB_ID)->criticality, SBC_IGNORE);
    assert_true(sbc_ie_spec(SBC_FAILURE_INDICATION, SBC_IE_GLOBAL_ENB_ID)->mandatory);
    assert_null(sbc_ie_spec(SBC_STOP_REQUEST, SBC_IE_GLOBAL_ENB_ID));
}

TEST(the_table_of_types_is_consistent)
{
    for (const SbcType *type = sbc_types; type < sbc_types + SBC_TYPE_LIMIT; type++) {
        size_t optional = 0;
        for (size_t i = 0; i < type->member_count; i++)
            optional += type->members[i].optional;
        assert_int_equal(type->optional_count, optional);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CODEC_TEST(plmn_digits_are_in_order),
        CODEC_TEST(only_the_filler_may_be_other_than_decimal),
        CODEC_TEST(places_are_read_and_written),
        CODEC_TEST(identifiers_have_their_meanings),
        CODEC_TEST(timing_in_words),
        CODEC_TEST(names_lead_back_to_what_they_name),
        CODEC_TEST(the_table_of_types_is_consistent),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
