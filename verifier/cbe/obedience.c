#include "cbe/obedience.h"

#include "cap/language.h"
#include "cap/mapping.h"
#include "cbe/air.h"
#include "expr/phrase.h"

static bool is_close(const SbcCbe *cbe, SbcTime time, SbcTime due)
{
    return time - cbe->trace->timeout <= due && time + cbe->trace->timeout >= due;
}

/* A request that the CBC owes around some time. */
typedef struct {
    SbcFinding finding; /* its id and what it says */
    const char *cause;  /* in words */
    SbcTime due;
} Debt;

/* `paid` is the request that came for it, however late, or NULL. The start is blamed. */
static void settle_debt(SbcCbe *cbe, const Debt *debt, const SbcEvent *start, const char *wanted,
                        const SbcEvent *paid)
{
    SbcArena *arena = cbe->arena;
    SbcTime timeout = cbe->trace->timeout;
    SbcFinding finding = debt->finding;
    finding.topic = SBC_ABOUT_MISSING;
    finding.expected = sbc_arena_printf(arena, "%s within %s of %s", wanted,
                                        sbc_phrase_duration(arena, timeout), debt->cause);
    finding.frames[1] = sbc_frame(paid);
    finding.result = paid && paid->time - timeout <= debt->due ? SBC_PASS : SBC_FAIL;
    if (finding.result == SBC_PASS) {
        finding.actual = sbc_arena_printf(arena, "frame %u", sbc_frame(paid));
    } else if (paid) {
        finding.actual = sbc_arena_printf(arena, "frame %u, after %s", sbc_frame(paid),
                                          sbc_phrase_duration(arena, paid->time - debt->due));
        finding.advice = "If the CBC is allowed longer, give -o timeout:SECONDS";
    } else if (sbc_is_in_capture(cbe, debt->due)) {
        finding.actual =
            sbc_arena_printf(arena, "none for the MME %s",
                             sbc_phrase_node(arena, cbe->trace->topology, start->pair->mme));
    } else {
        finding.result = SBC_UNCHECKED;
        finding.actual = sbc_arena_printf(arena, "the capture ends before %s", debt->cause);
    }
    /* No run of this part has a start from before it. */
    const SbcCapTrace *cap = cbe->trace->cap;
    bool is_inherited = sbc_frame(sbc_lead(start)) < cap->first_frame && debt->due > cap->since;
    SbcCbeDemand *demand = sbc_demand(cbe, is_inherited ? NULL : start, finding);
    demand->finding.frames[0] = sbc_frame(start);
    if (finding.result == SBC_FAIL)
        demand->claim =
            sbc_claim_no_request(start, start->pair, debt->due - timeout, debt->due + timeout);
    /* With no association the CBC could send nothing, and that may be the MME's doing. */
    if (finding.result == SBC_FAIL && !sbc_is_connected(start->pair, debt->due) &&
        !sbc_is_connected(start->pair, debt->due + timeout)) {
        demand->finding.result = SBC_INCONCLUSIVE;
        demand->finding.actual =
            sbc_arena_printf(arena, "%s, whose association was down", finding.actual);
    }
}

/* The alert's first stop on that MME from `timeout` before a time on, or NULL. */
static const SbcEvent *find_stop(const SbcCbe *cbe, const SbcEvent *start, SbcTime due,
                                 bool refused)
{
    SbcEvents events = start->alert->events;
    for (size_t i = sbc_events_since(events, due - cbe->trace->timeout); i < events.count; i++) {
        const SbcEvent *stop = events.items[i];
        if (stop->kind == SBC_STOP_REQUEST &&
            (!refused || (stop->pair == start->pair && sbc_is_refused(stop))))
            return stop;
    }
    return NULL;
}

/* Every MME that has accepted the alert, and still runs it, is owed a stop of all that is left. */
static void demand_stops(SbcCbe *cbe, const Debt *debt, const SbcAlert *alert)
{
    SbcTime timeout = cbe->trace->timeout;
    for (const SbcLeg *leg = alert->legs; leg; leg = leg->next) {
        const SbcEvent *end = leg->ended_by;
        if (!leg->start->burst || !sbc_is_accepted(leg->start) ||
            (end && end->time + timeout < debt->due))
            continue;
        const SbcEvent *refused = find_stop(cbe, leg->start, debt->due, true);
        end = refused && (!end || refused->position < end->position) ? refused : end;
        if (leg->expires - timeout > debt->due || (end && is_close(cbe, end->time, debt->due)))
            settle_debt(cbe, debt, leg->start,
                        sbc_arena_printf(cbe->arena, "a stop of all of %s",
                                         sbc_phrase_reference(cbe->arena, leg->start)),
                        end);
    }
}

/* ---- Cancel ---- */

