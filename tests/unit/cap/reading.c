#include "cap/language.h"
#include "cap/mapping.h"
#include "cap/wording.h"
#include "cap/xml.h"

#include "unit.h"

#include <string.h>

#define OPEN "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'>\n"
#define SENT "<sent>2001-09-09T03:46:40+02:00</sent>\n"
#define ALERT(infos) OPEN SENT infos "</alert>\n"
#define TAG(name, content) "<" #name ">" content "</" #name ">"
#define INFO(content) TAG(info, content) "\n"
#define SAYS(text) TAG(instruction, text)
#define PARAMETER(name, text) TAG(parameter, TAG(valueName, name) TAG(value, text))
#define AREA(shape, text) INFO(TAG(area, TAG(shape, text)))

static const SbcTime sent = INT64_C(1000000000) * SBC_SECOND;

typedef struct {
    GPtrArray *messages, *warnings, *none;
    GError *error;
    SbcArena *arena;
    const SbcCapMessage *first;
} Read;

static void clear_read(Read *read)
{
    g_clear_pointer(&read->messages, g_ptr_array_unref);
    g_ptr_array_unref(read->warnings);
    g_ptr_array_unref(read->none);
    g_clear_error(&read->error);
    sbc_arena_free(read->arena);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Read, clear_read)

static Read parse(const char *xml)
{
    Read read = { .warnings = g_ptr_array_new_with_free_func(g_free),
                  .none = g_ptr_array_new(),
                  .arena = sbc_arena_new() };
    read.messages = sbc_cap_parse("a.xml", xml, read.warnings, &read.error);
    return read;
}

static Read parse_well(const char *xml)
{
    Read read = parse(xml);
    g_assert_no_error(read.error);
    read.first = read.messages->pdata[0];
    return read;
}

static void assert_holds(const char *text, const char *part)
{
    if (!text || !strstr(text, part))
        fail_msg("\"%s\" lacks \"%s\"", text ? text : "", part);
}

TEST(the_preferred_text_of_a_block)
{
    static const char *const cases[][2] = {
        { ALERT(INFO(SAYS("\n  Po&#382;ar &amp; <![CDATA[<dim>]]>\n"))), "Po\u017ear & <dim>" },
        { ALERT(INFO(TAG(headline, "h"))), "h" },
        { ALERT(INFO(TAG(headline, "h") TAG(description, "d") "<instruction/>")), "d" },
        { ALERT(INFO(TAG(description, "d") SAYS("i") PARAMETER("other", "o"))), "i" },
        { ALERT(INFO(SAYS("i") PARAMETER("CMAMtext", "s") PARAMETER("CMAMlongtext", "l"))), "l" },
        { ALERT(INFO(SAYS("i") PARAMETER("layer:SOREM:2.0:WirelessText", "w"))), "w" },
        { "\n<?xml version='1.0' encoding='UTF-16'?><e:Body xmlns:e='urn:e'>"
          "<c:alert xmlns:c='urn:oasis:names:tc:emergency:cap:1.1'>" SENT
          "<c:info><e:instruction>e</e:instruction><c:headline>h</c:headline></c:info></c:alert></"
          "e:Body>",
          "h" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Read) read = parse_well(cases[i][0]);
        assert_string_equal(
            sbc_cap_wordings(read.arena, read.first->infos, read.none).items[0].text, cases[i][1]);
    }
}

TEST(fields_are_joined_in_their_order)
{
    g_auto(Read) read =
        parse_well(ALERT(INFO(TAG(headline, "Go") TAG(description, "Go up") SAYS("now"))));
    const SbcCapInfo *info = read.first->infos;
    assert_string_equal(sbc_cap_composition(read.arena, info, "Go up\n\nnow "),
                        "description+instruction");
    assert_null(sbc_cap_composition(read.arena, info, "now Go"));
    assert_null(sbc_cap_composition(read.arena, info, "Gonow"));
    assert_null(sbc_cap_composition(read.arena, info, "Go Go"));
    g_ptr_array_add(read.none, "headline + web + instruction");
    assert_string_equal(sbc_cap_wordings(read.arena, info, read.none).items[0].text, "Go\nnow");
}

TEST(the_first_rule_that_fits_gives_the_identifier)
{
    g_auto(Read) read = parse_well(ALERT(TAG(status, "Test") INFO(TAG(urgency, "Expected") TAG(
        severity, "Severe") TAG(certainty, "Observed") PARAMETER("a:b", "WEA Test"))));
    GPtrArray *rules = read.none;
    g_ptr_array_add(rules, "4370 if event=EAN");
    assert_int_equal(sbc_cap_identifier(read.arena, read.first->infos, rules).identifier, 4377);
    g_ptr_array_add(rules, "4380 if status = test");
    assert_int_equal(sbc_cap_identifier(read.arena, read.first->infos, rules).identifier, 4380);
    g_ptr_array_insert(rules, 0, "0x112e if parameter.a:b=\"WEA Test\"");
    assert_int_equal(sbc_cap_identifier(read.arena, read.first->infos, rules).identifier, 4398);
    g_ptr_array_insert(rules, 0, "4396");
    assert_int_equal(sbc_cap_identifier(read.arena, read.first->infos, rules).identifier, 4396);
    static const char *const bad[] = { "4370 if", "4370 if event=", "70000 if event=a",
                                       "4370 if evnt=a", "x" };
    for (size_t i = 0; i < G_N_ELEMENTS(bad); i++)
        assert_false(sbc_cap_check_rule(bad[i], NULL));
}

