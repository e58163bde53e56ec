#include "summary.h"

#include "rows.h"

#include <stdio.h>
#include <wsutil/report_message.h>

#define TAP "sbcheck"
#define OPTION "sbcheck,stat"
#define TITLE "SBc-AP Test Runs"

static int tap;

static stat_tap_table_item columns[SBC_SUMMARY_COUNT] = {
    [SBC_SUMMARY_RUN] = { TABLE_ITEM_STRING, TAP_ALIGN_RIGHT, "Run", "%s" },
    [SBC_SUMMARY_FRAMES] = { TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Frames", "%s" },
    [SBC_SUMMARY_CASE] = { TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Test case", "%s" },
    [SBC_SUMMARY_ITERATION] = { TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Iteration", "%s" },
    [SBC_SUMMARY_ALERT] = { TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Alert", "%s" },
    [SBC_SUMMARY_VERDICT] = { TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Verdict", "%s" },
    [SBC_SUMMARY_REMARK] = { TABLE_ITEM_STRING, TAP_ALIGN_LEFT, "Remark", "%s" },
};

void sbc_summary_tap(SbcSession *session, packet_info *pinfo)
{
    if (have_tap_listener(tap) && sbc_session_has_message(session, pinfo->num))
        tap_queue_packet(tap, pinfo, NULL);
}

/* ---- Choosing the rows ---- */

/* A run is listed once one of its messages has passed the filter. */
typedef struct {
    GArray *rows; /* of SbcSummaryRow */
    GHashTable *listed;
    SbcArena *arena;
} Listing;

/* A run with no message is listed at once, as no filter could choose it. */
static void list_subject(Listing *listing, const SbcSubject *subject, unsigned *run_number)
{
    const SbcOutcome *outcome = subject->outcome;
    SbcSummaryRow row = sbc_row_of_subject(subject, listing->arena);
    g_array_append_val(listing->rows, row);
    for (size_t i = 0; outcome && i < outcome->run_count; i++) {
        ++*run_number;
        if (outcome->runs[i].message_count == 0) {
            row = sbc_row_of_run(outcome, &outcome->runs[i], *run_number, listing->arena);
            g_array_append_val(listing->rows, row);
        }
    }
}

static Listing listing_begin(SbcArena *arena)
{
    Listing listing = { g_array_new(FALSE, FALSE, sizeof(SbcSummaryRow)),
                        g_hash_table_new(NULL, NULL), arena };
    const GPtrArray *subjects = sbc_session() ? sbc_session_subjects(sbc_session()) : NULL;
    if (!subjects || subjects->len != 1) {
        SbcSummaryRow row = sbc_row_of_capture(subjects, arena);
        g_array_append_val(listing.rows, row);
    }
    unsigned run_number = 0;
    for (guint i = 0; subjects && i < subjects->len; i++)
        list_subject(&listing, subjects->pdata[i], &run_number);
    return listing;
}

static void list_runs_of(Listing *listing, uint32_t frame)
{
    SbcMarks marks = sbc_session_final_marks(sbc_session(), frame);
    for (const SbcMark *mark = marks.first; mark != marks.end; mark++) {
        if (mark->run && mark->run->message_count &&
            g_hash_table_add(listing->listed, GUINT_TO_POINTER(mark->run_number))) {
            SbcSummaryRow row =
                sbc_row_of_run(mark->subject->outcome, mark->run, mark->run_number, listing->arena);
            g_array_append_val(listing->rows, row);
        }
    }
}

static void listing_clear(Listing *listing)
{
    g_clear_pointer(&listing->rows, g_array_unref);
    g_clear_pointer(&listing->listed, g_hash_table_unref);
}

/* ---- The dialog ---- */

/* All open dialogs share one table, and each keeps pointers into the rows that it was given. So
 * rows and their strings stay until Wireshark has dropped the table. */
static struct {
    Listing listing;
    SbcArena *strings;
    GPtrArray *old_rows;
} dialog;

static void fill_table(stat_tap_table *table)
{
    for (guint i = table->num_elements; i < dialog.listing.rows->len; i++) {
        const SbcSummaryRow *row = &g_array_index(dialog.listing.rows, SbcSummaryRow, i);
        stat_tap_table_item_type cells[SBC_SUMMARY_COUNT] = { 0 };
        for (size_t n = 0; n < SBC_SUMMARY_COUNT; n++) {
            cells[n].type = columns[n].type;
            cells[n].value.string_value = row->cells[n];
        }
        if (row->run) /* of one width, since the dialog sorts it as text */
            cells[SBC_SUMMARY_RUN].value.string_value =
                sbc_arena_printf(dialog.strings, "%10u", row->run);
        stat_tap_init_table_row(table, i, SBC_SUMMARY_COUNT, cells);
    }
}

static void on_dialog_reset(stat_tap_table *table)
{
    for (guint i = 0; i < table->num_elements; i++)
        g_ptr_array_add(dialog.old_rows, table->elements[i]);
    table->num_elements = 0;
    listing_clear(&dialog.listing);
    dialog.listing = listing_begin(dialog.strings);
    fill_table(table);
}

static void on_dialog_init(stat_tap_table_ui *ui)
{
    stat_tap_table *table = stat_tap_find_table(ui, TITLE);
    if (!table) {
        sbc_summary_shutdown();
        dialog.strings = sbc_arena_new();
        dialog.old_rows = g_ptr_array_new_with_free_func(g_free);
        table = stat_tap_init_table(TITLE, SBC_SUMMARY_COUNT, 0, NULL);
        stat_tap_add_table(ui, table);
    }
    on_dialog_reset(table);
}

static tap_packet_status on_dialog_packet(void *listener, packet_info *pinfo,
                                          epan_dissect_t *dissection _U_, const void *data _U_,
                                          tap_flags_t flags _U_)
{
    list_runs_of(&dialog.listing, pinfo->num);
    fill_table(stat_tap_find_table(((stat_data_t *)listener)->stat_tap_data, TITLE));
    return TAP_PACKET_REDRAW;
}

void sbc_summary_shutdown(void)
{
    listing_clear(&dialog.listing);
    g_clear_pointer(&dialog.strings, sbc_arena_free);
    g_clear_pointer(&dialog.old_rows, g_ptr_array_unref);
}

/* ---- tshark ---- */

static int compare_rows(const void *a, const void *b)
{
    return (int)((const SbcSummaryRow *)a)->run - (int)((const SbcSummaryRow *)b)->run;
}

static void print_rows(GArray *rows)
{
    SbcSummaryRow heading = { 0 };
    for (size_t n = 0; n < SBC_SUMMARY_COUNT; n++)
        heading.cells[n] = columns[n].column_name;
    g_array_sort(rows, compare_rows);
    g_array_prepend_val(rows, heading);

    int widths[SBC_SUMMARY_COUNT] = { 0 };
    for (guint i = 0; i < rows->len; i++) {
        for (size_t n = 0; n + 1 < SBC_SUMMARY_COUNT; n++)
            widths[n] = MAX(widths[n], (int)strlen(g_array_index(rows, SbcSummaryRow, i).cells[n]));
    }
    g_autoptr(GString) line = g_string_new(NULL);
    for (guint i = 0; i < rows->len; i++) {
        g_string_truncate(line, 0);
        for (size_t n = 0; n < SBC_SUMMARY_COUNT; n++)
            g_string_append_printf(line, "%*s  ",
                                   columns[n].align == TAP_ALIGN_LEFT ? -widths[n] : widths[n],
                                   g_array_index(rows, SbcSummaryRow, i).cells[n]);
        puts(g_strchomp(line->str));
    }
}

static void on_printer_reset(void *frames)
{
    g_array_set_size(frames, 0);
}

static tap_packet_status on_printer_packet(void *frames, packet_info *pinfo,
                                           epan_dissect_t *dissection _U_, const void *data _U_,
                                           tap_flags_t flags _U_)
{
    g_array_append_val((GArray *)frames, pinfo->num);
    return TAP_PACKET_DONT_REDRAW;
}

static void on_printer_draw(void *listener)
{
    static const char rule[] =
        "===================================================================";
    const GArray *frames = listener;
    g_autoptr(SbcArena) arena = sbc_arena_new();
    Listing listing = listing_begin(arena);
    for (guint i = 0; sbc_session() && i < frames->len; i++)
        list_runs_of(&listing, g_array_index(frames, uint32_t, i));
    printf("\n%s\n%s\n", rule, TITLE);
    print_rows(listing.rows);
    puts(rule);
    listing_clear(&listing);
}

static void on_printer_finish(void *frames)
{
    g_array_unref(frames);
}

static bool start_printer(const char *option)
{
    const char *rest = option + strlen(OPTION);
    GArray *frames = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    g_autoptr(GString) error = register_tap_listener(
        TAP, frames, *rest == ',' ? rest + 1 : NULL, TL_REQUIRES_NOTHING, on_printer_reset,
        on_printer_packet, on_printer_draw, on_printer_finish);
    if (error) {
        report_failure("-z %s: %s", OPTION, error->str);
        g_array_unref(frames);
    }
    return !error;
}

SBC_DEFINE_STAT_INIT(on_printer_init, start_printer)

void sbc_summary_register(void)
{
    static tap_param filter = { PARAM_FILTER, "filter", "Filter", NULL, TRUE };
    static stat_tap_ui printer = {
        .group = SBC_TELEPHONY_MENU,
        .title = TITLE,
        .cli_string = OPTION,
        .tap_init_cb = on_printer_init,
    };
    static stat_tap_table_ui table = {
        .group = SBC_TELEPHONY_MENU,
        .title = TITLE,
        .tap_name = TAP,
        .cli_string = OPTION,
        .stat_tap_init_cb = on_dialog_init,
        .packet_func = on_dialog_packet,
        .stat_tap_reset_table_cb = on_dialog_reset,
        .nfields = SBC_SUMMARY_COUNT,
        .fields = columns,
        .nparams = 1,
        .params = &filter,
    };
    tap = register_tap(TAP);
    /* tshark would print the dialog's table, but that is filled frame by frame, and a single pass
     * knows the verdicts only at its end. The first to register an option keeps it. */
    register_stat_tap_ui(&printer, NULL);
    register_stat_tap_table_ui(&table);
}
