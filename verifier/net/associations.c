#include "net/associations.h"

#include <string.h>

enum {
    MAX_STRANGERS = 4096,
    /* How far back the search for a peer goes, among halves with the right ports. */
    MAX_CANDIDATES = 1024,
    MAX_GUESSES = 32,
};

static guint hash_key(gconstpointer data)
{
    const SbcHalfKey *key = data;
    return key->tag * 2654435761U + ((guint)key->source_port << 16 | key->destination_port) +
           (guint)key->variant;
}

static gboolean equal_keys(gconstpointer a, gconstpointer b)
{
    return memcmp(a, b, sizeof(SbcHalfKey)) == 0;
}

static guint hash_path(gconstpointer path)
{
    return (guint)sbc_digest(SBC_DIGEST_START, path, sizeof(SbcPath));
}

static gboolean equal_paths(gconstpointer a, gconstpointer b)
{
    return memcmp(a, b, sizeof(SbcPath)) == 0;
}

static gpointer port_pair(uint16_t source, uint16_t destination)
{
    return GUINT_TO_POINTER((guint)source << 16 | destination);
}

void sbc_associations_init(SbcAssociations *table, SbcTally *tally, const SbcSteady *clock)
{
    *table = (SbcAssociations){
        .tally = tally,
        .clock = clock,
        .ports = g_array_new(false, false, sizeof(uint16_t)),
        .halves = g_ptr_array_new(),
        .by_key = g_hash_table_new(hash_key, equal_keys),
        .by_path = g_hash_table_new_full(hash_path, equal_paths, g_free, NULL),
        .alone = g_hash_table_new_full(NULL, NULL, NULL, g_free),
    };
}

/* Another half may have taken the key over. */
static void unlist(SbcAssociations *table, const SbcHalf *half)
{
    if (g_hash_table_lookup(table->by_key, &half->key) == half)
        g_hash_table_remove(table->by_key, &half->key);
}

static void forget_stranger(SbcAssociations *table, SbcHalf *half)
{
    g_queue_unlink(&table->strangers, &half->link);
    unlist(table, half);
    sbc_half_free(half->peer);
    sbc_half_free(half);
}

