#include "cbe/obedience.h"

#include "cap/language.h"
#include "cap/mapping.h"
#include "cbe/air.h"
#include "cbe/cancel.h"
#include "cbe/debt.h"

/* ---- Update ---- */

/* The Update's block for a running start: one with its text, else one in its language. */
static const SbcCapBlock *find_successor(const SbcCbe *cbe, const SbcCapEvent *update,
                                         const SbcEvent *start, bool *same_text)
{
    const char *language = sbc_pairing_of(cbe->trace->cap, start)->block->info->language;
    const SbcCapBlock *found = NULL;
    for (const SbcCapBlock *block = update->blocks; block < update->blocks + update->block_count;
         block++) {
        *same_text = sbc_still_says(cbe, start, block);
        if (*same_text)
            return block;
        if (language && sbc_tag_picks(language, block->info) &&
            (!found || (!found->starts.count && block->starts.count)))
            found = block;
    }
    return found                                                           ? found
           : update->block_count == 1 && update->changes->block_count == 1 ? update->blocks
                                                                           : NULL;
}

static const char *field_value(const SbcCapInfo *info, const char *name)
{
    const SbcCapField *field = name ? sbc_cap_info_field(info, name) : NULL;
    return field ? field->value : "";
}

/* What a block changes, beside text and area, that only a new start can bring about; or NULL. */
static const char *other_change(const SbcCbe *cbe, const SbcEvent *start, const SbcCapInfo *old,
                                const SbcCapInfo *new)
{
    const SbcSettings *settings = cbe->trace->settings;
    if (!g_str_equal(field_value(old, settings->cap_period),
                     field_value(new, settings->cap_period)))
        return "period";
    if (settings->cap_identifiers->len &&
        sbc_cap_identifier(cbe->arena, old, settings->cap_identifiers).identifier !=
            sbc_cap_identifier(cbe->arena, new, settings->cap_identifiers).identifier)
        return "identifier";
    /* An earlier end can be a stop at that time, and a count is only good to a period. */
    SbcTime expiry = sbc_expiry(start);
    SbcTime slack = MAX(sbc_period(start->message), 0) * SBC_SECOND;
    if (new->expires > old->expires &&
        expiry != SBC_NEVER &&sbc_cap_time(cbe->trace->cap, new->expires) - slack > expiry)
        return "expiry";
    return NULL;
}

/* Where the area stays, each MME that has the alert is owed the change. */
static void demand_further_start(SbcCbe *cbe, const SbcDebt *debt, const SbcEvent *start,
                                 const SbcCapBlock *block, const char *change, bool same_area)
{
    const char *wanted = sbc_arena_printf(cbe->arena, "a start with the new %s", change);
    SbcEvents copies =
        same_area && block->starts.count ? start->burst->events : sbc_only(cbe->trace, start);
    for (size_t i = 0; i < copies.count; i++) {
        const SbcEvent *paid = NULL;
        for (size_t k = 0; !paid && k < block->starts.count; k++)
            paid = same_area
                       ? sbc_events_on(block->starts.items[k]->burst->events, copies.items[i]->pair)
                       : block->starts.items[k];
        if (paid || sbc_is_accepted(copies.items[i]))
            sbc_settle_debt(cbe, debt, copies.items[i], wanted, paid);
    }
}

