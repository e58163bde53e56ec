#include "frame.h"

#include "feed.h"
#include "findings.h"
#include "run.h"
#include "s1ap.h"
#include "values.h"

#include "base/text.h"
#include "report/grouping.h"
#include "sbcap/describe.h"

/* ---- Links ---- */

static void add_link(proto_tree *tree, SbcDisplayField field, const SbcEvent *other)
{
    if (other)
        sbc_add_number(tree, field, other->wire->frame);
}

static void add_time_since(proto_tree *tree, SbcDisplayField field, const SbcEvent *earlier,
                           const SbcEvent *event)
{
    if (!earlier || !proto_field_is_referenced(tree, sbc_hf[field]))
        return;
    SbcTime delay = event->wire->time - earlier->wire->time;
    nstime_t time = { (time_t)(delay / SBC_SECOND), (int)(delay % SBC_SECOND) };
    proto_item_set_generated(proto_tree_add_time(tree, sbc_hf[field], NULL, 0, 0, &time));
}

static void add_links(const SbcDissection *dissection, proto_tree *tree, const SbcEvent *event)
{
    bool is_response = sbc_message_spec(event->kind)->response;
    if (event->alert)
        sbc_add_number(tree, SBC_HF_ALERT, event->alert->number);
    add_link(tree, SBC_HF_START_IN, event->start);
    add_time_since(tree, SBC_HF_ALERT_TIME, event->start, event);
    add_link(tree, SBC_HF_REQUEST_IN, event->request);
    add_time_since(tree, is_response ? SBC_HF_RESPONSE_TIME : SBC_HF_INDICATION_TIME,
                   event->request, event);
    add_link(tree, SBC_HF_RESPONSE_IN, event->response);
    for (const SbcMark *mark = dissection->marks->first; mark < dissection->marks->end; mark++) {
        if (mark->kind == SBC_MARK_INDICATION && mark->message == dissection->message)
            add_link(tree, SBC_HF_INDICATION_IN, mark->event);
    }
    add_link(tree, SBC_HF_STOP_IN, event->stop);
    sbc_s1ap_add_links(dissection, tree, event);
}

/* ---- A message ---- */

/* Where Wireshark already shows the message's bytes, after those of `previous`; or NULL. */
static tvbuff_t *find_bytes(tvbuff_t *source, const SbcNetMessage *message, tvbuff_t *previous)
{
    size_t size = tvb_captured_length(source);
    size_t from = 0;
    if (previous && tvb_get_ds_tvb(previous) == source)
        from = (size_t)tvb_raw_offset(previous) + tvb_captured_length(previous);
    if (message->size == 0 || size < from + message->size)
        return NULL;
    const uint8_t *bytes = tvb_get_ptr(source, 0, (int)size);
    const uint8_t *found = ws_memmem(bytes + from, size - from, message->data, message->size);
    return found ? tvb_new_subset_length(source, (int)(found - bytes), (int)message->size) : NULL;
}

static tvbuff_t *bytes_of(const SbcNetMessage *message, tvbuff_t *frame, packet_info *pinfo,
                          tvbuff_t *previous)
{
    tvbuff_t *tvb = find_bytes(frame, message, previous);
    for (GSList *source = pinfo->data_src; source && !tvb; source = source->next)
        tvb = find_bytes(get_data_source_tvb(source->data), message, NULL);
    if (tvb)
        return tvb;
    /* A copy, since the window can keep a packet's bytes for longer than the session lasts. */
    const uint8_t *copy = wmem_memdup(pinfo->pool, message->data, message->size);
    tvb = tvb_new_child_real_data(frame, copy, (unsigned)message->size, (int)message->size);
    add_new_data_source(pinfo, tvb, "Reassembled SBc-AP");
    return tvb;
}

static const SbcMark *find_mark(const SbcDissection *dissection, SbcMarkKind kind)
{
    for (const SbcMark *mark = dissection->marks->first; mark < dissection->marks->end; mark++) {
        if (mark->kind == kind && mark->message == dissection->message)
            return mark;
    }
    return NULL;
}

