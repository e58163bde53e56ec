/* Reads capture files: pcap and pcapng by itself, and all others with libwiretap. */
#pragma once

#include "capture/spool.h"
#include "net/net.h"

#include <sys/types.h>

/* Returns false to stop reading. */
typedef bool (*SbcFrameSink)(const SbcFrame *frame, void *context);

/* As read(). */
typedef ssize_t (*SbcReadBytes)(int descriptor, void *data, size_t size, void *context);

typedef struct {
    uint32_t frames_before;
    bool hash; /* the file is then read to its end, whatever the sink returns */
    SbcFrameSink sink;
    void *context;
    SbcReadBytes read; /* through which the bytes come, or NULL */
    void *read_context;
    /* Or NULL. The first reading keeps the whole file there, and later ones read only that. */
    SbcSpool *spool;
} SbcCaptureRequest;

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
bool sbc_capture_read(const char *path, const SbcCaptureRequest *request, SbcCaptureInfo *info,
                      GError **error);
