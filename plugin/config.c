#include "config.h"

#include "compat.h"
#include "gui.h"
#include "judge/check_ids.h"

#include "base/arena.h"
#include "base/error.h"
#include "base/text.h"
#include "campaign/profile.h"
#include "campaign/rank.h"

/* A preference has one value, where the command takes a setting many times. */
#define BETWEEN_VALUES "||"

static struct {
    int listed_case; /* from 1, in the built-in rules; 0 for none */
    const char *named_case;
    unsigned iteration;
    SbcBoolPreference strict;
    const char *profile, *rules, *cap;
    const char *settings[SBC_KEY_COUNT];
} preferences;

static SbcRules *built_in; /* NULL if they do not load */
static SbcArena *labels;   /* Wireshark keeps pointers to what it is given */
static char *last_told;

static bool is_given(const char *preference)
{
    return preference && *preference;
}

/* ---- Loading ---- */

static const SbcRules *load_rules(SbcConfig *config, GError **error)
{
    if (built_in && !is_given(preferences.rules))
        return built_in;
    const char *folders[] = { is_given(preferences.rules) ? preferences.rules : NULL, NULL };
    config->own_rules = sbc_rules_load(folders, error);
    return config->own_rules;
}

static bool choose_case(SbcJudgeOptions *options, const SbcRules *rules, GError **error)
{
    g_autofree char *typed = g_strdup(preferences.named_case ? preferences.named_case : "");
    const char *name = g_strstrip(typed);
    if (!*name && preferences.listed_case > 0)
        name = sbc_rules_case(built_in, (size_t)preferences.listed_case - 1)->id;
    if (!*name || g_ascii_strcasecmp(name, "none") == 0) {
        options->recognise = rules;
        return true;
    }
    options->test_case = sbc_rules_find(rules, name, error);
    return options->test_case != NULL;
}

static bool choose_iteration(SbcJudgeOptions *options, GError **error)
{
    const SbcCase *test_case = options->test_case;
    unsigned iteration = options->iteration = preferences.iteration;
    if (iteration == 0 || (test_case && iteration <= test_case->iteration_count))
        return true;
    if (!test_case)
        return sbc_fail(error, "iteration %u needs a test case", iteration);
    return sbc_fail(error, "%s has no iteration %u; it has %zu", test_case->id, iteration,
                    test_case->iteration_count);
}

static bool set_each(SbcRank *rank, const char *key, const char *preference, GError **error)
{
    g_auto(GStrv) values = g_strsplit(preference ? preference : "", BETWEEN_VALUES, -1);
    for (char **value = values; *value; value++) {
        if (*g_strstrip(*value) && !sbc_rank_set(rank, key, *value, error))
            return false;
    }
    return true;
}

static bool load_settings(SbcSettings *settings, SbcReading *reading, GError **error)
{
    g_autoptr(SbcRank) rank = sbc_rank_new(NULL, reading);
    if (!set_each(rank, "cap", preferences.cap, error))
        return false;
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++) {
        if (!set_each(rank, sbc_key_info(key)->name, preferences.settings[key], error))
            return false;
    }
    if (is_given(preferences.profile)) {
        g_autoptr(SbcProfile) profile = sbc_profile_read(preferences.profile, reading, error);
        if (!profile)
            return false;
        sbc_settings_overlay(settings, profile->settings);
    }
    g_autoptr(SbcSettings) own = sbc_rank_settings(rank);
    sbc_settings_overlay(settings, own);
    return true;
}

static void check_waivers(const SbcSettings *settings, const SbcRules *rules, SbcReading *reading)
{
    for (guint i = 0; i < settings->waivers->len; i++) {
        g_autoptr(GError) error = NULL;
        const char *id = g_array_index(settings->waivers, SbcNamedValue, i).name;
        if (!sbc_check_exists(rules, id, &error))
            sbc_reading_warn(reading, "waive: %s", error->message);
    }
}

static bool load(SbcConfig *config, SbcReading *reading, GError **error)
{
    const SbcRules *rules = load_rules(config, error);
    if (rules)
        sbc_reading_use_rules(reading, rules);
    if (!rules || !load_settings(config->settings, reading, error))
        return false;
    check_waivers(config->settings, rules, reading);
    return choose_case(&config->options, rules, error) && choose_iteration(&config->options, error);
}

