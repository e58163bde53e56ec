#include "capture/source.h"

#include "base/system.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

enum {
    BUFFER_SIZE = 1 << 16,
};

static ssize_t read_more(SbcSource *source, uint8_t *data, size_t size)
{
    const SbcCaptureRequest *request = source->request;
    ssize_t count;
    do {
        count = request->read && !source->is_replay
                    ? request->read(source->fd, data, size, request->read_context)
                    : read(source->fd, data, (unsigned)size);
    } while (count < 0 && errno == EINTR);
    if (count < 0) {
        source->read_error = errno;
        return count;
    }
    if (source->checksum)
        sbc_sha256_add(source->checksum, data, (size_t)count);
    if (source->spool)
        sbc_spool_add(source->spool, data, (size_t)count);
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

bool sbc_source_is_foreign(const SbcSource *source)
{
    return source->format != SBC_FILE_PCAP && source->format != SBC_FILE_PCAPNG;
}

static int descriptor_for(SbcSource *source, const char *path)
{
    SbcSpool *spool = source->request->spool;
    source->is_replay = spool && spool->is_begun;
    if (source->is_replay)
        return lseek(spool->descriptor, 0, SEEK_SET) == 0 ? spool->descriptor : -1;
    source->spool = spool;
    source->owns_fd = strcmp(path, "-") != 0;
    return source->owns_fd ? sbc_open_to_read(path) : STDIN_FILENO;
}

bool sbc_source_open(SbcSource *source, const char *path, const SbcCaptureRequest *request)
{
    *source = (SbcSource){ .request = request };
    source->fd = descriptor_for(source, path);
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
    sbc_source_peek(source, SBC_MAGIC_SIZE);
    if (source->read_error != 0)
        return false;

    source->format = sbc_file_format(source->buffer, source->end);
    if (source->end > 0 && sbc_source_is_foreign(source) && !source->is_file && !source->spool) {
        source->spool = &source->own_spool;
        sbc_spool_add(source->spool, source->buffer, source->end);
    }
    return true;
}

void sbc_source_close(SbcSource *source)
{
    if (source->owns_fd && source->fd >= 0)
        close(source->fd);
    sbc_spool_clear(&source->own_spool);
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

char *sbc_source_copy(SbcSource *source)
{
    if (!source->is_file)
        drain(source);
    if (source->read_error != 0 || (!source->is_file && source->spool->error != 0))
        return NULL;
    int from = source->is_file ? source->fd : source->spool->descriptor;
    g_autofree char *name = g_build_filename(g_get_tmp_dir(), "sbcheck-XXXXXX", NULL);
    SbcSpool copy = { true, g_mkstemp(name), 0 };
    uint8_t data[BUFFER_SIZE];
    ssize_t count = copy.descriptor < 0 || lseek(from, 0, SEEK_SET) != 0 ? -1 : 1;
    while (count > 0 && (count = read(from, data, BUFFER_SIZE)) > 0)
        sbc_spool_add(&copy, data, (size_t)count);
    source->read_error = count < 0 ? errno : copy.error;
    if (source->read_error != 0 && copy.descriptor >= 0)
        g_unlink(name);
    sbc_spool_clear(&copy);
    return source->read_error == 0 ? g_steal_pointer(&name) : NULL;
}

void sbc_source_finish(SbcSource *source, char *sha256)
{
    if (source->checksum || source->spool)
        drain(source);
    if (source->checksum)
        sbc_sha256_finish(source->checksum, sha256);
}
