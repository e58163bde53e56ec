#include "s1ap.h"

#include "trace/s1_side.h"

enum {
    MOST_LINKS = 32, /* to the eNBs; the filter sbcheck.s1ap.sbcap_in finds them all */
};

static void add_frame(proto_tree *tree, SbcDisplayField field, uint32_t frame)
{
    if (frame)
        sbc_add_number(tree, field, frame);
}

void sbc_s1ap_add_messages(const SbcDissection *dissection, proto_tree *tree)
{
    for (const SbcMark *mark = dissection->marks->first; mark < dissection->marks->end; mark++) {
        if (mark->kind != SBC_MARK_S1AP)
            continue;
        const SbcS1Event *event = mark->s1_event;
        GString *enb = g_string_truncate(dissection->label, 0);
        sbc_s1_append_enb(enb, mark->subject->outcome->s1, event->enb);
        sbc_add_text(tree, SBC_HF_S1_MESSAGE, sbc_s1_spec(event->message->kind)->name);
        sbc_add_text(tree, SBC_HF_S1_ENB, enb->str + strlen("eNB "));
        if (event->twin && event->twin->alert)
            sbc_add_number(tree, SBC_HF_ALERT, event->twin->alert->number);
        add_frame(tree, SBC_HF_S1_SBCAP_IN, sbc_frame(event->twin));
        add_frame(tree, SBC_HF_REQUEST_IN, sbc_s1_frame(event->request));
        add_frame(tree, SBC_HF_RESPONSE_IN, sbc_s1_frame(event->response));
    }
}

void sbc_s1ap_add_links(const SbcDissection *dissection, proto_tree *tree, const SbcEvent *event)
{
    const SbcS1Trace *s1 = dissection->subject->outcome->s1;
    if (!s1)
        return;
    const SbcS1Links *links = sbc_s1_links(s1, event);
    add_frame(tree, SBC_HF_S1_IN, sbc_s1_frame(links->source));
    if (!links->forwards)
        return;
    sbc_add_number(tree, SBC_HF_S1_FORWARDS, links->forwards->len);
    for (size_t i = 0; i < MIN(links->forwards->len, (unsigned)MOST_LINKS); i++)
        add_frame(tree, SBC_HF_S1_IN, sbc_s1_frame(links->forwards->pdata[i]));
}