/* Wireshark starts afresh at each reload, and the same complaint each time would be a nuisance. */
static void tell_once(const SbcConfig *config, const SbcReading *reading)
{
    g_autoptr(GString) news = g_string_new(NULL);
    if (config->error)
        g_string_printf(news, "sbcheck judges nothing: %s", config->error);
    for (guint i = 0; i < reading->warnings->len; i++) {
        g_string_append(news, news->len ? "\nsbcheck: " : "sbcheck: ");
        sbc_append_printable(news, reading->warnings->pdata[i]);
    }
    if (news->len && g_strcmp0(news->str, last_told) != 0)
        sbc_gui_complain(news->str);
    g_free(last_told);
    last_told = g_strdup(news->str);
}

SbcConfig *sbc_config_load(void)
{
    SbcConfig *config = g_new0(SbcConfig, 1);
    config->settings = sbc_settings_new();
    config->options.settings = config->settings;
    config->options.strict = preferences.strict;

    g_autoptr(SbcReading) reading = sbc_reading_new();
    g_autoptr(GError) error = NULL;
    if (!load(config, reading, &error)) {
        config->error = sbc_printable(error->message);
        config->options = (SbcJudgeOptions){ .settings = config->settings };
    }
    tell_once(config, reading);
    return config;
}

void sbc_config_free(SbcConfig *config)
{
    if (!config)
        return;
    sbc_settings_free(config->settings);
    g_clear_pointer(&config->own_rules, sbc_rules_free);
    g_free(config->error);
    g_free(config);
}

/* ---- Registration ---- */

/* So that a mistake shows at once, even with no capture open. */
static void on_change(void)
{
    if (sbc_gui_is_present())
        sbc_config_free(sbc_config_load());
}

static const enum_val_t *list_cases(void)
{
    size_t count = built_in ? sbc_rules_count(built_in) : 0;
    enum_val_t *list = sbc_arena_array(labels, enum_val_t, count + 2);
    list[0] = (enum_val_t){ "none", "None: check the protocol, and recognise the case", 0 };
    for (size_t i = 0; i < count; i++) {
        const SbcCase *test_case = sbc_rules_case(built_in, i);
        const char *label = sbc_arena_printf(labels, "%s: %s", test_case->id, test_case->title);
        list[i + 1] = (enum_val_t){ test_case->id, label, (int)i + 1 };
    }
    return list;
}

/* Wireshark drops a name that a list lacks without a word, and the list cannot grow. So `tc` is
 * text: a misspelt case is then an error, and a user's own case can be named. */
static void register_case(module_t *module)
{
    prefs_register_enum_preference(module, "tc_list", "Test case",
                                   "The built-in case to judge the capture against",
                                   &preferences.listed_case, list_cases(), FALSE);
    prefs_register_string_preference(module, "tc", "Test case by name (overrides the list)",
                                     "Any case, such as STOP-8 or one from the rules folder",
                                     &preferences.named_case);
    prefs_register_uint_preference(module, "iteration", "Iteration (0: as the capture shows)",
                                   "The iteration that the capture must hold", 10,
                                   &preferences.iteration);
    prefs_register_bool_preference(module, "strict", "Strict",
                                   "A warning fails, and an unchecked value is inconclusive",
                                   &preferences.strict);
}

static void register_files(module_t *module)
{
    prefs_register_directory_preference(module, "rules", "Rules folder",
                                        "Rule files that add cases, or replace built-in ones",
                                        &preferences.rules);
    prefs_register_filename_preference(module, "profile", "Lab profile",
                                       "A file of settings; those given here outrank it",
                                       &preferences.profile, FALSE);
    prefs_register_filename_preference(module, "cap", "CAP alert",
                                       "The alert that gives the text, language and timing",
                                       &preferences.cap, FALSE);
}

static void register_setting(module_t *module, SbcKey key)
{
    const SbcKeyInfo *info = sbc_key_info(key);
    const char *title = sbc_arena_printf(labels, "%s (%s)", info->name, info->argument);
    const char *help =
        sbc_arena_printf(labels, "%s%s", info->help,
                         sbc_key_is_list(key) ? ". Put " BETWEEN_VALUES " between several" : "");
    prefs_register_string_preference(module, info->name, title, help, &preferences.settings[key]);
}

void sbc_config_register(int protocol)
{
    labels = sbc_arena_new();
    built_in = sbc_rules_load(NULL, NULL); /* load_rules() meets any error again, and tells it */

    module_t *module = prefs_register_protocol(protocol, on_change);
    register_case(module);
    register_files(module);
    prefs_register_static_text_preference(module, "settings", "Settings, as for sbcheck -o:",
                                          "What the tester knows and the capture does not");
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++)
        register_setting(module, key);
}

void sbc_config_shutdown(void)
{
    g_clear_pointer(&built_in, sbc_rules_free);
    g_clear_pointer(&labels, sbc_arena_free);
    g_clear_pointer(&last_told, g_free);
}
