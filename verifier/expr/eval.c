/* The operators and functions of expressions. */
#include "expr/eval.h"

#include "cbs/meaning.h"
#include "expr/operands.h"
#include "expr/settings.h"

#include <math.h>
#include <string.h>

#define LONGEST_WAIT 1e6 /* seconds */

static const SbcUnknown no_number = { "it needs a number that is absent, or divides by 0", NULL };

static bool is_everywhere(SbcAnswer places)
{
    return places.tag == SBC_VALUE_AREA && sbc_area_is_everywhere(places.area);
}

/* Turns an area into its set of the kind that `other` has. */
static bool narrow(SbcAnswer *area, const SbcAnswer *other)
{
    int kind = sbc_area_shared_kind(area->area, area->area);
    if (other->tag == SBC_VALUE_SET && other->set.count)
        kind = other->set.kind < SBC_AREA_KINDS ? (int)other->set.kind : -1;
    else if (other->tag == SBC_VALUE_AREA && !is_everywhere(*other))
        kind = sbc_area_shared_kind(area->area, other->area);
    if (kind < 0 || area->area->as[kind].count == 0)
        return false;
    *area = sbc_set_answer(area->area->as[kind]);
    return true;
}

bool sbc_align_places(SbcAnswer *a, SbcAnswer *b)
{
    if (a->tag == SBC_VALUE_AREA && !is_everywhere(*a) && !narrow(a, b))
        return false;
    if (b->tag == SBC_VALUE_AREA && !is_everywhere(*b) && !narrow(b, a))
        return false;
    return a->tag == SBC_VALUE_AREA || b->tag == SBC_VALUE_AREA || a->set.kind == b->set.kind ||
           a->set.count == 0 || b->set.count == 0;
}

/* At least one of the two is everywhere, and the other is that too or a set. */
static SbcAnswer with_everywhere(SbcOp op, SbcAnswer a, SbcAnswer b)
{
    bool left = a.tag == SBC_VALUE_AREA;
    bool right = b.tag == SBC_VALUE_AREA;
    switch (op) {
    case SBC_OP_EQUAL:
        return sbc_number_answer(left && right);
    case SBC_OP_IN:
        return sbc_number_answer(right);
    case SBC_OP_COVERS:
        return sbc_number_answer(left);
    case SBC_OP_OVERLAPS:
        return sbc_number_answer((left || a.set.count) && (right || b.set.count));
    case SBC_OP_COMMON:
        return left ? b : a;
    case SBC_OP_PLUS:
        return left ? a : b;
    default:
        return right ? sbc_set_answer((SbcSet){ .kind = SBC_CELLS })
                     : sbc_unknown_answer(&sbc_unknown_cells);
    }
}

static SbcAnswer with_sets(SbcArena *arena, SbcOp op, SbcAnswer a, SbcAnswer b)
{
    if (!sbc_align_places(&a, &b))
        return sbc_unknown_answer(&sbc_unknown_cells);
    if (a.tag == SBC_VALUE_AREA || b.tag == SBC_VALUE_AREA)
        return with_everywhere(op, a, b);
    switch (op) {
    case SBC_OP_EQUAL:
        return sbc_number_answer(sbc_set_equal(a.set, b.set));
    case SBC_OP_IN:
        return sbc_number_answer(sbc_set_within(a.set, b.set));
    case SBC_OP_COVERS:
        return sbc_number_answer(sbc_set_within(b.set, a.set));
    case SBC_OP_OVERLAPS:
        return sbc_number_answer(sbc_set_overlaps(a.set, b.set));
    case SBC_OP_COMMON:
        return sbc_set_answer(sbc_set_common(arena, a.set, b.set));
    case SBC_OP_PLUS:
        return sbc_set_answer(sbc_set_union(arena, a.set, b.set));
    default:
        return sbc_set_answer(sbc_set_without(arena, a.set, b.set));
    }
}

static bool is_set(SbcAnswer answer)
{
    return answer.tag == SBC_VALUE_SET || answer.tag == SBC_VALUE_AREA;
}

static SbcAnswer is_content(SbcArena *arena, const SbcContent *content, SbcAnswer other)
{
    if (other.tag == SBC_VALUE_TEXT)
        return content->unread ? sbc_unknown_because(arena, content->unread)
                               : sbc_number_answer(sbc_content_says(content, other.text));
    if (other.tag != SBC_VALUE_CONTENT)
        return sbc_number_answer(false);
    if (content->text || other.content->text)
        return sbc_number_answer(sbc_contents_agree(content, other.content));
    return sbc_number_answer(content->size == other.content->size &&
                             memcmp(content->octets, other.content->octets, content->size) == 0);
}

static SbcAnswer as_octets(SbcAnswer answer)
{
    if (answer.tag != SBC_VALUE_TEXT)
        return answer;
    return (SbcAnswer){ SBC_VALUE_OCTETS,
                        .octets = { (const void *)answer.text, (uint32_t)strlen(answer.text) } };
}

