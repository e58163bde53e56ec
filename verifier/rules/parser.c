/* Parses expressions by precedence climbing, and checks their types on the way. */
#include "rules/compiler.h"
#include "rules/vocabulary.h"

#include <string.h>

enum {
    MOST_DEPTH = 32,
    LONGEST_WORD = 80,
    NOT_LEVEL = 3,
};

typedef struct {
    SbcCompiler *compiler;
    const SbcYaml *node;
    const char *text;
    const char *at;
    unsigned depth;
    bool anything_goes; /* it reads a column that this case's iterations lack */
} Parser;

typedef char Word[LONGEST_WORD + 1];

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

/* The place of a character: exact where the expression stands in the file as it is. */
static SbcYaml place_of(const Parser *parser, const char *at)
{
    SbcYaml place = *parser->node;
    if (parser->text == place.text && !place.quoted)
        place.column += (unsigned)(at - parser->text);
    return place;
}

static G_GNUC_PRINTF(3, 4) SbcExpr *fail_at(Parser *parser, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    SbcYaml place = place_of(parser, at);
    sbc_compile_fail(parser->compiler, &place, "%s, in \"%s\"", cause, parser->text);
    return NULL;
}

static SbcExpr *unknown_at(Parser *parser, const char *at, const char *what,
                           const SbcNearest *nearest)
{
    SbcYaml place = place_of(parser, at);
    sbc_compile_unknown(parser->compiler, &place, what, nearest);
    return NULL;
}

static const char *skip_space(Parser *parser)
{
    while (g_ascii_isspace(*parser->at))
        parser->at++;
    return parser->at;
}

/* A hyphen between letters or digits is part of a word, so a minus needs a space. */
static bool continues_word(const char *at)
{
    return g_ascii_isalnum(*at) || *at == '_' || (*at == '-' && g_ascii_isalnum(at[1]));
}

static bool take(Parser *parser, const char *symbol)
{
    const char *at = skip_space(parser);
    size_t length = strlen(symbol);
    if (strncmp(at, symbol, length) != 0 || (g_ascii_isalpha(*at) && continues_word(at + length)))
        return false;
    parser->at += length;
    return true;
}

static bool expect(Parser *parser, const char *symbol)
{
    return take(parser, symbol) || fail_at(parser, parser->at, "expected \"%s\"", symbol);
}

static bool take_word(Parser *parser, Word word)
{
    const char *start = skip_space(parser);
    size_t length = 0;
    while (g_ascii_isalpha(*start) && length < LONGEST_WORD && continues_word(start + length))
        length++;
    memcpy(word, start, length);
    word[length] = '\0';
    parser->at += length;
    return length || fail_at(parser, start, "expected a name or a value");
}

static SbcExpr *new_expr(Parser *parser, SbcOp op, SbcExprType type)
{
    SbcExpr *expr = sbc_arena_array(parser->compiler->arena, SbcExpr, 1);
    expr->op = op;
    expr->type = type;
    expr->notation = type == SBC_TYPE_TRUTH ? SBC_AS_TRUTH : SBC_AS_DECIMAL;
    expr->step = SBC_NO_STEP;
    return expr;
}

static SbcExpr *spanning(const Parser *parser, SbcExpr *expr, const char *start)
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

static bool check_type(Parser *parser, const SbcExpr *expr, SbcExprType type)
{
    return expr->type == type ||
           fail_at(parser, expr->source, "\"%.*s\" is %s where %s is needed", expr->source_length,
                   expr->source, sbc_type_name(expr->type), sbc_type_name(type));
}

static bool is_set(const SbcExpr *expr)
{
    return expr->type == SBC_TYPE_PLACES || expr->type == SBC_TYPE_NUMBERS;
}

int sbc_compile_step_index(SbcCompiler *compiler, const SbcYaml *node, const char *name)
{
    bool alias = g_str_equal(name, "request") || g_str_equal(name, "alert");
    if (alias && compiler->step->link != SBC_NO_STEP)
        return compiler->step->link;
    if (alias) {
        sbc_compile_fail(compiler, node, "\"%s\" needs a step with answers, indicates or about",
                         name);
        return SBC_NO_STEP;
    }
    for (size_t i = 0; i < compiler->flow->step_count; i++) {
        if (compiler->names[i].visible && g_str_equal(compiler->names[i].name, name))
            return (int)i;
    }
    SbcNearest nearest = sbc_nearest_to(name);
    for (size_t i = 0; i < compiler->flow->step_count; i++) {
        if (compiler->names[i].visible)
            sbc_nearest_offer(&nearest, compiler->names[i].name);
    }
    sbc_compile_unknown(compiler, node, "earlier step", &nearest);
    return SBC_NO_STEP;
}

