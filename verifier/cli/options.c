#include "cli/options.h"

#include "base/error.h"
#include "base/path.h"
#include "base/system.h"
#include "base/text.h"
#include "cli/habits.h"
#include "settings/value.h"

#include <getopt.h>
#include <string.h>

enum {
    MOST_JOBS = 256,
    /* What getopt_long() returns for an argument that is no option, and for an option's index. */
    BARE_ARGUMENT = 1,
    FIRST_LONG_CODE = 256,
};

typedef enum {
    READ,
    TEST_CASE,
    ITERATION,
    FRAMES,
    FROM,
    TO,
    SET,
    PROFILE,
    PLAN,
    CAP,
    RESULTS,
    MERGE,
    RULES,
    STRICT,
    JOBS,
    FORMAT,
    REPORT,
    WRITE,
    VERBOSE,
    QUIET,
    MESSAGES,
    PROPOSE,
    LIST,
    EXPLAIN,
    HELP,
    VERSION,
    OPTION_COUNT,
} OptionId;

static const struct {
    char letter;
    const char *name, *argument, *help;
    const char *heading; /* of the group that it begins in the help */
} table[OPTION_COUNT] = {
    [READ] = { 'r', "read", "FILE", "A capture, a folder of them, or - for standard input",
               "What to judge" },
    [TEST_CASE] = { 0, "tc", "ID", "The test case, or none; by default, from markers or the path",
                    NULL },
    [ITERATION] = { 0, "iteration", "N", "Its iteration; by default, from the capture", NULL },
    [FRAMES] = { 0, "frames", "A-B", "Judge only this part; either end may be left out", NULL },
    [FROM] = { 0, "from", "TIME", "The same from 14:05, a date and time, or a second", NULL },
    [TO] = { 0, "to", "TIME", "The same up to a time", NULL },
    [SET] = { 'o', "set", "KEY:VALUE", "A setting: see below", NULL },
    [PROFILE] = { 0, "profile", "FILE", "The settings and alert types of a lab or country", NULL },
    [PLAN] = { 0, "plan", "FILE", "A CSV table of captures, cases and settings", NULL },
    [CAP] = { 0, "cap", "FILE", "The CBE's CAP messages: a file or a folder", NULL },
    [RESULTS] = { 0, "results", "FILE", "Manual results, as the HTML report saves them", NULL },
    [MERGE] = { 0, "merge", NULL, "Judge the files as pieces of one capture", NULL },
    [RULES] = { 0, "rules", "DIR", "Add or replace test cases", NULL },
    [STRICT] = { 0, "strict", NULL, "A warning fails; what is unchecked is inconclusive", NULL },
    [JOBS] = { 'j', "jobs", "N", "Captures judged at once; by default, one a core", NULL },
    [FORMAT] = { 'T', "format", "FORMAT", "text, json, junit, html, markdown or csv", "Output" },
    [REPORT] = { 0, "report", "FILE", "Also write a .txt .json .xml .html .md or .csv file", NULL },
    [WRITE] = { 'w', "write", "FILE", "Write a pcapng copy with the findings as comments", NULL },
    [VERBOSE] = { 'V', "verbose", NULL, "List the checks that passed too", NULL },
    [QUIET] = { 'q', "quiet", NULL, "Only a headline for each capture", NULL },
    [MESSAGES] = { 0, "messages", NULL, "The decoded messages instead of verdicts", NULL },
    [PROPOSE] = { 0, "propose-plan", NULL, "A plan of the cases that it seems to hold", NULL },
    [LIST] = { 0, "list", NULL, "List the test cases", "Information" },
    [EXPLAIN] = { 0, "explain", "ID", "Show a case's flow, tables and iterations", NULL },
    [HELP] = { 'h', "help", NULL, "Show this help", NULL },
    [VERSION] = { 'v', "version", NULL, "Show the version, and which files it reads", NULL },
};

static void append_help_line(GString *out, const char *usage, const char *help)
{
    g_string_append_printf(out, "  %-23s %s\n", usage, help);
}

void sbc_options_help(GString *out)
{
    g_string_append(out, "Usage: sbcheck [-r] FILE|DIR|- ... [--tc ID] [OPTION]...\n"
                         "Judges SBc-AP captures against Cell Broadcast acceptance cases.\n\n"
                         "  sbcheck -r my.pcap --tc STOP-8 -o period:60\n"
                         "  sbcheck captures/ --profile lab.yaml -q --report annex.html\n");
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        char letter[] = { '-', table[id].letter, ',', '\0' };
        g_autofree char *usage =
            g_strdup_printf("%3s --%s %s", table[id].letter ? letter : "", table[id].name,
                            table[id].argument ? table[id].argument : "");
        if (table[id].heading)
            g_string_append_printf(out, "\n%s:\n", table[id].heading);
        append_help_line(out, usage, table[id].help);
    }
    g_string_append(out, "\nSettings:\n");
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++) {
        const SbcKeyInfo *info = sbc_key_info(key);
        g_autofree char *usage = g_strdup_printf("%s:%s", info->name, info->argument);
        append_help_line(out, usage, info->help);
    }
    g_string_append(out, "\nExit status: 0 pass, 1 fail, 2 wrong usage or a bad file, "
                         "3 inconclusive.\n");
}

