#include "expr/phrase.h"

#include "base/text.h"
#include "rules/notation.h"
#include "rules/vocabulary.h"
#include "sbcap/describe.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ITEMS = 6,
    MOST_OCTETS = 16,
};

static const char *keep(SbcArena *arena, GString *text)
{
    const char *kept = sbc_arena_strdup(arena, text->str);
    g_string_free(text, TRUE);
    return kept;
}

const char *sbc_phrase_number(SbcArena *arena, double number, SbcNotation notation)
{
    GString *text = g_string_new(NULL);
    sbc_number_append(text, number, notation);
    return keep(arena, text);
}

const char *sbc_phrase_duration(SbcArena *arena, SbcTime duration)
{
    return sbc_phrase_number(arena, sbc_seconds(duration), SBC_NOTATION_SECONDS);
}

const char *sbc_phrase_node(SbcArena *arena, const SbcTopology *topology, uint32_t node)
{
    GString *text = g_string_new(NULL);
    sbc_address_append(text, topology->nodes[node].addresses);
    return keep(arena, text);
}

const char *sbc_phrase_ie(SbcArena *arena, const SbcEvent *event, SbcIeId ie)
{
    if (!sbc_has(event->message, ie))
        return "absent";
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    const SbcPdu *pdu = sbc_decode(decoder, event->wire->data, event->wire->size);
    GString *text = g_string_new(NULL);
    sbc_describe_ie(text, pdu, sbc_pdu_find(pdu, ie), MOST_ITEMS);
    return keep(arena, text);
}

const char *sbc_phrase_cause(SbcArena *arena, const SbcEvent *event)
{
    int64_t cause = sbc_number(event->message, SBC_IE_CAUSE);
    return cause < 0
               ? "no valid Cause"
               : sbc_arena_printf(arena, "Cause %s",
                                  sbc_phrase_number(arena, (double)cause, SBC_NOTATION_CAUSE));
}

const char *sbc_phrase_reference(SbcArena *arena, const SbcEvent *event)
{
    return sbc_phrase_number(arena, event->message->reference, SBC_NOTATION_REFERENCE);
}

static void append_count(GString *out, SbcSet places)
{
    static const char *const nouns[] = { "cell", "TAI", "emergency area", "eNB" };
    g_string_append_printf(out, "%u %s%s", places.count, nouns[places.kind],
                           sbc_plural(places.count));
}

const char *sbc_phrase_area(SbcArena *arena, const SbcArea *area)
{
    if (!area || sbc_area_is_everywhere(area))
        return area ? "everywhere" : "an unknown area";
    GString *text = g_string_new(NULL);
    append_count(text, area->as[sbc_area_shared_kind(area, area)]);
    return keep(arena, text);
}

static void append_items(GString *out, SbcSet places)
{
    for (size_t i = 0; i < MIN(places.count, (uint32_t)MOST_ITEMS); i++) {
        g_string_append(out, i ? ", " : "");
        sbc_place_append(out, places.kind, places.items[i]);
    }
    if (places.count > MOST_ITEMS)
        g_string_append_printf(out, " and %u more", places.count - MOST_ITEMS);
}

static void append_set(GString *out, SbcSet set, SbcNotation notation)
{
    if (set.count == 0) {
        g_string_append(out, set.kind == SBC_SET_ABSENT ? "absent" : "none");
    } else if (set.kind == SBC_SET_OF_NUMBERS) {
        sbc_numbers_append(out, (SbcNumbers){ set.items, set.count }, notation);
    } else {
        append_count(out, set);
        g_string_append(out, " (");
        append_items(out, set);
        g_string_append_c(out, ')');
    }
}

const char *sbc_phrase_places(SbcArena *arena, SbcSet places)
{
    GString *text = g_string_new(NULL);
    append_set(text, places, SBC_NOTATION_DECIMAL);
    return keep(arena, text);
}