TEST(a_tag_picks_exactly_or_else_by_its_first_part)
{
    g_auto(Read) read = parse_well(ALERT(INFO(TAG(language, "de")) INFO(TAG(language, "de-LS"))
                                             INFO(TAG(language, "nn-NO")) INFO("")));
    const SbcCapInfo *infos = read.first->infos;
    assert_true(sbc_tag_picks("DE", &infos[0]) && sbc_tag_picks("de_ls", &infos[1]));
    assert_false(sbc_tag_picks("de", &infos[1]) || sbc_tag_picks("de-LS", &infos[0]));
    assert_true(sbc_tag_picks("no", &infos[2]) && sbc_tag_picks("en", &infos[3]));
}

TEST(a_stream_holds_messages_of_every_type)
{
    g_auto(Read) read = parse_well(ALERT(INFO(TAG(effective, "2001-09-09T01:47:40Z") TAG(
        expires, "2001-09-09T02:46:40-00:00"))) "<?xml version='1.0'?><feed>" ALERT(TAG(msgType,
                                                                                        "Cancel"))
                                       ALERT(TAG(msgType, "Ack")) "</feed>" ALERT(
                                           TAG(status, "Draft") INFO("")) ALERT(""));
    static const SbcCapType types[] = { SBC_CAP_ALERT, SBC_CAP_CANCEL, SBC_CAP_OTHER, SBC_CAP_OTHER,
                                        SBC_CAP_OTHER };
    assert_int_equal(read.messages->len, G_N_ELEMENTS(types));
    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        assert_int_equal(((const SbcCapMessage *)read.messages->pdata[i])->type, types[i]);
    assert_int_equal(read.first->infos->begins, sent + 60 * SBC_SECOND);
    assert_int_equal(read.first->infos->expires, sent + 3600 * SBC_SECOND);
    assert_int_equal(((const SbcCapMessage *)read.messages->pdata[3])->infos->line, 13);
}

TEST(a_flaw_that_may_not_matter_only_warns)
{
    static const char *const cases[][2] = {
        { ALERT(INFO(TAG(language, "English"))), "a.xml:3: <language> is \"English\"" },
        { ALERT(INFO(SAYS("a<b>c</b>"))), "a.xml:3: CAP has only text here" },
        { ALERT(INFO(TAG(expires, "2000-01-01T00:00:00Z"))), "expires before" },
        { ALERT(AREA(polygon, "1,1 2,2 1,1")), "a.xml:3: this <polygon> is not one: it needs 3" },
        { ALERT(AREA(polygon, "1,1 2,2 3")), "its point 3 is not LATITUDE,LONGITUDE" },
        { ALERT(AREA(polygon, "1,1,0 2,2,0 3,1,0")), "its point 1 is not" },
        { ALERT(AREA(polygon, "1,1 nan,2 3,1")), "its point 2 is not" },
        { ALERT(AREA(polygon, "151,-33 152,-33 151,-34")), "CAP has the latitude first" },
        { ALERT(AREA(circle, "1,1")), "not followed by a radius" },
        { ALERT(AREA(circle, "1,1 -2")), "not followed by a radius" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Read) read = parse_well(cases[i][0]);
        assert_non_null(read.first);
        assert_int_equal(read.warnings->len, 1);
        assert_holds(read.warnings->pdata[0], cases[i][1]);
    }
}

TEST(a_mistake_names_its_line)
{
    static const char *const cases[][2] = {
        { "", "a.xml:1: not XML" },
        { "\n\n" OPEN SENT "<info></alert>", "a.xml:5: not XML: mismatched tag" },
        { ALERT("") "junk", "a.xml:4: not XML" },
        { OPEN INFO(SAYS("a")) "</alert>", "a.xml:3: the message has no <sent>" },
        { ALERT(INFO("\n" TAG(expires, "2001-09-10T00:00:00"))), "a.xml:4: <expires> is \"2001" },
        { ALERT(INFO(TAG(expires, "9999-01-01T00:00:00Z"))), "to 2261" },
        { "<!DOCTYPE alert [<!ENTITY e 'x'>]>" ALERT(INFO(SAYS("&e;"))), "no <!DOCTYPE>" },
        { "<!DOCTYPE alert SYSTEM 'a.xml'>" ALERT(INFO(SAYS("a"))), "no <!DOCTYPE>" },
        { ALERT(INFO(SAYS("&e;"))), "a.xml:3: not XML: undefined entity" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_auto(Read) read = parse(cases[i][0]);
        assert_holds(read.error ? read.error->message : NULL, cases[i][1]);
    }
}

TEST(a_limit_is_refused_by_name)
{
    g_autoptr(GString) xml = g_string_new(OPEN SENT "<info><area><polygon>");
    for (int i = 0; i <= SBC_MOST_CAP_POINTS; i++)
        g_string_append(xml, i == 0 ? "5,5 " : i % 2 ? "1,2 " : "2,1 ");
    g_auto(Read) read = parse(g_string_append(xml, "</polygon></area></info></alert>")->str);
    assert_holds(read.error ? read.error->message : NULL, "more points than the limit of 500000");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_preferred_text_of_a_block),
        cmocka_unit_test(fields_are_joined_in_their_order),
        cmocka_unit_test(the_first_rule_that_fits_gives_the_identifier),
        cmocka_unit_test(a_tag_picks_exactly_or_else_by_its_first_part),
        cmocka_unit_test(a_stream_holds_messages_of_every_type),
        cmocka_unit_test(a_flaw_that_may_not_matter_only_warns),
        cmocka_unit_test(a_mistake_names_its_line),
        cmocka_unit_test(a_limit_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