void sbc_associations_clear(SbcAssociations *table)
{
    while (!g_queue_is_empty(&table->strangers))
        forget_stranger(table, g_queue_peek_head(&table->strangers));
    for (guint i = 0; i < table->halves->len; i++) {
        const SbcHalf *half = table->halves->pdata[i];
        if (sbc_half_is_alone(half))
            sbc_half_free(half->peer);
    }
    for (guint i = 0; i < table->halves->len; i++)
        sbc_half_free(table->halves->pdata[i]);
    g_ptr_array_unref(table->halves);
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

static bool is_on_known_port(const SbcAssociations *table, const SbcHalf *half)
{
    return sbc_associations_has_port(table, half->key.source_port) ||
           sbc_associations_has_port(table, half->key.destination_port);
}

static GQueue *alone_with(const SbcAssociations *table, uint16_t source, uint16_t destination)
{
    return g_hash_table_lookup(table->alone, port_pair(source, destination));
}

static const GList *candidates_for(const SbcAssociations *table, const SbcHalf *half)
{
    const GQueue *queue = alone_with(table, half->key.destination_port, half->key.source_port);
    return queue ? queue->head : NULL;
}

static void claim_path(SbcAssociations *table, SbcHalf *half)
{
    if (g_hash_table_lookup(table->by_path, &half->path) != half)
        g_hash_table_insert(table->by_path, g_memdup2(&half->path, sizeof half->path), half);
}

void sbc_associations_adopt(SbcAssociations *table, SbcHalf *half)
{
    g_queue_unlink(&table->strangers, &half->link);
    half->is_sbcap = half->peer->is_sbcap = true;
    half->flow = table->halves->len;
    g_ptr_array_add(table->halves, half);
    sbc_ledger_wake(&half->ledger);
    sbc_ledger_wake(&half->peer->ledger);
    claim_path(table, half);

    GQueue *queue = alone_with(table, half->key.source_port, half->key.destination_port);
    if (!queue) {
        queue = g_new0(GQueue, 1);
        g_hash_table_insert(table->alone,
                            port_pair(half->key.source_port, half->key.destination_port), queue);
    }
    g_queue_push_head_link(queue, &half->link);
    table->count++;
    table->tally->layout_changed = true;
}

static bool runs_against(const SbcHalf *half, const SbcPath *path)
{
    return !sbc_half_address(half, &path->source) && sbc_half_address(half->peer, &path->source) &&
           sbc_half_address(half, &path->destination);
}

static SbcHalf *add_half(SbcAssociations *table, SbcHalfKey key, const SbcPath *path)
{
    if (table->strangers.length >= MAX_STRANGERS)
        forget_stranger(table, g_queue_peek_tail(&table->strangers));
    SbcHalf *half = sbc_half_new(key, table->tally, table->clock->first, table->clock->now);
    half->path = *path;
    sbc_half_add_address(half, &path->source, true);
    sbc_half_add_address(half->peer, &path->destination, true);
    g_hash_table_insert(table->by_key, &half->key, half);
    g_queue_push_head_link(&table->strangers, &half->link);
    if (is_on_known_port(table, half))
        sbc_associations_adopt(table, half);
    return half;
}

SbcHalf *sbc_associations_get(SbcAssociations *table, SbcHalfKey key, const SbcPath *path)
{
    /* Tools that make up SCTP headers leave the tag 0, or give both directions the same. */
    if (key.tag == 0)
        key.variant = sbc_digest(SBC_DIGEST_START, path, sizeof *path);
    SbcHalf *half = g_hash_table_lookup(table->by_key, &key);
    if (half && key.source_port == key.destination_port && runs_against(half, path)) {
        key.variant++;
        half = g_hash_table_lookup(table->by_key, &key);
    }
    if (!half)
        return add_half(table, key, path);
    if (!half->is_sbcap) {
        g_queue_unlink(&table->strangers, &half->link);
        g_queue_push_head_link(&table->strangers, &half->link);
    }
    return half;
}

void sbc_associations_retire(SbcAssociations *table, SbcHalf *half)
{
    unlist(table, half);
    unlist(table, half->peer);
}

bool sbc_associations_travel(SbcAssociations *table, SbcHalf *half, const SbcPath *path)
{
    if (half->first_frame > 0 && equal_paths(&half->path, path))
        return false;
    half->path = *path;
    bool is_news = sbc_half_add_address(half, &path->source, true);
    is_news |= sbc_half_add_address(half->peer, &path->destination, true);
    if (half->is_sbcap && is_news)
        table->tally->layout_changed = true;
    if (half->is_sbcap && !half->is_stand_in && sbc_half_address(half, &path->source) &&
        sbc_half_address(half->peer, &path->destination))
        claim_path(table, half);
    return is_news;
}

typedef struct {
    SbcHalf *half;
    SbcMatch match;
    bool tied;
} Best;

/* Of equals, the first in the list wins, which is the newest. */
static void search(const SbcHalf *half, const GList *link, size_t limit, Best *best)
{
    for (; link && limit > 0 && best->match < SBC_MATCH_TAG; link = link->next, limit--) {
        SbcMatch match = sbc_half_match(half, link->data);
        if (match > best->match)
            *best = (Best){ link->data, match, false };
        else if (match == best->match)
            best->tied = true;
    }
}

static void leave_alone(SbcAssociations *table, SbcHalf *half)
{
    if (!half->is_sbcap)
        sbc_associations_adopt(table, half);
    g_queue_unlink(alone_with(table, half->key.source_port, half->key.destination_port),
                   &half->link);
}

void sbc_associations_pair(SbcAssociations *table, SbcHalf *half)
{
    Best best = { 0 };
    search(half, candidates_for(table, half), MAX_CANDIDATES, &best);
    if (half->is_sbcap && !is_on_known_port(table, half))
        search(half, table->strangers.head, MAX_STRANGERS, &best);
    if (best.match >= SBC_MATCH_TSN) {
        leave_alone(table, half);
        leave_alone(table, best.half);
        sbc_half_join(half, best.half);
        table->count--;
    }
    if (half->is_sbcap) /* if nothing else, a guess may have changed */
        table->tally->layout_changed = true;
    if (table->count > SBC_MAX_ASSOCIATIONS)
        table->tally->refusal = SBC_REFUSE_ASSOCIATIONS;
}

static SbcHalf *likeliest(const SbcAssociations *table, const SbcHalf *half)
{
    Best best = { 0 };
    search(half, candidates_for(table, half), MAX_GUESSES, &best);
    /* Two equal ports are common to many associations; a client's own port is not. */
    bool ports_tell = half->key.source_port != half->key.destination_port;
    bool enough = best.match >= (ports_tell ? SBC_MATCH_PORTS : SBC_MATCH_ONE_END);
    return enough && !best.tied && half->active != SBC_NEVER ? best.half : NULL;
}

SbcHalf *sbc_associations_guess(const SbcAssociations *table, const SbcHalf *half)
{
    SbcHalf *other = likeliest(table, half);
    return other && likeliest(table, other) == half ? other : NULL;
}

SbcHalf *sbc_associations_on_path(const SbcAssociations *table, const SbcPath *path)
{
    SbcHalf *half = g_hash_table_lookup(table->by_path, path);
    if (half)
        return half;
    half = g_hash_table_lookup(table->by_path, &(SbcPath){ path->destination, path->source });
    return half ? half->peer : NULL;
}
