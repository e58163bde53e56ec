#include "report/json.h"

#include "report/cap_lines.h"
#include "report/coverage.h"
#include "report/enbs.h"
#include "report/provenance.h"

enum {
    SCHEMA_VERSION = 1,
    CAPTURES_DEPTH = 2,
};

void sbc_json_begin(GString *out, const SbcWhole *whole)
{
    SbcJson json = { .out = out };
    sbc_json_open(&json, NULL, '{');
    sbc_json_number(&json, "schema", SCHEMA_VERSION);
    sbc_json_string(&json, "version", SBC_VERSION);
    sbc_json_string(&json, "rules_sha256", whole->rules_sha256);
    sbc_json_bool(&json, "strict", whole->options.strict);
    sbc_json_open(&json, "captures", '[');
}

SbcJson sbc_json_after_captures(GString *out, const SbcWhole *whole)
{
    SbcJson json = { .out = out,
                     .depth = CAPTURES_DEPTH,
                     .has_members = whole->summary.names->len };
    sbc_json_close(&json, ']');
    return json;
}

void sbc_json_end(SbcJson *json)
{
    sbc_json_close(json, '}');
    g_string_append_c(json->out, '\n');
}

#include <string.h>

static void put_date(SbcJson *json, const char *key, bool known, SbcTime time)
{
    char date[SBC_DATE_SIZE];
    sbc_json_string(json, key, known ? sbc_date(date, time) : NULL);
}

static void put_file(SbcJson *json, const char *name, const SbcCaptureInfo *info)
{
    sbc_json_string(json, "file", name);
    sbc_json_string(json, "sha256", info->sha256[0] ? info->sha256 : NULL);
    sbc_json_number(json, "frame_count", info->frame_count);
    put_date(json, "first_time", info->frame_count, info->earliest);
    put_date(json, "last_time", info->frame_count, info->latest);
}

SbcJson sbc_json_begin_capture(GString *out, SbcView *view)
{
    const SbcSubject *subject = view->subject;
    SbcCaptureInfo info = sbc_subject_info(subject);
    SbcJson json = { .out = out, .depth = CAPTURES_DEPTH };
    sbc_json_open(&json, NULL, '{');
    put_file(&json, view->summary->file, &info);
    if (subject->file_count > 1) {
        sbc_json_open(&json, "merged", '[');
        for (size_t i = 0; i < subject->file_count; i++) {
            sbc_json_open_line(&json, NULL, '{');
            put_file(&json, subject->files[i].name, &subject->files[i].info);
            sbc_json_close(&json, '}');
        }
        sbc_json_close(&json, ']');
    }
    sbc_json_string(&json, "error", view->outcome ? NULL : subject->error);
    sbc_json_number(&json, "message_count", view->outcome ? view->outcome->event_count : 0);
    return json;
}

static void put_address(SbcJson *json, const char *key, SbcView *view, uint32_t node)
{
    const char *address = sbc_node_address(view, node);
    sbc_json_string(json, key, *address ? address : NULL);
}

void sbc_json_message(SbcJson *json, SbcView *view, const SbcEvent *event)
{
    sbc_json_number(json, "frame", event->wire->frame);
    sbc_json_literal(json, "time", sbc_seconds_words(view, sbc_message_time(view, event)));
    sbc_json_string(json, "message", sbc_message_name(event));
    sbc_json_string(json, "sender", sbc_party_name(event->sender));
    put_address(json, "cbc", view, event->pair->cbc);
    put_address(json, "mme", view, event->pair->mme);
}

static void put_counts(SbcJson *json, const unsigned counts[SBC_RESULT_LIMIT])
{
    sbc_json_open_line(json, "counts", '{');
    for (SbcResult result = SBC_INCONCLUSIVE; result < SBC_RESULT_LIMIT; result++)
        sbc_json_number(json, sbc_result_name(result), counts[result]);
    sbc_json_close(json, '}');
}

