#include "cli/cases.h"

#include "base/error.h"
#include "base/text.h"
#include "report/case_list.h"
#include "report/json_out.h"

#include <string.h>

static void list_as_text(const SbcRules *rules, GString *out)
{
    int width = 0;
    for (size_t i = 0; i < sbc_rules_count(rules); i++)
        width = MAX(width, (int)strlen(sbc_rules_case(rules, i)->id));
    for (size_t i = 0; i < sbc_rules_count(rules); i++) {
        const SbcCase *test_case = sbc_rules_case(rules, i);
        g_autofree char *id = sbc_printable(test_case->id);
        g_string_append_printf(out, "%-*s  ", width, id);
        sbc_append_printable(out, test_case->title);
        if (test_case->iteration_count > 1)
            g_string_append_printf(out, " (%zu iterations)", test_case->iteration_count);
        g_string_append_c(out, '\n');
    }
}

static void list_as_json(const SbcRules *rules, GString *out)
{
    SbcJson json = { .out = out };
    sbc_json_open(&json, NULL, '{');
    sbc_json_number(&json, "schema", 1);
    sbc_json_open(&json, "cases", '[');
    for (size_t i = 0; i < sbc_rules_count(rules); i++) {
        const SbcCase *test_case = sbc_rules_case(rules, i);
        sbc_json_open(&json, NULL, '{');
        sbc_json_string(&json, "id", test_case->id);
        sbc_json_string(&json, "title", test_case->title);
        sbc_json_open(&json, "iterations", '[');
        for (size_t n = 0; n < test_case->iteration_count; n++) {
            sbc_json_open_line(&json, NULL, '{');
            sbc_json_number(&json, "iteration", n + 1);
            sbc_json_string(&json, "name", test_case->iterations[n].name);
            sbc_json_close(&json, '}');
        }
        sbc_json_close(&json, ']');
        sbc_json_close(&json, '}');
    }
    sbc_json_close(&json, ']');
    sbc_json_close(&json, '}');
    g_string_append_c(out, '\n');
}

bool sbc_cases_list(const SbcRules *rules, SbcFormat format, GString *out, GError **error)
{
    static void (*const listers[SBC_FORMAT_LIMIT])(const SbcRules *, GString *) = {
        [SBC_FORMAT_TEXT] = list_as_text,
        [SBC_FORMAT_JSON] = list_as_json,
        [SBC_FORMAT_MARKDOWN] = sbc_case_list,
    };
    if (!listers[format])
        return sbc_fail(error, "--list is written as text, json or markdown");
    listers[format](rules, out);
    return true;
}
