/* Lays a step's tables over one another, then its own keys over them, and compiles the result. */
#include "rules/compiler.h"
#include "rules/vocabulary.h"

#include <string.h>

enum {
    MOST_DRAFTS = 256,
};

typedef enum {
    MATCH,
    STIMULUS,
    ROW,
    CHECKS,
} Section;

/* A check before it is compiled: a later one with the same section, IE and name replaces it. */
typedef struct {
    Section section;
    SbcIeId ie;
    const char *name;
    const char *form;    /* "included", "value", "same-as" or "in"; NULL for a condition */
    const SbcYaml *node; /* SBC_YAML_NULL takes the check away */
    const SbcYaml *row;
    bool names_alert; /* it compares a stop's reference, which means nothing in a Stop-All */
} Draft;

typedef struct {
    SbcCompiler *compiler;
    SbcStep *step;
    Draft drafts[MOST_DRAFTS];
    size_t count;
} Layers;

static const char *const included_words[] = { "", "yes", "no", "should", "may", NULL };

const char *sbc_included_name(SbcIncluded included)
{
    return included == SBC_INCLUDED_UNSAID ? NULL : included_words[included];
}

static Draft *find_draft(Layers *layers, Section section, SbcIeId ie, const char *name)
{
    for (size_t i = 0; i < layers->count; i++) {
        Draft *draft = &layers->drafts[i];
        if (draft->section == section && draft->ie == ie && g_str_equal(draft->name, name))
            return draft;
    }
    return NULL;
}

static void lay(Layers *layers, Draft draft)
{
    Draft *old = find_draft(layers, draft.section, draft.ie, draft.name);
    if (old)
        *old = draft;
    else if (draft.node->type == SBC_YAML_NULL && !sbc_is_built_in(layers->compiler, draft.node))
        sbc_compile_fail(layers->compiler, draft.node,
                         "\"%s\" has no value, and no table has such a check to take away",
                         draft.name);
    else if (layers->count == MOST_DRAFTS)
        sbc_compile_fail(layers->compiler, draft.node, "more than the limit of %d checks in a step",
                         MOST_DRAFTS);
    else
        layers->drafts[layers->count++] = draft;
}

static bool is_filled_map(SbcCompiler *compiler, const SbcYaml *node, const char *const *keys)
{
    return sbc_compile_map(compiler, node, keys) &&
           (node->count ||
            sbc_compile_fail(compiler, node, "this checks nothing; fill or remove it"));
}

static void lay_checks(Layers *layers, Section section, SbcIeId ie, const SbcYaml *node)
{
    if (!is_filled_map(layers->compiler, node, NULL))
        return;
    for (size_t i = 0; i < node->count && !layers->compiler->error; i++) {
        const char *name = sbc_compile_name(layers->compiler, node->keys[i]);
        if (g_str_equal(name, "included"))
            sbc_compile_fail(layers->compiler, node->keys[i],
                             "\"included\" is no name for a check");
        lay(layers, (Draft){ section, ie, name, NULL, node->items[i], NULL, false });
    }
}

static SbcIeId read_ie(Layers *layers, const SbcYaml *node)
{
    const char *name = sbc_compile_text(layers->compiler, node);
    SbcNearest nearest = sbc_nearest_to(name);
    SbcIeId ie = sbc_ie_word(name, &nearest);
    if (!ie)
        sbc_compile_unknown(layers->compiler, node, "IE", &nearest);
    else if (!sbc_ie_spec(layers->step->kind, ie))
        sbc_compile_fail(layers->compiler, node, "step \"%s\" is a %s, which has no %s",
                         layers->step->name, sbc_message_spec(layers->step->kind)->name, name);
    return ie;
}

static void lay_row(Layers *layers, Section section, SbcIeId ie, const SbcYaml *row)
{
    static const char *const keys[] = { "included", "value", "same-as", "in",
                                        "checks",   "else",  "unless",  NULL };
    static const char *const match_keys[] = { "value", "same-as", "in", "checks", NULL };
    if (!is_filled_map(layers->compiler, row, section == MATCH ? match_keys : keys))
        return;
    unsigned values = 0;
    for (size_t i = 0; i < row->count; i++) {
        const char *key = row->keys[i]->text;
        bool presence = g_str_equal(key, "included");
        if (g_str_equal(key, "checks")) {
            lay_checks(layers, section, ie, row->items[i]);
        } else if (!g_str_equal(key, "else") && !g_str_equal(key, "unless")) {
            values += !presence;
            lay(layers,
                (Draft){ section, ie, presence ? key : "value", key, row->items[i], row, false });
        }
    }
    const SbcYaml *otherwise = sbc_yaml_get(row, "else");
    if (values > 1)
        sbc_compile_fail(layers->compiler, row,
                         "give one of value, same-as and in; put more in checks");
    if (sbc_yaml_get(row, "unless") && !sbc_yaml_get(row, "included"))
        sbc_compile_fail(layers->compiler, sbc_yaml_get(row, "unless"),
                         "unless goes with included");
    if (otherwise && !values && !sbc_yaml_get(row, "included"))
        sbc_compile_fail(layers->compiler, otherwise,
                         "this checks nothing: else goes with included, value, same-as or in");
}

