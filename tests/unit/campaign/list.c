#include "campaign/rank.h"

#include "scratch.h"

static SbcSettings *list_of(const char *key, const char *content, GError **error)
{
    g_autoptr(SbcReading) reading = sbc_reading_new();
    g_autoptr(SbcRank) rank = sbc_rank_new(NULL, reading);
    scratch_write("my list.txt", content);
    return sbc_rank_set(rank, key, "@my list.txt", error) ? sbc_rank_settings(rank) : NULL;
}

TEST(every_spelling_gives_the_same_list)
{
    static const char *const spellings[] = {
        "001-01:17\n001-01:18\n",
        "001-01:18, 001-01:0x11;001-01:17",
        "\xef\xbb\xbfTracking areas of the lab\r\n\r\nTAI\r\n\"001-01:17\"\r\n;;\r\n001-01:18;\r\n",
        "# north\n001-01:17 # harbour\n\t001-01:18\u00a0\n\x1a",
        "MCC;MNC;TAC\n1;1;17\n001;01;18\n1;1;17\n",
        "Export\nSite;TAI;Cell\n\xcf\xee\xf0\xf2, north;001-01:17;001-01:5\n\n12;001-01:18;\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autoptr(SbcSettings) settings = list_of("tais", spellings[i], NULL);
        assert_non_null(settings);
        assert_settings(settings, "tais 001-01:17, 001-01:18");
    }
}

TEST(cells_are_read_as_operators_export_them)
{
    static const char *const spellings[] = {
        "001011234501\n00101123450A\n",
        "ECGI\n1011234501\n001-01-74565-10\n",
        "Site,Cell ID,ECGI\na,1,001-01-19088641\na,10,00101123450a\n",
        "mcc,mnc,eci\n001,01,19088641\n1,1,19088650\n",
        "PLMN;ECI (hex)\n00101;1234501\n001-01;123450A\n",
        "MCC\tMNC\teNodeB ID\tCell ID\n001\t01\t74565\t1\n001\t01\t74565\t10\n",
        "Cell,MCC,MNC,eNB,Cell ID\nHill A,001,01,74565,19088641\nHill B,001,01,74565,19088650\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autoptr(SbcSettings) settings = list_of("cells", spellings[i], NULL);
        assert_non_null(settings);
        assert_settings(settings, "cells 001-01:0x1234501, 001-01:0x123450a");
    }
    g_autoptr(GError) error = NULL;
    assert_null(
        list_of("cells", "ecgi,mcc,mnc,cell id\n001011234501,1,1,1\n1.01E+09,1,1,2\n", &error));
    assert_message(error->message, "my list.txt:3: cells: \"1.01E+09\" is not a cell");
}

TEST(no_item_is_dropped_in_silence)
{
    static const char *const cases[][2] = {
        { "", "my list.txt: it lists no tais" },
        { "Title\n# nothing\n", "it lists no tais" },
        { "001-1:17\n001-01:18\n", "my list.txt:1: tais: \"001-1:17\"" },
        { "O01-01:17\n001-01:18\n", "my list.txt:1: tais: \"O01-01:17\"" },
        { "north 001-01:17\n001-01:18\n", "my list.txt:1: tais: \"north\"" },
        { "001-01:17\n\nsouth\n", "my list.txt:3: tais: \"south\"" },
        { "site,tai\na,001-01:17\nb,18\n", "my list.txt:3: tais: \"18\"" },
        { "site,tai\na,001-01:17,001-01:18\n", "my list.txt:2: \"001-01:18\" is in column 3" },
        { "001-01:17\nsite,tai\na,001-01:18\n", "my list.txt:2: tais: \"site\"" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SbcSettings) settings = list_of("tais", cases[i][0], &error);
        assert_message(settings ? NULL : error->message, cases[i][1]);
    }
}

TEST(a_list_may_be_as_long_as_a_message_allows)
{
    g_autoptr(GString) content = g_string_new(NULL);
    for (unsigned id = 1; id <= G_MAXUINT16; id++)
        g_string_append_printf(content, "001-01:%u\n", id);
    g_autoptr(SbcSettings) settings = list_of("tais", content->str, NULL);
    assert_non_null(settings);
    assert_settings(settings, "tais 001-01:1, 001-01:2, 001-01:3, ... (65535 in all)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_list),
        cmocka_unit_test(cells_are_read_as_operators_export_them),
        cmocka_unit_test(no_item_is_dropped_in_silence),
        cmocka_unit_test(a_list_may_be_as_long_as_a_message_allows),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