static void put_check(SbcJson *json, const SbcFinding *finding)
{
    sbc_json_open_line(json, NULL, '{');
    sbc_json_string(json, "id", finding->id);
    sbc_json_string(json, "result", sbc_result_name(finding->result));
    sbc_json_string(json, "ie", sbc_ie_name(finding->ie));
    sbc_json_open(json, "frames", '[');
    for (size_t i = 0; i < G_N_ELEMENTS(finding->frames); i++)
        if (finding->frames[i])
            sbc_json_number(json, NULL, finding->frames[i]);
    sbc_json_close(json, ']');
    if (finding->more_frames) {
        sbc_json_open_line(json, "more_frames", '[');
        for (const uint32_t *frame = finding->more_frames; *frame; frame++)
            sbc_json_number(json, NULL, *frame);
        sbc_json_close(json, ']');
    }
    sbc_json_string(json, "expected", finding->expected);
    sbc_json_string(json, "actual", finding->actual);
    sbc_json_string(json, "party", sbc_party_name(finding->party));
    sbc_json_string(json, "step", finding->step);
    sbc_json_string(json, "says", finding->says);
    sbc_json_string(json, "advice", finding->advice);
    sbc_json_string(json, "source", finding->source);
    sbc_json_string(json, "waiver", finding->waiver);
    if (finding->by_tester)
        sbc_json_bool(json, "by_tester", true);
    if (finding->by_enbs)
        sbc_json_bool(json, "by_enbs", true);
    if (finding->remark)
        sbc_json_string(json, "remark", finding->remark);
    sbc_json_close(json, '}');
}

static void put_checks(SbcJson *json, const SbcFinding *findings, size_t count)
{
    sbc_json_open(json, "checks", '[');
    for (size_t i = 0; i < count; i++)
        put_check(json, &findings[i]);
    sbc_json_close(json, ']');
}

static void put_alerts(SbcJson *json, SbcView *view, const SbcRun *run)
{
    g_autoptr(GArray) alerts = sbc_run_alerts(view->outcome, run);
    sbc_json_open(json, "alerts", '[');
    for (unsigned i = 0; i < alerts->len; i++) {
        const SbcAlertSummary *alert = &g_array_index(alerts, SbcAlertSummary, i);
        sbc_json_open_line(json, NULL, '{');
        sbc_json_number(json, "frame", alert->start->wire->frame);
        sbc_json_number_if(json, "identifier", alert->identifier >= 0, (unsigned)alert->identifier);
        sbc_json_number_if(json, "serial", alert->serial >= 0, (unsigned)alert->serial);
        sbc_json_string(json, "type", alert->type);
        sbc_json_string(json, "language", alert->language);
        sbc_json_number(json, "pages", alert->pages);
        sbc_json_number(json, "cells", alert->cell_count);
        sbc_json_string(json, "area", alert->area);
        sbc_json_string(json, "timing", alert->timing);
        sbc_json_string(json, "text", alert->text);
        sbc_json_close(json, '}');
    }
    sbc_json_close(json, ']');
}

static void put_account(SbcJson *json, const SbcView *view, const SbcEvent *event)
{
    SbcAccount account = sbc_account_of(view->outcome, event);
    sbc_json_string(json, "account", sbc_account_name(account));
    sbc_json_string(json, "reason", sbc_account_reason(account));
}

static void put_flow(SbcJson *json, SbcView *view, const SbcRun *run)
{
    sbc_json_open(json, "messages", '[');
    for (size_t i = 0; i < run->message_count; i++) {
        sbc_json_open_line(json, NULL, '{');
        sbc_json_message(json, view, run->messages[i].event);
        sbc_json_string(json, "step", run->messages[i].step);
        put_account(json, view, run->messages[i].event);
        sbc_json_close(json, '}');
    }
    sbc_json_close(json, ']');
}

static void put_confirmed(SbcJson *json, SbcView *view, const SbcRun *run)
{
    SbcSet start = sbc_run_confirmed(view, run, SBC_START_REQUEST);
    SbcSet stop = sbc_run_confirmed(view, run, SBC_STOP_REQUEST);
    sbc_json_open_line(json, "confirmed_cells", '{');
    sbc_json_number_if(json, "start", start.kind != SBC_SET_ABSENT, start.count);
    sbc_json_number_if(json, "stop", stop.kind != SBC_SET_ABSENT, stop.count);
    sbc_json_close(json, '}');
}

