#include "match/accounts.h"

#include <string.h>

enum {
    OPEN = UINT8_MAX,
    MOST_NEIGHBOURS = 64, /* on either side of a start, within the timeout */
};

struct SbcAccounts {
    const SbcTrace *trace;
    const SbcFlowRules *flow;
    SbcPart part;
    uint8_t *accounts;
    /* By alert number: the position after the last message that its runs chose, or 0 if no run
     * takes it. */
    uint32_t *ends;
};

SbcAccounts *sbc_accounts_new(SbcArena *arena, const SbcTrace *trace, const SbcFlowRules *flow,
                              SbcPart part)
{
    SbcAccounts accounts = { trace, flow, part,
                             memset(sbc_arena_alloc(arena, trace->events.count), OPEN,
                                    trace->events.count),
                             sbc_arena_array(arena, uint32_t, trace->alerts->len + 1) };
    return sbc_arena_copy(arena, &accounts, sizeof accounts);
}

void sbc_accounts_add_run(SbcAccounts *accounts, const SbcMatch *match)
{
    const SbcSlot *last = match->slots + match->slot_count;
    uint32_t end = 0;
    for (const SbcSlot *slot = match->slots; slot < last; slot++) {
        end = sbc_has_chosen(slot) ? MAX(end, slot->message->position + 1) : end;
        for (size_t i = 0; i < slot->events.count; i++)
            accounts->accounts[slot->events.items[i]->position] = SBC_AS_STEP;
    }
    for (const SbcSlot *slot = match->slots; slot < last; slot++) {
        const SbcAlert *alert = sbc_has_chosen(slot) ? slot->message->alert : NULL;
        if (alert)
            accounts->ends[alert->number] = MAX(accounts->ends[alert->number], end);
    }
}

static SbcAccount of_another_alert(const SbcAccounts *accounts, const SbcAlert *alert)
{
    if (!alert->start)
        return SBC_AS_EARLIER_ALERT;
    return sbc_is_on_table(accounts->flow, alert->start->message) ? SBC_AS_TRIAL : SBC_AS_OFF_TABLE;
}

/* Whether a start of a run, with a like reference or the same content, goes to other MMEs at the
 * same time. */
static bool is_miscopy(const SbcAccounts *accounts, const SbcEvent *start)
{
    SbcEvents leads = accounts->trace->leads[SBC_START_REQUEST];
    size_t at = sbc_events_from(leads, start->position);
    size_t end = start->pair->of_cbc->len > 1 ? MIN(at + MOST_NEIGHBOURS, leads.count) : 0;
    for (size_t i = at - MIN(at, (size_t)MOST_NEIGHBOURS); i < end; i++) {
        const SbcEvent *other = leads.items[i];
        if (accounts->accounts[other->position] == SBC_AS_STEP &&
            other->pair->cbc == start->pair->cbc &&
            sbc_is_close(accounts->trace, other->time, start->time) &&
            (sbc_are_alike(other, start) ||
             sbc_same_ie(other->message, start->message, SBC_IE_WARNING_MESSAGE_CONTENT)) &&
            !sbc_events_on(other->burst->events, start->pair))
            return true;
    }
    return false;
}

static SbcAccount account_for(const SbcAccounts *accounts, const SbcEvent *event)
{
    const SbcEvent *request = event->request;
    if (sbc_part_compare(event, accounts->part) != 0 &&
        !(request && accounts->accounts[request->position] == SBC_AS_STEP))
        return SBC_AS_OUTSIDE;
    if (!accounts->flow || !event->alert || event->account == SBC_AS_IGNORED ||
        event->account == SBC_AS_EARLY_REPLY || sbc_is_stray(event->account))
        return event->account;
    uint32_t end = accounts->ends[event->alert->number];
    if (!end && event == event->alert->start && is_miscopy(accounts, event))
        return SBC_AS_MISCOPY;
    if (!end) {
        bool answers_stray = request && sbc_is_stray(request->account);
        return answers_stray ? event->account : of_another_alert(accounts, event->alert);
    }
    if (event->account != SBC_AS_STEP)
        return event->account;
    if (accounts->accounts[sbc_lead(event)->position] == SBC_AS_STEP)
        return SBC_AS_FURTHER_COPY;
    return event->kind == SBC_STOP_REQUEST && event->position >= end ? SBC_AS_LATER_STOP
                                                                     : SBC_AS_SURPLUS;
}

const uint8_t *sbc_accounts_close(SbcAccounts *accounts)
{
    SbcEvents events = accounts->trace->events;
    for (size_t i = 0; i < events.count; i++) {
        if (accounts->accounts[i] == OPEN)
            accounts->accounts[i] = (uint8_t)account_for(accounts, events.items[i]);
    }
    return accounts->accounts;
}
