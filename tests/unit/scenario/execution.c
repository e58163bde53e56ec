#include "execution.h"

#include "cbs/meaning.h"

#include <string.h>

enum {
    AMBER = 4379,
    CODE_STEP = 32, /* beyond the codes of the samples, and those of their mutations */
    CELL_STEP = 0x10000,
    TAC_STEP = 1000,
};

G_GNUC_PRINTF(3, 4)
static void edit(SbcScenario *scenario, SbcScenarioMessage *message, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *words = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(GError) error = NULL;
    sbc_scenario_edit(scenario, message, words, &error);
    g_assert_no_error(error);
}

bool is_request(const SbcScenarioMessage *message)
{
    return message->kind == SBC_START_REQUEST || message->kind == SBC_STOP_REQUEST;
}

SbcTime last_time(const SbcScenario *execution)
{
    unsigned count = execution->messages->len;
    return count ? sbc_scenario_message(execution, count - 1)->time : 0;
}

const SbcScenarioMessage *first_of(const SbcScenario *execution, SbcKind kind)
{
    for (unsigned i = 0; i < execution->messages->len; i++) {
        if (sbc_scenario_message(execution, i)->kind == kind)
            return sbc_scenario_message(execution, i);
    }
    return NULL;
}

/* After all that are not later. */
static void insert(SbcScenario *scenario, SbcScenarioMessage message)
{
    unsigned index = scenario->messages->len;
    while (index > 0 && sbc_scenario_message(scenario, index - 1)->time > message.time)
        index--;
    g_array_insert_val(scenario->messages, index, message);
    scenario->end = MAX(scenario->end, message.time + SECONDS(15));
}

static unsigned node_in(SbcScenario *whole, const SbcScenario *part, unsigned node)
{
    const char *name = sbc_scenario_node(part, node)->name;
    g_autofree char *numbered = g_strconcat(name, strlen(name) == 3 ? "1" : "", NULL);
    g_assert_true(sbc_scenario_name_node(whole, numbered, &node, NULL));
    return node;
}

void merge(SbcScenario *whole, const SbcScenario *part, SbcTime from)
{
    for (unsigned i = 0; i < part->links->len; i++) {
        SbcScenarioLink link = g_array_index(part->links, SbcScenarioLink, i);
        g_assert_true(sbc_scenario_connect(whole, node_in(whole, part, link.cbc),
                                           node_in(whole, part, link.mme), NULL));
    }
    for (unsigned i = 0; i < part->messages->len; i++) {
        SbcScenarioMessage message = *sbc_scenario_message(part, i);
        message.time += from;
        message.from = node_in(whole, part, message.from);
        message.to = node_in(whole, part, message.to);
        insert(whole, message);
    }
    whole->end = MAX(whole->end, from + part->end);
}

/* Other alerts, other places */

void move_codes(SbcScenario *execution, unsigned steps)
{
    for (unsigned i = 0; i < execution->messages->len; i++) {
        SbcScenarioMessage *message = sbc_scenario_message(execution, i);
        int64_t serial = sbc_scenario_number(message, SBC_IE_SERIAL_NUMBER);
        unsigned moved = (unsigned)serial + (steps * CODE_STEP << 4);
        if (serial >= 0)
            edit(execution, message, "serial=%u", ((unsigned)serial & 0xc000) | (moved & 0x3fff));
    }
}

void make_amber(SbcScenario *execution)
{
    unsigned additional = sbc_identifier(AMBER).counterpart;
    for (unsigned i = 0; i < execution->messages->len; i++) {
        SbcScenarioMessage *message = sbc_scenario_message(execution, i);
        int64_t id = sbc_scenario_number(message, SBC_IE_MESSAGE_IDENTIFIER);
        unsigned twin = id < 0 ? 0 : sbc_identifier((unsigned)id).counterpart;
        if (twin) /* of each pair, the local one is the lower */
            edit(execution, message, "id=%u", id < twin ? AMBER : additional);
    }
}

/* A list that does not decode stays as it is. */
static void move_places(SbcScenario *execution, SbcIeId id, SbcPlaceKind kind, SbcPlace distance)
{
    for (unsigned i = 0; i < execution->messages->len; i++) {
        SbcScenarioMessage *message = sbc_scenario_message(execution, i);
        if (!sbc_scenario_field(message, id))
            continue;
        g_autoptr(GArray) places = sbc_scenario_places(message, id, kind);
        g_autoptr(GString) list = g_string_new(NULL);
        for (unsigned k = 0; k < places->len; k++) {
            g_string_append(list, k ? "," : "");
            sbc_place_append(list, kind, g_array_index(places, SbcPlace, k) + distance);
        }
        if (places->len > 0)
            edit(execution, message, "%s=%s", sbc_ie_name(id), list->str);
    }
}

