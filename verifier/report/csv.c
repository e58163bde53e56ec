/* CSV (RFC 4180): a row for each finding, and one for each run or capture that has none. */
#include "report/escape.h"
#include "report/provenance.h"
#include "report/renderer.h"

/* In the order of the columns. New ones go at the end. */
typedef enum {
    FILE_NAME,
    CAPTURE_VERDICT,
    TEST_CASE,
    RUN,
    ITERATION,
    OPTION,
    VERDICT,
    SET_ASIDE,
    SATISFIES,
    ID,
    RESULT,
    IE,
    FRAMES,
    EXPECTED,
    ACTUAL,
    PARTY,
    STEP,
    SAYS,
    ADVICE,
    SOURCE,
    WAIVER,
    ERROR,
    MESSAGE_COUNT,
    SHA256,
    FIRST_TIME,
    LAST_TIME,
    SETTINGS,
    VERSION,
    RULES_SHA256,
    BY_TESTER,
    REMARK,
    RECORD,
    COLUMN_COUNT,
} Column;

typedef struct {
    const char *cells[COLUMN_COUNT];
} Row;

static const Row header = { {
    [FILE_NAME] = "file",
    [CAPTURE_VERDICT] = "capture_verdict",
    [TEST_CASE] = "test_case",
    [RUN] = "run",
    [ITERATION] = "iteration",
    [OPTION] = "option",
    [VERDICT] = "verdict",
    [SET_ASIDE] = "set_aside",
    [SATISFIES] = "satisfies",
    [ID] = "id",
    [RESULT] = "result",
    [IE] = "ie",
    [FRAMES] = "frames",
    [EXPECTED] = "expected",
    [ACTUAL] = "actual",
    [PARTY] = "party",
    [STEP] = "step",
    [SAYS] = "says",
    [ADVICE] = "advice",
    [SOURCE] = "source",
    [WAIVER] = "waiver",
    [ERROR] = "error",
    [MESSAGE_COUNT] = "message_count",
    [SHA256] = "sha256",
    [FIRST_TIME] = "first_time",
    [LAST_TIME] = "last_time",
    [SETTINGS] = "settings",
    [VERSION] = "version",
    [RULES_SHA256] = "rules_sha256",
    [BY_TESTER] = "by_tester",
    [REMARK] = "remark",
    [RECORD] = "record",
} };

static void put_row(GString *out, const Row *row)
{
    for (size_t i = 0; i < COLUMN_COUNT; i++) {
        if (row->cells[i])
            sbc_escape_csv(out, row->cells[i]);
        g_string_append(out, i + 1 < COLUMN_COUNT ? "," : "\r\n");
    }
}

static const char *nonzero(SbcView *view, size_t number)
{
    return number ? sbc_arena_printf(view->arena, "%zu", number) : NULL;
}

static const char *frames_of(SbcView *view, const SbcFinding *finding)
{
    if (finding->frames[0] && finding->frames[1])
        return sbc_arena_printf(view->arena, "%u %u", finding->frames[0], finding->frames[1]);
    return nonzero(view, MAX(finding->frames[0], finding->frames[1]));
}

static void put_findings(GString *out, SbcView *view, Row row, const SbcFinding *findings,
                         size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const SbcFinding *finding = &findings[i];
        row.cells[ID] = finding->id;
        row.cells[RESULT] = sbc_result_name(finding->result);
        row.cells[IE] = sbc_ie_name(finding->ie);
        row.cells[FRAMES] = frames_of(view, finding);
        row.cells[EXPECTED] = finding->expected;
        row.cells[ACTUAL] = finding->actual;
        row.cells[PARTY] = sbc_party_name(finding->party);
        row.cells[STEP] = finding->step;
        row.cells[SAYS] = finding->says;
        row.cells[ADVICE] = finding->advice;
        row.cells[SOURCE] = finding->source;
        row.cells[WAIVER] = finding->waiver;
        row.cells[BY_TESTER] = finding->by_tester ? "true" : NULL;
        row.cells[REMARK] = finding->remark;
        put_row(out, &row);
    }
}

static void put_run(GString *out, SbcView *view, Row row, size_t index)
{
    const SbcRun *run = &view->outcome->runs[index];
    row.cells[RUN] = nonzero(view, index + 1);
    row.cells[ITERATION] = nonzero(view, run->iteration);
    row.cells[OPTION] = nonzero(view, run->option);
    row.cells[VERDICT] = sbc_result_name(run->verdict);
    row.cells[SET_ASIDE] = run->set_aside ? "true" : "false";
    row.cells[SATISFIES] = sbc_satisfies_words(view, run);
    size_t empty_length = out->len;
    if (view->options->verbose) {
        g_autoptr(SbcRunDetail) detail = sbc_view_detail(view, run);
        put_findings(out, view, row, detail->checks, detail->check_count);
    } else {
        put_findings(out, view, row, run->findings, run->finding_count);
    }
    if (out->len == empty_length)
        put_row(out, &row);
}

static void put_unjudged(GString *out, SbcView *view, Row row, const SbcUnjudged *unjudged)
{
    row.cells[RESULT] = "unjudged";
    row.cells[FRAMES] = nonzero(view, unjudged->first->wire->frame);
    row.cells[SAYS] = sbc_unjudged_words(view, unjudged);
    put_row(out, &row);
}

static void put_capture(GString *out, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    SbcCaptureInfo info = sbc_subject_info(view->subject);
    g_autofree char *hashes = sbc_subject_hashes(view->subject);
    char earliest[SBC_DATE_SIZE];
    char latest[SBC_DATE_SIZE];
    Row row = { {
        [FILE_NAME] = view->summary->file,
        [CAPTURE_VERDICT] = sbc_standing_name(view->summary->standing),
        [TEST_CASE] = view->subject->test_case ? view->subject->test_case->id : NULL,
        [VERDICT] = sbc_standing_name(view->summary->standing),
        [ERROR] = outcome ? NULL : view->subject->error,
        [MESSAGE_COUNT] = sbc_arena_printf(view->arena, "%zu", outcome ? outcome->event_count : 0),
        [FIRST_TIME] = info.frame_count ? sbc_date(earliest, info.earliest) : NULL,
        [LAST_TIME] = info.frame_count ? sbc_date(latest, info.latest) : NULL,
        [SHA256] = hashes,
        [SETTINGS] = sbc_judging_words(view),
        [RECORD] = sbc_record_words(view, NULL),
        [VERSION] = SBC_VERSION,
        [RULES_SHA256] = view->rules_sha256,
    } };
    if (outcome) {
        put_findings(out, view, row, outcome->findings, outcome->finding_count);
        for (size_t i = 0; i < outcome->run_count; i++)
            put_run(out, view, row, i);
        for (size_t i = 0; i < outcome->unjudged_count; i++)
            put_unjudged(out, view, row, &outcome->unjudged[i]);
    }
    if (!out->len)
        put_row(out, &row);
}

static void put_header(GString *out, G_GNUC_UNUSED const SbcWhole *whole)
{
    put_row(out, &header);
}

const SbcRenderer sbc_csv_renderer = {
    .streams = true,
    .open = put_header,
    .capture = put_capture,
    .separator = "",
};
