#include "campaign/part.h"

#include "base/error.h"
#include "settings/value.h"

#include <string.h>

static bool parse_end(const char *text, uint32_t *frame)
{
    g_autofree char *digits = sbc_trimmed(text);
    guint64 number = 0;
    bool read = !*digits || g_ascii_string_to_unsigned(digits, 10, 1, G_MAXUINT32, &number, NULL);
    *frame = (uint32_t)number;
    return read;
}

static bool parse_frames(const char *text, SbcPart *part, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    /* Word processors turn the hyphen into a dash. */
    g_auto(GStrv) ends = g_regex_split_simple("[-\u2013]", valid, 0, 0);
    SbcPart read = { 0 };
    if (g_strv_length(ends) != 2 || !parse_end(ends[0], &read.first) ||
        !parse_end(ends[1], &read.last) || (!read.first && !read.last))
        return sbc_fail(
            error, "\"%s\" is no range of frames; write 10-25, 10- or -25, counting from 1", valid);
    if (read.last && read.first > read.last)
        return sbc_fail(error, "\"%s\" ends before it begins", valid);
    *part = read;
    return true;
}

bool sbc_extent_set(SbcExtent *extent, const char *key, const char *text, GError **error)
{
    if (strcmp(key, "frames") == 0)
        return parse_frames(text, &extent->frames, error);
    return sbc_when_parse(text, strcmp(key, "from") == 0 ? &extent->from : &extent->to, error);
}

void sbc_extent_inherit(SbcExtent *extent, const SbcExtent *lower)
{
    if (!extent->frames.first && !extent->frames.last)
        extent->frames = lower->frames;
    if (!extent->from.kind)
        extent->from = lower->from;
    if (!extent->to.kind)
        extent->to = lower->to;
}

bool sbc_part_narrow(SbcPart *part, SbcPart other)
{
    part->first = MAX(part->first, other.first);
    if (!part->last || (other.last && other.last < part->last))
        part->last = other.last;
    return !part->last || part->first <= part->last;
}

static bool refuse_times(SbcTime from, SbcTime to, SbcTime first, SbcTime latest, GError **error)
{
    if (from > to)
        return sbc_fail(error, "the part ends before it begins");
    g_autofree char *begins = sbc_local_time_words(first);
    g_autofree char *ends = sbc_local_time_words(latest);
    return sbc_fail(error, "no frame is from that time; the capture runs from %s to %s (%.0f s)",
                    begins, ends, sbc_seconds(latest) - sbc_seconds(first));
}

/* Where stamps step back, the part runs from the first frame within its times to the last. */
static bool resolve_times(const SbcExtent *extent, const SbcTime *stamps, uint32_t count,
                          SbcPart *part, GError **error)
{
    SbcTime latest = stamps[0], from = INT64_MIN, to = SBC_NEVER;
    for (uint32_t i = 0; i < count; i++)
        latest = MAX(latest, stamps[i]);
    if (!sbc_when_resolve(&extent->from, stamps[0], latest, &from, error) ||
        !sbc_when_resolve(&extent->to, stamps[0], latest, &to, error))
        return false;
    *part = (SbcPart){ 0 };
    for (uint32_t i = 0; i < count; i++) {
        if (stamps[i] >= from && stamps[i] <= to)
            *part = (SbcPart){ part->first ? part->first : i + 1, i + 1 };
    }
    return part->first || refuse_times(from, to, stamps[0], latest, error);
}

bool sbc_extent_resolve(const SbcExtent *extent, const GArray *stamps, uint32_t frame_count,
                        SbcPart *part, GError **error)
{
    *part = extent->frames;
    if (part->first > frame_count)
        return sbc_fail(error, "the part begins at frame %u, and the capture has %u", part->first,
                        frame_count);
    if (!sbc_extent_has_times(extent) || frame_count == 0)
        return true;
    SbcPart timed = { 0 };
    if (!resolve_times(extent, &g_array_index(stamps, SbcTime, 0), frame_count, &timed, error))
        return false;
    return sbc_part_narrow(part, timed) ||
           sbc_fail(error, "those times are frames %u-%u, which lie outside the frames given",
                    timed.first, timed.last);
}
