#include "network/globe.h"

#include <math.h>
#include <string.h>

#define RADIANS (G_PI / 180)

bool sbc_figures_equal(SbcFigures a, SbcFigures b)
{
    for (size_t i = 0; a.count == b.count && i < a.count; i++) {
        const SbcFigure *x = &a.items[i];
        const SbcFigure *y = &b.items[i];
        if (x->count != y->count || x->radius != y->radius ||
            memcmp(x->points, y->points, x->count * sizeof *x->points) != 0)
            return false;
    }
    return a.count == b.count;
}

double sbc_east_of(double longitude, double origin)
{
    double east = longitude - origin;
    return fabs(east) <= 180 ? east : remainder(east, 360);
}

double sbc_km_per_longitude(double latitude)
{
    return SBC_KM_PER_DEGREE * cos(latitude * RADIANS);
}

static double haversine(double degrees)
{
    double half = sin(degrees * RADIANS / 2);
    return half * half;
}

double sbc_distance(SbcPoint a, SbcPoint b)
{
    double share = haversine(a.latitude - b.latitude) + cos(a.latitude * RADIANS) *
                                                            cos(b.latitude * RADIANS) *
                                                            haversine(a.longitude - b.longitude);
    return 2 * asin(sqrt(CLAMP(share, 0, 1))) / RADIANS * SBC_KM_PER_DEGREE;
}

/* The nearest point is found on a flat map around `point`, which is true to scale close by. */
double sbc_distance_to_edge(SbcPoint point, SbcPoint from, SbcPoint to)
{
    double narrowing = cos(point.latitude * RADIANS);
    double north = to.latitude - from.latitude;
    double east = to.longitude - from.longitude;
    double y = point.latitude - from.latitude;
    double x = sbc_east_of(point.longitude, from.longitude + east / 2) + east / 2;
    double square = north * north + east * east * narrowing * narrowing;
    double along = square > 0 ? (y * north + x * east * narrowing * narrowing) / square : 0;
    along = CLAMP(along, 0, 1);
    return sbc_distance(point,
                        (SbcPoint){ from.latitude + along * north, from.longitude + along * east });
}

SbcPoint sbc_rim_point(const SbcFigure *circle, double turn)
{
    SbcPoint centre = circle->points[0];
    double latitude = centre.latitude + circle->radius * sin(2 * G_PI * turn) / SBC_KM_PER_DEGREE;
    double east = circle->radius * cos(2 * G_PI * turn) / sbc_km_per_longitude(centre.latitude);
    return (SbcPoint){ CLAMP(latitude, -90, 90), centre.longitude + CLAMP(east, -180, 180) };
}
