#include "unit.h"

#include "base/system.h"
#include "capture/capture.h"
#include "net/wire.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

/* Both formats are written big-endian here; frame N is N octets long, at N seconds. */
#define PCAP_HEADER "a1b2c3d4 0002 0004 00000000 00000000 0000ffff 00000001"

typedef struct {
    GString *frames; /* "number:link type:size" */
    uint32_t stop_at;
    SbcTime last_time;
    SbcCaptureInfo info;
    GError *error;
} Result;

static void clear_result(Result *result)
{
    g_string_free(result->frames, true);
    g_clear_error(&result->error);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Result, clear_result)

static void note_comments(GString *out, const char *mark, const char *const *comments)
{
    for (; comments && *comments; comments++)
        g_string_append_printf(out, "%s%s", mark, *comments);
}

static bool note_frame(const SbcFrame *frame, void *context)
{
    Result *result = context;
    g_string_append_printf(result->frames, "%s%u:%d:%zu", result->frames->len ? " " : "",
                           frame->number, frame->link_type, frame->captured);
    note_comments(result->frames, "#", frame->comments);
    note_comments(result->frames, "##", frame->file_comments);
    const char *name = frame->captured_on ? frame->captured_on->name : NULL;
    if (name && g_str_has_prefix(name, "eth")) /* libwiretap makes up others, for ERF */
        g_string_append_printf(result->frames, "@%s", name);
    result->last_time = frame->time;
    return frame->number != result->stop_at;
}

static Wire *filler(uint32_t size)
{
    g_autofree char *text = g_strnfill(size, 'x');
    return wire_text(text);
}

static Wire *add_records(Wire *file, uint32_t count, const char *extra_header)
{
    for (uint32_t n = 1; n <= count; n++) {
        wire_put32(wire_put32(wire_put32(wire_put32(file, 1700000000 + n), 7), n), n);
        wire_join(file, wire_under(extra_header, filler(n)));
    }
    return file;
}

static Wire *pcap(uint32_t count)
{
    return add_records(wire_hex(PCAP_HEADER), count, "");
}

static Wire *add_block(Wire *file, uint32_t type, Wire *body)
{
    g_byte_array_append(body, (const guint8 *)"\0\0", (guint)sbc_pad4(body->len) - body->len);
    uint32_t length = body->len + 12;
    return wire_put32(wire_join(wire_put32(wire_put32(file, type), length), body), length);
}

/* A letter for each block: Section; interface of Ethernet, Raw IP, or Ethernet with a Short snap
 * length (T); Custom block; Names. A digit is a packet of that interface. */
static Wire *pcapng(const char *blocks)
{
    static const struct {
        char letter;
        uint32_t type;
        const char *body;
    } kinds[] = {
        { 'S', 0x0a0d0d0a, "1a2b3c4d 0001 0000 ffffffffffffffff" },
        { 'E', 1, "0001 0000 00040000" },
        { 'R', 1, "0065 0000 00040000" },
        { 'T', 1, "0001 0000 00000080" },
        { 'C', 0xbad, "00007ed9 00000000" },
        { 'N', 4, "00000000" },
    };
    Wire *file = g_byte_array_new();
    uint32_t n = 0;
    for (const char *block = blocks; *block; block++) {
        for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
            if (kinds[i].letter == *block)
                add_block(file, kinds[i].type, wire_hex(kinds[i].body));
        }
        if (!g_ascii_isdigit(*block))
            continue;
        n++;
        Wire *body = wire_put32(wire_put32(g_byte_array_new(), (uint32_t)(*block - '0')), 0);
        wire_put32(wire_put32(wire_put32(body, n * 1000000), n), n);
        add_block(file, 6, wire_join(body, filler(n)));
    }
    return file;
}

/* As one stored block. */
static Wire *gzip(Wire *plain)
{
    uint32_t crc = UINT32_MAX, size = plain->len;
    for (guint i = 0; i < size * 8; i++)
        crc = crc >> 1 ^ ((crc ^ (uint32_t)plain->data[i / 8] >> i % 8) & 1 ? 0xedb88320 : 0);
    Wire *file = wire_hex("1f8b 0800 00000000 0003 01");
    wire_join(wire_put32(file, GUINT32_SWAP_LE_BE(~size << 16 | size)), plain);
    return wire_put32(wire_put32(file, GUINT32_SWAP_LE_BE(~crc)), GUINT32_SWAP_LE_BE(size));
}