static void demand_update(SbcCbe *cbe, const SbcAreas *areas, const SbcCapEvent *update,
                          const SbcEvent *start)
{
    const SbcCapBlock *own = sbc_pairing_of(cbe->trace->cap, start)->block;
    bool same_text = false;
    const SbcCapBlock *block = find_successor(cbe, update, start, &same_text);
    if (!block)
        return;
    /* An earlier Update may have changed the area with no start. */
    const SbcCapBlock *old = own->event == update->changes
                                 ? own
                                 : find_successor(cbe, update->changes, start, &(bool){ false });
    old = old ? old : own;
    if (old != own && old->starts.count && old->starts.items[0]->alert != start->alert)
        return; /* an older serial number, which a later one has taken over from */
    SbcDebt debt = { { .id = "cap.update.obeyed", .says = "An Update changes the alert" },
                     sbc_cap_event_words(cbe, update),
                     update->time };
    bool same_area = sbc_cap_same_area(old->info, block->info);
    const char *change = same_text ? other_change(cbe, start, old->info, block->info) : "text";
    if (change) {
        demand_further_start(cbe, &debt, start, block, change, same_area);
    } else if (!same_area && !sbc_area_was_judged(areas, update)) {
        sbc_demand_some_change(cbe, &debt, update, start, "a start or a stop for the new area",
                               block->starts.count ? block->starts.items[0] : NULL);
    }
}

/* ---- Blocks ---- */

/* An Update that keeps a text needs no start for it. */
static bool is_on_air(const SbcCbe *cbe, const SbcCapBlock *block)
{
    const GPtrArray *alerts = block->event->thread->alerts;
    for (guint i = 0; block->event->changes && block->event->time != SBC_NEVER && i < alerts->len;
         i++) {
        const SbcEvent *start = sbc_running_before(cbe, alerts->pdata[i], block->event);
        if (start && sbc_still_says(cbe, start, block))
            return true;
    }
    return block->starts.count > 0;
}

/* A start of the same message, else of its thread, else any before it; or NULL. */
static const SbcEvent *nearest_start(const SbcCbe *cbe, const SbcCapEvent *event, bool *is_related)
{
    *is_related = true;
    for (const SbcCapEvent *each = event; each; each = each->changes) {
        for (size_t i = 0; i < each->block_count; i++) {
            if (each->blocks[i].starts.count)
                return each->blocks[i].starts.items[0];
        }
    }
    *is_related = false;
    SbcEvents starts = cbe->trace->leads[SBC_START_REQUEST];
    return starts.count ? starts.items[MAX(sbc_events_since(starts, event->time), 1) - 1] : NULL;
}

static bool is_for_an_ignored_alert(const SbcCbe *cbe, const SbcCapBlock *block)
{
    SbcEvents starts = cbe->trace->leads[SBC_START_REQUEST];
    for (size_t i = 0; cbe->trace->settings->ignored->len && i < starts.count; i++) {
        if (starts.items[i]->account == SBC_AS_IGNORED &&
            sbc_saying(cbe->arena, block, sbc_content(starts.items[i]->message)) != SBC_SAYS_OTHER)
            return true;
    }
    return false;
}

static void demand_broadcast(SbcCbe *cbe, const SbcCapBlock *block)
{
    const SbcCapEvent *event = block->event;
    const GPtrArray *languages = cbe->trace->settings->cap_languages;
    bool is_owed = false;
    for (guint i = 0; i < languages->len; i++)
        is_owed |= sbc_tag_picks(languages->pdata[i], block->info);
    bool is_broadcast = is_on_air(cbe, block);
    if (is_broadcast ? !is_owed
                     : is_for_an_ignored_alert(cbe, block) || event->time < cbe->trace->cap->from)
        return;
    /* It was withdrawn or replaced before it was to begin. */
    is_owed &= is_broadcast || !event->next || event->next->time >= event->time;
    bool is_related = false;
    const SbcEvent *start = nearest_start(cbe, event, &is_related);
    const char *words = sbc_arena_printf(cbe->arena, "the %s block in %s",
                                         block->info->language ? block->info->language : "info",
                                         sbc_cap_place(cbe, event->message, block->info->line));
    SbcFinding finding = { .id = "cap.block.broadcast",
                           .says = "A block is not broadcast",
                           .actual = words,
                           .result = SBC_NOTE,
                           .topic = SBC_ABOUT_MISSING };
    if (is_owed) {
        finding.says = "Each block in an agreed language is broadcast";
        finding.expected = sbc_arena_printf(cbe->arena, "a start for %s", words);
        finding.actual = is_broadcast ? NULL : "none";
        finding.result = is_broadcast ? SBC_PASS : SBC_FAIL;
    }
    if (finding.result == SBC_FAIL && (!start || !sbc_is_in_capture(cbe, event->time))) {
        finding.result = SBC_UNCHECKED;
        finding.actual =
            sbc_arena_printf(cbe->arena, "the capture does not show the time of %s", words);
    }
    SbcCbeDemand *demand = sbc_demand(cbe, is_related ? start : NULL, finding);
    if (finding.result == SBC_FAIL)
        demand->claim = sbc_claim_no_request(start, NULL, event->time - cbe->trace->timeout,
                                             event->time + cbe->trace->timeout);
}

