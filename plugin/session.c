#include "session.h"

#include "comments.h"
#include "config.h"
#include "feed.h"
#include "gui.h"

#include "base/error.h"
#include "base/text.h"
#include "campaign/catalogue.h"
#include "campaign/follower.h"

struct SbcSession {
    SbcConfig *config;
    SbcSubjectFile file;
    SbcLoad load;
    SbcFeed feed;
    SbcDecoder *decoder;
    bool has_told; /* what is wrong with the preferences */
    bool has_told_refusal;
    size_t markers_told; /* and with so many markers */

    SbcFollower *follower; /* NULL until a frame of the first pass is to be shown */
    unsigned earlier_runs, highest_run;
    GArray *frame_marks;

    GPtrArray *tasks, *subjects; /* NULL until they are asked for */
    GArray *marks;               /* of the subjects */
    bool has_marks, marks_unfinished;
    SbcStanding standing;

    const SbcRun *detailed; /* neighbouring frames tend to be of one run */
    SbcRunDetail *detail;
};

static SbcSession *current;

SbcSession *sbc_session(void)
{
    return current;
}

SbcSession *sbc_session_begin(void)
{
    sbc_session_end();
    const capture_file *shown = sbc_gui_file();
    SbcSession *session = g_new0(SbcSession, 1);
    SbcConfig *config = session->config = sbc_config_load(shown ? shown->filename : NULL);
    SbcRecording *recording = sbc_recording_new(config->job.settings);
    session->file.name = config->job.paths->pdata[0];
    session->load = (SbcLoad){
        .files = &session->file,
        .file_count = 1,
        .recording = recording,
        .markers = sbc_markers_new(config->rules, sbc_recording_net(recording)),
    };
    if (config->job.error)
        sbc_fail(&session->load.error, "%s", config->job.error);
    sbc_feed_init(&session->feed, sbc_recording_net(recording));
    session->decoder = sbc_decoder_new();
    session->frame_marks = g_array_new(FALSE, FALSE, sizeof(SbcMark));
    session->marks = g_array_new(FALSE, FALSE, sizeof(SbcMark));
    return current = session;
}

static void forget_detail(SbcSession *session)
{
    session->detailed = NULL;
    g_clear_pointer(&session->detail, sbc_run_detail_free);
}

static void forget_subjects(SbcSession *session)
{
    forget_detail(session);
    session->has_marks = false;
    g_clear_pointer(&session->subjects, g_ptr_array_unref);
    g_clear_pointer(&session->tasks, g_ptr_array_unref);
}

void sbc_session_end(void)
{
    SbcSession *session = g_steal_pointer(&current);
    if (!session)
        return;
    forget_subjects(session);
    g_array_unref(session->marks);
    g_array_unref(session->frame_marks);
    sbc_follower_free(session->follower);
    sbc_decoder_free(session->decoder);
    g_clear_error(&session->load.error);
    sbc_markers_free(session->load.markers);
    sbc_recording_free(session->load.recording);
    sbc_config_free(session->config);
    g_free(session);
}

/* ---- Feeding ---- */

static void complain(const char *prefix, const char *words)
{
    g_autofree char *printable = sbc_printable(words);
    g_autofree char *complaint = g_strconcat(prefix, printable, NULL);
    sbc_gui_complain(complaint);
}

/* Not before there is SBc-AP: most captures that Wireshark opens are none of our business. */
static void tell_mistakes(SbcSession *session, const packet_info *pinfo)
{
    const SbcLoad *load = &session->load;
    if (!sbc_recording_count(load->recording) && !(load->error && sbc_stock_has_dissected(pinfo)))
        return;
    if (!session->has_told)
        sbc_config_tell(session->config);
    session->has_told = true;
    if (session->feed.refused && !session->has_told_refusal)
        complain("sbcheck judges nothing: ", load->error->message);
    session->has_told_refusal = session->feed.refused;
    for (; session->markers_told < sbc_markers_count(load->markers); session->markers_told++) {
        const SbcMarkedPart *part = sbc_markers_part(load->markers, session->markers_told);
        if ((part->error || part->warning) && !session->config->job.names_case)
            complain("sbcheck: ", part->error ? part->error : part->warning);
    }
}

static void record(SbcSession *session, tvbuff_t *tvb, packet_info *pinfo)
{
    forget_subjects(session);
    if (session->config->rules)
        sbc_comments_note(session->load.markers, pinfo);
    SbcTime time = sbc_feed_frame(&session->feed, tvb, pinfo);
    SbcCaptureInfo *info = &session->file.info;
    info->earliest = info->frame_count ? MIN(info->earliest, time) : time;
    info->latest = info->frame_count ? MAX(info->latest, time) : time;
    info->frame_count = session->load.frame_count = pinfo->num;
    if (session->feed.refused && !session->load.error)
        sbc_fail(&session->load.error, "frame %u: %s", pinfo->num,
                 sbc_net_topology(session->feed.net)->refusal);
}

