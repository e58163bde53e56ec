#include "session.h"

#include "config.h"
#include "feed.h"
#include "gui.h"

#include "campaign/manual.h"

struct SbcSession {
    SbcConfig *config;
    SbcRecording *recording;
    SbcFeed feed;
    char *refusal;
    SbcDecoder *decoder;

    SbcLive *live; /* NULL until a frame of the first pass is to be shown */
    GArray *frame_marks;

    SbcOutcome *outcome; /* NULL until it is asked for */
    GArray *marks;       /* of the outcome */
    bool has_marks, marks_unfinished;

    const SbcRun *detailed; /* neighbouring frames tend to be of one run */
    SbcRunDetail *detail;
};

static SbcSession *current;

SbcSession *sbc_session(void)
{
    return current;
}

void sbc_session_begin(void)
{
    sbc_session_end();
    SbcSession *session = g_new0(SbcSession, 1);
    session->config = sbc_config_load();
    session->recording = sbc_recording_new(session->config->settings);
    sbc_feed_init(&session->feed, sbc_recording_net(session->recording));
    session->decoder = sbc_decoder_new();
    session->frame_marks = g_array_new(FALSE, FALSE, sizeof(SbcMark));
    session->marks = g_array_new(FALSE, FALSE, sizeof(SbcMark));
    current = session;
}

static void forget_detail(SbcSession *session)
{
    session->detailed = NULL;
    g_clear_pointer(&session->detail, sbc_run_detail_free);
}

static void forget_outcome(SbcSession *session)
{
    forget_detail(session);
    session->has_marks = false;
    g_clear_pointer(&session->outcome, sbc_outcome_free);
}

void sbc_session_end(void)
{
    SbcSession *session = g_steal_pointer(&current);
    if (!session)
        return;
    forget_outcome(session);
    g_array_unref(session->marks);
    g_array_unref(session->frame_marks);
    g_clear_pointer(&session->live, sbc_live_free);
    sbc_decoder_free(session->decoder);
    g_free(session->refusal);
    sbc_recording_free(session->recording);
    sbc_config_free(session->config);
    g_free(session);
}

bool sbc_session_feed(SbcSession *session, tvbuff_t *tvb, packet_info *pinfo)
{
    /* After a first pass that the user stopped, new frames come in any order. */
    if (PINFO_FD_VISITED(pinfo) || pinfo->num < session->feed.last_frame)
        return false;
    if (session->refusal)
        return true;
    forget_outcome(session);
    sbc_feed_frame(&session->feed, tvb, pinfo);
    if (session->feed.refused) {
        const char *limit = sbc_net_topology(session->feed.net)->refusal;
        session->refusal = g_strdup_printf("frame %u: %s", pinfo->num, limit);
        g_autofree char *complaint =
            g_strconcat("sbcheck judges nothing: ", session->refusal, NULL);
        sbc_gui_complain(complaint);
    }
    return true;
}

bool sbc_session_has_message(SbcSession *session, uint32_t frame)
{
    sbc_marks_of_recording(session->frame_marks, session->recording, frame);
    return session->frame_marks->len > 0;
}

const char *sbc_session_error(SbcSession *session)
{
    return session->config->error ? session->config->error : session->refusal;
}

const SbcCase *sbc_session_case(const SbcSession *session)
{
    return session->config->options.test_case;
}

const SbcOutcome *sbc_session_outcome(SbcSession *session)
{
    if (!session->outcome && !sbc_session_error(session)) {
        session->outcome = sbc_judge(session->recording, &session->config->options);
        sbc_manual_apply(session->outcome, session->config->settings, NULL, NULL);
    }
    return session->outcome;
}

static SbcMarks unjudged_marks(SbcSession *session, uint32_t frame)
{
    sbc_marks_of_recording(session->frame_marks, session->recording, frame);
    return sbc_marks_find(session->frame_marks, frame);
}

SbcMarks sbc_session_final_marks(SbcSession *session, uint32_t frame)
{
    if (!sbc_session_outcome(session))
        return unjudged_marks(session, frame);
    if (!session->has_marks || (session->marks_unfinished && !sbc_gui_is_reading())) {
        session->marks_unfinished = sbc_gui_is_reading();
        sbc_marks_of_outcome(session->marks, session->outcome, session->marks_unfinished);
        session->has_marks = true;
    }
    SbcMarks marks = sbc_marks_find(session->marks, frame);
    marks.outcome = session->outcome;
    marks.is_final = !session->marks_unfinished;
    return marks;
}

SbcMarks sbc_session_live_marks(SbcSession *session, uint32_t frame)
{
    if (sbc_session_error(session))
        return unjudged_marks(session, frame);
    if (!session->live)
        session->live = sbc_live_new(session->recording, &session->config->options);
    const SbcLiveUpdate *update = sbc_live_update(session->live);
    if (!update)
        return (SbcMarks){ 0 };
    sbc_marks_of_update(session->frame_marks, update, frame);
    SbcMarks marks = sbc_marks_find(session->frame_marks, frame);
    marks.outcome = update->outcome;
    return marks;
}

const SbcIeTable *sbc_session_table(SbcSession *session, const SbcMarks *marks, const SbcMark *step)
{
    if (session->detailed != step->run) {
        forget_detail(session);
        session->detail = sbc_run_detail(marks->outcome, step->run);
        session->detailed = step->run;
    }
    return &session->detail->tables[step->position];
}

const SbcPdu *sbc_session_decode(SbcSession *session, const SbcNetMessage *message)
{
    return sbc_decode(session->decoder, message->data, message->size);
}
