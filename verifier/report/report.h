/* Writes what judging found, in any format.
 *
 * One SbcReport is one output. A worker thread renders a capture into a section for each report and
 * can then free the capture; the main thread adds the sections in the order in which they should
 * appear. The same input gives the same bytes. */
#pragma once

#include "capture/capture.h"
#include "judge/judge.h"
#include "report/input.h"
#include "settings/settings.h"

#include <stdio.h>

typedef enum {
    SBC_FORMAT_TEXT,
    SBC_FORMAT_JSON,
    SBC_FORMAT_JUNIT,
    SBC_FORMAT_HTML,
    SBC_FORMAT_MARKDOWN,
    SBC_FORMAT_CSV,
    SBC_FORMAT_LIMIT,
} SbcFormat;

/* By name ("junit"), or by a file's extension (".xml"). The error lists the choices. */
bool sbc_format_named(const char *name, SbcFormat *format, GError **error);
bool sbc_format_of_file(const char *path, SbcFormat *format, GError **error);

typedef struct {
    SbcFormat format;
    const SbcRules *rules; /* they outlast the report */
    uint32_t types;        /* for coverage: bit n is set if alert type n applies; 0 if all do */
    const SbcSettings *campaign; /* `record`, `cases` and `attempts` of the whole; may be NULL */
    GHashTable *agreed;          /* the set of SbcCase that the coverage counts; NULL for all */
    const SbcInput *inputs;
    size_t input_count;
    bool batch;    /* a folder, a plan or several captures: add the summary and coverage */
    bool strict;   /* the captures were judged with --strict */
    bool verbose;  /* list the checks that passed too */
    bool quiet;    /* text only: a headline for each capture and nothing more */
    bool colour;   /* text only */
    bool messages; /* text and JSON only: the decoded messages instead of verdicts */
} SbcReportOptions;

/* Whether a later pass closes a failure. One capture alone always keeps its own verdict. */
static inline bool sbc_takes_latest(const SbcReportOptions *options)
{
    return options->batch && options->campaign &&
           options->campaign->attempts == SBC_ATTEMPTS_LATEST;
}

/* How a capture's test case was chosen. */
typedef enum {
    SBC_CHOSEN_NOT, /* the protocol checks alone */
    SBC_CHOSEN_BY_OPTION,
    SBC_CHOSEN_BY_PLAN,
    SBC_CHOSEN_BY_MARKER,
    SBC_CHOSEN_BY_FOLDER,
    SBC_CHOSEN_BY_FILE_NAME,
} SbcChosen;

typedef struct {
    const char *name; /* as the user gave it: any bytes */
    SbcCaptureInfo info;
} SbcSubjectFile;

/* One capture and all that is known of it. Nothing in it is kept once it is rendered. */
typedef struct {
    const SbcSubjectFile *files; /* at least one; several if they were merged, in that order */
    size_t file_count;
    const SbcCase *test_case; /* or NULL */
    SbcChosen chosen;
    unsigned iteration; /* the one asked for, or 0 */
    SbcPart part;
    const SbcSettings *settings; /* those in force; may be NULL beside an error */
    const SbcOutcome *outcome;   /* NULL if the capture could not be judged... */
    const char *error;           /* ...and then why, in one line */
} SbcSubject;

typedef struct SbcReport SbcReport;
typedef struct SbcReportSection SbcReportSection;

/* The caller owns `out`: it flushes it, and checks it for errors. Text, JSON and CSV are written
 * as sections are added; the formats that begin with a summary, when the report is finished. */
SbcReport *sbc_report_new(const SbcReportOptions *options, FILE *out);
void sbc_report_free(SbcReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcReport, sbc_report_free)

/* Sets the option `batch`, before anything is rendered. */
void sbc_report_make_batch(SbcReport *report);

/* Whether it shows SbcCaptureInfo's `sha256`, and SbcRun's `findings` and `satisfies`. */
bool sbc_report_needs_hash(const SbcReport *report);
bool sbc_report_needs_runs(const SbcReport *report);

/* Safe to call from many threads, also during sbc_report_add(), each with its own subject. */
SbcReportSection *sbc_report_render(const SbcReport *report, const SbcSubject *subject);

/* For a section that will not be added. */
void sbc_report_section_free(SbcReportSection *section);

/* Takes the section, which this report rendered. */
void sbc_report_add(SbcReport *report, SbcReportSection *section);

/* Writes the rest, with the summary and the coverage. Call it once, after the last section. */
void sbc_report_finish(SbcReport *report);

/* Once it is finished: the worst verdict that no later pass has closed. A capture that could not be
 * judged counts as a failure. */
SbcResult sbc_report_verdict(const SbcReport *report);
