/* The module that reads with libwiretap, for Wireshark 4.0 to 4.6. */
#include "capture/comments.h"
#include "capture/encapsulation.h"
#include "capture/reader.h"

#include <string.h>

#include <wiretap/wtap.h>
#include <ws_version.h>
#include <wsutil/wslog.h>

enum {
    USUAL_RECORD_SIZE = 2048,
};

/* ---- Wireshark 4.6 moved the buffer into the record ---- */

#if WIRESHARK_VERSION_MAJOR * 100 + WIRESHARK_VERSION_MINOR >= 405
#define BUFFER_IN_RECORD 1
#else
#define BUFFER_IN_RECORD 0
#endif

typedef struct {
    wtap_rec rec;
#if !BUFFER_IN_RECORD
    Buffer buffer;
#endif
} Record;

static void init_record(Record *record)
{
#if BUFFER_IN_RECORD
    wtap_rec_init(&record->rec, USUAL_RECORD_SIZE);
#else
    wtap_rec_init(&record->rec);
    ws_buffer_init(&record->buffer, USUAL_RECORD_SIZE);
#endif
}

static void clear_record(Record *record)
{
    wtap_rec_cleanup(&record->rec);
#if !BUFFER_IN_RECORD
    ws_buffer_free(&record->buffer);
#endif
}

/* The record's bytes, or NULL. */
static const uint8_t *read_record(wtap *file, Record *record, int *code, char **detail)
{
    int64_t offset;
    wtap_rec_reset(&record->rec);
#if BUFFER_IN_RECORD
    Buffer *buffer = &record->rec.data;
    bool got = wtap_read(file, &record->rec, code, detail, &offset);
#else
    Buffer *buffer = &record->buffer;
    bool got = wtap_read(file, &record->rec, buffer, code, detail, &offset);
#endif
    return got ? ws_buffer_start_ptr(buffer) : NULL;
}

/* ---- What pcapng says beside the packets ---- */

static const char *string_of(wtap_block_t block, unsigned option)
{
    char *text = NULL;
    bool found =
        block && wtap_block_get_string_option_value(block, option, &text) == WTAP_OPTTYPE_SUCCESS;
    return found ? text : NULL;
}

static bool give_with_notes(wtap *file, GPtrArray *interfaces, const wtap_rec *rec, SbcFrame frame,
                            const SbcCaptureReader *reader)
{
    for (wtap_block_t next; (next = wtap_get_next_interface_description(file));)
        g_ptr_array_add(interfaces, next);
    bool has_id = rec->rec_type == REC_TYPE_PACKET && rec->presence_flags & WTAP_HAS_INTERFACE_ID;
    uint32_t id = has_id ? rec->rec_header.packet_header.interface_id : UINT32_MAX;
    wtap_block_t described = id < interfaces->len ? interfaces->pdata[id] : NULL;
    g_auto(GStrv) on_interface = sbc_comments_of(described);
    g_auto(GStrv) on_packet = sbc_comments_of(rec->block);
    g_auto(GStrv) on_file =
        sbc_comments_of(wtap_file_get_shb(file, wtap_file_get_num_shbs(file) - 1));
    SbcInterface shown = { id, string_of(described, OPT_IDB_NAME),
                           string_of(described, OPT_IDB_DESCRIPTION),
                           (const char *const *)on_interface };
    frame.captured_on = described ? &shown : NULL;
    frame.comments = (const char *const *)on_packet;
    frame.file_comments = (const char *const *)on_file;
    return reader->take(&frame, rec->presence_flags & WTAP_HAS_TS, reader->context);
}

/* ---- Reading ---- */

typedef struct {
    wtap *file;
    SbcCaptureReader *reader;
    bool is_capture;
    SbcLastLink link;
} Reading;

static SbcFrame frame_of(Reading *reading, const wtap_rec *rec, const uint8_t *data)
{
    SbcFrame frame = { .time = sbc_stamp(rec->ts.secs, rec->ts.nsecs), .data = data };
    sbc_set_link(&frame, rec, &reading->link);
    if (rec->rec_type == REC_TYPE_PACKET) {
        frame.captured = rec->rec_header.packet_header.caplen;
        frame.length = rec->rec_header.packet_header.len;
    }
    return frame;
}

static SbcReadResult result_of(int code, const char *detail, SbcCaptureReader *reader)
{
    if (code == 0)
        return SBC_READ_DONE;
    if (code == WTAP_ERR_FILE_UNKNOWN_FORMAT)
        return SBC_READ_UNKNOWN_FORMAT;
    g_strlcpy(reader->reason, detail ? detail : wtap_strerror(code), sizeof reader->reason);
    return code == WTAP_ERR_SHORT_READ ? SBC_READ_CUT_SHORT : SBC_READ_FAILED;
}

static SbcReadResult read_frames(Reading *reading)
{
    SbcCaptureReader *reader = reading->reader;
    Record record;
    init_record(&record);
    g_autoptr(GPtrArray) interfaces = g_ptr_array_new();
    int code = 0;
    g_autofree char *detail = NULL;
    const uint8_t *data;
    for (uint32_t number = 1; (data = read_record(reading->file, &record, &code, &detail));
         number++) {
        SbcFrame frame = frame_of(reading, &record.rec, data);
        frame.number = number;
        reading->is_capture |= reader->reads_link(frame.link_type);
        if (reading->is_capture &&
            !give_with_notes(reading->file, interfaces, &record.rec, frame, reader))
            break;
    }
    clear_record(&record);
    return result_of(code, detail, reader);
}

/* Wireshark opens pictures, programs and logs too, and guesses at formats with no magic number. So
 * a file other than pcap is a capture only once it shows a packet that can be read. */
static SbcReadResult read_file(wtap *file, SbcCaptureReader *reader)
{
    int type = wtap_file_type_subtype(file);
    Reading reading = {
        .file = file,
        .reader = reader,
        .is_capture = type == wtap_pcapng_file_type_subtype() ||
                      type == wtap_pcap_file_type_subtype() ||
                      type == wtap_pcap_nsec_file_type_subtype(),
        .link = SBC_NO_LINK_YET,
    };
    SbcReadResult result = read_frames(&reading);
    if (reading.is_capture)
        return result;
    reader->reason[0] = '\0';
    if (reading.link.link_type != SBC_LINK_UNNUMBERED)
        g_snprintf(reader->reason, sizeof reader->reason, "its link type, %s, is not supported",
                   wtap_encap_description(reading.link.encapsulation));
    return SBC_READ_UNKNOWN_FORMAT;
}

__attribute__((visibility("default"))) SbcWiretapEntry SBC_WIRETAP_ENTRY;

SbcReadResult SBC_WIRETAP_ENTRY(const char *path, SbcCaptureReader *reader)
{
    static bool initialised;
    if (!initialised) {
        ws_log_set_level(LOG_LEVEL_ERROR); /* or it reports each format that it tries */
        wtap_init(false);
        initialised = true;
    }

    int code = 0;
    g_autofree char *detail = NULL;
    wtap *file = wtap_open_offline(path, WTAP_TYPE_AUTO, &code, &detail, false);
    if (!file) {
        /* A reader that only guessed at the format may fail in any way. */
        bool is_unreadable =
            code > 0 || code == WTAP_ERR_DECOMPRESS || code == WTAP_ERR_DECOMPRESSION_NOT_SUPPORTED;
        return is_unreadable ? result_of(code, detail, reader) : SBC_READ_UNKNOWN_FORMAT;
    }
    SbcReadResult result = read_file(file, reader);
    wtap_close(file);
    return result;
}
