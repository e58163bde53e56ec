#include "unit.h"

#include "report/escape.h"
#include "report/json_out.h"

static void check(SbcEscape escape, const char *text, const char *expected)
{
    g_autoptr(GString) out = g_string_new(NULL);
    escape(out, text);
    assert_string_equal(out->str, expected);
}

TEST(a_terminal_gets_no_control_characters)
{
    check(sbc_escape_terminal, "a\033[2Jb\n\xff", "a\\x1b[2Jb\\n\\xff");
    check(sbc_escape_terminal, "Σεισμός", "Σεισμός");
}

TEST(markup_stays_text)
{
    check(sbc_escape_markup, "<a b='\"'>&\001", "&lt;a b=&#39;&quot;&#39;&gt;&amp;\\x01");
    check(sbc_escape_markup, "\xef\xbf\xbf", "\\uffff"); /* no character of XML */
}

TEST(markdown_stays_text)
{
    check(sbc_escape_markdown, "*a*|[b](c)<d>", "\\*a\\*\\|\\[b\\](c)\\<d\\>");
    check(sbc_escape_markdown, "http://x www.y", "http\\://x www\\.y");
    check(sbc_escape_markdown, "- a-b", "\\- a-b");
    check(sbc_escape_markdown, "12. Go. Now", "12\\. Go. Now");
    check(sbc_escape_markdown, "    code  ", "&#32;   code &#32;");
    check(sbc_escape_markdown, "0.004", "0.004");
}

TEST(csv_holds_no_formula)
{
    check(sbc_escape_csv, "=1+1", "'=1+1");
    check(sbc_escape_csv, " @SUM(A1)", "' @SUM(A1)");
    check(sbc_escape_csv, "\t-1", "\\t-1");
    check(sbc_escape_csv, "a;+1", "\"a;'+1\"");
    check(sbc_escape_csv, "a,\"b\"", "\"a,\"\"b\"\"\"");
    check(sbc_escape_csv, "001-01", "001-01");
}

TEST(json_is_always_utf8)
{
    check(sbc_escape_json, "a\"\\\n\033", "\"a\\\"\\\\\\n\\u001b\"");
    check(sbc_escape_json, "é\xe9\xed\xa0\x80", "\"é\\\\xe9\\\\xed\\\\xa0\\\\x80\"");
    check(sbc_escape_json, "\xc2\x9b\xe2\x80\xa8🌊", "\"\\u009b\\u2028🌊\"");
}

TEST(only_the_arguments_are_escaped)
{
    g_autoptr(GString) out = g_string_new(NULL);
    sbc_put_markup(out, "<b>%s</b>%u %zu.", "<%s>", 0U, (size_t)UINT32_MAX);
    assert_string_equal(out->str, "<b>&lt;%s&gt;</b>0 4294967295.");
}

TEST(json_nests_on_many_lines_or_on_one)
{
    g_autoptr(GString) out = g_string_new(NULL);
    SbcJson json = { .out = out };
    sbc_json_open(&json, NULL, '{');
    sbc_json_open(&json, "a", '[');
    sbc_json_close(&json, ']');
    sbc_json_open_line(&json, "b", '{');
    sbc_json_open(&json, "c", '[');
    sbc_json_number(&json, NULL, 1);
    sbc_json_string(&json, NULL, NULL);
    sbc_json_close(&json, ']');
    sbc_json_bool(&json, "d", true);
    sbc_json_close(&json, '}');
    sbc_json_close(&json, '}');
    assert_string_equal(out->str, "{\n  \"a\": [],\n  \"b\": {\"c\": [1, null], \"d\": true}\n}");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_terminal_gets_no_control_characters),
        cmocka_unit_test(markup_stays_text),
        cmocka_unit_test(markdown_stays_text),
        cmocka_unit_test(csv_holds_no_formula),
        cmocka_unit_test(json_is_always_utf8),
        cmocka_unit_test(only_the_arguments_are_escaped),
        cmocka_unit_test(json_nests_on_many_lines_or_on_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
