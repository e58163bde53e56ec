/* Builds a case's iteration table from rows, by concatenation, interleaving and product. */
#include "rules/compiler.h"
#include "rules/notation.h"
#include "rules/vocabulary.h"

#include <string.h>

enum {
    MOST_ITERATIONS = 10000,
    MOST_TYPES = 31,
};

typedef struct {
    const char *column;
    SbcNotation notation;
    SbcNumbers values;
} Cell;

typedef struct {
    SbcIteration iteration;
    Cell cells[SBC_MOST_COLUMNS];
    size_t count;
} Row;

SbcNumbers sbc_compile_numbers(SbcCompiler *compiler, GArray *numbers)
{
    SbcSet set = sbc_set_of(sbc_compile_keep(compiler, numbers), numbers->len, SBC_SET_OF_NUMBERS);
    return (SbcNumbers){ set.items, set.count };
}

/* "7", "4371-4372", an IE's name or a named value. */
static void read_value(SbcCompiler *compiler, const SbcYaml *node, Cell *cell, GArray *values)
{
    const char *text = sbc_compile_text(compiler, node);
    guint64 first = sbc_ie_named(text);
    guint64 last = first;
    SbcExpr constant;
    if (first) {
        cell->notation = SBC_NOTATION_IE;
    } else if (sbc_constant_word(text, &constant, NULL)) {
        cell->notation = constant.notation;
        first = last = (guint64)constant.number;
    } else if (g_ascii_isdigit(*text)) {
        g_auto(GStrv) ends = g_strsplit(text, "-", 2);
        if (!g_ascii_string_to_unsigned(ends[0], 10, 0, UINT32_MAX, &first, NULL) ||
            !g_ascii_string_to_unsigned(ends[ends[1] != NULL], 10, first, UINT32_MAX, &last, NULL))
            sbc_compile_fail(compiler, node, "expected a number, or a range such as 4371-4372");
    } else {
        SbcNearest nearest = sbc_nearest_to(text);
        sbc_ie_word(text, &nearest);
        sbc_constant_word(text, &constant, &nearest);
        sbc_compile_unknown(compiler, node, "IE or value", &nearest);
    }
    for (uint64_t value = first; value <= last && sbc_compile_spend(compiler, node, 1); value++)
        g_array_append_val(values, value);
}

static Cell read_cell(SbcCompiler *compiler, const char *column, const SbcYaml *node)
{
    Cell cell = { .column = column };
    g_autoptr(GArray) values = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    for (size_t i = 0; i < sbc_yaml_count(node); i++)
        read_value(compiler, sbc_yaml_item(node, i), &cell, values);
    if (values->len == 0)
        sbc_compile_fail(compiler, node, "the list is empty; give at least one value");
    cell.values = sbc_compile_numbers(compiler, values);
    return cell;
}

static const Cell *find_cell(const Row *row, const char *column)
{
    for (size_t i = 0; i < row->count; i++) {
        if (g_str_equal(row->cells[i].column, column))
            return &row->cells[i];
    }
    return NULL;
}

static void add_cell(SbcCompiler *compiler, const SbcYaml *node, Row *row, Cell cell)
{
    if (find_cell(row, cell.column))
        sbc_compile_fail(compiler, node, "the column \"%s\" comes twice; rename one", cell.column);
    else if (row->count == SBC_MOST_COLUMNS)
        sbc_compile_fail(compiler, node, "more than the limit of %d columns", SBC_MOST_COLUMNS);
    else
        row->cells[row->count++] = cell;
}

static void add_row(SbcCompiler *compiler, const SbcYaml *node, GArray *rows, const Row *row)
{
    if (rows->len == MOST_ITERATIONS)
        sbc_compile_fail(compiler, node, "more than the limit of %d iterations", MOST_ITERATIONS);
    if (sbc_compile_spend(compiler, node, 1 + strlen(row->iteration.name) / 16))
        g_array_append_vals(rows, row, 1);
}

