/* What each format provides. */
#pragma once

#include "report/view.h"

/* In a rendered capture, this byte stands for the capture's number, which is not known until the
 * piece is added. No escape lets it through. */
#define SBC_CAPTURE_NUMBER "\001"

/* What is known of the report as a whole. */
typedef struct {
    SbcReportOptions options;
    SbcLedger ledger;
    char *rules_digest;
} SbcWhole;

typedef struct {
    bool streams; /* `open` does not read the ledger, so nothing has to be held back */
    void (*open)(GString *out, const SbcWhole *whole); /* may be NULL, as may `close` */
    void (*capture)(GString *out, SbcView *view);
    const char *separator; /* between captures */
    void (*close)(GString *out, const SbcWhole *whole);
} SbcWriter;

extern const SbcWriter sbc_text_writer;
extern const SbcWriter sbc_headline_writer;
extern const SbcWriter sbc_json_writer;
extern const SbcWriter sbc_junit_writer;
extern const SbcWriter sbc_html_writer;
extern const SbcWriter sbc_markdown_writer;
extern const SbcWriter sbc_csv_writer;
extern const SbcWriter sbc_text_messages_writer;
extern const SbcWriter sbc_json_messages_writer;
