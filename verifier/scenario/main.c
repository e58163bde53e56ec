/* sbcheck-scenario: makes captures from scenarios. */
#include "base/encoding.h"
#include "base/error.h"
#include "base/system.h"
#include "base/text.h"
#include "scenario/wire.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <locale.h>
#include <string.h>
#include <unistd.h>

#define SUFFIX ".scenario"

enum {
    EXIT_TROUBLE = 2,
    LARGEST_INPUT = 16 << 20,
};

static SbcScenario *read_standard_input(GError **error)
{
    static const char name[] = "standard input";
    g_autofree char *bytes = g_malloc(LARGEST_INPUT + 1);
    size_t size = fread(bytes, 1, LARGEST_INPUT + 1, stdin);
    if (ferror(stdin) || size > LARGEST_INPUT) {
        sbc_fail(error, "%s: %s", name, g_strerror(size > LARGEST_INPUT ? EFBIG : errno));
        return NULL;
    }
    g_autofree char *text = sbc_decode_text(name, bytes, size, NULL, error);
    return text ? sbc_scenario_parse(name, text, error) : NULL;
}

/* Beside the scenario, or on standard output for standard input. */
static char *output_for(const char *input)
{
    if (g_str_equal(input, "-"))
        return g_strdup("-");
    size_t stem = strlen(input) - (g_str_has_suffix(input, SUFFIX) ? strlen(SUFFIX) : 0);
    return g_strdup_printf("%.*s.pcap", (int)stem, input);
}

static bool same_file(const char *a, const char *b)
{
    SbcFileStatus first, second;
    return sbc_path_status(a, &first) && sbc_path_status(b, &second) &&
           sbc_is_same_file(&first.id, &second.id);
}

static bool write_capture(const SbcScenario *scenario, const char *path, GError **error)
{
    bool piped = g_str_equal(path, "-");
    if (piped && sbc_is_terminal(STDOUT_FILENO))
        return sbc_fail(error, "a capture is not for a terminal: name a file with -w");
    FILE *out = piped ? stdout : g_fopen(path, "wb");
    if (!out)
        return sbc_fail(error, "%s: %s", path, g_strerror(errno));
    bool encoded = sbc_scenario_write(scenario, out, error);
    bool written = !ferror(out);
    written &= (piped ? fflush(out) : fclose(out)) == 0;
    if (encoded && !written)
        return sbc_fail(error, "%s: %s", piped ? "standard output" : path, g_strerror(errno));
    return encoded;
}

static bool convert(const char *input, const char *output, GError **error)
{
    g_autofree char *path = output ? g_strdup(output) : output_for(input);
    if (same_file(input, path))
        return sbc_fail(error, "%s: the capture would replace its scenario", path);
    g_autoptr(SbcScenario) scenario =
        g_str_equal(input, "-") ? read_standard_input(error) : sbc_scenario_read(input, error);
    return scenario && write_capture(scenario, path, error);
}

static int complain(const char *message)
{
    g_autofree char *shown = sbc_printable(message);
    fprintf(stderr, "sbcheck-scenario: %s\n", shown);
    return EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
    g_autofree char *output = NULL;
    g_auto(GStrv) inputs = NULL;
    const GOptionEntry options[] = {
        { "write", 'w', 0, G_OPTION_ARG_FILENAME, &output,
          "Write the capture to FILE, or with - to standard output", "FILE" },
        { G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, &inputs, NULL, "SCENARIO..." },
        { 0 },
    };
    g_auto(GStrv) arguments = g_strdupv(sbc_start_program(&argc, argv));
    setlocale(LC_CTYPE, "");
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    g_option_context_add_main_entries(context, options, NULL);
    g_option_context_set_summary(
        context, "Makes a capture of SBc-AP from each scenario: NAME" SUFFIX
                 " gives NAME.pcap,\nand - turns standard input into standard output.");
    if (!g_option_context_parse_strv(context, &arguments, &error))
        return complain(error->message);
    if (!inputs)
        return complain("name a scenario, or - for standard input; see --help");
    if (output && inputs[1])
        return complain("-w takes the capture of only one scenario");

    int status = 0;
    for (char **input = inputs; *input; input++) {
        if (!convert(*input, output, &error))
            status = complain(error->message);
        g_clear_error(&error);
    }
    return status;
}