/* An alert that is broadcast until stopped must be stopped when its block expires, unless a later
 * message has come first. */
static void demand_expiry(SbcCbe *cbe, const SbcCapBlock *block)
{
    const SbcCapEvent *event = block->event;
    SbcTime due = sbc_cap_time(cbe->trace->cap, block->info->expires);
    if (due >= cbe->trace->cap->until || block->info->expires <= block->info->begins)
        return;
    for (const SbcCapEvent *next = event->next; next; next = next->next) {
        if (next->time - cbe->trace->timeout <= due &&
            (next->block_count || !next->message->info_count))
            return;
    }
    const char *cause = sbc_arena_printf(
        cbe->arena, "the expires in %s",
        sbc_cap_place(cbe, event->message, sbc_cap_find(block->info->fields, "expires")->line));
    SbcDebt debt = { { .id = "cap.expiry.obeyed",
                       .says = "A continuous broadcast is stopped when its CAP alert expires" },
                     cause,
                     due };
    const GPtrArray *alerts = event->thread->alerts;
    for (guint i = 0; i < alerts->len; i++) {
        const SbcAlert *alert = alerts->pdata[i];
        const SbcCapPairing *pairing =
            alert->legs ? sbc_pairing_of(cbe->trace->cap, alert->legs->start) : NULL;
        const SbcEvent *start = pairing ? sbc_lead(alert->legs->start) : NULL;
        bool is_own =
            pairing &&
            (pairing->block == block ||
             (pairing->block->event != event && pairing->block->event->time <= event->time &&
              sbc_same_tag(pairing->block->info->language, block->info->language)));
        if (is_own && start->time < due &&
            start->time + cbe->trace->timeout >= pairing->block->event->time &&
            sbc_expiry(start) == SBC_NEVER &&
            (sbc_alert_end(alert) != SBC_NEVER ||
             due <= cbe->trace->topology->last_time - cbe->trace->timeout))
            sbc_demand_stops(cbe, &debt, alert);
    }
}

void sbc_demand_obedience(SbcCbe *cbe, SbcAreas *areas, const SbcCapEvent *event)
{
    for (size_t i = 0; i < event->block_count; i++) {
        demand_broadcast(cbe, &event->blocks[i]);
        demand_expiry(cbe, &event->blocks[i]);
    }
    if (!event->changes)
        return;
    const GPtrArray *alerts = event->thread->alerts;
    const SbcCapEvent *first = event->thread->events->pdata[0];
    if (event->time == SBC_NEVER || alerts->len == 0) {
        sbc_demand(cbe, NULL,
                   (SbcFinding){
                       .id = event->block_count ? "cap.update.obeyed" : "cap.cancel.obeyed",
                       .says = "The CBC acts on each Update and Cancel",
                       .actual = sbc_arena_printf(
                           cbe->arena, "the capture has no start for %s, to tell the time of %s by",
                           first->message->path, event->message->path),
                       .result = SBC_UNCHECKED,
                       .topic = SBC_ABOUT_MISSING });
    } else if (!event->block_count) {
        sbc_demand_cancel(cbe, areas, event);
    } else {
        for (guint i = 0; i < alerts->len; i++) {
            const SbcEvent *start = sbc_running_before(cbe, alerts->pdata[i], event);
            if (start)
                demand_update(cbe, areas, event, start);
        }
    }
}
