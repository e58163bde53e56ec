#include "capture/pcapng.h"

#include "capture/pcap.h"
#include "capture/pcapng_format.h"

#include <string.h>

enum {
    BLOCK_HEADER = 8,
    BLOCK_TRAILER = 4,
    SMALLEST_BLOCK = BLOCK_HEADER + BLOCK_TRAILER,
    LARGEST_BLOCK = 129 << 20, /* about as in Wireshark */
    MOST_INTERFACES = 1 << 16,
    MICROSECONDS = 6,
    BINARY_RESOLUTION = 0x80,
};

typedef struct {
    const uint8_t *data;
    size_t size;
} Span;

typedef struct {
    SbcInterface shown;
    char *name, *description;
    GPtrArray *comments;
    int link_type;
    const char *link_name;
    uint32_t snap_length;
    uint64_t ticks_per_second;
    int64_t offset; /* in seconds */
} Interface;

typedef struct {
    SbcSource *source;
    SbcCaptureReader *reader;
    bool has_section, big_endian;
    GPtrArray *interfaces; /* of this section */
    GPtrArray *file_comments, *comments;
    uint32_t frame_count;
    bool stopped;
    const char *damage;
} Pcapng;

/* ---- Numbers and options ---- */

static uint16_t u16(const Pcapng *file, const uint8_t *at)
{
    return sbc_file_u16(at, file->big_endian);
}

static uint32_t u32(const Pcapng *file, const uint8_t *at)
{
    return sbc_file_u32(at, file->big_endian);
}

static uint64_t u64(const Pcapng *file, const uint8_t *at)
{
    uint64_t value;
    memcpy(&value, at, sizeof value);
    return file->big_endian ? GUINT64_FROM_BE(value) : GUINT64_FROM_LE(value);
}

/* What follows `count` octets and their padding. */
static Span after(Span span, size_t count)
{
    size_t padded = MIN(span.size, (count + 3) & ~(size_t)3);
    return (Span){ span.data + padded, span.size - padded };
}

static bool next_option(const Pcapng *file, Span *rest, uint16_t *code, Span *value)
{
    if (rest->size < 4)
        return false;
    *code = u16(file, rest->data);
    *value = (Span){ rest->data + 4, u16(file, rest->data + 2) };
    if (*code == SBC_OPT_END || value->size > rest->size - 4)
        return false;
    *rest = after(*rest, 4 + value->size);
    return true;
}

static char *text_of(Span value)
{
    g_autofree char *text = g_strndup((const char *)value.data, value.size);
    return g_utf8_make_valid(text, -1);
}

static void read_comments(const Pcapng *file, Span options, GPtrArray *comments)
{
    if (comments->len > 0)
        g_ptr_array_set_size(comments, 0);
    uint16_t code;
    for (Span value; next_option(file, &options, &code, &value);) {
        if (code == SBC_OPT_COMMENT)
            g_ptr_array_add(comments, text_of(value));
    }
    if (comments->len > 0)
        g_ptr_array_add(comments, NULL);
}

static const char *const *list_of(const GPtrArray *comments)
{
    return comments->len > 0 ? (const char *const *)comments->pdata : NULL;
}

/* ---- Blocks. Each function returns what is wrong with its body, or NULL. ---- */

static const char too_short[] = "a block is too short for what it holds";

static const char *read_section(Pcapng *file, Span body)
{
    if (body.size < 16)
        return too_short;
    if (u16(file, body.data + 4) != 1)
        return "its version of pcapng is unknown";
    file->has_section = true;
    g_ptr_array_set_size(file->interfaces, 0);
    read_comments(file, after(body, 16), file->file_comments);
    return NULL;
}

/* 0 if that is more than 64 bits hold. */
static uint64_t ticks_per_second(uint8_t resolution)
{
    uint64_t ticks = 1, base = resolution & BINARY_RESOLUTION ? 2 : 10;
    for (int i = 0; i < (resolution & ~BINARY_RESOLUTION); i++)
        ticks = ticks <= UINT64_MAX / base ? ticks * base : 0;
    return ticks;
}

static void free_interface(gpointer data)
{
    Interface *link = data;
    g_free(link->name);
    g_free(link->description);
    g_ptr_array_unref(link->comments);
    g_free(link);
}

static const char *read_interface(Pcapng *file, Span body)
{
    if (body.size < 8)
        return too_short;
    if (file->interfaces->len == MOST_INTERFACES)
        return "its interfaces exceed the limit of 65,536";
    Interface *link = g_new(Interface, 1);
    *link = (Interface){ .comments = g_ptr_array_new_with_free_func(g_free),
                         .link_type = u16(file, body.data),
                         .snap_length = u32(file, body.data + 4),
                         .ticks_per_second = ticks_per_second(MICROSECONDS) };
    link->link_name = sbc_link_name(link->link_type);
    Span options = after(body, 8);
    read_comments(file, options, link->comments);
    uint16_t code;
    for (Span value; next_option(file, &options, &code, &value);) {
        if (code == SBC_OPT_IF_NAME && !link->name)
            link->name = text_of(value);
        else if (code == SBC_OPT_IF_DESCRIPTION && !link->description)
            link->description = text_of(value);
        else if (code == SBC_OPT_IF_RESOLUTION && value.size == 1)
            link->ticks_per_second = ticks_per_second(value.data[0]);
        else if (code == SBC_OPT_IF_OFFSET && value.size == 8)
            link->offset = (int64_t)u64(file, value.data);
    }
    link->shown = (SbcInterface){ file->interfaces->len, link->name, link->description,
                                  list_of(link->comments) };
    g_ptr_array_add(file->interfaces, link);
    return link->ticks_per_second == 0 ? "an interface has an impossible time resolution" : NULL;
}