static void read_row(SbcCompiler *compiler, const SbcYaml *node, GArray *rows)
{
    if (!sbc_compile_map(compiler, node, NULL))
        return;
    Row row = { .iteration.name = "" };
    for (size_t i = 0; i < node->count; i++) {
        const char *key = sbc_compile_name(compiler, node->keys[i]);
        const SbcYaml *value = node->items[i];
        if (g_str_equal(key, "name"))
            row.iteration.name = sbc_compile_text(compiler, value);
        else if (g_str_equal(key, "type"))
            row.iteration.types = 1U << sbc_compile_number(compiler, value, 1, MOST_TYPES);
        else
            add_cell(compiler, value, &row, read_cell(compiler, key, value));
    }
    add_row(compiler, node, rows, &row);
}

static GArray *new_rows(void)
{
    return g_array_new(FALSE, FALSE, sizeof(Row));
}

static GArray *read_table(SbcCompiler *compiler, const SbcYaml *node);

static GArray *multiply(SbcCompiler *compiler, const SbcYaml *node, const GArray *major,
                        const GArray *minor)
{
    GArray *rows = new_rows();
    for (size_t i = 0; !compiler->error && i < (size_t)major->len * minor->len; i++) {
        Row row = g_array_index(major, Row, i / minor->len);
        const Row *other = &g_array_index(minor, Row, i % minor->len);
        const char *comma = *row.iteration.name && *other->iteration.name ? ", " : "";
        row.iteration.name = sbc_arena_printf(compiler->arena, "%s%s%s", row.iteration.name, comma,
                                              other->iteration.name);
        row.iteration.types |= other->iteration.types;
        for (size_t c = 0; c < other->count; c++)
            add_cell(compiler, node, &row, other->cells[c]);
        add_row(compiler, node, rows, &row);
    }
    return rows;
}

static GArray *product(SbcCompiler *compiler, const SbcYaml *node, const GPtrArray *parts)
{
    GArray *rows = parts->len ? g_array_ref(parts->pdata[0]) : new_rows();
    for (size_t i = 1; i < parts->len; i++) {
        g_autoptr(GArray) major = rows;
        rows = multiply(compiler, node, major, parts->pdata[i]);
    }
    return rows;
}

/* Takes `turn` rows from each part in turn. */
static GArray *merge(SbcCompiler *compiler, const SbcYaml *node, const GPtrArray *parts,
                     size_t turn)
{
    GArray *rows = new_rows();
    for (size_t first = 0, had = SIZE_MAX; rows->len != had; first += turn) {
        had = rows->len;
        for (size_t i = 0; i < parts->len && sbc_compile_spend(compiler, node, 1); i++) {
            const GArray *part = parts->pdata[i];
            for (size_t r = first; r < MIN(first + turn, (size_t)part->len); r++)
                add_row(compiler, node, rows, &g_array_index(part, Row, r));
        }
    }
    return rows;
}

static GArray *read_operation(SbcCompiler *compiler, const char *operation, const SbcYaml *node)
{
    if (g_str_equal(operation, "table"))
        return read_table(compiler, node);
    if (g_str_equal(operation, "rows")) {
        GArray *rows = new_rows();
        for (size_t i = 0; i < sbc_yaml_count(node); i++)
            read_row(compiler, sbc_yaml_item(node, i), rows);
        return rows;
    }
    g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    for (size_t i = 0; i < sbc_yaml_count(node); i++)
        g_ptr_array_add(parts, read_table(compiler, sbc_yaml_item(node, i)));
    if (g_str_equal(operation, "product"))
        return product(compiler, node, parts);
    return merge(compiler, node, parts, g_str_equal(operation, "concat") ? MOST_ITERATIONS : 1);
}

static void keep_only(SbcCompiler *compiler, const SbcYaml *node, GArray *rows)
{
    SbcNumbers wanted = read_cell(compiler, "only", node).values;
    for (size_t i = 0; !compiler->error && i < wanted.count; i++) {
        if (wanted.items[i] < 1 || wanted.items[i] > rows->len)
            sbc_compile_fail(compiler, node, "the table has rows 1 to %u", rows->len);
        else
            g_array_index(rows, Row, i) = g_array_index(rows, Row, wanted.items[i] - 1);
    }
    g_array_set_size(rows, compiler->error ? 0 : (guint)wanted.count);
}

