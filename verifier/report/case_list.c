#include "report/case_list.h"

#include "report/escape.h"
#include "rules/flow.h"

static void list_block(GString *out, int indent, const SbcBlock *block)
{
    for (const SbcStep *step = block->steps; step < block->steps + block->count; step++) {
        for (size_t i = 0; i < step->block_count; i++) {
            if (step->type == SBC_STEP_OPTIONS) {
                g_string_append_printf(out, "- Option %zu: ", i + 1);
                sbc_escape_markdown(out, step->blocks[i].title);
            } else {
                g_string_append(out, "- For each other MME");
            }
            g_string_append_c(out, '\n');
            list_block(out, 2, &step->blocks[i]);
        }
        if (step->blocks)
            continue;
        g_string_append_printf(out, "%*s- `%s`: ", indent, "", step->name);
        sbc_escape_markdown(out, step->says);
        g_string_append_c(out, '.');
        for (size_t i = 0; i < step->stimulus.count; i++) {
            g_string_append(out, " *");
            sbc_escape_markdown(out, step->stimulus.items[i].label.says);
            g_string_append(out, ".*");
        }
        g_string_append_c(out, '\n');
    }
}

static void list_case(GString *out, const SbcCase *test_case)
{
    const SbcFlowRules *flow = test_case->flow;
    g_string_append_printf(out, "\n## %s\n\n", test_case->id);
    sbc_escape_markdown(out, test_case->title);
    g_string_append(out, ".\n\n");
    list_block(out, 0, &flow->block);
    for (size_t i = 0; i < flow->manual_count; i++) {
        g_string_append(out, i ? " " : "\nBy hand: ");
        sbc_escape_markdown(out, flow->manual[i].label.says);
        g_string_append(out, i + 1 < flow->manual_count ? "." : ".\n");
    }
    for (size_t i = 0; i < flow->remark_count; i++) {
        g_string_append(out, "\n**Departure.** ");
        sbc_escape_markdown(out, flow->remarks[i]);
        g_string_append_c(out, '\n');
    }
}

void sbc_case_list(const SbcRules *rules, GString *out)
{
    g_string_append(
        out,
        "# Test cases\n\n"
        "<!-- Generated from the rules by `sbcheck --list -T markdown`. -->\n\n"
        "The built-in cases are the LTE cases of the public *CBC Test Specification*\n"
        "(cbctest.yaluba.org), under its names. `sbcheck --explain ID` prints a case's IE tables,\n"
        "check ids and iterations.\n\n"
        "A *start* is Write-Replace-Warning and a *stop* is Stop-Warning. A condition in italics "
        "is\n"
        "a stimulus: without it the case was not exercised, and the verdict is inconclusive.\n\n"
        "**Departure** marks where the specification disagrees with itself or with the standard,\n"
        "and what sbcheck does about it. Where a case for an additional language says \"local\n"
        "language\", the additional one is meant.\n\n"
        "| Case | Title | Iterations |\n|---|---|---|\n");
    for (size_t i = 0; i < sbc_rules_count(rules); i++) {
        const SbcCase *test_case = sbc_rules_case(rules, i);
        g_autofree char *anchor = g_ascii_strdown(test_case->id, -1);
        g_string_append_printf(out, "| [%s](#%s) | ", test_case->id, anchor);
        sbc_escape_markdown(out, test_case->title);
        if (test_case->iteration_count)
            g_string_append_printf(out, " | %zu |\n", test_case->iteration_count);
        else
            g_string_append(out, " | |\n");
    }
    for (size_t i = 0; i < sbc_rules_count(rules); i++)
        list_case(out, sbc_rules_case(rules, i));
}
