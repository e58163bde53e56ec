/* A pcapng file (draft-ietf-opsawg-pcapng) with the findings as comments. It is written here
 * because libpcap writes no pcapng, and the command must work without libwiretap. */
#include "report/copy.h"

#include "capture/pcapng_format.h"
#include "report/escape.h"
#include "report/grouping.h"
#include "report/provenance.h"
#include "settings/marker.h"

#include <string.h>

enum {
    NANOSECONDS = 9,
    LINKTYPE_USER0 = 147,
    LONGEST_OPTION = 0xfffc,
    MOST_COMMENTS = 200, /* on one packet: Wireshark refuses a block that is too large */
};

struct SbcCopy {
    const SbcReportOptions *options;
    char *rules_sha256;
    FILE *out;
    GHashTable *markers;    /* from a frame's number, or 0 for the file, to the text */
    size_t next_marker;     /* the first such number that is not yet written */
    GHashTable *comments;   /* from a frame's number to a GPtrArray of strings */
    GHashTable *interfaces; /* from what tells one apart to its number in the copy, plus 1 */
    GString *key;
    GByteArray *block;
    uint32_t frame_count;
    GStrv file_comments; /* the original's, as of the last frame; or NULL */
    bool is_recopy;      /* the original is itself a copy, with findings that are now outdated */
};

/* Little-endian on every machine, so that the same input gives the same bytes. */
static void add_number(GByteArray *block, uint32_t number, unsigned size)
{
    uint32_t ordered = GUINT32_TO_LE(number);
    g_byte_array_append(block, (const uint8_t *)&ordered, size);
}

static void add_padded(GByteArray *block, const void *data, size_t size)
{
    g_byte_array_append(block, data, (unsigned)size);
    add_number(block, 0, (4 - size % 4) % 4);
}

static void add_option(GByteArray *block, unsigned code, const void *data, size_t size)
{
    add_number(block, code, 2);
    add_number(block, (uint32_t)size, 2);
    add_padded(block, data, size);
}

static void add_text(GByteArray *block, unsigned code, const char *text)
{
    if (!text)
        return;
    const char *end = NULL; /* of the last whole character that fits */
    g_utf8_validate_len(text, MIN(strlen(text), LONGEST_OPTION), &end);
    add_option(block, code, text, (size_t)(end - text));
}

static void begin_block(SbcCopy *copy, uint32_t type)
{
    g_byte_array_set_size(copy->block, 0);
    add_number(copy->block, type, 4);
    add_number(copy->block, 0, 4);
}

static void end_block(SbcCopy *copy, bool has_options)
{
    GByteArray *block = copy->block;
    if (has_options)
        add_number(block, SBC_OPT_END, 4);
    add_number(block, block->len + 4, 4);
    memcpy(block->data + 4, block->data + block->len - 4, 4);
    fwrite(block->data, 1, block->len, copy->out);
}

/* Takes the text. Frame 0 is the file as a whole. */
static void comment_on(SbcCopy *copy, uint32_t frame, GString *text)
{
    GPtrArray *comments = g_hash_table_lookup(copy->comments, GUINT_TO_POINTER(frame));
    if (!comments) {
        comments = g_ptr_array_new_with_free_func(g_free);
        g_hash_table_insert(copy->comments, GUINT_TO_POINTER(frame), comments);
    }
    g_ptr_array_add(comments, g_string_free(text, FALSE));
}

static void add_comments(SbcCopy *copy, const GPtrArray *comments)
{
    for (unsigned i = 0; i < MIN(comments->len, MOST_COMMENTS); i++)
        add_text(copy->block, SBC_OPT_COMMENT, comments->pdata[i]);
    if (comments->len > MOST_COMMENTS)
        add_text(copy->block, SBC_OPT_COMMENT,
                 "sbcheck: the report has more findings than fit here");
}

/* An original marker stays as a remark, unless the copy has the same in its place. */
static void add_original_comments(SbcCopy *copy, const char *const *comments, const char *marker)
{
    for (; comments && *comments; comments++) {
        g_autofree char *original = sbc_marker_in(*comments);
        if ((copy->is_recopy && g_str_has_prefix(*comments, "sbcheck")) ||
            g_strcmp0(*comments, marker) == 0)
            continue;
        g_autofree char *text =
            g_strconcat(original ? "sbcheck has replaced this marker: " : "", *comments, NULL);
        add_text(copy->block, SBC_OPT_COMMENT, text);
    }
}

/* The last marker up to this frame that is not yet written, or NULL. The caller frees it. */
static char *take_marker(SbcCopy *copy, uint32_t frame)
{
    char *marker = NULL;
    for (; copy->next_marker <= frame; copy->next_marker++) {
        void *text = NULL;
        if (g_hash_table_steal_extended(copy->markers, GSIZE_TO_POINTER(copy->next_marker), NULL,
                                        &text)) {
            g_free(marker);
            marker = text;
        }
    }
    return marker;
}

