#include "campaign/rank.h"

#include "scratch.h"

static SbcSettings *tais_of(const char *content, GError **error)
{
    g_autoptr(SbcReading) reading = sbc_reading_new();
    g_autoptr(SbcRank) rank = sbc_rank_new(NULL, reading);
    scratch_write("my list.txt", content);
    return sbc_rank_set(rank, "tais", "@my list.txt", error) ? sbc_rank_settings(rank) : NULL;
}

TEST(every_spelling_gives_the_same_list)
{
    static const char *const spellings[] = {
        "001-01:17\n001-01:18\n",
        "001-01:18, 001-01:0x11;001-01:17",
        "\xef\xbb\xbfTracking areas of the lab\r\n\r\nTAI\r\n\"001-01:17\"\r\n;;\r\n001-01:18;\r\n",
        "# north\n001-01:17 # harbour\n\t001-01:18\u00a0\n\x1a",
        "Export\nSite;TAI;Cell\n\xcf\xee\xf0\xf2, north;001-01:17;001-01:5\n\n12;001-01:18;\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autoptr(SbcSettings) settings = tais_of(spellings[i], NULL);
        assert_non_null(settings);
        assert_settings(settings, "tais 001-01:17, 001-01:18");
    }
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
        g_autoptr(SbcSettings) settings = tais_of(cases[i][0], &error);
        assert_message(settings ? NULL : error->message, cases[i][1]);
    }
}

TEST(a_list_may_be_as_long_as_a_message_allows)
{
    g_autoptr(GString) content = g_string_new(NULL);
    for (unsigned id = 1; id <= G_MAXUINT16; id++)
        g_string_append_printf(content, "001-01:%u\n", id);
    g_autoptr(SbcSettings) settings = tais_of(content->str, NULL);
    assert_non_null(settings);
    assert_settings(settings, "tais 001-01:1, 001-01:2, 001-01:3, ... (65535 in all)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_list),
        cmocka_unit_test(no_item_is_dropped_in_silence),
        cmocka_unit_test(a_list_may_be_as_long_as_a_message_allows),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
