#include "trace/evidence.h"

#include "base/order.h"

/* The first gap that shows at or after a time, or NULL. */
static const SbcGap *gap_from(const GArray *gaps, SbcTime from)
{
    if (!gaps)
        return NULL;
    size_t at = SBC_BISECT(i, gaps->len, g_array_index(gaps, SbcGap, i).loss->until < from);
    return at < gaps->len ? &g_array_index(gaps, SbcGap, at) : NULL;
}

static const SbcLoss *find_gap(const GArray *gaps, SbcTime from, SbcTime until)
{
    const SbcGap *gap = gap_from(gaps, from);
    return gap && gap->earliest->since <= until ? gap->earliest : NULL;
}

const SbcLoss *sbc_find_loss_shown(const SbcPair *pair, SbcTime from, SbcTime until)
{
    for (SbcParty sender = SBC_CBC; sender <= SBC_MME; sender++) {
        const SbcGap *gap = gap_from(pair->gaps[sender], from);
        if (gap && gap->loss->until <= until)
            return gap->loss;
    }
    return NULL;
}

const SbcLoss *sbc_find_loss(const SbcPair *pair, SbcParty sender, SbcTime from, SbcTime until)
{
    if (!pair)
        return NULL;
    const SbcLoss *loss = find_gap(pair->gaps[sender ? sender : SBC_CBC], from, until);
    return loss || sender ? loss : find_gap(pair->gaps[SBC_MME], from, until);
}

bool sbc_stays_connected(const SbcPair *pair, SbcTime from, SbcTime until)
{
    for (size_t i = pair->flows->len; i-- > 0;) {
        const SbcFlow *flow = pair->flows->pdata[i];
        if (flow->up <= from && until < flow->down)
            return true;
    }
    return false;
}

bool sbc_doubt(const SbcTrace *trace, const SbcClaim *claim, SbcDoubt *doubt)
{
    const SbcTopology *topology = trace->topology;
    const SbcEvent *cause = claim->cause;
    const SbcPair *pair = claim->pair ? claim->pair : cause->pair;
    const SbcNode *node = &topology->nodes[claim->silent == SBC_CBC ? pair->cbc : pair->mme];
    SbcTime due = cause->time + claim->wait;
    *doubt = (SbcDoubt){
        .loss = sbc_find_loss(claim->pair, claim->silent, claim->from, claim->until),
        .due = topology->last_time < due ? due : 0,
        .unheard = node->last_frame <= sbc_frame(cause) || !pair->heard[claim->silent],
        .undelivered = cause->sender != claim->silent && !cause->response &&
                       sbc_topology_delivery(topology, cause->wire) == SBC_DELIVERY_UNACKNOWLEDGED,
    };
    return doubt->loss || doubt->due || doubt->unheard || doubt->undelivered;
}
