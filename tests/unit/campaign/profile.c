#include "campaign/profile.h"

#include "scratch.h"

static SbcProfile *profile_of(const char *content, GError **error)
{
    g_autoptr(SbcReading) reading = sbc_reading_new();
    scratch_write("lab/p.yaml", content);
    return sbc_profile_read("lab/p.yaml", reading, error);
}

static void assert_profile(const char *content, const char *settings, uint32_t types)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(SbcProfile) profile = profile_of(content, &error);
    if (!profile) {
        fail_msg("%s\n%s", content, error->message);
        return;
    }
    assert_settings(profile->settings, settings);
    assert_int_equal(profile->types, types);
}

TEST(every_spelling_gives_the_same_profile)
{
    static const char *const spellings[] = {
        "period: 60\ntais: [001-01:17, 001-01:18]\nwaive:\n  a.b: agreed\ntypes: [1, 2]\n",
        "---\n# Lab\nperiod: 60 # s\ntais:\n- 001-01:17\n- 001-01:18\nwaive:\n- a.b: agreed\n"
        "types: 1-2\n...\n",
        "period: 60\ntais:\n\t- 001-01:17\n\t- @tais.txt\nwaive:\n\t- a.b=agreed\ntypes: 1 2",
        "period: 60\ntais: 001-01:17\n  001-01:18\nwaive:\n  a.b = agreed\ntypes: 1, 2\n",
        "[sbcheck]\n; Lab\nperiod = 60 # s\ntais = 001-01:17, 001-01:18\nwaive = a.b=agreed\n"
        "types = level 1, Level 2\n",
        "period=60\ntais=[\"001-01:17\", \"001-01:18\"]\nwaive=\"a.b=agreed\"\ntypes=[1,2]\n",
        "period:60\ntais:001-01:17\ntais:@tais.txt\nwaive:a.b=agreed\ntypes:presidential extreme",
        "\xef\xbb\xbf  Period : 60\r\n\r\n  TAIs: @tais.txt\r\n  tais: 001-01:17\r\n"
        "  Waive: a.b: agreed\r\n  Alert Types: 1,2\r\n",
        "{\n  \"period\": 60,\n  \"tais\": [\"001-01:17\", \"001-01:18\"],\n"
        "  \"waive\": {\"a.b\": \"agreed\"},\n  \"types\": [1, 2]\n}\n",
        "format: 1\nname: Lab: north\nx-owner:\n  team: [a, {b: c}]\nperiod: 60\n"
        "tais: 001-01:17 @tais.txt\nwaive: {a.b: agreed}\ntypes: [1, 2]\n",
    };
    scratch_write("lab/tais.txt", "001-01:18\n");
    for (size_t i = 0; i < G_N_ELEMENTS(spellings); i++)
        assert_profile(spellings[i], "period 60; tais 001-01:17, 001-01:18; waive \"a.b=agreed\"",
                       1 << 1 | 1 << 2);
}

TEST(texts_stay_whole)
{
    assert_profile("text: Flood: it's near, call #112\n", "text \"Flood: it's near, call #112\"",
                   0);
    assert_profile("text = a = b\ntext = no\n", "text \"a = b\", \"no\"", 0);
    assert_profile("text: [TEST] Stay in\n", "text \"[TEST] Stay in\"", 0);
    assert_profile("text:\n  - Flood: go\n  - \"a\\nb\" # c\n", "text \"Flood: go\", \"a\nb\"", 0);
    assert_profile("text: |\n  Flood:go\n  - x = y\n  ; z\nlanguage: no\n",
                   "text \"Flood:go\n- x = y\n; z\"; language no", 0);
    assert_profile("waive:\n  a.b: ticket #12: open\n", "waive \"a.b=ticket #12: open\"", 0);
}

TEST(alert_types_have_names)
{
    assert_profile("# nothing yet\n", "", 0);
    assert_profile("types: EU-Alert", "", 0x51e);
    assert_profile("types: WEA", "", 0x3fe);
    assert_profile("types: [state/local test, level 4, EU-Info, monthly test]", "", 0x720);
}

TEST(a_mistake_names_its_line)
{
    static const char *const cases[][2] = {
        { "gs: 1\n\nperod: 6\n",
          "p.yaml:3: a profile has no key \"perod\"; did you mean \"period\"" },
        { "", "the profile is empty" },
        { "gs: 1\ntext: \xcf\xee\xe6\xe0\xf0\n", "p.yaml:2: the file is not all UTF-8" },
        { "text: caf\xc3\xa9\n# \xe9\n", "p.yaml:1: the file is not all UTF-8" },
        { "typs: 1\n", "did you mean \"types\"" },
        { "gs: 1\nperiod = soon\n", "p.yaml:2: period: \"soon\"" },
        { "period: 1\nperiod: 2\n", "p.yaml:2: period: it is given twice" },
        { "period: [1, 2]\n", "p.yaml:1: period: it is given twice" },
        { "period:\ngs: 1\n", "p.yaml:1: period: the value is empty" },
        { "tais:\n  - 001-01:1\n  - 17\n", "p.yaml:3: tais: \"17\"" },
        { "tais: @none.txt\n", "p.yaml:1: lab/none.txt: No such file" },
        { "types: 11\n", "p.yaml:1: types: \"11\"" },
        { "types: 4-2\n", "p.yaml:1: types: \"2\"" },
        { "types: ambr\n", "did you mean \"amber\"" },
        { "format: 2\n", "needs a newer sbcheck" },
        { "My lab\nperiod: 60\n", "p.yaml:1: this line has no key" },
        { "gs: 1\nperiod 60\ntimeout: 3\n", "p.yaml:2:" },
        { "- period\n", "p.yaml:1: write `key: value`" },
        { "gs: 1\ntext: \"open\n\n", "p.yaml:2:" },
        { "waive:\n  a.b:\n", "p.yaml:2: waive: \"a.b=\" gives no reason" },
        { "cells:\n  a: b\n", "p.yaml:2: cells: give a value or a list" },
        { "x-a: &a 1\ngs: *a\n", "p.yaml:2: a profile has no aliases" },
        { "x-a: [[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]\n", "nest too deeply" },
        { "gs: 1\n\ntext: a\x01z\n", "p.yaml:3:" },
        { "text: \"a\\0z\"\n", "p.yaml:1: a value holds a NUL" },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(SbcProfile) profile = profile_of(cases[i][0], &error);
        assert_message(profile ? NULL : error->message, cases[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_spelling_gives_the_same_profile),
        cmocka_unit_test(texts_stay_whole),
        cmocka_unit_test(alert_types_have_names),
        cmocka_unit_test(a_mistake_names_its_line),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
