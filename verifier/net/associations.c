#include "net/associations.h"

#include <string.h>

enum {
    MAX_STRANGERS = 4096,
    /* How far back the search for a peer goes, among directions with the right ports. */
    MAX_CANDIDATES = 1024,
    MAX_GUESSES = 32,
};

static guint hash_key(gconstpointer data)
{
    const SbcDirectionKey *key = data;
    return key->tag * 2654435761U + ((guint)key->source_port << 16 | key->destination_port) +
           (guint)key->variant;
}

static gboolean equal_keys(gconstpointer a, gconstpointer b)
{
    return memcmp(a, b, sizeof(SbcDirectionKey)) == 0;
}

static guint hash_path(gconstpointer path)
{
    return (guint)sbc_hash(SBC_HASH_START, path, sizeof(SbcPath));
}

static gboolean equal_paths(gconstpointer a, gconstpointer b)
{
    return memcmp(a, b, sizeof(SbcPath)) == 0;
}

static gpointer port_pair(uint16_t source, uint16_t destination)
{
    return GUINT_TO_POINTER((guint)source << 16 | destination);
}

void sbc_associations_init(SbcAssociations *table, SbcTopologyStatus *status, const SbcClock *clock)
{
    *table = (SbcAssociations){
        .status = status,
        .clock = clock,
        .ports = g_array_new(false, false, sizeof(uint16_t)),
        .directions = g_ptr_array_new(),
        .by_key = g_hash_table_new(hash_key, equal_keys),
        .by_path = g_hash_table_new_full(hash_path, equal_paths, g_free, NULL),
        .alone = g_hash_table_new_full(NULL, NULL, NULL, g_free),
    };
}

/* Another direction may have taken the key over. */
static void unlist(SbcAssociations *table, const SbcDirection *direction)
{
    if (g_hash_table_lookup(table->by_key, &direction->key) == direction)
        g_hash_table_remove(table->by_key, &direction->key);
}

static void forget_stranger(SbcAssociations *table, SbcDirection *direction)
{
    g_queue_unlink(&table->strangers, &direction->link);
    unlist(table, direction);
    sbc_direction_free(direction->peer);
    sbc_direction_free(direction);
}

void sbc_associations_clear(SbcAssociations *table)
{
    while (!g_queue_is_empty(&table->strangers))
        forget_stranger(table, g_queue_peek_head(&table->strangers));
    for (guint i = 0; i < table->directions->len; i++) {
        const SbcDirection *direction = table->directions->pdata[i];
        if (sbc_direction_is_alone(direction))
            sbc_direction_free(direction->peer);
    }
    for (guint i = 0; i < table->directions->len; i++)
        sbc_direction_free(table->directions->pdata[i]);
    g_ptr_array_unref(table->directions);
    g_array_unref(table->ports);
    g_hash_table_unref(table->by_key);
    g_hash_table_unref(table->by_path);
    g_hash_table_unref(table->alone);
}

bool sbc_associations_has_port(const SbcAssociations *table, uint16_t port)
{
    for (guint i = 0; i < table->ports->len; i++) {
        if (g_array_index(table->ports, uint16_t, i) == port)
            return true;
    }
    return false;
}

static bool is_on_known_port(const SbcAssociations *table, const SbcDirection *direction)
{
    return sbc_associations_has_port(table, direction->key.source_port) ||
           sbc_associations_has_port(table, direction->key.destination_port);
}

static GQueue *alone_with(const SbcAssociations *table, uint16_t source, uint16_t destination)
{
    return g_hash_table_lookup(table->alone, port_pair(source, destination));
}

static const GList *candidates_for(const SbcAssociations *table, const SbcDirection *direction)
{
    const GQueue *queue =
        alone_with(table, direction->key.destination_port, direction->key.source_port);
    return queue ? queue->head : NULL;
}

static void claim_path(SbcAssociations *table, SbcDirection *direction)
{
    if (g_hash_table_lookup(table->by_path, &direction->path) != direction)
        g_hash_table_insert(table->by_path, g_memdup2(&direction->path, sizeof direction->path),
                            direction);
}

void sbc_associations_adopt(SbcAssociations *table, SbcDirection *direction)
{
    g_queue_unlink(&table->strangers, &direction->link);
    direction->is_followed = direction->peer->is_followed = true;
    direction->flow = table->directions->len;
    g_ptr_array_add(table->directions, direction);
    sbc_tsn_tracker_wake(&direction->tsns);
    sbc_tsn_tracker_wake(&direction->peer->tsns);
    claim_path(table, direction);

    GQueue *queue = alone_with(table, direction->key.source_port, direction->key.destination_port);
    if (!queue) {
        queue = g_new0(GQueue, 1);
        g_hash_table_insert(table->alone,
                            port_pair(direction->key.source_port, direction->key.destination_port),
                            queue);
    }
    g_queue_push_head_link(queue, &direction->link);
    table->count++;
    table->status->layout_changed = true;
}

static bool runs_against(const SbcDirection *direction, const SbcPath *path)
{
    return !sbc_direction_address(direction, &path->source) &&
           sbc_direction_address(direction->peer, &path->source) &&
           sbc_direction_address(direction, &path->destination);
}