static bool set_once(const char **field, const char *value, GError **error)
{
    if (*field && strcmp(*field, value) != 0)
        return sbc_fail(error, "it is given twice, as \"%s\" and \"%s\"", *field, value);
    *field = value;
    return true;
}

static bool set_count(unsigned *field, const char *value, int64_t most, GError **error)
{
    g_autofree char *text = g_utf8_make_valid(value, -1);
    int64_t number = 0;
    if (!sbc_parse_number(text, 1, most, &number, error))
        return false;
    *field = (unsigned)number;
    return true;
}

static GPtrArray *list_of(const SbcOptions *options, OptionId id)
{
    GPtrArray *const lists[OPTION_COUNT] = {
        [READ] = options->captures,   [SET] = options->assignments,    [PLAN] = options->plans,
        [CAP] = options->caps,        [RULES] = options->rule_folders, [REPORT] = options->reports,
        [RESULTS] = options->results,
    };
    return lists[id];
}

static void apply_flag(SbcOptions *options, OptionId id)
{
    bool *const flags[OPTION_COUNT] = {
        [MERGE] = &options->merge, [STRICT] = &options->strict,     [VERBOSE] = &options->verbose,
        [QUIET] = &options->quiet, [MESSAGES] = &options->messages,
    };
    static const SbcAction actions[OPTION_COUNT] = { [PROPOSE] = SBC_DO_PROPOSE,
                                                     [LIST] = SBC_DO_LIST,
                                                     [HELP] = SBC_DO_HELP,
                                                     [VERSION] = SBC_DO_VERSION };
    if (flags[id])
        *flags[id] = true;
    options->action = MAX(options->action, actions[id]);
}

static bool takes_path(OptionId id)
{
    return g_str_equal(table[id].argument, "FILE") || g_str_equal(table[id].argument, "DIR");
}

/* Windows leaves wildcards to the program. One that matches nothing is a file that is missing. */
static void add_to_list(SbcOptions *options, OptionId id, char *value)
{
    bool expands = SBC_EXPANDS_WILDCARDS && takes_path(id) && id != REPORT;
    g_autoptr(GPtrArray) paths = expands ? sbc_path_expand(value) : g_ptr_array_new();
    for (guint i = 0; i < paths->len; i++)
        g_ptr_array_add(list_of(options, id), (char *)g_intern_string(paths->pdata[i]));
    if (paths->len == 0)
        g_ptr_array_add(list_of(options, id), value);
}

static bool apply_value(SbcOptions *options, OptionId id, char *value, GError **error)
{
    if (!*value)
        return sbc_fail(error, "its %s is empty", table[id].argument);
    if (takes_path(id))
        sbc_path_with_slashes(value);
    switch (id) {
    case TEST_CASE:
        return set_once(&options->test_case, value, error);
    case PROFILE:
        return set_once(&options->profile, value, error);
    case WRITE:
        if (sbc_format_of_file(value, &(SbcFormat){ 0 }, NULL))
            return sbc_fail(
                error, "-w writes a copy of the capture; for a report, give --report %s", value);
        return set_once(&options->copy, value, error);
    case EXPLAIN:
        options->action = MAX(options->action, SBC_DO_EXPLAIN);
        return set_once(&options->explained, value, error);
    case ITERATION:
        return set_count(&options->iteration, value, G_MAXUINT16, error);
    case FRAMES:
    case FROM:
    case TO:
        return sbc_extent_set(&options->extent, table[id].name, value, error);
    case JOBS:
        return set_count(&options->jobs, value, MOST_JOBS, error);
    case FORMAT:
        if (sbc_habit_of_format(value))
            return sbc_fail(error, "no format is called \"%s\"; %s", value,
                            sbc_habit_of_format(value));
        return sbc_format_named(value, &options->format, error);
    default:
        add_to_list(options, id, value);
        return true;
    }
}

/* OPTION_COUNT if the code is no option's. */
static OptionId option_of(int code)
{
    if (code >= FIRST_LONG_CODE)
        return (OptionId)(code - FIRST_LONG_CODE);
    if (code == BARE_ARGUMENT)
        return READ;
    OptionId id = 0;
    while (id < OPTION_COUNT && (code == 0 || table[id].letter != code))
        id++;
    return id;
}