static void put_cap_lines(SbcJson *json, SbcView *view, const SbcRun *run)
{
    SbcCapLines lines = sbc_cap_lines(view, run);
    if (lines.count == 0)
        return;
    sbc_json_open(json, "cap_messages", '[');
    for (const SbcCapLine *line = NULL; (line = sbc_cap_line_before(&lines, NULL));) {
        const SbcCapMessage *message = line->event->message;
        sbc_json_open_line(json, NULL, '{');
        sbc_json_string(json, "type", sbc_cap_type_name(message->type));
        sbc_json_string(json, "identifier", sbc_cap_value(message->fields, "identifier"));
        sbc_json_string(json, "file", message->path);
        sbc_json_close(json, '}');
    }
    sbc_json_close(json, ']');
}

static void put_run(SbcJson *json, SbcView *view, const SbcRun *run)
{
    sbc_json_open(json, NULL, '{');
    sbc_json_string(json, "test_case", run->test_case ? run->test_case->id : NULL);
    sbc_json_number_if(json, "iteration", run->iteration, run->iteration);
    sbc_json_number_if(json, "option", run->option, run->option);
    sbc_json_string(json, "verdict", sbc_result_name(run->verdict));
    sbc_json_bool(json, "set_aside", run->set_aside);
    put_counts(json, run->counts);
    sbc_json_open_line(json, "satisfies", '[');
    for (size_t i = 0; i < run->satisfies_count; i++)
        sbc_json_string(json, NULL, run->satisfies[i]->id);
    sbc_json_close(json, ']');
    if (view->outcome && view->outcome->s1)
        put_confirmed(json, view, run);
    put_alerts(json, view, run);
    put_flow(json, view, run);
    put_cap_lines(json, view, run);
    if (view->options->verbose) {
        g_autoptr(SbcRunDetail) detail = sbc_view_detail(view, run);
        put_checks(json, detail->checks, detail->check_count);
    } else {
        put_checks(json, run->findings, run->finding_count);
    }
    sbc_json_close(json, '}');
}

/* In place of a `text` or `language` that is not given: that of each CAP block. */
static void add_from_cap(GPtrArray *values, const SbcSettings *settings, SbcKey key)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    for (guint i = 0; i < settings->cap->len; i++) {
        const SbcCapMessage *message = settings->cap->pdata[i];
        for (size_t k = 0; message->type <= SBC_CAP_UPDATE && k < message->info_count; k++) {
            const SbcCapInfo *info = &message->infos[k];
            SbcWordings texts = sbc_cap_wordings(arena, info, settings->cap_texts);
            if (key == SBC_KEY_TEXT && texts.count)
                g_ptr_array_add(values, g_strdup(texts.items->text));
            else if (key == SBC_KEY_LANGUAGE && info->language)
                g_ptr_array_add(
                    values, g_ascii_strdown(info->language, (gssize)strcspn(info->language, "-_")));
        }
    }
}

static void put_settings(SbcJson *json, const SbcSettings *settings)
{
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++) {
        const SbcKeyInfo *info = sbc_key_info(key);
        g_autoptr(GPtrArray) values = sbc_settings_values(settings, key);
        if (!values->len && (key == SBC_KEY_TEXT || key == SBC_KEY_LANGUAGE))
            add_from_cap(values, settings, key);
        if (!values->len)
            continue;
        if (!sbc_key_is_list(key)) {
            sbc_json_string(json, info->name, values->pdata[0]);
            continue;
        }
        sbc_json_open(json, info->name, '[');
        for (unsigned i = 0; i < values->len; i++)
            sbc_json_string(json, NULL, values->pdata[i]);
        sbc_json_close(json, ']');
    }
    const SbcCapMessage *cap = sbc_settings_first_cap(settings);
    if (cap) {
        sbc_json_open(json, "cap", '{');
        put_date(json, "sent", true, cap->infos->begins);
        put_date(json, "expires", cap->infos->expires != SBC_NEVER, cap->infos->expires);
        sbc_json_close(json, '}');
    }
}