static SbcAnswer equal(SbcArena *arena, SbcAnswer a, SbcAnswer b)
{
    if (is_set(a))
        return with_sets(arena, SBC_OP_EQUAL, a, b);
    if (a.tag == SBC_VALUE_CONTENT)
        return is_content(arena, a.content, b);
    if (b.tag == SBC_VALUE_CONTENT)
        return is_content(arena, b.content, a);
    a = as_octets(a);
    b = as_octets(b);
    if (a.tag != b.tag)
        return sbc_number_answer(false);
    if (a.tag == SBC_VALUE_OCTETS)
        return sbc_number_answer(a.octets.size == b.octets.size &&
                                 memcmp(a.octets.data, b.octets.data, a.octets.size) == 0);
    return sbc_number_answer(a.tag == SBC_VALUE_ABSENT || a.number == b.number);
}

static SbcAnswer negate(SbcAnswer answer)
{
    return answer.tag == SBC_VALUE_NUMBER ? sbc_number_answer(answer.number == 0) : answer;
}

static bool is_whole(double number)
{
    return number >= 0 && number <= UINT32_MAX && number == floor(number);
}

static bool is_member(SbcAnswer item, SbcAnswer of)
{
    if (item.tag != SBC_VALUE_NUMBER)
        return false;
    if (of.tag == SBC_VALUE_RANGE)
        return item.number >= of.range.low && item.number <= of.range.high;
    return is_whole(item.number) && sbc_set_has(of.set, (uint64_t)item.number);
}

static SbcAnswer with_numbers(SbcOp op, double a, double b)
{
    switch (op) {
    case SBC_OP_LESS:
        return sbc_number_answer(a < b);
    case SBC_OP_AT_MOST:
        return sbc_number_answer(a <= b);
    case SBC_OP_MORE:
        return sbc_number_answer(a > b);
    case SBC_OP_AT_LEAST:
        return sbc_number_answer(a >= b);
    case SBC_OP_RANGE:
        return (SbcAnswer){ SBC_VALUE_RANGE, .range = { a, b } };
    case SBC_OP_AROUND:
        return (SbcAnswer){ SBC_VALUE_RANGE, .range = { a - b, a + b } };
    case SBC_OP_PLUS:
        return sbc_number_answer(a + b);
    case SBC_OP_MINUS:
        return sbc_number_answer(a - b);
    case SBC_OP_TIMES:
        return sbc_number_answer(a * b);
    default:
        return b == 0 ? sbc_unknown_answer(&no_number) : sbc_number_answer(a / b);
    }
}

/* Whether a value is, or can be turned into, a set of that kind. */
static bool as_kind(SbcAnswer *places, SbcPlaceKind kind)
{
    if (places->tag == SBC_VALUE_SET)
        return places->set.kind == kind || places->set.count == 0;
    if ((int)kind >= SBC_AREA_KINDS || places->area->as[kind].count == 0)
        return false;
    *places = sbc_set_answer(places->area->as[kind]);
    return true;
}

static SbcAnswer binary(SbcArena *arena, SbcOp op, SbcAnswer a, SbcAnswer b)
{
    if (op == SBC_OP_EQUAL)
        return equal(arena, a, b);
    if (op == SBC_OP_UNEQUAL)
        return negate(equal(arena, a, b));
    if (op == SBC_OP_OWNERS || op == SBC_OP_CELLS_OF) {
        if (!as_kind(&a, SBC_ENBS) || !as_kind(&b, SBC_CELLS))
            return sbc_unknown_answer(&sbc_unknown_cells);
        return sbc_set_answer(
            (op == SBC_OP_OWNERS ? sbc_set_owners : sbc_set_cells_of)(arena, a.set, b.set));
    }
    if (is_set(a))
        return with_sets(arena, op, a, b);
    if (op == SBC_OP_IN)
        return sbc_number_answer(is_member(a, b));
    if (a.tag == SBC_VALUE_ABSENT || b.tag == SBC_VALUE_ABSENT)
        return sbc_unknown_answer(&no_number);
    return with_numbers(op, a.number, b.number);
}

/* The additional-language identifiers of an identifier's alert type, which stand side by side and
 * have one name. */
static SbcAnswer additional(SbcArena *arena, double number)
{
    enum {
        MOST_PER_TYPE = 6
    };
    unsigned given = is_whole(number) ? (unsigned)number : 0;
    unsigned twin = sbc_identifier(given).additional ? given : sbc_identifier(given).counterpart;
    uint64_t *items = sbc_arena_array(arena, uint64_t, (size_t)2 * MOST_PER_TYPE);
    SbcSet set = { items, 0, SBC_SET_OF_NUMBERS };
    for (unsigned other = twin - MOST_PER_TYPE; twin && other < twin + MOST_PER_TYPE; other++) {
        if (g_str_equal(sbc_identifier(other).name, sbc_identifier(twin).name))
            items[set.count++] = other;
    }
    return sbc_set_answer(set);
}