static int step_named(Parser *parser, const char *at, const char *name)
{
    SbcYaml place = place_of(parser, at);
    return sbc_compile_step_index(parser->compiler, &place, name);
}

/* Gives a field its IE, which one of the step's kinds of message must have. */
static SbcExpr *place_field(Parser *parser, const char *at, SbcExpr *expr, const char *name)
{
    const SbcCompiler *compiler = parser->compiler;
    bool own = expr->step == SBC_THIS_STEP;
    unsigned kinds = own ? compiler->step->kinds : compiler->names[expr->step].kinds;
    if (!own && compiler->names[expr->step].type == SBC_STEP_SILENCE)
        kinds = 0;
    const char *message = "a step with no message";
    for (SbcKind kind = 0; kind < SBC_KIND_LIMIT; kind++) {
        if (!(kinds & 1U << kind))
            continue;
        message = sbc_message_spec(kind)->name;
        bool cells = expr->field == SBC_FIELD_CELLS;
        expr->ie = cells ? sbc_cells_ie(kind) : expr->ie;
        if (expr->ie ? sbc_ie_spec(kind, expr->ie) != NULL : !cells)
            return expr;
    }
    return fail_at(parser, at, "%s has no %s", message, name);
}

static SbcExpr *parse_field(Parser *parser, const char *at, int step, const char *name)
{
    SbcFieldWord word;
    SbcExpr *expr = new_expr(parser, SBC_OP_FIELD, SBC_TYPE_NUMBER);
    if (!sbc_field_word(name, &word, NULL)) {
        if (step == SBC_THIS_STEP && sbc_constant_word(name, expr, NULL))
            return expr;
        SbcNearest nearest = sbc_nearest_to(name);
        sbc_field_word(name, &word, &nearest);
        if (step == SBC_THIS_STEP)
            sbc_constant_word(name, expr, &nearest);
        return unknown_at(parser, at, "IE, field or value", &nearest);
    }
    expr->type = word.type;
    expr->notation = word.notation;
    expr->field = word.field;
    expr->ie = word.ie;
    expr->step = step;
    return place_field(parser, at, expr, name);
}

static SbcExpr *parse_setting(Parser *parser, const char *at, const char *name)
{
    const SbcSettingWord *word = sbc_setting_word(name, NULL);
    if (!word) {
        SbcNearest nearest = sbc_nearest_to(name);
        sbc_setting_word(name, &nearest);
        return unknown_at(parser, at, "setting", &nearest);
    }
    SbcExpr *expr = new_expr(parser, SBC_OP_SETTING, word->type);
    expr->setting = word->key;
    expr->notation = word->notation;
    return expr;
}

static SbcExpr *parse_column(Parser *parser, const char *at, const char *name)
{
    const SbcFlowRules *flow = parser->compiler->flow;
    const SbcColumn *column = sbc_flow_column(flow, name);
    SbcExpr *expr = new_expr(parser, SBC_OP_ITERATION, SBC_TYPE_NUMBERS);
    if (column) {
        expr->column = (size_t)(column - flow->columns);
        expr->notation = column->notation;
    } else if (g_str_equal(name, "identifier") || g_str_equal(name, "pages")) {
        parser->anything_goes = true;
    } else {
        SbcNearest nearest = sbc_nearest_to(name);
        for (size_t i = 0; i < flow->column_count; i++)
            sbc_nearest_offer(&nearest, flow->columns[i].name);
        return unknown_at(parser, at, "column of this case's iterations", &nearest);
    }
    return expr;
}

static SbcExpr *parse(Parser *parser, unsigned level);

static bool parse_listed_ie(Parser *parser, uint64_t *id)
{
    const char *at = skip_space(parser);
    Word name;
    if (!take_word(parser, name))
        return false;
    SbcNearest nearest = sbc_nearest_to(name);
    *id = sbc_ie_word(name, &nearest);
    return *id || unknown_at(parser, at, "IE", &nearest);
}

