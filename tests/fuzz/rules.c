/* Fuzzes rule files: compiles one, and judges a busy capture by any case that it defines. The
 * built-in rules are left out, as reading them would take most of the time. */
#include "judge_all.h"
#include "report/case_list.h"

#include "base/encoding.h"
#include "rules/source.h"
#include "scenario/wire.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char busy[] = "alert a indicate broadcasts=9\n"
                           "alert b id=4383 area-tais=1,2\n"
                           "0  cbc > mme1 start a\n"
                           "+1 mme1 > cbc start-response unknown-tais=raw:05\n"
                           "+1 mme1 > cbc start-indication cells=0x1234501 empty=0x12346\n"
                           "+1 mme1 > cbc start-indication serial=1\n"
                           "+1 cbc > mme1 error-indication diagnostics=serial\n"
                           "+1 cbc > mme2 start a -cells -tais\n"
                           "+1 cbc > mme1 start b -dcs\n"
                           "+1 mme1 > cbc start-response cause=1 diagnostics=id\n"
                           "+1 mme1 > cbc failure-indication a\n"
                           "+1 mme1 > cbc2 restart-indication a\n"
                           "+30 cbc > mme1 stop a indicate\n"
                           "+1 mme1 > cbc stop-response\n"
                           "+1 mme1 > cbc stop-indication\n"
                           "+30 cbc > mme1 stop b id=1 -cells\n";

static SbcRecording *record(const SbcSettings *settings)
{
    g_autoptr(SbcScenario) scenario = sbc_scenario_parse("busy", busy, NULL);
    SbcRecording *recording = sbc_recording_new(settings);
    g_assert(scenario && sbc_scenario_feed(scenario, sbc_recording_net(recording), NULL));
    return recording;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static SbcSettings *settings;
    static SbcRecording *recording;
    if (!settings) {
        settings = sbc_settings_new();
        g_assert(sbc_settings_set(settings, "mmes", "198.51.100.2,192.0.2.99", NULL));
        recording = record(settings);
    }

    g_autoptr(GError) error = NULL;
    g_autofree char *text = sbc_decode_text("f", (const char *)data, size, NULL, &error);
    SbcRuleFiles own = { &(SbcRuleFile){ "f", text }, 1 };
    g_autoptr(SbcRules) rules = text ? sbc_rules_compile((SbcRuleFiles){ 0 }, own, &error) : NULL;
    g_assert(rules ? !error : g_str_has_prefix(error->message, "f:"));

    g_autoptr(GString) out = g_string_new(NULL);
    for (size_t i = 0; rules && i < sbc_rules_count(rules); i++) {
        SbcJudgeOptions options = { .settings = settings, .test_case = sbc_rules_case(rules, i) };
        options.iteration = options.test_case->iteration_count && size % 2;
        sbc_case_explain(options.test_case, out);
        sbc_case_list(rules, out);
        judge_in_full(recording, &options);
    }
    return 0;
}
