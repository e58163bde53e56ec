#include "report/provenance.h"

#include <time.h>

/* Returns the length, and the nanoseconds that the format leaves out. */
static size_t format_date(char *buffer, SbcTime time, bool for_people, SbcTime *fraction)
{
    *fraction = (time % SBC_SECOND + SBC_SECOND) % SBC_SECOND;
    time_t seconds = (time_t)(time / SBC_SECOND - (time % SBC_SECOND < 0));
    struct tm parts = { 0 };
    gmtime_r(&seconds, &parts);
    return strftime(buffer, SBC_DATE_SIZE,
                    for_people ? "%Y-%m-%d %H:%M:%S UTC" : "%Y-%m-%dT%H:%M:%S", &parts);
}

const char *sbc_date(char buffer[SBC_DATE_SIZE], SbcTime time)
{
    SbcTime fraction;
    size_t length = format_date(buffer, time, false, &fraction);
    g_snprintf(buffer + length, SBC_DATE_SIZE - length, ".%06dZ", (int)(fraction / 1000));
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
