#include "marks.h"

#include "base/order.h"

#include <string.h>

static int compare_marks(const void *left, const void *right)
{
    const SbcMark *a = left;
    const SbcMark *b = right;
    if (a->frame != b->frame)
        return a->frame < b->frame ? -1 : 1;
    if (a->kind != b->kind)
        return (int)a->kind - (int)b->kind;
    return a->kind == SBC_MARK_FINDING
               ? sbc_severity(b->finding->result) - sbc_severity(a->finding->result)
               : 0;
}

static void add(GArray *marks, SbcMark mark)
{
    g_array_append_val(marks, mark);
}

/* The marks of one subject, or of one of its runs, while they are made. */
typedef struct {
    GArray *marks;
    SbcMark model;
    uint32_t frame; /* 0 stands for every frame */
} Marking;

static bool is_on(const Marking *marking, const SbcEvent *event)
{
    return marking->frame == 0 || event->wire->frame == marking->frame;
}

/* The mark lasts until the next is added. */
static SbcMark *mark_on(const Marking *marking, const SbcNetMessage *message, SbcMarkKind kind)
{
    SbcMark mark = marking->model;
    mark.frame = message->frame;
    mark.kind = kind;
    mark.message = message;
    add(marking->marks, mark);
    return &g_array_index(marking->marks, SbcMark, marking->marks->len - 1);
}

static void mark_s1ap(const Marking *marking)
{
    const SbcSubject *subject = marking->model.subject;
    const SbcS1Trace *s1 = subject->outcome->s1;
    for (size_t i = sbc_s1_events_from(s1, MAX(marking->frame, subject->part.first));
         i < s1->event_count && sbc_part_has(subject->part, sbc_s1_frame(&s1->events[i])); i++) {
        if (s1->events[i].message->twin.kind == SBC_UNKNOWN_MESSAGE)
            continue;
        SbcMark *mark = mark_on(marking, s1->events[i].wire, SBC_MARK_S1AP);
        mark->message = NULL;
        mark->s1_event = &s1->events[i];
    }
}

static void mark_links(const Marking *marking)
{
    const SbcSubject *subject = marking->model.subject;
    const SbcOutcome *outcome = subject->outcome;
    for (size_t i = 0; i < outcome->event_count; i++) {
        const SbcEvent *event = outcome->events[i];
        bool is_indication =
            event->kind == SBC_START_INDICATION || event->kind == SBC_STOP_INDICATION;
        if (is_indication && event->request && is_on(marking, event->request) &&
            sbc_part_has(subject->part, event->request->wire->frame))
            mark_on(marking, event->request->wire, SBC_MARK_INDICATION)->event = event;
    }
    if (outcome->s1)
        mark_s1ap(marking);
}

static Marking for_run(Marking marking, const SbcRun *run, unsigned number)
{
    marking.model.run = run;
    marking.model.run_number = number;
    return marking;
}

static void mark_steps(Marking marking)
{
    const SbcRun *run = marking.model.run;
    for (size_t i = 0; i < run->message_count; i++) {
        if (is_on(&marking, run->messages[i].event))
            mark_on(&marking, run->messages[i].event->wire, SBC_MARK_STEP)->position = i;
    }
}

static void mark_finding(Marking marking, const SbcFinding *finding, uint32_t frame)
{
    marking.model.frame = frame;
    marking.model.kind = SBC_MARK_FINDING;
    marking.model.finding = finding;
    add(marking.marks, marking.model);
}

/* A finding names a frame, which may bundle several messages: its run and step tell which. */
static const SbcNetMessage *message_of(const SbcMark *mark, const SbcMark *first_of_frame)
{
    const SbcFinding *finding = mark->finding;
    if (finding->frames[0] && finding->frames[0] != mark->frame)
        return NULL;
    const SbcNetMessage *best = NULL;
    int best_fit = -1;
    for (const SbcMark *at = first_of_frame; at->kind <= SBC_MARK_STEP; at++) {
        int fit = 0;
        if (at->kind == SBC_MARK_STEP && at->run == mark->run) {
            const SbcRunMessage *taken = &at->run->messages[at->position];
            fit = 1 + (sbc_ie_spec(taken->event->kind, finding->ie) != NULL) +
                  2 * (g_strcmp0(taken->step, finding->step) == 0);
        }
        if (fit > best_fit) {
            best = at->message;
            best_fit = fit;
        }
    }
    return best;
}

static void settle(GArray *marks)
{
    g_array_sort(marks, compare_marks); /* stable */
    const SbcMark *first = NULL;
    for (guint i = 0; i < marks->len; i++) {
        SbcMark *mark = &g_array_index(marks, SbcMark, i);
        if (!first || first->frame != mark->frame)
            first = mark;
        if (mark->kind == SBC_MARK_FINDING)
            mark->message = message_of(mark, first);
    }
}

/* With no frame and no fallback, as in a capture with no SBc-AP, only the summary shows it. */
static void mark_findings(Marking marking, const SbcFinding *findings, size_t count,
                          uint32_t fallback, bool unfinished)
{
    for (const SbcFinding *finding = findings; count > 0; finding++, count--) {
        uint32_t frame = finding->frames[0] ? finding->frames[0] : fallback;
        if (!frame || (unfinished && finding->result == SBC_INCONCLUSIVE))
            continue;
        mark_finding(marking, finding, frame);
        for (const uint32_t *more = finding->more_frames; more && *more; more++)
            mark_finding(marking, finding, *more);
    }
}

