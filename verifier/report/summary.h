/* The little that is kept of each capture once it is rendered, for the summary and the coverage. */
#pragma once

#include "report/defects.h"

/* Where a capture, an attempt or an iteration stands. The first four rise in severity. */
typedef enum {
    SBC_PASSED = SBC_PASS,
    SBC_UNDECIDED = SBC_INCONCLUSIVE,
    SBC_FAILED = SBC_FAIL,
    SBC_UNREADABLE,
    SBC_NOT_RUN,
    SBC_NOT_APPLICABLE,
    SBC_STANDING_LIMIT,
} SbcStanding;

/* "pass", "inconclusive", "fail", "error", "not-run", "not-applicable". */
const char *sbc_standing_name(SbcStanding standing);

/* The same for a sentence: "passed", "not yet run". */
const char *sbc_standing_words(SbcStanding standing);

/* That of its verdict, or SBC_UNREADABLE. */
SbcStanding sbc_subject_standing(const SbcSubject *subject);

/* One try at a test case: a run, or a capture in which none was found. */
typedef struct {
    const SbcCase *test_case;
    unsigned iteration; /* 0 if the case has none, or it cannot be told */
    SbcStanding standing;
    SbcTime time;     /* SBC_NEVER if unknown */
    unsigned run;     /* from 1; 0 for the capture as a whole */
    unsigned capture; /* from 1; it and the names are set once the capture is in the summary */
    const char *name, *file; /* as in SbcCaptureSummary */
    SbcPart frames;
    /* Interned, and parted by spaces: patterns for the checks that a pass left unmade, else the ids
     * of those that failed. */
    const char *checks;
    bool is_closed; /* by a later pass */
} SbcAttempt;

/* By case, iteration and time. */
int sbc_attempt_compare(const void *left, const void *right);

/* "failed", or "failed, closed". */
const char *sbc_attempt_words(const SbcAttempt *attempt);

typedef struct {
    unsigned captures[SBC_UNREADABLE + 1]; /* by standing */
    unsigned runs[SBC_FAILED + 1];         /* likewise, without `set_aside` */
    unsigned set_aside;                    /* runs that were set aside and show no fault */
    unsigned apart[SBC_UNREADABLE + 1];    /* captures with a standing that no run accounts for */
    unsigned findings[SBC_RESULT_LIMIT];
    unsigned passed_by_hand;
    unsigned caseless; /* captures that were judged with no case */
} SbcTotals;

/* What every headline says if there is no case. */
#define SBC_PROTOCOL_ONLY "only the protocol was checked"

/* How many manual checks of the run the tester has passed. */
unsigned sbc_passed_by_hand(const SbcRun *run);

/* Appends such as ", 2 passed by hand" to a headline, unless the count is 0. */
void sbc_headline_append_by_hand(GString *out, unsigned passed);

/* What a headline says after its verdict: "4 unchecked, 1 warning". */
const char *sbc_reservations(const char *headline);

typedef struct {
    char *check_id, *reason;
    unsigned count;
} SbcWaiverUse;

typedef struct {
    char *file;     /* its name, or those of all that were merged */
    SbcPart frames; /* of a part; else zeros */
    char *name;     /* both, for people */
    SbcStanding standing;
    SbcStanding own; /* from the findings about the capture as a whole */
    SbcTotals totals;
    GArray *attempts;  /* of SbcAttempt */
    GArray *waivers;   /* of SbcWaiverUse */
    GArray *failures;  /* of SbcFailure */
    GPtrArray *record; /* labels and values by turns */
    SbcCaptureInfo info;
} SbcCaptureSummary;

SbcCaptureSummary *sbc_capture_summary_new(const SbcSubject *subject);
void sbc_capture_summary_free(SbcCaptureSummary *capture);

/* A label of `record`. The rows of a plan may give it different values. */
typedef struct {
    char *label;
    GString *values; /* each once, parted by "; " */
    GHashTable *seen;
} SbcRecordEntry;

typedef struct {
    GPtrArray *names, *files; /* of the captures, in order */
    SbcTotals totals;
    GArray *attempts;
    GArray *waivers;
    GArray *failures;
    GArray *standings; /* of SbcStanding: each capture's, without what a later pass has closed */
    GArray *record;    /* of SbcRecordEntry */
    SbcTime earliest, latest; /* of all frames; in the wrong order if there is none */
    unsigned closed_attempts, closed_failures;
} SbcSummary;

void sbc_summary_init(SbcSummary *summary);
void sbc_summary_clear(SbcSummary *summary);
void sbc_summary_add(SbcSummary *summary, const SbcCaptureSummary *capture);

/* The worst of the captures, as the exit status ranks them. Nothing judged is no pass. */
SbcStanding sbc_summary_standing(const SbcSummary *summary);

/* Such as "12 captures: 9 passed, 2 failed, 1 unreadable". */
void sbc_summary_append_captures(GString *out, const SbcSummary *summary);

/* The headline of all captures together. */
void sbc_summary_append_headline(GString *out, const SbcSummary *summary);
