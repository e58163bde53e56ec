/* Plays both ends of each SCTP association (RFC 9260). */
#include "net/chunk.h"
#include "scenario/wire.h"

enum {
    LAST_FRAGMENT = 1,
    FIRST_FRAGMENT = 2,
    HEARTBEAT_INFO = 1,
    STATE_COOKIE = 7,

    WINDOW = 1 << 20,
    STREAMS = 2,
    FIRST_CLIENT_PORT = 40001,
    CLIENT_PORTS = 25000,
    SCTP_AND_DATA_HEADERS = 12 + 16,
    PACKET_GAP = 50000, /* nanoseconds */
};

#define HEARTBEAT_INTERVAL (30 * SBC_SECOND)

typedef struct {
    unsigned node;
    uint16_t port;
    uint32_t tag; /* that packets to this end carry */
    uint32_t tsn; /* the next that it sends */
    uint16_t sequence;
} End;

typedef struct {
    End ends[2]; /* the CBC or the eNB, the MME */
    bool up;
    SbcTime last_used;
} Association;

typedef struct {
    const SbcScenario *scenario;
    SbcScenarioSink sink;
    void *context;
    Association *associations; /* one for each link */
    unsigned opened;
    SbcTime clock; /* the earliest time for the next packet */
    GByteArray *chunk;
} Player;

void sbc_append_number(GByteArray *out, uint64_t number, unsigned size)
{
    uint64_t big = GUINT64_TO_BE(number);
    g_byte_array_append(out, (const uint8_t *)&big + sizeof big - size, size);
}

static void put(const Player *player, uint64_t number, unsigned size)
{
    sbc_append_number(player->chunk, number, size);
}

static void begin_chunk(const Player *player, unsigned type, unsigned flags)
{
    g_byte_array_set_size(player->chunk, 0);
    put(player, type << 24 | flags << 16, 4);
}

static void send_chunk(Player *player, Association *association, unsigned sender,
                       const SbcScenarioMessage *message)
{
    GByteArray *chunk = player->chunk;
    chunk->data[2] = (uint8_t)(chunk->len >> 8);
    chunk->data[3] = (uint8_t)chunk->len;
    put(player, 0, -chunk->len & 3);
    const End *from = &association->ends[sender], *to = &association->ends[!sender];
    SbcScenarioPacket packet = {
        .time = SBC_SCENARIO_ZERO + player->clock,
        .from = from->node,
        .to = to->node,
        .from_port = from->port,
        .to_port = to->port,
        .tag = chunk->data[0] == SBC_CHUNK_INIT ? 0 : to->tag,
        .chunks = chunk->data,
        .size = chunk->len,
        .message = message,
    };
    if (!message || !message->lost)
        player->sink(&packet, player->context);
    association->last_used = player->clock;
    player->clock += PACKET_GAP;
}

static void begin_init(const Player *player, unsigned type, const End *end)
{
    begin_chunk(player, type, 0);
    put(player, end->tag, 4);
    put(player, WINDOW, 4);
    put(player, STREAMS, 2);
    put(player, STREAMS, 2);
    put(player, end->tsn, 4);
}

static void shake_hands(Player *player, Association *association)
{
    uint64_t cookie = (uint64_t)association->ends[0].tag << 32 | association->ends[1].tag;
    begin_init(player, SBC_CHUNK_INIT, &association->ends[0]);
    send_chunk(player, association, 0, NULL);
    begin_init(player, SBC_CHUNK_INIT_ACK, &association->ends[1]);
    put(player, STATE_COOKIE << 16 | (4 + sizeof cookie), 4);
    put(player, cookie, sizeof cookie);
    send_chunk(player, association, 1, NULL);
    begin_chunk(player, SBC_CHUNK_COOKIE_ECHO, 0);
    put(player, cookie, sizeof cookie);
    send_chunk(player, association, 0, NULL);
    begin_chunk(player, SBC_CHUNK_COOKIE_ACK, 0);
    send_chunk(player, association, 1, NULL);
}

/* Looks random, differs for each argument, and is 0 only for 0. */
static uint32_t scatter(unsigned number)
{
    return number * 0x9e3779b1U;
}

static void open_association(Player *player, unsigned index, bool captured)
{
    const SbcScenarioLink *link = &g_array_index(player->scenario->links, SbcScenarioLink, index);
    /* Other scenarios get other numbers, so that their captures can be merged. The top bits stay
     * clear, since a tag must not wrap round to 0. */
    uint32_t number = (player->scenario->seed >> 3) + player->opened++;
    uint32_t seed = 4 * number + 1;
    uint16_t port = (uint16_t)(FIRST_CLIENT_PORT + number % CLIENT_PORTS);
    bool is_s1 = sbc_scenario_node(player->scenario, link->cbc)->party == SBC_ENB;
    uint16_t mme_port = is_s1 ? SBC_S1_PORT : player->scenario->port;
    player->associations[index] = (Association){
        .ends = { { link->cbc, port, scatter(seed), scatter(seed + 1), 0 },
                  { link->mme, mme_port, scatter(seed + 2), scatter(seed + 3), 0 } },
        .up = true,
    };
    if (captured)
        shake_hands(player, &player->associations[index]);
}

