#include "sbcap/support.h"

#include "per/compose.h"

enum {
    PLMN = 0x00f110,
};

static void assert_places(const SbcIe *ie, SbcPlaceKind kind, const SbcPlace *expected,
                          size_t count)
{
    g_autoptr(GArray) found = g_array_new(false, false, sizeof(SbcPlace));
    GArray *places[SBC_PLACE_KINDS] = { NULL };
    places[kind] = found;
    sbc_ie_places(ie, places);
    assert_int_equal(found->len, count);
    if (count > 0)
        assert_memory_equal(found->data, expected, count * sizeof *expected);
}

TEST(places_of_every_kind_come_back)
{
    const struct {
        SbcIeId id;
        SbcPlaceKind kind;
        SbcPlace places[4];
        size_t count;
    } lists[] = {
        { SBC_IE_WARNING_AREA_LIST, SBC_CELLS, { sbc_cell(PLMN, 0xfffffff), sbc_cell(0, 0) }, 2 },
        { SBC_IE_WARNING_AREA_LIST, SBC_TAIS, { sbc_tai(PLMN, 65535) }, 1 },
        { SBC_IE_WARNING_AREA_LIST_5GS, SBC_EAIS, { 0xffffff, 1 }, 2 },
        { SBC_IE_GLOBAL_ENB_ID, SBC_ENBS, { sbc_enb(PLMN, 7, 20) }, 1 },
        { SBC_IE_BROADCAST_EMPTY_AREA_LIST,
          SBC_ENBS,
          { sbc_enb(PLMN, 1, 18), sbc_enb(PLMN, 2, 20), sbc_enb(PLMN, 3, 21),
            sbc_enb(PLMN, 4, 28) },
          4 },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        SbcBuilder *builder = build(SBC_START_REQUEST);
        sbc_build_places(builder, lists[i].id, lists[i].kind, lists[i].places, lists[i].count);
        assert_places(decode(finish(builder))->ies, lists[i].kind, lists[i].places, lists[i].count);
    }
}

TEST(a_report_groups_cells_by_area)
{
    const SbcReportedCell cells[] = {
        { sbc_cell(PLMN, 1), SBC_TAIS, sbc_tai(PLMN, 17), 5 },
        { sbc_cell(PLMN, 2), SBC_EAIS, 0x102, 1 },
        { sbc_cell(PLMN, 3), SBC_TAIS, sbc_tai(PLMN, 17), 6 },
        { sbc_cell(PLMN, 4), SBC_TAIS, sbc_tai(PLMN, 18), 7 },
        { sbc_cell(PLMN, 5), SBC_CELLS, 0, 0 },
    };
    SbcBuilder *builder = build(SBC_STOP_INDICATION);
    sbc_build_report(builder, SBC_IE_BROADCAST_CANCELLED_AREA_LIST, cells, G_N_ELEMENTS(cells));
    sbc_build_report(builder, SBC_IE_BROADCAST_SCHEDULED_AREA_LIST, cells, 1);
    const SbcIe *ies = decode(finish(builder))->ies;
    assert_string_equal(
        described(&ies[0]),
        "1 cell: 001-01:0x0000005 (0 broadcasts); 2 TAIs: "
        "001-01:17 (2 cells: 001-01:0x0000001 (5 broadcasts), 001-01:0x0000003 (6 broadcasts)), "
        "001-01:18 (1 cell: 001-01:0x0000004 (7 broadcasts)); "
        "1 emergency area: 0x000102 (1 cell: 001-01:0x0000002 (1 broadcast))");
    assert_string_equal(described(&ies[1]), "1 TAI: 001-01:17 (1 cell: 001-01:0x0000001)");

    const SbcPlace in_wire_order[] = { cells[4].cell, cells[0].cell, cells[2].cell, cells[3].cell,
                                       cells[1].cell };
    assert_places(&ies[0], SBC_CELLS, in_wire_order, 5);
    assert_places(&ies[0], SBC_EAIS, &cells[1].area, 1);
    assert_places(NULL, SBC_CELLS, NULL, 0);
}