static bool refuse_option(const char *word, GError **error)
{
    OptionId id = option_of(optopt);
    if (id != OPTION_COUNT && table[id].argument)
        return sbc_fail(error, "%s needs its %s", word, table[id].argument);
    if (id != OPTION_COUNT)
        return sbc_fail(error, "--%s takes no value", table[id].name);

    g_autofree char *typed = g_strndup(word, strcspn(word, "="));
    SbcNearest nearest = sbc_nearest_to(typed + strspn(typed, "-"));
    for (id = 0; id < OPTION_COUNT; id++)
        sbc_nearest_offer(&nearest, table[id].name);
    /* After one dash, getopt has stopped at a letter; "-tc" still means --tc. */
    const char letter[] = { '-', (char)optopt, '\0' };
    const char *habit = g_str_has_prefix(typed, "--") ? typed : letter;
    if (sbc_habit_of_option(habit) && !(nearest.best && nearest.distance == 0))
        return sbc_fail(error, "no option is called %s; %s", habit, sbc_habit_of_option(habit));
    if (nearest.best && strlen(nearest.word) > 1)
        return sbc_fail(error, "no option is called %s; did you mean --%s?", typed, nearest.best);
    return sbc_fail(error, "no option is called %s; --help lists them", typed);
}

static bool read_arguments(SbcOptions *options, int argc, char **argv, GError **error)
{
    struct option longs[OPTION_COUNT + 1] = { { 0 } };
    g_autoptr(GString) letters = g_string_new("-"); /* keeps bare arguments in their order */
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        longs[id] = (struct option){ table[id].name, table[id].argument != NULL, NULL,
                                     FIRST_LONG_CODE + (int)id };
        if (table[id].letter)
            g_string_append_printf(letters, "%c%s", table[id].letter,
                                   table[id].argument ? ":" : "");
    }
    opterr = 0;
    for (;;) {
        const char *word = argv[optind];
        int code = getopt_long(argc, argv, letters->str, longs, NULL);
        if (code == -1)
            break;
        OptionId id = option_of(code);
        if (id == OPTION_COUNT)
            return refuse_option(word, error);
        if (!table[id].argument) {
            apply_flag(options, id);
        } else if (!apply_value(options, id, optarg, error)) {
            g_prefix_error(error, "--%s: ", table[id].name);
            return false;
        }
    }
    while (optind < argc)
        add_to_list(options, READ, sbc_path_with_slashes(argv[optind++]));
    return true;
}

static bool check_combination(const SbcOptions *options, GError **error)
{
    bool has_input = options->captures->len > 0 || options->plans->len > 0;
    bool has_output = options->reports->len > 0 || options->copy;
    /* Such a call would exit 0, which a script takes for a pass. */
    if ((options->action == SBC_DO_LIST || options->action == SBC_DO_EXPLAIN) &&
        (has_input || has_output))
        return sbc_fail(error, "--list and --explain take no capture, and write no file");
    if (options->action == SBC_DO_PROPOSE &&
        (has_output || options->plans->len > 0 || options->test_case || options->messages ||
         (options->format != SBC_FORMAT_TEXT && options->format != SBC_FORMAT_CSV)))
        return sbc_fail(error, "--propose-plan takes captures and settings, and prints CSV; "
                               "save it with > plan.csv");
    if (options->action == SBC_DO_PROPOSE && options->merge && options->captures->len > 1)
        return sbc_fail(error, "a plan's row merges a folder, so put the pieces in one");
    if (options->action <= SBC_DO_PROPOSE && !has_input)
        return sbc_fail(error, "no capture is named; try sbcheck -r FILE --tc ID, or --help");
    return true;
}

SbcOptions *sbc_options_parse(int argc, char **argv, GError **error)
{
    g_autoptr(SbcOptions) options = g_new(SbcOptions, 1);
    *options = (SbcOptions){ .captures = g_ptr_array_new(),
                             .plans = g_ptr_array_new(),
                             .assignments = g_ptr_array_new(),
                             .caps = g_ptr_array_new(),
                             .results = g_ptr_array_new(),
                             .reports = g_ptr_array_new(),
                             .rule_folders = g_ptr_array_new(),
                             .jobs = g_get_num_processors(),
                             .format = SBC_FORMAT_TEXT };
    if (!read_arguments(options, argc, argv, error) || !check_combination(options, error))
        return NULL;
    g_ptr_array_add(options->rule_folders, NULL);
    return g_steal_pointer(&options);
}

void sbc_options_free(SbcOptions *options)
{
    if (!options)
        return;
    for (OptionId id = 0; id < OPTION_COUNT; id++) {
        if (list_of(options, id))
            g_ptr_array_unref(list_of(options, id));
    }
    g_free(options);
}