/* A finding that blames no frame goes to `fallback`. */
static void note_findings(SbcCopy *copy, SbcView *view, const SbcFinding *findings, size_t count,
                          uint32_t fallback)
{
    for (size_t i = 0; i < count; i++) {
        GString *text = g_string_new(NULL);
        sbc_put_text(text, "sbcheck %s", sbc_finding_words(view, &findings[i]));
        comment_on(copy, findings[i].frames[0] ? findings[i].frames[0] : fallback, text);
        for (const uint32_t *frame = findings[i].more_frames; frame && *frame; frame++) {
            text = g_string_new(NULL);
            sbc_put_text(text, "sbcheck: as in frame %u [%s]", findings[i].frames[0],
                         findings[i].id);
            comment_on(copy, *frame, text);
        }
    }
}

static void note_run(SbcCopy *copy, SbcView *view, size_t index)
{
    const SbcRun *run = &view->outcome->runs[index];
    uint32_t first = run->message_count ? run->messages[0].event->wire->frame : 0;
    const char *words = sbc_run_words(view, run);
    GString *text = g_string_new(NULL);
    sbc_put_text(text, "sbcheck run %zu (%s): %s%s%s", index + 1, sbc_case_words(view),
                 sbc_run_headline(view, run), *words ? "; " : "", words);
    comment_on(copy, first, text);
    note_findings(copy, view, run->findings, run->finding_count, first);
}

static void note_capture(SbcCopy *copy, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    GString *text = g_string_new(NULL);
    sbc_put_text(text, "sbcheck: %s\n%s\n", sbc_capture_headline(view), sbc_case_title(view));
    for (size_t i = 0; i < view->subject->file_count; i++) {
        const SbcSubjectFile *file = &view->subject->files[i];
        sbc_put_text(text, "Copied from %s: %s%s%s\n", file->name,
                     sbc_span_words(view, &file->info), file->info.sha256[0] ? "; SHA-256 " : "",
                     file->info.sha256);
    }
    sbc_put_text(text, "Judged by sbcheck " SBC_VERSION ", rules %s\nSettings: %s",
                 view->rules_sha256, sbc_settings_words(view));
    comment_on(copy, 0, text);

    note_findings(copy, view, outcome->findings, outcome->finding_count, 0);
    for (size_t i = 0; i < outcome->run_count; i++)
        note_run(copy, view, i);
    for (size_t i = 0; i < outcome->unjudged_count; i++) {
        text = g_string_new(NULL);
        sbc_put_text(text, "sbcheck: this is in no run, as %s", outcome->unjudged[i].reason);
        comment_on(copy, outcome->unjudged[i].first->wire->frame, text);
    }
}

static void write_section_header(SbcCopy *copy, const char *const *original_comments)
{
    static const char application[] = "sbcheck " SBC_VERSION;
    begin_block(copy, SBC_BLOCK_SECTION);
    add_number(copy->block, SBC_BYTE_ORDER_MAGIC, 4);
    add_number(copy->block, 1, 2); /* version 1.0 */
    add_number(copy->block, 0, 2);
    add_number(copy->block, UINT32_MAX, 4); /* the section's length is not given */
    add_number(copy->block, UINT32_MAX, 4);
    add_comments(copy, g_hash_table_lookup(copy->comments, GUINT_TO_POINTER(0)));
    g_autofree char *marker = take_marker(copy, 0);
    add_text(copy->block, SBC_OPT_COMMENT, marker);
    add_original_comments(copy, original_comments, marker);
    add_option(copy->block, SBC_OPT_SHB_APPLICATION, application, strlen(application));
    end_block(copy, true);
}

static uint32_t interface_for(SbcCopy *copy, const SbcFrame *frame)
{
    const SbcInterface *original = frame->captured_on ? frame->captured_on : &(SbcInterface){ 0 };
    g_string_printf(copy->key, "%d %u %s\n%s", frame->link_type, original->id,
                    original->name ? original->name : "",
                    original->description ? original->description : "");
    uint32_t known = GPOINTER_TO_UINT(g_hash_table_lookup(copy->interfaces, copy->key->str));
    if (known > 0)
        return known - 1;
    begin_block(copy, SBC_BLOCK_INTERFACE);
    add_number(copy->block, frame->link_type < 0 ? LINKTYPE_USER0 : (uint32_t)frame->link_type, 2);
    add_number(copy->block, 0, 2);
    add_number(copy->block, 0, 4); /* no snap length */
    add_text(copy->block, SBC_OPT_IF_NAME, original->name);
    add_text(copy->block, SBC_OPT_IF_DESCRIPTION, original->description);
    add_original_comments(copy, original->comments, NULL);
    add_option(copy->block, SBC_OPT_IF_RESOLUTION, &(uint8_t){ NANOSECONDS }, 1);
    end_block(copy, true);
    uint32_t number = g_hash_table_size(copy->interfaces);
    g_hash_table_insert(copy->interfaces, g_strdup(copy->key->str), GUINT_TO_POINTER(number + 1));
    return number;
}

/* Stands for a frame that is no packet and cannot be copied, so that the rest keep their numbers.
 */
static void write_empty_block(SbcCopy *copy)
{
    begin_block(copy, SBC_BLOCK_CUSTOM);
    add_number(copy->block, 0, 4); /* of no enterprise */
    end_block(copy, false);
}

