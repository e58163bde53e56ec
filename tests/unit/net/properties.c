/* What must hold for any traffic, however it was captured. */
#include "net/story.h"

#include <stdlib.h>

static guint32 seed_count(guint32 usual)
{
    const char *factor = g_getenv("SBC_MORE_SEEDS");
    return usual * (factor ? (guint32)strtoul(factor, NULL, 10) : 1);
}

static gint compare_strings(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static char *join_sorted(GPtrArray *lines, const char *separator)
{
    g_ptr_array_sort(lines, compare_strings);
    g_ptr_array_add(lines, NULL);
    return g_strjoinv(separator, (char **)lines->pdata);
}

static char *name_of(const SbcNode *node)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < node->address_count; i++) {
        GString *name = g_string_new(NULL);
        sbc_address_append(name, &node->addresses[i]);
        g_ptr_array_add(names, g_string_free(name, false));
    }
    return join_sorted(names, ",");
}

/* Each flow and each message with its nodes, in an order that does not depend on the capture. */
static char *summarise(Bench *bench, bool with_messages)
{
    const SbcTopology *topology = sbc_net_topology(bench->net);
    g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
    for (size_t i = 0; i < topology->flow_count; i++) {
        g_autofree char *from = name_of(&topology->nodes[topology->flows[i].from]);
        g_autofree char *to = name_of(&topology->nodes[topology->flows[i].to]);
        g_ptr_array_add(lines, g_strdup_printf("%s > %s", from, to));
        for (guint k = 0; with_messages && k < bench->messages->len; k++) {
            const SbcNetMessage *message = bench_message(bench, k);
            if (message->flow == i)
                g_ptr_array_add(lines, g_strdup_printf("%s > %s: %s", from, to, message->data));
        }
    }
    return join_sorted(lines, "\n");
}

static void expect_same(Bench *clean, Bench *changed, bool with_messages, guint32 seed, size_t at)
{
    g_autofree char *expected = summarise(clean, with_messages);
    g_autofree char *actual = summarise(changed, with_messages);
    if (strcmp(expected, actual) != 0)
        fail_msg("seed %u, packet %zu:\n%s\nbecame\n%s", seed, at, expected, actual);
    if (with_messages && *bench_losses(changed))
        fail_msg("seed %u, packet %zu: false loss %s", seed, at, changed->text->str);
}

static void expect_sequences_in_order(const Bench *bench)
{
    for (guint i = 0; i < bench->messages->len; i++) {
        for (guint k = 0; k < i; k++) {
            const SbcNetMessage *a = bench_message(bench, i), *b = bench_message(bench, k);
            if (a->flow == b->flow) /* the text begins with the message's number */
                assert_int_equal(a->sequence < b->sequence, memcmp(a->data, b->data, 3) < 0);
        }
    }
}

TEST(fragmenting_duplicating_reordering_and_bundling_change_nothing)
{
    for (guint32 seed = 0; seed < seed_count(400); seed++) {
        g_autoptr(Story) story = story_new(seed);
        g_autoptr(Bench) clean = story_play(story, 0, 0);
        assert_int_equal(clean->messages->len, story->message_count);
        assert_int_equal(sbc_net_topology(clean->net)->node_count, 1 + story->mme_count);
        assert_int_equal(sbc_net_topology(clean->net)->flow_count, 2 * story->mme_count);
        g_autoptr(Bench) disturbed = story_play_disturbed(story);
        expect_same(clean, disturbed, true, seed, 0);
        expect_sequences_in_order(disturbed);
    }
}

/* Whether the other packets show that this one, which has data, was sent during the capture. */
static bool is_provable(const Story *story, size_t lost)
{
    const StoryPacket *packet = story_packet(story, lost);
    bool counted_before = false, shown_after = false;
    for (size_t i = 0; i < story->packets->len; i++) {
        const StoryPacket *other = story_packet(story, i);
        bool shows = other->direction == packet->direction
                         ? other->gives_tsn
                         : other->direction == (packet->direction ^ 1) && other->acknowledges;
        counted_before |= shows && i < lost;
        shown_after |= shows && i > lost;
    }
    bool is_fragment = (packet->chunks->data[1] & WHOLE) != WHOLE;
    bool is_late = packet->time - story_packet(story, 0)->time > 2 * SBC_SECOND;
    return is_fragment || (counted_before && shown_after) || (story->has_sacks && is_late);
}

static void expect_loss_of(const Story *story, size_t lost, Bench *bench, guint32 seed)
{
    const StoryPacket *packet = story_packet(story, lost);
    const SbcTopology *topology = sbc_net_topology(bench->net);
    assert_int_equal(bench->messages->len, story->message_count - 1);
    bool is_covered = !is_provable(story, lost);
    for (size_t i = 0; i < topology->loss_count; i++) {
        const SbcLoss *loss = &topology->losses[i];
        g_autofree char *sender = name_of(&topology->nodes[topology->flows[loss->flow].from]);
        assert_non_null(strstr(sender, packet->from.address));
        is_covered |= lost == 0 || (loss->since <= packet->time && packet->time <= loss->until);
    }
    if (!is_covered)
        fail_msg("seed %u: packet %zu is lost unnoticed (%s)", seed, lost, bench_losses(bench));
}

TEST(losing_one_packet_is_a_loss_exactly_if_it_had_data)
{
    for (guint32 seed = 0; seed < seed_count(60); seed++) {
        g_autoptr(Story) story = story_new(seed);
        g_autoptr(Bench) clean = story_play(story, 0, 0);
        for (size_t lost = 0; lost < story->packets->len; lost++) {
            g_autoptr(Bench) lossy = story_play(story, lost, lost + 1);
            bool had_data = story_packet(story, lost)->has_data;
            expect_same(clean, lossy, !had_data, seed, lost);
            if (had_data)
                expect_loss_of(story, lost, lossy, seed);
        }
    }
}

static bool is_within_message(const StoryPacket *packet)
{
    return packet->has_data && !(packet->chunks->data[1] & SBC_FLAG_BEGINS);
}

TEST(starting_late_or_stopping_early_is_no_loss)
{
    for (guint32 seed = 0; seed < seed_count(60); seed++) {
        g_autoptr(Story) story = story_new(seed);
        for (size_t cut = 0; cut < story->packets->len; cut++) {
            if (is_within_message(story_packet(story, cut)))
                continue;
            g_autoptr(Bench) late = story_play(story, 0, cut);
            g_autoptr(Bench) early = story_play(story, cut, SIZE_MAX);
            if (*bench_losses(late) || *bench_losses(early))
                fail_msg("seed %u, packet %zu: %s%s", seed, cut, late->text->str, early->text->str);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fragmenting_duplicating_reordering_and_bundling_change_nothing),
        cmocka_unit_test(losing_one_packet_is_a_loss_exactly_if_it_had_data),
        cmocka_unit_test(starting_late_or_stopping_early_is_no_loss),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
