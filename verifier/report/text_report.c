/* The report for a terminal. */
#include "report/escape.h"
#include "report/provenance.h"
#include "report/text.h"
#include "report/text_summary.h"

#include <string.h>

static void put_headline(GString *out, SbcView *view)
{
    if (!view->outcome) {
        sbc_text_error(out, view);
        return;
    }
    sbc_text_paint(out, view->options, view->outcome->verdict, sbc_capture_headline(view));
    sbc_put_text(out, ": %s", view->summary->name);
    if (view->subject->test_case)
        sbc_put_text(out, " (%s)", sbc_case_words(view));
    g_string_append_c(out, '\n');
}

static void put_run_heading(GString *out, SbcView *view, size_t index)
{
    const SbcRun *run = &view->outcome->runs[index];
    const char *words = sbc_run_words(view, run);
    if (view->outcome->run_count == 1) {
        if (*words)
            sbc_put_text(out, "  Run 1, %s\n", words);
        return;
    }
    sbc_put_text(out, "\n  Run %zu of %zu: ", index + 1, view->outcome->run_count);
    sbc_text_paint(out, view->options, run->verdict, sbc_run_headline(view, run));
    if (run->message_count)
        sbc_put_text(out, "; from frame %u", run->messages[0].event->wire->frame);
    sbc_put_text(out, "%s%s\n", *words ? "; " : "", words);
}

static void put_provenance(GString *out, SbcView *view)
{
    const SbcSubject *subject = view->subject;
    for (size_t i = 0; i < subject->file_count; i++) {
        const SbcSubjectFile *file = &subject->files[i];
        g_string_append(out, "  Capture   ");
        if (subject->file_count > 1)
            sbc_put_text(out, "%s: ", file->name);
        sbc_put_text(out, "%s\n  SHA-256   %s\n", sbc_span_words(view, &file->info),
                     file->info.sha256);
    }
    sbc_put_text(out, "  Settings  %s\n", sbc_judging_words(view));
    const char *record =
        sbc_record_words(view, view->options->batch ? view->options->campaign : NULL);
    if (*record)
        sbc_put_text(out, "  Record    %s\n", record);
}

static void put_capture(GString *out, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    put_headline(out, view);
    if (!outcome)
        return;
    sbc_put_text(out, "  %s\n", sbc_case_title(view));
    size_t brief_length = out->len;
    for (size_t i = 0; i < outcome->run_count; i++) {
        put_run_heading(out, view, i);
        sbc_text_run(out, view, &outcome->runs[i]);
    }
    sbc_text_findings(out, view, outcome->findings, outcome->finding_count, SBC_PROBLEMS);
    if (!view->options->batch || view->options->verbose)
        sbc_text_remarks(out, view, NULL);
    else if (outcome->verdict != SBC_PASS)
        sbc_text_capture_notes(out, view);
    sbc_text_unjudged(out, view);
    if (strstr(out->str + brief_length - 1, "\n\n"))
        g_string_append_c(out, '\n');
    put_provenance(out, view);
}

static void put_closing(GString *out, const SbcWhole *whole)
{
    if (whole->options.batch) {
        sbc_text_summary(out, whole);
    } else if (!whole->summary.totals.captures[SBC_UNREADABLE]) {
        sbc_text_inputs(out, &whole->options, "Input     ");
        sbc_put_text(out, "  Judged by sbcheck " SBC_VERSION ", rules %s\n", whole->rules_sha256);
    }
}

const SbcRenderer sbc_text_renderer = {
    .streams = true,
    .capture = put_capture,
    .separator = "\n",
    .close = put_closing,
};

const SbcRenderer sbc_headline_renderer = {
    .streams = true,
    .capture = put_headline,
    .separator = "",
};