void move_cells(SbcScenario *execution, unsigned steps)
{
    SbcPlace distance = sbc_cell(0, steps * CELL_STEP);
    move_places(execution, SBC_IE_WARNING_AREA_LIST, SBC_CELLS, distance);
    move_places(execution, SBC_IE_BROADCAST_SCHEDULED_AREA_LIST, SBC_CELLS, distance);
    move_places(execution, SBC_IE_BROADCAST_CANCELLED_AREA_LIST, SBC_CELLS, distance);
    move_places(execution, SBC_IE_FAILED_CELL_LIST, SBC_CELLS, distance);
    move_places(execution, SBC_IE_RESTARTED_CELL_LIST, SBC_CELLS, distance);
    move_places(execution, SBC_IE_BROADCAST_EMPTY_AREA_LIST, SBC_ENBS, distance);
    move_places(execution, SBC_IE_GLOBAL_ENB_ID, SBC_ENBS, distance);
}

void move_tais(SbcScenario *execution, unsigned steps)
{
    SbcPlace distance = (SbcPlace)steps * TAC_STEP;
    move_places(execution, SBC_IE_LIST_OF_TAIS, SBC_TAIS, distance);
    move_places(execution, SBC_IE_LIST_OF_TAIS_RESTART, SBC_TAIS, distance);
    move_places(execution, SBC_IE_UNKNOWN_TRACKING_AREA_LIST, SBC_TAIS, distance);
}

void move_to_mme(SbcScenario *execution, unsigned number)
{
    g_autofree char *name = g_strdup_printf("mme%u", number);
    unsigned mme = g_array_index(execution->links, SbcScenarioLink, 0).mme;
    sbc_scenario_node(execution, mme)->name = sbc_arena_strdup(execution->arena, name);
}

/* What runs */

static bool same_ie(const SbcScenarioMessage *a, const SbcScenarioMessage *b, SbcIeId id)
{
    const SbcEncodedIe *x = sbc_scenario_field(a, id), *y = sbc_scenario_field(b, id);
    return x && y && x->size == y->size && memcmp(x->octets, y->octets, x->size) == 0;
}

static bool same_reference(const SbcScenarioMessage *a, const SbcScenarioMessage *b)
{
    return same_ie(a, b, SBC_IE_MESSAGE_IDENTIFIER) && same_ie(a, b, SBC_IE_SERIAL_NUMBER);
}

/* The Cause of the response to the request at `index`, or -1. */
static int64_t cause_of(const SbcScenario *execution, unsigned index)
{
    const SbcScenarioMessage *request = sbc_scenario_message(execution, index);
    SbcKind kind = request->kind == SBC_START_REQUEST ? SBC_START_RESPONSE : SBC_STOP_RESPONSE;
    while (++index < execution->messages->len) {
        const SbcScenarioMessage *reply = sbc_scenario_message(execution, index);
        if (reply->kind == kind && reply->from == request->to && same_reference(request, reply))
            return sbc_scenario_number(reply, SBC_IE_CAUSE);
    }
    return -1;
}

static unsigned code_of(const SbcScenarioMessage *message)
{
    return sbc_serial_code((unsigned)sbc_scenario_number(message, SBC_IE_SERIAL_NUMBER));
}

/* Whether the CBC is done with a start once it has sent that request. */
static bool ends(const SbcScenarioMessage *request, const SbcScenarioMessage *start)
{
    if (request->to != start->to)
        return false;
    if (request->kind == SBC_START_REQUEST)
        return same_ie(request, start, SBC_IE_MESSAGE_IDENTIFIER) &&
               code_of(request) == code_of(start);
    return same_reference(request, start) &&
           (!sbc_scenario_field(request, SBC_IE_WARNING_AREA_LIST) ||
            same_ie(request, start, SBC_IE_WARNING_AREA_LIST));
}

GArray *running_at(const SbcScenario *execution, SbcTime time)
{
    GArray *starts = g_array_new(FALSE, FALSE, sizeof(SbcScenarioMessage));
    for (unsigned i = 0; i < execution->messages->len; i++) {
        const SbcScenarioMessage *request = sbc_scenario_message(execution, i);
        if (!is_request(request) || request->time > time || cause_of(execution, i) > 0)
            continue;
        for (unsigned k = starts->len; k-- > 0;) {
            if (ends(request, &g_array_index(starts, SbcScenarioMessage, k)))
                g_array_remove_index(starts, k);
        }
        if (request->kind == SBC_START_REQUEST && cause_of(execution, i) == 0)
            g_array_append_val(starts, *request);
    }
    return starts;
}

/* More messages */

