#include "expr/settings.h"

#define NOT_GIVEN(key, value)                                                                      \
    {                                                                                              \
        "-o " key " is not given", "Give -o " key ":" value                                        \
    }

static const SbcUnknown not_given[] = {
    [SBC_SETTING_PERIOD] = NOT_GIVEN("period", "SECONDS"),
    [SBC_SETTING_BROADCASTS] = NOT_GIVEN("broadcasts", "NUMBER"),
    [SBC_SETTING_NEW_PERIOD] = NOT_GIVEN("new_period", "SECONDS"),
    [SBC_SETTING_NEW_BROADCASTS] = NOT_GIVEN("new_broadcasts", "NUMBER"),
    [SBC_SETTING_CELLS] = NOT_GIVEN("cells", "LIST"),
    [SBC_SETTING_TAIS] = NOT_GIVEN("tais", "LIST"),
    [SBC_SETTING_NEW_CELLS] = NOT_GIVEN("new_cells", "LIST"),
    [SBC_SETTING_STOP_CELLS] = NOT_GIVEN("stop_cells", "LIST"),
    [SBC_SETTING_TEXT] = NOT_GIVEN("text", "TEXT"),
    [SBC_SETTING_LANGUAGE] = NOT_GIVEN("language", "CODE"),
};
static const SbcUnknown too_few = { "the setting is given for fewer alerts",
                                    "Give -o text and -o language once for each alert, in order" };
static const SbcUnknown no_cap = { "no CAP alert gives it", "Give --cap FILE" };

/* The texts describe the alerts of one run and serve every run, unless there are more of them. */
static SbcAnswer read_per_alert(const SbcScene *scene, SbcSettingKey key, const GPtrArray *values)
{
    size_t per_run = MAX(scene->flow->alert_count, 1U);
    size_t index =
        scene->self->step->alert + (values->len > per_run ? scene->run_number * per_run : 0);
    if (index < values->len && values->pdata[index] && *(const char *)values->pdata[index])
        return sbc_text_answer(values->pdata[index]);
    return sbc_unknown_answer(values->len ? &too_few : &not_given[key]);
}

static SbcAnswer read_given(SbcSettingKey key, int64_t number)
{
    return number == SBC_UNSET ? sbc_unknown_answer(&not_given[key])
                               : sbc_number_answer((double)number);
}

static SbcAnswer read_list(SbcSettingKey key, const GArray *places, SbcPlaceKind kind)
{
    return places->len ? sbc_set_answer((SbcSet){ (const void *)places->data, places->len, kind })
                       : sbc_unknown_answer(&not_given[key]);
}

static SbcAnswer read_cap(const SbcScene *scene, SbcSettingKey key)
{
    const SbcSettings *settings = scene->trace->settings;
    bool continuous = settings->cap_expires == SBC_NEVER;
    if (!settings->has_cap || (continuous && key != SBC_SETTING_CONTINUOUS))
        return sbc_unknown_answer(&no_cap);
    SbcTime origin =
        key == SBC_SETTING_DURATION ? settings->cap_sent : scene->trace->topology->first_time;
    return sbc_number_answer(key == SBC_SETTING_CONTINUOUS
                                 ? continuous
                                 : sbc_seconds(settings->cap_expires) - sbc_seconds(origin));
}

SbcAnswer sbc_read_setting(const SbcScene *scene, SbcSettingKey key)
{
    const SbcSettings *settings = scene->trace->settings;
    switch (key) {
    case SBC_SETTING_PERIOD:
        return read_given(key, settings->period);
    case SBC_SETTING_BROADCASTS:
        return read_given(key, settings->broadcasts);
    case SBC_SETTING_NEW_PERIOD:
        return read_given(key, settings->new_period);
    case SBC_SETTING_NEW_BROADCASTS:
        return read_given(key, settings->new_broadcasts);
    case SBC_SETTING_CELLS:
        return read_list(key, settings->cells, SBC_CELLS);
    case SBC_SETTING_TAIS:
        return read_list(key, settings->tais, SBC_TAIS);
    case SBC_SETTING_NEW_CELLS:
        return read_list(key, settings->new_cells, SBC_CELLS);
    case SBC_SETTING_STOP_CELLS:
        return read_list(key, settings->stop_cells, SBC_CELLS);
    case SBC_SETTING_TEXT:
        return read_per_alert(scene, key, settings->texts);
    case SBC_SETTING_LANGUAGE:
        return read_per_alert(scene, key, settings->languages);
    case SBC_SETTING_GS:
        return sbc_number_answer(settings->gs);
    case SBC_SETTING_TIMEOUT:
        return sbc_number_answer(sbc_seconds(settings->timeout));
    default:
        return read_cap(scene, key);
    }
}

SbcAnswer sbc_read_iteration(const SbcScene *scene, size_t column)
{
    static const SbcUnknown no_column = { "the case's iterations have no such column",
                                          "Give the case that column, or take the check away" };
    if (column == SBC_NO_COLUMN)
        return sbc_unknown_answer(&no_column);
    const SbcColumn *values = &scene->flow->columns[column];
    return sbc_numbers_answer(scene->iteration ? values->rows[scene->iteration - 1] : values->any);
}
