/* Reads the symbols and words of an expression, and knows where each stands. */
#include "rules/parser.h"

#include <string.h>

SbcYaml sbc_scan_place(const SbcParser *parser, const char *at)
{
    SbcYaml place = *parser->node;
    if (parser->text == place.text && !place.quoted)
        place.column += (unsigned)(at - parser->text);
    return place;
}

SbcExpr *sbc_scan_fail(SbcParser *parser, const char *at, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    SbcYaml place = sbc_scan_place(parser, at);
    sbc_compile_fail(parser->compiler, &place, "%s, in \"%s\"", cause, parser->text);
    return NULL;
}

SbcExpr *sbc_scan_unknown(SbcParser *parser, const char *at, const char *what,
                          const SbcNearest *nearest)
{
    SbcYaml place = sbc_scan_place(parser, at);
    sbc_compile_unknown(parser->compiler, &place, what, nearest);
    return NULL;
}

const char *sbc_scan_space(SbcParser *parser)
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

bool sbc_scan_take(SbcParser *parser, const char *symbol)
{
    const char *at = sbc_scan_space(parser);
    size_t length = strlen(symbol);
    if (strncmp(at, symbol, length) != 0 || (g_ascii_isalpha(*at) && continues_word(at + length)))
        return false;
    parser->at += length;
    return true;
}

bool sbc_scan_expect(SbcParser *parser, const char *symbol)
{
    return sbc_scan_take(parser, symbol) ||
           sbc_scan_fail(parser, parser->at, "expected \"%s\"", symbol);
}

bool sbc_scan_word(SbcParser *parser, SbcWord word)
{
    const char *start = sbc_scan_space(parser);
    size_t length = 0;
    while (g_ascii_isalpha(*start) && length < SBC_LONGEST_WORD && continues_word(start + length))
        length++;
    memcpy(word, start, length);
    word[length] = '\0';
    parser->at += length;
    return length || sbc_scan_fail(parser, start, "expected a name or a value");
}

SbcExpr *sbc_new_expr(SbcParser *parser, SbcOp op, SbcExprType type)
{
    SbcExpr *expr = sbc_arena_array(parser->compiler->arena, SbcExpr, 1);
    expr->op = op;
    expr->type = type;
    expr->notation = type == SBC_TYPE_TRUTH ? SBC_NOTATION_TRUTH : SBC_NOTATION_DECIMAL;
    expr->step = SBC_NO_STEP;
    return expr;
}
