/* Positions and distances on the Earth, which is taken for a sphere. */
#pragma once

#include "cbs/coordinates.h"

#define SBC_KM_PER_DEGREE 111.195 /* along a great circle */

/* A distance on the ellipsoid differs from ours by up to this share. */
#define SBC_SPHERE_ERROR 0.006

/* A polygon, or with one point a circle. A polygon does not repeat its first corner. Its edges are
 * straight in latitude and longitude, and take the short way round the globe. */
typedef struct {
    const SbcPoint *points;
    size_t count;
    double radius; /* of a circle, in km */
} SbcFigure;

typedef struct {
    const SbcFigure *items;
    size_t count;
} SbcFigures;

bool sbc_figures_equal(SbcFigures a, SbcFigures b);

/* How far east one longitude is of another, the short way: -180 to 180 degrees. */
double sbc_east_of(double longitude, double origin);

/* The km in a degree of longitude there. */
double sbc_km_per_longitude(double latitude);

/* In km. */
double sbc_distance(SbcPoint a, SbcPoint b);
double sbc_distance_to_edge(SbcPoint point, SbcPoint from, SbcPoint to);

/* The point on a circle's rim at that share of a turn. It is exact only for a small circle. */
SbcPoint sbc_rim_point(const SbcFigure *circle, double turn);
