/* Works out which ends of associations are the same node. */
#pragma once

#include "net/associations.h"

/* One end of an association: a sender, or the stand-in for one. Its `direction->index` is its place
 * in the array. */
typedef struct {
    const SbcDirection *direction;
    uint32_t same_as; /* an end known to be the same sender, or its own index */
    uint32_t node;    /* the result */
} SbcEnd;

/* Fills `nodes` (SbcNode, in the order of their first ends) and the `addresses` (SbcAddress) that
 * they point into, and gives each end its node. */
void sbc_find_nodes(const SbcAssociations *table, SbcEnd *ends, uint32_t count, GArray *nodes,
                    GArray *addresses);