static void rename_columns(SbcCompiler *compiler, const SbcYaml *node, GArray *rows)
{
    for (size_t r = 0; r < rows->len && sbc_compile_map(compiler, node, NULL); r++) {
        Row *row = &g_array_index(rows, Row, r);
        for (size_t i = 0; i < node->count; i++) {
            Cell *cell = (Cell *)find_cell(row, node->keys[i]->text);
            if (cell)
                cell->column = sbc_compile_name(compiler, node->items[i]);
            else
                sbc_compile_fail(compiler, node->keys[i], "the table has no column \"%s\"",
                                 node->keys[i]->text);
        }
    }
}

static GArray *read_named_table(SbcCompiler *compiler, const SbcYaml *name)
{
    SbcDefinition *definition = sbc_compile_open(compiler, SBC_ITERATION_TABLES, name);
    if (!definition)
        return new_rows();
    GArray *rows = read_table(compiler, definition->node);
    sbc_compile_close(compiler, definition);
    return rows;
}

/* Never NULL. */
static GArray *read_table(SbcCompiler *compiler, const SbcYaml *node)
{
    static const char *const keys[] = { "rows",  "concat", "interleave", "product",
                                        "table", "only",   "rename",     NULL };
    if (node->type == SBC_YAML_SCALAR)
        return read_named_table(compiler, node);
    if (!sbc_compile_map(compiler, node, keys))
        return new_rows();

    const SbcYaml *only = sbc_yaml_get(node, "only");
    const SbcYaml *rename = sbc_yaml_get(node, "rename");
    if (node->count != 1U + (only != NULL) + (rename != NULL)) {
        sbc_compile_fail(compiler, node, "give one of rows, concat, interleave, product and table");
        return new_rows();
    }
    const char *const *operation = keys;
    while (!sbc_yaml_get(node, *operation))
        operation++;
    GArray *rows = read_operation(compiler, *operation, sbc_yaml_get(node, *operation));
    if (only)
        keep_only(compiler, only, rows);
    if (rename)
        rename_columns(compiler, rename, rows);
    return rows;
}

static void make_column(SbcCompiler *compiler, const SbcYaml *node, const GArray *rows,
                        const Cell *first)
{
    SbcNumbers *values = sbc_arena_array(compiler->arena, SbcNumbers, rows->len);
    g_autoptr(GArray) any = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    for (size_t r = 0; r < rows->len; r++) {
        const Row *row = &g_array_index(rows, Row, r);
        const Cell *cell = find_cell(row, first->column);
        if (!cell || row->count != g_array_index(rows, Row, 0).count) {
            sbc_compile_fail(compiler, node, "iteration %zu has other columns than iteration 1",
                             r + 1);
            return;
        }
        values[r] = cell->values;
        if (sbc_compile_spend(compiler, node, cell->values.count))
            g_array_append_vals(any, cell->values.items, (guint)cell->values.count);
    }
    SbcFlowRules *flow = compiler->flow;
    flow->columns[flow->column_count++] =
        (SbcColumn){ first->column, first->notation, values, sbc_compile_numbers(compiler, any) };
}

void sbc_compile_iterations(SbcCompiler *compiler, const SbcYaml *node, SbcCase *test_case)
{
    g_autoptr(GArray) rows = read_table(compiler, node);
    if (rows->len == 0 || g_array_index(rows, Row, 0).count == 0)
        sbc_compile_fail(compiler, node, "the iterations need a row with a column");
    if (compiler->error)
        return;

    const Row *first = &g_array_index(rows, Row, 0);
    for (size_t c = 0; c < first->count; c++)
        make_column(compiler, node, rows, &first->cells[c]);

    SbcIteration *iterations = sbc_arena_array(compiler->arena, SbcIteration, rows->len);
    for (size_t r = 0; !compiler->error && r < rows->len; r++) {
        const Row *row = &g_array_index(rows, Row, r);
        iterations[r] = row->iteration;
        if (!*row->iteration.name) {
            g_autoptr(GString) name = g_string_new(NULL);
            sbc_numbers_append(name, row->cells[0].values, row->cells[0].notation);
            iterations[r].name = sbc_arena_strdup(compiler->arena, name->str);
        }
    }
    test_case->iterations = iterations;
    test_case->iteration_count = rows->len;
}

const SbcColumn *sbc_flow_column(const SbcFlowRules *flow, const char *name)
{
    for (size_t i = 0; i < flow->column_count; i++) {
        if (g_str_equal(flow->columns[i].name, name))
            return &flow->columns[i];
    }
    return NULL;
}
