/* One capture while it is being rendered, and the words that all formats share. The strings that
 * these functions return last as long as the view, and are not escaped. */
#pragma once

#include "base/arena.h"
#include "base/text.h"
#include "judge/detail.h"
#include "report/summary.h"
#include "sbcap/pdu.h"

typedef struct {
    const SbcReportOptions *options;
    const SbcSubject *subject;
    const SbcOutcome *outcome; /* NULL if the capture is unreadable */
    const SbcCaptureSummary *summary;
    const char *rules_sha256;
    SbcArena *arena;
    GString *scratch;
    SbcDecoder *decoder;      /* made when first needed */
    const char **node_labels; /* likewise */
} SbcView;

SbcView sbc_view_make(const SbcReportOptions *options, const SbcSubject *subject,
                      const SbcCaptureSummary *summary, const char *rules_sha256);
void sbc_view_clear(SbcView *view);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SbcView, sbc_view_clear)

/* Returns what has been appended to `scratch`, and empties it. */
const char *sbc_view_keep(SbcView *view);

/* It lasts until the view decodes another. */
const SbcPdu *sbc_view_decode(SbcView *view, const SbcEvent *event);

/* sbc_run_detail(), with what the tester has entered for the manual checks. */
SbcRunDetail *sbc_view_detail(const SbcView *view, const SbcRun *run);

/* Whether a reader is better served by less about each run that passed. */
bool sbc_view_is_crowded(const SbcView *view);

/* "PASS, 4 unchecked", or "ERROR". */
const char *sbc_capture_headline(SbcView *view);
const char *sbc_run_headline(SbcView *view, const SbcRun *run);

/* Why the capture is unreadable, without its name in front. */
const char *sbc_error_words(const SbcView *view);

/* The case's id, or "protocol checks". */
const char *sbc_case_words(const SbcView *view);

/* "STOP-8: its title (named by the folder)". */
const char *sbc_case_title(SbcView *view);

/* "iteration 3: severe; option 1: its title"; "" if there is nothing to say. */
const char *sbc_run_words(SbcView *view, const SbcRun *run);

/* "START-1, START-3", or NULL. */
const char *sbc_satisfies_words(SbcView *view, const SbcRun *run);

/* A display filter for the run's messages and the frames that it blames. */
const char *sbc_run_filter(SbcView *view, const SbcRun *run);

/* "4370/0x4030, presidential, en, 1 page, 3 cells, every 60 s until stopped". */
const char *sbc_alert_words(SbcView *view, const SbcAlertSummary *alert);

/* "frame 9, Stop-Warning-Request 4370/0x4030, and 1 more message: the reason". */
const char *sbc_unjudged_words(SbcView *view, const SbcUnjudged *unjudged);

const char *sbc_message_name(const SbcEvent *event);
const char *sbc_message_gist(SbcView *view, const SbcEvent *event);
const SbcFlow *sbc_message_flow(const SbcView *view, const SbcEvent *event);

/* Since the first frame, as in Wireshark's Time column. */
SbcTime sbc_message_time(const SbcView *view, const SbcEvent *event);

/* Seconds to the millisecond: "120.004". */
const char *sbc_seconds_words(SbcView *view, SbcTime duration);

/* "CBC", or "MME2" if the capture has several. */
const char *sbc_node_label(SbcView *view, uint32_t node);

/* The node's first address; "" if the capture gives none. */
const char *sbc_node_address(SbcView *view, uint32_t node);