static SbcTime time_of(const Interface *link, uint64_t ticks)
{
    const int64_t far = INT64_MAX / 4;
    uint64_t rate = link->ticks_per_second, seconds = ticks / rate, part = ticks % rate;
    uint64_t nanoseconds = rate <= UINT64_MAX / SBC_SECOND
                               ? part * SBC_SECOND / rate
                               : (uint64_t)((double)part / (double)rate * (double)SBC_SECOND);
    return sbc_stamp((int64_t)MIN(seconds, (uint64_t)far) + CLAMP(link->offset, -far, far),
                     (int64_t)nanoseconds);
}

static void give(Pcapng *file, SbcFrame *frame, bool has_time)
{
    frame->number = ++file->frame_count;
    frame->file_comments = list_of(file->file_comments);
    file->stopped = !file->reader->take(frame, has_time, file->reader->context);
}

static const char *read_packet(Pcapng *file, uint32_t type, Span body)
{
    bool is_simple = type == SBC_BLOCK_SIMPLE_PACKET;
    size_t header = is_simple ? 4 : 20;
    if (body.size < header)
        return too_short;
    uint32_t id = type == SBC_BLOCK_PACKET ? u32(file, body.data) : u16(file, body.data);
    id = is_simple ? 0 : id;
    if (id >= file->interfaces->len)
        return "a packet names an interface that the file does not describe";
    const Interface *link = file->interfaces->pdata[id];
    Span rest = after(body, header);
    SbcFrame frame = { .link_type = link->link_type,
                       .link_name = link->link_name,
                       .captured_on = &link->shown,
                       .data = rest.data,
                       .length = u32(file, body.data + header - 4) };
    if (is_simple) {
        frame.captured = MIN(frame.length, link->snap_length ? link->snap_length : UINT32_MAX);
    } else {
        frame.captured = u32(file, body.data + 12);
        frame.time =
            time_of(link, (uint64_t)u32(file, body.data + 4) << 32 | u32(file, body.data + 8));
    }
    if (frame.captured > rest.size)
        return too_short;
    if (!is_simple) {
        read_comments(file, after(rest, frame.captured), file->comments);
        frame.comments = list_of(file->comments);
    }
    give(file, &frame, !is_simple);
    return NULL;
}

static const char *read_block(Pcapng *file, Span block)
{
    if (u32(file, block.data + block.size - BLOCK_TRAILER) != u32(file, block.data + 4))
        return "the two lengths of a block differ";
    Span body = { block.data + BLOCK_HEADER, block.size - SMALLEST_BLOCK };
    uint32_t type = u32(file, block.data);
    switch (type) {
    case SBC_BLOCK_SECTION:
        return read_section(file, body);
    case SBC_BLOCK_INTERFACE:
        return read_interface(file, body);
    case SBC_BLOCK_PACKET:
    case SBC_BLOCK_OLD_PACKET:
    case SBC_BLOCK_SIMPLE_PACKET:
        return read_packet(file, type, body);
    case SBC_BLOCK_JOURNAL:
    case SBC_BLOCK_SYSDIG_EVENT:
    case SBC_BLOCK_SYSDIG_EVENT_V2:
    case SBC_BLOCK_SYSDIG_LARGE_EVENT:
    case SBC_BLOCK_CUSTOM:
    case SBC_BLOCK_CUSTOM_NO_COPY: {
        SbcFrame frame = { .link_type = SBC_LINK_NO_PACKET, .data = body.data };
        if (!file->big_endian && type != SBC_BLOCK_CUSTOM_NO_COPY) {
            frame.block = block.data;
            frame.block_size = block.size;
        }
        give(file, &frame, false);
        return NULL;
    }
    default:
        return NULL;
    }
}

/* ---- The stream ---- */

/* False at the end of the file, or with `damage` set. */
static bool next_block(Pcapng *file, Span *block)
{
    const uint8_t *header = sbc_source_peek(file->source, SMALLEST_BLOCK);
    if (!header)
        return false;
    if (u32(file, header) == SBC_BLOCK_SECTION) {
        file->big_endian = header[BLOCK_HEADER] == SBC_BYTE_ORDER_MAGIC >> 24;
        if (u32(file, header + BLOCK_HEADER) != SBC_BYTE_ORDER_MAGIC)
            file->damage = "its header is damaged";
    }
    size_t stated = u32(file, header + 4);
    size_t size = (stated + 3) & ~(size_t)3; /* some writers leave the padding out of it */
    if (!file->damage && (stated < SMALLEST_BLOCK || stated > LARGEST_BLOCK))
        file->damage = "a block has an impossible length";
    *block = (Span){ file->damage ? NULL : sbc_source_take(file->source, size), size };
    return block->data != NULL;
}

SbcReadResult sbc_pcapng_read(SbcSource *source, SbcCaptureReader *reader)
{
    g_autoptr(GPtrArray) interfaces = g_ptr_array_new_with_free_func(free_interface);
    g_autoptr(GPtrArray) file_comments = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) comments = g_ptr_array_new_with_free_func(g_free);
    Pcapng file = { .source = source,
                    .reader = reader,
                    .interfaces = interfaces,
                    .file_comments = file_comments,
                    .comments = comments };
    for (Span block; !file.stopped && !file.damage && next_block(&file, &block);)
        file.damage = read_block(&file, block);

    if (!file.damage && !file.has_section)
        file.damage = "its header is damaged";
    if (!file.damage)
        return file.stopped || !sbc_source_has_rest(source) ? SBC_READ_DONE : SBC_READ_CUT_SHORT;
    g_strlcpy(reader->reason, file.damage, sizeof reader->reason);
    return SBC_READ_FAILED;
}