TEST(diagnostics_come_back)
{
    SbcDiagnostics sent = { 4, -1, SBC_IGNORE, .item_count = 256 };
    for (unsigned i = 0; i < sent.item_count; i++)
        sent.items[i] = (SbcDiagnosis){ (uint16_t)(i * 257), i % 3, i / 3 % 3 };
    SbcBuilder *builder = build(SBC_ERROR_INDICATION);
    sbc_build_diagnostics(builder, &sent);

    SbcDiagnostics got;
    assert_true(sbc_ie_diagnostics(decode(finish(builder))->ies, &got));
    assert_int_equal(got.procedure, 4);
    assert_int_equal(got.triggering_message, -1);
    assert_int_equal(got.procedure_criticality, SBC_IGNORE);
    assert_int_equal(got.item_count, 256);
    for (size_t i = 0; i < got.item_count; i++) {
        assert_int_equal(got.items[i].id, sent.items[i].id);
        assert_int_equal(got.items[i].criticality, sent.items[i].criticality);
        assert_int_equal(got.items[i].type, sent.items[i].type);
    }
    assert_false(sbc_ie_diagnostics(decode_ie(SBC_IE_CRITICALITY_DIAGNOSTICS, "78"), &got));
    assert_int_equal(got.item_count, 0);
}

TEST(strings_come_back)
{
    SbcBuilder *builder = build(SBC_START_REQUEST);
    sbc_build_string(builder, SBC_IE_OMC_ID, (const uint8_t *)"omc", 3);
    const SbcValue *value = decode(finish(builder))->ies->value;
    assert_int_equal(value->count, 3);
    assert_memory_equal(value->octets, "omc", 3);
}

TEST(a_pdu_can_be_bad_on_purpose)
{
    SbcBuilder *builder = build(SBC_START_REQUEST);
    *sbc_builder_envelope(builder) = (SbcEnvelope){ SBC_UNSUCCESSFUL_OUTCOME, 99, SBC_NOTIFY };
    sbc_build_number(builder, SBC_IE_SERIAL_NUMBER, 0x4010)->extension = true;
    sbc_build_number(builder, SBC_IE_REPETITION_PERIOD, 5000)->criticality = SBC_NOTIFY;
    sbc_build_raw(builder, 199, NULL, 0);
    assert_same_bytes(finish(builder),
                      hex("40 63 80 15 40 0002 000a 80 02 1388 00c7 40 00 0000 000b 00 02 4010"));
}

TEST(a_value_can_be_composed_by_name)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcValue *area = sbc_value_new(arena, &sbc_types[SBC_IE_WARNING_AREA_LIST_5GS]);
    assert_null(sbc_value_put_named(arena, area, "no-such-member"));
    SbcValue *cell = sbc_value_put_items(arena, sbc_value_put_named(arena, area, "nR-CGIList"), 1);
    sbc_value_put_named(arena, cell, "pLMNidentity")->number = PLMN;
    sbc_value_put_named(arena, cell, "nRCellIdentity")->number = 0x123456789;
    SbcBuilder *builder = build(SBC_STOP_REQUEST);
    sbc_build_value(builder, SBC_IE_WARNING_AREA_LIST_5GS, area);
    assert_string_equal(described(decode(finish(builder))->ies), "1 NR cell: 001-01:0x123456789");
}

static void assert_refused(SbcBuilder **builder, const char *reason)
{
    g_autoptr(GError) error = NULL;
    assert_null(sbc_builder_finish(*builder, &error));
    assert_string_equal(error->message, reason);
    *builder = build(SBC_ERROR_INDICATION);
}

TEST(what_cannot_be_encoded_is_reported)
{
    SbcBuilder *builder = build(SBC_ERROR_INDICATION);
    sbc_build_number(builder, SBC_IE_CAUSE, 256);
    assert_refused(&builder, "Cause cannot have a value of 256; its range is 0 to 255");
    sbc_build_number(builder, SBC_IE_SERIAL_NUMBER, 65536);
    assert_refused(&builder, "Serial-Number cannot be 65536; it has 16 bits");
    sbc_build_places(builder, SBC_IE_LIST_OF_TAIS, SBC_TAIS, NULL, 0);
    assert_refused(&builder, "List-of-TAIs cannot have a size of 0; its range is 1 to 65535");
    sbc_build_places(builder, SBC_IE_LIST_OF_TAIS, SBC_CELLS, &(SbcPlace){ 0 }, 1);
    assert_refused(&builder, "List-of-TAIs cannot hold these places");
    sbc_build_flag(builder, SBC_IE_CAUSE);
    assert_refused(&builder, "Cause cannot hold a flag");
    sbc_build_number(builder, SBC_IE_NONE, 1);
    assert_refused(&builder, "IE 0 has no known type");
    sbc_build_number(builder, SBC_IE_CAUSE, 1)->extension = true;
    assert_refused(&builder, "Error-Indication has no place for extensions");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CODEC_TEST(places_of_every_kind_come_back),
        CODEC_TEST(a_report_groups_cells_by_area),
        CODEC_TEST(diagnostics_come_back),
        CODEC_TEST(strings_come_back),
        CODEC_TEST(a_pdu_can_be_bad_on_purpose),
        CODEC_TEST(a_value_can_be_composed_by_name),
        CODEC_TEST(what_cannot_be_encoded_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
