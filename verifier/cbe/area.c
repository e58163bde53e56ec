#include "cbe/area.h"

#include "cbe/air.h"
#include "expr/phrase.h"

#include <math.h>

#define DEFAULT_REACH_KM 10
#define SAME_SHAPE_KM 0.05 /* what rounding a shape's numbers may move it by */

/* Some shapes, and the table's cells in them. */
typedef struct {
    SbcFigures figures;
    const SbcRegion *region;
    SbcSet inside;
    double reach;
} Target;

struct SbcAreas {
    SbcCbe *cbe;
    const SbcNetwork *network;
    GPtrArray *targets;
    const SbcCapEvent *judged;
};

SbcAreas *sbc_areas_new(SbcCbe *cbe)
{
    SbcAreas *areas = g_new(SbcAreas, 1);
    *areas = (SbcAreas){ cbe, cbe->trace->settings->network, g_ptr_array_new(), NULL };
    return areas;
}

void sbc_areas_free(SbcAreas *areas)
{
    g_ptr_array_unref(areas->targets);
    g_free(areas);
}

bool sbc_area_was_judged(const SbcAreas *areas, const SbcCapEvent *event)
{
    return areas->judged == event;
}

static bool is_inside(const SbcNetworkCell *cell, const void *target)
{
    return cell->has_position && sbc_region_holds(((const Target *)target)->region, cell->position);
}

static bool is_beyond(const SbcNetworkCell *cell, const void *context)
{
    const Target *target = context;
    return cell->has_position &&
           !sbc_region_is_within(target->region, cell->position,
                                 cell->radius > 0 ? cell->radius : target->reach);
}

static bool lacks_position(const SbcNetworkCell *cell, G_GNUC_UNUSED const void *context)
{
    return !cell->has_position;
}

static const Target *target_of(SbcAreas *areas, SbcFigures figures)
{
    for (guint i = 0; i < areas->targets->len; i++) {
        if (sbc_figures_equal(((const Target *)areas->targets->pdata[i])->figures, figures))
            return areas->targets->pdata[i];
    }
    SbcArena *arena = areas->cbe->arena;
    double reach = areas->cbe->trace->settings->reach;
    Target *target = sbc_arena_array(arena, Target, 1);
    *target = (Target){ figures, sbc_region_new(arena, figures),
                        .reach = reach < 0 ? DEFAULT_REACH_KM : reach };
    if (areas->network)
        target->inside = sbc_network_select(arena, areas->network, is_inside, target);
    g_ptr_array_add(areas->targets, target);
    return target;
}

static bool is_outside_tais(const SbcNetworkCell *cell, const void *tais)
{
    return !sbc_set_has(*(const SbcSet *)tais, sbc_tai_of(cell));
}

/* Whole tracking areas overshoot, so of those only one with no permitted cell is beyond. */
static SbcSet find_beyond(const SbcAreas *areas, const Target *target, SbcOnAir air)
{
    SbcArena *arena = areas->cbe->arena;
    SbcSet beyond =
        sbc_network_filter(arena, areas->network, sbc_set_without(arena, air.cells, target->inside),
                           is_beyond, target);
    if (!air.by_tais)
        return beyond;
    SbcSet permitted =
        sbc_network_tais(arena, areas->network, sbc_set_without(arena, air.cells, beyond));
    return sbc_network_filter(arena, areas->network, beyond, is_outside_tais, &permitted);
}

/* ---- Findings ---- */

/* One comparison of cells with shapes. */
typedef struct {
    const SbcCapEvent *event;
    const char *shapes;     /* in words */
    SbcEvents starts;       /* the leads that answer the message; there may be none */
    const SbcEvent *before; /* the latest start that it changes, or NULL */
    const SbcEvent *stop;   /* the last that answers it, or NULL */
} Comparison;

static const SbcFinding complete = {
    .id = "cap.Warning-Area-List.complete",
    .says = "The area holds every cell whose site lies in the CAP message's shapes",
    .topic = SBC_ABOUT_VALUE,
    .ie = SBC_IE_WARNING_AREA_LIST,
};
static const SbcFinding within = {
    .id = "cap.Warning-Area-List.beyond",
    .says = "The area holds no cell that is out of reach of the CAP message's shapes",
    .topic = SBC_ABOUT_VALUE,
    .ie = SBC_IE_WARNING_AREA_LIST,
};

static void leave_unchecked(SbcCbe *cbe, const SbcEvent *request, SbcFinding finding,
                            const char *why)
{
    finding.result = SBC_UNCHECKED;
    finding.actual = why;
    sbc_demand(cbe, request, finding);
}

