#include "report/subject.h"

char *sbc_subject_name(const SbcSubject *subject)
{
    GString *names = g_string_new(subject->files[0].name);
    for (size_t i = 1; i < subject->file_count; i++)
        g_string_append_printf(names, " + %s", subject->files[i].name);
    return g_string_free(names, FALSE);
}

char *sbc_subject_hashes(const SbcSubject *subject)
{
    GString *hashes = g_string_new(subject->files[0].info.sha256);
    for (size_t i = 1; i < subject->file_count; i++)
        g_string_append_printf(hashes, " %s", subject->files[i].info.sha256);
    return g_string_free(hashes, FALSE);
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
