/* A map of a run's area, in SVG: the CAP message's shapes, and a mark for each site. Sites that
 * are too close to tell apart share the gravest of their marks, which bounds the size. */
#include "report/enbs.h"
#include "report/escape.h"
#include "report/html.h"

#include <math.h>

/* In pixels. */
enum {
    WIDTH = 720,
    HEIGHT = 440,
    MARGIN = 36,
    PITCH = 8, /* of the squares that have one mark each */
    COLUMNS = WIDTH / PITCH,
    ROWS = HEIGHT / PITCH,
    FOOT = 30, /* for the legend */
    LONGEST_SCALE = 150,
    LABEL_WIDTH = 110,
    LABEL_HEIGHT = 14,
};

enum {
    MOST_LABELS = 8,
    MOST_MAPS = 4, /* for one run */
    RIM_POINTS = 72,
};

#define LEAST_KM 2.0 /* that a map spans */

/* By rising gravity. */
typedef enum {
    NO_MARK,
    OTHER,
    CONFIRMED,
    REQUESTED,
    BEYOND,
    MISSING,
    MARK_LIMIT,
} Mark;

/* They differ in form, so that they read without colour. */
static const struct {
    const char *name;
    const char *path; /* from its centre */
} marks[MARK_LIMIT] = {
    [OTHER] = { "other", "h0" },
    [CONFIRMED] = { "confirmed", "h0" },
    [REQUESTED] = { "requested", "m-3-3h6v6h-6z" },
    [BEYOND] = { "beyond", "m0-6l5 10h-10z" },
    [MISSING] = { "missing", "m-4-4l8 8m0-8l-8 8" },
};

typedef struct {
    long x, y;
} Pixel;

typedef struct {
    Mark mark;
    Pixel at;
    const char *site;
} Square;

typedef struct {
    const SbcNetwork *network;
    SbcFigures figures;
    SbcSet cells[MARK_LIMIT];
    size_t counts[MARK_LIMIT];
    bool has_extent;
    SbcPoint origin;                 /* longitudes count from it, so that 180 degrees is no edge */
    double south, north, west, east; /* of all that must be shown */
    double km_per_longitude, pixels_per_km;
    Square squares[ROWS][COLUMNS];
} Map;

/* A polygon's corners, or points on a circle's rim. */
static size_t outline_size(const SbcFigure *figure)
{
    return figure->count > 1 ? figure->count : RIM_POINTS;
}

static SbcPoint outline_point(const SbcFigure *figure, size_t index)
{
    return figure->count > 1 ? figure->points[index]
                             : sbc_rim_point(figure, (double)index / RIM_POINTS);
}

static void include(Map *map, SbcPoint point)
{
    if (!map->has_extent) {
        map->origin = point;
        map->south = map->north = point.latitude;
    }
    map->has_extent = true;
    double east = sbc_east_of(point.longitude, map->origin.longitude);
    map->south = MIN(map->south, point.latitude);
    map->north = MAX(map->north, point.latitude);
    map->west = MIN(map->west, east);
    map->east = MAX(map->east, east);
}

/* False if no site has a position. */
static bool frame(Map *map)
{
    for (const SbcFigure *figure = map->figures.items;
         map->figures.count && figure < map->figures.items + map->figures.count; figure++) {
        for (size_t i = 0; i < outline_size(figure); i++)
            include(map, outline_point(figure, i));
    }
    for (Mark mark = REQUESTED; mark < MARK_LIMIT; mark++) {
        for (size_t i = 0; i < map->cells[mark].count; i++) {
            const SbcNetworkCell *cell = sbc_network_find(map->network, map->cells[mark].items[i]);
            if (cell && cell->has_position)
                include(map, cell->position);
        }
    }
    map->km_per_longitude = sbc_km_per_longitude((map->south + map->north) / 2);
    double across = MAX((map->east - map->west) * map->km_per_longitude, LEAST_KM);
    double up = MAX((map->north - map->south) * SBC_KM_PER_DEGREE, LEAST_KM);
    map->pixels_per_km = MIN((WIDTH - 2 * MARGIN) / across, (HEIGHT - 2 * MARGIN) / up);
    return map->has_extent;
}

static Pixel project(const Map *map, SbcPoint point)
{
    double east = sbc_east_of(point.longitude, map->origin.longitude) - (map->west + map->east) / 2;
    double north = point.latitude - (map->south + map->north) / 2;
    return (Pixel){ lround(WIDTH / 2.0 + east * map->km_per_longitude * map->pixels_per_km),
                    lround(HEIGHT / 2.0 - north * SBC_KM_PER_DEGREE * map->pixels_per_km) };
}

