#include "cli/search.h"

#include "capture/capture.h"
#include "cli/files.h"

static bool stop_at_once(G_GNUC_UNUSED const SbcFrame *frame, G_GNUC_UNUSED void *context)
{
    return false;
}

static bool holds_a_capture(const char *path)
{
    SbcCaptureInfo info = { 0 };
    SbcCaptureRequest request = { .sink = stop_at_once };
    return sbc_capture_read(path, &request, &info, NULL) || !info.not_a_capture;
}

static bool is_wanted(const char *path, SbcReading *reading)
{
    bool is_our_copy = false;
    SbcFileFormat format = sbc_file_looks(path, &is_our_copy);
    if (is_our_copy) {
        sbc_reading_warn(reading, "%s: skipped, as a copy that -w wrote; name it to judge it",
                         path);
        return false;
    }
    switch (format) {
    case SBC_FILE_COMPRESSED:
        return sbc_has_capture_name(path) || holds_a_capture(path);
    case SBC_FILE_MARKUP:
        /* CAP alerts are saved as .cap too. */
        return sbc_has_capture_name(path) && !g_str_has_suffix(path, ".cap");
    default:
        return sbc_format_is_capture(format) || sbc_has_capture_name(path);
    }
}

GArray *sbc_search_captures(const char *folder, SbcReading *reading)
{
    g_autoptr(GArray) files = sbc_search_files(folder, SBC_ANY_DEPTH);
    GArray *captures = sbc_found_list_new();
    for (guint i = 0; i < files->len; i++) {
        SbcFound *file = &g_array_index(files, SbcFound, i);
        if (file->error || is_wanted(file->path, reading)) {
            g_array_append_val(captures, *file);
            *file = (SbcFound){ 0 };
        }
    }
    if (captures->len == 0)
        sbc_found_add(captures, folder, 0, "this folder holds no capture");
    return captures;
}