static void append_value(GString *out, SbcAnswer value, SbcNotation notation)
{
    switch (value.tag) {
    case SBC_VALUE_NUMBER:
        if (value.number == HUGE_VAL)
            g_string_append(out, "unlimited");
        else
            sbc_number_append(out, value.number, notation);
        break;
    case SBC_VALUE_RANGE:
        sbc_number_append(out, value.range.low, notation);
        sbc_number_append(g_string_append(out, " to "), value.range.high, notation);
        break;
    case SBC_VALUE_TEXT:
        g_string_append_printf(out, "\"%s\"", value.text);
        break;
    case SBC_VALUE_CONTENT:
        if (value.content->text)
            g_string_append_printf(out, "\"%s\"", value.content->text);
        else
            g_string_append_printf(out, "no text, as %s",
                                   value.content->why ? value.content->why : value.content->unread);
        break;
    case SBC_VALUE_OCTETS:
        g_string_append(out, "the octets ");
        for (size_t i = 0; i < MIN(value.octets.size, (uint32_t)MOST_OCTETS); i++)
            g_string_append_printf(out, "%02x", value.octets.data[i]);
        g_string_append(out, value.octets.size > MOST_OCTETS ? "..." : "");
        break;
    case SBC_VALUE_SET:
        append_set(out, value.set, notation);
        break;
    case SBC_VALUE_AREA:
        if (sbc_area_is_everywhere(value.area))
            g_string_append(out, "everywhere");
        else
            append_set(out, value.area->as[sbc_area_shared_kind(value.area, value.area)], notation);
        break;
    default:
        g_string_append(out, value.tag == SBC_VALUE_ABSENT ? "absent" : "unknown");
    }
}

/* The first message of another step that an expression reads. */
static const SbcEvent *other_message(const SbcScene *scene, const SbcExpr *expr)
{
    if (!expr)
        return NULL;
    const SbcEvent *found = expr->step >= 0 ? sbc_event_of(scene, expr) : NULL;
    if (expr->step == scene->self->step->index)
        found = NULL;
    for (size_t i = 0; !found && i < G_N_ELEMENTS(expr->operands); i++)
        found = other_message(scene, expr->operands[i]);
    return found;
}

/* Whether the places are the wanted ones but for the order of their PLMNs' digits. */
static bool differs_by_nas_order(SbcArena *scratch, SbcSet actual, SbcSet wanted)
{
    uint64_t *items = sbc_arena_array(scratch, uint64_t, wanted.count);
    for (size_t i = 0; i < wanted.count; i++) {
        SbcPlmn plmn = sbc_place_plmn(wanted.items[i]);
        items[i] = wanted.items[i] - sbc_cell(plmn, 0) + sbc_cell(sbc_plmn_in_nas_order(plmn), 0);
    }
    return sbc_set_overlaps(sbc_set_without(scratch, actual, wanted),
                            sbc_set_of(items, wanted.count, wanted.kind));
}

/* Whether the wanted places are the actual ones, if their ids' digits are read as hexadecimal. */
static bool differs_by_base(SbcSet actual, SbcSet wanted)
{
    bool differs = false;
    for (size_t i = 0; actual.kind <= SBC_TAIS && i < actual.count; i++) {
        SbcPlace misread = 0;
        differs |= !sbc_set_has(wanted, actual.items[i]) &&
                   sbc_place_misread(actual.kind, actual.items[i], &misread) &&
                   sbc_set_has(wanted, misread) && !sbc_set_has(actual, misread);
    }
    return differs;
}

static void append_difference(GString *out, const SbcNetwork *network, const char *words,
                              SbcSet difference)
{
    if (difference.count && network && difference.kind == SBC_CELLS)
        sbc_network_append_cells(g_string_append(out, words), network, difference);
    else if (difference.count)
        append_items(g_string_append(out, words), difference);
}

/* Of two long lists, a reader needs only what tells them apart. */
static void append_differences(GString *out, const SbcScene *scene, SbcOp op, SbcSet actual,
                               SbcSet wanted)
{
    SbcArena *scratch = scene->scratch;
    const SbcNetwork *network = scene->trace->settings->network;
    append_count(out, actual);
    if (op != SBC_OP_IN)
        append_difference(out, network, "; missing: ", sbc_set_without(scratch, wanted, actual));
    if (op != SBC_OP_COVERS)
        append_difference(out, network,
                          "; beyond those: ", sbc_set_without(scratch, actual, wanted));
}

static const char *relation(SbcOp op, SbcAnswer wanted)
{
    bool several = wanted.tag == SBC_VALUE_SET && wanted.set.count > 1;
    bool places = wanted.tag == SBC_VALUE_AREA ||
                  (wanted.tag == SBC_VALUE_SET && wanted.set.kind != SBC_SET_OF_NUMBERS);
    switch (op) {
    case SBC_OP_UNEQUAL:
        return "other than ";
    case SBC_OP_LESS:
        return "less than ";
    case SBC_OP_AT_MOST:
        return "at most ";
    case SBC_OP_MORE:
        return "more than ";
    case SBC_OP_AT_LEAST:
        return "at least ";
    case SBC_OP_IN:
        return places ? "within " : several ? "one of " : "";
    case SBC_OP_COVERS:
        return several ? "all of " : "";
    case SBC_OP_OVERLAPS:
        return several ? "some of " : "";
    default:
        return "";
    }
}