static Mark mark_of(const Map *map, SbcPlace cell)
{
    if (sbc_set_has(map->cells[MISSING], cell))
        return MISSING;
    if (sbc_set_has(map->cells[BEYOND], cell))
        return BEYOND;
    if (!sbc_set_has(map->cells[REQUESTED], cell))
        return OTHER;
    return sbc_set_has(map->cells[CONFIRMED], cell) ? CONFIRMED : REQUESTED;
}

static void place_sites(Map *map)
{
    for (const SbcNetworkCell *cell = map->network->cells;
         cell < map->network->cells + map->network->count; cell++) {
        Pixel at = project(map, cell->position);
        if (!cell->has_position || at.x < 0 || at.x >= WIDTH || at.y < 0 || at.y >= HEIGHT)
            continue;
        Mark mark = mark_of(map, cell->cell);
        Square *square = &map->squares[at.y / PITCH][at.x / PITCH];
        map->counts[mark]++;
        if (mark > square->mark)
            *square = (Square){ mark, at, cell->site };
    }
}

static void put_figures(GString *out, const Map *map)
{
    for (size_t k = 0; k < map->figures.count; k++) {
        const SbcFigure *figure = &map->figures.items[k];
        Pixel last = project(map, outline_point(figure, 0));
        g_string_append_printf(out, "<path class=\"shape\" d=\"M%ld %ld", last.x, last.y);
        for (size_t i = 1; i < outline_size(figure); i++) {
            Pixel at = project(map, outline_point(figure, i));
            if (at.x != last.x || at.y != last.y)
                g_string_append_printf(out, " %ld %ld", at.x, at.y);
            last = at;
        }
        g_string_append(out, "z\"/>\n");
    }
}

static void put_marks(GString *out, const Map *map, Mark mark)
{
    g_string_append_printf(out, "<path class=\"%s\" d=\"", marks[mark].name);
    for (size_t i = 0; i < (size_t)ROWS * COLUMNS; i++) {
        const Square *square = &map->squares[i / COLUMNS][i % COLUMNS];
        if (square->mark == mark)
            g_string_append_printf(out, "M%ld %ld%s", square->at.x, square->at.y, marks[mark].path);
    }
    g_string_append(out, "\"/>\n");
}

/* Names the first few wrong sites, where a name does not cover another. */
static void put_labels(GString *out, const Map *map)
{
    Pixel taken[MOST_LABELS];
    size_t count = 0;
    for (size_t i = 0; i < (size_t)ROWS * COLUMNS && count < MOST_LABELS; i++) {
        const Square *square = &map->squares[i / COLUMNS][i % COLUMNS];
        bool is_free = square->mark >= BEYOND && square->site;
        for (size_t k = 0; is_free && k < count; k++)
            is_free = labs(taken[k].x - square->at.x) > LABEL_WIDTH ||
                      labs(taken[k].y - square->at.y) > LABEL_HEIGHT;
        if (!is_free)
            continue;
        taken[count++] = square->at;
        bool to_the_left = square->at.x > WIDTH - LABEL_WIDTH;
        g_string_append_printf(
            out, "<text class=\"site%s\" x=\"%ld\" y=\"%ld\">", to_the_left ? " at" : "",
            square->at.x + (to_the_left ? -PITCH : PITCH), square->at.y + PITCH / 2);
        sbc_put_markup(out, "%s</text>\n", square->site);
    }
}

static void put_scale(GString *out, const Map *map)
{
    double most = LONGEST_SCALE / map->pixels_per_km * 1000;
    double metres = pow(10, floor(log10(most)));
    metres *= most >= 5 * metres ? 5 : most >= 2 * metres ? 2 : 1;
    g_string_append_printf(out,
                           "<path class=\"scale\" d=\"M12 %dv5h%ldv-5\"/><text class=\"site\" "
                           "x=\"17\" y=\"%d\">%ld %s</text>"
                           "<text class=\"site at\" x=\"%d\" y=\"18\">N ↑</text>\n",
                           HEIGHT - 15, lround(metres / 1000 * map->pixels_per_km), HEIGHT - 15,
                           lround(metres < 1000 ? metres : metres / 1000),
                           metres < 1000 ? "m" : "km", WIDTH - 10);
}

static void put_legend(GString *out, const Map *map)
{
    static const Mark order[] = { CONFIRMED, REQUESTED, MISSING, BEYOND, OTHER };
    for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
        unsigned x = PITCH + (unsigned)(i * WIDTH / G_N_ELEMENTS(order));
        unsigned y = HEIGHT + FOOT / 2;
        sbc_put_markup(
            out, "<path class=\"%s\" d=\"M%u %u%s\"/><text x=\"%u\" y=\"%u\">%s%s: %zu</text>\n",
            marks[order[i]].name, x, y, marks[order[i]].path, x + 10, y + 4,
            order[i] == REQUESTED ? "only " : "", marks[order[i]].name, map->counts[order[i]]);
    }
}

