/* Parses expressions by precedence climbing, and checks their types on the way. */
#include "rules/parser.h"

#include "rules/vocabulary.h"

#include <string.h>

enum {
    MOST_DEPTH = 32,
    NOT_LEVEL = 3,
};

/* Where one symbol begins another, the longer comes first. */
static const struct {
    const char *symbol;
    SbcOp op;
    unsigned level;
} operators[] = {
    { "or", SBC_OP_OR, 1 },
    { "and", SBC_OP_AND, 2 },
    { "==", SBC_OP_EQUAL, 4 },
    { "!=", SBC_OP_UNEQUAL, 4 },
    { "<=", SBC_OP_AT_MOST, 4 },
    { "<", SBC_OP_LESS, 4 },
    { ">=", SBC_OP_AT_LEAST, 4 },
    { ">", SBC_OP_MORE, 4 },
    { "in", SBC_OP_IN, 4 },
    { "covers", SBC_OP_COVERS, 4 },
    { "overlaps", SBC_OP_OVERLAPS, 4 },
    { "..", SBC_OP_RANGE, 5 },
    { "+", SBC_OP_PLUS, 6 },
    { "-", SBC_OP_MINUS, 6 },
    { "*", SBC_OP_TIMES, 7 },
    { "/", SBC_OP_DIVIDE, 7 },
    { "&", SBC_OP_COMMON, 7 },
};

static SbcExpr *spanning(const SbcParser *parser, SbcExpr *expr, const char *start)
{
    const char *end = parser->at;
    while (end > start && g_ascii_isspace(end[-1]))
        end--;
    if (expr) {
        expr->source = start;
        expr->source_length = (int)(end - start);
    }
    return expr;
}

static bool check_type(SbcParser *parser, const SbcExpr *expr, SbcExprType type)
{
    return expr->type == type ||
           sbc_scan_fail(parser, expr->source, "\"%.*s\" is %s where %s is needed",
                         expr->source_length, expr->source, sbc_type_name(expr->type),
                         sbc_type_name(type));
}

static bool is_set(const SbcExpr *expr)
{
    return expr->type == SBC_TYPE_PLACES || expr->type == SBC_TYPE_NUMBERS;
}

static SbcExpr *parse(SbcParser *parser, unsigned level);

static bool parse_listed_ie(SbcParser *parser, uint64_t *id)
{
    const char *at = sbc_scan_space(parser);
    SbcWord name;
    if (!sbc_scan_word(parser, name))
        return false;
    SbcNearest nearest = sbc_nearest_to(name);
    *id = sbc_ie_word(name, &nearest);
    return *id || sbc_scan_unknown(parser, at, "IE", &nearest);
}

static bool parse_listed_number(SbcParser *parser, uint64_t *number, SbcNotation *notation)
{
    const SbcExpr *item = parse(parser, 0);
    if (!item || !check_type(parser, item, SBC_TYPE_NUMBER))
        return false;
    if (item->op != SBC_OP_CONSTANT || item->number > UINT32_MAX ||
        item->number != (double)(uint32_t)item->number)
        return sbc_scan_fail(parser, item->source,
                             "a list holds only whole numbers and their names");
    *number = (uint64_t)item->number;
    *notation = item->notation;
    return true;
}

/* The rest of `[1, 2]`, or of `ie(Cause, Serial-Number)`. */
static SbcExpr *parse_list(SbcParser *parser, bool of_ies)
{
    SbcExpr *expr = sbc_new_expr(parser, SBC_OP_CONSTANT, SBC_TYPE_NUMBERS);
    expr->notation = SBC_NOTATION_IE;
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    do {
        uint64_t item = 0;
        if (of_ies ? !parse_listed_ie(parser, &item)
                   : !parse_listed_number(parser, &item, &expr->notation))
            return NULL;
        g_array_append_val(items, item);
    } while (sbc_scan_take(parser, ","));
    expr->numbers = sbc_compile_numbers(parser->compiler, items);
    return sbc_scan_expect(parser, of_ies ? ")" : "]") ? expr : NULL;
}

static bool parse_step_argument(SbcParser *parser, SbcExpr *call)
{
    const char *at = sbc_scan_space(parser);
    SbcWord name;
    if (!sbc_scan_word(parser, name) ||
        (call->step = sbc_resolve_step(parser, at, name)) == SBC_NO_STEP)
        return false;
    unsigned starts = 1U << SBC_START_REQUEST;
    unsigned allowed = call->op == SBC_OP_SEEN       ? ~0U
                       : call->op == SBC_OP_ACCEPTED ? starts | 1U << SBC_STOP_REQUEST
                                                     : starts;
    const SbcStepName *step = &parser->compiler->names[call->step];
    return ((step->kinds & allowed) && step->type != SBC_STEP_SILENCE) ||
           sbc_scan_fail(parser, at, "step \"%s\" has no message that this can be asked of", name);
}