/* With `by_omission`, a further request could have put it right. */
static void report(SbcCbe *cbe, const Comparison *comparison, const SbcEvent *request,
                   SbcFinding finding, bool by_omission)
{
    finding.result = finding.actual ? SBC_FAIL : SBC_PASS;
    SbcCbeDemand *demand = sbc_demand(cbe, request, finding);
    SbcTime timeout = cbe->trace->timeout;
    SbcTime time = comparison->before ? comparison->event->time : request->time;
    SbcClaim claim = sbc_claim_no_request(request, NULL, time - timeout, time + timeout);
    /* A lone MME has had the whole of a new alert in the one request. */
    if (by_omission && (comparison->before || request->pair->of_cbc->len > 1 ||
                        sbc_find_loss(claim.pair, SBC_CBC, claim.from, claim.until)))
        demand->claim = claim;
}

static void report_missing(SbcCbe *cbe, const Comparison *comparison, const SbcEvent *request,
                           SbcSet wanted, SbcSet missing)
{
    SbcFinding finding = complete;
    finding.expected = sbc_arena_printf(
        cbe->arena, "the %u cell%s %s %s", wanted.count, sbc_plural(wanted.count),
        comparison->event->block_count ? "in" : "out of reach of", comparison->shapes);
    if (!comparison->event->block_count)
        finding.says = "A Cancel of a part leaves the rest of the area on the air";
    if (missing.count)
        finding.actual = sbc_arena_printf(
            cbe->arena, "%s %s", request->kind == SBC_STOP_REQUEST ? "it also stops" : "it lacks",
            sbc_cells_words(cbe, missing));
    report(cbe, comparison, request, finding, request->kind == SBC_START_REQUEST);
}

static void report_beyond(const SbcAreas *areas, const Comparison *comparison,
                          const SbcEvent *request, const Target *target, SbcSet beyond,
                          bool left_on)
{
    SbcCbe *cbe = areas->cbe;
    SbcFinding finding = within;
    bool is_cancel = !comparison->event->block_count;
    finding.expected = sbc_arena_printf(
        cbe->arena, "no cell %s %s", is_cancel ? "left in" : "out of reach of", comparison->shapes);
    if (is_cancel)
        finding.says = "A Cancel of a part stops every cell whose site lies in its shapes";
    if (beyond.count)
        finding.actual =
            sbc_arena_printf(cbe->arena, "%s %s", left_on ? "it is left on in" : "it has",
                             sbc_cells_words(cbe, beyond));
    if (beyond.count && !is_cancel) {
        const SbcNetworkCell *first = sbc_network_find(areas->network, beyond.items[0]);
        finding.actual = sbc_arena_printf(
            cbe->arena, "%s; the first is %s km outside, and reaches %s km", finding.actual,
            sbc_phrase_number(cbe->arena,
                              round(sbc_region_distance(target->region, first->position) * 10) / 10,
                              SBC_NOTATION_DECIMAL),
            sbc_phrase_number(
                cbe->arena, first->radius > 0 ? round(first->radius * 100.0) / 100 : target->reach,
                SBC_NOTATION_DECIMAL));
        finding.advice =
            first->radius > 0
                ? NULL
                : "If cells reach further, give the table a radius, or give -o reach:KM";
    }
    report(cbe, comparison, request, finding, left_on);
}

static void keep_result(SbcAreas *areas, const Comparison *comparison, const SbcEvent *request,
                        SbcAreaResult result)
{
    static const SbcSettingKey keys[] = { SBC_SETTING_CELLS, SBC_SETTING_NEW_CELLS,
                                          SBC_SETTING_STOP_CELLS };
    SbcCbe *cbe = areas->cbe;
    cbe->of_events[request->position].area = sbc_arena_copy(cbe->arena, &result, sizeof result);
    areas->judged = comparison->event;
    for (size_t k = 0; k < G_N_ELEMENTS(keys); k++) {
        for (size_t i = 0; i < comparison->starts.count; i++)
            sbc_settle(cbe, comparison->starts.items[i], keys[k]);
        if (comparison->stop)
            sbc_settle(cbe, comparison->stop, keys[k]);
    }
}

/* ---- Alerts and Updates ---- */

/* Blames each request for what it lists. Returns all those cells. */
static SbcSet judge_listed(SbcAreas *areas, const Comparison *comparison, const Target *target)
{
    SbcSet all = { .kind = SBC_CELLS };
    for (size_t i = 0; i < comparison->starts.count; i++) {
        SbcEvents copies = comparison->starts.items[i]->burst->events;
        for (size_t k = 0; k < copies.count; k++) {
            SbcSet beyond = find_beyond(
                areas, target, sbc_area_on_air(areas->cbe, copies.items[k]->as_request->area));
            if (!beyond.count || !sbc_set_within(beyond, all))
                report_beyond(areas, comparison, copies.items[k], target, beyond, false);
            all = sbc_set_union(areas->cbe->arena, all, beyond);
        }
    }
    return all;
}

