/* A request's cells against the table: their TAIs, and their MMEs. It needs no CAP message. */
#include "cbe/demand.h"

#include "expr/phrase.h"

typedef struct {
    SbcCbe *cbe;
    const SbcNetwork *network;
    SbcArena *scratch;
    /* One cell for each TAI and pool. They stand for an area that lists no cells, which spares a
     * look at the whole table for each request. See samples_of(). */
    SbcSet samples;
    bool knows_an_mme; /* the capture has an MME that the table names */
} Router;

static bool is_in_pool(const SbcNetworkCell *cell, const void *context)
{
    const SbcNode *node = context;
    for (size_t i = 0; cell->pool && i < cell->pool->count; i++) {
        if (sbc_node_has_address(node, &cell->pool->addresses[i]))
            return true;
    }
    return false;
}

static bool has_tac(const SbcNetworkCell *cell, G_GNUC_UNUSED const void *context)
{
    return cell->has_tac;
}

static guint hash_route(const void *key)
{
    const SbcNetworkCell *cell = key;
    return cell->tac ^ g_direct_hash(cell->pool) * 31;
}

static gboolean same_route(const void *a, const void *b)
{
    const SbcNetworkCell *x = a;
    const SbcNetworkCell *y = b;
    return x->pool == y->pool && x->has_tac == y->has_tac && sbc_tai_of(x) == sbc_tai_of(y);
}

static bool is_new_route(const SbcNetworkCell *cell, const void *seen)
{
    return g_hash_table_add((GHashTable *)seen, (void *)cell);
}

static SbcSet samples_of(Router *router)
{
    if (router->samples.count == 0) {
        g_autoptr(GHashTable) seen = g_hash_table_new(hash_route, same_route);
        router->samples =
            sbc_network_select(router->cbe->arena, router->network, is_new_route, seen);
    }
    return router->samples;
}

static void survey_pools(Router *router)
{
    const SbcTrace *trace = router->cbe->trace;
    for (guint i = 0; i < trace->pairs->len; i++) {
        const SbcNode *mme =
            &trace->topology->nodes[((const SbcPair *)trace->pairs->pdata[i])->mme];
        router->knows_an_mme |= sbc_network_filter(router->scratch, router->network,
                                                   samples_of(router), is_in_pool, mme)
                                    .count > 0;
    }
}

/* The cells of a list, of which the samples stand for those of TAIs, or of no list. */
static SbcSet cells_of(Router *router, SbcSet listed)
{
    if (listed.count && listed.kind != SBC_TAIS)
        return listed.kind == SBC_CELLS ? listed : (SbcSet){ .kind = SBC_CELLS };
    return sbc_network_filter(router->scratch, router->network, samples_of(router),
                              sbc_cell_is_in_tais, &listed);
}

static bool is_routed_by(const SbcNetworkCell *cell, const void *tais)
{
    return cell->pool && (!cell->has_tac || sbc_cell_is_in_tais(cell, tais));
}

/* Those of its area to which its List-of-TAIs leads. */
static SbcSet cells_to_route(Router *router, const SbcEvent *start)
{
    if (!start->as_request->area)
        return (SbcSet){ .kind = SBC_CELLS };
    SbcSet tais = sbc_places(start->message, SBC_IE_LIST_OF_TAIS);
    SbcSet cells = cells_of(router, sbc_places(start->message, SBC_IE_WARNING_AREA_LIST));
    return sbc_network_filter(router->scratch, router->network, cells, is_routed_by, &tais);
}