/* The marks begin with that of each message. It goes to the part that it lies in, unless it is a
 * late reply in a run of the part before. Returns the part's first frame with a message, or 0. */
static uint32_t claim_messages(GArray *marks, const SbcSubject *subject)
{
    const SbcOutcome *outcome = subject->outcome;
    uint32_t first = 0;
    for (size_t i = 0; i < outcome->event_count; i++) {
        const SbcEvent *event = outcome->events[i];
        SbcMark *mark = &g_array_index(marks, SbcMark, event->wire->index);
        if (mark->subject != subject)
            continue;
        mark->event = event;
        mark->account = sbc_account_of(outcome, event);
        first = first ? first : mark->frame;
    }
    for (const SbcRun *run = outcome->runs; run < outcome->runs + outcome->run_count; run++) {
        for (size_t i = 0; i < run->message_count; i++) {
            SbcMark *mark = &g_array_index(marks, SbcMark, run->messages[i].event->wire->index);
            if (!mark->event) {
                mark->subject = subject;
                mark->event = run->messages[i].event;
                mark->account = sbc_account_of(outcome, mark->event);
            }
        }
    }
    return first;
}

static void mark_recording(GArray *marks, const SbcRecording *recording, const GPtrArray *subjects)
{
    guint next = 0;
    for (size_t i = 0; i < sbc_recording_count(recording); i++) {
        const SbcNetMessage *message = sbc_recording_message(recording, i);
        while (next < subjects->len &&
               ((const SbcSubject *)subjects->pdata[next])->part.first <= message->frame)
            next++;
        const SbcSubject *subject = next ? subjects->pdata[next - 1] : NULL;
        Marking marking = {
            marks,
            { .subject = subject && sbc_part_has(subject->part, message->frame) ? subject : NULL },
            0
        };
        mark_on(&marking, message, SBC_MARK_MESSAGE);
    }
}

void sbc_marks_of_subjects(GArray *marks, const SbcRecording *recording, const GPtrArray *subjects,
                           bool unfinished)
{
    g_array_set_size(marks, 0);
    mark_recording(marks, recording, subjects);
    unsigned number = 0;
    for (guint n = 0; n < subjects->len; n++) {
        const SbcSubject *subject = subjects->pdata[n];
        const SbcOutcome *outcome = subject->outcome;
        if (!outcome)
            continue;
        Marking whole = { marks, { .subject = subject }, 0 };
        uint32_t first = claim_messages(marks, subject);
        mark_links(&whole);
        mark_findings(whole, outcome->findings, outcome->finding_count, first, unfinished);
        for (size_t i = 0; i < outcome->run_count; i++) {
            const SbcRun *run = &outcome->runs[i];
            Marking marking = for_run(whole, run, ++number);
            mark_steps(marking);
            mark_findings(marking, run->findings, run->finding_count,
                          run->message_count ? run->messages[0].event->wire->frame : first,
                          unfinished);
        }
    }
    settle(marks);
}

void sbc_marks_of_update(GArray *marks, const SbcSubject *subject, const SbcLiveUpdate *update,
                         unsigned earlier_runs, uint32_t frame)
{
    const SbcOutcome *outcome = update->outcome;
    Marking whole = { g_array_set_size(marks, 0), { .subject = subject }, frame };
    for (size_t i = 0; i < outcome->event_count; i++) {
        if (!is_on(&whole, outcome->events[i]))
            continue;
        SbcMark *mark = mark_on(&whole, outcome->events[i]->wire, SBC_MARK_MESSAGE);
        mark->event = outcome->events[i];
        mark->account = sbc_account_of(outcome, mark->event);
    }
    mark_links(&whole);
    for (size_t i = 0; i < outcome->run_count; i++)
        mark_steps(for_run(whole, &outcome->runs[i], earlier_runs + update->run_numbers[i]));
    for (size_t i = 0; i < update->news_count; i++) {
        const SbcRun *run = update->news[i].run;
        unsigned number = run ? earlier_runs + update->run_numbers[run - outcome->runs] : 0;
        mark_finding(for_run(whole, run, number), update->news[i].finding, frame);
    }
    settle(marks);
}

void sbc_marks_of_recording(GArray *marks, const SbcRecording *recording, const SbcSubject *subject,
                            uint32_t frame)
{
    Marking marking = { g_array_set_size(marks, 0), { .subject = subject }, frame };
    size_t count = sbc_recording_count(recording);
    size_t low = SBC_BISECT(i, count, sbc_recording_message(recording, i)->frame < frame);
    for (; low < count && sbc_recording_message(recording, low)->frame == frame; low++)
        mark_on(&marking, sbc_recording_message(recording, low), SBC_MARK_MESSAGE);
}

SbcMarks sbc_marks_find(const GArray *marks, uint32_t frame)
{
    size_t low = SBC_BISECT(i, marks->len, g_array_index(marks, SbcMark, i).frame < frame);
    size_t end = low;
    while (end < marks->len && g_array_index(marks, SbcMark, end).frame == frame)
        end++;
    if (end == low)
        return (SbcMarks){ 0 };
    const SbcMark *first = &g_array_index(marks, SbcMark, low);
    return (SbcMarks){ .first = first, .end = first + (end - low) };
}
