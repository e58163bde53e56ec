#include "findings.h"

#include "base/text.h"
#include "campaign/job.h"
#include "report/grouping.h"

enum {
    TOPIC_COUNT = SBC_ABOUT_CASE + 1,
    BRIEF_VALUE = 48,
};

static const struct {
    int severity;
    bool by_topic; /* it has an expert item for each topic */
    const char *summary;
} results[SBC_RESULT_LIMIT] = {
    [SBC_FAIL] = { PI_ERROR, true, "Failure" },
    [SBC_INCONCLUSIVE] = { PI_WARN, true, "Inconclusive" },
    [SBC_WARN] = { PI_WARN, true, "Warning" },
    [SBC_WAIVED] = { PI_NOTE, false, "A failure that is waived" },
    [SBC_UNCHECKED] = { PI_NOTE, false, "Not checked" },
    [SBC_MANUAL] = { PI_CHAT, false, "To check by hand" },
    [SBC_NOTE] = { PI_CHAT, false, "Note" },
};

static const struct {
    const char *filter;
    int group;
    const char *summary;
} topics[TOPIC_COUNT] = {
    [SBC_ABOUT_PRESENCE] = { "presence", PI_PROTOCOL, "an IE is missing or not allowed" },
    [SBC_ABOUT_VALUE] = { "value", PI_PROTOCOL, "a value is not as expected" },
    [SBC_ABOUT_ENCODING] = { "encoding", PI_PROTOCOL, "the encoding is faulty" },
    [SBC_ABOUT_MISSING] = { "missing", PI_SEQUENCE, "a message did not come" },
    [SBC_ABOUT_UNEXPECTED] = { "unexpected", PI_SEQUENCE, "an unexpected message" },
    [SBC_ABOUT_STIMULUS] = { "stimulus", PI_SEQUENCE, "the case was not exercised" },
    [SBC_ABOUT_CAPTURE] = { "capture", PI_SEQUENCE, "the capture itself" },
    [SBC_ABOUT_CASE] = { "case", PI_PROTOCOL, "the test case" },
};

static expert_field ei_finding[SBC_RESULT_LIMIT][TOPIC_COUNT];
static expert_field ei_error = EI_INIT;

static ei_register_info describe_expert(SbcResult result, SbcTopic topic)
{
    const char *filter =
        wmem_strconcat(wmem_epan_scope(), "sbcheck.", sbc_result_name(result), NULL);
    const char *summary = results[result].summary;
    if (results[result].by_topic) {
        filter = wmem_strconcat(wmem_epan_scope(), filter, ".", topics[topic].filter, NULL);
        summary = wmem_strconcat(wmem_epan_scope(), summary, ": ", topics[topic].summary, NULL);
    }
    ei_finding[result][topic] = (expert_field)EI_INIT;
    return (ei_register_info){
        &ei_finding[result][topic],
        { filter, topics[topic].group, results[result].severity, summary, EXPFILL },
    };
}

void sbc_findings_register(int protocol)
{
    static ei_register_info experts[1 + SBC_RESULT_LIMIT * TOPIC_COUNT] = {
        { &ei_error, { "sbcheck.error", PI_UNDECODED, PI_ERROR, "Nothing is judged", EXPFILL } },
    };
    int count = 1;
    for (SbcResult result = SBC_PASS + 1; result < SBC_RESULT_LIMIT; result++) {
        for (SbcTopic topic = 0; topic < (results[result].by_topic ? TOPIC_COUNT : 1); topic++)
            experts[count++] = describe_expert(result, topic);
    }
    expert_register_field_array(expert_register_protocol(protocol), experts, count);
}

/* ---- Words ---- */

static void append_heading(GString *out, const SbcFinding *finding, uint32_t frame)
{
    g_string_append(out, sbc_result_label(finding->result));
    if (finding->frames[0] && finding->frames[0] != frame)
        g_string_append_printf(out, " in frame %u", finding->frames[0]);
    g_string_append(out, ": ");
}

static void append_part(GString *out, const char *before, const char *text)
{
    if (!text)
        return;
    g_string_append(out, before);
    sbc_append_printable(out, text);
}

/* After "FAIL", a bare sentence would read as what happened, where it is what should have. */
static void append_rule(GString *out, const SbcFinding *finding)
{
    bool broken = sbc_is_problem(finding->result);
    append_part(out, broken ? "rule \"" : "", finding->says);
    g_string_append(out, broken ? "\"" : "");
}

static void append_briefly(GString *out, const char *before, const char *text)
{
    size_t start = out->len + strlen(before);
    append_part(out, before, text);
    sbc_clip(out, start + BRIEF_VALUE);
}

/* The values may be of only one aspect of the IE, which the end of the check's id then names. */
static void append_ie(GString *out, const SbcFinding *finding)
{
    const char *aspect = strrchr(finding->id, '.');
    g_string_append(out, sbc_ie_name(finding->ie));
    if (aspect && finding->topic != SBC_ABOUT_PRESENCE && strcmp(aspect, ".value") != 0) {
        append_part(out, " (", aspect + 1);
        g_string_append_c(out, ')');
    }
    append_briefly(out, " ", finding->actual);
    append_briefly(out, ", expected ", finding->expected);
}

