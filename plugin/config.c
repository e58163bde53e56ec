#include "config.h"

#include "campaign/catalogue.h"
#include "compat.h"
#include "gui.h"

#include "base/arena.h"
#include "base/error.h"
#include "base/text.h"
#include "campaign/choice.h"
#include "campaign/rank.h"

#include <epan/prefs-int.h>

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
static module_t *module;

/* From the menu. */
static struct {
    char *path;
    const char *name;
} choice;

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

/* NULL if the capture is to tell. */
static char *chosen_name(SbcConfig *config, const char *path)
{
    if (choice.name && g_strcmp0(choice.path, path) == 0)
        return g_strdup(choice.name);
    g_autofree char *typed =
        g_strstrip(g_strdup(preferences.named_case ? preferences.named_case : ""));
    const SbcCase *listed = preferences.listed_case > 0
                                ? sbc_rules_case(built_in, (size_t)preferences.listed_case - 1)
                                : NULL;
    if (!*typed)
        return listed ? g_strdup(listed->id) : NULL;
    if (listed && sbc_rules_find(built_in, typed, NULL) != listed)
        sbc_reading_warn(config->reading, "the case by name, %s, outranks the list's %s", typed,
                         listed->id);
    return g_steal_pointer(&typed);
}

static bool choose_case(SbcConfig *config, const char *path, GError **error)
{
    SbcJob *job = &config->job;
    if (path)
        job->test_case = sbc_case_of_path(config->rules, path, 1, &job->chosen);
    job->iteration = preferences.iteration;
    g_autofree char *name = chosen_name(config, path);
    if (!name)
        return true;
    job->names_case = true;
    job->outranked = job->test_case;
    bool is_known = sbc_case_named(config->rules, name, &job->test_case, error);
    job->chosen = job->test_case ? SBC_CHOSEN_BY_OPTION : SBC_CHOSEN_NOT;
    return is_known && sbc_case_has_iteration(job->test_case, job->iteration, error);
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

static bool load_settings(SbcConfig *config, GError **error)
{
    SbcReading *reading = config->reading;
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
        sbc_settings_overlay(config->all, profile->settings);
        config->types = profile->types;
    }
    config->own = sbc_rank_settings(rank);
    sbc_settings_overlay(config->all, config->own);
    return sbc_settings_are_usable(config->all, error);
}

static bool load(SbcConfig *config, const char *path, GError **error)
{
    config->rules = config->judging.recognise = load_rules(config, error);
    if (config->rules)
        sbc_reading_use_rules(config->reading, config->rules);
    if (!config->rules || !load_settings(config, error))
        return false;
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    sbc_catalogue_check_waivers(config->rules, config->all, seen, config->reading);
    return choose_case(config, path, error);
}

/* Wireshark starts afresh at each reload, and the same complaint each time would be a nuisance. */
void sbc_config_tell(const SbcConfig *config)
{
    const GPtrArray *warnings = config->reading->warnings;
    g_autoptr(GString) news = g_string_new(NULL);
    if (config->job.error)
        g_string_printf(news, "sbcheck judges nothing: %s", config->job.error);
    for (guint i = 0; i < warnings->len; i++) {
        g_string_append(news, news->len ? "\nsbcheck: " : "sbcheck: ");
        sbc_append_printable(news, warnings->pdata[i]);
    }
    if (news->len && g_strcmp0(news->str, last_told) != 0)
        sbc_gui_complain(news->str);
    g_free(last_told);
    last_told = g_strdup(news->str);
}

SbcConfig *sbc_config_load(const char *path)
{
    SbcConfig *config = g_new(SbcConfig, 1);
    *config = (SbcConfig){ .job.paths = g_ptr_array_new_with_free_func(g_free),
                           .judging.strict = preferences.strict,
                           .reading = sbc_reading_new(),
                           .all = sbc_settings_new() };
    g_ptr_array_add(config->job.paths, g_strdup(path ? path : "the capture"));
    g_autoptr(GError) error = NULL;
    if (!load(config, path, &error))
        config->job =
            (SbcJob){ .paths = config->job.paths, .error = sbc_printable(error->message) };
    config->job.settings = config->all;
    config->job.above_markers = config->own;
    return config;
}

void sbc_config_free(SbcConfig *config)
{
    if (!config)
        return;
    g_ptr_array_unref(config->job.paths);
    g_free(config->job.error);
    sbc_reading_free(config->reading);
    sbc_settings_free(config->all);
    sbc_settings_free(config->own);
    g_clear_pointer(&config->own_rules, sbc_rules_free);
    g_free(config);
}

void sbc_config_choose(const char *path, const char *name)
{
    g_free(choice.path);
    choice.path = g_strdup(path);
    choice.name = name;
}

