/* Judging frame by frame finds what judging at the end does. */
#include "unit.h"

#include "judge/live.h"
#include "scenario/wire.h"

typedef struct {
    const SbcScenario *scenario;
    SbcRecording *recording;
    SbcLive *live;
    uint32_t frames;
    GString *failures;
    uint32_t known_at; /* the frame that brought the last failure */
    size_t largest_window;
    unsigned last_run;
} Watcher;

static void note_failure(GString *out, const SbcFinding *finding)
{
    if (finding->result == SBC_FAIL ||
        (finding->topic == SBC_ABOUT_MISSING && finding->result == SBC_UNCHECKED))
        g_string_append_printf(out, "%s@%u ", finding->id, finding->frames[0]);
}

static void feed(const SbcScenarioPacket *packet, void *context)
{
    Watcher *watcher = context;
    sbc_packet_feed(watcher->scenario, packet, ++watcher->frames,
                    sbc_recording_net(watcher->recording));
    const SbcLiveUpdate *update = sbc_live_update(watcher->live);
    if (!update)
        return;
    size_t before = watcher->failures->len;
    for (size_t i = 0; i < update->news_count; i++)
        note_failure(watcher->failures, update->news[i].finding);
    if (watcher->failures->len > before)
        watcher->known_at = watcher->frames;
    watcher->largest_window = MAX(watcher->largest_window, update->outcome->event_count);
    for (size_t i = 0; i < update->outcome->run_count; i++)
        watcher->last_run = MAX(watcher->last_run, update->run_numbers[i]);
}

/* Only the result's numbers may be used. */
static Watcher watch(const SbcScenario *scenario, const SbcCase *test_case)
{
    g_autoptr(SbcSettings) settings = sbc_settings_new();
    g_autoptr(SbcRecording) recording = sbc_recording_new(settings);
    g_autoptr(GString) live = g_string_new(NULL);
    g_autoptr(GString) final = g_string_new(NULL);
    SbcJudgeOptions options = { .settings = settings, .test_case = test_case };
    Watcher watcher = { scenario, recording, sbc_live_new(recording, &options), .failures = live };
    assert_true(sbc_scenario_play(scenario, feed, &watcher, NULL));
    sbc_live_free(watcher.live);

    g_autoptr(SbcOutcome) outcome = sbc_judge(recording, &options);
    for (size_t i = 0; i < outcome->run_count; i++) {
        for (size_t k = 0; k < outcome->runs[i].finding_count; k++)
            note_failure(final, &outcome->runs[i].findings[k]);
    }
    assert_string_equal(live->str, final->str);
    return watcher;
}

static Watcher watch_text(const char *name, const char *text)
{
    g_autoptr(SbcRules) rules = sbc_rules_load(NULL, NULL);
    g_autoptr(SbcScenario) scenario = sbc_scenario_parse("test", text, NULL);
    assert_non_null(scenario);
    return watch(scenario, sbc_rules_find(rules, name, NULL));
}

TEST(every_sample_gives_the_same_failures)
{
    g_autoptr(SbcRules) rules = sbc_rules_load(NULL, NULL);
    size_t samples = 0;
    for (size_t i = 0; i < sbc_rules_count(rules); i++) {
        const SbcCase *test_case = sbc_rules_case(rules, i);
        g_autofree char *folder = g_build_filename(SBC_SAMPLES, test_case->id, NULL);
        g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
        for (const char *name = NULL; dir && (name = g_dir_read_name(dir));) {
            if (!g_str_has_suffix(name, ".scenario"))
                continue;
            g_autofree char *path = g_build_filename(folder, name, NULL);
            g_autoptr(SbcScenario) scenario = sbc_scenario_read(path, NULL);
            watch(scenario, test_case);
            samples++;
        }
    }
    assert_true(samples >= 2 * sbc_rules_count(rules));
}

TEST(a_missing_response_is_told_at_the_first_frame_after_the_timeout)
{
    Watcher watcher = watch_text("START-1", "alert a\nalert b\nalert c\n"
                                            "0   cbc > mme start a\n"
                                            "9   cbc > mme start b\n"
                                            "9.1 mme > cbc start-response\n"
                                            "11  cbc > mme start c\n"
                                            "12  mme > cbc start-response\n");
    assert_int_equal(watcher.known_at, 11);
}

TEST(the_window_stays_small_and_old_alerts_come_back)
{
    Watcher watcher = watch_text("STOP-5", "alert old id=4379\nalert new\n"
                                           "0 cbc > mme start old\n+0.1 mme > cbc start-response\n"
                                           "repeat 200\n"
                                           "+1 cbc > mme start new\n+0.1 mme > cbc start-response\n"
                                           "done\n"
                                           "+200 cbc > mme stop old stop-all\n"
                                           "+0.1 mme > cbc stop-response\n");
    assert_int_equal(watcher.last_run, 201);
    assert_int_equal(watcher.known_at, watcher.frames - 5);
    assert_in_range(watcher.largest_window, 1, 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_sample_gives_the_same_failures),
        cmocka_unit_test(a_missing_response_is_told_at_the_first_frame_after_the_timeout),
        cmocka_unit_test(the_window_stays_small_and_old_alerts_come_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