static void demand_mmes(Router *router, const SbcEvent *lead)
{
    SbcCbe *cbe = router->cbe;
    SbcEvents copies = lead->burst->events;
    SbcSet all = { .kind = SBC_CELLS };
    SbcSet reached = all;
    for (size_t i = 0; i < copies.count; i++) {
        SbcSet cells = cells_to_route(router, copies.items[i]);
        const SbcNode *mme = &cbe->trace->topology->nodes[copies.items[i]->pair->mme];
        all = sbc_set_union(router->scratch, all, cells);
        reached = sbc_set_union(
            router->scratch, reached,
            sbc_network_filter(router->scratch, router->network, cells, is_in_pool, mme));
    }
    if (all.count == 0)
        return;
    SbcSet missed = sbc_set_without(router->scratch, all, reached);
    SbcFinding finding = { .id = "network.mme.reached",
                           .says = "Each cell's MME, or one of its pool, gets the alert",
                           .topic = SBC_ABOUT_MISSING };
    if (!router->knows_an_mme) {
        finding.result = SBC_UNCHECKED;
        finding.actual = "no MME of the capture has an address that is in the table";
        finding.advice = "Give the table the addresses at which the CBC reaches the MMEs";
    } else if (missed.count) {
        const SbcMmePool *pool = sbc_network_find(router->network, missed.items[0])->pool;
        g_autoptr(GString) mmes = g_string_new(NULL);
        for (size_t i = 0; i < pool->count; i++)
            sbc_address_append(g_string_append(mmes, i ? " or " : ""), &pool->addresses[i]);
        finding.result = SBC_FAIL;
        finding.expected =
            sbc_arena_printf(cbe->arena, "a request with the cell and its TAI to %s, the mme in %s",
                             mmes->str, router->network->path);
        finding.actual =
            sbc_arena_printf(cbe->arena, "none for at least %s", sbc_cells_words(cbe, missed));
    }
    SbcTime timeout = cbe->trace->timeout;
    sbc_demand(cbe, lead, finding)->claim =
        sbc_claim_no_request(lead, NULL, lead->time - timeout, lead->time + timeout);
}

/* The first request that lists the place under that IE. */
static const SbcEvent *culprit_of(SbcEvents copies, SbcIeId ie, SbcPlace place)
{
    for (size_t i = 1;
         i < copies.count && !sbc_set_has(sbc_places(copies.items[0]->message, ie), place); i++) {
        if (sbc_set_has(sbc_places(copies.items[i]->message, ie), place))
            return copies.items[i];
    }
    return copies.items[0];
}

static void demand_known(Router *router, SbcEvents copies, SbcSet cells, SbcSet known)
{
    SbcCbe *cbe = router->cbe;
    SbcSet unknown = sbc_set_without(router->scratch, cells, known);
    SbcFinding finding = {
        .id = "network.Warning-Area-List.known",
        .says = "Every listed cell is in the table of cells",
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_WARNING_AREA_LIST,
    };
    if (unknown.count) {
        SbcPlace misread = 0;
        finding.result = SBC_WARN;
        finding.expected = sbc_arena_printf(cbe->arena, "cells of %s", router->network->path);
        finding.actual = sbc_arena_printf(cbe->arena, "it lacks %s", sbc_cells_words(cbe, unknown));
        if (sbc_place_misread(SBC_CELLS, unknown.items[0], &misread) &&
            sbc_network_find(router->network, misread))
            finding.advice = "The table would match if its digits were read as hex: write 0x "
                             "before them, or (hex) in the heading";
    }
    sbc_demand(cbe,
               unknown.count ? culprit_of(copies, finding.ie, unknown.items[0]) : copies.items[0],
               finding);
}

