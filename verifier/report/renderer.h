/* What each format provides. */
#pragma once

#include "report/view.h"

/* In a rendered capture, this byte stands for the capture's number, which is not known until the
 * section is added. No escape lets it through. */
#define SBC_CAPTURE_NUMBER "\001"

/* What is known of the report as a whole. */
typedef struct {
    SbcReportOptions options;
    SbcSummary summary;
    char *rules_sha256;
} SbcWhole;

/* Whether there is a coverage to tell of. */
static inline bool sbc_whole_is_campaign(const SbcWhole *whole)
{
    return whole->options.batch && whole->summary.attempts->len > 0;
}

typedef struct {
    bool streams; /* `open` does not read the summary, so nothing has to be held back */
    void (*open)(GString *out, const SbcWhole *whole); /* may be NULL, as may `close` */
    void (*capture)(GString *out, SbcView *view);
    const char *separator; /* between captures */
    void (*close)(GString *out, const SbcWhole *whole);
} SbcRenderer;

extern const SbcRenderer sbc_text_renderer;
extern const SbcRenderer sbc_headline_renderer;
extern const SbcRenderer sbc_json_renderer;
extern const SbcRenderer sbc_junit_renderer;
extern const SbcRenderer sbc_html_renderer;
extern const SbcRenderer sbc_markdown_renderer;
extern const SbcRenderer sbc_csv_renderer;
extern const SbcRenderer sbc_text_messages_renderer;
extern const SbcRenderer sbc_json_messages_renderer;