static SbcAnswer unary(const SbcScene *scene, SbcOp op, SbcAnswer a)
{
    if (a.tag == SBC_VALUE_ABSENT)
        return sbc_unknown_answer(&no_number);
    switch (op) {
    case SBC_OP_NOT:
        return negate(a);
    case SBC_OP_FLOOR:
        return sbc_number_answer(floor(a.number));
    case SBC_OP_ADDITIONAL:
        return additional(scene->scratch, a.number);
    case SBC_OP_ENBS:
        return as_kind(&a, SBC_CELLS)
                   ? sbc_set_answer(sbc_set_enbs(scene->scratch, a.set, scene->trace->enbs))
                   : sbc_unknown_answer(&sbc_unknown_cells);
    default:
        if (a.tag == SBC_VALUE_AREA && !narrow(&a, &a))
            return sbc_number_answer(INFINITY);
        return sbc_number_answer(a.set.count);
    }
}

static SbcAnswer operand(const SbcScene *scene, const SbcExpr *expr)
{
    if (expr->op == SBC_OP_CONSTANT)
        return expr->type == SBC_TYPE_TEXT      ? sbc_text_answer(expr->text)
               : expr->type == SBC_TYPE_NUMBERS ? sbc_numbers_answer(expr->numbers)
                                                : sbc_number_answer(expr->number);
    if (expr->op == SBC_OP_SETTING)
        return sbc_read_setting(scene, expr->setting);
    return expr->op == SBC_OP_ITERATION ? sbc_read_iteration(scene, expr->column)
                                        : sbc_read_step(scene, expr);
}

static SbcAnswer connective(const SbcScene *scene, const SbcExpr *expr)
{
    bool (*decides)(SbcAnswer) = expr->op == SBC_OP_OR ? sbc_is_true : sbc_is_false;
    SbcAnswer left = sbc_eval(scene, expr->operands[0]);
    if (decides(left))
        return left;
    SbcAnswer right = sbc_eval(scene, expr->operands[1]);
    return left.tag == SBC_VALUE_UNKNOWN && !decides(right) ? left : right;
}

SbcAnswer sbc_eval(const SbcScene *scene, const SbcExpr *expr)
{
    if (!expr->operands[0])
        return operand(scene, expr);
    if (expr->op == SBC_OP_OR || expr->op == SBC_OP_AND)
        return connective(scene, expr);

    SbcAnswer a = sbc_eval(scene, expr->operands[0]);
    if (expr->op == SBC_OP_KNOWN)
        return sbc_number_answer(a.tag != SBC_VALUE_UNKNOWN);
    if (a.tag == SBC_VALUE_UNKNOWN)
        return a;
    if (expr->op == SBC_OP_IF)
        return sbc_eval(scene, expr->operands[sbc_is_true(a) ? 1 : 2]);
    if (!expr->operands[1])
        return unary(scene, expr->op, a);
    SbcAnswer b = sbc_eval(scene, expr->operands[1]);
    return b.tag == SBC_VALUE_UNKNOWN ? b : binary(scene->scratch, expr->op, a, b);
}

SbcAnswer sbc_eval_check(const SbcScene *scene, const SbcCheck *check)
{
    SbcAnswer guard = check->guard ? sbc_eval(scene, check->guard) : sbc_number_answer(true);
    if (sbc_is_false(guard))
        return (SbcAnswer){ .tag = SBC_VALUE_ABSENT };
    SbcAnswer answer = sbc_eval(scene, check->condition);
    return guard.tag == SBC_VALUE_UNKNOWN && !sbc_is_true(answer) ? guard : answer;
}

SbcTime sbc_eval_wait(const SbcScene *scene, const SbcStep *step)
{
    SbcAnswer seconds = step->wait ? sbc_eval(scene, step->wait) : (SbcAnswer){ 0 };
    if (seconds.tag != SBC_VALUE_NUMBER || !(seconds.number >= 0))
        return scene->trace->timeout;
    return (SbcTime)(MIN(seconds.number, LONGEST_WAIT) * (double)SBC_SECOND);
}

static bool has_part(const SbcExpr *expr, bool (*is_wanted)(const SbcExpr *))
{
    return expr &&
           (is_wanted(expr) || has_part(expr->operands[0], is_wanted) ||
            has_part(expr->operands[1], is_wanted) || has_part(expr->operands[2], is_wanted));
}

static bool is_places(const SbcExpr *expr)
{
    return expr->type == SBC_TYPE_PLACES;
}

static bool is_setting(const SbcExpr *expr)
{
    return expr->op == SBC_OP_SETTING && expr->setting != SBC_SETTING_TIMEOUT &&
           expr->setting != SBC_SETTING_GS;
}

static bool is_description(const SbcExpr *expr)
{
    return expr->op == SBC_OP_ITERATION || is_setting(expr);
}

bool sbc_reads_places(const SbcExpr *expr)
{
    return has_part(expr, is_places);
}

bool sbc_reads_setting(const SbcExpr *expr)
{
    return has_part(expr, is_setting);
}

bool sbc_reads_description(const SbcExpr *expr)
{
    return has_part(expr, is_description);
}
