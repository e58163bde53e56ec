#include "network/region.h"

#include "network/bands.h"

#include <math.h>

/* A figure on a map that goes on beyond 180 degrees, so that no edge is cut. */
typedef struct {
    SbcPoint *corners; /* ending with the first again; or a circle's centre */
    size_t edge_count; /* 0 for a circle */
    double radius;
    double west, east;
    SbcBands edges;
} Outline;

struct SbcRegion {
    Outline *outlines;
    size_t count;
    SbcBands bands;
};

static SbcLatitudes around(SbcPoint point, double km)
{
    return (SbcLatitudes){ point.latitude - km / SBC_KM_PER_DEGREE,
                           point.latitude + km / SBC_KM_PER_DEGREE };
}

/* The degrees of longitude that a distance may span from a point. */
static double longitudes_in(SbcPoint point, double km)
{
    double farthest = fabs(point.latitude) + km / SBC_KM_PER_DEGREE;
    return farthest < 90 ? km / sbc_km_per_longitude(farthest) : 180;
}

static SbcLatitudes draw_circle(SbcArena *arena, const SbcFigure *figure, Outline *outline)
{
    SbcPoint centre = figure->points[0];
    double half_width = longitudes_in(centre, figure->radius);
    *outline = (Outline){ .corners = sbc_arena_copy(arena, &centre, sizeof centre),
                          .radius = figure->radius,
                          .west = centre.longitude - half_width,
                          .east = centre.longitude + half_width };
    return around(centre, figure->radius);
}

static SbcLatitudes draw_polygon(SbcArena *arena, const SbcFigure *figure, Outline *outline)
{
    SbcPoint *corners = sbc_arena_array(arena, SbcPoint, figure->count + 4);
    SbcPoint first = corners[0] = figure->points[0];
    size_t edges = figure->count;
    for (size_t i = 1; i <= edges; i++) {
        SbcPoint next = figure->points[i % edges];
        double before = corners[i - 1].longitude;
        corners[i] = (SbcPoint){ next.latitude, before + sbc_east_of(next.longitude, before) };
    }
    double end = corners[edges].longitude;
    if (fabs(end - first.longitude) > 180) { /* it goes round a pole */
        double pole = copysign(90, first.latitude);
        corners[++edges] = (SbcPoint){ pole, end };
        corners[++edges] = (SbcPoint){ pole, first.longitude };
        corners[++edges] = first;
    }

    *outline = (Outline){ corners, edges, .west = first.longitude, .east = first.longitude };
    SbcLatitudes *spans = sbc_arena_array(arena, SbcLatitudes, edges);
    for (size_t i = 0; i < edges; i++) {
        spans[i] = (SbcLatitudes){ MIN(corners[i].latitude, corners[i + 1].latitude),
                                   MAX(corners[i].latitude, corners[i + 1].latitude) };
        outline->west = MIN(outline->west, corners[i].longitude);
        outline->east = MAX(outline->east, corners[i].longitude);
    }
    outline->edges = sbc_bands_of(arena, spans, edges);
    return outline->edges.all;
}

const SbcRegion *sbc_region_new(SbcArena *arena, SbcFigures figures)
{
    SbcRegion *region = sbc_arena_array(arena, SbcRegion, 1);
    region->outlines = sbc_arena_array(arena, Outline, figures.count);
    region->count = figures.count;
    SbcLatitudes *spans = sbc_arena_array(arena, SbcLatitudes, figures.count);
    for (size_t i = 0; i < figures.count; i++) {
        const SbcFigure *figure = &figures.items[i];
        spans[i] =
            (figure->count == 1 ? draw_circle : draw_polygon)(arena, figure, &region->outlines[i]);
    }
    region->bands = sbc_bands_of(arena, spans, figures.count);
    return region;
}

/* Puts the point on the outline's map. False if it is over `margin` degrees to either side. */
static bool is_abreast(const Outline *outline, SbcPoint *point, double margin)
{
    double middle = (outline->west + outline->east) / 2;
    point->longitude = middle + sbc_east_of(point->longitude, middle);
    return point->longitude >= outline->west - margin && point->longitude <= outline->east + margin;
}

static bool holds(const Outline *outline, SbcPoint point)
{
    if (!is_abreast(outline, &point, 0))
        return false;
    if (outline->edge_count == 0)
        return sbc_distance(point, outline->corners[0]) <= outline->radius * (1 - SBC_SPHERE_ERROR);
    bool inside = false;
    SbcBandItems edges = sbc_bands_find(&outline->edges, around(point, 0));
    for (; edges.next != edges.end; edges.next++) {
        SbcPoint from = outline->corners[*edges.next];
        SbcPoint to = outline->corners[*edges.next + 1];
        if ((from.latitude > point.latitude) == (to.latitude > point.latitude))
            continue;
        double along = (point.latitude - from.latitude) / (to.latitude - from.latitude);
        inside ^= point.longitude < from.longitude + along * (to.longitude - from.longitude);
    }
    return inside;
}

bool sbc_region_holds(const SbcRegion *region, SbcPoint point)
{
    SbcBandItems found = sbc_bands_find(&region->bands, around(point, 0));
    for (; found.next != found.end; found.next++) {
        if (holds(&region->outlines[*found.next], point))
            return true;
    }
    return false;
}

static bool is_near(const Outline *outline, SbcPoint point, double km, double longitudes)
{
    if (outline->edge_count == 0)
        return sbc_distance(point, outline->corners[0]) <=
               outline->radius * (1 + SBC_SPHERE_ERROR) + km;
    if (!is_abreast(outline, &point, longitudes))
        return false;
    SbcBandItems edges = sbc_bands_find(&outline->edges, around(point, km));
    for (; edges.next != edges.end; edges.next++) {
        SbcPoint from = outline->corners[*edges.next];
        SbcPoint to = outline->corners[*edges.next + 1];
        double aside = fabs(sbc_east_of(point.longitude, (from.longitude + to.longitude) / 2));
        if (aside <= longitudes + fabs(to.longitude - from.longitude) / 2 &&
            sbc_distance_to_edge(point, from, to) <= km)
            return true;
    }
    return false;
}

bool sbc_region_is_within(const SbcRegion *region, SbcPoint point, double km)
{
    if (sbc_region_holds(region, point))
        return true;
    km *= 1 + SBC_SPHERE_ERROR;
    double longitudes = longitudes_in(point, km);
    SbcBandItems found = sbc_bands_find(&region->bands, around(point, km));
    for (; found.next != found.end; found.next++) {
        if (is_near(&region->outlines[*found.next], point, km, longitudes))
            return true;
    }
    return false;
}

double sbc_region_distance(const SbcRegion *region, SbcPoint point)
{
    double least = sbc_region_holds(region, point) ? 0 : INFINITY;
    for (const Outline *outline = region->outlines; outline < region->outlines + region->count;
         outline++) {
        if (outline->edge_count == 0)
            least = fmin(least, sbc_distance(point, outline->corners[0]) - outline->radius);
        for (size_t i = 0; i < outline->edge_count; i++)
            least = fmin(least,
                         sbc_distance_to_edge(point, outline->corners[i], outline->corners[i + 1]));
    }
    return fmax(least, 0);
}
