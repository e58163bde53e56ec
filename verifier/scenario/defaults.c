/* What a message holds unless its line says otherwise: what a correct node would send. */
#include "scenario/language.h"

#include "sbcap/message.h"

#define DEFAULT_AREA "tais=1 cells=0x1234501..0x1234503"

enum {
    PLMN_WIDE = 0x4000,
    MESSAGE_CODES = 1024,
};

static void edit(SbcScenario *scenario, SbcScenarioMessage *message, const char *words)
{
    g_autoptr(GError) error = NULL;
    if (!sbc_scenario_edit(scenario, message, words, &error))
        g_error("a default is wrong: %s", error->message);
}

void sbc_set_kind(SbcScenarioMessage *message, SbcKind kind)
{
    g_autoptr(SbcBuilder) builder = sbc_builder_new(kind);
    message->kind = kind;
    message->envelope = *sbc_builder_envelope(builder);
    message->text = (SbcScenarioText){ .language = "en", .scheme = -1 };
    message->trigger = -1;
}

SbcScenarioMessage sbc_default_alert(SbcScenario *scenario, unsigned index)
{
    SbcScenarioMessage alert = { .alert = index };
    g_autofree char *words = g_strdup_printf(
        "id=4370 serial=%u " DEFAULT_AREA " period=60 broadcasts=0 dcs=raw:01 concurrent "
        "text=\"TEST of the public warning system. No action is needed.\"",
        PLMN_WIDE | MAX(index, 1) % MESSAGE_CODES << 4);
    sbc_set_kind(&alert, SBC_START_REQUEST);
    edit(scenario, &alert, words);
    return alert;
}

/* The latest message of a kind, and of the alert if one is given. One between the same two nodes
 * as `near` outranks any other. */
static const SbcScenarioMessage *latest(const SbcScenario *scenario, SbcKind kind,
                                        const SbcScenarioMessage *alert,
                                        const SbcScenarioMessage *near)
{
    const SbcScenarioMessage *elsewhere = NULL;
    for (size_t i = scenario->messages->len; i-- > 0;) {
        const SbcScenarioMessage *message = sbc_scenario_message(scenario, i);
        if (message->kind != kind || message->s1ap || (alert && message->alert != alert->alert))
            continue;
        if (MIN(message->from, message->to) == MIN(near->from, near->to) &&
            MAX(message->from, message->to) == MAX(near->from, near->to))
            return message;
        elsewhere = elsewhere ? elsewhere : message;
    }
    return elsewhere;
}

typedef struct {
    SbcScenario *scenario;
    SbcScenarioMessage *message;
    const SbcScenarioMessage *alert;   /* as declared */
    const SbcScenarioMessage *start;   /* as last sent, else as declared */
    const SbcScenarioMessage *request; /* that an answer is to, else `start` */
} Context;

/* Copies an IE from `source`, if that has it. */
static bool copy(const Context *context, const SbcScenarioMessage *source, SbcIeId id)
{
    const SbcEncodedIe *field = sbc_scenario_field(source, id);
    if (field)
        sbc_scenario_put(context->scenario, context->message, field);
    return field;
}

static void echo_reference(const Context *context)
{
    static const SbcIeId ids[] = { SBC_IE_MESSAGE_IDENTIFIER, SBC_IE_SERIAL_NUMBER };
    for (size_t i = 0; i < G_N_ELEMENTS(ids); i++) {
        if (!copy(context, context->request, ids[i]))
            copy(context, context->alert, ids[i]);
    }
}

/* The first list of cells that there is: the request's, the start's, the alert's, the default. */
static GArray *cells_concerned(const Context *context)
{
    const SbcScenarioMessage *sources[] = { context->request, context->start, context->alert };
    for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
        GArray *cells = sbc_scenario_places(sources[i], SBC_IE_WARNING_AREA_LIST, SBC_CELLS);
        if (cells->len > 0)
            return cells;
        g_array_unref(cells);
    }
    SbcScenarioMessage plain = { .kind = SBC_START_REQUEST };
    edit(context->scenario, &plain, DEFAULT_AREA);
    return sbc_scenario_places(&plain, SBC_IE_WARNING_AREA_LIST, SBC_CELLS);
}

static void fill_start(const Context *context)
{
    context->message->fields = context->alert->fields;
    context->message->field_count = context->alert->field_count;
    context->message->text = context->alert->text;
}

static void fill_stop(const Context *context)
{
    echo_reference(context);
    copy(context, context->start, SBC_IE_LIST_OF_TAIS);
    copy(context, context->start, SBC_IE_WARNING_AREA_LIST);
}

static void fill_response(const Context *context)
{
    echo_reference(context);
    edit(context->scenario, context->message, "cause=0");
}

void sbc_put_report(SbcScenario *scenario, SbcScenarioMessage *message, const GArray *cells)
{
    g_autoptr(SbcArena) scratch = sbc_arena_new();
    SbcReportedCell *report = sbc_arena_array(scratch, SbcReportedCell, cells->len);
    for (unsigned i = 0; i < cells->len; i++)
        report[i] = (SbcReportedCell){ g_array_index(cells, SbcPlace, i), SBC_CELLS, 0,
                                       message->broadcast };
    g_autoptr(SbcBuilder) builder = sbc_builder_new(message->kind);
    sbc_put_built(scenario, message,
                  sbc_build_report(builder, sbc_cells_ie(message->kind), report, cells->len));
}

