/* What a loss in the capture means for a run. It never turns a pass into a failure. */
#include "judge/checker.h"

static void list_pairs(SbcJudging *judging, const SbcRun *run)
{
    g_ptr_array_set_size(judging->pairs, 0);
    for (size_t i = 0; i < run->message_count; i++) {
        if (!g_ptr_array_find(judging->pairs, run->messages[i].event->pair, NULL))
            g_ptr_array_add(judging->pairs, run->messages[i].event->pair);
    }
}

static const SbcLoss *loss_in_run(const SbcJudging *judging, SbcParty sender, SbcTime from,
                                  SbcTime until)
{
    const SbcLoss *loss = NULL;
    for (size_t i = 0; !loss && i < judging->pairs->len; i++)
        loss = sbc_find_loss(judging->pairs->pdata[i], sender, from, until);
    return loss;
}

/* With no handshake, only its response shows that the first request to an MME was lost. */
static const SbcLoss *lost_first_copy(const SbcChecker *checker, const SbcEvent *start)
{
    const SbcTrace *trace = checker->judging->trace;
    SbcEvents events = start->alert->events;
    for (size_t i = 0; i < events.count && events.items[i]->time - start->time <= trace->timeout;
         i++) {
        const SbcEvent *reply = events.items[i];
        if (!reply->request && !reply->as_request && !sbc_alert_leg(start->alert, reply->pair) &&
            trace->topology->flows[reply->wire->flow].up == INT64_MIN)
            return sbc_arena_copy(
                checker->sheet->arena,
                &(SbcLoss){ .kind = SBC_LOSS_ACKNOWLEDGED, .frame = sbc_frame(reply) },
                sizeof(SbcLoss));
    }
    return NULL;
}

/* A lost message can make another look like a near miss, an option or the first of the flow. */
static const SbcLoss *misleading_loss(const SbcJudging *judging, const SbcRunState *state)
{
    const SbcMatch *match = state->match;
    bool guessed = sbc_lacks_stimulus(match) || match->off_table;
    bool near_miss = false;
    bool chosen = match->option != NULL;
    for (size_t i = 0; i < match->slot_count; i++) {
        near_miss |= match->slots[i].near_miss;
        chosen |= match->slots[i].step->any_order;
    }
    SbcTime from = MIN(state->first, match->anchor->time) - judging->trace->timeout;
    SbcTime until = state->last + judging->trace->timeout;
    const SbcLoss *loss = NULL;
    if (match->fit == SBC_FIT_LOOSE || near_miss)
        loss = loss_in_run(judging, SBC_NO_PARTY, match->fit == SBC_FIT_LOOSE ? INT64_MIN : from,
                           until);
    /* Without its response a start lacks its stimulus, and later steps go to no run or another. */
    const SbcEvent *start = match->anchor->alert ? match->anchor->alert->start : NULL;
    if (!loss && start && !start->response && (sbc_lacks_stimulus(match) || start != match->anchor))
        loss = sbc_find_loss(start->pair, SBC_MME, start->time, until);
    if (!loss && (guessed || chosen))
        loss = loss_in_run(judging, SBC_CBC, guessed ? INT64_MIN : from, until);
    /* A lost restart indication makes its reload look like a start, and a lost copy takes its
     * cells out of the union. */
    if (!loss && start && start != match->anchor &&
        sbc_has(match->anchor->message, SBC_IE_GLOBAL_ENB_ID))
        loss = loss_in_run(judging, SBC_MME, from, until);
    const GPtrArray *all = match->anchor->pair->of_cbc;
    for (size_t i = 0; !loss && all->len > 1 && !match->slots->step->alone && i < all->len; i++)
        loss = sbc_find_loss(all->pdata[i], SBC_CBC, from, until);
    return loss;
}

void sbc_weigh_losses(SbcChecker *checker)
{
    SbcJudging *judging = checker->judging;
    const SbcRunState *state = checker->state;
    const SbcEvent *anchor = state->match->anchor;
    if (judging->trace->topology->loss_count) {
        list_pairs(judging, checker->run);
        bool open_ended = sbc_lacks_stimulus(state->match) && !checker->run->set_aside;
        checker->loss = loss_in_run(judging, SBC_NO_PARTY, state->first,
                                    open_ended ? SBC_NEVER : state->last + judging->trace->timeout);
        checker->unsure = anchor ? misleading_loss(judging, state) : NULL;
    }
    if (!checker->unsure && anchor && anchor->kind == SBC_START_REQUEST &&
        anchor->pair->of_cbc->len > 1)
        checker->unsure = lost_first_copy(checker, anchor);
}

/* What was lost could have been an Error-Indication, or anything else that fails. SCTP
 * acknowledges within half a second, so a loss that shows much later is the capture's warning. */
void sbc_check_nothing_lost(SbcChecker *checker)
{
    const SbcRunState *state = checker->state;
    const GPtrArray *pairs = checker->judging->pairs;
    if (!checker->loss || checker->sheet->cites_loss)
        return;
    SbcTime until = state->last + checker->judging->trace->timeout + SBC_SECOND;
    const SbcLoss *loss =
        sbc_lacks_stimulus(state->match) && !checker->run->set_aside ? checker->loss : NULL;
    for (size_t i = 0; !loss && i < pairs->len; i++)
        loss = sbc_find_loss_shown(pairs->pdata[i], state->first, until);
    if (!loss)
        return;
    SbcFinding finding = {
        .id = "capture.complete",
        .says = "The capture holds every message of the run",
        .frames = { loss->frame },
        .topic = SBC_ABOUT_CAPTURE,
    };
    sbc_blame_loss(checker->sheet, loss, &finding);
    sbc_sheet_add(checker->sheet, NULL, &finding);
}
