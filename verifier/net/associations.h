/* Finds the direction that a packet belongs to, and the two directions that belong together.
 *
 * A stranger is a direction that is not known to be SBc-AP. Only the most recent are remembered, in
 * case they turn out to be. */
#pragma once

#include "net/clock.h"
#include "net/direction.h"

typedef struct SbcAssociations {
    SbcTopologyStatus *status;
    const SbcClock *clock;
    GArray *ports;         /* uint16_t: those of SBc-AP */
    GPtrArray *directions; /* of SBc-AP, by flow; no stand-ins */
    size_t count;          /* of SBc-AP associations */
    GHashTable *by_key;    /* directions and strangers */
    GHashTable *by_path;   /* the SBc-AP direction that last took to a path */
    GHashTable *alone; /* by ports, a GQueue of the SBc-AP directions with no peer, newest first */
    GQueue strangers;  /* the most recently used first */
    bool has_sacks;    /* in some SBc-AP association, so no filter drops them */
} SbcAssociations;

void sbc_associations_init(SbcAssociations *table, SbcTopologyStatus *status,
                           const SbcClock *clock);
void sbc_associations_clear(SbcAssociations *table);

bool sbc_associations_has_port(const SbcAssociations *table, uint16_t port);

/* The direction with these ports and tag, made if need be. A stranger lasts until the next call. */
SbcDirection *sbc_associations_get(SbcAssociations *table, SbcDirectionKey key,
                                   const SbcPath *path);

/* Frees the direction's ports and tag for a new association. */
void sbc_associations_retire(SbcAssociations *table, SbcDirection *direction);

/* Notes that the direction sent a packet on this path. True if an address is news. */
bool sbc_associations_travel(SbcAssociations *table, SbcDirection *direction, const SbcPath *path);

/* Makes a stranger SBc-AP. */
void sbc_associations_adopt(SbcAssociations *table, SbcDirection *direction);

/* Joins a direction that is alone to its peer, if one is proven. That frees its stand-in. */
void sbc_associations_pair(SbcAssociations *table, SbcDirection *direction);

/* The one direction that could be the peer of this lone one, though nothing proves it; or NULL. */
SbcDirection *sbc_associations_guess(const SbcAssociations *table, const SbcDirection *direction);

/* The SBc-AP direction or stand-in that a packet on this path most likely belongs to, or NULL. */
SbcDirection *sbc_associations_on_path(const SbcAssociations *table, const SbcPath *path);