const SbcRules *sbc_config_built_in(void)
{
    return built_in;
}

/* ---- Registration ---- */

/* Of the ways to choose a case, that which was used last holds, and the others give way. */
static void follow_latest_choice(void)
{
    static int listed_before;
    static guint named_before;
    const char *named = preferences.named_case ? preferences.named_case : "";
    bool list_is_new = preferences.listed_case != listed_before;
    bool name_is_new = (*named ? g_str_hash(named) : 0) != named_before;
    if (list_is_new || name_is_new)
        sbc_config_choose(NULL, NULL);
    if (list_is_new && !name_is_new && sbc_gui_is_present())
        prefs_set_string_value(prefs_find_preference(module, "tc"), "", pref_current);
    else if (name_is_new && !list_is_new && *named && sbc_gui_is_present())
        preferences.listed_case = 0;
    listed_before = preferences.listed_case;
    named_before = is_given(preferences.named_case) ? g_str_hash(preferences.named_case) : 0;
}

/* So that a mistake shows at once, even with no capture open. */
static void on_change(void)
{
    follow_latest_choice();
    if (!sbc_gui_is_present())
        return;
    SbcConfig *config = sbc_config_load(NULL);
    sbc_config_tell(config);
    sbc_config_free(config);
}

static const enum_val_t *list_cases(void)
{
    size_t count = built_in ? sbc_rules_count(built_in) : 0;
    enum_val_t *list = sbc_arena_array(labels, enum_val_t, count + 2);
    list[0] = (enum_val_t){ "none", "From the capture's markers or its path", 0 };
    for (size_t i = 0; i < count; i++) {
        SbcCaseName name = sbc_rules_name(built_in, i);
        const char *label = sbc_arena_printf(labels, "%s: %s", name.id, name.title);
        list[i + 1] = (enum_val_t){ name.id, label, (int)i + 1 };
    }
    return list;
}

/* Wireshark drops a name that a list lacks without a word, and the list cannot grow. So `tc` is
 * text: a misspelt case is then an error, and a user's own case can be named. */
static void register_case(void)
{
    prefs_register_enum_preference(
        module, "tc_list", "Test case",
        "The built-in case to judge every capture against; the Tools menu chooses for one",
        &preferences.listed_case, list_cases(), FALSE);
    prefs_register_string_preference(module, "tc", "Or a test case by name",
                                     "Any case, such as STOP-8 or one from the rules folder",
                                     &preferences.named_case);
    prefs_register_uint_preference(module, "iteration", "Iteration (0: as the capture shows)",
                                   "The iteration that the capture must hold", 10,
                                   &preferences.iteration);
    prefs_register_bool_preference(module, "strict", "Strict",
                                   "A warning fails, and an unchecked value is inconclusive",
                                   &preferences.strict);
}

static void register_files(void)
{
    prefs_register_directory_preference(module, "rules", "Rules folder",
                                        "Rule files that add cases, or replace built-in ones",
                                        &preferences.rules);
    prefs_register_filename_preference(module, "profile", "Lab profile",
                                       "A file of settings; those given here outrank it",
                                       &preferences.profile, FALSE);
    prefs_register_filename_preference(module, "cap", "CAP messages",
                                       "What the CBE sent: a file or a folder. Put " BETWEEN_VALUES
                                       " between several",
                                       &preferences.cap, FALSE);
}

static void register_setting(SbcKey key)
{
    const SbcKeyInfo *info = sbc_key_info(key);
    const char *title = sbc_arena_printf(labels, "%s (%s)", info->name, info->argument);
    const char *help =
        sbc_arena_printf(labels, "%s%s", info->help,
                         sbc_key_is_list(key) ? ". Put " BETWEEN_VALUES " between several" : "");
    if (info->type == &sbc_setting_path)
        prefs_register_filename_preference(module, info->name, title, help,
                                           &preferences.settings[key], FALSE);
    else
        prefs_register_string_preference(module, info->name, title, help,
                                         &preferences.settings[key]);
}

void sbc_config_register(int protocol)
{
    labels = sbc_arena_new();
    built_in = sbc_rules_load(NULL, NULL); /* load_rules() meets any error again, and tells it */

    module = prefs_register_protocol(protocol, on_change);
    register_case();
    register_files();
    prefs_register_static_text_preference(module, "settings", "Settings, as for sbcheck -o:",
                                          "What the tester knows and the capture does not");
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++)
        register_setting(key);
}

void sbc_config_shutdown(void)
{
    g_clear_pointer(&built_in, sbc_rules_free);
    g_clear_pointer(&labels, sbc_arena_free);
    sbc_config_choose(NULL, NULL);
    g_clear_pointer(&last_told, g_free);
}
