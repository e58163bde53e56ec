/* Resolves the names in an expression: steps, fields, settings and iteration columns. */
#include "rules/parser.h"
#include "rules/vocabulary.h"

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

int sbc_resolve_step(SbcParser *parser, const char *at, const char *name)
{
    SbcYaml place = sbc_scan_place(parser, at);
    return sbc_compile_step_index(parser->compiler, &place, name);
}

/* Gives a field its IE, which one of the step's kinds of message must have. */
static SbcExpr *place_field(SbcParser *parser, const char *at, SbcExpr *expr, const char *name)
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
    return sbc_scan_fail(parser, at, "%s has no %s", message, name);
}

SbcExpr *sbc_resolve_field(SbcParser *parser, const char *at, int step, const char *name)
{
    SbcFieldWord word;
    SbcExpr *expr = sbc_new_expr(parser, SBC_OP_FIELD, SBC_TYPE_NUMBER);
    if (!sbc_field_word(name, &word, NULL)) {
        if (step == SBC_THIS_STEP && sbc_constant_word(name, expr, NULL))
            return expr;
        SbcNearest nearest = sbc_nearest_to(name);
        sbc_field_word(name, &word, &nearest);
        if (step == SBC_THIS_STEP)
            sbc_constant_word(name, expr, &nearest);
        return sbc_scan_unknown(parser, at, "IE, field or value", &nearest);
    }
    expr->type = word.type;
    expr->notation = word.notation;
    expr->field = word.field;
    expr->ie = word.ie;
    expr->step = step;
    return place_field(parser, at, expr, name);
}

SbcExpr *sbc_resolve_setting(SbcParser *parser, const char *at, const char *name)
{
    const SbcSettingWord *word = sbc_setting_word(name, NULL);
    if (!word) {
        SbcNearest nearest = sbc_nearest_to(name);
        sbc_setting_word(name, &nearest);
        return sbc_scan_unknown(parser, at, "setting", &nearest);
    }
    SbcExpr *expr = sbc_new_expr(parser, SBC_OP_SETTING, word->type);
    expr->setting = word->key;
    expr->notation = word->notation;
    return expr;
}

SbcExpr *sbc_resolve_column(SbcParser *parser, const char *at, const char *name)
{
    const SbcFlowRules *flow = parser->compiler->flow;
    const SbcColumn *column = sbc_flow_column(flow, name);
    SbcExpr *expr = sbc_new_expr(parser, SBC_OP_ITERATION, SBC_TYPE_NUMBERS);
    if (column) {
        expr->column = (size_t)(column - flow->columns);
        expr->notation = column->notation;
    } else if (g_str_equal(name, "identifier") || g_str_equal(name, "pages")) {
        expr->column = SBC_NO_COLUMN; /* tables that read these are shared among cases */
    } else {
        SbcNearest nearest = sbc_nearest_to(name);
        for (size_t i = 0; i < flow->column_count; i++)
            sbc_nearest_offer(&nearest, flow->columns[i].name);
        return sbc_scan_unknown(parser, at, "column of this case's iterations", &nearest);
    }
    return expr;
}
