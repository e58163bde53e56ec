/* How a sample's messages travel, and what the capture misses of them, must not mislead the judge.
 */
#include "samples.h"
#include "unit.h"

#include <string.h>

enum {
    SEED = 29168,
    ROUNDS = 12,
    CHUNK_DATA = 0,
    CHUNK_SACK = 3,
    ETHERNET_HEADER = 14,
    IP_HEADERS = ETHERNET_HEADER + 20,
    MORE_FRAGMENTS = 0x2000,
};

/* Nearer than any time that a case sets, so that bundling shifts nothing that is judged. */
#define BUNDLING_WINDOW (SBC_SECOND * 2 / 5)

typedef struct {
    const Sample *sample;
    const SbcSettings *settings;
    GRand *rand;
    SbcArena *arena; /* of the packets' chunks */
    unsigned captures, wrong;
} Trial;

typedef struct {
    Trial *trial;
    GArray *packets;
} Recorder;

static SbcScenarioPacket *packet_at(const GArray *packets, unsigned index)
{
    return &g_array_index(packets, SbcScenarioPacket, index);
}

static bool one_in(const Trial *trial, int count)
{
    return g_rand_int_range(trial->rand, 0, count) == 0;
}

static void record_packet(const SbcScenarioPacket *packet, void *context)
{
    const Recorder *recorder = context;
    SbcScenarioPacket kept = *packet;
    kept.chunks = sbc_arena_copy(recorder->trial->arena, packet->chunks, packet->size);
    kept.message = NULL;
    g_array_append_val(recorder->packets, kept);
}

static GArray *play(Trial *trial, const SbcScenario *scenario)
{
    Recorder recorder = { trial, g_array_new(FALSE, FALSE, sizeof(SbcScenarioPacket)) };
    assert_true(sbc_scenario_play(scenario, record_packet, &recorder, NULL));
    return recorder.packets;
}

/* Plays each message at an MTU of its own. Where the next one follows closely, its SACK may do for
 * both, so that they can be bundled. */
static GArray *play_fragmented(Trial *trial)
{
    g_autoptr(SbcScenario) scenario = sbc_scenario_copy(trial->sample->scenario);
    for (unsigned i = 0; i < scenario->messages->len; i++) {
        SbcScenarioMessage *message = sbc_scenario_message(scenario, i);
        message->mtu = (unsigned)g_rand_int_range(trial->rand, SBC_SCENARIO_LEAST_MTU,
                                                  one_in(trial, 3) ? 400 : 100);
        if (i + 1 < scenario->messages->len && message[1].from == message->from &&
            message[1].to == message->to && message[1].time - message->time < BUNDLING_WINDOW)
            message->unacked = one_in(trial, 2);
    }
    return play(trial, scenario);
}

static bool can_bundle(const SbcScenarioPacket *first, const SbcScenarioPacket *second)
{
    return first->tag == second->tag && second->time - first->time < BUNDLING_WINDOW &&
           (first->chunks[0] == CHUNK_DATA || first->chunks[0] == CHUNK_SACK) &&
           second->chunks[0] == CHUNK_DATA;
}

static void bundle(const Trial *trial, GArray *packets)
{
    for (unsigned i = packets->len - 1; i > 0; i--) {
        SbcScenarioPacket *first = packet_at(packets, i - 1), *second = packet_at(packets, i);
        if (!can_bundle(first, second) || one_in(trial, 3))
            continue;
        uint8_t *chunks = sbc_arena_alloc(trial->arena, first->size + second->size);
        memcpy(chunks, first->chunks, first->size);
        memcpy(chunks + first->size, second->chunks, second->size);
        first->chunks = chunks;
        first->size += second->size;
        first->time = second->time;
        g_array_remove_index(packets, i);
    }
}