static void put_frames(SbcJson *json, SbcPart frames)
{
    if (!frames.first)
        return;
    sbc_json_open_line(json, "frames", '[');
    sbc_json_number(json, NULL, frames.first);
    sbc_json_number(json, NULL, frames.last);
    sbc_json_close(json, ']');
}

static void put_request(SbcJson *json, SbcView *view)
{
    static const char *const chosen_by[] = {
        [SBC_CHOSEN_NOT] = NULL,           [SBC_CHOSEN_BY_OPTION] = "option",
        [SBC_CHOSEN_BY_PLAN] = "plan",     [SBC_CHOSEN_BY_MARKER] = "marker",
        [SBC_CHOSEN_BY_FOLDER] = "folder", [SBC_CHOSEN_BY_FILE_NAME] = "file-name",
    };
    const SbcSubject *subject = view->subject;
    sbc_json_string(json, "test_case", subject->test_case ? subject->test_case->id : NULL);
    sbc_json_string(json, "chosen_by", chosen_by[subject->chosen]);
    sbc_json_number_if(json, "iteration", subject->iteration, subject->iteration);
    put_frames(json, view->summary->frames);
    sbc_json_open_line(json, "settings", '{');
    if (subject->settings)
        put_settings(json, subject->settings);
    sbc_json_close(json, '}');
}

static void put_unjudged(SbcJson *json, SbcView *view, const SbcUnjudged *unjudged)
{
    sbc_json_open_line(json, NULL, '{');
    sbc_json_message(json, view, unjudged->first);
    sbc_json_string(json, "summary", sbc_message_gist(view, unjudged->first));
    sbc_json_number(json, "message_count", unjudged->message_count);
    put_account(json, view, unjudged->first);
    sbc_json_close(json, '}');
}

static void put_other_messages(SbcJson *json, SbcView *view, const SbcOutcome *outcome)
{
    sbc_json_open(json, "other_messages", '[');
    for (size_t i = 0; i < outcome->event_count; i++) {
        if (outcome->homes[outcome->events[i]->position])
            continue;
        sbc_json_open_line(json, NULL, '{');
        sbc_json_message(json, view, outcome->events[i]);
        put_account(json, view, outcome->events[i]);
        sbc_json_close(json, '}');
    }
    sbc_json_close(json, ']');
}

static void put_capture(GString *out, SbcView *view)
{
    static const SbcOutcome nothing;
    const SbcOutcome *outcome = view->outcome ? view->outcome : &nothing;
    SbcJson json = sbc_json_begin_capture(out, view);
    put_request(&json, view);
    sbc_json_string(&json, "verdict", sbc_standing_name(view->summary->standing));
    put_counts(&json, outcome->counts);
    put_checks(&json, outcome->findings, outcome->finding_count);
    sbc_json_open(&json, "runs", '[');
    for (size_t i = 0; i < outcome->run_count; i++)
        put_run(&json, view, &outcome->runs[i]);
    sbc_json_close(&json, ']');
    sbc_json_open(&json, "unjudged", '[');
    for (size_t i = 0; i < outcome->unjudged_count; i++)
        put_unjudged(&json, view, &outcome->unjudged[i]);
    sbc_json_close(&json, ']');
    put_other_messages(&json, view, outcome);
    sbc_json_close(&json, '}');
}

static void put_cell(SbcJson *json, const SbcCoverageCell *cell)
{
    sbc_json_open_line(json, NULL, '{');
    sbc_json_number_if(json, "iteration", cell->iteration, cell->iteration);
    sbc_json_string(json, "name", cell->name);
    sbc_json_string(json, "status", sbc_standing_name(cell->standing));
    sbc_json_close(json, '}');
}

static void put_attempt(SbcJson *json, const SbcAttempt *attempt)
{
    sbc_json_open_line(json, NULL, '{');
    sbc_json_number_if(json, "iteration", attempt->iteration, attempt->iteration);
    sbc_json_string(json, "verdict", sbc_standing_name(attempt->standing));
    sbc_json_string(json, "file", attempt->file);
    put_frames(json, attempt->frames);
    sbc_json_number_if(json, "run", attempt->run, attempt->run);
    put_date(json, "time", attempt->time != SBC_NEVER, attempt->time);
    sbc_json_bool(json, "closed", attempt->is_closed);
    sbc_json_close(json, '}');
}