static void demand_tais(Router *router, SbcEvents copies, SbcSet area, SbcSet tais)
{
    SbcCbe *cbe = router->cbe;
    bool lists_cells = area.kind == SBC_CELLS;
    SbcSet cells = cells_of(router, area);
    SbcSet needed = sbc_network_tais(router->scratch, router->network, cells);
    /* Some request must list both the cell and its TAI. */
    SbcSet unrouted = sbc_network_filter(router->scratch, router->network, cells, has_tac, NULL);
    for (size_t i = 0; i < copies.count; i++) {
        const SbcMessage *copy = copies.items[i]->message;
        SbcSet own = sbc_places(copy, SBC_IE_LIST_OF_TAIS);
        SbcSet listed = sbc_places(copy, SBC_IE_WARNING_AREA_LIST);
        unrouted = sbc_set_without(router->scratch, unrouted,
                                   sbc_network_filter(router->scratch, router->network,
                                                      cells_of(router, listed), sbc_cell_is_in_tais,
                                                      &own));
    }
    SbcFinding finding = {
        .id = "network.List-of-TAIs.complete",
        .says = "List-of-TAIs holds the TAI of every listed cell",
        .expected = sbc_arena_printf(cbe->arena, "%s, by the tac in %s",
                                     sbc_phrase_places(cbe->arena, needed), router->network->path),
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_LIST_OF_TAIS,
    };
    if (needed.count == 0)
        return;
    if (unrouted.count) {
        SbcPlace misread = 0;
        finding.result = SBC_FAIL;
        finding.actual = sbc_arena_printf(
            cbe->arena, "it lacks %s, of %s",
            sbc_phrase_places(cbe->arena,
                              sbc_network_tais(router->scratch, router->network, unrouted)),
            lists_cells ? sbc_cells_words(cbe, unrouted) : "the area");
        if (sbc_place_misread(SBC_TAIS, tais.items[0], &misread) && misread != tais.items[0] &&
            sbc_set_has(needed, misread))
            finding.advice = "The table would match if its TACs were read as hex: write 0x before "
                             "them, or (hex) in the heading";
    }
    sbc_demand(cbe,
               unrouted.count ? culprit_of(copies, SBC_IE_WARNING_AREA_LIST, unrouted.items[0])
                              : copies.items[0],
               finding);

    /* A stop may name all of its alert's TAIs, and a cell that the table lacks may be in any. */
    if (copies.items[0]->kind == SBC_STOP_REQUEST || !lists_cells ||
        sbc_network_filter(router->scratch, router->network, cells, has_tac, NULL).count <
            cells.count)
        return;
    SbcSet surplus = sbc_set_without(router->scratch, tais, needed);
    finding.id = "network.List-of-TAIs.surplus";
    finding.says = "List-of-TAIs holds only TAIs of listed cells";
    finding.result = surplus.count ? SBC_WARN : SBC_PASS;
    finding.actual = surplus.count ? sbc_arena_printf(cbe->arena, "also %s",
                                                      sbc_phrase_places(cbe->arena, surplus))
                                   : NULL;
    finding.advice = NULL;
    sbc_demand(cbe,
               surplus.count ? culprit_of(copies, finding.ie, surplus.items[0]) : copies.items[0],
               finding);
    sbc_settle(cbe, copies.items[0], SBC_SETTING_TAIS);
}

static void route(Router *router, const SbcEvent *lead)
{
    SbcEvents copies = lead->burst->events;
    bool has_tais = true;
    bool is_refused = true;
    for (size_t i = 0; i < copies.count; i++) {
        has_tais &= sbc_places(copies.items[i]->message, SBC_IE_LIST_OF_TAIS).count > 0;
        is_refused &= sbc_is_refused(copies.items[i]);
    }
    /* A test has the CBC name what the network lacks, to see the MME refuse it. */
    if (is_refused || lead->account == SBC_AS_IGNORED)
        return;
    SbcSet cells = sbc_events_places(router->scratch, copies, SBC_IE_WARNING_AREA_LIST);
    bool is_start = lead->kind == SBC_START_REQUEST;
    if (cells.kind == SBC_CELLS && is_start)
        demand_known(router, copies, cells,
                     sbc_network_filter(router->scratch, router->network, cells, NULL, NULL));
    /* A stop that repeats the TAIs of its start repeats any mistake in them too. */
    bool repeats =
        lead->start && sbc_same_ie(lead->message, lead->start->message, SBC_IE_LIST_OF_TAIS);
    if (cells.count && has_tais && !repeats)
        demand_tais(router, copies, cells,
                    sbc_events_places(router->scratch, copies, SBC_IE_LIST_OF_TAIS));
    if (is_start && router->network->has_pools)
        demand_mmes(router, lead);
}

void sbc_demand_routing(SbcCbe *cbe)
{
    g_autoptr(SbcArena) scratch = sbc_arena_new();
    Router router = { cbe, cbe->trace->settings->network, .scratch = scratch };
    if (router.network->has_pools)
        survey_pools(&router);
    static const SbcKind kinds[] = { SBC_START_REQUEST, SBC_STOP_REQUEST };
    for (size_t k = 0; k < G_N_ELEMENTS(kinds); k++) {
        SbcEvents leads = cbe->trace->leads[kinds[k]];
        for (size_t i = 0; i < leads.count; i++) {
            route(&router, leads.items[i]);
            sbc_arena_reset(scratch);
        }
    }
}
