#include "comments.h"

#include "capture/comments.h"

static GStrv packet_comments(const packet_info *pinfo)
{
    return sbc_comments_of(pinfo->fd->has_modified_block
                               ? epan_get_modified_block(pinfo->epan, pinfo->fd)
                               : pinfo->rec->block);
}

static GStrv file_comments(const packet_info *pinfo)
{
    wtap *file = sbc_wtap_of(pinfo);
    unsigned sections = file ? wtap_file_get_num_shbs(file) : 0;
    return sections ? sbc_comments_of(wtap_file_get_shb(file, sections - 1)) : NULL;
}

void sbc_comments_note(SbcMarkers *markers, const packet_info *pinfo)
{
    g_auto(GStrv) on_packet = packet_comments(pinfo);
    g_auto(GStrv) on_file = file_comments(pinfo);
    sbc_markers_note_frame(markers, &(SbcFrame){ .number = pinfo->num,
                                                 .comments = (const char *const *)on_packet,
                                                 .file_comments = (const char *const *)on_file });
}

static char *first_marker(char *const *comments)
{
    char *marker = NULL;
    for (size_t i = 0; comments[i] && !marker; i++)
        marker = sbc_marker_in(comments[i]);
    return marker;
}

bool sbc_comments_have_changed(const SbcMarkers *markers, const packet_info *pinfo)
{
    if (!pinfo->fd->has_modified_block)
        return false;
    g_auto(GStrv) comments = packet_comments(pinfo);
    /* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): g_auto frees the comments */
    g_autofree char *now = comments ? first_marker(comments) : NULL;
    const char *noted = NULL;
    for (size_t i = 0; i < sbc_markers_count(markers); i++) {
        const SbcMarkedPart *part = sbc_markers_part(markers, i);
        if (part->frames.first == pinfo->num && !part->is_of_section)
            noted = part->text;
    }
    return g_strcmp0(now, noted) != 0;
}
