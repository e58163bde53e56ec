/* Finds what lies at a latitude, among many things that each span some latitudes. */
#pragma once

#include "base/arena.h"

typedef struct {
    double south, north;
} SbcLatitudes;

typedef struct {
    SbcLatitudes all;
    size_t count;
    uint32_t *starts; /* of each band's items, and their end */
    uint32_t *items;
} SbcBands;

/* Indexes into the spans. */
typedef struct {
    const uint32_t *next, *end;
} SbcBandItems;

/* There is at least one span. The memory is a small multiple of their number. */
SbcBands sbc_bands_of(SbcArena *arena, const SbcLatitudes *spans, size_t count);

/* Every span that meets these latitudes, and some more. For a single latitude, none comes twice. */
SbcBandItems sbc_bands_find(const SbcBands *bands, SbcLatitudes wanted);
