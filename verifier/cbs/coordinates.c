#include "cbs/coordinates.h"

#include "base/text.h"
#include "cbs/why.h"

enum {
    TAG_WAIT = 1,
    TAG_POLYGON,
    TAG_CIRCLE,

    WAIT_OCTETS = 3,
    ANGLE_BITS = SBC_POINT_BITS / 2,
    RADIUS_BITS = 20,
    LEAST_CORNERS = 3,
};

static uint32_t bits_at(const uint8_t *octets, size_t first, unsigned count)
{
    uint32_t bits = 0;
    for (size_t bit = first; bit < first + count; bit++)
        bits = bits << 1 | (octets[bit / 8] >> (7 - bit % 8) & 1);
    return bits;
}

/* The item must be long enough for the points. */
static SbcShape *add_shape(SbcCoordinates *coordinates, const uint8_t *item, size_t points)
{
    SbcShape *shape = &coordinates->shapes[coordinates->shape_count++];
    *shape = (SbcShape){ .first = (uint16_t)coordinates->point_count, .count = (uint16_t)points };
    const uint8_t *value = item + SBC_SHAPE_HEADER_OCTETS;
    for (size_t bit = 0; bit < points * SBC_POINT_BITS; bit += SBC_POINT_BITS)
        coordinates->points[coordinates->point_count++] = (SbcPoint){
            bits_at(value, bit, ANGLE_BITS) * SBC_LATITUDE_STEP - 90,
            bits_at(value, bit + ANGLE_BITS, ANGLE_BITS) * SBC_LONGITUDE_STEP - 180,
        };
    return shape;
}

/* Whether the item's length, which is at least its header's, suits its tag. */
static bool check_length(unsigned tag, size_t length, size_t points, GString *why)
{
    size_t wanted = tag == TAG_WAIT ? WAIT_OCTETS
                    : tag == TAG_CIRCLE
                        ? SBC_CIRCLE_OCTETS
                        : SBC_SHAPE_HEADER_OCTETS + (points * SBC_POINT_BITS + 7) / 8;
    if (tag == TAG_POLYGON && points < LEAST_CORNERS)
        return sbc_say_why(why, "is a polygon of %zu point%s, but one needs %d", points,
                           sbc_plural(points), LEAST_CORNERS);
    if (length == wanted)
        return true;
    if (tag == TAG_POLYGON)
        return sbc_say_why(why, "is a polygon of %zu octets, but %zu points take %zu", length,
                           points, wanted);
    return sbc_say_why(why, "is a %s of %zu octets, but one takes %zu",
                       tag == TAG_WAIT ? "waiting time" : "circle", length, wanted);
}

/* Reads the item at `*offset` and moves past it. `why` gets what is said of a bad one. */
static bool read_item(const uint8_t *octets, size_t size, size_t *offset,
                      SbcCoordinates *coordinates, GString *why)
{
    const uint8_t *item = octets + *offset;
    size_t left = size - *offset;
    if (left < SBC_SHAPE_HEADER_OCTETS)
        return sbc_say_why(why, "ends within its header");
    unsigned tag = bits_at(item, 0, 4);
    size_t length = bits_at(item, 4, 10);
    /* A phone that meets an unknown tag drops all the shapes, so it cannot be skipped. */
    if (tag < TAG_WAIT || tag > TAG_CIRCLE)
        return sbc_say_why(
            why, "has tag %u, which is no waiting time (1), polygon (2) or circle (3)", tag);
    if (length < SBC_SHAPE_HEADER_OCTETS)
        return sbc_say_why(why, "has length %zu, but a length includes the 2 octets of the header",
                           length);
    if (length > left)
        return sbc_say_why(why, "claims %zu octets but ends after %zu", length, left);
    size_t points = (length - SBC_SHAPE_HEADER_OCTETS) * 8 / SBC_POINT_BITS;
    if (!check_length(tag, length, points, why))
        return false;

    const uint8_t *value = item + SBC_SHAPE_HEADER_OCTETS;
    if (tag == TAG_WAIT) {
        coordinates->wait = value[0];
    } else {
        SbcShape *shape = add_shape(coordinates, item, points);
        shape->offset = (uint16_t)*offset;
        shape->size = (uint16_t)length;
        shape->is_circle = tag == TAG_CIRCLE;
        if (shape->is_circle)
            shape->radius = bits_at(value, SBC_POINT_BITS, RADIUS_BITS) * SBC_RADIUS_STEP;
    }
    *offset += length;
    return true;
}

