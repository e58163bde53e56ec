#include "capture/source.h"

#include "base/system.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum {
    BUFFER_SIZE = 1 << 16,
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

static SbcFileFormat format_of(const uint8_t *head)
{
    for (size_t i = 0; i < G_N_ELEMENTS(magics); i++) {
        if (sbc_file_u32(head, true) == magics[i].magic ||
            sbc_file_u32(head, false) == magics[i].magic)
            return magics[i].format;
    }
    return SBC_FILE_OTHER;
}

/* A full disk matters only if the copy is needed after all. */
static void copy(SbcSource *source, const uint8_t *data, size_t size)
{
    while (source->copy_fd >= 0 && source->copy_error == 0 && size > 0) {
        ssize_t written = write(source->copy_fd, data, (unsigned)size);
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
    source->copy_fd = sbc_open_scratch();
    if (source->copy_fd < 0)
        source->copy_error = errno;
    copy(source, source->buffer, source->end);
}

static ssize_t read_more(SbcSource *source, uint8_t *data, size_t size)
{
    const SbcCaptureRequest *request = source->request;
    ssize_t count;
    do {
        count = request->read ? request->read(source->fd, data, size, request->read_context)
                              : read(source->fd, data, (unsigned)size);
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

const uint8_t *sbc_source_peek(SbcSource *source, size_t size)
{
    if (source->end - source->start >= size)
        return source->buffer + source->start;
    memmove(source->buffer, source->buffer + source->start, source->end - source->start);
    source->end -= source->start;
    source->start = 0;
    while (source->end < size) {
        if (source->end == source->capacity) {
            source->capacity = MIN(size, 2 * source->capacity);
            source->buffer = g_realloc(source->buffer, source->capacity);
        }
        ssize_t count =
            read_more(source, source->buffer + source->end, source->capacity - source->end);
        if (count <= 0)
            return NULL;
        source->end += (size_t)count;
    }
    return source->buffer;
}

const uint8_t *sbc_source_take(SbcSource *source, size_t size)
{
    const uint8_t *bytes = sbc_source_peek(source, size);
    if (bytes)
        source->start += size;
    return bytes;
}

bool sbc_source_has_rest(const SbcSource *source)
{
    return source->start < source->end;
}

bool sbc_source_open(SbcSource *source, const char *path, const SbcCaptureRequest *request)
{
    *source = (SbcSource){ .request = request, .copy_fd = -1, .owns_fd = strcmp(path, "-") != 0 };
    source->fd = source->owns_fd ? sbc_open_to_read(path) : STDIN_FILENO;
    SbcFileStatus status;
    if (source->fd < 0 || !sbc_descriptor_status(source->fd, &status)) {
        source->read_error = errno;
        return false;
    }
    source->is_file =
        status.kind == SBC_ENTRY_FILE && (source->owns_fd || lseek(source->fd, 0, SEEK_CUR) == 0);
    source->checksum = request->hash ? sbc_sha256_new() : NULL;
    source->capacity = BUFFER_SIZE;
    source->buffer = g_malloc(source->capacity);
    sbc_source_peek(source, sizeof source->head);
    if (source->read_error != 0)
        return false;

    memcpy(source->head, source->buffer, MIN(source->end, sizeof source->head));
    source->format = source->end > 0 ? format_of(source->head) : SBC_FILE_EMPTY;
    if (source->format == SBC_FILE_OTHER && !source->is_file)
        start_copy(source);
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

static void drain(SbcSource *source)
{
    g_autofree uint8_t *data = g_malloc(BUFFER_SIZE);
    while (read_more(source, data, BUFFER_SIZE) > 0)
        continue;
}

char *sbc_source_rewind(SbcSource *source, const char *path)
{
    if (source->is_file)
        return source->owns_fd ? g_strdup(path) : sbc_descriptor_path(source->fd);
    drain(source);
    if (source->read_error != 0 || source->copy_error != 0)
        return NULL;
    return sbc_descriptor_path(source->copy_fd);
}

void sbc_source_hash(SbcSource *source, char *sha256)
{
    if (!source->checksum)
        return;
    drain(source);
    sbc_sha256_finish(source->checksum, sha256);
}