void sbc_finding_append_brief(GString *out, const SbcFinding *finding, uint32_t frame)
{
    append_heading(out, finding, frame);
    if (sbc_ie_name(finding->ie) && finding->actual && finding->expected) {
        append_ie(out, finding);
    } else if (finding->expected && sbc_kind_named(finding->expected) != SBC_UNKNOWN_MESSAGE &&
               finding->topic == SBC_ABOUT_MISSING) {
        append_part(out, "no ", finding->expected);
    } else {
        append_rule(out, finding);
        append_part(out, "; actual: ", finding->actual);
    }
}

/* ---- The tree ---- */

static void add_details(proto_tree *tree, const SbcMark *mark)
{
    const SbcFinding *finding = mark->finding;
    sbc_add_text(tree, SBC_HF_EXPECTED, finding->expected);
    sbc_add_text(tree, SBC_HF_ACTUAL, finding->actual);
    sbc_add_text(tree, SBC_HF_PARTY, sbc_party_name(finding->party));
    if (finding->frames[0]) {
        proto_item *item = sbc_add_number(tree, SBC_HF_BLAMED_FRAME, finding->frames[0]);
        if (item != tree && finding->frames[0] == mark->frame)
            proto_item_set_hidden(item);
    }
    if (finding->frames[1])
        sbc_add_number(tree, SBC_HF_COMPARED_FRAME, finding->frames[1]);
    sbc_add_text(tree, SBC_HF_WAIVER, finding->waiver);
    sbc_add_text(tree, SBC_HF_ADVICE, finding->advice);
    sbc_add_text(tree, SBC_HF_IE, sbc_ie_name(finding->ie));
    sbc_add_text(tree, SBC_HF_CHECK, finding->id);
    sbc_add_text(tree, SBC_HF_SOURCE, finding->source);
}

static void add_finding(SbcDissection *dissection, proto_tree *tree, const SbcMark *mark)
{
    const SbcFinding *finding = mark->finding;
    SbcResult result = finding->result;
    bool is_problem = sbc_is_problem(result);
    const SbcIe *ie =
        dissection->pdu && finding->ie ? sbc_pdu_find(dissection->pdu, finding->ie) : NULL;
    SbcRange range = ie ? ie->range : (SbcRange){ 0 };
    if (ie && dissection->ies[finding->ie])
        tree =
            proto_item_add_subtree(dissection->ies[finding->ie], sbc_ett[SBC_ETT_IE + finding->ie]);

    GString *label = g_string_truncate(dissection->label, 0);
    append_heading(label, finding, mark->frame);
    append_rule(label, finding);
    append_part(label, ", ", finding->by_tester ? "by the tester's own check" : NULL);
    append_part(label, ": ", finding->remark);
    append_part(label, ": ", result == SBC_NOTE ? finding->actual : NULL);
    proto_item *item = proto_tree_add_string_format(
        tree, sbc_hf[SBC_HF_RESULT], dissection->tvb, (int)range.offset, (int)range.length,
        sbc_result_name(result), "%s", sbc_clip(label, ITEM_LABEL_LENGTH));
    add_details(
        proto_item_add_subtree(item, sbc_ett[is_problem ? SBC_ETT_PROBLEM : SBC_ETT_REMARK]), mark);

    if (result == SBC_PASS)
        return;
    append_part(label, "; expected: ", is_problem ? finding->expected : NULL);
    append_part(label, "; actual: ", is_problem ? finding->actual : NULL);
    append_part(label, "; ", is_problem ? NULL : finding->advice);
    expert_field *expert = &ei_finding[result][results[result].by_topic ? finding->topic : 0];
    expert_add_info_format(dissection->pinfo, item, expert, "%s",
                           sbc_clip(label, ITEM_LABEL_LENGTH));
}

static bool is_about(const SbcMark *mark, const SbcDissection *dissection)
{
    return mark->kind == SBC_MARK_FINDING && mark->message == dissection->message;
}

void sbc_findings_add(SbcDissection *dissection, proto_tree *tree)
{
    for (const SbcMark *mark = dissection->marks->first; mark < dissection->marks->end; mark++) {
        if (is_about(mark, dissection))
            add_finding(dissection, tree, mark);
    }
}

void sbc_findings_add_error(SbcDissection *dissection, proto_tree *tree, const char *error)
{
    sbc_append_printable(g_string_assign(dissection->label, "Not judged: "), error);
    expert_add_info_format(dissection->pinfo, sbc_add_text(tree, SBC_HF_VERDICT, "error"),
                           &ei_error, "%s", sbc_clip(dissection->label, ITEM_LABEL_LENGTH));
}

const char *sbc_findings_other_cases(const SbcDissection *dissection)
{
    for (const SbcMark *mark = dissection->marks->first; mark < dissection->marks->end; mark++) {
        if (is_about(mark, dissection) && strcmp(mark->finding->id, SBC_SATISFIES_ANOTHER) == 0)
            return sbc_safe(dissection->pinfo->pool, mark->finding->actual);
    }
    return NULL;
}

const SbcFinding *sbc_findings_worst(const SbcDissection *dissection)
{
    for (const SbcMark *mark = dissection->marks->first; mark < dissection->marks->end; mark++) {
        if (is_about(mark, dissection))
            return sbc_is_problem(mark->finding->result) ? mark->finding : NULL;
    }
    return NULL;
}
