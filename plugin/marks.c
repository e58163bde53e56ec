#include "marks.h"

#include <string.h>

static const uint8_t ranks[SBC_RESULT_LIMIT] = {
    [SBC_FAIL] = 0,      [SBC_INCONCLUSIVE] = 1, [SBC_WARN] = 2, [SBC_WAIVED] = 3,
    [SBC_UNCHECKED] = 4, [SBC_MANUAL] = 5,       [SBC_NOTE] = 6, [SBC_PASS] = 7,
};

static int compare_marks(const void *left, const void *right)
{
    const SbcMark *a = left;
    const SbcMark *b = right;
    if (a->frame != b->frame)
        return a->frame < b->frame ? -1 : 1;
    if (a->kind != b->kind)
        return (int)a->kind - (int)b->kind;
    return a->kind == SBC_MARK_FINDING ? ranks[a->finding->result] - ranks[b->finding->result] : 0;
}

static void add(GArray *marks, SbcMark mark)
{
    g_array_append_val(marks, mark);
}

static SbcMark mark_on(const SbcEvent *event, SbcMarkKind kind)
{
    return (SbcMark){ .frame = event->wire->frame, .kind = kind, .message = event->wire };
}

/* Frame 0 stands for every frame. */
static bool is_on(const SbcEvent *event, uint32_t frame)
{
    return frame == 0 || event->wire->frame == frame;
}

static void mark_messages(GArray *marks, const SbcOutcome *outcome, uint32_t frame)
{
    for (size_t i = 0; i < outcome->event_count; i++) {
        const SbcEvent *event = outcome->events[i];
        if (is_on(event, frame)) {
            SbcMark mark = mark_on(event, SBC_MARK_MESSAGE);
            mark.event = event;
            add(marks, mark);
        }
        bool is_indication =
            event->kind == SBC_START_INDICATION || event->kind == SBC_STOP_INDICATION;
        if (is_indication && event->request && is_on(event->request, frame)) {
            SbcMark mark = mark_on(event->request, SBC_MARK_INDICATION);
            mark.event = event;
            add(marks, mark);
        }
    }
    for (size_t i = 0; i < outcome->unjudged_count; i++) {
        if (is_on(outcome->unjudged[i].first, frame)) {
            SbcMark mark = mark_on(outcome->unjudged[i].first, SBC_MARK_UNJUDGED);
            mark.reason = outcome->unjudged[i].reason;
            add(marks, mark);
        }
    }
}

static void mark_steps(GArray *marks, const SbcRun *run, unsigned number, uint32_t frame)
{
    for (size_t i = 0; i < run->message_count; i++) {
        if (!is_on(run->messages[i].event, frame))
            continue;
        SbcMark mark = mark_on(run->messages[i].event, SBC_MARK_STEP);
        mark.run = run;
        mark.run_number = number;
        mark.position = i;
        add(marks, mark);
    }
}

static void mark_finding(GArray *marks, const SbcFinding *finding, const SbcRun *run,
                         unsigned number, uint32_t frame)
{
    add(marks, (SbcMark){ .frame = frame,
                          .kind = SBC_MARK_FINDING,
                          .run = run,
                          .run_number = number,
                          .finding = finding });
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
static void mark_findings(GArray *marks, const SbcFinding *findings, size_t count, SbcMark fallback,
                          bool unfinished)
{
    for (const SbcFinding *finding = findings; count > 0; finding++, count--) {
        uint32_t frame = finding->frames[0] ? finding->frames[0] : fallback.frame;
        if (frame && !(unfinished && finding->result == SBC_INCONCLUSIVE))
            mark_finding(marks, finding, fallback.run, fallback.run_number, frame);
    }
}

void sbc_marks_of_outcome(GArray *marks, const SbcOutcome *outcome, bool unfinished)
{
    g_array_set_size(marks, 0);
    mark_messages(marks, outcome, 0);
    uint32_t first = outcome->event_count ? outcome->events[0]->wire->frame : 0;
    mark_findings(marks, outcome->findings, outcome->finding_count, (SbcMark){ .frame = first },
                  unfinished);
    for (unsigned i = 0; i < outcome->run_count; i++) {
        const SbcRun *run = &outcome->runs[i];
        SbcMark fallback = {
            .frame = run->message_count ? run->messages[0].event->wire->frame : first,
            .run = run,
            .run_number = i + 1,
        };
        mark_steps(marks, run, i + 1, 0);
        mark_findings(marks, run->findings, run->finding_count, fallback, unfinished);
    }
    settle(marks);
}

void sbc_marks_of_update(GArray *marks, const SbcLiveUpdate *update, uint32_t frame)
{
    const SbcOutcome *outcome = update->outcome;
    g_array_set_size(marks, 0);
    mark_messages(marks, outcome, frame);
    for (size_t i = 0; i < outcome->run_count; i++)
        mark_steps(marks, &outcome->runs[i], update->run_numbers[i], frame);
    for (size_t i = 0; i < update->news_count; i++) {
        const SbcRun *run = update->news[i].run;
        unsigned number = run ? update->run_numbers[run - outcome->runs] : 0;
        mark_finding(marks, update->news[i].finding, run, number, frame);
    }
    settle(marks);
}

void sbc_marks_of_recording(GArray *marks, const SbcRecording *recording, uint32_t frame)
{
    g_array_set_size(marks, 0);
    size_t count = sbc_recording_count(recording);
    size_t low = 0;
    for (size_t high = count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (sbc_recording_message(recording, middle)->frame < frame)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < count && sbc_recording_message(recording, low)->frame == frame; low++) {
        add(marks, (SbcMark){ .frame = frame,
                              .kind = SBC_MARK_MESSAGE,
                              .message = sbc_recording_message(recording, low) });
    }
}

SbcMarks sbc_marks_find(const GArray *marks, uint32_t frame)
{
    guint low = 0;
    for (guint high = marks->len; low < high;) {
        guint middle = low + (high - low) / 2;
        if (g_array_index(marks, SbcMark, middle).frame < frame)
            low = middle + 1;
        else
            high = middle;
    }
    guint end = low;
    while (end < marks->len && g_array_index(marks, SbcMark, end).frame == frame)
        end++;
    if (end == low)
        return (SbcMarks){ 0 };
    const SbcMark *first = &g_array_index(marks, SbcMark, low);
    return (SbcMarks){ .first = first, .end = first + (end - low) };
}
