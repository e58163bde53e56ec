#include "network/network.h"

#include "base/order.h"
#include "base/text.h"

#include <stdlib.h>

enum {
    SITES_SHOWN = 4,
};

typedef struct {
    SbcNetwork network;
    SbcArena *arena;
    GArray *cells;
    GHashTable *pools; /* by the GBytes of their addresses */
} Owner;

SbcNetwork *sbc_network_new(const char *path)
{
    Owner *owner = g_atomic_rc_box_new0(Owner);
    owner->arena = sbc_arena_new();
    owner->cells = g_array_new(FALSE, FALSE, sizeof(SbcNetworkCell));
    owner->pools =
        g_hash_table_new_full(g_bytes_hash, g_bytes_equal, (GDestroyNotify)g_bytes_unref, NULL);
    owner->network.path = sbc_arena_strdup(owner->arena, path);
    return &owner->network;
}

SbcNetwork *sbc_network_ref(SbcNetwork *network)
{
    return g_atomic_rc_box_acquire(network);
}

static void clear_owner(void *data)
{
    Owner *owner = data;
    g_hash_table_unref(owner->pools);
    g_array_unref(owner->cells);
    sbc_arena_free(owner->arena);
}

void sbc_network_unref(SbcNetwork *network)
{
    g_atomic_rc_box_release_full(network, clear_owner);
}

const SbcMmePool *sbc_network_pool(SbcNetwork *network, const SbcAddress *addresses, size_t count)
{
    Owner *owner = (Owner *)network;
    SbcAddress *sorted = g_memdup2(addresses, count * sizeof *addresses);
    qsort(sorted, count, sizeof *sorted, sbc_address_compare);
    size_t distinct = 1;
    for (size_t i = 1; i < count; i++) {
        if (sbc_address_compare(&sorted[distinct - 1], &sorted[i]) != 0)
            sorted[distinct++] = sorted[i];
    }
    g_autoptr(GBytes) key = g_bytes_new_take(sorted, distinct * sizeof *sorted);
    SbcMmePool *pool = g_hash_table_lookup(owner->pools, key);
    if (!pool) {
        pool = sbc_arena_copy(owner->arena, &(SbcMmePool){ sorted, distinct }, sizeof *pool);
        g_hash_table_insert(owner->pools, g_steal_pointer(&key), pool);
    }
    return pool;
}

void sbc_network_add(SbcNetwork *network, const SbcNetworkCell *cell)
{
    Owner *owner = (Owner *)network;
    const char *last = network->count ? network->cells[network->count - 1].site : NULL;
    SbcNetworkCell kept = *cell;
    kept.site =
        g_strcmp0(last, cell->site) == 0 ? last : sbc_arena_strdup(owner->arena, cell->site);
    g_array_append_val(owner->cells, kept);
    network->cells = (const SbcNetworkCell *)(void *)owner->cells->data;
    network->count++;
    network->has_positions |= cell->has_position;
    network->has_tacs |= cell->has_tac;
    network->has_pools |= cell->pool != NULL;
}

static const SbcMmePool *unite_pools(SbcNetwork *network, const SbcMmePool *a, const SbcMmePool *b)
{
    if (!a || !b || a == b)
        return a ? a : b;
    SbcAddress *both = g_new(SbcAddress, a->count + b->count);
    memcpy(both, a->addresses, a->count * sizeof *both);
    memcpy(both + a->count, b->addresses, b->count * sizeof *both);
    const SbcMmePool *pool = sbc_network_pool(network, both, a->count + b->count);
    g_free(both);
    return pool;
}

G_STATIC_ASSERT(offsetof(SbcNetworkCell, cell) == 0); /* so cells compare as places */

const SbcNetworkCell *sbc_network_seal(SbcNetwork *network)
{
    GArray *rows = ((Owner *)network)->cells;
    g_array_sort(rows, sbc_compare_uint64); /* which is stable */
    SbcNetworkCell *cells = (void *)rows->data;
    const SbcNetworkCell *disputed = NULL;
    network->count = MIN(rows->len, 1);
    for (size_t i = 1; i < rows->len; i++) {
        SbcNetworkCell *first = &cells[network->count - 1];
        if (cells[i].cell != first->cell) {
            cells[network->count++] = cells[i];
            continue;
        }
        first->pool = unite_pools(network, first->pool, cells[i].pool);
        if (first->tac != cells[i].tac || first->position.latitude != cells[i].position.latitude ||
            first->position.longitude != cells[i].position.longitude)
            disputed = first;
    }
    return disputed;
}

const SbcNetworkCell *sbc_network_find(const SbcNetwork *network, SbcPlace cell)
{
    return network->count ? bsearch(&cell, network->cells, network->count, sizeof *network->cells,
                                    sbc_compare_uint64)
                          : NULL;
}