static void put_coverage(SbcJson *json, const SbcWhole *whole)
{
    g_autoptr(SbcCoverage) coverage = sbc_coverage_new(&whole->summary, &whole->options);
    sbc_json_open(json, "coverage", '[');
    for (size_t i = 0; i < coverage->row_count; i++) {
        const SbcCoverageRow *row = &coverage->rows[i];
        if (!row->is_agreed)
            continue;
        sbc_json_open(json, NULL, '{');
        sbc_json_string(json, "test_case", row->test_case->id);
        sbc_json_bool(json, "complete", row->complete);
        sbc_json_open(json, "iterations", '[');
        for (size_t j = 0; j < row->cell_count; j++)
            put_cell(json, &row->cells[j]);
        sbc_json_close(json, ']');
        sbc_json_open(json, "attempts", '[');
        for (size_t j = 0; j < row->attempt_count; j++)
            put_attempt(json, &row->attempts[j]);
        sbc_json_close(json, ']');
        sbc_json_close(json, '}');
    }
    sbc_json_close(json, ']');
}

static void put_record(SbcJson *json, const SbcWhole *whole)
{
    sbc_json_open(json, "record", '{');
    for (guint i = 0; i < whole->summary.record->len; i++) {
        const SbcRecordEntry *entry = &g_array_index(whole->summary.record, SbcRecordEntry, i);
        sbc_json_string(json, entry->label, entry->values->str);
    }
    sbc_json_close(json, '}');
    sbc_json_open(json, "inputs", '[');
    for (size_t i = 0; i < whole->options.input_count; i++) {
        const SbcInput *input = &whole->options.inputs[i];
        sbc_json_open_line(json, NULL, '{');
        sbc_json_string(json, "kind", input->kind);
        sbc_json_string(json, "file", input->path);
        sbc_json_string(json, "sha256", input->sha256);
        sbc_json_close(json, '}');
    }
    sbc_json_close(json, ']');
}

static void put_defects(SbcJson *json, const SbcSummary *summary)
{
    g_autoptr(GArray) defects = sbc_open_defects(summary->failures);
    sbc_json_open(json, "defects", '[');
    for (guint i = 0; i < defects->len; i++) {
        const SbcDefect *defect = &g_array_index(defects, SbcDefect, i);
        sbc_json_open_line(json, NULL, '{');
        sbc_json_string(json, "node", defect->first->node);
        sbc_json_string(json, "id", defect->first->check_id);
        sbc_json_string(json, "says", defect->first->says);
        sbc_json_number(json, "count", defect->count);
        sbc_json_open(json, "test_cases", '[');
        for (guint k = 0; k < defect->cases->len; k++)
            sbc_json_string(json, NULL, ((const SbcCase *)defect->cases->pdata[k])->id);
        sbc_json_close(json, ']');
        sbc_json_close(json, '}');
    }
    sbc_json_close(json, ']');
}

static void put_closing(GString *out, const SbcWhole *whole)
{
    const SbcTotals *totals = &whole->summary.totals;
    SbcJson json = sbc_json_after_captures(out, whole);
    put_record(&json, whole);
    if (whole->options.batch) {
        put_coverage(&json, whole);
        put_defects(&json, &whole->summary);
    }
    sbc_json_open_line(&json, "summary", '{');
    for (SbcStanding standing = SBC_PASSED; standing <= SBC_UNREADABLE; standing++)
        sbc_json_number(&json, sbc_standing_name(standing), totals->captures[standing]);
    sbc_json_close(&json, '}');
    put_counts(&json, totals->findings);
    sbc_json_string(&json, "verdict", sbc_standing_name(sbc_summary_standing(&whole->summary)));
    sbc_json_end(&json);
}

const SbcRenderer sbc_json_renderer = {
    .streams = true,
    .open = sbc_json_begin,
    .capture = put_capture,
    .separator = ",",
    .close = put_closing,
};
