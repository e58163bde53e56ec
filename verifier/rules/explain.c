/* Writes a compiled case out as plain text. */
#include "rules/flow.h"
#include "rules/notation.h"

static const char *const consequences[] = {
    [SBC_ELSE_FAIL] = "fail",
    [SBC_ELSE_WARN] = "warn",
    [SBC_ELSE_ADVISE] = "warn",
    [SBC_ELSE_STIMULUS] = "not exercised",
    [SBC_ELSE_INCONCLUSIVE] = "inconclusive",
    [SBC_ELSE_UNCHECKED] = "unchecked",
    [SBC_ELSE_PASS] = "no matter",
};

static G_GNUC_PRINTF(3, 4) void add_line(GString *out, int indent, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_string_append_printf(out, "%*s", indent, "");
    sbc_append_printable(out, g_strchomp(line));
    g_string_append_c(out, '\n');
}

static void explain_label(GString *out, int indent, const SbcLabel *label)
{
    if (!label->id)
        return;
    const char *kind = label->otherwise == SBC_ELSE_WARN           ? "Should: "
                       : label->otherwise == SBC_ELSE_ADVISE       ? "Should: "
                       : label->otherwise == SBC_ELSE_STIMULUS     ? "Stimulus: "
                       : label->otherwise == SBC_ELSE_NOTE         ? "Else a note: "
                       : label->otherwise == SBC_ELSE_INCONCLUSIVE ? "Else inconclusive: "
                                                                   : "";
    add_line(out, indent, "- %s%s  [%s]", kind, label->says, label->id);
}

static void explain_checks(GString *out, int indent, SbcChecks checks, SbcIeId only)
{
    for (size_t i = 0; i < checks.count; i++) {
        if (!only || checks.items[i].ie == only)
            explain_label(out, indent, &checks.items[i].label);
    }
}

static void explain_table(GString *out, int indent, const SbcStep *step)
{
    const SbcMessageSpec *message = sbc_message_spec(step->kind);
    const SbcRow *row = step->rows;
    for (size_t i = 0; i < message->ie_count; i++) {
        const SbcIeSpec *spec = &message->ies[i];
        bool has_row = row && row < step->rows + step->row_count && row->ie == spec->id;
        bool matched = false;
        for (size_t k = 0; k < step->match.count; k++)
            matched |= step->match.items[k].ie == spec->id;
        if (!matched && !(has_row && (row->included || row->checks.count))) {
            row = has_row ? row + 1 : row;
            continue;
        }
        const char *included = has_row ? sbc_included_name(row->included) : NULL;
        add_line(out, indent, "%-40s %s", sbc_ie_name(spec->id),
                 included          ? included
                 : spec->mandatory ? "yes"
                                   : "");
        explain_checks(out, indent + 2, step->match, spec->id);
        if (has_row)
            explain_checks(out, indent + 2, row++->checks, SBC_IE_NONE);
    }
}

/* Such as "CBC -> MME  Stop-Warning-Request". */
static char *messages_of(const SbcStep *step)
{
    GString *text = g_string_new(step->sender == SBC_CBC ? "CBC -> MME " : "MME -> CBC ");
    for (SbcKind kind = 0; kind < SBC_KIND_LIMIT; kind++) {
        if (step->kinds & 1U << kind)
            g_string_append_printf(text, "%s %s%s", step->kinds & ((1U << kind) - 1) ? "," : "",
                                   step->type == SBC_STEP_SILENCE ? "no " : "",
                                   sbc_message_spec(kind)->name);
    }
    if (step->type == SBC_STEP_INDICATIONS)
        g_string_append(text, ", one or more");
    return g_string_free(text, FALSE);
}

static void explain_block(GString *out, int indent, const SbcBlock *block);

static void explain_step(GString *out, int indent, const SbcStep *step)
{
    for (size_t i = 0; i < step->block_count; i++) {
        g_string_append_c(out, '\n');
        if (step->type == SBC_STEP_OPTIONS)
            add_line(out, indent, "Option %zu: %s", i + 1, step->blocks[i].title);
        else
            add_line(out, indent, "For each other MME");
        explain_block(out, indent + 2, &step->blocks[i]);
    }
    if (step->blocks)
        return;

    g_string_append_c(out, '\n');
    add_line(out, indent, "%s: %s", step->name, step->says);
    indent += 4;
    if (step->presence.id) {
        g_autofree char *messages = messages_of(step);
        add_line(out, indent, "%s  (else %s)  [%s]", messages,
                 consequences[step->presence.otherwise], step->presence.id);
    }
    explain_checks(out, indent, step->stimulus, SBC_IE_NONE);
    explain_table(out, indent, step);
    explain_checks(out, indent, step->checks, SBC_IE_NONE);
    explain_label(out, indent, &step->one_mme);
    explain_label(out, indent, &step->identical);
    if (step->note.id)
        add_line(out, indent, "Note: %s", step->note.says);
}

static void explain_block(GString *out, int indent, const SbcBlock *block)
{
    for (size_t i = 0; i < block->count; i++)
        explain_step(out, indent, &block->steps[i]);
}

static void explain_iteration(GString *out, const SbcCase *test_case, size_t index)
{
    g_autoptr(GString) values = g_string_new(NULL);
    for (size_t c = 0; c < test_case->flow->column_count; c++) {
        const SbcColumn *column = &test_case->flow->columns[c];
        g_string_append_printf(values, "%s%s ", c ? "; " : "", column->name);
        sbc_numbers_append(values, column->rows[index], column->notation);
    }
    add_line(out, 2, "%3zu  %-50s %s", index + 1, test_case->iterations[index].name, values->str);
}

void sbc_case_explain(const SbcCase *test_case, GString *out)
{
    const SbcFlowRules *flow = test_case->flow;
    add_line(out, 0, "%s: %s", test_case->id, test_case->title);
    add_line(out, 0, "From %s. Every message also gets the protocol checks.", test_case->file);
    explain_block(out, 2, &flow->block);

    g_string_append(out, flow->manual_count ? "\nBy hand\n" : "");
    for (size_t i = 0; i < flow->manual_count; i++)
        explain_label(out, 2, &flow->manual[i].label);
    g_string_append(out, flow->remark_count ? "\nRemarks\n" : "");
    for (size_t i = 0; i < flow->remark_count; i++)
        add_line(out, 2, "- %s", flow->remarks[i]);
    g_string_append(out, test_case->iteration_count ? "\nIterations\n" : "");
    for (size_t i = 0; i < test_case->iteration_count; i++)
        explain_iteration(out, test_case, i);
}
