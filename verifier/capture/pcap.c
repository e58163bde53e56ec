#include "capture/pcap.h"

#include "base/system.h"

#include <string.h>

#if SBC_HAVE_LIBPCAP
#include <pcap/pcap.h>
#endif

enum {
    FILE_HEADER = 24,
    RECORD_HEADER = 16,
    PATCHED_RECORD_HEADER = 24,  /* of some Linux versions, which had a magic number of their own */
    LINK_TYPE_BITS = 0x03ffffff, /* the rest tell of a frame check sequence */
    OLD_LINK_TYPE_RAW = 12,
    LINK_TYPE_RAW = 101,
    DG_UX_MAJOR_VERSION = 543,
    SECONDS_IN_A_DAY = 86400,
};

/* Where the fields are, in the file's header and in a record's. */
enum {
    MAJOR_VERSION_AT = 4,
    MINOR_VERSION_AT = 6,
    LINK_TYPE_AT = 20,
    FRACTION_AT = 4,
    CAPTURED_AT = 8,
    LENGTH_AT = 12,
};

typedef struct {
    bool big_endian;
    size_t record_header;
    int64_t tick; /* in nanoseconds */
    bool lengths_may_be_swapped;
    int link_type;
} Layout;

const char *sbc_link_name(G_GNUC_UNUSED int link_type)
{
#if SBC_HAVE_LIBPCAP
    return pcap_datalink_val_to_description(link_type == LINK_TYPE_RAW ? DLT_RAW : link_type);
#else
    return NULL;
#endif
}

/* As in Wireshark, the header's snap length cuts nothing, since many writers misstate it. */
static uint32_t largest_packet(int link_type)
{
    switch (link_type) {
    case 231: /* D-Bus */
        return 128 << 20;
    case 279: /* EBHSCR */
        return 8 << 20;
    case 249: /* USBPcap */
        return 1 << 20;
    default:
        return 256 << 10;
    }
}

static bool is_big_endian(const uint8_t *header)
{
    return header[0] == SBC_PCAP_MAGIC >> 24;
}

/* False if its version is unknown. */
static bool read_layout(const uint8_t *header, Layout *layout)
{
    bool big_endian = is_big_endian(header);
    uint32_t magic = sbc_file_u32(header, big_endian);
    unsigned major = sbc_file_u16(header + MAJOR_VERSION_AT, big_endian);
    unsigned minor = sbc_file_u16(header + MINOR_VERSION_AT, big_endian);
    int link_type = (int)(sbc_file_u32(header + LINK_TYPE_AT, big_endian) & LINK_TYPE_BITS);
    *layout = (Layout){
        .big_endian = big_endian,
        .record_header = magic == SBC_PCAP_PATCHED_MAGIC ? PATCHED_RECORD_HEADER : RECORD_HEADER,
        .tick = magic == SBC_PCAP_NANOSECOND_MAGIC ? 1 : 1000,
        .lengths_may_be_swapped = minor < 4,
        .link_type = link_type == OLD_LINK_TYPE_RAW ? LINK_TYPE_RAW : link_type,
    };
    return (major == 2 && minor <= 4) || (major == DG_UX_MAJOR_VERSION && minor == 0);
}

static void read_record_header(const Layout *layout, const uint8_t *header, SbcFrame *frame)
{
    uint32_t captured = sbc_file_u32(header + CAPTURED_AT, layout->big_endian);
    uint32_t length = sbc_file_u32(header + LENGTH_AT, layout->big_endian);
    bool are_swapped = layout->lengths_may_be_swapped && captured > length;
    int32_t ticks = (int32_t)sbc_file_u32(header + FRACTION_AT, layout->big_endian);
    frame->time = sbc_stamp(sbc_file_u32(header, layout->big_endian), ticks * layout->tick);
    frame->captured = are_swapped ? length : captured;
    frame->length = are_swapped ? captured : length;
}

static SbcReadResult read_records(SbcSource *source, const Layout *layout, SbcCaptureReader *reader)
{
    SbcFrame frame = { .link_type = layout->link_type,
                       .link_name = sbc_link_name(layout->link_type) };
    const size_t largest = largest_packet(layout->link_type);
    const uint8_t *record;
    for (uint32_t number = 1; (record = sbc_source_peek(source, layout->record_header)); number++) {
        read_record_header(layout, record, &frame);
        if (frame.captured > largest) {
            g_snprintf(reader->reason, sizeof reader->reason,
                       "a packet's length of %zu exceeds the limit of %zu", (size_t)frame.captured,
                       largest);
            return SBC_READ_FAILED;
        }
        record = sbc_source_take(source, layout->record_header + frame.captured);
        if (!record)
            break;
        frame.number = number;
        frame.data = record + layout->record_header;
        if (!reader->take(&frame, true, reader->context))
            return SBC_READ_DONE;
    }
    return sbc_source_has_rest(source) ? SBC_READ_CUT_SHORT : SBC_READ_DONE;
}

SbcReadResult sbc_pcap_read(SbcSource *source, SbcCaptureReader *reader)
{
    Layout layout;
    const uint8_t *header = sbc_source_take(source, FILE_HEADER);
    if (header && read_layout(header, &layout))
        return read_records(source, &layout, reader);
    g_strlcpy(reader->reason, header ? "its version of pcap is unknown" : "its header is cut short",
              sizeof reader->reason);
    return SBC_READ_FAILED;
}

bool sbc_pcap_may_be_variant(const SbcSource *source)
{
    bool big_endian = is_big_endian(source->buffer);
    uint8_t first[RECORD_HEADER], second[RECORD_HEADER];
    if (!source->is_file || !sbc_read_at(source->fd, first, sizeof first, FILE_HEADER))
        return false;
    int64_t at =
        FILE_HEADER + RECORD_HEADER + (int64_t)sbc_file_u32(first + CAPTURED_AT, big_endian);
    if (!sbc_read_at(source->fd, second, sizeof second, at))
        return false;
    int64_t apart = (int64_t)sbc_file_u32(second, big_endian) - sbc_file_u32(first, big_endian);
    return ABS(apart) > SECONDS_IN_A_DAY || sbc_file_u32(second + CAPTURED_AT, big_endian) >
                                                sbc_file_u32(second + LENGTH_AT, big_endian);
}
