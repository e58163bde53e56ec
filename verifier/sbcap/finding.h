/* What one check found. Strings may hold any text: escape them where they are shown. */
#pragma once

#include "sbcap/schema.h"

/* A verdict is one of the first three, which rise in severity. */
typedef enum {
    SBC_PASS,
    SBC_INCONCLUSIVE,
    SBC_FAIL,
    SBC_WARN,
    SBC_UNCHECKED,
    SBC_MANUAL,
    SBC_WAIVED,
    SBC_NOTE,
    SBC_RESULT_LIMIT,
} SbcResult;

/* "pass", "inconclusive", "fail", "warn", "unchecked", "manual", "waived", "note". */
const char *sbc_result_name(SbcResult result);

/* From 0 for a pass, by way of note, manual, unchecked, waived, warn and inconclusive, to fail. */
int sbc_severity(SbcResult result);

static inline SbcResult sbc_worse(SbcResult a, SbcResult b)
{
    return sbc_severity(b) > sbc_severity(a) ? b : a;
}

/* What a check is about. The plugin has an expert item for each. */
typedef enum {
    SBC_ABOUT_PRESENCE, /* an IE is there that should not be, or the reverse */
    SBC_ABOUT_VALUE,
    SBC_ABOUT_ENCODING,   /* decoding, order, repetition, criticality */
    SBC_ABOUT_MISSING,    /* a message did not come; the blamed frame is its cause */
    SBC_ABOUT_UNEXPECTED, /* a message came that should not have */
    SBC_ABOUT_STIMULUS,   /* whether the case was exercised */
    SBC_ABOUT_CAPTURE,    /* the capture itself */
    SBC_ABOUT_CASE,       /* a manual check or a note */
} SbcTopic;

typedef struct {
    const char *id;   /* stable, such as "stop.Serial-Number.value" */
    const char *step; /* NULL if it belongs to none */
    const char *says; /* what is demanded, as a sentence with no full stop; never NULL */
    const char *expected, *actual; /* may be NULL */
    const char *advice; /* what to do, such as the setting that would check it; may be NULL */
    const char *source; /* the rule's file and line, or the standard's clause; may be NULL */
    const char *waiver; /* the reason, if it is waived */
    const char *remark; /* the tester's, on a manual check; may be NULL */
    uint32_t frames[2]; /* the frame blamed, then the one compared with; 0 for none */
    const uint32_t *more_frames; /* further frames with the same fault, up to a 0; or NULL */
    SbcResult result;
    SbcTopic topic;
    SbcIeId ie;
    SbcParty party; /* who is at fault */
    bool by_enbs;   /* a manual check that the eNBs' answers have passed: it is kept too */
    bool by_tester; /* a manual check with the tester's result: it is kept even if it passed */
} SbcFinding;
