/* Warning-Area-Coordinates: the polygons and circles outside which a phone does not show the alert
 * (TS 23.041 9.3.63; the layout is that of ATIS-0700041, as Android reads it). */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* What one unit on the wire is worth. A sender rounds a position down to a whole step. */
#define SBC_LATITUDE_STEP (180.0 / (1 << 22))  /* degrees */
#define SBC_LONGITUDE_STEP (360.0 / (1 << 22)) /* degrees */
#define SBC_RADIUS_STEP (1.0 / 64)             /* km */

enum {
    SBC_MOST_COORDINATE_OCTETS = 1024,
    SBC_POINT_BITS = 44,
    SBC_SHAPE_HEADER_OCTETS = 2,
    SBC_CIRCLE_OCTETS = 10, /* no shape is shorter */
    SBC_DEFAULT_WAIT = 255, /* leaves the wait to the phone */
};

/* In degrees north and east. */
typedef struct {
    double latitude, longitude;
} SbcPoint;

typedef struct {
    bool is_circle;
    /* Its part of `points`: a circle's centre, or 3 or more corners. The last corner may repeat
     * the first, or not. */
    uint16_t first, count;
    double radius;         /* of a circle, in km */
    uint16_t offset, size; /* of its octets, header included */
} SbcShape;

typedef struct {
    int wait; /* the longest wait for a position, in seconds; -1 if it is not given */
    size_t shape_count, point_count;
    SbcShape shapes[SBC_MOST_COORDINATE_OCTETS / SBC_CIRCLE_OCTETS];
    SbcPoint points[SBC_MOST_COORDINATE_OCTETS * 8 / SBC_POINT_BITS];
} SbcCoordinates;

/* False if the octets do not decode; `why`, if given, then gets the place and the reason. */
bool sbc_coordinates_read(const uint8_t *octets, size_t size, SbcCoordinates *coordinates,
                          GString *why);

/* "52.49997,13.29998", as CAP writes a point. */
void sbc_point_append(GString *out, SbcPoint point);

/* "circle of 2.5 km around POINT", or "polygon of 4 points: " and at most `most_items` of them. */
void sbc_shape_append(GString *out, const SbcCoordinates *coordinates, const SbcShape *shape,
                      size_t most_items);

/* At most `most_items` shapes, and the wait. With 0, the shapes are only counted. */
void sbc_coordinates_append(GString *out, const SbcCoordinates *coordinates, size_t most_items);
