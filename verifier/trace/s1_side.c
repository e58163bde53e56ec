#include "trace/s1_side.h"

#include "base/order.h"

const SbcS1Event *sbc_s1_forward(const SbcS1Trace *s1, const SbcEvent *request, const SbcEnb *enb)
{
    return g_hash_table_lookup(s1->forwarded,
                               &(SbcS1Event){ .twin = request, .enb = (SbcEnb *)enb });
}

const GSList *sbc_s1_enbs_named(const SbcS1Trace *s1, SbcPlace id)
{
    return g_hash_table_lookup(s1->by_id, &id);
}

const SbcEnb *sbc_s1_owner(const SbcS1Trace *s1, const SbcEvent *request, SbcPlace cell)
{
    static const unsigned lengths[] = { SBC_CELL_BITS, 21, SBC_MACRO_ENB_BITS, 18 };
    const SbcEnb *idle = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(lengths); i++) {
        const GSList *named = sbc_s1_enbs_named(s1, sbc_enb_of(cell, lengths[i]));
        for (; named; named = named->next) {
            const SbcEnb *enb = named->data;
            if (sbc_s1_forward(s1, request, enb))
                return enb;
            if (!idle && enb->mme == request->pair->mme &&
                sbc_enb_is_live(enb, request->time, request->time))
                idle = enb;
        }
    }
    return idle;
}

const SbcLoss *sbc_s1_find_loss(const SbcS1Trace *s1, const SbcEnb *enb, SbcParty sender,
                                SbcTime from, SbcTime until)
{
    for (size_t i = 0; enb->losses && i < enb->losses->len; i++) {
        const SbcLoss *loss = enb->losses->pdata[i];
        SbcParty by = &s1->topology->flows[loss->flow] == enb->down ? SBC_MME : SBC_ENB;
        if ((!sender || sender == by) && loss->until >= from && loss->since <= until)
            return loss;
    }
    return NULL;
}

size_t sbc_s1_events_from(const SbcS1Trace *s1, uint32_t frame)
{
    return SBC_BISECT(i, s1->event_count, sbc_s1_frame(&s1->events[i]) < frame);
}

void sbc_s1_append_enb(GString *out, const SbcS1Trace *s1, const SbcEnb *enb)
{
    g_string_append(out, "eNB ");
    if (enb->id)
        sbc_place_append(out, SBC_ENBS, enb->id);
    else
        sbc_address_append(out, s1->topology->nodes[enb->down->to].addresses);
}
