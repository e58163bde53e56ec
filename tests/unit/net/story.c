#include "net/story.h"

enum {
    MAX_MMES = 3
};

typedef enum {
    DATA,
    I_DATA_LINUX, /* the second fragment is number 0 */
    I_DATA_RFC,
} Chunking;

/* Each node has an address on each of two networks. */
static const char *const addresses[2][2][1 + MAX_MMES] = {
    { { "192.0.2.1", "192.0.2.11", "192.0.2.12", "192.0.2.13" },
      { "198.51.100.1", "198.51.100.11", "198.51.100.12", "198.51.100.13" } },
    { { "fd00::1", "fd00::11", "fd00::12", "fd00::13" },
      { "fd01::1", "fd01::11", "fd01::12", "fd01::13" } },
};

typedef struct {
    Story *story;
    SbcTime time;
    Peer senders[2 * MAX_MMES]; /* by direction */
    bool is_v6, is_multihomed;
    Chunking chunking;
} Teller;

static unsigned below(GRand *random, unsigned bound)
{
    return (unsigned)g_rand_int_range(random, 0, (gint32)bound);
}

StoryPacket *story_packet(const Story *story, size_t index)
{
    return &g_array_index(story->packets, StoryPacket, index);
}

static const char *address_of(const Teller *teller, unsigned direction, unsigned network)
{
    return addresses[teller->is_v6][network][direction % 2 ? 1 + direction / 2 : 0];
}

static StoryPacket *add(Teller *teller, unsigned direction, unsigned network, Wire *chunks)
{
    StoryPacket packet = { teller->time += MILLISECOND, teller->senders[direction],
                           teller->senders[direction ^ 1], direction, .chunks = chunks };
    packet.from.address = address_of(teller, direction, network);
    packet.to.address = address_of(teller, direction ^ 1, network);
    g_array_append_val(teller->story->packets, packet);
    return story_packet(teller->story, teller->story->packets->len - 1);
}

static void tell_handshake(Teller *teller, unsigned client)
{
    for (unsigned i = 0; i < 2; i++) {
        g_autofree char *listed =
            g_strdup_printf("127.0.0.1 %s %s", address_of(teller, client ^ i, 0),
                            address_of(teller, client ^ i, teller->is_multihomed));
        SbcChunkType type = i == 0 ? SBC_CHUNK_INIT : SBC_CHUNK_INIT_ACK;
        add(teller, client ^ i, 0, wire_init(type, &teller->senders[client ^ i], listed))
            ->gives_tsn = true;
    }
    add(teller, client, 0, wire_chunk(SBC_CHUNK_COOKIE_ECHO, 0, wire_text("a cookie")));
    add(teller, client ^ 1, 0, wire_chunk(SBC_CHUNK_COOKIE_ACK, 0, NULL));
}

static void tell_message(Teller *teller, unsigned direction)
{
    Story *story = teller->story;
    Peer *sender = &teller->senders[direction];
    unsigned number = story->message_count++, count = 1 + below(story->random, 4);
    unsigned network = teller->is_multihomed ? below(story->random, 2) : 0;
    for (unsigned i = 0; i < count; i++) {
        g_autofree char *text = g_strdup_printf("%03u/%u/%u;", number, direction, i);
        uint8_t flags = (i == 0 ? SBC_FLAG_BEGINS : 0) | (i == count - 1 ? SBC_FLAG_ENDS : 0);
        uint32_t fragment = i == 0 ? SBC_PPID : i - (teller->chunking == I_DATA_LINUX);
        StoryPacket *packet =
            add(teller, direction, network,
                teller->chunking == DATA ? wire_data(sender->tsn, flags, SBC_PPID, text)
                                         : wire_i_data(sender->tsn, flags, number, fragment, text));
        packet->has_data = packet->gives_tsn = true;
        packet->tsn = sender->tsn++;
    }
    if (story->has_sacks)
        add(teller, direction ^ 1, network, wire_sack(sender->tsn - 1, 0))->acknowledges = true;
}

static void tell_heartbeats(Teller *teller, unsigned direction)
{
    for (unsigned network = 0; network <= teller->is_multihomed; network++) {
        add(teller, direction, network, wire_chunk(SBC_CHUNK_HEARTBEAT, 0, NULL));
        add(teller, direction ^ 1, network, wire_chunk(SBC_CHUNK_HEARTBEAT_ACK, 0, NULL));
    }
}