/* Whether the thread's own messages call for a stop by about then. */
static bool explains_stop(const SbcCbe *cbe, const SbcCapThread *thread, const SbcEvent *start,
                          SbcTime time)
{
    const SbcCapTrace *cap = cbe->trace->cap;
    const SbcCapBlock *block = sbc_pairing_of(cap, start)->block;
    if (sbc_cap_time(cap, block->info->expires) - cbe->trace->timeout <= time)
        return true;
    for (guint i = 0; i < thread->events->len; i++) {
        const SbcCapEvent *event = thread->events->pdata[i];
        if (event->changes && event->time >= block->event->time && event != block->event &&
            event->time - cbe->trace->timeout <= time)
            return true;
    }
    return false;
}

static void demand_spared(SbcCbe *cbe, const SbcCapEvent *cancel, const SbcCapThread *other,
                          const SbcAlert *alert)
{
    const SbcCapPairing *pairing = sbc_pairing_of(cbe->trace->cap, alert->start);
    for (const SbcLeg *leg = pairing ? alert->legs : NULL; leg; leg = leg->next) {
        const SbcEvent *stop = leg->ended_by;
        if (!stop || stop->time > cancel->time + cbe->trace->timeout) /* then a partial one */
            stop = find_stop(cbe, leg->start, cancel->time, false);
        if (!stop || stop->kind != SBC_STOP_REQUEST || !is_close(cbe, stop->time, cancel->time) ||
            stop->time >= leg->expires || explains_stop(cbe, other, alert->start, stop->time))
            continue;
        sbc_demand(
            cbe, stop,
            (SbcFinding){
                .id = "cap.cancel.alone",
                .says = "A Cancel stops no other alert",
                .expected = sbc_arena_printf(cbe->arena, "only what %s names",
                                             sbc_cap_event_words(cbe, cancel)),
                .actual = sbc_arena_printf(cbe->arena, "%s is stopped with it, which is for %s",
                                           sbc_phrase_reference(cbe->arena, alert->start),
                                           pairing->block->info->message->path),
                .advice = "If that alert was cancelled too, give its Cancel with --cap",
                .frames = { 0, sbc_frame(alert->start) },
                .result = SBC_FAIL,
                .topic = SBC_ABOUT_UNEXPECTED,
            });
        return;
    }
}

/* Whether the alert, whose cells are known, is stopped in all of them at about that time, and the
 * thread starts nothing in its place. */
static bool is_wholly_stopped(const SbcCbe *cbe, const SbcCapEvent *event, const SbcEvent *start)
{
    if (event->next && is_close(cbe, event->next->time, event->time))
        return false;
    for (const SbcLeg *leg = start->alert->legs; leg; leg = leg->next) {
        const SbcEvent *end = leg->ended_by;
        const SbcArea *area = leg->footprint.area;
        if (!end || end->kind != SBC_STOP_REQUEST || !is_close(cbe, end->time, event->time) ||
            !area || !area->as[SBC_CELLS].count ||
            (sbc_has(end->message, SBC_IE_WARNING_AREA_LIST) &&
             sbc_places(end->message, SBC_IE_WARNING_AREA_LIST).kind != SBC_CELLS))
            return false;
    }
    for (guint i = 0; i < event->thread->alerts->len; i++) {
        const SbcAlert *other = event->thread->alerts->pdata[i];
        if (other != start->alert && other->start &&
            other->start->time + cbe->trace->timeout >= event->time &&
            sbc_still_says(cbe, other->start, sbc_pairing_of(cbe->trace->cap, start)->block))
            return false;
    }
    return true;
}

/* For a message that changes only the area, where no table tells which cells that means. */
static void demand_some_change(SbcCbe *cbe, const Debt *debt, const SbcCapEvent *event,
                               const SbcEvent *start, const char *wanted, const SbcEvent *further)
{
    const SbcEvent *stop = find_stop(cbe, start, debt->due, false);
    if (further || !stop || !is_wholly_stopped(cbe, event, start)) {
        settle_debt(cbe, debt, start, wanted,
                    further && (!stop || further->time < stop->time) ? further : stop);
        return;
    }
    SbcFinding finding = debt->finding;
    finding.result = SBC_FAIL;
    finding.topic = SBC_ABOUT_VALUE;
    finding.ie = SBC_IE_WARNING_AREA_LIST;
    finding.expected =
        sbc_arena_printf(cbe->arena, "the area that %s leaves stays on the air", debt->cause);
    finding.actual = "the whole alert is stopped";
    finding.frames[1] = sbc_frame(start);
    sbc_demand(cbe, stop, finding)->claim = sbc_claim_no_request(
        stop, NULL, debt->due - cbe->trace->timeout, debt->due + cbe->trace->timeout);
}

