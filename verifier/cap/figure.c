#include "cap/figure.h"

#include "base/error.h"

#include <math.h>
#include <string.h>

#define SPACE " \t\n"

enum {
    LEAST_CORNERS = 3,
    LARGEST_RADIUS = 20000, /* km: to the far side of the globe */
};

/* Moves past a decimal number and the white space after it. */
static bool take_number(const char **text, double *number)
{
    char *end = NULL;
    *number = g_ascii_strtod(*text, &end);
    if (end == *text || end > *text + strspn(*text, "+-.0123456789eE"))
        return false;
    *text = end + strspn(end, SPACE);
    return true;
}

static bool take_comma(const char **text)
{
    if (**text != ',')
        return false;
    *text += 1 + strspn(*text + 1, SPACE);
    return true;
}

static bool take_point(const char **text, size_t number, SbcPoint *point, GError **error)
{
    if (!take_number(text, &point->latitude) || !take_comma(text) ||
        !take_number(text, &point->longitude) || **text == ',')
        return sbc_fail(error, "its point %zu is not LATITUDE,LONGITUDE, such as 52.5,13.3",
                        number);
    if (fabs(point->latitude) > 90)
        return sbc_fail(
            error, "the latitude of its point %zu is beyond 90 degrees; CAP has the latitude first",
            number);
    if (fabs(point->longitude) > 180)
        return sbc_fail(error, "the longitude of its point %zu is beyond 180 degrees", number);
    return true;
}

static bool same_point(SbcPoint a, SbcPoint b)
{
    return a.latitude == b.latitude && a.longitude == b.longitude;
}

bool sbc_cap_polygon(SbcArena *arena, const char *text, SbcFigure *figure, GError **error)
{
    g_autoptr(GArray) read = g_array_new(FALSE, FALSE, sizeof(SbcPoint));
    SbcPoint first = { 0 };
    SbcPoint last = { 0 };
    for (size_t number = 1; *text; number++) {
        SbcPoint point = { 0 };
        if (!take_point(&text, number, &point, error))
            return false;
        if (number == 1 || !same_point(point, last))
            g_array_append_val(read, point);
        first = number == 1 ? point : first;
        last = point;
    }
    size_t count = read->len - (read->len > 1 && same_point(first, last));
    if (count < LEAST_CORNERS)
        return sbc_fail(error, "it needs %d corners, and has %zu", LEAST_CORNERS, count);
    *figure = (SbcFigure){ sbc_arena_copy(arena, read->data, count * sizeof first), count, 0 };
    return true;
}

bool sbc_cap_circle(SbcArena *arena, const char *text, SbcFigure *figure, GError **error)
{
    SbcPoint centre = { 0 };
    double radius = 0;
    if (!take_point(&text, 1, &centre, error))
        return false;
    if (!take_number(&text, &radius) || *text || radius < 0 || radius > LARGEST_RADIUS)
        return sbc_fail(error, "its centre is not followed by a radius of 0 to %d km",
                        LARGEST_RADIUS);
    *figure = (SbcFigure){ sbc_arena_copy(arena, &centre, sizeof centre), 1, radius };
    return true;
}
