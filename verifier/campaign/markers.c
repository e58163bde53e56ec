#include "campaign/markers.h"

#include "base/error.h"
#include "campaign/catalogue.h"
#include "campaign/choice.h"

#include <string.h>

struct SbcMarkers {
    const SbcRules *rules;
    SbcNet *net;
    GPtrArray *parts;
    bool has_frames;
    GStrv file_comments; /* as of the last frame that had any */
};

static void free_part(void *data)
{
    SbcMarkedPart *part = data;
    g_free(part->text);
    sbc_marker_clear(&part->marker);
    g_free(part->error);
    g_free(part->warning);
    g_free(part);
}

SbcMarkers *sbc_markers_new(const SbcRules *rules, SbcNet *net)
{
    SbcMarkers *markers = g_new(SbcMarkers, 1);
    *markers = (SbcMarkers){ rules, net, g_ptr_array_new_with_free_func(free_part), false, NULL };
    return markers;
}

void sbc_markers_free(SbcMarkers *markers)
{
    if (!markers)
        return;
    g_ptr_array_unref(markers->parts);
    g_strfreev(markers->file_comments);
    g_free(markers);
}

static char *at_its_place(const SbcMarkedPart *part, const char *words)
{
    if (!part->frames.first)
        return g_strdup_printf("the marker in the file's comment: %s", words);
    return g_strdup_printf("the marker on frame %u: %s", part->frames.first, words);
}

static bool understand(const SbcMarkers *markers, SbcMarkedPart *part, GError **error)
{
    SbcMarker *marker = &part->marker;
    if (!sbc_marker_parse(part->text, marker, error))
        return false;
    if (marker->prose) {
        g_autofree char *words = g_strdup_printf(
            "\"%s\" is not read; write KEY:VALUE, or begin a remark with #", marker->prose);
        part->warning = at_its_place(part, words);
    }
    const GArray *ports = marker->settings->ports, *udp_ports = marker->settings->udp_ports;
    for (guint i = 0; i < ports->len; i++)
        sbc_net_add_port(markers->net, g_array_index(ports, uint16_t, i));
    for (guint i = 0; i < udp_ports->len; i++)
        sbc_net_add_udp_port(markers->net, g_array_index(udp_ports, uint16_t, i));
    part->is_skipped = g_ascii_strcasecmp(marker->test_case, SBC_MARKER_SKIP) == 0;
    return part->is_skipped ||
           (sbc_case_named(markers->rules, marker->test_case, &part->test_case, error) &&
            sbc_case_has_iteration(part->test_case, marker->iteration, error) &&
            sbc_catalogue_knows(markers->rules, marker->settings, error));
}

/* Frame 0 is the file. */
static void note(SbcMarkers *markers, uint32_t frame, const char *comment, bool is_of_section)
{
    g_autofree char *text = sbc_marker_in(comment);
    if (!text)
        return;
    GPtrArray *parts = markers->parts;
    SbcMarkedPart *last = parts->len ? parts->pdata[parts->len - 1] : NULL;
    if (last && last->frames.first == frame) {
        if (!last->error && strcmp(last->text, text) != 0)
            last->error = at_its_place(last, "there is a second one, which differs");
        return;
    }
    if (last && frame == 1) /* it leaves the file's marker nothing to cover */
        g_ptr_array_set_size(parts, 0);
    else if (last)
        last->frames.last = frame - 1;

    SbcMarkedPart *part = g_new(SbcMarkedPart, 1);
    *part = (SbcMarkedPart){ .frames.first = frame,
                             .text = g_steal_pointer(&text),
                             .is_of_section = is_of_section };
    g_autoptr(GError) error = NULL;
    if (!understand(markers, part, &error))
        part->error = at_its_place(part, error->message);
    g_ptr_array_add(parts, part);
}

void sbc_markers_note_frame(SbcMarkers *markers, const SbcFrame *frame)
{
    const char *const *before = (const char *const *)markers->file_comments;
    const char *const *now = frame->file_comments;
    if (now && !(before && g_strv_equal(now, before))) {
        for (const char *const *comment = now; *comment; comment++) {
            if (!before || !g_strv_contains(before, *comment))
                note(markers, markers->has_frames ? frame->number : 0, *comment, true);
        }
        g_strfreev(markers->file_comments);
        markers->file_comments = g_strdupv((char **)now);
    }
    for (const char *const *comment = frame->comments; comment && *comment; comment++)
        note(markers, frame->number, *comment, false);
    markers->has_frames = true;
}

size_t sbc_markers_count(const SbcMarkers *markers)
{
    return markers->parts->len;
}

const SbcMarkedPart *sbc_markers_part(const SbcMarkers *markers, size_t index)
{
    return markers->parts->pdata[index];
}