/* An empty message about the same alert as `about`, between the same nodes. */
static SbcScenarioMessage follow(SbcScenario *execution, const SbcScenarioMessage *about,
                                 SbcKind kind, SbcTime time)
{
    static const SbcIeId reference[] = { SBC_IE_MESSAGE_IDENTIFIER, SBC_IE_SERIAL_NUMBER };
    g_autoptr(SbcBuilder) builder = sbc_builder_new(kind);
    bool back = sbc_message_spec(kind)->sender == SBC_MME;
    SbcScenarioMessage message = {
        .time = time,
        .from = back ? about->to : about->from,
        .to = back ? about->from : about->to,
        .kind = kind,
        .envelope = *sbc_builder_envelope(builder),
        .trigger = -1,
        .broadcast = 1,
        .ppid = about->ppid,
        .mtu = about->mtu,
    };
    for (size_t i = 0; i < G_N_ELEMENTS(reference); i++) {
        if (sbc_ie_spec(kind, reference[i]))
            sbc_scenario_put(execution, &message, sbc_scenario_field(about, reference[i]));
    }
    return message;
}

/* If the start lists none, the first cell of the samples. */
static GArray *cells_of(const SbcScenario *execution, const SbcScenarioMessage *start)
{
    GArray *cells = sbc_scenario_places(start, SBC_IE_WARNING_AREA_LIST, SBC_CELLS);
    SbcPlace cell = sbc_cell(execution->plmn, 0x1234501);
    return cells->len ? cells : g_array_append_val(cells, cell);
}

static void add_exchange(SbcScenario *execution, const SbcScenarioMessage *request,
                         const SbcScenarioMessage *start, unsigned cause)
{
    bool starts = request->kind == SBC_START_REQUEST;
    insert(execution, *request);
    SbcScenarioMessage reply =
        follow(execution, request, starts ? SBC_START_RESPONSE : SBC_STOP_RESPONSE,
               request->time + SECONDS(0.02));
    edit(execution, &reply, "cause=%u", cause);
    insert(execution, reply);
    if (cause || !sbc_scenario_field(request, starts ? SBC_IE_SEND_WRITE_REPLACE_WARNING_INDICATION
                                                     : SBC_IE_SEND_STOP_WARNING_INDICATION))
        return;

    g_autoptr(GArray) cells = cells_of(execution, start);
    g_autoptr(GString) list = g_string_new(NULL);
    for (unsigned i = 0; i < cells->len; i++)
        g_string_append_printf(list, "%s%u", i ? "," : "",
                               sbc_cell_id(g_array_index(cells, SbcPlace, i)));
    reply = follow(execution, request, starts ? SBC_START_INDICATION : SBC_STOP_INDICATION,
                   request->time + SECONDS(0.3));
    edit(execution, &reply, "cells=%s", list->str);
    insert(execution, reply);
}

void add_start(SbcScenario *execution, SbcScenarioMessage start, SbcTime time, unsigned cause)
{
    start.time = time;
    add_exchange(execution, &start, &start, cause);
}

void add_stop(SbcScenario *execution, SbcScenarioMessage start, SbcTime time, bool indicate)
{
    SbcScenarioMessage stop = follow(execution, &start, SBC_STOP_REQUEST, time);
    if (indicate)
        edit(execution, &stop, "indicate");
    add_exchange(execution, &stop, &start, 0);
}

static bool has_cell(const SbcScenario *execution, const SbcScenarioMessage *start, SbcPlace cell)
{
    g_autoptr(GArray) cells = cells_of(execution, start);
    for (unsigned i = 0; i < cells->len; i++) {
        if (g_array_index(cells, SbcPlace, i) == cell)
            return true;
    }
    return false;
}

void add_restart(SbcScenario *execution, const GArray *starts, SbcTime time)
{
    const SbcScenarioMessage *first = &g_array_index(starts, SbcScenarioMessage, 0);
    g_autoptr(GArray) cells = cells_of(execution, first);
    SbcPlace cell = g_array_index(cells, SbcPlace, 0);
    g_autofree char *place =
        g_strdup_printf("cells=%u enb=%u", sbc_cell_id(cell),
                        sbc_cell_id(cell) >> (SBC_CELL_BITS - SBC_MACRO_ENB_BITS));
    SbcScenarioMessage restart = follow(execution, first, SBC_RESTART_INDICATION, time);
    edit(execution, &restart, "%s tais=1", place);
    insert(execution, restart);
    for (unsigned i = 0; i < starts->len; i++) {
        SbcScenarioMessage reload = g_array_index(starts, SbcScenarioMessage, i);
        if (reload.to != first->to || !has_cell(execution, &reload, cell))
            continue;
        edit(execution, &reload, "%s", place);
        add_start(execution, reload, time + SECONDS(0.1) * (i + 1), 0);
    }
}

void add_abort(SbcScenario *execution, SbcTime time)
{
    SbcScenarioLink link = g_array_index(execution->links, SbcScenarioLink, 0);
    insert(execution, (SbcScenarioMessage){ .time = time,
                                            .from = link.mme,
                                            .to = link.cbc,
                                            .kind = SBC_UNKNOWN_MESSAGE,
                                            .aborts = true });
}
