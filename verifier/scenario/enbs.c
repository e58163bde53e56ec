/* What an S1AP message holds unless its line says otherwise: what a correct node would send. */
#include "scenario/language.h"

#include "base/error.h"
#include "net/message.h"

enum {
    FIRST_ENB = 0x12345, /* owns the cells of the default alert */
    CELLS_OF_AN_ENB = 3,
};

typedef struct {
    SbcScenario *scenario;
    SbcScenarioMessage *message;
    const SbcScenarioMessage *alert; /* NULL for any */
    unsigned mme, enb;               /* nodes */
    SbcBuilder *builder;
} Context;

void sbc_set_s1_kind(SbcScenarioMessage *message, SbcS1Kind kind)
{
    const SbcMessageSpec *spec = sbc_s1_spec(kind);
    bool is_setup = kind == SBC_S1_SETUP_REQUEST || kind == SBC_S1_UPDATE_REQUEST;
    sbc_set_kind(message, is_setup ? SBC_START_REQUEST : sbc_s1_twin_kind(kind));
    message->s1ap = spec;
    message->envelope =
        (SbcEnvelope){ sbc_message_choice(spec), spec->procedure, spec->criticality };
    message->ppid = SBC_S1_PPID;
}

/* The latest message of that kind to `to`; from `from` too, if it is of S1AP. */
static const SbcScenarioMessage *latest(const Context *context, SbcKind kind,
                                        const SbcMessageSpec *s1ap, unsigned from, unsigned to)
{
    bool of_alert = context->alert && s1ap != sbc_s1_spec(SBC_S1_SETUP_REQUEST);
    for (size_t i = context->scenario->messages->len; i-- > 0;) {
        const SbcScenarioMessage *message = sbc_scenario_message(context->scenario, i);
        if (message->kind == kind && message->s1ap == s1ap && message->to == to &&
            (!s1ap || message->from == from) &&
            (!of_alert || message->alert == context->alert->alert))
            return message;
    }
    return NULL;
}

static void put_places(const Context *context, SbcIeId id, SbcPlaceKind kind,
                       const SbcPlace *places, size_t count)
{
    sbc_put_built(context->scenario, context->message,
                  sbc_build_places(context->builder, id, kind, places, count));
}

/* The first place that the eNB's setup gives in that IE, or else `usual`. */
static SbcPlace as_set_up(const Context *context, SbcIeId id, SbcPlaceKind kind, SbcPlace usual)
{
    const SbcScenarioMessage *setup = latest(
        context, SBC_START_REQUEST, sbc_s1_spec(SBC_S1_SETUP_REQUEST), context->enb, context->mme);
    g_autoptr(GArray) places = setup ? sbc_scenario_places(setup, id, kind) : NULL;
    return places && places->len ? g_array_index(places, SbcPlace, 0) : usual;
}

static SbcPlace id_of(const Context *context)
{
    uint32_t id = FIRST_ENB;
    for (unsigned node = 0; node < context->enb; node++)
        id += sbc_scenario_node(context->scenario, node)->party == SBC_ENB;
    return as_set_up(context, SBC_IE_GLOBAL_ENB_ID, SBC_ENBS,
                     sbc_enb(context->scenario->plmn, id, SBC_MACRO_ENB_BITS));
}

/* Its own among those that a request lists. With no such list, its first three. */
static GArray *cells_of(const Context *context, const SbcScenarioMessage *request)
{
    SbcPlace enb = id_of(context);
    GArray *cells = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    g_autoptr(GArray) listed =
        request ? sbc_scenario_places(request, SBC_IE_WARNING_AREA_LIST, SBC_CELLS) : NULL;
    for (unsigned i = 0; listed && i < listed->len; i++) {
        if (sbc_enb_of(g_array_index(listed, SbcPlace, i), sbc_enb_bits(enb)) == enb)
            g_array_append_val(cells, g_array_index(listed, SbcPlace, i));
    }
    for (unsigned i = 1; !(listed && listed->len) && i <= CELLS_OF_AN_ENB; i++) {
        SbcPlace cell = sbc_cell(sbc_place_plmn(enb), sbc_cell_id(enb) + i);
        g_array_append_val(cells, cell);
    }
    return cells;
}