static bool parse_listed_number(Parser *parser, uint64_t *number, SbcNotation *notation)
{
    const SbcExpr *item = parse(parser, 0);
    if (!item || !check_type(parser, item, SBC_TYPE_NUMBER))
        return false;
    if (item->op != SBC_OP_CONSTANT || item->number > UINT32_MAX ||
        item->number != (double)(uint32_t)item->number)
        return fail_at(parser, item->source, "a list holds only whole numbers and their names");
    *number = (uint64_t)item->number;
    *notation = item->notation;
    return true;
}

/* The rest of `[1, 2]`, or of `ie(Cause, Serial-Number)`. */
static SbcExpr *parse_list(Parser *parser, bool of_ies)
{
    SbcExpr *expr = new_expr(parser, SBC_OP_CONSTANT, SBC_TYPE_NUMBERS);
    expr->notation = SBC_AS_IE;
    g_autoptr(GArray) items = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    do {
        uint64_t item = 0;
        if (of_ies ? !parse_listed_ie(parser, &item)
                   : !parse_listed_number(parser, &item, &expr->notation))
            return NULL;
        g_array_append_val(items, item);
    } while (take(parser, ","));
    expr->numbers = sbc_compile_numbers(parser->compiler, items);
    return expect(parser, of_ies ? ")" : "]") ? expr : NULL;
}

static bool parse_step_argument(Parser *parser, SbcExpr *call)
{
    const char *at = skip_space(parser);
    Word name;
    if (!take_word(parser, name) || (call->step = step_named(parser, at, name)) == SBC_NO_STEP)
        return false;
    unsigned starts = 1U << SBC_START_REQUEST;
    unsigned allowed = call->op == SBC_OP_SEEN       ? ~0U
                       : call->op == SBC_OP_ACCEPTED ? starts | 1U << SBC_STOP_REQUEST
                                                     : starts;
    const SbcStepName *step = &parser->compiler->names[call->step];
    return ((step->kinds & allowed) && step->type != SBC_STEP_SILENCE) ||
           fail_at(parser, at, "step \"%s\" has no message that this can be asked of", name);
}

static bool parse_argument(Parser *parser, SbcExpr *call, size_t index, char kind)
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
               fail_at(parser, argument->source, "expected the name of an IE");
    }
    call->operands[index] = argument;
    if (kind == '*' || (kind == 'c' && is_set(argument)))
        return true;
    return check_type(parser, argument,
                      kind == 't'   ? SBC_TYPE_TRUTH
                      : kind == 'n' ? SBC_TYPE_NUMBER
                                    : SBC_TYPE_PLACES);
}

static SbcExpr *parse_call(Parser *parser, const char *at, const char *name)
{
    if (g_str_equal(name, "ie"))
        return parse_list(parser, true);
    const SbcFunctionWord *word = sbc_function_word(name, NULL);
    if (!word) {
        SbcNearest nearest = sbc_nearest_to(name);
        sbc_function_word(name, &nearest);
        return unknown_at(parser, at, "function", &nearest);
    }
    SbcExpr *call = new_expr(parser, word->op, word->type);
    for (size_t i = 0; word->arguments[i]; i++) {
        if ((i && !expect(parser, ",")) || !parse_argument(parser, call, i, word->arguments[i]))
            return NULL;
    }
    if (call->op == SBC_OP_IF && call->operands[1] && call->operands[2]) {
        call->type = call->operands[1]->type;
        call->notation = call->operands[1]->notation;
        if (!check_type(parser, call->operands[2], call->type))
            return NULL;
    }
    return expect(parser, ")") ? call : NULL;
}

static SbcExpr *parse_name(Parser *parser)
{
    const char *at = parser->at;
    Word name;
    if (!take_word(parser, name))
        return NULL;
    if (take(parser, "("))
        return parse_call(parser, at, name);
    if (parser->at[0] != '.' || parser->at[1] == '.')
        return parse_field(parser, at, SBC_THIS_STEP, name);

    const char *member_at = ++parser->at;
    Word member;
    if (!take_word(parser, member))
        return NULL;
    if (g_str_equal(name, "setting"))
        return parse_setting(parser, member_at, member);
    if (g_str_equal(name, "iteration"))
        return parse_column(parser, member_at, member);
    int step = step_named(parser, at, name);
    return step == SBC_NO_STEP ? NULL : parse_field(parser, member_at, step, member);
}

