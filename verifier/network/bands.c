#include "network/bands.h"

enum {
    BANDS_PER_SPAN = 8, /* on average, beyond its first */
};

static size_t band_of(const SbcBands *bands, double latitude)
{
    double height = bands->all.north - bands->all.south;
    double band = height > 0 ? (latitude - bands->all.south) / height * (double)bands->count : 0;
    return (size_t)CLAMP(band, 0, (double)bands->count - 1);
}

SbcBands sbc_bands_of(SbcArena *arena, const SbcLatitudes *spans, size_t count)
{
    SbcBands bands = { .all = spans[0] };
    double covered = 0;
    for (size_t i = 0; i < count; i++) {
        bands.all.south = MIN(bands.all.south, spans[i].south);
        bands.all.north = MAX(bands.all.north, spans[i].north);
        covered += spans[i].north - spans[i].south;
    }
    double depth = covered > 0 ? covered / (bands.all.north - bands.all.south) : 0;
    bands.count = 1 + (size_t)((double)count * BANDS_PER_SPAN / MAX(depth, BANDS_PER_SPAN));

    /* Each start first counts its band's items, then becomes their end, and then their start. */
    bands.starts = sbc_arena_array(arena, uint32_t, bands.count + 1);
    for (size_t i = 0; i < count; i++) {
        for (size_t band = band_of(&bands, spans[i].south); band <= band_of(&bands, spans[i].north);
             band++)
            bands.starts[band]++;
    }
    for (size_t band = 1; band <= bands.count; band++)
        bands.starts[band] += bands.starts[band - 1];
    bands.items = sbc_arena_array(arena, uint32_t, bands.starts[bands.count]);
    for (size_t i = 0; i < count; i++) {
        for (size_t band = band_of(&bands, spans[i].south); band <= band_of(&bands, spans[i].north);
             band++)
            bands.items[--bands.starts[band]] = (uint32_t)i;
    }
    return bands;
}

SbcBandItems sbc_bands_find(const SbcBands *bands, SbcLatitudes wanted)
{
    if (wanted.north < bands->all.south || wanted.south > bands->all.north)
        return (SbcBandItems){ 0 };
    return (SbcBandItems){ bands->items + bands->starts[band_of(bands, wanted.south)],
                           bands->items + bands->starts[band_of(bands, wanted.north) + 1] };
}
