/* A pcapng file (draft-ietf-opsawg-pcapng) with the findings as comments. It is written here
 * because libpcap writes no pcapng, and the command must work without libwiretap. */
#include "report/copy.h"

#include "report/escape.h"
#include "report/grouping.h"
#include "report/provenance.h"

#include <string.h>

enum {
    SECTION_HEADER_BLOCK = 0x0a0d0d0a,
    INTERFACE_BLOCK = 1,
    PACKET_BLOCK = 6,
    BYTE_ORDER_MAGIC = 0x1a2b3c4d,
    OPTION_END = 0,
    OPTION_COMMENT = 1,
    OPTION_APPLICATION = 4,
    OPTION_RESOLUTION = 9,
    NANOSECONDS = 9,
    LONGEST_OPTION = 0xfffc,
    MOST_COMMENTS = 200, /* on one packet: Wireshark refuses a block that is too large */
};

struct SbcCopy {
    FILE *out;
    GHashTable *comments; /* from a frame's number to a GPtrArray of strings */
    GArray *link_types;   /* of int: one for each interface written so far */
    GByteArray *block;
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

static void add_comment(GByteArray *block, const char *text)
{
    const char *end = NULL; /* of the last whole character that fits */
    g_utf8_validate_len(text, MIN(strlen(text), LONGEST_OPTION), &end);
    add_option(block, OPTION_COMMENT, text, (size_t)(end - text));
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
        add_number(block, OPTION_END, 4);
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
        add_comment(copy->block, comments->pdata[i]);
    if (comments->len > MOST_COMMENTS)
        add_comment(copy->block, "sbcheck: the report has more findings than fit here");
}

/* A finding that blames no frame goes to `fallback`. */
static void note_findings(SbcCopy *copy, SbcView *view, const SbcFinding *findings, size_t count,
                          uint32_t fallback)
{
    for (size_t i = 0; i < count; i++) {
        GString *text = g_string_new(NULL);
        sbc_put_text(text, "sbcheck %s", sbc_finding_words(view, &findings[i]));
        comment_on(copy, findings[i].frames[0] ? findings[i].frames[0] : fallback, text);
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
                 view->rules_digest, sbc_settings_words(view));
    comment_on(copy, 0, text);

    note_findings(copy, view, outcome->findings, outcome->finding_count, 0);
    for (size_t i = 0; i < outcome->run_count; i++)
        note_run(copy, view, i);
    for (size_t i = 0; i < outcome->unjudged_count; i++) {
        text = g_string_new(NULL);
        sbc_put_text(text, "sbcheck did not judge this: %s", outcome->unjudged[i].reason);
        comment_on(copy, outcome->unjudged[i].first->wire->frame, text);
    }
}

static void write_section_header(SbcCopy *copy)
{
    static const char application[] = "sbcheck " SBC_VERSION;
    begin_block(copy, SECTION_HEADER_BLOCK);
    add_number(copy->block, BYTE_ORDER_MAGIC, 4);
    add_number(copy->block, 1, 2); /* version 1.0 */
    add_number(copy->block, 0, 2);
    add_number(copy->block, UINT32_MAX, 4); /* the section's length is not given */
    add_number(copy->block, UINT32_MAX, 4);
    add_comments(copy, g_hash_table_lookup(copy->comments, GUINT_TO_POINTER(0)));
    add_option(copy->block, OPTION_APPLICATION, application, strlen(application));
    end_block(copy, true);
}

static uint32_t interface_for(SbcCopy *copy, int link_type)
{
    for (unsigned i = 0; i < copy->link_types->len; i++)
        if (g_array_index(copy->link_types, int, i) == link_type)
            return i;
    begin_block(copy, INTERFACE_BLOCK);
    add_number(copy->block, (uint32_t)link_type, 2);
    add_number(copy->block, 0, 2);
    add_number(copy->block, 0, 4); /* no snap length */
    add_option(copy->block, OPTION_RESOLUTION, &(uint8_t){ NANOSECONDS }, 1);
    end_block(copy, true);
    g_array_append_val(copy->link_types, link_type);
    return copy->link_types->len - 1;
}

SbcCopy *sbc_copy_new(const SbcReportOptions *options, const SbcSubject *subject, FILE *out)
{
    SbcCopy *copy = g_new(SbcCopy, 1);
    *copy = (SbcCopy){
        .out = out,
        .comments = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref),
        .link_types = g_array_new(FALSE, FALSE, sizeof(int)),
        .block = g_byte_array_new(),
    };
    g_autofree char *rules_digest = sbc_rules_digest(options->rules);
    SbcCaptureSummary *summary = sbc_capture_summary_new(subject);
    SbcView view = sbc_view_make(options, subject, summary, rules_digest);
    note_capture(copy, &view);
    sbc_view_clear(&view);
    sbc_capture_summary_free(summary);
    write_section_header(copy);
    return copy;
}

void sbc_copy_free(SbcCopy *copy)
{
    if (!copy)
        return;
    g_hash_table_unref(copy->comments);
    g_array_unref(copy->link_types);
    g_byte_array_unref(copy->block);
    g_free(copy);
}

bool sbc_copy_frame(const SbcFrame *frame, void *copy)
{
    SbcCopy *self = copy;
    uint32_t interface = interface_for(self, frame->link_type);
    uint64_t time = (uint64_t)MAX(frame->time, 0);
    const GPtrArray *comments =
        g_hash_table_lookup(self->comments, GUINT_TO_POINTER(frame->number));
    begin_block(self, PACKET_BLOCK);
    add_number(self->block, interface, 4);
    add_number(self->block, (uint32_t)(time >> 32), 4);
    add_number(self->block, (uint32_t)time, 4);
    add_number(self->block, (uint32_t)frame->captured, 4);
    add_number(self->block, (uint32_t)frame->length, 4);
    add_padded(self->block, frame->data, frame->captured);
    if (comments)
        add_comments(self, comments);
    end_block(self, comments != NULL);
    return !ferror(self->out);
}