/* Such as "stop, FAIL: Serial-Number 0x4130, expected 0x4030". It may be nothing. */
static void append_gist(GString *out, const SbcDissection *dissection)
{
    size_t start = out->len;
    const SbcMark *step = find_mark(dissection, SBC_MARK_STEP);
    const char *name = step ? step->run->messages[step->position].step : NULL;
    if (name)
        sbc_append_printable(out, name);
    const SbcSubject *subject = dissection->subject;
    if (subject && !subject->error && !subject->test_case)
        g_string_append(out, out->len > start ? ", " SBC_NO_CASE : SBC_NO_CASE);
    const SbcFinding *worst = sbc_findings_worst(dissection);
    if (worst) {
        g_string_append(out, out->len > start ? ", " : "");
        sbc_finding_append_brief(out, worst, dissection->pinfo->num);
    } else if (subject && subject->error) {
        g_string_append(out, "ERROR: not judged");
    }
    const char *other = sbc_findings_other_cases(dissection);
    if (other)
        g_string_append_printf(out, "%ssatisfies %s", out->len > start ? "; " : "", other);
}

static void append_to_info(const SbcDissection *dissection, bool stock_is_silent)
{
    column_info *columns = dissection->pinfo->cinfo;
    GString *gist = g_string_truncate(dissection->label, 0);
    append_gist(gist, dissection);
    col_set_writable(columns, -1, TRUE);
    if (dissection->pdu && stock_is_silent) {
        col_set_str(columns, COL_PROTOCOL, "SBcAP");
        col_append_sep_str(columns, COL_INFO, " ", sbc_message_spec(dissection->pdu->kind)->name);
    }
    if (gist->len) {
        const char *info = col_get_text(columns, COL_INFO);
        bool has_space = info && g_str_has_suffix(info, " ");
        col_append_fstr(columns, COL_INFO, "%s[%s]", has_space ? "" : " ",
                        sbc_clip(gist, ITEM_LABEL_LENGTH));
    }
}

static proto_tree *add_root(SbcDissection *dissection, int protocol, proto_tree *tree)
{
    if (!tree)
        return NULL;
    GString *label = g_string_assign(dissection->label, "sbcheck");
    if (dissection->is_visible) {
        if (dissection->pdu) {
            g_string_append(label, ": ");
            g_string_append(label, sbc_message_spec(dissection->pdu->kind)->name);
        }
        size_t length = g_string_append(label, ", ")->len;
        append_gist(label, dissection);
        if (label->len == length)
            g_string_truncate(label, length - strlen(", "));
    }
    int size = dissection->message ? (int)dissection->message->size : 0;
    proto_item *item = proto_tree_add_protocol_format(tree, protocol, dissection->tvb, 0, size,
                                                      "%s", sbc_clip(label, ITEM_LABEL_LENGTH));
    return proto_item_add_subtree(item, sbc_ett[SBC_ETT_PROTOCOL]);
}

static bool frame_has_problem(const SbcMarks *marks)
{
    for (const SbcMark *mark = marks->first; mark < marks->end; mark++) {
        if (mark->kind == SBC_MARK_FINDING)
            return sbc_is_problem(mark->finding->result);
    }
    return false;
}

/* Whether no earlier mark of the dissection is of the same run. */
static bool is_first_of_its_run(const SbcDissection *dissection, const SbcMark *mark)
{
    for (const SbcMark *earlier = mark; earlier-- > dissection->marks->first;) {
        if (earlier->run == mark->run && earlier->message == mark->message)
            return false;
    }
    return true;
}

/* Those that have taken the message, and those that have only a finding here. */
static void add_runs(SbcSession *session, SbcDissection *dissection, proto_tree *tree)
{
    const SbcMarks *marks = dissection->marks;
    bool wants_table = sbc_fields_are_wanted(tree, SBC_HF_TABLE, SBC_HF_ROW_RESULT);
    for (const SbcMark *mark = marks->first; mark < marks->end; mark++) {
        if (!mark->run || mark->message != dissection->message ||
            !is_first_of_its_run(dissection, mark))
            continue;
        bool has_table = wants_table && mark->kind == SBC_MARK_STEP;
        sbc_run_add(dissection, tree, mark, has_table ? sbc_session_table(session, mark) : NULL);
    }
}

static void add_standing(const SbcDissection *dissection, proto_tree *tree)
{
    SbcAccount account = find_mark(dissection, SBC_MARK_MESSAGE)->account;
    sbc_add_text(tree, SBC_HF_ACCOUNT, sbc_account_name(account));
    sbc_add_text(tree, SBC_HF_ACCOUNT_REASON, sbc_account_reason(account));
    if (!find_mark(dissection, SBC_MARK_STEP)) {
        /* For filters: the line above says the same. */
        proto_item *item = sbc_add_text(tree, SBC_HF_UNJUDGED, sbc_account_reason(account));
        if (item != tree)
            proto_item_set_hidden(item);
    } else if (!frame_has_problem(dissection->marks)) {
        proto_item *item = sbc_add_text(tree, SBC_HF_RESULT, sbc_result_name(SBC_PASS));
        if (item != tree) /* for filters and colours: beside a failed run it would mislead */
            proto_item_set_hidden(item);
    }
}