static void lay_rows(Layers *layers, Section section, const SbcYaml *node)
{
    if (!is_filled_map(layers->compiler, node, NULL))
        return;
    for (size_t i = 0; i < node->count; i++)
        lay_row(layers, section, read_ie(layers, node->keys[i]), node->items[i]);
}

/* Lays the tables that a table or a step names under `bases`, then its own sections. */
static void lay_table(Layers *layers, const SbcYaml *node, const char *bases)
{
    static const char *const keys[] = { "ies", "extends", "match", "stimulus", "checks", NULL };
    SbcCompiler *compiler = layers->compiler;
    const SbcYaml *names = sbc_yaml_get(node, bases);
    for (size_t i = 0; i < sbc_yaml_count(names); i++) {
        SbcDefinition *table = sbc_compile_open(compiler, SBC_TABLES, sbc_yaml_item(names, i));
        if (!table)
            return;
        if (is_filled_map(compiler, table->node, keys))
            lay_table(layers, table->node, "extends");
        sbc_compile_close(compiler, table);
    }
    lay_rows(layers, MATCH, sbc_yaml_get(node, "match"));
    lay_checks(layers, STIMULUS, SBC_IE_NONE, sbc_yaml_get(node, "stimulus"));
    lay_rows(layers, ROW, sbc_yaml_get(node, "ies"));
    lay_checks(layers, CHECKS, SBC_IE_NONE, sbc_yaml_get(node, "checks"));
}

static SbcElse read_else(SbcCompiler *compiler, const SbcYaml *map)
{
    static const char *const words[] = { "fail", "warn", "advise", "note", "inconclusive", NULL };
    static const SbcElse meanings[] = { SBC_ELSE_FAIL, SBC_ELSE_WARN, SBC_ELSE_ADVISE,
                                        SBC_ELSE_NOTE, SBC_ELSE_INCONCLUSIVE };
    return meanings[sbc_compile_choice(compiler, sbc_yaml_get(map, "else"), words, 0)];
}

static bool reads_capture(const SbcExpr *expr)
{
    bool of_cap = expr && expr->op == SBC_OP_SETTING && expr->setting >= SBC_SETTING_CONTINUOUS;
    return expr && (of_cap || expr->step != SBC_NO_STEP || reads_capture(expr->operands[0]) ||
                    reads_capture(expr->operands[1]) || reads_capture(expr->operands[2]));
}

/* The part of an expression that reads a column which the case's iterations lack, or NULL. */
static const SbcExpr *missing_column(const SbcExpr *expr)
{
    const SbcExpr *found =
        expr && expr->op == SBC_OP_ITERATION && expr->column == SBC_NO_COLUMN ? expr : NULL;
    for (size_t i = 0; expr && !found && i < G_N_ELEMENTS(expr->operands); i++)
        found = missing_column(expr->operands[i]);
    return found;
}

/* The first IE of the step's own message that an expression reads. */
static SbcIeId own_ie(const SbcExpr *expr)
{
    SbcIeId ie = expr && expr->step == SBC_THIS_STEP ? expr->ie : SBC_IE_NONE;
    for (size_t i = 0; expr && !ie && i < G_N_ELEMENTS(expr->operands); i++)
        ie = own_ie(expr->operands[i]);
    return ie;
}

/* The right-hand side of a row's `value` or `in`, where a YAML list stands for a set. */
static const char *read_operand(SbcCompiler *compiler, const SbcYaml *node)
{
    if (node->type != SBC_YAML_LIST)
        return sbc_compile_text(compiler, node);
    g_autoptr(GString) items = g_string_new(NULL);
    for (size_t i = 0; i < node->count; i++)
        g_string_append_printf(items, "%s%s", i ? ", " : "",
                               sbc_compile_text(compiler, node->items[i]));
    return sbc_arena_printf(compiler->arena, "[%s]", items->str);
}

