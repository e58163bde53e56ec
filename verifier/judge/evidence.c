#include "judge/evidence.h"

#include "judge/phrase.h"

/* The first gap that shows at or after a time, or NULL. */
static const SbcGap *gap_from(const GArray *gaps, SbcTime from)
{
    if (!gaps)
        return NULL;
    size_t low = 0;
    size_t high = gaps->len;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (g_array_index(gaps, SbcGap, middle).loss->until < from)
            low = middle + 1;
        else
            high = middle;
    }
    return low < gaps->len ? &g_array_index(gaps, SbcGap, low) : NULL;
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

void sbc_explain_loss(SbcArena *arena, const SbcLoss *loss, SbcFinding *finding)
{
    static const char *const what[] = {
        [SBC_LOSS_TSN_GAP] = "the capture lacks data: its TSNs have a gap",
        [SBC_LOSS_ACKNOWLEDGED] = "the capture lacks data that is acknowledged",
        [SBC_LOSS_SNAPPED] = "the snap length cut off data",
        [SBC_LOSS_INCOMPLETE] = "the capture lacks a fragment of what begins",
    };
    finding->actual = sbc_arena_printf(arena, "%s in frame %u", what[loss->kind], loss->frame);
    finding->advice = loss->kind == SBC_LOSS_SNAPPED
                          ? "Capture again with whole packets (tcpdump -s 0)"
                          : "Capture again without drops: on the node itself, on all its paths, "
                            "with a filter (sctp) and a larger buffer (tcpdump -B 65536)";
}

bool sbc_doubt(const SbcTrace *trace, const SbcClaim *claim, SbcDoubt *doubt)
{
    const SbcPair *pair = claim->pair ? claim->pair : claim->cause->pair;
    const SbcNode *node = &trace->topology->nodes[claim->silent == SBC_CBC ? pair->cbc : pair->mme];
    SbcTime due = claim->cause->time + claim->wait;
    *doubt = (SbcDoubt){
        .loss = sbc_find_loss(claim->pair, claim->silent, claim->from, claim->until),
        .due = trace->topology->last_time < due ? due : 0,
        .unheard = node->last_frame <= sbc_frame(claim->cause) || !pair->heard[claim->silent],
    };
    return doubt->loss || doubt->due || doubt->unheard;
}

void sbc_explain_doubt(SbcArena *arena, const SbcTrace *trace, const SbcClaim *claim,
                       const SbcDoubt *doubt, SbcFinding *finding)
{
    uint32_t frame = sbc_frame(claim->cause);
    finding->result = SBC_INCONCLUSIVE;
    finding->topic = SBC_ABOUT_CAPTURE;
    finding->party = SBC_NO_PARTY;
    if (doubt->loss) {
        sbc_explain_loss(arena, doubt->loss, finding);
    } else if (doubt->due) {
        SbcTime shown = trace->topology->last_time - claim->cause->time;
        finding->actual = sbc_arena_printf(arena, "the capture ends %s after frame %u",
                                           sbc_phrase_duration(arena, shown), frame);
        finding->advice = sbc_arena_printf(
            arena, "Capture again, until packets have come more than %s after the last message",
            sbc_phrase_duration(arena, claim->wait));
    } else {
        finding->actual =
            sbc_arena_printf(arena, "the capture has no packet from the %s after frame %u",
                             sbc_party_name(claim->silent), frame);
        finding->advice = "Capture both directions, and check that the association is up";
    }
}
