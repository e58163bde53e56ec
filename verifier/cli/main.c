#include "base/error.h"
#include "base/system.h"
#include "base/text.h"
#include "capture/reader.h"
#include "cli/batch.h"
#include "cli/cases.h"
#include "cli/fatal.h"
#include "cli/output.h"
#include "cli/proposal.h"

static void append_version(GString *out)
{
    g_string_append_printf(out, "sbcheck %s\n", SBC_VERSION);
    SbcCaptureReader reader = { 0 };
    if (sbc_wiretap_load(&reader)) {
        g_string_append(out, "With libwiretap: reads pcap, pcapng, and the compressed and other "
                             "formats that Wireshark opens.\n");
        return;
    }
    g_string_append(out, "Without libwiretap (");
    sbc_append_printable(out, reader.reason);
    g_string_append(out, "): reads only pcap and pcapng.\n");
}

static bool append_explanation(const SbcOptions *options, const SbcRules *rules, GString *out,
                               GError **error)
{
    if (options->format != SBC_FORMAT_TEXT)
        return sbc_fail(error, "--explain is written as text");
    const SbcCase *test_case = sbc_rules_find(rules, options->explained, error);
    if (test_case)
        sbc_case_explain(test_case, out);
    return test_case != NULL;
}

static bool inform(const SbcOptions *options, const SbcRules *rules, GError **error)
{
    g_autoptr(GString) text = g_string_new(NULL);
    switch (options->action) {
    case SBC_DO_LIST:
        return sbc_cases_list(rules, options->format, text, error) && sbc_output_print(text, error);
    case SBC_DO_EXPLAIN:
        return append_explanation(options, rules, text, error) && sbc_output_print(text, error);
    case SBC_DO_VERSION:
        append_version(text);
        return sbc_output_print(text, error);
    default:
        sbc_options_help(text);
        return sbc_output_print(text, error);
    }
}

static SbcExit run(int argc, char **argv, GError **error)
{
    g_autoptr(SbcOptions) options = sbc_options_parse(argc, argv, error);
    if (!options)
        return SBC_EXIT_ERROR;
    g_autoptr(SbcRules) rules = NULL;
    if (options->action != SBC_DO_HELP && options->action != SBC_DO_VERSION) {
        rules = sbc_rules_load((const char *const *)options->rule_folders->pdata, error);
        if (!rules)
            return SBC_EXIT_ERROR;
    }
    if (options->action == SBC_DO_JUDGE)
        return sbc_batch_run(options, rules, error);
    if (options->action == SBC_DO_PROPOSE)
        return sbc_proposal_run(options, rules, error);
    return inform(options, rules, error) ? SBC_EXIT_PASS : SBC_EXIT_ERROR;
}

int main(int argc, char **argv)
{
    g_autoptr(GError) error = NULL;
    argv = sbc_start_program(&argc, argv);
    sbc_fatal_handle();
    SbcExit status = run(argc, argv, &error);
    if (error)
        sbc_complain(error->message);
    return (int)status;
}
