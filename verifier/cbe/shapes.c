/* A start's Warning-Area-Coordinates against its block's polygons and circles. */
#include "cbe/demand.h"

#include <math.h>

#define ROUNDING 1e-9

static bool is_within_a_step(SbcPoint a, SbcPoint b)
{
    return fabs(a.latitude - b.latitude) <= SBC_LATITUDE_STEP + ROUNDING &&
           fabs(sbc_east_of(a.longitude, b.longitude)) <= SBC_LONGITUDE_STEP + ROUNDING;
}

/* Whether `sent` goes round `asked` from that corner. Either may dwell on a corner, since one
 * may be closed, and two corners may round to one. */
static bool goes_round(const SbcFigure *sent, const SbcFigure *asked, size_t first, size_t stride)
{
    size_t passed = 0;
    for (size_t i = 0; i < sent->count; i++) {
        size_t before = passed;
        while (passed <= asked->count &&
               is_within_a_step(sent->points[i],
                                asked->points[(first + passed * stride) % asked->count]))
            passed++;
        if (passed == before &&
            (passed == 0 ||
             !is_within_a_step(sent->points[i],
                               asked->points[(first + (passed - 1) * stride) % asked->count])))
            return false;
    }
    return passed >= asked->count;
}

/* A polygon may begin at any corner, and go round either way. */
static bool is_same_figure(const SbcFigure *sent, const SbcFigure *asked)
{
    if ((sent->count == 1) != (asked->count == 1) ||
        fabs(sent->radius - asked->radius) > SBC_RADIUS_STEP + ROUNDING)
        return false;
    for (size_t first = 0; first < asked->count; first++) {
        if (goes_round(sent, asked, first, 1) || goes_round(sent, asked, first, asked->count - 1))
            return true;
    }
    return false;
}

static SbcFigure figure_of(const SbcCoordinates *coordinates, size_t index)
{
    const SbcShape *shape = &coordinates->shapes[index];
    return (SbcFigure){ &coordinates->points[shape->first], shape->count, shape->radius };
}

/* What differs, or NULL. */
static const char *compare(SbcCbe *cbe, const SbcCoordinates *coordinates, SbcFigures asked)
{
    bool is_asked[G_N_ELEMENTS(coordinates->shapes)] = { false };
    size_t unsent = 0;
    for (size_t k = 0; k < asked.count; k++) {
        bool is_sent = false;
        for (size_t i = 0; i < coordinates->shape_count; i++) {
            SbcFigure sent = figure_of(coordinates, i);
            if (is_same_figure(&sent, &asked.items[k]))
                is_sent = is_asked[i] = true;
        }
        unsent += !is_sent;
    }
    for (size_t i = 0; i < coordinates->shape_count; i++) {
        if (is_asked[i])
            continue;
        g_autoptr(GString) words = g_string_new("a ");
        sbc_shape_append(words, coordinates, &coordinates->shapes[i], 4);
        return sbc_arena_printf(cbe->arena, "%s, which is none of them", words->str);
    }
    return unsent ? sbc_arena_printf(cbe->arena, "%zu of them left out", unsent) : NULL;
}

void sbc_demand_shapes(SbcCbe *cbe, const SbcEvent *start)
{
    const SbcCapPairing *pairing = sbc_pairing_of(cbe->trace->cap, start);
    SbcCoordinates coordinates;
    if (pairing->is_sequel || !sbc_coordinates(start->message, &coordinates))
        return;
    const SbcCapBlock *block = pairing->block;
    const SbcCapInfo *info = block->info;
    const char *place = sbc_cap_place(cbe, info->message, info->line);
    SbcFinding finding = {
        .id = "cap.Warning-Area-Coordinates.value",
        .says = "The coordinates lie within one step of the CAP message's shapes",
        .result = SBC_UNCHECKED,
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_WARNING_AREA_COORDINATES,
    };
    if (info->bad_figure) {
        finding.actual = info->bad_figure;
    } else if (info->figures.count == 0) {
        finding.actual =
            sbc_arena_printf(cbe->arena, "the block in %s has no polygon or circle", place);
    } else {
        finding.expected =
            sbc_arena_printf(cbe->arena, "the polygons and circles of the block in %s", place);
        finding.actual = compare(cbe, &coordinates, info->figures);
        if (finding.actual &&
            !compare(cbe, &coordinates, sbc_cap_block_area(cbe->arena, block).figures))
            finding.actual = NULL;
        finding.result = finding.actual ? SBC_WARN : SBC_PASS;
    }
    sbc_demand(cbe, start, finding);
}