/* A mirror port shows any packet twice at once; a retransmission comes some packets later. */
static void duplicate(const Trial *trial, GArray *packets)
{
    for (unsigned i = packets->len; i-- > 0;) {
        if (!one_in(trial, 3))
            continue;
        SbcScenarioPacket copy = *packet_at(packets, i);
        unsigned later = copy.chunks[0] == CHUNK_DATA ? g_rand_int(trial->rand) % 6 : 0;
        unsigned after = MIN(i + later, packets->len - 1);
        copy.time = packet_at(packets, after)->time;
        g_array_insert_val(packets, after + 1, copy);
    }
}

static void store16(uint8_t *out, size_t number)
{
    out[0] = (uint8_t)(number >> 8);
    out[1] = (uint8_t)number;
}

/* As two IPv4 fragments, in either order. */
static void feed_in_halves(const Trial *trial, const SbcScenarioPacket *packet, uint32_t *frames,
                           SbcNet *net)
{
    g_autoptr(GByteArray) whole = g_byte_array_new();
    sbc_packet_frame(trial->sample->scenario, packet, whole);
    size_t size = 12 + packet->size;
    size_t cuts[] = { 0, (1 + g_rand_int(trial->rand) % ((size - 1) / 8)) * 8, size };
    unsigned first = one_in(trial, 2);
    uint32_t identification = *frames;
    for (unsigned i = 0; i < 2; i++) {
        unsigned half = i ^ first;
        size_t length = cuts[half + 1] - cuts[half];
        g_autofree uint8_t *data = g_memdup2(whole->data, IP_HEADERS + length);
        memcpy(data + IP_HEADERS, whole->data + IP_HEADERS + cuts[half], length);
        store16(data + ETHERNET_HEADER + 2, IP_HEADERS - ETHERNET_HEADER + length);
        store16(data + ETHERNET_HEADER + 4, identification);
        store16(data + ETHERNET_HEADER + 6, half ? cuts[1] / 8 : MORE_FRAGMENTS);
        SbcFrame frame = {
            .number = ++*frames, .time = packet->time, .link_type = 1, .data = data
        };
        frame.captured = frame.length = IP_HEADERS + length;
        sbc_net_feed(net, &frame);
    }
}

typedef struct {
    SbcResult verdict;
    bool notices_loss;
    char *findings; /* results and ids */
} Judgement;

static void clear_judgement(Judgement *judgement)
{
    g_free(judgement->findings);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Judgement, clear_judgement)

static void add_findings(Judgement *judgement, GString *text, const SbcFinding *findings,
                         size_t count)
{
    for (size_t i = 0; i < count; i++) {
        SbcResult result = findings[i].result;
        if (result != SBC_FAIL && result != SBC_WARN && result != SBC_INCONCLUSIVE)
            continue;
        g_string_append_printf(text, " %s:%s", sbc_result_name(result), findings[i].id);
        judgement->notices_loss |= findings[i].topic == SBC_ABOUT_CAPTURE && result != SBC_FAIL;
    }
}

/* Of all packets but the one at index `lost`, if there is one. */
static Judgement judge(Trial *trial, const GArray *packets, unsigned lost, bool ip_fragments)
{
    g_autoptr(SbcRecording) recording = sbc_recording_new(trial->settings);
    SbcNet *net = sbc_recording_net(recording);
    uint32_t frames = 0;
    for (unsigned i = 0; i < packets->len; i++) {
        if (i == lost)
            continue;
        if (ip_fragments && one_in(trial, 4))
            feed_in_halves(trial, packet_at(packets, i), &frames, net);
        else
            sbc_packet_feed(trial->sample->scenario, packet_at(packets, i), ++frames, net);
    }
    SbcJudgeOptions options = { .settings = trial->settings,
                                .test_case = trial->sample->test_case };
    g_autoptr(SbcOutcome) outcome = sbc_judge(recording, &options);
    Judgement judgement = { .verdict = outcome->verdict };
    GString *text = g_string_new(sbc_result_name(outcome->verdict));
    add_findings(&judgement, text, outcome->findings, outcome->finding_count);
    for (size_t i = 0; i < outcome->run_count; i++)
        add_findings(&judgement, text, outcome->runs[i].findings, outcome->runs[i].finding_count);
    judgement.findings = g_string_free(text, FALSE);
    trial->captures++;
    return judgement;
}