/* Takes over the places, which are sorted and distinct. */
static SbcSet keep_cells(SbcArena *arena, GArray *places)
{
    SbcSet set = { sbc_arena_copy(arena, places->data, places->len * sizeof(SbcPlace)), places->len,
                   SBC_CELLS };
    g_array_unref(places);
    return set;
}

SbcSet sbc_network_select(SbcArena *arena, const SbcNetwork *network, SbcCellTest test,
                          const void *context)
{
    GArray *places = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    for (size_t i = 0; i < network->count; i++) {
        if (test(&network->cells[i], context))
            g_array_append_vals(places, &network->cells[i].cell, 1);
    }
    return keep_cells(arena, places);
}

SbcSet sbc_network_filter(SbcArena *arena, const SbcNetwork *network, SbcSet cells,
                          SbcCellTest test, const void *context)
{
    GArray *places = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    for (size_t i = 0; i < cells.count; i++) {
        const SbcNetworkCell *cell = sbc_network_find(network, cells.items[i]);
        if (cell && (!test || test(cell, context)))
            g_array_append_vals(places, &cell->cell, 1);
    }
    return keep_cells(arena, places);
}

SbcSet sbc_network_tais(SbcArena *arena, const SbcNetwork *network, SbcSet cells)
{
    g_autoptr(GArray) tais = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    for (size_t i = 0; i < cells.count; i++) {
        const SbcNetworkCell *cell = sbc_network_find(network, cells.items[i]);
        if (cell && cell->has_tac &&
            (!tais->len || g_array_index(tais, SbcPlace, tais->len - 1) != sbc_tai_of(cell)))
            g_array_append_vals(tais, &(SbcPlace){ sbc_tai_of(cell) }, 1);
    }
    return sbc_set_of_array(arena, tais, SBC_TAIS);
}

SbcSet sbc_network_tais_of_enbs(SbcArena *arena, const SbcNetwork *network, SbcSet enbs)
{
    g_autoptr(GArray) tais = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    for (const SbcPlace *enb = enbs.items; enb && enb < enbs.items + enbs.count; enb++) {
        unsigned bits = sbc_enb_bits(*enb);
        for (size_t i = SBC_BISECT(k, network->count, network->cells[k].cell < *enb - bits);
             i < network->count && sbc_enb_of(network->cells[i].cell, bits) == *enb; i++) {
            const SbcNetworkCell *cell = &network->cells[i];
            g_array_append_vals(tais, &(SbcPlace){ sbc_tai_of(cell) }, cell->has_tac);
        }
    }
    return sbc_set_of_array(arena, tais, SBC_TAIS);
}

bool sbc_cell_is_in_tais(const SbcNetworkCell *cell, const void *context)
{
    const SbcSet *tais = context;
    return tais->count == 0 || (cell->has_tac && sbc_set_has(*tais, sbc_tai_of(cell)));
}

bool sbc_network_cells_of(SbcArena *arena, const SbcNetwork *network, const SbcArea *area,
                          SbcSet *cells)
{
    *cells = area->as[SBC_CELLS];
    if (cells->count)
        return true;
    if (area->as[SBC_EAIS].count || (area->as[SBC_TAIS].count && !network->has_tacs))
        return false;
    *cells = sbc_network_select(arena, network, sbc_cell_is_in_tais, &area->as[SBC_TAIS]);
    return true;
}

static const char *site_of(const SbcNetwork *network, SbcPlace place)
{
    const SbcNetworkCell *cell = network ? sbc_network_find(network, place) : NULL;
    return cell ? cell->site : NULL;
}

void sbc_network_append_cell(GString *out, const SbcNetwork *network, SbcPlace cell)
{
    sbc_place_append(out, SBC_CELLS, cell);
    const char *site = site_of(network, cell);
    if (site)
        g_string_append_printf(out, " (%s)", site);
}

void sbc_network_append_cells(GString *out, const SbcNetwork *network, SbcSet cells)
{
    g_string_append_printf(out, "%u cell%s", cells.count, sbc_plural(cells.count));
    size_t next = 0;
    for (int shown = 0; next < cells.count && shown < SITES_SHOWN; shown++) {
        size_t first = next++;
        const char *site = site_of(network, cells.items[first]);
        while (site && next < cells.count &&
               g_strcmp0(site, site_of(network, cells.items[next])) == 0)
            next++;
        g_string_append_printf(out, "%s%s%s", shown ? ", " : ": ", site ? site : "",
                               site ? " (" : "");
        sbc_place_append(out, SBC_CELLS, cells.items[first]);
        if (next - first > 1)
            g_string_append_printf(out, " and %zu more", next - first - 1);
        g_string_append(out, site ? ")" : "");
    }
    if (next < cells.count)
        g_string_append(out, ", ...");
}