/* Cells that are stopped for a Cancel are owed that on every MME, under every serial number. */
static void demand_partial_stops(SbcCbe *cbe, const Debt *debt, const SbcEvent *start,
                                 const SbcEvent *model)
{
    const SbcAlert *alert = start->alert;
    for (const SbcLeg *leg = alert->legs; leg; leg = leg->next) {
        const SbcArea *left = leg->footprint.area;
        const SbcArea *stopped = model->burst->area;
        if (!leg->start->burst || !sbc_is_accepted(leg->start) || leg->start->time > debt->due ||
            leg->expires - cbe->trace->timeout <= debt->due ||
            (leg->ended_by && leg->ended_by->time - cbe->trace->timeout <= debt->due) || !left ||
            !stopped || !sbc_set_overlaps(left->as[SBC_CELLS], stopped->as[SBC_CELLS]))
            continue;
        const SbcEvent *stop = find_stop(cbe, start, debt->due, false);
        bool is_paid = stop && stop->burst && is_close(cbe, stop->time, debt->due) &&
                       (!alert->legs->next || sbc_events_on(stop->burst->events, leg->pair));
        if (!is_paid)
            settle_debt(cbe, debt, leg->start,
                        sbc_arena_printf(cbe->arena, "a stop of %s like that in frame %u",
                                         sbc_phrase_reference(cbe->arena, start), sbc_frame(model)),
                        NULL);
    }
}

/* A stop that answers the Cancel, or NULL. */
static const SbcEvent *find_answer(const SbcCbe *cbe, const SbcCapEvent *cancel,
                                   const SbcEvent *like)
{
    for (guint i = 0; i < cancel->thread->alerts->len; i++) {
        const SbcEvent *start = sbc_running_before(cbe, cancel->thread->alerts->pdata[i], cancel);
        const SbcEvent *stop = start ? find_stop(cbe, start, cancel->time, false) : NULL;
        if (stop && stop->burst && is_close(cbe, stop->time, cancel->time) && stop->alert->legs &&
            !(start->alert != like->alert &&
              is_close(cbe, sbc_alert_end(start->alert), cancel->time)))
            return stop;
    }
    return NULL;
}

static void demand_cancel(SbcCbe *cbe, SbcAreas *areas, const SbcCapEvent *cancel)
{
    bool is_partial = sbc_cancel_is_partial(areas, cancel);
    Debt debt = { { .id = "cap.cancel.obeyed",
                    .says = is_partial
                                ? "A Cancel of a part of the area is a partial stop"
                                : "A Cancel stops whatever its alert started, on every MME" },
                  sbc_cap_event_words(cbe, cancel),
                  cancel->time };
    const GPtrArray *alerts = cancel->thread->alerts;
    for (guint i = 0; i < alerts->len; i++) {
        const SbcEvent *start = sbc_running_before(cbe, alerts->pdata[i], cancel);
        if (!start)
            continue;
        if (!is_partial) {
            demand_stops(cbe, &debt, start->alert);
            continue;
        }
        bool is_judged = sbc_area_was_judged(areas, cancel);
        const SbcEvent *answer = find_answer(cbe, cancel, start);
        if (answer && (is_judged || answer->alert == start->alert))
            demand_partial_stops(cbe, &debt, start, answer);
        if (!is_judged)
            demand_some_change(cbe, &debt, cancel, start, "a stop", NULL);
    }
    const GPtrArray *threads = cbe->trace->cap->threads;
    for (guint i = 0; i < threads->len; i++) {
        const SbcCapThread *other = threads->pdata[i];
        for (guint k = 0; other != cancel->thread && k < other->alerts->len; k++)
            demand_spared(cbe, cancel, other, other->alerts->pdata[k]);
    }
}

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
static void demand_further_start(SbcCbe *cbe, const Debt *debt, const SbcEvent *start,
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
            settle_debt(cbe, debt, copies.items[i], wanted, paid);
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
    Debt debt = { { .id = "cap.update.obeyed", .says = "An Update changes the alert" },
                  sbc_cap_event_words(cbe, update),
                  update->time };
    bool same_area = sbc_cap_same_area(old->info, block->info);
    const char *change = same_text ? other_change(cbe, start, old->info, block->info) : "text";
    if (change) {
        demand_further_start(cbe, &debt, start, block, change, same_area);
    } else if (!same_area && !sbc_area_was_judged(areas, update)) {
        demand_some_change(cbe, &debt, update, start, "a start or a stop for the new area",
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
    Debt debt = { { .id = "cap.expiry.obeyed",
                    .says = "A continuous broadcast is stopped when its CAP alert expires" },
                  cause,
                  due };
    const GPtrArray *alerts = event->thread->alerts;
    for (guint i = 0; i < alerts->len; i++) {
        const SbcAlert *alert = alerts->pdata[i];
        const SbcCapPairing *pairing =
            sbc_pairing_of(cbe->trace->cap, alert->legs ? alert->legs->start : NULL);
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
            demand_stops(cbe, &debt, alert);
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
        demand_cancel(cbe, areas, event);
    } else {
        for (guint i = 0; i < alerts->len; i++) {
            const SbcEvent *start = sbc_running_before(cbe, alerts->pdata[i], event);
            if (start)
                demand_update(cbe, areas, event, start);
        }
    }
}
