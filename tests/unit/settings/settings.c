#include "settings/settings.h"

#include "unit.h"

#include <string.h>

/* From assignments, which end with NULL. */
static SbcSettings *settings_from(const char *const *assignments)
{
    SbcSettings *settings = sbc_settings_new();
    for (; *assignments; assignments++) {
        const char *value = NULL;
        g_autoptr(GError) error = NULL;
        g_autofree char *key = sbc_settings_split(*assignments, &value, &error);
        if (!key || !sbc_settings_set(settings, key, value, &error))
            fail_msg("%s: %s", *assignments, error->message);
    }
    return settings;
}

#define SETTINGS(...) settings_from((const char *const[]){ __VA_ARGS__, NULL })

static void assert_values(const SbcSettings *settings, SbcKey key, const char *expected)
{
    g_autoptr(GPtrArray) values = sbc_settings_values(settings, key);
    g_ptr_array_add(values, NULL);
    g_autofree char *actual = g_strjoinv("|", (char **)values->pdata);
    assert_string_equal(actual, expected);
}

TEST(defaults_are_in_force_but_not_given)
{
    g_autoptr(SbcSettings) settings = sbc_settings_new();
    g_autoptr(GString) line = g_string_new(NULL);
    sbc_settings_append(line, settings);
    assert_string_equal(line->str, "gs 1; timeout 10");
    assert_int_equal(settings->period, SBC_UNSET);
    assert_int_equal(settings->timeout, 10 * SBC_SECOND);
    assert_int_equal(settings->given, 0);
}

TEST(values_are_read_as_people_write_them)
{
    static const struct {
        const char *assignment;
        SbcKey key;
        const char *values;
    } cases[] = {
        { "period:60", SBC_KEY_PERIOD, "60" },
        { "period=131071", SBC_KEY_PERIOD, "131071" },
        { " Period : 60 s\u00a0", SBC_KEY_PERIOD, "60" },
        { "period:060", SBC_KEY_PERIOD, "60" },
        { "New-Period:60.0", SBC_KEY_NEW_PERIOD, "60" },
        { "newbroadcasts:0x10", SBC_KEY_NEW_BROADCASTS, "16" },
        { "broadcasts:0", SBC_KEY_BROADCASTS, "0" },
        { "gs:0", SBC_KEY_GS, "0" },
        { "timeout:2.5", SBC_KEY_TIMEOUT, "2.5" },
        { "timeout:2,5 s", SBC_KEY_TIMEOUT, "2.5" },
        { "timeout:.001", SBC_KEY_TIMEOUT, "0.001" },
        { "timeout:2.5E-01", SBC_KEY_TIMEOUT, "0.25" },
        { "period:1.800E+03", SBC_KEY_PERIOD, "1800" },
        { "timeout:100", SBC_KEY_TIMEOUT, "100" },
        { "cells:001-01:0x1234502, 001-01:19088641;001-01:0x1234501", SBC_KEY_CELLS,
          "001-01:0x1234501|001-01:0x1234502" },
        { "tais=001-01:18 001-01:17", SBC_KEY_TAIS, "001-01:17|001-01:18" },
        { "mmes:2001:db8::1,192.0.2.10,192.0.2.10", SBC_KEY_MMES, "192.0.2.10|2001:db8::1" },
        { "ignore:4380, 0x1112/16400 4370 4380", SBC_KEY_IGNORE, "4370|4370/0x4010|4380" },
        { "port:5000,4000", SBC_KEY_PORT, "4000|5000" },
        { "text: Flood: leave, now = go", SBC_KEY_TEXT, " Flood: leave, now = go" },
        { "language:sl,EN-us pt_BR sl", SBC_KEY_LANGUAGE, "sl|en|pt|sl" },
        { "waive:a.b=see: x=y", SBC_KEY_WAIVE, "a.b=see: x=y" },
        { "waive=a.b : agreed ", SBC_KEY_WAIVE, "a.b=agreed" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SbcSettings) settings = SETTINGS(cases[i].assignment);
        assert_values(settings, cases[i].key, cases[i].values);
        assert_int_equal(settings->given, 1U << cases[i].key);
    }
}