static void put_map(GString *out, const SbcNetwork *network, const SbcAreaResult *area,
                    SbcSet confirmed, const char *caption)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    Map *map = sbc_arena_array(arena, Map, 1);
    map->network = network;
    map->figures = area->figures;
    map->cells[CONFIRMED] = confirmed;
    map->cells[REQUESTED] = area->requested;
    map->cells[BEYOND] = area->beyond;
    map->cells[MISSING] = area->missing;
    if (!frame(map))
        return;
    place_sites(map);
    sbc_put_markup(out,
                   "<figure class=\"map\"><svg role=\"img\" aria-label=\"A map of the area\" "
                   "width=\"%u\" height=\"%u\" viewBox=\"0 0 %u %u\">\n"
                   "<path class=\"edge\" d=\"M.5 .5H%uV%uH.5z\"/>\n",
                   WIDTH, HEIGHT + FOOT, WIDTH, HEIGHT + FOOT, WIDTH - 1, HEIGHT);
    put_figures(out, map);
    for (Mark mark = OTHER; mark < MARK_LIMIT; mark++)
        put_marks(out, map, mark);
    put_labels(out, map);
    put_scale(out, map);
    put_legend(out, map);
    g_autoptr(GString) centre = g_string_new(NULL);
    sbc_point_append(
        centre, (SbcPoint){ (map->south + map->north) / 2,
                            sbc_east_of(map->origin.longitude + (map->west + map->east) / 2, 0) });
    sbc_put_markup(
        out,
        "</svg><figcaption>%s, around %s. The numbers count cells. A cell is confirmed "
        "by its eNB or, if the capture lacks that eNB, by the MME.</figcaption></figure>\n",
        caption, centre->str);
}

/* An eNB's own answer outranks what the MME says of its cells. */
static SbcSet confirmed_in(SbcArena *arena, SbcView *view, const SbcRun *run)
{
    const SbcS1Trace *s1 = view->outcome->s1;
    SbcSet answered = sbc_run_confirmed(view, run, SBC_START_REQUEST);
    g_autoptr(GArray) cells = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    g_array_append_vals(cells, answered.items, answered.count);
    for (size_t i = 0; i < run->message_count; i++) {
        const SbcEvent *event = run->messages[i].event;
        SbcSet told = sbc_places(event->message, SBC_IE_BROADCAST_SCHEDULED_AREA_LIST);
        for (size_t k = 0; event->kind == SBC_START_INDICATION && k < told.count; k++) {
            if (!s1 || !event->request || !sbc_s1_owner(s1, event->request, told.items[k]))
                g_array_append_vals(cells, &told.items[k], 1);
        }
    }
    return sbc_set_of_array(arena, cells, SBC_CELLS);
}

static bool looks_the_same(const SbcAreaResult *a, const SbcAreaResult *b)
{
    return b && sbc_figures_equal(a->figures, b->figures) &&
           sbc_set_equal(a->requested, b->requested);
}

void sbc_html_maps(GString *out, SbcView *view, const SbcRun *run)
{
    const SbcCbe *cbe = view->outcome->cbe;
    const SbcNetwork *network = cbe ? cbe->trace->settings->network : NULL;
    if (!network || !network->has_positions)
        return;
    g_autoptr(SbcArena) arena = sbc_arena_new();
    SbcSet confirmed = confirmed_in(arena, view, run);
    const SbcEvent *start = NULL;
    const SbcAreaResult *last = NULL;
    for (size_t i = 0, count = 0; i < run->message_count; i++) {
        const SbcEvent *event = run->messages[i].event;
        const SbcAreaResult *area = cbe->of_events[event->position].area;
        start = !start && event->kind == SBC_START_REQUEST && event->burst ? event : start;
        if (!area || looks_the_same(area, last) ||
            (count++ >= MOST_MAPS && !area->missing.count && !area->beyond.count))
            continue;
        last = area;
        put_map(out, network, area, confirmed,
                sbc_arena_printf(arena, "Frame %u against the shapes of the %s in %s",
                                 sbc_frame(event), sbc_cap_type_name(area->event->message->type),
                                 area->event->message->path));
    }
    SbcAreaResult plain = { 0 };
    if (!last && start && start->burst->area &&
        sbc_network_cells_of(arena, network, start->burst->area, &plain.requested))
        put_map(out, network, &plain, confirmed,
                sbc_arena_printf(arena, "The area of frame %u", sbc_frame(start)));
}