static SbcExpr *parse_number(Parser *parser)
{
    SbcExpr *expr = new_expr(parser, SBC_OP_CONSTANT, SBC_TYPE_NUMBER);
    char *end = NULL;
    expr->number = g_ascii_strtod(parser->at, &end);
    parser->at = end[-1] == '.' ? end - 1 : end; /* in 2..4, the first dot is not the number's */
    return expr;
}

static SbcExpr *parse_string(Parser *parser)
{
    const char *end = strchr(parser->at + 1, *parser->at);
    if (!end)
        return fail_at(parser, parser->at, "the text has no closing quote");
    SbcExpr *expr = new_expr(parser, SBC_OP_CONSTANT, SBC_TYPE_TEXT);
    expr->text = sbc_arena_printf(parser->compiler->arena, "%.*s", (int)(end - parser->at - 1),
                                  parser->at + 1);
    parser->at = end + 1;
    return expr;
}

static SbcExpr *parse_operand(Parser *parser)
{
    if (take(parser, "not")) {
        SbcExpr *expr = new_expr(parser, SBC_OP_NOT, SBC_TYPE_TRUTH);
        const SbcExpr *operand = expr->operands[0] = parse(parser, NOT_LEVEL);
        return operand && check_type(parser, operand, SBC_TYPE_TRUTH) ? expr : NULL;
    }
    if (take(parser, "(")) {
        SbcExpr *inner = parse(parser, 0);
        return inner && expect(parser, ")") ? inner : NULL;
    }
    if (take(parser, "["))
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

static SbcExpr *combine(Parser *parser, SbcOp op, const SbcExpr *left, const SbcExpr *right)
{
    SbcExprType type = operand_type(op, left);
    if (op == SBC_OP_IN && (left->type == SBC_TYPE_NUMBER || left->type == SBC_TYPE_TRUTH)) {
        if (right->type != SBC_TYPE_RANGE && !check_type(parser, right, SBC_TYPE_NUMBERS))
            return NULL;
    } else if (!check_type(parser, left, type) || !check_type(parser, right, type)) {
        return NULL;
    }
    type = sbc_op_compares(op) ? SBC_TYPE_TRUTH : op == SBC_OP_RANGE ? SBC_TYPE_RANGE : type;
    SbcExpr *expr = new_expr(parser, op, type);
    expr->operands[0] = left;
    expr->operands[1] = right;
    if (type != SBC_TYPE_TRUTH && op != SBC_OP_DIVIDE)
        expr->notation = left->notation ? left->notation : right->notation;
    return expr;
}

/* An expression whose operators all bind more tightly than `level`. */
static SbcExpr *parse(Parser *parser, unsigned level)
{
    const char *start = skip_space(parser);
    unsigned depth = parser->depth;
    if (++parser->depth > MOST_DEPTH)
        return fail_at(parser, start, "the expression nests deeper than %d levels", MOST_DEPTH);

    SbcExpr *left = spanning(parser, parse_operand(parser), start);
    for (size_t i = 0; left && i < G_N_ELEMENTS(operators);) {
        if (operators[i].level <= level || !take(parser, operators[i].symbol)) {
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
    Parser parser = { .compiler = compiler, .node = node, .text = text, .at = text };
    const SbcExpr *expr = compiler->error ? NULL : parse(&parser, 0);
    if (expr && *skip_space(&parser))
        return fail_at(&parser, parser.at, "%s",
                       *parser.at == '=' ? "write == to compare" : "expected an operator");
    /* One value will do where a set of numbers is wanted. */
    bool single = expr && type == SBC_TYPE_NUMBERS && expr->type <= SBC_TYPE_NUMBER;
    if (!expr || (!single && !check_type(&parser, expr, type)) || parser.anything_goes)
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
    bool plain = expr && expr->op == SBC_OP_CONSTANT;
    *guard = plain ? NULL : expr;
    return !compiler->error && (!plain || expr->number != 0);
}
