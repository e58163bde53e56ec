/* Fuzzes the judge: the input is a scenario, which every built-in case is tried on. */
#include "judge_all.h"

#include "judge/live.h"
#include "scenario/wire.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

typedef struct {
    const SbcScenario *scenario;
    SbcRecording *recording;
    SbcLive *live;
    uint32_t frames;
} Player;

static void feed(const SbcScenarioPacket *packet, void *context)
{
    Player *player = context;
    sbc_packet_feed(player->scenario, packet, ++player->frames,
                    sbc_recording_net(player->recording));
    sbc_live_update(player->live);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static SbcRules *rules;
    rules = rules ? rules : sbc_rules_load(NULL, NULL);
    g_autofree char *text = g_strndup((const char *)data, size);
    if (!text || strstr(text, "repeat")) /* a few characters would ask for any amount of work */
        return -1;
    g_autoptr(SbcScenario) scenario = sbc_scenario_parse("f", text, NULL);
    if (!scenario || scenario->end > 3600 * SBC_SECOND)
        return -1;

    g_autoptr(SbcSettings) settings = sbc_settings_new();
    g_autoptr(SbcRecording) recording = sbc_recording_new(settings);
    SbcJudgeOptions options = { .settings = settings, .strict = size % 3 == 0 };
    options.test_case = sbc_rules_case(rules, size % sbc_rules_count(rules));
    Player player = { scenario, recording, sbc_live_new(recording, &options), 0 };
    sbc_scenario_play(scenario, feed, &player, NULL);
    sbc_live_free(player.live);

    judge_in_full(recording, &options);
    judge_in_full(recording, &(SbcJudgeOptions){ .settings = settings, .recognise = rules });
    return 0;
}