/* The comments of the frame's file, if they are news; or NULL. */
static const char *const *new_file_comments(SbcCopy *copy, const SbcFrame *frame)
{
    const char *const *now = frame->file_comments, *const *before = (void *)copy->file_comments;
    if (now && before ? g_strv_equal(now, before) : now == before)
        return NULL;
    g_strfreev(copy->file_comments);
    copy->file_comments = g_strdupv((char **)now);
    copy->is_recopy = now && g_str_has_prefix(now[0], "sbcheck: ");
    return now;
}

SbcCopy *sbc_copy_new(const SbcReportOptions *options, FILE *out)
{
    SbcCopy *copy = g_new(SbcCopy, 1);
    *copy = (SbcCopy){
        .options = options,
        .rules_sha256 = sbc_rules_sha256(options->rules),
        .out = out,
        .markers = g_hash_table_new_full(NULL, NULL, NULL, g_free),
        .comments = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
        .interfaces = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
        .key = g_string_new(NULL),
        .block = g_byte_array_new(),
    };
    return copy;
}

/* Takes the text. */
static void mark(SbcCopy *copy, uint32_t frame, char *text)
{
    g_hash_table_insert(copy->markers, GUINT_TO_POINTER(frame), text);
}

/* The file's own marker names the ports, which must be known from the first frame. */
static void mark_part(SbcCopy *copy, const SbcSubject *subject)
{
    const SbcSettings *settings = subject->settings;
    const char *name = subject->test_case ? subject->test_case->id : "none";
    SbcPart part = subject->part;
    if (!g_hash_table_contains(copy->markers, GUINT_TO_POINTER(0)))
        mark(copy, 0, sbc_marker_text(SBC_MARKER_SKIP, 0, settings, SBC_KEYS_OF_READING));
    mark(copy, part.first, sbc_marker_text(name, subject->iteration, settings, UINT64_MAX));
    if (part.last && part.last < UINT32_MAX)
        mark(copy, part.last + 1, sbc_marker_text(SBC_MARKER_SKIP, 0, settings, 0));
}

void sbc_copy_add(SbcCopy *copy, const SbcSubject *subject)
{
    SbcCaptureSummary *summary = sbc_capture_summary_new(subject);
    SbcView view = sbc_view_make(copy->options, subject, summary, copy->rules_sha256);
    note_capture(copy, &view);
    mark_part(copy, subject);
    sbc_view_clear(&view);
    sbc_capture_summary_free(summary);
}

void sbc_copy_finish(SbcCopy *copy)
{
    if (copy->frame_count == 0) /* or the first frame has brought its comments */
        write_section_header(copy, NULL);
}

void sbc_copy_free(SbcCopy *copy)
{
    if (!copy)
        return;
    g_free(copy->rules_sha256);
    g_hash_table_unref(copy->markers);
    g_hash_table_unref(copy->comments);
    g_hash_table_unref(copy->interfaces);
    g_string_free(copy->key, TRUE);
    g_strfreev(copy->file_comments);
    g_byte_array_unref(copy->block);
    g_free(copy);
}

/* The copy has one section, so the comments of a later one go on its first packet. */
static void write_packet(SbcCopy *copy, const SbcFrame *frame, const char *const *file_comments)
{
    uint32_t number = interface_for(copy, frame);
    uint64_t time = (uint64_t)MAX(frame->time, 0);
    const GPtrArray *findings =
        g_hash_table_lookup(copy->comments, GUINT_TO_POINTER(frame->number));
    begin_block(copy, SBC_BLOCK_PACKET);
    add_number(copy->block, number, 4);
    add_number(copy->block, (uint32_t)(time >> 32), 4);
    add_number(copy->block, (uint32_t)time, 4);
    add_number(copy->block, (uint32_t)frame->captured, 4);
    add_number(copy->block, (uint32_t)frame->length, 4);
    add_padded(copy->block, frame->data, frame->captured);
    unsigned bare_size = copy->block->len;
    g_autofree char *marker = take_marker(copy, frame->number);
    add_text(copy->block, SBC_OPT_COMMENT, marker);
    add_original_comments(copy, file_comments, marker);
    add_original_comments(copy, frame->comments, marker);
    if (findings)
        add_comments(copy, findings);
    end_block(copy, copy->block->len > bare_size);
}

bool sbc_copy_frame(const SbcFrame *frame, void *copy)
{
    SbcCopy *self = copy;
    const char *const *file_comments = NULL;
    if (self->frame_count == 0)
        write_section_header(self, new_file_comments(self, frame));
    else if (frame->link_type != SBC_LINK_NO_PACKET)
        file_comments = new_file_comments(self, frame);
    while (++self->frame_count < frame->number)
        write_empty_block(self);

    if (frame->link_type != SBC_LINK_NO_PACKET)
        write_packet(self, frame, file_comments);
    else if (frame->block)
        fwrite(frame->block, 1, frame->block_size, self->out);
    else
        write_empty_block(self);
    return !ferror(self->out);
}