/* Copies those IEs whose twins the message has. */
static void copy_twins(const Context *context, const SbcScenarioMessage *source)
{
    for (size_t i = 0; i < source->field_count; i++) {
        if (sbc_message_ie(context->message->s1ap, sbc_s1_id_of(source->fields[i].id)))
            sbc_scenario_put(context->scenario, context->message, &source->fields[i]);
    }
    context->message->alert = source->alert;
}

static bool fill_request(const Context *context, GError **error)
{
    const SbcScenarioMessage *request =
        latest(context, context->message->kind, NULL, 0, context->mme);
    if (!request)
        return sbc_fail(error, "%s has had no such request to forward",
                        sbc_scenario_node(context->scenario, context->mme)->name);
    copy_twins(context, request);
    context->message->text = request->text;
    return true;
}

/* As often as the MME's indication will say by default. */
static uint16_t broadcasts_until_stop(const Context *context)
{
    const SbcScenarioMessage *start = latest(context, SBC_START_REQUEST, NULL, 0, context->mme);
    const SbcScenarioMessage *stop = latest(context, SBC_STOP_REQUEST, NULL, 0, context->mme);
    return start && stop ? sbc_broadcasts_between(start, stop) : 1;
}

static bool fill_response(const Context *context, SbcS1Kind asked, GError **error)
{
    const SbcScenarioMessage *request =
        latest(context, sbc_s1_twin_kind(asked), sbc_s1_spec(asked), context->mme, context->enb);
    if (!request)
        return sbc_fail(error, "%s has had no such request to answer",
                        sbc_scenario_node(context->scenario, context->enb)->name);
    copy_twins(context, request);
    context->message->broadcast = broadcasts_until_stop(context);
    g_autoptr(GArray) cells = cells_of(context, request);
    if (cells->len > 0)
        sbc_put_report(context->scenario, context->message, cells);
    return true;
}

static void fill_identity(const Context *context, SbcIeId tais)
{
    SbcPlace enb = id_of(context);
    SbcPlace tai =
        as_set_up(context, SBC_IE_LIST_OF_TAIS, SBC_TAIS, sbc_tai(context->scenario->plmn, 1));
    put_places(context, SBC_IE_GLOBAL_ENB_ID, SBC_ENBS, &enb, 1);
    if (tais)
        put_places(context, tais, SBC_TAIS, &tai, 1);
}

static void fill_indication(const Context *context, SbcIeId list, SbcIeId tais)
{
    g_autoptr(GArray) cells = cells_of(context, NULL);
    put_places(context, list, SBC_CELLS, &g_array_index(cells, SbcPlace, 0), cells->len);
    fill_identity(context, tais);
}

static bool fill(const Context *context, GError **error)
{
    switch (context->message->s1ap - sbc_s1ap.messages) {
    case SBC_S1_START_REQUEST:
    case SBC_S1_KILL_REQUEST:
        return fill_request(context, error);
    case SBC_S1_START_RESPONSE:
        return fill_response(context, SBC_S1_START_REQUEST, error);
    case SBC_S1_KILL_RESPONSE:
        return fill_response(context, SBC_S1_KILL_REQUEST, error);
    case SBC_S1_RESTART_INDICATION:
        fill_indication(context, SBC_IE_RESTARTED_CELL_LIST, SBC_IE_LIST_OF_TAIS_RESTART);
        return true;
    case SBC_S1_FAILURE_INDICATION:
        fill_indication(context, SBC_IE_FAILED_CELL_LIST, SBC_IE_NONE);
        return true;
    case SBC_S1_SETUP_REQUEST:
        fill_identity(context, SBC_IE_LIST_OF_TAIS);
        return true;
    default:
        return true;
    }
}

bool sbc_complete_s1_message(SbcScenario *scenario, SbcScenarioMessage *message,
                             const SbcScenarioMessage *alert, char *const *words, GError **error)
{
    SbcParty sender = sbc_scenario_node(scenario, message->from)->party;
    if (sender != message->s1ap->sender)
        return sbc_fail(error, "%s comes from the %s", message->s1ap->name,
                        sbc_party_name(message->s1ap->sender));
    g_autoptr(SbcBuilder) builder = sbc_builder_new(message->kind);
    Context context = { scenario, message, alert, message->from, message->to, builder };
    if (sender == SBC_ENB) {
        context.enb = message->from;
        context.mme = message->to;
    }
    return fill(&context, error) && sbc_apply_words(scenario, message, words, error);
}