static const char *obstacle_to(const SbcAreas *areas, const Comparison *comparison, SbcCapArea area)
{
    if (area.bad_figure)
        return area.bad_figure;
    if (area.figures.count == 0)
        return sbc_arena_printf(areas->cbe->arena, "%s has no polygon or circle",
                                comparison->event->message->path);
    return areas->network->has_positions ? NULL : "the table of cells has no positions";
}

static void compare_block(SbcAreas *areas, Comparison *comparison, SbcCapArea area, SbcOnAir air)
{
    SbcCbe *cbe = areas->cbe;
    const SbcEvent *stop = comparison->stop;
    const SbcEvent *request = comparison->starts.count ? comparison->starts.items[0]
                              : stop                   ? stop
                                                       : comparison->before;
    const char *obstacle = obstacle_to(areas, comparison, area);
    if (obstacle || !air.is_known) {
        leave_unchecked(cbe, request, complete,
                        obstacle ? obstacle
                                 : "the table does not tell which cells the request names");
        return;
    }
    const Target *target = target_of(areas, area.figures);
    SbcAreaResult result = { comparison->event, area.figures, air.cells,
                             .missing = sbc_set_without(cbe->arena, target->inside, air.cells) };
    report_missing(cbe, comparison, request, target->inside, result.missing);
    if (area.has_geocode_area) {
        leave_unchecked(cbe, request, within, "a part of the area is given by geocodes alone");
    } else {
        result.beyond = judge_listed(areas, comparison, target);
        SbcSet left_on =
            comparison->before
                ? sbc_set_without(cbe->arena, find_beyond(areas, target, air), result.beyond)
                : (SbcSet){ 0 };
        if (left_on.count || (comparison->before && !comparison->starts.count))
            report_beyond(areas, comparison, stop ? stop : request, target, left_on, true);
        result.beyond =
            left_on.count ? sbc_set_union(cbe->arena, result.beyond, left_on) : result.beyond;
    }
    SbcSet unplaced =
        sbc_network_filter(cbe->arena, areas->network, air.cells, lacks_position, NULL);
    if (unplaced.count)
        leave_unchecked(cbe, request, within,
                        sbc_arena_printf(cbe->arena, "the table has no position for %s",
                                         sbc_cells_words(cbe, unplaced)));
    keep_result(areas, comparison, request, result);
}

/* Takes the next starts that came at one go. A lab may send one CAP file several times. */
static SbcEvents take_execution(const SbcCbe *cbe, SbcEvents *rest)
{
    while (rest->count && sbc_pairing_of(cbe->trace->cap, rest->items[0])->is_sequel)
        *rest = (SbcEvents){ rest->items + 1, rest->count - 1 };
    SbcEvents taken = { rest->items, MIN(rest->count, 1) };
    while (taken.count < rest->count &&
           rest->items[taken.count]->time - rest->items[taken.count - 1]->time <=
               cbe->trace->timeout)
        taken.count++;
    if (taken.count)
        *rest = (SbcEvents){ rest->items + taken.count, rest->count - taken.count };
    return taken;
}

static bool repeats_a_block(const SbcCapBlock *block)
{
    for (const SbcCapBlock *other = block->event->blocks; other < block; other++) {
        if (sbc_cap_same_text(other, block) && other->starts.count == block->starts.count &&
            (!block->starts.count || other->starts.items[0] == block->starts.items[0]))
            return true;
    }
    return false;
}

static void judge_block(SbcAreas *areas, const SbcCapBlock *block)
{
    SbcCbe *cbe = areas->cbe;
    const SbcCapEvent *event = block->event;
    SbcCapArea area = sbc_cap_block_area(cbe->arena, block);
    SbcEvents rest = block->starts;
    for (size_t i = 0; i < rest.count; i++) {
        if (sbc_pairing_of(cbe->trace->cap, rest.items[i])->is_sequel)
            leave_unchecked(cbe, rest.items[i], within,
                            "the start changes a running alert, and no Update for it was given");
    }
    Comparison comparison = {
        event,
        sbc_arena_printf(cbe->arena, "the shapes of the block in %s",
                         sbc_cap_place(cbe, event->message, block->info->line)),
        .starts = take_execution(cbe, &rest),
    };
    if (event->changes && sbc_is_in_capture(cbe, event->time)) {
        SbcChange change = sbc_follow_change(cbe, event, block, comparison.starts);
        comparison.before = change.start;
        comparison.stop = change.stop;
        if (change.start) {
            compare_block(areas, &comparison, area, change.after);
            comparison =
                (Comparison){ event, comparison.shapes, .starts = take_execution(cbe, &rest) };
        }
    }
    for (; comparison.starts.count; comparison.starts = take_execution(cbe, &rest))
        compare_block(areas, &comparison, area, sbc_starts_on_air(cbe, comparison.starts));
}