bool sbc_session_feed(SbcSession *session, tvbuff_t *tvb, packet_info *pinfo)
{
    /* After a first pass that the user stopped, new frames come in any order. */
    if (PINFO_FD_VISITED(pinfo) || pinfo->num < session->feed.last_frame) {
        if (session->config->rules && PINFO_FD_VISITED(pinfo) && !session->feed.refused &&
            sbc_comments_have_changed(session->load.markers, pinfo))
            sbc_gui_note_provisional(SBC_KEPT_ROWS);
        return false;
    }
    if (!session->feed.refused)
        record(session, tvb, pinfo);
    tell_mistakes(session, pinfo);
    return true;
}

bool sbc_session_has_message(SbcSession *session, uint32_t frame)
{
    sbc_marks_of_recording(session->frame_marks, session->load.recording, NULL, frame);
    return session->frame_marks->len > 0;
}

SbcCaptureInfo *sbc_session_info(SbcSession *session)
{
    return &session->file.info;
}

/* ---- Judging ---- */

const GPtrArray *sbc_session_subjects(SbcSession *session)
{
    if (session->subjects)
        return session->subjects;
    g_autoptr(GPtrArray) unheard = g_ptr_array_new_with_free_func(g_free);
    session->tasks = sbc_job_tasks(&session->config->job, &session->load, unheard);
    session->subjects = g_ptr_array_new();
    session->standing = session->tasks->len ? SBC_PASSED : SBC_UNDECIDED;
    for (guint i = 0; i < session->tasks->len; i++) {
        sbc_task_judge(session->tasks->pdata[i], &session->config->judging, unheard);
        const SbcSubject *subject = sbc_task_subject(session->tasks->pdata[i]);
        g_ptr_array_add(session->subjects, (void *)subject);
        session->standing = MAX(session->standing, sbc_subject_standing(subject));
    }
    return session->subjects;
}

void sbc_session_report(SbcSession *session, SbcFormat format, FILE *out)
{
    const SbcConfig *config = session->config;
    const GPtrArray *subjects = sbc_session_subjects(session);
    g_autoptr(GHashTable) agreed = sbc_catalogue_agreed(config->rules, config->all);
    SbcReportOptions options = { .format = format,
                                 .rules = config->rules,
                                 .types = config->types,
                                 .campaign = config->all,
                                 .agreed = agreed,
                                 .inputs = (const SbcInput *)(void *)config->reading->inputs->data,
                                 .input_count = config->reading->inputs->len,
                                 .batch = subjects->len != 1,
                                 .strict = config->judging.strict };
    g_autoptr(SbcReport) report = sbc_report_new(&options, out);
    for (guint i = 0; i < subjects->len; i++)
        sbc_report_add(report, sbc_report_render(report, subjects->pdata[i]));
    sbc_report_finish(report);
}

SbcMarks sbc_session_final_marks(SbcSession *session, uint32_t frame)
{
    const GPtrArray *subjects = sbc_session_subjects(session);
    if (!session->has_marks || (session->marks_unfinished && !sbc_gui_is_reading())) {
        session->marks_unfinished = sbc_gui_is_reading();
        sbc_marks_of_subjects(session->marks, session->load.recording, subjects,
                              session->marks_unfinished);
        session->has_marks = true;
    }
    SbcMarks marks = sbc_marks_find(session->marks, frame);
    marks.is_final = !session->marks_unfinished;
    marks.standing = session->standing;
    return marks;
}

SbcMarks sbc_session_live_marks(SbcSession *session, uint32_t frame, SbcDemand demand)
{
    if (!session->follower) {
        SbcJobOptions judging = session->config->judging;
        judging.brief = !demand.remarks;
        judging.recognise = demand.satisfies ? judging.recognise : NULL;
        session->follower = sbc_follower_new(&session->config->job, &judging, true);
    }
    SbcFollowed now = sbc_follower_update(session->follower, &session->load);
    if (now.is_new_part)
        session->earlier_runs = session->highest_run;
    if (now.update) {
        sbc_marks_of_update(session->frame_marks, now.subject, now.update, session->earlier_runs,
                            frame);
        for (size_t i = 0; i < now.update->outcome->run_count; i++)
            session->highest_run =
                MAX(session->highest_run, session->earlier_runs + now.update->run_numbers[i]);
    } else {
        sbc_marks_of_recording(session->frame_marks, session->load.recording, now.subject, frame);
    }
    return sbc_marks_find(session->frame_marks, frame);
}

const SbcIeTable *sbc_session_table(SbcSession *session, const SbcMark *step)
{
    if (!session->subjects) { /* in a first pass, a run is judged anew for each frame */
        forget_detail(session);
        session->detail = sbc_message_detail(step->subject->outcome, step->run, step->position);
    } else if (session->detailed != step->run) {
        forget_detail(session);
        session->detail = sbc_run_detail(step->subject->outcome, step->run);
        session->detailed = step->run;
    }
    return &session->detail->tables[step->position];
}

const SbcPdu *sbc_session_decode(SbcSession *session, const SbcNetMessage *message)
{
    return sbc_decode(session->decoder, message->data, message->size);
}