static bool parse_argument(SbcParser *parser, SbcExpr *call, size_t index, char kind)
{
    if (kind == 's')
        return parse_step_argument(parser, call);
    const SbcExpr *argument = parse(parser, 0);
    if (!argument)
        return false;
    if (kind == 'i') {
        call->step = argument->step;
        call->ie = argument->ie;
        return (argument->op == SBC_OP_FIELD && argument->field == SBC_FIELD_IE) ||
               sbc_scan_fail(parser, argument->source, "expected the name of an IE");
    }
    call->operands[index] = argument;
    if (kind == '*' || (kind == 'c' && is_set(argument)))
        return true;
    return check_type(parser, argument,
                      kind == 't'   ? SBC_TYPE_TRUTH
                      : kind == 'n' ? SBC_TYPE_NUMBER
                                    : SBC_TYPE_PLACES);
}

static SbcExpr *parse_call(SbcParser *parser, const char *at, const char *name)
{
    if (g_str_equal(name, "ie"))
        return parse_list(parser, true);
    const SbcFunctionWord *word = sbc_function_word(name, NULL);
    if (!word) {
        SbcNearest nearest = sbc_nearest_to(name);
        sbc_function_word(name, &nearest);
        return sbc_scan_unknown(parser, at, "function", &nearest);
    }
    SbcExpr *call = sbc_new_expr(parser, word->op, word->type);
    for (size_t i = 0; word->arguments[i]; i++) {
        if ((i && !sbc_scan_expect(parser, ",")) ||
            !parse_argument(parser, call, i, word->arguments[i]))
            return NULL;
    }
    if (call->op == SBC_OP_IF && call->operands[1] && call->operands[2]) {
        call->type = call->operands[1]->type;
        call->notation = call->operands[1]->notation;
        if (!check_type(parser, call->operands[2], call->type))
            return NULL;
    }
    return sbc_scan_expect(parser, ")") ? call : NULL;
}

static SbcExpr *parse_name(SbcParser *parser)
{
    const char *at = parser->at;
    SbcWord name;
    if (!sbc_scan_word(parser, name))
        return NULL;
    if (sbc_scan_take(parser, "("))
        return parse_call(parser, at, name);
    if (parser->at[0] != '.' || parser->at[1] == '.')
        return sbc_resolve_field(parser, at, SBC_THIS_STEP, name);

    const char *member_at = ++parser->at;
    SbcWord member;
    if (!sbc_scan_word(parser, member))
        return NULL;
    if (g_str_equal(name, "setting"))
        return sbc_resolve_setting(parser, member_at, member);
    if (g_str_equal(name, "iteration"))
        return sbc_resolve_column(parser, member_at, member);
    int step = sbc_resolve_step(parser, at, name);
    return step == SBC_NO_STEP ? NULL : sbc_resolve_field(parser, member_at, step, member);
}

static SbcExpr *parse_number(SbcParser *parser)
{
    SbcExpr *expr = sbc_new_expr(parser, SBC_OP_CONSTANT, SBC_TYPE_NUMBER);
    char *end = NULL;
    expr->number = g_ascii_strtod(parser->at, &end);
    parser->at = end[-1] == '.' ? end - 1 : end; /* in 2..4, the first dot is not the number's */
    return expr;
}

static SbcExpr *parse_string(SbcParser *parser)
{
    const char *end = strchr(parser->at + 1, *parser->at);
    if (!end)
        return sbc_scan_fail(parser, parser->at, "the text has no closing quote");
    SbcExpr *expr = sbc_new_expr(parser, SBC_OP_CONSTANT, SBC_TYPE_TEXT);
    expr->text = sbc_arena_printf(parser->compiler->arena, "%.*s", (int)(end - parser->at - 1),
                                  parser->at + 1);
    parser->at = end + 1;
    return expr;
}

static SbcExpr *parse_operand(SbcParser *parser)
{
    if (sbc_scan_take(parser, "not")) {
        SbcExpr *expr = sbc_new_expr(parser, SBC_OP_NOT, SBC_TYPE_TRUTH);
        const SbcExpr *operand = expr->operands[0] = parse(parser, NOT_LEVEL);
        return operand && check_type(parser, operand, SBC_TYPE_TRUTH) ? expr : NULL;
    }
    if (sbc_scan_take(parser, "(")) {
        SbcExpr *inner = parse(parser, 0);
        return inner && sbc_scan_expect(parser, ")") ? inner : NULL;
    }
    if (sbc_scan_take(parser, "["))
        return parse_list(parser, false);
    if (g_ascii_isdigit(*parser->at))
        return parse_number(parser);
    if (*parser->at == '"' || *parser->at == '\'')
        return parse_string(parser);
    return parse_name(parser);
}

