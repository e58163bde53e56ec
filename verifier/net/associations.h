/* Finds the half that a packet belongs to, and the two halves that belong together.
 *
 * A stranger is a half that is not known to be SBc-AP. Only the most recent are remembered, in case
 * they turn out to be. */
#pragma once

#include "net/half.h"
#include "net/steady.h"

typedef struct {
    SbcTally *tally;
    const SbcSteady *clock;
    GArray *ports;       /* uint16_t: those of SBc-AP */
    GPtrArray *halves;   /* of SBc-AP, by flow; no stand-ins */
    size_t count;        /* of SBc-AP associations */
    GHashTable *by_key;  /* halves and strangers */
    GHashTable *by_path; /* the SBc-AP half that last took to a path */
    GHashTable *alone;   /* by ports, a GQueue of the SBc-AP halves with no peer, newest first */
    GQueue strangers;    /* the most recently used first */
} SbcAssociations;

void sbc_associations_init(SbcAssociations *table, SbcTally *tally, const SbcSteady *clock);
void sbc_associations_clear(SbcAssociations *table);

bool sbc_associations_has_port(const SbcAssociations *table, uint16_t port);

/* The half with these ports and tag, made if need be. A stranger lasts until the next call. */
SbcHalf *sbc_associations_get(SbcAssociations *table, SbcHalfKey key, const SbcPath *path);

/* Frees the half's ports and tag for a new association. */
void sbc_associations_retire(SbcAssociations *table, SbcHalf *half);

/* Notes that the half sent a packet on this path. True if an address is news. */
bool sbc_associations_travel(SbcAssociations *table, SbcHalf *half, const SbcPath *path);

/* Makes a stranger SBc-AP. */
void sbc_associations_adopt(SbcAssociations *table, SbcHalf *half);

/* Joins a half that is alone to its peer, if one is proven. That frees its stand-in. */
void sbc_associations_pair(SbcAssociations *table, SbcHalf *half);

/* The one half that could be the peer of this lone one, though nothing proves it; or NULL. */
SbcHalf *sbc_associations_guess(const SbcAssociations *table, const SbcHalf *half);

/* The SBc-AP half or stand-in that a packet on this path most likely belongs to, or NULL. */
SbcHalf *sbc_associations_on_path(const SbcAssociations *table, const SbcPath *path);
