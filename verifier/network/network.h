/* The operator's table of cells. It does not change once it is sealed, so threads may share it. */
#pragma once

#include "net/address.h"
#include "network/region.h"
#include "sbcap/set.h"

enum {
    SBC_MOST_NETWORK_CELLS = 2000000,
};

/* The MMEs that serve a cell, any of which will do. */
typedef struct {
    const SbcAddress *addresses;
    size_t count;
} SbcMmePool;

typedef struct {
    SbcPlace cell;
    SbcPoint position;
    const char *site;       /* its name, or NULL */
    const SbcMmePool *pool; /* NULL if it is not known. Equal pools are one */
    float radius;           /* in km; 0 if it is not known */
    uint16_t tac;
    bool has_tac, has_position;
} SbcNetworkCell;

typedef struct {
    const char *path;
    const SbcNetworkCell *cells; /* by place, once it is sealed */
    size_t count;
    bool has_positions, has_tacs, has_pools; /* some cell has */
} SbcNetwork;

SbcNetwork *sbc_network_new(const char *path);
SbcNetwork *sbc_network_ref(SbcNetwork *network);
void sbc_network_unref(SbcNetwork *network);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcNetwork, sbc_network_unref)

/* The network's own pool of those addresses, of which there is at least one. */
const SbcMmePool *sbc_network_pool(SbcNetwork *network, const SbcAddress *addresses, size_t count);

/* The site's name is copied. */
void sbc_network_add(SbcNetwork *network, const SbcNetworkCell *cell);

/* Of a cell that was added twice, the first stands, with the MMEs of both. Returns a cell whose
 * rows differ in anything else, or NULL. */
const SbcNetworkCell *sbc_network_seal(SbcNetwork *network);

/* NULL if the table lacks the cell. */
const SbcNetworkCell *sbc_network_find(const SbcNetwork *network, SbcPlace cell);

static inline SbcPlace sbc_tai_of(const SbcNetworkCell *cell)
{
    return sbc_tai(sbc_place_plmn(cell->cell), cell->tac);
}

typedef bool (*SbcCellTest)(const SbcNetworkCell *cell, const void *context);

/* A test whose context is an SbcSet of TAIs. An empty one stands for all. */
bool sbc_cell_is_in_tais(const SbcNetworkCell *cell, const void *context);

/* The table's cells that pass the test. */
SbcSet sbc_network_select(SbcArena *arena, const SbcNetwork *network, SbcCellTest test,
                          const void *context);

/* Those of some cells that are in the table, and pass the test if there is one. */
SbcSet sbc_network_filter(SbcArena *arena, const SbcNetwork *network, SbcSet cells,
                          SbcCellTest test, const void *context);

/* The TAIs of those of the cells that have one in the table. */
SbcSet sbc_network_tais(SbcArena *arena, const SbcNetwork *network, SbcSet cells);

/* The TAIs that the table gives the cells of those eNBs. */
SbcSet sbc_network_tais_of_enbs(SbcArena *arena, const SbcNetwork *network, SbcSet enbs);

/* The cells of an area: those that it lists, else the table's in its TAIs, else all. False for
 * emergency areas, and for TAIs where the table has none. */
bool sbc_network_cells_of(SbcArena *arena, const SbcNetwork *network, const SbcArea *area,
                          SbcSet *cells);

/* "001-01:0x1234501 (North mast)", or without a site or a network only the cell. */
void sbc_network_append_cell(GString *out, const SbcNetwork *network, SbcPlace cell);

/* "7 cells: North mast (001-01:0x1234501 and 2 more), ..." for the first few sites. */
void sbc_network_append_cells(GString *out, const SbcNetwork *network, SbcSet cells);
