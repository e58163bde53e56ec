#include "gui.h"

#include <epan/funnel.h>
#include <epan/plugin_if.h>
#include <wsutil/report_message.h>

enum {
    TICK_MS = 200,
    MOST_COMPLAINT = 1000, /* bytes that wait for one message box */
    PATIENCE = 10,         /* in a live capture, wait this many times as long as a refresh took */
};

static struct {
    guint timer;
    char *complaint;
    const GPtrArray *(*subjects)(void);
    unsigned kept;     /* a set of SbcKept */
    uint64_t problems; /* the hash of those that a live capture last showed */
    bool settling;     /* a live capture has just been dissected afresh */
    gint64 not_before;
} gui;

static void *same_file(capture_file *file, void *data _U_)
{
    return file;
}

const capture_file *sbc_gui_file(void)
{
    return plugin_if_get_capture_file(same_file, NULL);
}

bool sbc_gui_is_present(void)
{
    const funnel_ops_t *window = funnel_get_funnel_ops();
    return window && window->ops_id && window->redissect_packets;
}

bool sbc_gui_is_reading(void)
{
    const capture_file *file = sbc_gui_file();
    return file && file->state == FILE_READ_IN_PROGRESS;
}

static uint64_t hash_problems(uint64_t hash, const SbcOutcome *outcome)
{
    for (size_t i = 0; outcome && i < outcome->run_count; i++) {
        for (size_t n = 0; n < outcome->runs[i].finding_count; n++) {
            const SbcFinding *finding = &outcome->runs[i].findings[n];
            if (finding->result == SBC_FAIL || finding->result == SBC_WARN)
                hash = hash * 1000003 + finding->frames[0] + g_str_hash(finding->id);
        }
    }
    return hash;
}

static bool is_being_typed(const funnel_ops_t *window, const capture_file *file)
{
    const char *shown = window->get_filter(window->ops_id);
    return g_strcmp0(shown, file->dfilter) != 0;
}

/* Frames that have been seen before get the final outcome. Filtering runs the taps too. */
static void look_again(const funnel_ops_t *window, const capture_file *file)
{
    unsigned kept = gui.kept;
    gui.kept &= SBC_KEPT_ROWS;
    bool is_filtered = (kept & SBC_KEPT_FILTER) && file->dfilter;
    if (is_filtered && !is_being_typed(window, file)) {
        window->set_filter(window->ops_id, file->dfilter); /* it applies only what it was given */
        window->apply_filter(window->ops_id);
        return;
    }
    if (is_filtered)
        gui.kept |= SBC_KEPT_FILTER; /* for when the user has done */
    if (kept & SBC_KEPT_TAPS)
        window->retap_packets(window->ops_id);
}

/* Nothing less makes the packet list forget its rows. */
static void dissect_afresh(const funnel_ops_t *window)
{
    gui.kept = 0;
    window->redissect_packets(window->ops_id);
}

/* A live capture is disturbed only when its failures or warnings change. */
static void follow_capture(const funnel_ops_t *window, const capture_file *file)
{
    gint64 start = g_get_monotonic_time();
    if (gui.settling) {
        gui.settling = false;
        look_again(window, file);
    } else if (start >= gui.not_before) {
        const GPtrArray *subjects = gui.subjects();
        uint64_t problems = 0;
        for (guint i = 0; subjects && i < subjects->len; i++)
            problems = hash_problems(problems, ((const SbcSubject *)subjects->pdata[i])->outcome);
        gui.settling = problems != gui.problems;
        gui.problems = problems;
        if (gui.settling)
            dissect_afresh(window);
        gint64 end = g_get_monotonic_time();
        gui.not_before = end + PATIENCE * (end - start);
    }
}

static gboolean on_tick(void *data _U_)
{
    const capture_file *file = sbc_gui_file();
    const funnel_ops_t *window = funnel_get_funnel_ops();
    if (file && (file->read_lock || file->redissecting))
        return G_SOURCE_CONTINUE;

    if (gui.complaint) {
        g_autofree char *complaint = g_steal_pointer(&gui.complaint);
        report_failure("%s", complaint);
    } else if (!file || !sbc_gui_is_present() || file->state == FILE_CLOSED || !gui.kept) {
        gui.timer = 0;
        return G_SOURCE_REMOVE;
    } else if (file->state == FILE_READ_IN_PROGRESS) {
        follow_capture(window, file);
    } else if (gui.kept & SBC_KEPT_ROWS) {
        dissect_afresh(window);
    } else {
        look_again(window, file);
    }
    return G_SOURCE_CONTINUE;
}

/* Qt runs GLib's main loop. */
static void wake(void)
{
    if (!gui.timer)
        gui.timer = g_timeout_add(TICK_MS, on_tick, NULL);
}

/* A message box runs the event loop, which must not happen in the middle of a pass. */
void sbc_gui_complain(const char *complaint)
{
    if (!sbc_gui_is_present()) {
        report_failure("%s", complaint);
        return;
    }
    g_autofree char *earlier = gui.complaint;
    gui.complaint = earlier && strlen(earlier) < MOST_COMPLAINT
                        ? g_strconcat(earlier, "\n", complaint, NULL)
                        : g_strdup(earlier ? earlier : complaint);
    wake();
}

void sbc_gui_begin(const GPtrArray *(*subjects)(void))
{
    gui.subjects = subjects;
    gui.kept = 0;
}

void sbc_gui_note_provisional(unsigned kept)
{
    gui.kept |= kept;
    if (kept)
        wake();
}

void sbc_gui_shutdown(void)
{
    g_clear_handle_id(&gui.timer, g_source_remove);
    g_clear_pointer(&gui.complaint, g_free);
}
