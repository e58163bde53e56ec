/* What the outcomes say, sorted by the frame that is to show it. */
#pragma once

#include "judge/live.h"
#include "report/summary.h"

/* In the order in which a frame shows them. */
typedef enum {
    SBC_MARK_MESSAGE,    /* every message has one */
    SBC_MARK_STEP,       /* the message's place in a run */
    SBC_MARK_INDICATION, /* an indication that the message, a request, has brought about */
    SBC_MARK_S1AP,       /* a message about a warning; the mark's own `message` is NULL */
    SBC_MARK_FINDING,
} SbcMarkKind;

typedef struct {
    uint32_t frame;
    SbcMarkKind kind;
    const SbcNetMessage *message; /* NULL for a finding that is about none of the frame's */
    const SbcSubject *subject;    /* NULL for a message that is in no part to be judged */
    const SbcRun *run;            /* of a step, or of a finding that has one */
    unsigned run_number;          /* from 1 */
    SbcAccount account;           /* of a message that has an event */
    union {
        const SbcEvent *event; /* of a message (NULL if it is not judged), or the indication */
        size_t position;       /* of a step, among the run's messages */
        const SbcS1Event *s1_event;
        const SbcFinding *finding;
    };
} SbcMark;

/* The marks of one frame. Findings come last, the worst first. */
typedef struct {
    const SbcMark *first, *end;
    bool is_final;
    SbcStanding standing; /* of the whole capture, if they are final */
} SbcMarks;

/* Each replaces what `marks`, an array of SbcMark, holds. */

/* Of every frame. A finding goes on the frame that it blames, else on its run's first message.
 * With `unfinished`, the inconclusive ones are left out: more frames may settle them. */
void sbc_marks_of_subjects(GArray *marks, const SbcRecording *recording, const GPtrArray *subjects,
                           bool unfinished);

/* Of the frame just fed. All the news goes on it. */
void sbc_marks_of_update(GArray *marks, const SbcSubject *subject, const SbcLiveUpdate *update,
                         unsigned earlier_runs, uint32_t frame);

/* Of the frame's messages alone. */
void sbc_marks_of_recording(GArray *marks, const SbcRecording *recording, const SbcSubject *subject,
                            uint32_t frame);

SbcMarks sbc_marks_find(const GArray *marks, uint32_t frame);

/* Whether a result counts against a message. */
static inline bool sbc_is_problem(SbcResult result)
{
    return sbc_severity(result) >= sbc_severity(SBC_WAIVED);
}