static SbcDirection *add_direction(SbcAssociations *table, SbcDirectionKey key, const SbcPath *path)
{
    if (table->strangers.length >= MAX_STRANGERS)
        forget_stranger(table, g_queue_peek_tail(&table->strangers));
    SbcDirection *direction =
        sbc_direction_new(key, table->status, table->clock->first, table->clock->now);
    direction->path = *path;
    sbc_direction_add_address(direction, &path->source, true);
    sbc_direction_add_address(direction->peer, &path->destination, true);
    g_hash_table_insert(table->by_key, &direction->key, direction);
    g_queue_push_head_link(&table->strangers, &direction->link);
    if (is_on_known_port(table, direction))
        sbc_associations_adopt(table, direction);
    return direction;
}

SbcDirection *sbc_associations_get(SbcAssociations *table, SbcDirectionKey key, const SbcPath *path)
{
    /* Tools that make up SCTP headers leave the tag 0, or give both directions the same. */
    if (key.tag == 0)
        key.variant = sbc_hash(SBC_HASH_START, path, sizeof *path);
    SbcDirection *direction = g_hash_table_lookup(table->by_key, &key);
    if (direction && key.source_port == key.destination_port && runs_against(direction, path)) {
        key.variant++;
        direction = g_hash_table_lookup(table->by_key, &key);
    }
    if (!direction)
        return add_direction(table, key, path);
    if (!direction->is_followed) {
        g_queue_unlink(&table->strangers, &direction->link);
        g_queue_push_head_link(&table->strangers, &direction->link);
    }
    return direction;
}

void sbc_associations_retire(SbcAssociations *table, SbcDirection *direction)
{
    unlist(table, direction);
    unlist(table, direction->peer);
}

bool sbc_associations_travel(SbcAssociations *table, SbcDirection *direction, const SbcPath *path)
{
    if (direction->first_frame > 0 && equal_paths(&direction->path, path))
        return false;
    direction->path = *path;
    bool is_news = sbc_direction_add_address(direction, &path->source, true);
    is_news |= sbc_direction_add_address(direction->peer, &path->destination, true);
    if (direction->is_followed && is_news)
        table->status->layout_changed = true;
    if (direction->is_followed && !direction->is_stand_in &&
        sbc_direction_address(direction, &path->source) &&
        sbc_direction_address(direction->peer, &path->destination))
        claim_path(table, direction);
    return is_news;
}

typedef struct {
    SbcDirection *direction;
    SbcPeerProof match;
    bool tied;
} Best;

/* Of equals, the first in the list wins, which is the newest. */
static void search(const SbcDirection *direction, const GList *link, size_t limit, Best *best)
{
    for (; link && limit > 0 && best->match < SBC_PROOF_TAG; link = link->next, limit--) {
        SbcPeerProof match = sbc_peer_proof(direction, link->data);
        if (match > best->match)
            *best = (Best){ link->data, match, false };
        else if (match == best->match)
            best->tied = true;
    }
}

static void leave_alone(SbcAssociations *table, SbcDirection *direction)
{
    if (!direction->is_followed)
        sbc_associations_adopt(table, direction);
    g_queue_unlink(alone_with(table, direction->key.source_port, direction->key.destination_port),
                   &direction->link);
}

/* Thousands of eNBs may use the same two ports, which is more than a search gets through. */
static Best look_on_reverse_path(const SbcAssociations *table, const SbcDirection *direction)
{
    SbcPath back = { direction->path.destination, direction->path.source };
    SbcDirection *other = g_hash_table_lookup(table->by_path, &back);
    if (!other || !sbc_direction_is_alone(other))
        return (Best){ 0 };
    return (Best){ other, sbc_peer_proof(direction, other), false };
}

void sbc_associations_pair(SbcAssociations *table, SbcDirection *direction)
{
    Best best = look_on_reverse_path(table, direction);
    search(direction, candidates_for(table, direction), MAX_CANDIDATES, &best);
    if (direction->is_followed && !is_on_known_port(table, direction))
        search(direction, table->strangers.head, MAX_STRANGERS, &best);
    if (best.match >= SBC_PROOF_TSN) {
        leave_alone(table, direction);
        leave_alone(table, best.direction);
        sbc_direction_join(direction, best.direction);
        table->count--;
    }
    if (direction->is_followed) /* if nothing else, a guess may have changed */
        table->status->layout_changed = true;
    if (table->count > SBC_MAX_ASSOCIATIONS)
        table->status->refusal = SBC_REFUSE_ASSOCIATIONS;
}

static SbcDirection *likeliest(const SbcAssociations *table, const SbcDirection *direction)
{
    Best best = { 0 };
    search(direction, candidates_for(table, direction), MAX_GUESSES, &best);
    /* Two equal ports are common to many associations; a client's own port is not. */
    bool ports_tell = direction->key.source_port != direction->key.destination_port;
    bool enough = best.match >= (ports_tell ? SBC_PROOF_PORTS : SBC_PROOF_ONE_END);
    return enough && !best.tied && direction->active != SBC_NEVER ? best.direction : NULL;
}

SbcDirection *sbc_associations_guess(const SbcAssociations *table, const SbcDirection *direction)
{
    SbcDirection *other = likeliest(table, direction);
    return other && likeliest(table, other) == direction ? other : NULL;
}

SbcDirection *sbc_associations_on_path(const SbcAssociations *table, const SbcPath *path)
{
    SbcDirection *direction = g_hash_table_lookup(table->by_path, path);
    if (direction)
        return direction;
    direction = g_hash_table_lookup(table->by_path, &(SbcPath){ path->destination, path->source });
    return direction ? direction->peer : NULL;
}