/* The type that both operands of an operator must have, given the left one. */
static SbcExprType operand_type(SbcOp op, const SbcExpr *left)
{
    switch (op) {
    case SBC_OP_OR:
    case SBC_OP_AND:
        return SBC_TYPE_TRUTH;
    case SBC_OP_EQUAL:
    case SBC_OP_UNEQUAL:
        return left->type == SBC_TYPE_RANGE ? SBC_TYPE_NUMBER : left->type;
    case SBC_OP_PLUS:
    case SBC_OP_MINUS:
        return is_set(left) ? left->type : SBC_TYPE_NUMBER;
    case SBC_OP_IN:
    case SBC_OP_COVERS:
    case SBC_OP_OVERLAPS:
    case SBC_OP_COMMON:
        return is_set(left) ? left->type : SBC_TYPE_PLACES;
    default:
        return SBC_TYPE_NUMBER;
    }
}

static SbcExpr *combine(SbcParser *parser, SbcOp op, const SbcExpr *left, const SbcExpr *right)
{
    SbcExprType type = operand_type(op, left);
    if (op == SBC_OP_IN && (left->type == SBC_TYPE_NUMBER || left->type == SBC_TYPE_TRUTH)) {
        if (right->type != SBC_TYPE_RANGE && !check_type(parser, right, SBC_TYPE_NUMBERS))
            return NULL;
    } else if (!check_type(parser, left, type) || !check_type(parser, right, type)) {
        return NULL;
    }
    type = sbc_op_compares(op) ? SBC_TYPE_TRUTH : op == SBC_OP_RANGE ? SBC_TYPE_RANGE : type;
    SbcExpr *expr = sbc_new_expr(parser, op, type);
    expr->operands[0] = left;
    expr->operands[1] = right;
    if (type != SBC_TYPE_TRUTH && op != SBC_OP_DIVIDE)
        expr->notation = left->notation ? left->notation : right->notation;
    return expr;
}

/* An expression whose operators all bind more tightly than `level`. */
static SbcExpr *parse(SbcParser *parser, unsigned level)
{
    const char *start = sbc_scan_space(parser);
    unsigned depth = parser->depth;
    if (++parser->depth > MOST_DEPTH)
        return sbc_scan_fail(parser, start, "the expression nests deeper than %d levels",
                             MOST_DEPTH);

    SbcExpr *left = spanning(parser, parse_operand(parser), start);
    for (size_t i = 0; left && i < G_N_ELEMENTS(operators);) {
        if (operators[i].level <= level || !sbc_scan_take(parser, operators[i].symbol)) {
            i++;
            continue;
        }
        const SbcExpr *right = parse(parser, operators[i].level);
        left =
            right ? spanning(parser, combine(parser, operators[i].op, left, right), start) : NULL;
        parser->depth++; /* a chain of operators is a tree that deep */
        i = 0;
    }
    parser->depth = depth;
    return left;
}

const SbcExpr *sbc_compile_expr(SbcCompiler *compiler, const SbcYaml *node, const char *text,
                                SbcExprType type)
{
    SbcParser parser = { .compiler = compiler, .node = node, .text = text, .at = text };
    const SbcExpr *expr = compiler->error ? NULL : parse(&parser, 0);
    if (expr && *sbc_scan_space(&parser))
        return sbc_scan_fail(&parser, parser.at, "%s",
                             *parser.at == '=' ? "write == to compare" : "expected an operator");
    /* One value will do where a set of numbers is wanted. */
    bool single = expr && type == SBC_TYPE_NUMBERS && expr->type <= SBC_TYPE_NUMBER;
    if (!expr || (!single && !check_type(&parser, expr, type)))
        return NULL;
    return expr;
}

const SbcExpr *sbc_compile_node_expr(SbcCompiler *compiler, const SbcYaml *node, SbcExprType type)
{
    return node ? sbc_compile_expr(compiler, node, sbc_compile_text(compiler, node), type) : NULL;
}

bool sbc_compile_guard(SbcCompiler *compiler, const SbcYaml *node, const SbcExpr **guard)
{
    const SbcExpr *expr = sbc_compile_node_expr(compiler, node, SBC_TYPE_TRUTH);
    bool negated = expr && expr->op == SBC_OP_NOT;
    const SbcExpr *inner = negated ? expr->operands[0] : expr;
    bool of_column =
        inner && inner->op == SBC_OP_KNOWN && inner->operands[0]->op == SBC_OP_ITERATION;
    bool plain = of_column || (inner && inner->op == SBC_OP_CONSTANT);
    *guard = plain ? NULL : expr;
    if (compiler->error || !plain)
        return !compiler->error;
    return (of_column ? inner->operands[0]->column != SBC_NO_COLUMN : inner->number != 0) !=
           negated;
}