static void add_capture_verdict(const SbcDissection *dissection, proto_tree *tree)
{
    if (dissection->subject && dissection->subject->error)
        sbc_add_text(tree, SBC_HF_CAPTURE_VERDICT, sbc_standing_name(SBC_UNREADABLE));
    else if (dissection->marks->is_final)
        sbc_add_text(tree, SBC_HF_CAPTURE_VERDICT, sbc_standing_name(dissection->marks->standing));
}

static void add_message(SbcSession *session, SbcDissection *dissection, proto_tree *tree,
                        const SbcEvent *event)
{
    SbcKind kind = dissection->pdu->kind;
    proto_tree_add_uint(tree, sbc_hf[SBC_HF_MESSAGE], dissection->tvb, 0,
                        (int)MIN(dissection->message->size, 2), kind);
    sbc_add_text(tree, SBC_HF_SENDER,
                 sbc_party_name(event ? event->sender : sbc_message_spec(kind)->sender));
    sbc_values_add(dissection, tree);
    const SbcSubject *subject = dissection->subject;
    if (!subject)
        sbc_add_text(tree, SBC_HF_UNJUDGED,
                     "it is marked tc:skip, or comes before the first marker");
    else if (!subject->error)
        sbc_add_text(tree, SBC_HF_CASE, subject->test_case ? subject->test_case->id : SBC_NO_CASE);
    if (event) {
        add_links(dissection, tree, event);
        add_runs(session, dissection, tree);
        add_standing(dissection, tree);
    } else if (subject && !subject->error && !dissection->marks->is_final) {
        sbc_add_text(tree, SBC_HF_UNJUDGED, "not yet: a later frame or a second pass tells");
    }
    add_capture_verdict(dissection, tree);
}

/* ---- The frame ---- */

/* S1AP, and findings on a frame with no message of SBc-AP or about an earlier frame. */
static void show_strays(SbcSession *session, SbcDissection *dissection, int protocol,
                        proto_tree *tree)
{
    if (!find_mark(dissection, SBC_MARK_FINDING) && !find_mark(dissection, SBC_MARK_S1AP))
        return;
    proto_tree *root = add_root(dissection, protocol, tree);
    if (root)
        sbc_s1ap_add_messages(dissection, root);
    sbc_findings_add(dissection, root);
    if (root)
        add_runs(session, dissection, root);
    add_capture_verdict(dissection, root);
    if (dissection->pinfo->cinfo)
        append_to_info(dissection, false);
}

void sbc_frame_show(SbcSession *session, const SbcMarks *marks, int protocol, tvbuff_t *tvb,
                    packet_info *pinfo, proto_tree *tree)
{
    /* Static, since Wireshark leaves a dissector by longjmp when a tree grows too large. */
    static GString *label;
    if (!label)
        label = g_string_new(NULL);
    const SbcDissection blank = { .pinfo = pinfo,
                                  .marks = marks,
                                  .tvb = tvb,
                                  .label = label,
                                  .is_visible = tree && PTREE_DATA(tree)->visible };
    bool stock_is_silent = pinfo->cinfo && !sbc_stock_has_dissected(pinfo);

    tvbuff_t *previous = NULL;
    for (const SbcMark *mark = marks->first; mark < marks->end; mark++) {
        if (mark->kind != SBC_MARK_MESSAGE)
            break;
        SbcDissection dissection = blank;
        dissection.message = mark->message;
        dissection.subject = mark->subject;
        if (tree || stock_is_silent)
            dissection.pdu = sbc_session_decode(session, mark->message);
        if (tree)
            dissection.tvb = previous = bytes_of(mark->message, tvb, pinfo, previous);
        proto_tree *root = add_root(&dissection, protocol, tree);
        if (mark->subject && mark->subject->error)
            sbc_findings_add_error(&dissection, root, mark->subject->error);
        if (root)
            add_message(session, &dissection, root, mark->event);
        sbc_findings_add(&dissection, root);
        if (pinfo->cinfo)
            append_to_info(&dissection, stock_is_silent);
    }
    SbcDissection dissection = blank;
    show_strays(session, &dissection, protocol, tree);
}
