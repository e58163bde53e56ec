#include "report/provenance.h"

/* Returns the length, and the nanoseconds that the format leaves out. */
static size_t format_date(char *buffer, SbcTime time, bool for_people, SbcTime *fraction)
{
    *fraction = (time % SBC_SECOND + SBC_SECOND) % SBC_SECOND;
    g_autoptr(GDateTime) date =
        g_date_time_new_from_unix_utc(time / SBC_SECOND - (time % SBC_SECOND < 0));
    int year = 0, month = 0, day = 0;
    g_date_time_get_ymd(date, &year, &month, &day);
    return (size_t)g_snprintf(buffer, SBC_DATE_SIZE, "%04d-%02d-%02d%c%02d:%02d:%02d%s", year,
                              month, day, for_people ? ' ' : 'T', g_date_time_get_hour(date),
                              g_date_time_get_minute(date), g_date_time_get_second(date),
                              for_people ? " UTC" : "");
}

const char *sbc_date(char buffer[SBC_DATE_SIZE], SbcTime time)
{
    SbcTime fraction;
    size_t length = format_date(buffer, time, false, &fraction);
    g_snprintf(buffer + length, (gulong)(SBC_DATE_SIZE - length), ".%06dZ", (int)(fraction / 1000));
    return buffer;
}

const char *sbc_date_words(char buffer[SBC_DATE_SIZE], SbcTime time)
{
    SbcTime fraction;
    format_date(buffer, time, true, &fraction);
    return buffer;
}

const char *sbc_span_words(SbcView *view, const SbcCaptureInfo *info)
{
    char earliest[SBC_DATE_SIZE];
    char latest[SBC_DATE_SIZE];
    if (!info->frame_count)
        return "no frames";
    return sbc_arena_printf(view->arena, "%u frame%s, %s to %s", info->frame_count,
                            sbc_plural(info->frame_count), sbc_date_words(earliest, info->earliest),
                            sbc_date_words(latest, info->latest));
}

static void append_cap(GString *out, const SbcCapInfo *info)
{
    char date[SBC_DATE_SIZE];
    g_string_append_printf(out, "; CAP alert sent %s", sbc_date_words(date, info->begins));
    if (info->expires == SBC_NEVER)
        g_string_append(out, ", with no expiry");
    else
        g_string_append_printf(out, ", expiring %s", sbc_date_words(date, info->expires));
}

const char *sbc_judging_words(SbcView *view)
{
    const SbcSettings *settings = view->subject->settings;
    GString *out = view->scratch;
    if (!settings)
        return "";
    sbc_settings_append(out, settings);
    const SbcCapMessage *cap = sbc_settings_first_cap(settings);
    if (cap)
        append_cap(out, cap->infos);
    if (sbc_subject_is_part(view->subject)) {
        SbcPart frames = sbc_subject_frames(view->subject);
        g_string_append_printf(out, "; frames %u-%u", frames.first, frames.last);
    }
    if (view->subject->iteration)
        g_string_append_printf(out, "; iteration %u", view->subject->iteration);
    if (view->options->strict)
        g_string_append(out, "; strict");
    return sbc_view_keep(view);
}

const char *sbc_record_words(SbcView *view, const SbcSettings *known)
{
    const SbcSettings *settings = view->subject->settings;
    GString *out = view->scratch;
    for (guint i = 0; settings && i < settings->record->len; i++) {
        const SbcNamedValue *entry = &g_array_index(settings->record, SbcNamedValue, i);
        if (!known || g_strcmp0(sbc_named_value(known->record, entry->name), entry->value) != 0)
            g_string_append_printf(out, "%s%s: %s", out->len ? "; " : "", entry->name,
                                   entry->value);
    }
    return sbc_view_keep(view);
}

const char *sbc_settings_words(SbcView *view)
{
    const char *judging = sbc_judging_words(view);
    const char *record = sbc_record_words(view, NULL);
    return *record ? sbc_arena_printf(view->arena, "%s; record \"%s\"", judging, record) : judging;
}