static Result read_path(const char *path, uint32_t frames_before, uint32_t stop_at)
{
    Result result = { .frames = g_string_new(NULL), .stop_at = stop_at };
    SbcCaptureRequest request = {
        .frames_before = frames_before, .hash = true, .sink = note_frame, .context = &result
    };
    bool done = sbc_capture_read(path, &request, &result.info, &result.error);
    assert_int_equal(done, result.error == NULL);
    return result;
}

static char *save(const Wire *content)
{
    char *path = NULL;
    int fd = g_file_open_tmp("sbcheck-test-XXXXXX", &path, NULL);
    assert_int_equal(write(fd, content->data, content->len), content->len);
    close(fd);
    return path;
}

static Result read_file(const Wire *content)
{
    g_autofree char *path = save(content);
    Result result = read_path(path, 0, 0);
    g_unlink(path);
    return result;
}

static Result read_pipe(const Wire *content)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], content->data, content->len), content->len);
    assert_int_equal(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
    close(ends[0]);
    close(ends[1]);
    return read_path("-", 0, 0);
}

static Result (*const readers[])(const Wire *) = { read_file, read_pipe };

static void expect_frames(Wire *content, const char *frames, bool cut_short)
{
    g_autofree char *hash =
        g_compute_checksum_for_data(G_CHECKSUM_SHA256, content->data, content->len);
    for (size_t i = 0; i < G_N_ELEMENTS(readers); i++) {
        g_auto(Result) result = readers[i](content);
        assert_string_equal(result.error ? result.error->message : "", "");
        assert_string_equal(result.frames->str, frames);
        assert_int_equal(result.info.cut_short, cut_short);
        assert_string_equal(result.info.sha256, hash);
    }
    g_byte_array_unref(content);
}

static void expect_error(Wire *content, const char *words, bool not_a_capture)
{
    for (size_t i = 0; i < G_N_ELEMENTS(readers); i++) {
        g_auto(Result) result = readers[i](content);
        const char *message = result.error ? result.error->message : "no error";
        if (!strstr(message, words) || !strstr(message, i ? "standard input: " : "sbcheck-test-"))
            fail_msg("expected \"%s\", got \"%s\"", words, message);
        assert_int_equal(result.info.not_a_capture, not_a_capture);
        if (not_a_capture)
            assert_string_equal(result.frames->str, "");
    }
    g_byte_array_unref(content);
}

static Wire *shortened(Wire *content, guint by)
{
    return g_byte_array_set_size(content, content->len - by);
}

TEST(pcap_and_pcapng_are_read_and_hashed)
{
    expect_frames(pcap(3), "1:1:1 2:1:2 3:1:3", false);
    expect_frames(pcap(0), "", false);
    expect_frames(pcapng("SR0N0"), "1:101:1 2:101:2", false);
}

TEST(a_false_snap_length_cuts_nothing)
{
    Wire *header = wire_hex("a1b2c3d4 0002 0004 00000000 00000000 00000001 00000001");
    expect_frames(add_records(header, 2, ""), "1:1:1 2:1:2", false);
}

TEST(stamps_keep_their_precision_past_2038)
{
    g_autoptr(GByteArray) little_endian =
        wire_hex("4d3cb2a1 0200 0400 00000000 00000000 ffff0000 01000000"
                 "00000080 07000000 00000000 00000000");
    g_auto(Result) late = read_file(little_endian);
    assert_int_equal(late.last_time, INT64_C(0x80000000) * SBC_SECOND + 7);

    g_autoptr(GByteArray) content = pcap(3);
    g_auto(Result) result = read_file(content);
    assert_int_equal(result.info.earliest, 1700000001 * SBC_SECOND + 7000);
    assert_int_equal(result.info.latest, 1700000003 * SBC_SECOND + 7000);
}

TEST(numbers_go_on_from_earlier_files_and_the_sink_may_stop)
{
    g_autoptr(GByteArray) content = pcap(5);
    g_autofree char *path = save(content);
    g_auto(Result) result = read_path(path, 10, 12);
    g_unlink(path);
    assert_null(result.error);
    assert_string_equal(result.frames->str, "11:1:1 12:1:2");
    assert_int_equal(result.info.frame_count, 2);
}

TEST(a_file_may_end_anywhere_in_its_last_packet)
{
    for (guint by = 1; by < 16 + 3; by++)
        expect_frames(shortened(pcap(3), by), "1:1:1 2:1:2", true);
    for (guint by = 1; by < 32 + 4; by++)
        expect_frames(shortened(pcapng("SE00"), by), "1:1:1", true);
}

