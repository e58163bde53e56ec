#include "report/enbs.h"

#include "base/order.h"
#include "report/grouping.h"

enum {
    MOST_AT_FAULT = 3,
};

SbcSet sbc_run_confirmed(SbcView *view, const SbcRun *run, SbcKind kind)
{
    const SbcS1Trace *s1 = view->outcome->s1;
    g_autoptr(GPtrArray) all = g_ptr_array_new();
    bool is_shown = false;
    for (size_t i = 0; s1 && s1->forwards && i < run->message_count; i++) {
        const SbcEvent *event = run->messages[i].event;
        if (event->kind != kind || !s1->enbs_of[event->pair->mme])
            continue;
        is_shown = true;
        if (sbc_s1_links(s1, event)->forwards)
            g_ptr_array_extend(all, sbc_s1_links(s1, event)->forwards, NULL, NULL);
    }
    return is_shown ? sbc_s1_confirmed(view->arena, all) : (SbcSet){ .kind = SBC_SET_ABSENT };
}

const char *sbc_confirmed_words(SbcView *view, const SbcRun *run)
{
    if (!view->outcome->s1)
        return NULL;
    SbcSet start = sbc_run_confirmed(view, run, SBC_START_REQUEST);
    SbcSet stop = sbc_run_confirmed(view, run, SBC_STOP_REQUEST);
    bool starts = start.kind != SBC_SET_ABSENT, stops = stop.kind != SBC_SET_ABSENT;
    if (!starts && !stops)
        return NULL;
    unsigned count = starts ? start.count : stop.count;
    g_string_append_printf(view->scratch, "The eNBs confirmed the %s in %u cell%s",
                           starts ? "start" : "stop", count, sbc_plural(count));
    if (starts && stops)
        g_string_append_printf(view->scratch, " and the stop in %u", stop.count);
    return sbc_view_keep(view);
}

/* ---- Lines ---- */

typedef struct {
    SbcView *view;
    const SbcS1Trace *s1;
    GHashTable *blamed; /* from a frame to the worst result */
    GPtrArray *at_fault;
    GArray *lines;
} Lister;

static SbcResult result_of(const Lister *lister, uint32_t frame)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(lister->blamed, GUINT_TO_POINTER(frame)));
}

static void blame(const Lister *lister, const SbcFinding *finding, uint32_t frame)
{
    g_hash_table_insert(lister->blamed, GUINT_TO_POINTER(frame),
                        GUINT_TO_POINTER(sbc_worse(result_of(lister, frame), finding->result)));
    size_t index = sbc_s1_events_from(lister->s1, frame);
    if (finding->party != SBC_ENB || index == lister->s1->event_count)
        return;
    SbcEnb *enb = lister->s1->events[index].enb;
    if (lister->at_fault->len < MOST_AT_FAULT && !g_ptr_array_find(lister->at_fault, enb, NULL))
        g_ptr_array_add(lister->at_fault, enb);
}

static void blame_all(const Lister *lister, const SbcRun *run, unsigned results)
{
    for (const SbcFinding *at = run->findings; at < run->findings + run->finding_count; at++) {
        if (!(results & SBC_ONLY(at->result)) || !at->frames[0])
            continue;
        blame(lister, at, at->frames[0]);
        for (const uint32_t *frame = at->more_frames; frame && *frame; frame++)
            blame(lister, at, *frame);
    }
}

static const char *gist_of(const Lister *lister, const SbcS1Line *line, unsigned count,
                           size_t cells)
{
    GString *gist = lister->view->scratch;
    bool is_request = sbc_s1_is_request(line->first);
    if (!line->own) {
        g_string_append(gist, is_request ? "to " : "from ");
        if (count == 1)
            sbc_s1_append_enb(gist, lister->s1, line->first->enb);
        else
            g_string_append_printf(gist, "%u eNBs", count);
    }
    if (!is_request)
        g_string_append_printf(gist, "%s%zu cell%s", gist->len ? ", " : "", cells,
                               sbc_plural(cells));
    return sbc_view_keep(lister->view);
}

/* One line for those of the events, or of their `responses`, that are of `own` or of the others. */
static void add_line(const Lister *lister, const SbcS1Event *const *events, size_t event_count,
                     bool responses, const SbcEnb *own)
{
    SbcS1Line line = { .own = own };
    unsigned count = 0;
    size_t cells = 0;
    for (size_t i = 0; i < event_count; i++) {
        const SbcS1Event *event = responses ? events[i]->response : events[i];
        if (!event ||
            (own ? event->enb != own : g_ptr_array_find(lister->at_fault, event->enb, NULL)))
            continue;
        if (!line.first || sbc_s1_frame(event) < sbc_s1_frame(line.first))
            line.first = event;
        line.result = sbc_worse(line.result, result_of(lister, sbc_s1_frame(event)));
        count++;
        cells += sbc_s1_cells(event).count;
    }
    if (!line.first)
        return;
    line.gist = gist_of(lister, &line, count, cells);
    g_array_append_val(lister->lines, line);
}

static void add_lines(const Lister *lister, const SbcS1Event *const *events, size_t count)
{
    for (size_t i = 0; i <= lister->at_fault->len; i++) {
        const SbcEnb *own = i ? lister->at_fault->pdata[i - 1] : NULL;
        add_line(lister, events, count, false, own);
        add_line(lister, events, count, true, own);
    }
}

static int by_frame(gconstpointer a, gconstpointer b)
{
    uint32_t x = sbc_s1_frame(((const SbcS1Line *)a)->first);
    uint32_t y = sbc_s1_frame(((const SbcS1Line *)b)->first);
    return SBC_COMPARE(x, y);
}

GArray *sbc_s1_lines(SbcView *view, const SbcRun *run, const GArray *lines, GPtrArray *at_fault)
{
    g_autoptr(GHashTable) blamed = g_hash_table_new(NULL, NULL);
    Lister lister = { view, view->outcome->s1, blamed, at_fault,
                      g_array_new(FALSE, FALSE, sizeof(SbcS1Line)) };
    if (!lister.s1)
        return lister.lines;
    blame_all(&lister, run, SBC_ONLY(SBC_FAIL));
    blame_all(&lister, run, SBC_PROBLEMS & ~SBC_ONLY(SBC_FAIL));
    for (size_t i = 0; i < lines->len; i++) {
        const SbcS1Links *links =
            sbc_s1_links(lister.s1, g_array_index(lines, SbcFlowLine, i).event);
        if (links->source)
            add_lines(&lister, &links->source, 1);
        if (links->forwards)
            add_lines(&lister, (const SbcS1Event *const *)links->forwards->pdata,
                      links->forwards->len);
    }
    g_array_sort(lister.lines, by_frame);
    return lister.lines;
}