static void exchange_heartbeat(Player *player, Association *association)
{
    uint64_t sent = (uint64_t)player->clock;
    for (unsigned sender = 0; sender < 2; sender++) {
        begin_chunk(player, sender ? SBC_CHUNK_HEARTBEAT_ACK : SBC_CHUNK_HEARTBEAT, 0);
        put(player, HEARTBEAT_INFO << 16 | (4 + sizeof sent), 4);
        put(player, sent, sizeof sent);
        send_chunk(player, association, sender, NULL);
    }
}

/* Lets time pass, with heartbeats on the associations that fall idle. */
static void wait_until(Player *player, SbcTime time)
{
    for (;;) {
        Association *idlest = NULL;
        for (unsigned i = 0; i < player->scenario->links->len; i++) {
            Association *association = &player->associations[i];
            if (association->up && (!idlest || association->last_used < idlest->last_used))
                idlest = association;
        }
        if (!idlest || idlest->last_used + HEARTBEAT_INTERVAL + SBC_SECOND > time)
            break;
        player->clock = MAX(player->clock, idlest->last_used + HEARTBEAT_INTERVAL);
        exchange_heartbeat(player, idlest);
    }
    player->clock = MAX(player->clock, time);
}

static void acknowledge(Player *player, Association *association, unsigned sender)
{
    begin_chunk(player, SBC_CHUNK_SACK, 0);
    put(player, association->ends[sender].tsn - 1, 4);
    put(player, WINDOW, 4);
    put(player, 0, 4); /* no gaps, no duplicates */
    send_chunk(player, association, !sender, NULL);
}

static void send_data(Player *player, Association *association, unsigned sender,
                      const SbcScenarioMessage *message, GBytes *pdu)
{
    End *end = &association->ends[sender];
    size_t ip_header = sbc_scenario_node(player->scenario, end->node)->address.size == 4 ? 20 : 40;
    size_t room = (message->mtu - ip_header - SCTP_AND_DATA_HEADERS) / 4 * 4;
    size_t size;
    const uint8_t *octets = g_bytes_get_data(pdu, &size);
    for (size_t at = 0, fragment = 1; at < size; at += room, fragment++) {
        bool last = size - at <= room;
        begin_chunk(player, SBC_CHUNK_DATA,
                    (at == 0 ? FIRST_FRAGMENT : 0) | (last ? LAST_FRAGMENT : 0));
        put(player, end->tsn++, 4);
        put(player, end->sequence, 4); /* on stream 0 */
        put(player, message->ppid, 4);
        g_byte_array_append(player->chunk, octets + at, (unsigned)MIN(room, size - at));
        send_chunk(player, association, sender, message);
        if (!message->unacked && (last || fragment % 2 == 0))
            acknowledge(player, association, sender);
    }
    end->sequence++;
}

static bool send_message(Player *player, const SbcScenarioMessage *message, GError **error)
{
    int link = sbc_scenario_find_link(player->scenario, message->from, message->to);
    g_return_val_if_fail(link >= 0, false);
    Association *association = &player->associations[link];
    wait_until(player, message->time);
    if (!association->up)
        open_association(player, (unsigned)link, true);
    unsigned sender = association->ends[1].node == message->from;
    if (message->aborts) {
        begin_chunk(player, SBC_CHUNK_ABORT, 0);
        send_chunk(player, association, sender, NULL);
        association->up = false;
        return true;
    }
    g_autoptr(GBytes) pdu = sbc_scenario_encode(message, error);
    if (pdu)
        send_data(player, association, sender, message, pdu);
    return pdu;
}

bool sbc_scenario_play(const SbcScenario *scenario, SbcScenarioSink sink, void *context,
                       GError **error)
{
    g_autoptr(SbcArena) scratch = sbc_arena_new();
    Association *associations = sbc_arena_array(scratch, Association, scenario->links->len);
    g_autoptr(GByteArray) chunk = g_byte_array_new();
    Player player = { scenario, sink, context, associations, 0, -SBC_SECOND, chunk };
    for (unsigned i = 0; i < scenario->links->len; i++)
        open_association(&player, i, scenario->handshake);
    for (unsigned i = 0; i < scenario->messages->len; i++) {
        if (!send_message(&player, sbc_scenario_message(scenario, i), error))
            return false;
    }
    if (scenario->end < player.clock)
        return true;
    wait_until(&player, scenario->end);
    for (unsigned i = 0; i < scenario->links->len; i++) {
        if (associations[i].up)
            exchange_heartbeat(&player, &associations[i]);
    }
    return true;
}
