#include "trace/enb.h"

#include "base/order.h"

bool sbc_s1_is_answered(const SbcS1Event *request)
{
    const SbcS1Event *response = request->response;
    if (!response || response->message->kind == SBC_S1_UNKNOWN_MESSAGE)
        return false;
    const SbcMessage *answer = &response->message->twin;
    return sbc_has_reference(answer) && answer->reference == request->message->twin.reference &&
           !(answer->faults->broken & SBC_BIT(sbc_cells_ie(answer->kind)));
}

SbcSet sbc_s1_confirmed(SbcArena *arena, const GPtrArray *requests)
{
    g_autoptr(GArray) all = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    for (size_t i = 0; requests && i < requests->len; i++) {
        const SbcS1Event *request = requests->pdata[i];
        SbcSet cells =
            sbc_s1_is_answered(request) ? sbc_s1_cells(request->response) : (SbcSet){ 0 };
        g_array_append_vals(all, cells.items, cells.count);
    }
    return sbc_set_of_array(arena, all, SBC_CELLS);
}

size_t sbc_enb_events_from(const SbcEnb *enb, uint32_t frame)
{
    return SBC_BISECT(i, enb->events->len, sbc_s1_frame(enb->events->pdata[i]) < frame);
}

const SbcEnbSetup *sbc_enb_setup(const SbcEnb *enb, SbcTime time)
{
    for (size_t i = enb->setups ? enb->setups->len : 0; i-- > 0;) {
        const SbcEnbSetup *setup = &g_array_index(enb->setups, SbcEnbSetup, i);
        if (setup->since->time <= time)
            return setup;
    }
    return NULL;
}

bool sbc_enb_is_live(const SbcEnb *enb, SbcTime from, SbcTime until)
{
    return enb->down->up <= from && enb->down->down > until;
}

bool sbc_enbs_coexist(const SbcEnb *a, const SbcEnb *b)
{
    return MAX(a->down->up, b->down->up) < MIN(a->down->down, b->down->down);
}

static bool excludes(const SbcEnbSetup *setup, SbcSet tais)
{
    return setup && setup->tais.count && tais.count && !sbc_set_overlaps(setup->tais, tais);
}

bool sbc_enb_is_outside(const SbcEnb *enb, SbcSet tais, SbcTime from, SbcTime until)
{
    return excludes(sbc_enb_setup(enb, from), tais) && excludes(sbc_enb_setup(enb, until), tais);
}
