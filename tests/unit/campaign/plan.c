#include "campaign/plan.h"

#include "scratch.h"

static GArray *plan_of(const char *content, SbcReading *reading, GError **error)
{
    scratch_write("lab/p.csv", content);
    return sbc_plan_read("lab/p.csv", reading, error);
}

static const SbcPlanRow *row_at(const GArray *rows, guint index)
{
    assert_non_null(rows);
    assert_true(index < rows->len);
    return &g_array_index(rows, SbcPlanRow, index);
}

TEST(every_spelling_gives_the_same_plan)
{
    static const char *const spellings[] = {
        "file,test_case,iteration,period,text\nday/a.pcap,STOP-8,3,60,\"Go, \"\"n\u00f6w\"\"\"\n",
        "\xef\xbb\xbfsep=;\r\nFile;Test Case;Iteration;Period (s);Text\r\n"
        "day\\a.pcap;STOP-8;3,0;60;Go, \"n\u00f6w\"\r\n;;;;\r\n\x1a",
        "Capture\n\"Plan, \"day 1\n\nTC\tText\tFile name\tperiod\titeration\n\n# first\n"
        " STOP-8 \tGo, \"n\xf6w\"\tday/a.pcap\t60 s\t3",
        ",#,file,test-case,iteration,period,text 1,text 2,cells,Notes,x-tester,\n"
        "0,1, \"day/a.pcap\" ,=\"STOP-8\",3.0,60,\"Go, \"\"n\u00f6w\"\"\",,-,\"two\nlines\",me,\n"
        ",#,file,test-case,iteration,period,text 1,text 2,cells,Notes,x-tester,\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autoptr(SbcReading) reading = sbc_reading_new();
        g_autoptr(GArray) rows = plan_of(spellings[i], reading, NULL);
        const SbcPlanRow *row = row_at(rows, 0);
        assert_int_equal(rows->len, 1);
        assert_null(row->error);
        assert_string_equal(row->file, "lab/day/a.pcap");
        assert_string_equal(row->test_case, "STOP-8");
        assert_int_equal(row->iteration, 3);
        assert_settings(row->settings, "period 60; text \"Go, \"n\u00f6w\"\"");
        assert_int_equal(reading->warnings->len, !g_utf8_validate(spellings[i], -1, NULL));
    }
}

TEST(a_mistake_spoils_only_its_row)
{
    g_autoptr(SbcReading) reading = sbc_reading_new();
    g_autoptr(GArray) rows = plan_of("file,iteration,text,tais\n"
                                     "a,x,\"two\nlines\",@t.txt\n"
                                     "b,,,001-01:1,001-01:2\n"
                                     "/c\n",
                                     reading, NULL);
    assert_message(row_at(rows, 0)->error, "lab/p.csv:2: iteration: \"x\"");
    assert_message(row_at(rows, 1)->error, "lab/p.csv:4: \"001-01:2\" is in column 5");
    assert_null(row_at(rows, 2)->error);
    assert_string_equal(row_at(rows, 2)->file, "/c");
    assert_string_equal(reading->files->pdata[1], "lab/t.txt");
}

TEST(a_second_header_does_not_hide_the_rows_above_it)
{
    g_autoptr(SbcReading) reading = sbc_reading_new();
    g_autoptr(GArray) rows = plan_of("file,case\na,STOP-1\nfile,period,case\n", reading, NULL);
    assert_string_equal(row_at(rows, 0)->file, "lab/a");
    assert_message(row_at(rows, 1)->error, "p.csv:3:");
}

TEST(what_is_not_read_gets_a_warning)
{
    g_autoptr(SbcReading) reading = sbc_reading_new();
    g_autoptr(GArray) rows =
        plan_of("file,case,Tester,Date\n,STOP-1\na,STOP-2,me\n", reading, NULL);
    assert_string_equal(row_at(rows, 0)->place, "lab/p.csv:3");
    assert_int_equal(reading->warnings->len, 3);
    assert_message(reading->warnings->pdata[0], "p.csv:1: the column \"Tester\" is not read");
    assert_message(reading->warnings->pdata[2], "p.csv:2: the row names no file");
}

TEST(a_table_that_cannot_be_read_names_its_line)
{
    static const char *const cases[][2] = {
        { "", "p.csv:1: a plan needs a header" },
        { "a.pcap,STOP-8\n", "p.csv:1: a plan needs a header" },
        { "Plan\ntest_case,period\nSTOP-8,1\n", "p.csv:2: the header has no column \"file\"" },
        { "file,perod\na,1\n", "p.csv:1: a plan has no column \"perod\"; did you mean \"period\"" },
        { "fiel,case\na,b\n", "did you mean \"file\"" },
        { "file,period,Period\na,1,2\n", "p.csv:1: two columns give \"period\"" },
        { "file,text\n", "no row names a capture" },
        { "file,text\na,b\nc,\"open\nd,e\n", "p.csv:3: a quotation mark opens here" },
        { "file,text\na,\"Go\" now\n", "p.csv:2: text follows the end of a quoted cell" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SbcReading) reading = sbc_reading_new();
        g_autoptr(GError) error = NULL;
        g_autoptr(GArray) rows = plan_of(cases[i][0], reading, &error);
        assert_message(rows ? NULL : error->message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_plan),
        cmocka_unit_test(a_mistake_spoils_only_its_row),
        cmocka_unit_test(a_second_header_does_not_hide_the_rows_above_it),
        cmocka_unit_test(what_is_not_read_gets_a_warning),
        cmocka_unit_test(a_table_that_cannot_be_read_names_its_line),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