static void cast(Teller *teller)
{
    GRand *random = teller->story->random;
    teller->is_v6 = g_rand_boolean(random);
    teller->is_multihomed = g_rand_boolean(random);
    teller->chunking = (Chunking)below(random, 3);
    uint16_t ports[] = { below(random, 3) ? 40000 : SBC_PORT, below(random, 4) ? SBC_PORT : 5000 };
    for (unsigned i = 0; i < G_N_ELEMENTS(teller->senders); i++) {
        uint32_t tsn = i == 0 ? UINT32_MAX - below(random, 8) : g_rand_int(random);
        teller->senders[i] = (Peer){ NULL, ports[i % 2], g_rand_int(random) | 1, tsn };
    }
}

static void clear_packet(void *packet)
{
    g_byte_array_unref(((StoryPacket *)packet)->chunks);
}

Story *story_new(guint32 seed)
{
    Story *story = g_new0(Story, 1);
    GRand *random = story->random = g_rand_new_with_seed(seed);
    story->packets = g_array_new(false, false, sizeof(StoryPacket));
    g_array_set_clear_func(story->packets, clear_packet);
    story->has_handshake = g_rand_boolean(random);
    story->has_sacks = below(random, 4) > 0;
    story->mme_count = 1 + below(random, MAX_MMES);

    Teller teller = { .story = story, .time = BENCH_START };
    cast(&teller);
    unsigned directions = 2 * story->mme_count;
    for (unsigned i = 0; i < directions && story->has_handshake; i += 2)
        tell_handshake(&teller, i + below(random, 2));
    for (unsigned i = 0; i < 2 * directions + 2; i++) {
        teller.time += below(random, 3) == 0 ? 20 * SBC_SECOND : 0;
        tell_message(&teller, i < 2 ? below(random, directions) : i % directions);
    }
    for (unsigned i = 0; i < directions; i++)
        tell_heartbeats(&teller, i);
    return story;
}

void story_free(Story *story)
{
    g_array_unref(story->packets);
    g_rand_free(story->random);
    g_free(story);
}

Bench *story_play(const Story *story, size_t skip, size_t resume)
{
    Bench *bench = bench_new();
    for (size_t i = 0; i < story->packets->len; i++) {
        const StoryPacket *packet = story_packet(story, i);
        bench->time = packet->time;
        if (i < skip || i >= resume)
            assert_true(bench_send(bench, &packet->from, &packet->to, wire_copy(packet->chunks)));
    }
    return bench;
}

typedef struct {
    SbcTime time;
    Wire *wire;
} Frame;

static gint compare_frames(gconstpointer left, gconstpointer right)
{
    const Frame *a = left, *b = right;
    return (a->time > b->time) - (a->time < b->time);
}

static void add_copies(GRand *random, GArray *frames, Frame frame, unsigned jitter)
{
    do {
        Frame copy = { frame.time + below(random, jitter) * MILLISECOND, wire_copy(frame.wire) };
        g_array_append_val(frames, copy);
    } while (below(random, 4) == 0);
    g_byte_array_unref(frame.wire);
}

/* Takes the packet at *index, and by chance those that can go with it. */
static Wire *take_bundle(const Story *story, size_t *index)
{
    const StoryPacket *first = story_packet(story, (*index)++);
    Wire *chunks = wire_copy(first->chunks);
    for (; *index < story->packets->len && (first->has_data || first->acknowledges); ++*index) {
        const StoryPacket *next = story_packet(story, *index);
        if (!next->has_data || next->direction != first->direction ||
            next->time - first->time > SBC_SECOND || g_rand_boolean(story->random))
            break;
        wire_join(chunks, wire_copy(next->chunks));
    }
    return wire_sctp(&first->from, &first->to, chunks);
}

Bench *story_play_disturbed(const Story *story)
{
    GRand *random = story->random;
    g_autoptr(GArray) frames = g_array_new(false, false, sizeof(Frame));
    unsigned jitter = 1 + below(random, 12);
    for (size_t i = 0; i < story->packets->len;) {
        const StoryPacket *packet = story_packet(story, i);
        const char *from = packet->from.address, *to = packet->to.address;
        g_autoptr(GByteArray) sctp = take_bundle(story, &i);
        size_t size = below(random, 3) == 0 ? 8 * (1 + below(random, 6)) : sctp->len;
        for (size_t at = 0; at < sctp->len; at += size) {
            Wire *wire = wire_ip_fragment(from, to, PROTOCOL_SCTP, (uint16_t)i, sctp, at, size);
            add_copies(random, frames, (Frame){ packet->time, wire }, jitter);
        }
    }
    g_array_sort(frames, compare_frames);

    Bench *bench = bench_new();
    for (guint i = 0; i < frames->len; i++) {
        bench->time = g_array_index(frames, Frame, i).time;
        assert_true(bench_feed(bench, LINK_RAW, g_array_index(frames, Frame, i).wire));
        if (jitter % 2) /* asking must change nothing */
            sbc_net_topology(bench->net);
    }
    return bench;
}