static const char *text_of(SbcAnswer value)
{
    return value.tag == SBC_VALUE_CONTENT ? value.content->text
           : value.tag == SBC_VALUE_TEXT  ? value.text
                                          : NULL;
}

void sbc_append_first_difference(GString *out, const char *actual, const char *wanted)
{
    size_t count = 1;
    for (; *actual && g_utf8_get_char(actual) == g_utf8_get_char(wanted); count++) {
        actual = g_utf8_next_char(actual);
        wanted = g_utf8_next_char(wanted);
    }
    if (*actual && *wanted && count > 1)
        g_string_append_printf(out, "; character %zu is U+%04X, not U+%04X", count,
                               g_utf8_get_char(actual), g_utf8_get_char(wanted));
    else if (*actual && count > 1)
        g_string_append_printf(out, "; it goes on with U+%04X", g_utf8_get_char(actual));
    else if (*wanted && count > 1)
        g_string_append_printf(out, "; it ends before U+%04X", g_utf8_get_char(wanted));
}

static void phrase_comparison(SbcArena *arena, const SbcScene *scene, const SbcExpr *expr,
                              bool negated, bool holds, SbcFinding *finding)
{
    const SbcExpr *left = expr->operands[0];
    const SbcExpr *right = expr->operands[1];
    SbcNotation notation = left->notation ? left->notation : right->notation;
    SbcAnswer a = sbc_eval(scene, left);
    SbcAnswer b = sbc_eval(scene, right);
    bool lists = left->type == SBC_TYPE_PLACES && sbc_align_places(&a, &b) &&
                 a.tag == SBC_VALUE_SET && b.tag == SBC_VALUE_SET && a.set.count && b.set.count;

    GString *expected = g_string_new(negated ? "not " : "");
    append_value(g_string_append(expected, relation(expr->op, b)), b, notation);
    const SbcEvent *other = other_message(scene, right);
    if (other && (right->op == SBC_OP_FIELD || right->op == SBC_OP_IF))
        g_string_append_printf(expected, " as in frame %u", sbc_frame(other));

    GString *actual = g_string_new(NULL);
    if (lists && !holds && !negated && expr->op != SBC_OP_OVERLAPS && expr->op != SBC_OP_UNEQUAL) {
        append_differences(actual, scene, expr->op, a.set, b.set);
        if (a.set.kind != SBC_EAIS && differs_by_nas_order(scene->scratch, a.set, b.set))
            finding->advice = "The PLMN differs only by its digit order: it is written as in NAS "
                              "(TS 24.008), where SBc-AP has the order of S1AP (TS 36.413)";
        else if (sbc_reads_setting(right) && differs_by_base(a.set, b.set))
            finding->advice = "The list would match if its digits were read as hex: write 0x "
                              "before each id, or (hex) in the column's heading";
    } else {
        append_value(actual, a, notation);
    }
    if (!holds && expr->op == SBC_OP_EQUAL && a.tag == SBC_VALUE_CONTENT && text_of(a) &&
        text_of(b))
        sbc_append_first_difference(actual, text_of(a), text_of(b));
    finding->expected = keep(arena, expected);
    finding->actual = keep(arena, actual);
}

/* `count(x) == 0` and `count(x) > 0` read better with the items than with their number. */
static bool phrase_emptiness(SbcArena *arena, const SbcScene *scene, const SbcExpr *expr,
                             SbcFinding *finding)
{
    const SbcExpr *count = expr->operands[0];
    if ((expr->op != SBC_OP_EQUAL && expr->op != SBC_OP_MORE) || count->op != SBC_OP_COUNT ||
        expr->operands[1]->op != SBC_OP_CONSTANT || expr->operands[1]->number != 0)
        return false;
    GString *actual = g_string_new(NULL);
    append_value(actual, sbc_eval(scene, count->operands[0]), count->operands[0]->notation);
    finding->expected = expr->op == SBC_OP_EQUAL ? "none" : "at least one";
    finding->actual = keep(arena, actual);
    return true;
}