uint16_t sbc_broadcasts_between(const SbcScenarioMessage *start, const SbcScenarioMessage *stop)
{
    int64_t period = sbc_scenario_number(start, SBC_IE_REPETITION_PERIOD);
    SbcTime elapsed = MAX(stop->time - start->time, 0);
    int64_t count = period > 0 ? elapsed / (period * SBC_SECOND) + 1 : 1;
    return (uint16_t)MIN(count, UINT16_MAX);
}

static void fill_start_indication(const Context *context)
{
    g_autoptr(GArray) cells = cells_concerned(context);
    echo_reference(context);
    sbc_put_report(context->scenario, context->message, cells);
}

static void fill_stop_indication(const Context *context)
{
    context->message->broadcast = sbc_broadcasts_between(context->start, context->request);
    fill_start_indication(context);
}

static void fill_error(const Context *context)
{
    SbcScenarioMessage *message = context->message;
    for (size_t i = context->scenario->messages->len; message->trigger < 0 && i-- > 0;) {
        const SbcScenarioMessage *earlier = sbc_scenario_message(context->scenario, i);
        if (earlier->from == message->to && earlier->to == message->from)
            message->trigger = (int)earlier->kind;
    }
    edit(context->scenario, message, "cause=parameter-not-recognised");
}

static void name_enb_of_cells(SbcScenario *scenario, SbcScenarioMessage *message)
{
    g_autoptr(GArray) cells = sbc_scenario_places(message, sbc_cells_ie(message->kind), SBC_CELLS);
    if (cells->len == 0)
        return;
    SbcPlace enb = sbc_enb_of(g_array_index(cells, SbcPlace, 0), SBC_MACRO_ENB_BITS);
    g_autoptr(SbcBuilder) builder = sbc_builder_new(message->kind);
    sbc_put_built(scenario, message,
                  sbc_build_places(builder, SBC_IE_GLOBAL_ENB_ID, SBC_ENBS, &enb, 1));
}

/* The alert's cells in its first eNB. */
static void fill_failure(const Context *context)
{
    g_autoptr(GArray) cells = cells_concerned(context);
    const SbcPlace *cell = &g_array_index(cells, SbcPlace, 0);
    size_t count = 1;
    while (count < cells->len &&
           sbc_enb_of(cell[count], SBC_MACRO_ENB_BITS) == sbc_enb_of(*cell, SBC_MACRO_ENB_BITS))
        count++;
    SbcKind kind = context->message->kind;
    g_autoptr(SbcBuilder) builder = sbc_builder_new(kind);
    sbc_put_built(context->scenario, context->message,
                  sbc_build_places(builder, sbc_cells_ie(kind), SBC_CELLS, cell, MIN(count, 256)));
    name_enb_of_cells(context->scenario, context->message);
}

static void fill_restart(const Context *context)
{
    g_autoptr(GArray) tais = sbc_scenario_places(context->start, SBC_IE_LIST_OF_TAIS, SBC_TAIS);
    SbcPlace tai =
        tais->len ? g_array_index(tais, SbcPlace, 0) : sbc_tai(context->scenario->plmn, 1);
    g_autoptr(SbcBuilder) builder = sbc_builder_new(SBC_RESTART_INDICATION);
    fill_failure(context);
    sbc_put_built(context->scenario, context->message,
                  sbc_build_places(builder, SBC_IE_LIST_OF_TAIS_RESTART, SBC_TAIS, &tai, 1));
}

static const struct {
    void (*fill)(const Context *context);
    SbcKind answers; /* SBC_UNKNOWN_MESSAGE if it is no answer */
} kinds[] = {
    [SBC_START_REQUEST] = { fill_start, SBC_UNKNOWN_MESSAGE },
    [SBC_START_RESPONSE] = { fill_response, SBC_START_REQUEST },
    [SBC_START_INDICATION] = { fill_start_indication, SBC_START_REQUEST },
    [SBC_STOP_REQUEST] = { fill_stop, SBC_UNKNOWN_MESSAGE },
    [SBC_STOP_RESPONSE] = { fill_response, SBC_STOP_REQUEST },
    [SBC_STOP_INDICATION] = { fill_stop_indication, SBC_STOP_REQUEST },
    [SBC_ERROR_INDICATION] = { fill_error, SBC_UNKNOWN_MESSAGE },
    [SBC_RESTART_INDICATION] = { fill_restart, SBC_UNKNOWN_MESSAGE },
    [SBC_FAILURE_INDICATION] = { fill_failure, SBC_UNKNOWN_MESSAGE },
};

bool sbc_complete_message(SbcScenario *scenario, SbcScenarioMessage *message,
                          const SbcScenarioMessage *alert, bool named, char *const *words,
                          GError **error)
{
    SbcKind asked = kinds[message->kind].answers;
    const SbcScenarioMessage *request =
        asked == SBC_UNKNOWN_MESSAGE ? NULL
                                     : latest(scenario, asked, named ? alert : NULL, message);
    const SbcScenarioMessage *start =
        message->kind == SBC_START_REQUEST
            ? NULL
            : latest(scenario, SBC_START_REQUEST, request ? request : alert, message);
    start = start ? start : alert;
    message->alert = (request ? request : alert)->alert;
    kinds[message->kind].fill(
        &(Context){ scenario, message, alert, start, request ? request : start });

    const SbcEncodedIe *enb = sbc_scenario_field(message, SBC_IE_GLOBAL_ENB_ID);
    if (!sbc_apply_words(scenario, message, words, error))
        return false;
    const SbcEncodedIe *enb_now = sbc_scenario_field(message, SBC_IE_GLOBAL_ENB_ID);
    if (enb && enb_now && enb->octets == enb_now->octets)
        name_enb_of_cells(scenario, message);
    return true;
}
