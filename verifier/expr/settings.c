#include "expr/settings.h"

#include "settings/value.h"

#define NOT_GIVEN(what, key, value)                                                                \
    {                                                                                              \
        "the tester has not said " what, "Give -o " key ":" value                                  \
    }

static const SbcUnknown not_given[] = {
    [SBC_SETTING_PERIOD] = NOT_GIVEN("which period was asked for", "period", "SECONDS"),
    [SBC_SETTING_BROADCASTS] =
        NOT_GIVEN("how many broadcasts were asked for", "broadcasts", "NUMBER"),
    [SBC_SETTING_NEW_PERIOD] = NOT_GIVEN("which new period was asked for", "new_period", "SECONDS"),
    [SBC_SETTING_NEW_BROADCASTS] =
        NOT_GIVEN("how many further broadcasts were asked for", "new_broadcasts", "NUMBER"),
    [SBC_SETTING_CELLS] = NOT_GIVEN("which cells were asked for", "cells", "LIST"),
    [SBC_SETTING_TAIS] = NOT_GIVEN("which TAIs were asked for", "tais", "LIST"),
    [SBC_SETTING_NEW_CELLS] = NOT_GIVEN("which new area was asked for", "new_cells", "LIST"),
    [SBC_SETTING_STOP_CELLS] = NOT_GIVEN("which cells were to be stopped", "stop_cells", "LIST"),
    [SBC_SETTING_TEXT] = NOT_GIVEN("which text was asked for", "text", "TEXT"),
    [SBC_SETTING_LANGUAGE] = NOT_GIVEN("which language was asked for", "language", "CODE"),
};
static const SbcUnknown too_few = { "the setting is given for fewer alerts",
                                    "Give -o text and -o language once for each alert, in order" };
static const SbcUnknown no_cap = { "no CAP alert gives it", "Give --cap FILE" };

bool sbc_lacks_setting(const SbcUnknown *unknown, SbcSettingKey *key)
{
    for (*key = 0; *key < G_N_ELEMENTS(not_given); ++*key) {
        if (unknown == &not_given[*key])
            return true;
    }
    return false;
}

/* The CAP block of the step's start, or of the start that the step is about; or NULL. */
static const SbcCapPairing *pairing_at(const SbcScene *scene)
{
    const SbcEvent *event = sbc_scene_now(scene);
    event = event && event->request ? event->request : event;
    return sbc_pairing_of(scene->trace->cap, event && event->start ? event->start : event);
}

static SbcAnswer read_block(const SbcScene *scene, SbcSettingKey key)
{
    const SbcCapPairing *pairing = pairing_at(scene);
    const SbcCapBlock *block = pairing ? pairing->block : NULL;
    const SbcEvent *event = sbc_scene_now(scene);
    char language[3];
    if (block && key == SBC_SETTING_LANGUAGE && block->info->language &&
        sbc_parse_language(block->info->language, language, NULL))
        return sbc_text_answer(sbc_arena_strdup(scene->scratch, language));
    if (!block || key != SBC_SETTING_TEXT || block->wordings.count == 0)
        return sbc_unknown_answer(&not_given[key]);
    const SbcWording *said = sbc_wordings_find(block->wordings, sbc_content(event->message));
    return sbc_text_answer((said ? said : block->wordings.items)->text);
}

/* The texts describe the alerts of one run and serve every run, unless there are more of them. */
static SbcAnswer read_per_alert(const SbcScene *scene, SbcSettingKey key, const GPtrArray *values)
{
    if (values->len == 0)
        return read_block(scene, key);
    size_t per_run = MAX(scene->flow->alert_count, 1U);
    size_t index =
        scene->self->step->alert + (values->len > per_run ? scene->run_number * per_run : 0);
    if (index < values->len && values->pdata[index] && *(const char *)values->pdata[index])
        return sbc_text_answer(values->pdata[index]);
    return sbc_unknown_answer(&too_few);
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
    const SbcCapPairing *pairing = pairing_at(scene);
    const SbcCapInfo *info = pairing && !pairing->is_sequel ? pairing->block->info : NULL;
    if (!info || info->expires <= info->begins)
        return sbc_unknown_answer(&no_cap);
    if (key == SBC_SETTING_CONTINUOUS)
        return sbc_number_answer(info->expires == SBC_NEVER);
    SbcTime expires = key == SBC_SETTING_DURATION ? info->expires
                                                  : sbc_cap_time(scene->trace->cap, info->expires);
    SbcTime origin =
        key == SBC_SETTING_DURATION ? info->begins : scene->trace->topology->first_time;
    return expires == SBC_NEVER ? sbc_unknown_answer(&no_cap)
                                : sbc_number_answer(sbc_seconds(expires) - sbc_seconds(origin));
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
