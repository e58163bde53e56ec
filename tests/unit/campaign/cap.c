#include "campaign/rank.h"

#include "scratch.h"

#define OPEN "<alert xmlns='urn:oasis:names:tc:emergency:cap:1.2'>\n"
#define SENT "<sent>2001-09-09T03:46:40+02:00</sent>\n"
#define ALERT(infos) OPEN SENT infos "</alert>\n"
#define INFO(content) "<info>" content "</info>\n"
#define SAYS(language, text) "<language>" language "</language><instruction>" text "</instruction>"
#define PARAMETER(name, value)                                                                     \
    "<parameter><valueName>" name "</valueName><value>" value "</value></parameter>"
#define EXPIRES "<expires>2001-09-09T02:46:40-00:00</expires>"

static const SbcTime sent = INT64_C(1000000000) * SBC_SECOND;

/* With `text`, if not NULL, as a setting of the same rank. */
static SbcSettings *settings_of(const char *xml, const char *text, guint warnings, GError **error)
{
    g_autoptr(SbcReading) reading = sbc_reading_new();
    g_autoptr(SbcRank) rank = sbc_rank_new(NULL, reading);
    scratch_write("a.xml", xml);
    assert_true(!text || sbc_rank_set(rank, "text", text, NULL));
    if (!sbc_rank_set(rank, "cap", "a.xml", error))
        return NULL;
    assert_int_equal(reading->warnings->len, warnings);
    return sbc_rank_settings(rank);
}

static SbcSettings *read_alert(const char *xml, const char *text, guint warnings)
{
    g_autoptr(GError) error = NULL;
    SbcSettings *settings = settings_of(xml, text, warnings, &error);
    if (!settings)
        fail_msg("%s", error->message);
    return settings;
}

TEST(each_info_gives_a_text_and_a_language)
{
    static const char *const cases[][2] = {
        { ALERT(INFO(SAYS("sl-SI", "\n  Po&#382;ar &amp; dim\n"))
                    INFO(SAYS("en", "<![CDATA[<b>]]>"))),
          "text \"Po\u017ear & dim\", \"<b>\"; language sl, en" },
        { ALERT(INFO("<headline>h</headline>")), "text \"h\"; language en" },
        { ALERT(INFO("<headline>h</headline><description>d</description><instruction/>")),
          "text \"d\"; language en" },
        { ALERT(INFO("<description>d</description>" SAYS("de", "i") PARAMETER("other", "o"))),
          "text \"i\"; language de" },
        { ALERT(INFO(SAYS("en", "i") PARAMETER("CMAMtext", "s"))), "text \"s\"; language en" },
        { ALERT(INFO(PARAMETER("CMAMtext", "s") PARAMETER("CMAMlongtext", "l"))),
          "text \"l\"; language en" },
        { "\n<?xml version='1.0' encoding='UTF-16'?><e:Body xmlns:e='urn:e'>"
          "<c:alert xmlns:c='urn:oasis:names:tc:emergency:cap:1.1'>" SENT
          "<c:info><e:instruction>e</e:instruction><c:headline>\u017e</c:headline></c:info>"
          "</c:alert></e:Body>",
          "text \"\u017e\"; language en" },
        { "<?xml version='1.0' encoding='windows-1250'?>" ALERT(INFO(SAYS("sk", "\xe8\x9d"))),
          "text \"\u010d\u0165\"; language sk" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SbcSettings) settings = read_alert(cases[i][0], NULL, 0);
        assert_settings(settings, cases[i][1]);
    }
}

TEST(timing_runs_from_effective_or_sent_to_expires)
{
    g_autoptr(SbcSettings) continuous = read_alert(ALERT(INFO(SAYS("en", "a"))), NULL, 0);
    assert_true(continuous->has_cap);
    assert_int_equal(continuous->cap_sent, sent);
    assert_int_equal(continuous->cap_expires, SBC_NEVER);

    g_autoptr(SbcSettings) limited = read_alert(
        ALERT(INFO("<effective>2001-09-09T01:47:40Z</effective>" EXPIRES SAYS("en", "a"))), NULL,
        0);
    assert_int_equal(limited->cap_sent, sent + 60 * SBC_SECOND);
    assert_int_equal(limited->cap_expires, sent + 3600 * SBC_SECOND);
}

TEST(what_cannot_be_compared_is_left_out_with_a_warning)
{
    g_autoptr(SbcSettings) timings =
        read_alert(ALERT(INFO(SAYS("en", "a")) INFO(EXPIRES SAYS("de", "b"))), NULL, 1);
    assert_false(timings->has_cap);
    g_autoptr(SbcSettings) languages =
        read_alert(ALERT(INFO(SAYS("smj-NO", "a")) INFO(SAYS("en", "b"))), NULL, 1);
    assert_settings(languages, "text \"a\", \"b\"");
}

TEST(a_text_of_the_same_rank_outranks_the_alert)
{
    g_autoptr(SbcSettings) settings = read_alert(ALERT(INFO(SAYS("de", "a"))), "own", 0);
    assert_settings(settings, "text \"own\"; language de");
    assert_true(settings->has_cap);
}

TEST(a_mistake_names_its_line)
{
    static const char *const cases[][2] = {
        { "", "a.xml:1: not XML" },
        { "\n\n" OPEN SENT "<info></alert>", "a.xml:5: not XML: mismatched tag" },
        { "<html/>", "not a CAP alert" },
        { ALERT(""), "has no <info>" },
        { ALERT(INFO("<language>en</language>")), "a.xml:3: this <info> has no <instruction>" },
        { OPEN INFO(SAYS("en", "a")) "</alert>", "a.xml:2: the alert has no <sent>" },
        { ALERT(INFO(SAYS("English", "a"))), "a.xml:3: <language> is \"English\"" },
        { ALERT(INFO(SAYS("en", "a<b>c</b>"))), "a.xml:3: an element inside <instruction>" },
        { ALERT(INFO(SAYS("en", "a") SAYS("de", "b"))), "a.xml:3: a second <language>" },
        { ALERT(INFO(SAYS("en", "a") "\n<expires>2001-09-10T00:00:00</expires>")),
          "a.xml:4: <expires> is \"2001-09-10T00:00:00\"" },
        { ALERT(INFO(SAYS("en", "a") "<expires>9999-01-01T00:00:00Z</expires>")), "to 2261" },
        { ALERT(INFO(SAYS("en", "a") "<expires>2000-01-01T00:00:00Z</expires>")),
          "expires before" },
        { "<a>" ALERT(INFO(SAYS("en", "a"))) ALERT("") "</a>", "a second <alert>" },
        { "<!DOCTYPE alert [<!ENTITY e 'x'>]>" ALERT(INFO(SAYS("en", "&e;"))), "no <!DOCTYPE>" },
        { "<!DOCTYPE alert SYSTEM 'a.xml'>" ALERT(INFO(SAYS("en", "a"))), "no <!DOCTYPE>" },
        { ALERT(INFO(SAYS("en", "&e;"))), "a.xml:3: not XML: undefined entity" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SbcSettings) settings = settings_of(cases[i][0], NULL, 0, &error);
        assert_message(settings ? NULL : error->message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_info_gives_a_text_and_a_language),
        cmocka_unit_test(timing_runs_from_effective_or_sent_to_expires),
        cmocka_unit_test(what_cannot_be_compared_is_left_out_with_a_warning),
        cmocka_unit_test(a_text_of_the_same_rank_outranks_the_alert),
        cmocka_unit_test(a_mistake_names_its_line),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
