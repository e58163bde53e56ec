#include "cli/load.h"

#include "base/error.h"
#include "base/path.h"
#include "cli/pipe.h"
#include "cli/terminal.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    SbcPipe pipe;
    bool needs_spool; /* it can be read only once, and will be needed again */
    SbcSpool spool;
    SbcTime first_stamp;
} Piece;

typedef struct {
    SbcLoad load;
    Piece pieces[]; /* one for each file */
} Whole;

static Piece *pieces_of(const SbcLoad *load)
{
    return ((Whole *)load)->pieces;
}

typedef struct {
    SbcLoad *load;
    const SbcLoadOptions *options;
    bool is_watched;
} Loading;

static bool read_piece(Piece *piece, SbcCaptureRequest request, SbcCaptureInfo *info,
                       GError **error)
{
    bool is_first = !piece->spool.is_begun;
    request.read = sbc_pipe_read;
    request.read_context = &piece->pipe;
    request.spool = piece->needs_spool ? &piece->spool : NULL;
    bool is_read = sbc_capture_read(piece->name, &request, info, error);
    if (is_first && sbc_pipe_end(&piece->pipe) && is_read) {
        g_autofree char *warning =
            g_strdup_printf("the input was ended by hand, after frame %u", info->frame_count);
        sbc_warn(warning);
    }
    return is_read;
}

static bool note_first_stamp(const SbcFrame *frame, void *piece)
{
    ((Piece *)piece)->first_stamp = frame->time;
    return false;
}

static int compare_pieces(const void *a, const void *b)
{
    const Piece *first = a;
    const Piece *second = b;
    if (first->first_stamp != second->first_stamp)
        return first->first_stamp < second->first_stamp ? -1 : 1;
    return sbc_compare_paths(first->name, second->name);
}

/* By time, since a ring buffer that has wrapped round reuses its first names for the last. */
static bool order_pieces(SbcLoad *load, bool replay, GError **error)
{
    size_t count = load->file_count;
    for (size_t i = 0; i < count; i++) {
        Piece *piece = &pieces_of(load)[i];
        bool is_read_once = strcmp(piece->name, "-") == 0 || sbc_is_pipe(piece->name);
        piece->needs_spool = (replay || count > 1) && is_read_once;
        SbcCaptureRequest request = { .sink = note_first_stamp, .context = piece };
        if (count > 1 && !read_piece(piece, request, &(SbcCaptureInfo){ 0 }, error))
            return false;
    }
    qsort(pieces_of(load), count, sizeof(Piece), compare_pieces);
    for (size_t i = 0; i < count; i++)
        load->files[i].name = pieces_of(load)[i].name;
    return true;
}

static bool feed(const SbcFrame *frame, void *context)
{
    const Loading *loading = context;
    SbcLoad *load = loading->load;
    sbc_markers_note_frame(load->markers, frame);
    load->frame_count = frame->number;
    while (load->stamps && load->stamps->len < frame->number)
        g_array_append_vals(load->stamps, &frame->time, 1);
    if (!sbc_net_feed(sbc_recording_net(load->recording), frame))
        return false;
    if (loading->is_watched)
        loading->options->on_news(load, loading->options->context);
    return true;
}

static void begin_watching(void *context)
{
    Loading *loading = context;
    loading->is_watched = true;
    loading->options->on_news(loading->load, loading->options->context);
}

static bool record(SbcLoad *load, const SbcLoadOptions *options, GError **error)
{
    SbcNet *net = sbc_recording_net(load->recording);
    Loading loading = { load, options, false };
    SbcCaptureRequest request = { .hash = options->hash, .sink = feed, .context = &loading };
    if (options->on_news && load->file_count == 1 && sbc_is_pipe(pieces_of(load)->name)) {
        pieces_of(load)->pipe.on_lingering = begin_watching;
        pieces_of(load)->pipe.context = &loading;
    }
    for (size_t i = 0; i < load->file_count; i++) {
        SbcSubjectFile *file = &load->files[i];
        if (!read_piece(&pieces_of(load)[i], request, &file->info, error))
            return false;
        const char *refusal = sbc_net_topology(net)->refusal;
        if (refusal)
            return sbc_fail(error, "%s: frame %u: %s", file->name, file->info.frame_count, refusal);
        if (file->info.cut_short)
            sbc_net_mark_cut_short(net);
        request.frames_before += file->info.frame_count;
    }
    return true;
}

SbcLoad *sbc_load_new(const GPtrArray *paths, const SbcLoadOptions *options)
{
    SbcLoad *load = g_malloc0(sizeof(Whole) + paths->len * sizeof(Piece));
    *load = (SbcLoad){
        .files = g_new0(SbcSubjectFile, paths->len),
        .file_count = paths->len,
        .recording = sbc_recording_new(options->settings),
        .stamps = options->stamps ? g_array_new(FALSE, FALSE, sizeof(SbcTime)) : NULL,
    };
    load->markers = sbc_markers_new(options->rules, sbc_recording_net(load->recording));
    for (guint i = 0; i < paths->len; i++) {
        pieces_of(load)[i] = (Piece){ .name = paths->pdata[i], .first_stamp = SBC_NEVER };
        load->files[i].name = paths->pdata[i];
    }
    if (order_pieces(load, options->replay, &load->error))
        record(load, options, &load->error);
    return load;
}

void sbc_load_free(SbcLoad *load)
{
    if (!load)
        return;
    for (size_t i = 0; i < load->file_count; i++)
        sbc_spool_clear(&pieces_of(load)[i].spool);
    sbc_markers_free(load->markers);
    sbc_recording_free(load->recording);
    g_clear_pointer(&load->stamps, g_array_unref);
    g_clear_error(&load->error);
    g_free(load->files);
    g_free(load);
}

bool sbc_load_is_shared_by(const SbcSettings *a, const SbcSettings *b)
{
    for (SbcKey key = 0; a != b && key < SBC_KEY_COUNT; key++) {
        if (!(SBC_KEYS_OF_READING >> key & 1))
            continue;
        g_autoptr(GPtrArray) of_a = sbc_settings_values(a, key);
        g_autoptr(GPtrArray) of_b = sbc_settings_values(b, key);
        g_ptr_array_add(of_a, NULL);
        g_ptr_array_add(of_b, NULL);
        if (!g_strv_equal((const char *const *)of_a->pdata, (const char *const *)of_b->pdata))
            return false;
    }
    return true;
}

typedef struct {
    SbcFrameSink sink;
    void *context;
    uint32_t last_frame;
} Replay;

/* A file that is still being written has grown since it was judged. */
static bool replay_frame(const SbcFrame *frame, void *context)
{
    const Replay *replay = context;
    return frame->number <= replay->last_frame && replay->sink(frame, replay->context);
}

bool sbc_load_replay(const SbcLoad *load, SbcFrameSink sink, void *context, GError **error)
{
    Replay replay = { sink, context, 0 };
    for (size_t i = 0; i < load->file_count; i++) {
        SbcCaptureRequest request = { .frames_before = replay.last_frame,
                                      .sink = replay_frame,
                                      .context = &replay };
        replay.last_frame += load->files[i].info.frame_count;
        if (!read_piece(&pieces_of(load)[i], request, &(SbcCaptureInfo){ 0 }, error))
            return false;
    }
    return true;
}