TEST(a_bad_setting_is_named_and_changes_nothing)
{
    static const char *const cases[][2] = {
        { "perod:60", "no setting is called \"perod\"; did you mean \"period\"?" },
        { "period", "has no value; write period:SECONDS" },
        { "period:", "period: the value is empty" },
        { "period:abc", "period: \"abc\" is not a whole number of seconds from 0 to 131071" },
        { "period:131072", "131072" },
        { "period:-1", "-1" },
        { "period:1.5", "1.5" },
        { "period:2 min", "2 min" },
        { "period:99999999999999999999999", "not a whole number" },
        { "broadcasts:1.000", "ambiguous" },
        { "broadcasts:5 s", "5 s" },
        { "gs:4", "from 0 to 3" },
        { "timeout:0", "above 0" },
        { "timeout:nan", "nan" },
        { "timeout:1,500", "ambiguous" },
        { "cells:001-01:1,001-01:0x10000000", "0x10000000" },
        { "tais:,", "empty" },
        { "mmes:192.0.2.1 mme1", "\"mme1\" is not an IPv4 or IPv6 address" },
        { "port:0", "from 1 to 65535" },
        { "language:sl,english", "english" },
        { "text:\xff", "UTF-8" },
        { "waive:a.b", "gives no reason" },
        { "waive:a.b= ", "gives no reason" },
        { "waive:=why", "names no check" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(SbcSettings) settings = sbc_settings_new();
        g_autoptr(GString) line = g_string_new(NULL);
        g_autoptr(GError) error = NULL;
        const char *value = NULL;
        g_autofree char *key = sbc_settings_split(cases[i][0], &value, &error);
        assert_false(key && sbc_settings_set(settings, key, value, &error));
        if (!strstr(error->message, cases[i][1]))
            fail_msg("%s: %s", cases[i][0], error->message);
        sbc_settings_append(line, settings);
        assert_string_equal(line->str, "gs 1; timeout 10");
        assert_int_equal(settings->given, 0);
    }
}

TEST(lists_given_in_pieces_stay_sorted_and_distinct)
{
    enum {
        RANGE = 500
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(29168);
    g_autoptr(SbcSettings) settings = sbc_settings_new();
    bool given[RANGE] = { false };
    for (int piece = 0; piece < 100; piece++) {
        g_autoptr(GString) list = g_string_new(NULL);
        for (int count = g_rand_int_range(random, 1, 12); count > 0; count--) {
            int id = g_rand_int_range(random, 0, RANGE);
            given[id] = true;
            g_string_append_printf(list, "001-01:%d ", id);
        }
        assert_true(sbc_settings_set(settings, "tais", list->str, NULL));
        guint at = 0;
        for (unsigned id = 0; id < RANGE; id++) {
            if (given[id])
                assert_int_equal(g_array_index(settings->tais, SbcPlace, at++),
                                 sbc_tai(0xf110, (uint16_t)id));
        }
        assert_int_equal(settings->tais->len, at);
    }
}

TEST(a_higher_rank_replaces_each_key_that_it_gives)
{
    static const char *const values[SBC_KEY_COUNT][2] = {
        [SBC_KEY_PERIOD] = { "1", "2" },
        [SBC_KEY_BROADCASTS] = { "3", "0" },
        [SBC_KEY_NEW_PERIOD] = { "5", "6" },
        [SBC_KEY_NEW_BROADCASTS] = { "7", "8" },
        [SBC_KEY_CELLS] = { "001-01:0x1234501", "001-01:0x1234502" },
        [SBC_KEY_TAIS] = { "001-01:1", "001-01:2" },
        [SBC_KEY_MMES] = { "192.0.2.1", "192.0.2.2" },
        [SBC_KEY_TEXT] = { "low", "high" },
        [SBC_KEY_LANGUAGE] = { "sl", "en" },
        [SBC_KEY_GS] = { "3", "1" }, /* a default that is given counts */
        [SBC_KEY_TIMEOUT] = { "3", "10" },
        [SBC_KEY_WAIVE] = { "a=low", "a=high" },
        [SBC_KEY_RECORD] = { "site=low", "site=high" },
        [SBC_KEY_MANUAL] = { "manual.a=pass", "manual.a=fail no sound" },
        [SBC_KEY_CASES] = { "STOP", "START-1" },
        [SBC_KEY_ATTEMPTS] = { "latest", "all" },
        [SBC_KEY_S1AP] = { "no", "yes" },
        [SBC_KEY_PORT] = { "1", "2" },
        [SBC_KEY_UDP_PORT] = { "3", "4" },
        [SBC_KEY_NEW_CELLS] = { "001-01:0x1234503", "001-01:0x1234504" },
        [SBC_KEY_STOP_CELLS] = { "001-01:0x1234505", "001-01:0x1234506" },
        [SBC_KEY_IGNORE] = { "4380", "4370/0x4010" },
        [SBC_KEY_CAP_TEXT] = { "headline+description", "parameter.a" },
        [SBC_KEY_CAP_IDENTIFIER] = { "4370", "4380 if status=Test" },
        [SBC_KEY_CAP_PERIOD] = { "parameter.a", "note" },
        [SBC_KEY_CAP_LANGUAGES] = { "de-LS", "fr" },
        [SBC_KEY_LOCAL_LANGUAGE] = { "de", "smj" },
        [SBC_KEY_NETWORK] = { "a.csv", "b.csv" },
        [SBC_KEY_REACH] = { "2.5", "0" },
    };
    for (SbcKey raised = 0; raised < SBC_KEY_COUNT; raised++) {
        g_autoptr(SbcSettings) low = sbc_settings_new();
        SbcSettings *high = sbc_settings_new();
        for (SbcKey key = 0; key < SBC_KEY_COUNT; key++)
            assert_true(sbc_settings_set(low, sbc_key_info(key)->name, values[key][0], NULL));
        assert_true(sbc_settings_set(high, sbc_key_info(raised)->name, values[raised][1], NULL));
        sbc_settings_overlay(low, high);
        sbc_settings_free(high);
        for (SbcKey key = 0; key < SBC_KEY_COUNT; key++)
            assert_values(low, key, values[key][key == raised]);
    }
}

TEST(waivers_add_up)
{
    g_autoptr(SbcSettings) low = SETTINGS("waive:a=first");
    g_autoptr(SbcSettings) high = SETTINGS("waive:b=second");
    sbc_settings_overlay(low, high);
    assert_string_equal(sbc_settings_waiver(low, "a"), "first");
    assert_string_equal(sbc_settings_waiver(low, "b"), "second");
    assert_null(sbc_settings_waiver(low, "a.b"));
}

TEST(an_alert_is_ignored_by_its_identifier_or_its_whole_reference)
{
    g_autoptr(SbcSettings) settings = SETTINGS("ignore:4380 4370/0x4010");
    assert_true(sbc_settings_ignores(settings, 4380U << 16 | 0xffff));
    assert_true(sbc_settings_ignores(settings, 4370U << 16 | 0x4010));
    assert_false(sbc_settings_ignores(settings, 4370U << 16 | 0x4011));
    assert_false(sbc_settings_ignores(settings, 4371U << 16 | 4380));
    assert_false(sbc_settings_set(settings, "ignore", "4370/", NULL));
    assert_false(sbc_settings_set(settings, "ignore", "/1", NULL));
}

TEST(the_line_of_settings_cuts_long_lists_short)
{
    g_autoptr(SbcSettings) settings = SETTINGS("port:1,2,3,4", "text:one", "text:two");
    g_autoptr(GString) line = g_string_new(NULL);
    sbc_settings_append(line, settings);
    assert_string_equal(line->str,
                        "text \"one\", \"two\"; gs 1; timeout 10; port 1, 2, 3, ... (4 in all)");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(defaults_are_in_force_but_not_given),
        cmocka_unit_test(values_are_read_as_people_write_them),
        cmocka_unit_test(a_bad_setting_is_named_and_changes_nothing),
        cmocka_unit_test(lists_given_in_pieces_stay_sorted_and_distinct),
        cmocka_unit_test(a_higher_rank_replaces_each_key_that_it_gives),
        cmocka_unit_test(waivers_add_up),
        cmocka_unit_test(an_alert_is_ignored_by_its_identifier_or_its_whole_reference),
        cmocka_unit_test(the_line_of_settings_cuts_long_lists_short),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
