#include "capture/capture.h"

#include "base/error.h"
#include "base/text.h"
#include "capture/pcap.h"
#include "capture/pcapng.h"
#include "capture/reader.h"
#include "capture/source.h"

#include <glib/gstdio.h>
#include <string.h>

typedef struct {
    const char *path;
    const SbcCaptureRequest *request;
    SbcCaptureInfo *info;

    SbcSource source;
    SbcCaptureReader reader;
    bool has_time;
    SbcTime last_time;
} Reading;

static bool take_frame(SbcFrame *frame, bool has_time, void *context)
{
    Reading *reading = context;
    SbcCaptureInfo *info = reading->info;
    info->frame_count = frame->number;
    frame->number += reading->request->frames_before;
    if (has_time) {
        info->earliest = reading->has_time ? MIN(info->earliest, frame->time) : frame->time;
        info->latest = reading->has_time ? MAX(info->latest, frame->time) : frame->time;
        reading->last_time = frame->time;
        reading->has_time = true;
    } else if (!reading->has_time && frame->link_type == SBC_LINK_NO_PACKET) {
        return true; /* a made-up stamp would date the start of the capture */
    }
    frame->time = reading->last_time;
    return reading->request->sink(frame, reading->request->context);
}

static SbcReadResult read_with_wiretap(Reading *reading)
{
    SbcCaptureReader *reader = &reading->reader;
    reader->reason[0] = '\0';
    if (!sbc_wiretap_load(reader))
        return SBC_READ_UNAVAILABLE;
    if (reading->source.is_file && reading->source.owns_fd)
        return sbc_wiretap_read(reading->path, reader);
    /* libwiretap reads only what has a name. */
    g_autofree char *copy = sbc_source_copy(&reading->source);
    if (!copy)
        return SBC_READ_FAILED;
    SbcReadResult result = sbc_wiretap_read(copy, reader);
    g_unlink(copy);
    return result;
}

static SbcReadResult read_source(Reading *reading)
{
    SbcFileFormat format = reading->source.format;
    if (sbc_source_is_foreign(&reading->source) ||
        (format == SBC_FILE_PCAP && sbc_pcap_may_be_variant(&reading->source) &&
         sbc_wiretap_load(&reading->reader)))
        return read_with_wiretap(reading);
    if (format == SBC_FILE_PCAPNG)
        return sbc_pcapng_read(&reading->source, &reading->reader);
    return sbc_pcap_read(&reading->source, &reading->reader);
}

/* Why the file cannot be read, or NULL if it was. */
static char *explain(const Reading *reading, SbcReadResult result)
{
    const SbcSource *source = &reading->source;
    SbcCaptureInfo *info = reading->info;
    const char *reason = reading->reader.reason;
    if (source->read_error != 0)
        return g_strdup_printf("cannot be read: %s", g_strerror(source->read_error));
    if (source->format == SBC_FILE_EMPTY)
        return g_strdup("is empty");
    if (source->spool && source->spool->error != 0)
        return g_strdup_printf("cannot be read: no temporary copy could be made in %s: %s",
                               g_get_tmp_dir(), g_strerror(source->spool->error));

    switch (result) {
    case SBC_READ_UNKNOWN_FORMAT:
        if (!sbc_source_is_foreign(source))
            return g_strdup("cannot be read: its header is damaged");
        info->not_a_capture = true;
        return g_strdup_printf("is not a capture that sbcheck can read%s%s", *reason ? ": " : "",
                               reason);
    case SBC_READ_UNAVAILABLE:
        info->not_a_capture = source->format != SBC_FILE_COMPRESSED;
        return g_strdup_printf("%s Wireshark's libwiretap (%s)",
                               info->not_a_capture ? "is not pcap or pcapng, and other formats need"
                                                   : "is compressed, which needs",
                               reason);
    case SBC_READ_FAILED:
        if (info->frame_count > 0)
            return g_strdup_printf("cannot be read after frame %u: %s", info->frame_count, reason);
        return g_strdup_printf("cannot be read: %s", reason);
    default:
        return NULL;
    }
}

bool sbc_capture_read(const char *path, const SbcCaptureRequest *request, SbcCaptureInfo *info,
                      GError **error)
{
    *info = (SbcCaptureInfo){ 0 };
    Reading reading = { .path = path,
                        .request = request,
                        .info = info,
                        .reader = { take_frame, &reading, sbc_net_reads_link, "" } };
    SbcReadResult result = SBC_READ_FAILED;
    if (sbc_source_open(&reading.source, path, request) && reading.source.format != SBC_FILE_EMPTY)
        result = read_source(&reading);
    info->cut_short = result == SBC_READ_CUT_SHORT;
    if (result == SBC_READ_DONE || result == SBC_READ_CUT_SHORT)
        sbc_source_finish(&reading.source, info->sha256);

    g_autofree char *problem = explain(&reading, result);
    sbc_source_close(&reading.source);
    if (!problem)
        return true;
    g_autofree char *name = sbc_printable(strcmp(path, "-") == 0 ? "standard input" : path);
    g_autofree char *text = sbc_printable(problem);
    return sbc_fail(error, "%s: %s", name, text);
}