TEST(each_bad_file_gets_its_own_line)
{
    expect_error(g_byte_array_new(), "is empty", false);
    expect_error(shortened(pcap(0), 9), "cannot be read", false);
    expect_error(wire_join(pcap(2), wire_hex("00000000 00000000 7fffffff 7fffffff 00")),
                 "after frame 2", false);
    g_auto(Result) missing = read_path("no\nsuch.pcap", 0, 0);
    assert_string_equal(missing.error->message,
                        "no\\nsuch.pcap: cannot be read: No such file or directory");
    assert_false(missing.info.not_a_capture);
}

TEST(other_files_are_no_captures)
{
    const char *words = SBC_HAVE_WIRETAP ? "is not a capture" : "is not pcap or pcapng";
    const char *texts[] = { "x", "file,test_case\na.pcap,STOP-8\n", "{\"schema\": 1}\n",
                            "<?xml version=\"1.0\"?>\n<alert/>\n", "%PDF-1.4\n" };
    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        expect_error(wire_text(texts[i]), words, true);
    const char *heads[] = { "89504e470d0a1a0a", "7f454c46 02010100", "ffd8ffe0", "3082 0040" };
    for (size_t i = 0; i < G_N_ELEMENTS(heads); i++)
        expect_error(wire_under(heads[i], filler(64)), words, true);
}

TEST(pcapng_may_mix_kinds_of_interface)
{
    expect_frames(pcapng("SER01"), "1:1:1 2:101:2", false);
    expect_frames(pcapng("SE00R10"), "1:1:1 2:1:2 3:101:3 4:1:4", false);
    expect_frames(pcapng("SE0T10"), "1:1:1 2:1:2 3:1:3", false);
    expect_frames(pcapng("SE0SR00"), "1:1:1 2:101:2 3:101:3", false);
    expect_frames(shortened(pcapng("SE0R11"), 5), "1:1:1 2:101:2", true);
}

TEST(a_custom_block_is_a_frame_as_in_wireshark)
{
    expect_frames(pcapng("SE0C0"), "1:1:1 2:-2:0 3:1:2", false);
    expect_frames(pcapng("SEC0"), "2:1:1", false);
}

static Wire *commented(void)
{
    Wire *file = wire_hex("");
    add_block(file, 0x0a0d0d0a, wire_hex("1a2b3c4d 0001 0000 ffffffffffffffff 0001 0001 66000000"));
    add_block(file, 1, wire_hex("0001 0000 00000000 0002 0004 65746830 0000 0000"));
    add_block(file, 6,
              wire_hex("00000000 00000000 00000001 00000001 00000001 78000000"
                       "0001 0002 c3a40000 0001 0001 62000000 0000 0000"));
    return add_block(file, 3, wire_hex("00000002 7878"));
}

TEST(comments_and_interface_names_come_with_the_frames)
{
    const char *frames = "1:1:1#\xc3\xa4#b##f@eth0 2:1:2##f@eth0";
    expect_frames(commented(), frames, false);
    if (SBC_HAVE_WIRETAP)
        expect_frames(gzip(commented()), frames, false);
}

TEST(an_interface_says_how_its_stamps_count)
{
    static const struct {
        const char *options;
        SbcTime time;
    } kinds[] = {
        { "", SBC_SECOND },
        { "0009 0001 09000000", 1000000 },
        { "0009 0001 0c000000", 1000 },
        { "0009 0001 8a000000", 976562500000 },
        { "000e 0008 0000000000000005", 6 * SBC_SECOND },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        Wire *body = wire_under("0001 0000 00000000", wire_hex(kinds[i].options));
        g_autoptr(GByteArray) content = wire_join(add_block(pcapng("S"), 1, body), pcapng("0"));
        g_auto(Result) result = read_file(content);
        assert_in_range(result.last_time, kinds[i].time - 1, kinds[i].time);
    }
}

TEST(damage_to_pcapng_is_named)
{
    expect_error(pcapng("SE01"), "after frame 1: a packet names an interface", false);
    expect_error(shortened(pcapng("S"), 4), "its header is damaged", false);
    expect_error(wire_join(pcapng("SE0"), wire_hex("00000006 00000008 00000008")),
                 "impossible length", false);
    expect_error(wire_join(pcapng("SE0"), wire_hex("00000004 0000000c 00000010")), "two lengths",
                 false);
    expect_error(
        add_block(pcapng("SE"), 6, wire_hex("00000000 00000000 00000000 00000005 00000005")),
        "too short", false);

    g_autoptr(GByteArray) content = commented();
    for (guint i = 0; i < content->len; i++) {
        content->data[i] ^= 0x14;
        g_auto(Result) result = read_file(content);
        assert_in_range(result.info.frame_count, 0, 2);
        content->data[i] ^= 0x14;
    }
}