/* Writes a row's shorthand out as a condition and a sentence. */
static const char *spell_out(SbcCompiler *compiler, const Draft *draft, const char **says)
{
    SbcArena *arena = compiler->arena;
    const char *ie = sbc_ie_name(draft->ie);
    if (g_str_equal(draft->form, "same-as")) {
        const char *name = sbc_compile_name(compiler, draft->node);
        int step = sbc_compile_step_index(compiler, draft->node, name);
        if (step == compiler->step->index)
            sbc_compile_fail(compiler, draft->node, "this checks nothing: name an earlier step");
        *says = sbc_arena_printf(arena, "%s is the same as in the %s step", ie, name);
        return sbc_arena_printf(arena, "%s == %s.%s", ie, name, ie);
    }
    const char *operand = read_operand(compiler, draft->node);
    bool in = g_str_equal(draft->form, "in");
    if (g_str_has_prefix(operand, "setting."))
        *says = sbc_arena_printf(arena, "%s is as the tester asked", ie);
    else if (in && *operand == '[')
        *says =
            sbc_arena_printf(arena, "%s is one of %.*s", ie, (int)strlen(operand) - 2, operand + 1);
    else
        *says = sbc_arena_printf(arena, "%s is %s%s", ie, in ? "in " : "", operand);
    return sbc_arena_printf(arena, "%s %s %s", ie, in ? "in" : "==", operand);
}

/* Reads a named check, which is a condition or a map. Returns the node of its condition. */
static const SbcYaml *read_check(Layers *layers, const Draft *draft, SbcCheck *check)
{
    static const char *const keys[][8] = {
        [MATCH] = { "is", "says", "advice" },
        [STIMULUS] = { "is", "says", "advice", "if", "waits" },
        [ROW] = { "is", "says", "advice", "if", "else" },
        [CHECKS] = { "is", "says", "advice", "if", "else", "waits", "ie" },
    };
    SbcCompiler *compiler = layers->compiler;
    const SbcYaml *node = draft->node;
    if (node->type != SBC_YAML_MAP)
        return node;
    if (!sbc_compile_map(compiler, node, keys[draft->section]) ||
        !sbc_compile_guard(compiler, sbc_yaml_get(node, "if"), &check->guard))
        return NULL;
    check->label.says = sbc_compile_text(compiler, sbc_yaml_get(node, "says"));
    check->label.advice = sbc_compile_text(compiler, sbc_yaml_get(node, "advice"));
    check->label.otherwise = read_else(compiler, node);
    check->waits = sbc_compile_flag(compiler, sbc_yaml_get(node, "waits"));
    if (sbc_yaml_get(node, "ie"))
        check->ie = read_ie(layers, sbc_yaml_get(node, "ie"));
    return sbc_compile_need(compiler, node, "is");
}

static bool compile_check(Layers *layers, const Draft *draft, SbcCheck *check)
{
    SbcCompiler *compiler = layers->compiler;
    *check = (SbcCheck){ .ie = draft->ie };
    const SbcYaml *node = draft->form ? draft->node : read_check(layers, draft, check);
    if (!node)
        return false;
    const char *text = NULL;
    if (draft->form) {
        text = spell_out(compiler, draft, &check->label.says);
        check->label.otherwise = read_else(compiler, draft->row);
        check->even_if_absent = !find_draft(layers, ROW, draft->ie, "included");
    } else {
        text = sbc_compile_text(compiler, node);
    }
    check->condition = sbc_compile_expr(compiler, node, text, SBC_TYPE_TRUTH);
    if (!check->condition)
        return false;
    if (!reads_capture(check->condition))
        return sbc_compile_fail(compiler, node, "\"%s\" checks nothing: it reads no message", text);

    check->ie = check->ie ? check->ie : own_ie(check->condition);
    check->label.says = check->label.says ? check->label.says : text;
    const char *group = sbc_ie_name(check->ie);
    if (draft->section == STIMULUS) {
        group = "stimulus";
        check->label.otherwise = SBC_ELSE_STIMULUS;
    }
    check->label.id =
        group ? sbc_arena_printf(compiler->arena, "%s.%s", group, draft->name) : draft->name;
    check->label = sbc_compile_label(compiler, draft->node, check->label);
    const SbcExpr *column = missing_column(check->condition);
    if (column)
        g_ptr_array_add(compiler->warnings,
                        sbc_arena_printf(compiler->arena, "%s: %s has no %.*s, so %s is unchecked",
                                         check->label.source, compiler->case_id,
                                         column->source_length, column->source, check->label.id));
    if (draft->names_alert)
        check->guard =
            sbc_compile_expr(compiler, node, "not has(Stop-All-Indicator)", SBC_TYPE_TRUTH);
    return true;
}

