#include "net/nodes.h"

#include <string.h>

#define NOBODY UINT32_MAX

/* Addresses that many hosts have, and list in their handshakes. */
static const struct {
    uint8_t size, bits;
    uint8_t prefix[16];
} commonplace[] = {
    { 4, 8, { 0 } },
    { 4, 8, { 127 } },
    { 4, 16, { 169, 254 } },
    { 4, 32, { 172, 17, 0, 1 } },    /* Docker's bridge */
    { 4, 32, { 192, 168, 122, 1 } }, /* libvirt's */
    { 16, 120, { 0 } },
    { 16, 16, { 0xfe, 0x80 } },
};

/* Who has an address. */
typedef struct {
    uint32_t user;   /* an end that used it */
    uint32_t lister; /* an end that only listed it */
    bool contested;  /* so did another host */
} Claim;

typedef struct {
    const SbcAssociations *table;
    SbcEnd *ends; /* `same_as` links the ends of one host into a tree */
    uint32_t count;
    GHashTable *claims;
} Finder;

static bool is_commonplace(const SbcAddress *address)
{
    for (size_t i = 0; i < G_N_ELEMENTS(commonplace); i++) {
        if (commonplace[i].size == address->size &&
            memcmp(commonplace[i].prefix, address->octets, commonplace[i].bits / 8U) == 0)
            return true;
    }
    return false;
}

static guint hash_address(gconstpointer address)
{
    return (guint)sbc_hash(SBC_HASH_START, address, sizeof(SbcAddress));
}

static gboolean equal_addresses(gconstpointer a, gconstpointer b)
{
    return sbc_address_equal(a, b);
}

static uint32_t host_of(const Finder *finder, uint32_t end)
{
    SbcEnd *ends = finder->ends;
    while (ends[end].same_as != end) {
        ends[end].same_as = ends[ends[end].same_as].same_as;
        end = ends[end].same_as;
    }
    return end;
}

static void unite(const Finder *finder, uint32_t a, uint32_t b)
{
    a = host_of(finder, a);
    b = host_of(finder, b);
    finder->ends[MAX(a, b)].same_as = MIN(a, b);
}

static Claim *claim_on(const Finder *finder, const SbcAddress *address)
{
    Claim *claim = g_hash_table_lookup(finder->claims, address);
    if (!claim) {
        claim = g_new(Claim, 1);
        *claim = (Claim){ NOBODY, NOBODY, false };
        g_hash_table_insert(finder->claims, (gpointer)address, claim);
    }
    return claim;
}

typedef void (*AddressStep)(const Finder *finder, uint32_t end, Claim *claim);

static void each_address(const Finder *finder, bool used, AddressStep step)
{
    for (uint32_t end = 0; end < finder->count; end++) {
        const GArray *addresses = finder->ends[end].direction->addresses;
        for (guint i = 0; i < addresses->len; i++) {
            const SbcOwnAddress *own = &g_array_index(addresses, SbcOwnAddress, i);
            if (own->used == used && (used || !is_commonplace(&own->address)))
                step(finder, end, claim_on(finder, &own->address));
        }
    }
}

static void unite_users(const Finder *finder, uint32_t end, Claim *claim)
{
    if (claim->user != NOBODY)
        unite(finder, claim->user, end);
    if (claim->user == NOBODY || finder->ends[end].direction->has_listed)
        claim->user = end;
}

static void forget_listers(G_GNUC_UNUSED const Finder *finder, G_GNUC_UNUSED uint32_t end,
                           Claim *claim)
{
    *claim = (Claim){ claim->user, NOBODY, false };
}

static void count_listers(const Finder *finder, uint32_t end, Claim *claim)
{
    uint32_t host = host_of(finder, end);
    if (claim->user != NOBODY && host_of(finder, claim->user) == host)
        return;
    claim->contested |= claim->lister != NOBODY && host_of(finder, claim->lister) != host;
    claim->lister = end;
}

static bool has_used_address_of(const SbcDirection *direction, const SbcDirection *other)
{
    for (guint i = 0; i < other->addresses->len; i++) {
        const SbcOwnAddress *own = &g_array_index(other->addresses, SbcOwnAddress, i);
        if (own->used && sbc_direction_address(direction, &own->address))
            return true;
    }
    return false;
}

/* Listing an address makes an end the host that uses it, if that host's own list agrees; or, where
 * it has none, if no one else lists it. */
static void unite_lister(const Finder *finder, uint32_t end, Claim *claim)
{
    const SbcDirection *lister = finder->ends[end].direction;
    if (claim->user == NOBODY ||
        host_of(finder, claim->user) == host_of(finder, lister->peer->index))
        return;
    const SbcDirection *user = finder->ends[claim->user].direction;
    if (user->has_listed ? has_used_address_of(user, lister) : !claim->contested)
        unite(finder, end, claim->user);
}