/* A reader that waited for more would find the pipe empty, and fail. */
TEST(frames_of_an_open_pipe_come_as_they_arrive)
{
    Wire *contents[] = { pcap(2), pcapng("SE0C"), pcapng("SER01") };
    for (size_t i = 0; i < G_N_ELEMENTS(contents); i++) {
        g_autoptr(GByteArray) content = contents[i];
        int ends[2];
        assert_int_equal(pipe(ends), 0);
        assert_int_equal(fcntl(ends[0], F_SETFL, O_NONBLOCK), 0);
        assert_int_equal(write(ends[1], content->data, content->len), content->len);
        assert_int_equal(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
        g_auto(Result) result = { .frames = g_string_new(NULL), .stop_at = 2 };
        SbcCaptureRequest request = { .sink = note_frame, .context = &result };
        assert_true(sbc_capture_read("-", &request, &result.info, NULL));
        assert_int_equal(result.info.frame_count, 2);
        close(ends[0]);
        close(ends[1]);
    }
}

TEST(compressed_files_and_other_formats_are_read)
{
    if (!SBC_HAVE_WIRETAP) {
        expect_error(gzip(pcap(2)), "is compressed", false);
        return;
    }
    expect_frames(gzip(pcap(2)), "1:1:1 2:1:2", false);
    expect_frames(shortened(gzip(pcap(3)), 8 + 2), "1:1:1 2:1:2", true);
    expect_error(gzip(wire_text("no capture at all, just some words\n")), "is not a capture", true);
    expect_frames(wire_hex("736e6f6f70000000 00000002 00000004"
                           "00000004 00000004 0000001c 00000000 00000001 00000000 78787878"),
                  "1:1:4", false);
    /* ERF: an Ethernet record, which has two octets before the frame. */
    expect_frames(
        wire_hex("0000000001000065 02 04 0020 0000 000e 0000 7878787878787878787878787878"),
        "1:1:14", false);
}

static gpointer count_frames(gpointer path)
{
    Result result = { .frames = g_string_new(NULL) };
    SbcCaptureRequest request = { .sink = note_frame, .context = &result };
    sbc_capture_read(path, &request, &result.info, NULL);
    clear_result(&result);
    return GUINT_TO_POINTER(result.info.sha256[0] == '\0' ? result.info.frame_count : 0);
}

TEST(threads_may_read_at_once)
{
    g_autoptr(GByteArray) content = SBC_HAVE_WIRETAP ? gzip(pcap(200)) : pcap(200);
    g_autofree char *path = save(content);
    GThread *threads[8];
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++)
        threads[i] = g_thread_new("reader", count_frames, path);
    for (size_t i = 0; i < G_N_ELEMENTS(threads); i++)
        assert_int_equal(GPOINTER_TO_UINT(g_thread_join(threads[i])), 200);
    g_unlink(path);
}

int main(int argc, char **argv)
{
    sbc_start_program(&argc, argv);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pcap_and_pcapng_are_read_and_hashed),
        cmocka_unit_test(a_false_snap_length_cuts_nothing),
        cmocka_unit_test(stamps_keep_their_precision_past_2038),
        cmocka_unit_test(numbers_go_on_from_earlier_files_and_the_sink_may_stop),
        cmocka_unit_test(a_file_may_end_anywhere_in_its_last_packet),
        cmocka_unit_test(each_bad_file_gets_its_own_line),
        cmocka_unit_test(other_files_are_no_captures),
        cmocka_unit_test(pcapng_may_mix_kinds_of_interface),
        cmocka_unit_test(a_custom_block_is_a_frame_as_in_wireshark),
        cmocka_unit_test(comments_and_interface_names_come_with_the_frames),
        cmocka_unit_test(an_interface_says_how_its_stamps_count),
        cmocka_unit_test(damage_to_pcapng_is_named),
        cmocka_unit_test(frames_of_an_open_pipe_come_as_they_arrive),
        cmocka_unit_test(compressed_files_and_other_formats_are_read),
        cmocka_unit_test(threads_may_read_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