static SbcChecks compile_section(Layers *layers, Section section, SbcIeId ie)
{
    g_autoptr(GArray) checks = g_array_new(FALSE, FALSE, sizeof(SbcCheck));
    for (size_t i = 0; i < layers->count && !layers->compiler->error; i++) {
        const Draft *draft = &layers->drafts[i];
        SbcCheck check;
        if (draft->section == section && (section != ROW || draft->ie == ie) &&
            draft->node->type != SBC_YAML_NULL && !g_str_equal(draft->name, "included") &&
            compile_check(layers, draft, &check))
            g_array_append_val(checks, check);
    }
    return (SbcChecks){ sbc_compile_keep(layers->compiler, checks), checks->len };
}

static SbcRow compile_row(Layers *layers, const SbcIeSpec *spec)
{
    SbcCompiler *compiler = layers->compiler;
    SbcRow row = { .ie = spec->id };
    const Draft *draft = find_draft(layers, ROW, spec->id, "included");
    if (draft && draft->node->type != SBC_YAML_NULL)
        row.included = sbc_compile_choice(compiler, draft->node, included_words, 0);

    bool absent = row.included == SBC_INCLUDED_NO;
    bool wanted = row.included == SBC_INCLUDED_YES || row.included == SBC_INCLUDED_SHOULD;
    if (draft && (absent || (wanted && !spec->mandatory))) {
        const char *name = sbc_ie_name(row.ie);
        SbcLabel label = {
            .id = sbc_arena_printf(compiler->arena, "%s.included", name),
            .says =
                sbc_arena_printf(compiler->arena, "%s is %sincluded", name, absent ? "not " : ""),
            .otherwise = row.included == SBC_INCLUDED_SHOULD ? SBC_ELSE_WARN
                                                             : read_else(compiler, draft->row),
        };
        row.presence = sbc_compile_label(compiler, draft->node, label);
        row.unless =
            sbc_compile_node_expr(compiler, sbc_yaml_get(draft->row, "unless"), SBC_TYPE_TRUTH);
    }
    if (!absent)
        row.checks = compile_section(layers, ROW, row.ie);
    return row;
}

static bool has_row(const Layers *layers, SbcIeId ie)
{
    for (size_t i = 0; i < layers->count; i++) {
        if (layers->drafts[i].section == ROW && layers->drafts[i].ie == ie)
            return true;
    }
    return false;
}

/* A message that answers, indicates or is about a request carries its reference. */
static void lay_reference(Layers *layers, const SbcYaml *node)
{
    SbcCompiler *compiler = layers->compiler;
    SbcYaml *link = sbc_arena_copy(compiler->arena, node, sizeof *node);
    bool stop = layers->step->kind == SBC_STOP_REQUEST;
    link->type = SBC_YAML_SCALAR;
    link->text = compiler->names[layers->step->link].name;
    lay(layers, (Draft){ MATCH, SBC_IE_MESSAGE_IDENTIFIER, "value", "same-as", link, NULL, stop });
    lay(layers, (Draft){ MATCH, SBC_IE_SERIAL_NUMBER, "value", "same-as", link, NULL, stop });
}

void sbc_compile_tables(SbcCompiler *compiler, const SbcYaml *node, SbcStep *step)
{
    Layers layers;
    layers.compiler = compiler;
    layers.step = step;
    layers.count = 0;
    if (step->link != SBC_NO_STEP)
        lay_reference(&layers, node);
    lay_table(&layers, node, "table");
    step->matches_by_reference = step->link != SBC_NO_STEP;
    for (size_t i = 0; i < layers.count; i++)
        step->matches_by_reference &= layers.drafts[i].section != MATCH ||
                                      (i < 2 && !layers.drafts[i].row && layers.drafts[i].form);

    step->match = compile_section(&layers, MATCH, SBC_IE_NONE);
    step->stimulus = compile_section(&layers, STIMULUS, SBC_IE_NONE);
    const SbcMessageSpec *message = sbc_message_spec(step->kind);
    SbcRow *rows = sbc_arena_array(compiler->arena, SbcRow, message->ie_count);
    for (size_t i = 0; i < message->ie_count; i++) {
        if (has_row(&layers, message->ies[i].id))
            rows[step->row_count++] = compile_row(&layers, &message->ies[i]);
    }
    step->rows = rows;
    for (const SbcRow *row = rows; row < rows + step->row_count; row++) {
        if (row->presence.id && row->presence.otherwise == SBC_ELSE_FAIL && !row->unless)
            *(row->included == SBC_INCLUDED_NO ? &step->forbidden : &step->required) |= UINT64_C(1)
                                                                                        << row->ie;
    }
    step->checks = compile_section(&layers, CHECKS, SBC_IE_NONE);
}