/* The port comes first, so that the answer is the same with and without a handshake. */
static bool is_server(const Finder *finder, const SbcDirection *direction)
{
    uint16_t own = direction->key.source_port, other = direction->key.destination_port;
    bool own_is_known = sbc_associations_has_port(finder->table, own);
    if (own_is_known != sbc_associations_has_port(finder->table, other))
        return own_is_known;
    if (direction->is_client != direction->peer->is_client)
        return direction->peer->is_client;
    return own != other ? own < other : direction->index > direction->peer->index;
}

/* A host that talks to itself is several nodes: each port that listens, and the clients. */
static void number_nodes(const Finder *finder, GArray *nodes)
{
    bool *talks_to_itself = g_new0(bool, finder->count);
    for (uint32_t end = 0; end < finder->count; end++) {
        uint32_t host = host_of(finder, end);
        talks_to_itself[host] |= host == host_of(finder, finder->ends[end].direction->peer->index);
    }
    gint64 *keys = g_new(gint64, finder->count);
    GHashTable *numbers = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (uint32_t end = 0; end < finder->count; end++) {
        const SbcDirection *direction = finder->ends[end].direction;
        uint32_t host = host_of(finder, end);
        gint64 role = talks_to_itself[host] && is_server(finder, direction)
                          ? direction->key.source_port + 1
                          : 0;
        keys[end] = role << 32 | host;
        gpointer number;
        if (!g_hash_table_lookup_extended(numbers, &keys[end], NULL, &number)) {
            number = GUINT_TO_POINTER(nodes->len);
            g_hash_table_insert(numbers, &keys[end], number);
            g_array_append_vals(nodes, &(SbcNode){ 0 }, 1);
        }
        finder->ends[end].node = GPOINTER_TO_UINT(number);
        SbcNode *node = &g_array_index(nodes, SbcNode, finder->ends[end].node);
        node->last_frame = MAX(node->last_frame, direction->last_frame);
    }
    g_hash_table_unref(numbers);
    g_free(keys);
    g_free(talks_to_itself);
}

typedef struct {
    uint32_t node;
    const SbcOwnAddress *own;
} Holding;

static gint compare_holdings(gconstpointer left, gconstpointer right)
{
    const Holding *a = left, *b = right;
    return a->node != b->node ? (a->node > b->node ? 1 : -1) : b->own->used - a->own->used;
}

static bool belongs_to_its_lister(const Finder *finder, const SbcAddress *address)
{
    const Claim *claim = g_hash_table_lookup(finder->claims, address);
    return claim && claim->user == NOBODY && !claim->contested;
}

/* By node, then those used before those listed; the sort keeps the order of appearance. */
static GArray *list_holdings(const Finder *finder)
{
    GArray *holdings = g_array_new(false, false, sizeof(Holding));
    for (uint32_t end = 0; end < finder->count; end++) {
        const GArray *addresses = finder->ends[end].direction->addresses;
        for (guint i = 0; i < addresses->len; i++) {
            Holding holding = { finder->ends[end].node,
                                &g_array_index(addresses, SbcOwnAddress, i) };
            if (holding.own->used || belongs_to_its_lister(finder, &holding.own->address))
                g_array_append_val(holdings, holding);
        }
    }
    g_array_sort(holdings, compare_holdings);
    return holdings;
}

static void give_addresses(const Finder *finder, GArray *nodes, GArray *addresses)
{
    g_autoptr(GArray) holdings = list_holdings(finder);
    g_autoptr(GHashTable) last_holder = g_hash_table_new(hash_address, equal_addresses);
    for (guint i = 0; i < holdings->len; i++) {
        const Holding *holding = &g_array_index(holdings, Holding, i);
        SbcNode *node = &g_array_index(nodes, SbcNode, holding->node);
        if (g_hash_table_lookup(last_holder, &holding->own->address) == node)
            continue;
        g_hash_table_insert(last_holder, (gpointer)&holding->own->address, node);
        g_array_append_vals(addresses, &holding->own->address, 1);
        node->address_count++;
    }
    size_t first = 0;
    for (guint i = 0; i < nodes->len; i++) {
        SbcNode *node = &g_array_index(nodes, SbcNode, i);
        node->addresses = &g_array_index(addresses, SbcAddress, first);
        first += node->address_count;
    }
}

void sbc_find_nodes(const SbcAssociations *table, SbcEnd *ends, uint32_t count, GArray *nodes,
                    GArray *addresses)
{
    g_autoptr(GHashTable) claims =
        g_hash_table_new_full(hash_address, equal_addresses, NULL, g_free);
    Finder finder = { table, ends, count, claims };
    each_address(&finder, true, unite_users);
    each_address(&finder, false, count_listers);
    each_address(&finder, false, unite_lister);
    each_address(&finder, false, forget_listers); /* some rivals are now one host */
    each_address(&finder, false, count_listers);

    g_array_set_size(nodes, 0);
    g_array_set_size(addresses, 0);
    number_nodes(&finder, nodes);
    give_addresses(&finder, nodes, addresses);
}