static void reshape(Trial *trial, G_GNUC_UNUSED const GArray *plain, const Judgement *clean)
{
    for (unsigned round = 0; round < ROUNDS; round++) {
        g_autoptr(GArray) packets = play_fragmented(trial);
        if (round & 1)
            bundle(trial, packets);
        if (round & 2)
            duplicate(trial, packets);
        g_auto(Judgement) got = judge(trial, packets, UINT_MAX, round & 4);
        if (!g_str_equal(got.findings, clean->findings)) {
            print_error("%s, round %u: %s, not %s\n", trial->sample->name, round, got.findings,
                        clean->findings);
            trial->wrong++;
        }
    }
}

static void lose_each(Trial *trial, const GArray *packets, const Judgement *clean, const char *form)
{
    for (unsigned lost = 0; lost < packets->len; lost++) {
        g_auto(Judgement) got = judge(trial, packets, lost, false);
        bool false_fail = clean->verdict != SBC_FAIL && got.verdict == SBC_FAIL;
        bool false_pass = clean->verdict != SBC_PASS && got.verdict == SBC_PASS;
        if (false_fail || (false_pass && !got.notices_loss)) {
            print_error("%s, %s, without packet %u: %s, not %s\n", trial->sample->name, form,
                        lost + 1, got.findings, clean->findings);
            trial->wrong++;
        }
    }
}

static void lose(Trial *trial, const GArray *plain, const Judgement *clean)
{
    /* A message that is lost together with its SACK leaves no trace at all. */
    for (unsigned i = 0; i < trial->sample->scenario->messages->len; i++) {
        if (sbc_scenario_message(trial->sample->scenario, i)->lost)
            return;
    }
    g_autoptr(GArray) reshaped = play_fragmented(trial);
    bundle(trial, reshaped);
    lose_each(trial, plain, clean, "as it is");
    lose_each(trial, reshaped, clean, "fragmented and bundled");
}

static void try_all_samples(void (*try)(Trial *trial, const GArray *plain, const Judgement *clean))
{
    g_autoptr(SbcRules) rules = sbc_rules_load(NULL, NULL);
    g_autoptr(SbcSettings) settings = sbc_settings_new();
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    g_autoptr(SbcArena) arena = sbc_arena_new();
    Trial trial = { .settings = settings, .rand = rand, .arena = arena };
    unsigned count = 0;
    for (size_t i = 0; i < sbc_rules_count(rules); i++) {
        g_autoptr(GArray) samples = samples_of(sbc_rules_case(rules, i));
        for (unsigned j = 0; j < samples->len; j++, count++) {
            trial.sample = &g_array_index(samples, Sample, j);
            g_autoptr(GArray) plain = play(&trial, trial.sample->scenario);
            g_auto(Judgement) clean = judge(&trial, plain, UINT_MAX, false);
            assert_string_equal(sbc_result_name(clean.verdict),
                                trial.sample->scenario->expected.verdict);
            try(&trial, plain, &clean);
            sbc_arena_reset(arena);
        }
    }
    print_message("%u captures of %u samples\n", trial.captures, count);
    assert_true(count >= 2 * sbc_rules_count(rules));
    assert_int_equal(trial.wrong, 0);
}

TEST(fragments_duplicates_and_bundles_change_no_finding)
{
    try_all_samples(reshape);
}

TEST(one_lost_packet_gives_no_false_fail_and_no_silent_pass)
{
    try_all_samples(lose);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fragments_duplicates_and_bundles_change_no_finding),
        cmocka_unit_test(one_lost_packet_gives_no_false_fail_and_no_silent_pass),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
