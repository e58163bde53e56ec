#include "samples.h"

#include <string.h>

static void clear_sample(void *data)
{
    Sample *sample = data;
    g_free(sample->name);
    sbc_scenario_free(sample->scenario);
}

static int by_name(const void *a, const void *b)
{
    return strcmp(((const Sample *)a)->name, ((const Sample *)b)->name);
}

GArray *samples_of(const SbcCase *test_case)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *folder = g_build_filename(SBC_SAMPLES, test_case->id, NULL);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, &error);
    g_assert_no_error(error);
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    g_array_set_clear_func(samples, clear_sample);
    for (const char *name; (name = g_dir_read_name(dir));) {
        if (!g_str_has_suffix(name, ".scenario"))
            continue;
        g_autofree char *path = g_build_filename(folder, name, NULL);
        SbcScenario *scenario = sbc_scenario_read(path, &error);
        g_assert_no_error(error);
        Sample sample = { g_build_filename(test_case->id, name, NULL), test_case, scenario,
                          g_strcmp0(scenario->expected.verdict, "pass") == 0 };
        g_array_append_val(samples, sample);
    }
    g_array_sort(samples, by_name);
    return samples;
}