bool sbc_coordinates_read(const uint8_t *octets, size_t size, SbcCoordinates *coordinates,
                          GString *why)
{
    coordinates->wait = -1;
    coordinates->shape_count = coordinates->point_count = 0;
    if (size == 0 || size > SBC_MOST_COORDINATE_OCTETS)
        return sbc_say_why(why, "there are %zu octets, but there must be 1 to %d", size,
                           SBC_MOST_COORDINATE_OCTETS);
    for (size_t offset = 0, number = 1; offset < size; number++) {
        if (!read_item(octets, size, &offset, coordinates, NULL)) {
            sbc_say_why(why, "item %zu, at octet %zu, ", number, offset + 1);
            return read_item(octets, size, &offset, coordinates, why);
        }
    }
    return true;
}

/* With a point for its decimal mark, whatever Wireshark's locale is. */
static void append_decimal(GString *out, const char *format, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(out, g_ascii_formatd(digits, sizeof digits, format, number));
}

void sbc_point_append(GString *out, SbcPoint point)
{
    append_decimal(out, "%.5f", point.latitude);
    g_string_append_c(out, ',');
    append_decimal(out, "%.5f", point.longitude);
}

void sbc_shape_append(GString *out, const SbcCoordinates *coordinates, const SbcShape *shape,
                      size_t most_items)
{
    const SbcPoint *points = &coordinates->points[shape->first];
    if (shape->is_circle) {
        g_string_append(out, "circle of ");
        append_decimal(out, "%.11g", shape->radius);
        g_string_append(out, " km around ");
        sbc_point_append(out, points[0]);
        return;
    }
    g_string_append_printf(out, "polygon of %u points", shape->count);
    for (size_t i = 0; i < MIN(shape->count, most_items); i++)
        sbc_point_append(g_string_append(out, i ? " " : ": "), points[i]);
    if (most_items > 0 && shape->count > most_items)
        g_string_append(out, " ...");
}

static void append_counts(GString *out, const SbcCoordinates *coordinates)
{
    size_t circles = 0;
    for (size_t i = 0; i < coordinates->shape_count; i++)
        circles += coordinates->shapes[i].is_circle;
    size_t polygons = coordinates->shape_count - circles;
    if (polygons)
        g_string_append_printf(out, "%zu polygon%s", polygons, sbc_plural(polygons));
    if (circles)
        g_string_append_printf(out, "%s%zu circle%s", polygons ? " and " : "", circles,
                               sbc_plural(circles));
}

void sbc_coordinates_append(GString *out, const SbcCoordinates *coordinates, size_t most_items)
{
    size_t count = coordinates->shape_count;
    if (count == 0)
        g_string_append(out, "no shape");
    else if (most_items == 0)
        append_counts(out, coordinates);
    for (size_t i = 0; i < MIN(count, most_items); i++)
        sbc_shape_append(g_string_append(out, i ? "; " : ""), coordinates, &coordinates->shapes[i],
                         most_items);
    if (most_items > 0 && count > most_items)
        g_string_append_printf(out, "; and %zu more", count - most_items);
    if (coordinates->wait == SBC_DEFAULT_WAIT)
        g_string_append(out, "; the phone's own wait for a position");
    else if (coordinates->wait >= 0)
        g_string_append_printf(out, "; wait up to %d s for a position", coordinates->wait);
}
