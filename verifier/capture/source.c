#include "capture/source.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio_ext.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    BUFFER_SIZE = 1 << 16,
    SNAP_LENGTH_AT = 16, /* in the header of a pcap file */
    RECORD_HEADER = 16,
    SECONDS_IN_A_DAY = 86400,
};

static const struct {
    uint32_t magic;
    SbcFileFormat format;
} magics[] = {
    { 0xa1b2c3d4, SBC_FILE_PCAP },
    { 0xa1b23c4d, SBC_FILE_PCAP },
    { 0xa1b2cd34, SBC_FILE_PCAP },
    { 0x0a0d0d0a, SBC_FILE_PCAPNG },
};

static SbcFileFormat format_of(const uint8_t *head, size_t size)
{
    uint32_t magic = 0;
    memcpy(&magic, head, MIN(size, sizeof magic));
    for (size_t i = 0; i < G_N_ELEMENTS(magics); i++) {
        if (magic == magics[i].magic || GUINT32_SWAP_LE_BE(magic) == magics[i].magic)
            return magics[i].format;
    }
    return size == 0 ? SBC_FILE_EMPTY : SBC_FILE_OTHER;
}

/* A full disk matters only if the copy is needed after all. */
static void copy(SbcSource *source, const uint8_t *data, size_t size)
{
    while (source->copy_fd >= 0 && source->copy_error == 0 && size > 0) {
        ssize_t written = write(source->copy_fd, data, size);
        if (written >= 0) {
            data += written;
            size -= (size_t)written;
        } else if (errno != EINTR) {
            source->copy_error = errno;
        }
    }
}

static void start_copy(SbcSource *source)
{
    g_autofree char *name = g_build_filename(g_get_tmp_dir(), "sbcheck-XXXXXX", NULL);
    source->copy_fd = g_mkstemp_full(name, O_RDWR | O_CLOEXEC, 0600);
    if (source->copy_fd < 0)
        source->copy_error = errno;
    else
        unlink(name);
    copy(source, source->head, source->head_size);
}

static ssize_t read_more(SbcSource *source, uint8_t *data, size_t size)
{
    const SbcCaptureRequest *request = source->request;
    ssize_t count;
    do {
        count = request->read ? request->read(source->fd, data, size, request->read_context)
                              : read(source->fd, data, size);
    } while (count < 0 && errno == EINTR);
    if (count < 0) {
        source->read_error = errno;
        return count;
    }
    if (source->checksum)
        sbc_sha256_add(source->checksum, data, (size_t)count);
    copy(source, data, (size_t)count);
    return count;
}

static bool read_head(SbcSource *source)
{
    ssize_t count = 1;
    while (count > 0 && source->head_size < sizeof source->head) {
        count = read_more(source, source->head + source->head_size,
                          sizeof source->head - source->head_size);
        source->head_size += (size_t)MAX(count, 0);
    }
    return count >= 0;
}

static uint32_t pcap_field(const SbcSource *source, const uint8_t *at)
{
    uint32_t value;
    memcpy(&value, at, sizeof value);
    return source->head[0] == 0xa1 ? GUINT32_FROM_BE(value) : GUINT32_FROM_LE(value);
}

/* Some vendors kept pcap's magic number and lengthened its record headers. libpcap would read a
 * wrong first frame, and then nonsense. */
static bool has_odd_records(const SbcSource *source)
{
    uint8_t first[RECORD_HEADER], second[RECORD_HEADER];
    off_t at = sizeof source->head;
    if (!source->is_file || pread(source->fd, first, sizeof first, at) != sizeof first)
        return false;
    at += RECORD_HEADER + (off_t)pcap_field(source, first + 8);
    if (pread(source->fd, second, sizeof second, at) != sizeof second)
        return false;
    int64_t seconds_apart = (int64_t)pcap_field(source, second) - pcap_field(source, first);
    return ABS(seconds_apart) > SECONDS_IN_A_DAY ||
           pcap_field(source, second + 8) > pcap_field(source, second + 12);
}

bool sbc_source_open(SbcSource *source, const char *path, const SbcCaptureRequest *request)
{
    *source = (SbcSource){ .request = request, .copy_fd = -1, .owns_fd = strcmp(path, "-") != 0 };
    source->fd = source->owns_fd ? open(path, O_RDONLY | O_CLOEXEC) : STDIN_FILENO;
    struct stat status;
    if (source->fd < 0 || fstat(source->fd, &status) != 0) {
        source->read_error = errno;
        return false;
    }
    source->is_file =
        S_ISREG(status.st_mode) && (source->owns_fd || lseek(source->fd, 0, SEEK_CUR) == 0);
    source->checksum = request->hash ? sbc_sha256_new() : NULL;
    if (!read_head(source))
        return false;

    source->format = format_of(source->head, source->head_size);
    if (source->format == SBC_FILE_PCAP) {
        /* libpcap cuts packets to the snap length that the header claims; Wireshark does not. */
        memset(source->head + SNAP_LENGTH_AT, 0, 4);
        source->may_be_variant = has_odd_records(source);
    } else if (source->format == SBC_FILE_OTHER && !source->is_file) {
        start_copy(source);
    }
    return true;
}

void sbc_source_close(SbcSource *source)
{
    if (source->owns_fd && source->fd >= 0)
        close(source->fd);
    if (source->copy_fd >= 0)
        close(source->copy_fd);
    if (source->checksum)
        sbc_sha256_free(source->checksum);
    g_free(source->buffer);
}

size_t sbc_source_read(SbcSource *source, uint8_t *data, size_t size)
{
    size_t from_head = MIN(size, source->head_size - source->head_given);
    if (from_head > 0) {
        memcpy(data, source->head + source->head_given, from_head);
        source->head_given += from_head;
        return from_head;
    }
    ssize_t count = read_more(source, data, size);
    return (size_t)MAX(count, 0);
}

static ssize_t read_stream(void *source, char *data, size_t size)
{
    return (ssize_t)sbc_source_read(source, (uint8_t *)data, size);
}

FILE *sbc_source_stream(SbcSource *source)
{
    FILE *stream = fopencookie(source, "r", (cookie_io_functions_t){ .read = read_stream });
    if (!stream) {
        source->read_error = errno;
        return NULL;
    }
    source->buffer = g_malloc(BUFFER_SIZE);
    setvbuf(stream, source->buffer, _IOFBF, BUFFER_SIZE);
    __fsetlocking(stream, FSETLOCKING_BYCALLER);
    return stream;
}

static void drain(SbcSource *source)
{
    g_autofree uint8_t *data = g_malloc(BUFFER_SIZE);
    while (read_more(source, data, BUFFER_SIZE) > 0)
        continue;
}

char *sbc_source_rewind(SbcSource *source, const char *path)
{
    if (source->is_file)
        return source->owns_fd ? g_strdup(path) : g_strdup_printf("/dev/fd/%d", source->fd);
    drain(source);
    if (source->read_error != 0 || source->copy_error != 0)
        return NULL;
    return g_strdup_printf("/dev/fd/%d", source->copy_fd);
}

void sbc_source_hash(SbcSource *source, char *sha256)
{
    if (!source->checksum)
        return;
    drain(source);
    sbc_sha256_finish(source->checksum, sha256);
}
