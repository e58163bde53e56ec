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

SbcCaptureInfo sbc_subject_info(const SbcSubject *subject)
{
    SbcCaptureInfo whole = subject->files[0].info;
    for (size_t i = 1; i < subject->file_count; i++) {
        const SbcCaptureInfo *info = &subject->files[i].info;
        whole.sha256[0] = '\0';
        if (!info->frame_count)
            continue;
        whole.earliest = whole.frame_count ? MIN(whole.earliest, info->earliest) : info->earliest;
        whole.latest = whole.frame_count ? MAX(whole.latest, info->latest) : info->latest;
        whole.frame_count += info->frame_count;
    }
    return whole;
}

SbcPart sbc_subject_frames(const SbcSubject *subject)
{
    SbcPart part = subject->part;
    part.first = MAX(part.first, 1);
    if (!part.last)
        part.last = MAX(part.first, sbc_subject_info(subject).frame_count);
    return part;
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

static void append_cap(GString *out, const SbcSettings *settings)
{
    char date[SBC_DATE_SIZE];
    g_string_append_printf(out, "; CAP alert sent %s", sbc_date_words(date, settings->cap_sent));
    if (settings->cap_expires == SBC_NEVER)
        g_string_append(out, ", with no expiry");
    else
        g_string_append_printf(out, ", expiring %s", sbc_date_words(date, settings->cap_expires));
}

const char *sbc_settings_words(SbcView *view)
{
    const SbcSettings *settings = view->subject->settings;
    GString *out = view->scratch;
    if (!settings)
        return "";
    sbc_settings_append(out, settings);
    if (settings->has_cap)
        append_cap(out, settings);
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