static const char *phrase_state(SbcArena *arena, const SbcScene *scene, const SbcExpr *expr)
{
    const SbcEvent *request = sbc_event_of(scene, expr);
    const SbcEvent *response = request->response;
    if (!sbc_is_accepted(request) && response)
        return sbc_arena_printf(arena, "refused in frame %u with %s", sbc_frame(response),
                                sbc_phrase_cause(arena, response));
    if (!sbc_is_accepted(request))
        return sbc_arena_printf(arena, "the capture has no response to frame %u",
                                sbc_frame(request));
    if (sbc_leg_state(request, sbc_scene_now(scene)) == SBC_STOPPED)
        return sbc_arena_printf(arena, "stopped in frame %u",
                                sbc_frame(request->as_request->leg->ended_by));
    return sbc_arena_printf(arena, "the broadcasts that frame %u asked for are over",
                            sbc_frame(request));
}

/* For a condition of no common shape: the values that it reads. */
static void list_operands(GString *out, const SbcScene *scene, const SbcExpr *expr)
{
    for (size_t i = 0; i < G_N_ELEMENTS(expr->operands) && expr->operands[i]; i++)
        list_operands(out, scene, expr->operands[i]);
    if (expr->operands[0] || expr->op == SBC_OP_CONSTANT)
        return;
    const char *dot = expr->op <= SBC_OP_ITERATION
                          ? memchr(expr->source, '.', (size_t)expr->source_length)
                          : NULL;
    int skipped = dot ? (int)(dot + 1 - expr->source) : 0;
    const SbcEvent *other = dot && expr->step >= 0 ? sbc_event_of(scene, expr) : NULL;
    g_autofree char *where = other ? g_strdup_printf(" in frame %u", sbc_frame(other)) : NULL;
    g_autofree char *name =
        g_strdup_printf("%s%.*s%s is ", dot && expr->step < 0 ? "the test's " : "",
                        expr->source_length - skipped, expr->source + skipped, where ? where : "");
    if (!strstr(out->str, name)) {
        g_string_append_printf(out, "%s%s", out->len ? "; " : "", name);
        append_value(out, sbc_eval(scene, expr), expr->notation);
    }
}

static const char *phrase_operand(SbcArena *arena, const SbcScene *scene, const SbcExpr *expr,
                                  bool holds)
{
    const SbcEvent *event = expr->step == SBC_NO_STEP ? NULL : sbc_event_of(scene, expr);
    if (event && !holds && (expr->op == SBC_OP_ACCEPTED || expr->op == SBC_OP_RUNNING))
        return phrase_state(arena, scene, expr);
    if (event && !holds && expr->op == SBC_OP_FIELD && expr->field == SBC_FIELD_READABLE)
        return sbc_content(event->message)->why;
    if (event && expr->ie && !expr->operands[0])
        return sbc_phrase_ie(arena, event, expr->ie);
    if (expr->op == SBC_OP_KNOWN && !holds)
        return sbc_eval(scene, expr->operands[0]).unknown->why;
    if (holds)
        return NULL;
    GString *values = g_string_new(NULL);
    list_operands(values, scene, expr);
    return keep(arena, values);
}

static const char *join(SbcArena *arena, const char *first, const char *between, const char *second)
{
    if (!first || !second || g_str_equal(first, second))
        return first ? first : second;
    return sbc_arena_printf(arena, "%s%s%s", first, between, second);
}

void sbc_phrase_condition(SbcArena *arena, const SbcScene *scene, const SbcExpr *condition,
                          bool holds, SbcFinding *finding)
{
    while (!holds && condition->op == SBC_OP_AND)
        condition = condition->operands[!sbc_is_false(sbc_eval(scene, condition->operands[0]))];
    const SbcEvent *other = other_message(scene, condition);
    if (sbc_frame(other) != finding->frames[0])
        finding->frames[1] = sbc_frame(other);
    if (!holds && condition->op == SBC_OP_OR) {
        SbcFinding sides[] = { *finding, *finding };
        for (size_t i = 0; i < G_N_ELEMENTS(sides); i++)
            sbc_phrase_condition(arena, scene, condition->operands[i], false, &sides[i]);
        finding->expected = join(arena, sides[0].expected, ", or ", sides[1].expected);
        finding->actual = join(arena, sides[0].actual, "; ", sides[1].actual);
        return;
    }

    if (phrase_emptiness(arena, scene, condition, finding))
        return;
    bool negated = condition->op == SBC_OP_NOT;
    const SbcExpr *inner = negated ? condition->operands[0] : condition;
    if (sbc_op_compares(inner->op) && inner->operands[0]->type != SBC_TYPE_TRUTH) {
        phrase_comparison(arena, scene, inner, negated, holds, finding);
        return;
    }
    finding->expected = inner->op != SBC_OP_HAS ? NULL : negated ? "absent" : "present";
    finding->actual =
        phrase_operand(arena, scene, inner->op == SBC_OP_HAS ? inner : condition, holds);
}