/* ---- Cancels ---- */

static bool covers_figure(const SbcRegion *region, const SbcFigure *figure)
{
    enum {
        RIM_POINTS = 16
    };
    for (size_t i = 0; i < (figure->count > 1 ? figure->count : RIM_POINTS); i++) {
        SbcPoint point =
            figure->count > 1 ? figure->points[i] : sbc_rim_point(figure, (double)i / RIM_POINTS);
        if (!sbc_region_is_within(region, point, SAME_SHAPE_KM + figure->radius * SBC_SPHERE_ERROR))
            return false;
    }
    return true;
}

static bool names_geocode(const SbcCapMessage *message, const SbcCapField *wanted)
{
    for (const SbcCapInfo *info = message->infos; info < message->infos + message->info_count;
         info++) {
        for (const SbcCapField *field = info->fields.items;
             field < info->fields.items + info->fields.count; field++) {
            if (wanted ? g_str_equal(field->name, wanted->name) &&
                             g_str_equal(field->value, wanted->value)
                       : g_str_has_prefix(field->name, "geocode."))
                return true;
        }
    }
    return false;
}

static bool lacks_a_geocode(const SbcCapMessage *cancel, const SbcCapMessage *alert)
{
    for (const SbcCapInfo *info = alert->infos; info < alert->infos + alert->info_count; info++) {
        for (const SbcCapField *field = info->fields.items;
             field < info->fields.items + info->fields.count; field++) {
            if (g_str_has_prefix(field->name, "geocode.") && !names_geocode(cancel, field))
                return true;
        }
    }
    return false;
}

bool sbc_cancel_is_partial(SbcAreas *areas, const SbcCapEvent *cancel)
{
    SbcArena *arena = areas->cbe->arena;
    const SbcCapMessage *alert = cancel->changes->message;
    SbcFigures named = sbc_cap_message_area(arena, cancel->message).figures;
    if (named.count == 0)
        return names_geocode(cancel->message, NULL) && lacks_a_geocode(cancel->message, alert);
    SbcFigures all = sbc_cap_message_area(arena, alert).figures;
    if (sbc_figures_equal(named, all))
        return false;
    const SbcRegion *region = target_of(areas, named)->region;
    bool covers = all.count > 0;
    for (size_t i = 0; covers && i < all.count; i++)
        covers = covers_figure(region, &all.items[i]);
    return !covers;
}

static void judge_partial_cancel(SbcAreas *areas, const SbcCapEvent *cancel,
                                 const SbcCapBlock *block)
{
    SbcCbe *cbe = areas->cbe;
    SbcCapArea area = sbc_cap_message_area(cbe->arena, cancel->message);
    SbcChange change = sbc_follow_change(cbe, cancel, block, (SbcEvents){ 0 });
    Comparison comparison = {
        cancel, sbc_arena_printf(cbe->arena, "the shapes of %s", sbc_cap_event_words(cbe, cancel)),
        .before = change.start, .stop = change.stop
    };
    if (!change.start || !change.after.is_known || obstacle_to(areas, &comparison, area) ||
        area.has_geocode_area)
        return;
    const SbcEvent *request = change.stop ? change.stop : change.start;
    const Target *target = target_of(areas, area.figures);
    change.before.by_tais |= change.after.by_tais;
    SbcSet kept = find_beyond(areas, target, change.before);
    SbcAreaResult result = { cancel, area.figures, change.after.cells,
                             sbc_set_without(cbe->arena, kept, change.after.cells),
                             sbc_set_common(cbe->arena, change.after.cells, target->inside) };
    report_missing(cbe, &comparison, request, kept, result.missing);
    report_beyond(areas, &comparison, request, target, result.beyond, true);
    keep_result(areas, &comparison, request, result);
}

void sbc_demand_area(SbcAreas *areas, const SbcCapEvent *event)
{
    if (!areas->network)
        return;
    const SbcCapEvent *source = event->block_count ? event : event->changes;
    if (source != event &&
        (!sbc_is_in_capture(areas->cbe, event->time) || !sbc_cancel_is_partial(areas, event)))
        return;
    for (const SbcCapBlock *block = source->blocks; block < source->blocks + source->block_count;
         block++) {
        if (repeats_a_block(block))
            continue;
        if (source == event)
            judge_block(areas, block);
        else
            judge_partial_cancel(areas, event, block);
    }
}
