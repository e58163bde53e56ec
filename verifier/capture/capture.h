/* Reads capture files: pcap with libpcap, pcapng by itself, and all others with libwiretap. */
#pragma once

#include "net/net.h"

/* Returns false to stop reading. */
typedef bool (*SbcFrameSink)(const SbcFrame *frame, void *context);

/* What reading one file found. */
typedef struct {
    char sha256[65]; /* of the file as it is stored; empty unless asked for */
    uint32_t frame_count;
    SbcTime earliest, latest; /* stamps as the file has them */
    bool cut_short;
    bool not_a_capture; /* why reading failed, as opposed to a capture that is damaged */
} SbcCaptureInfo;

/* Gives each frame of `path` ("-" is standard input) to the sink, numbered as Wireshark numbers
 * it, plus `frames_before`. False if the file cannot be read. Safe to call from many threads. */
bool sbc_capture_read(const char *path, uint32_t frames_before, bool want_hash, SbcFrameSink sink,
                      void *context, SbcCaptureInfo *info, GError **error);
