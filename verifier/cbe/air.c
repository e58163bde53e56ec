#include "cbe/air.h"

bool sbc_is_in_capture(const SbcCbe *cbe, SbcTime time)
{
    return time >= cbe->trace->topology->first_time && time <= cbe->trace->topology->last_time;
}

static const SbcCapEvent *event_of(const SbcCbe *cbe, const SbcEvent *start)
{
    const SbcCapPairing *pairing = sbc_pairing_of(cbe->trace->cap, start);
    return pairing ? pairing->block->event : NULL;
}

/* The thread's latest start of that alert that came before the CAP message, or NULL. */
static const SbcEvent *start_before(const SbcCbe *cbe, const SbcAlert *alert,
                                    const SbcCapEvent *event)
{
    SbcTime timeout = cbe->trace->timeout;
    /* A Cancel also ends what was slow to start. */
    SbcTime slack = event->block_count ? 0 : timeout;
    const SbcCapEvent *first = event->thread->events->pdata[0];
    for (size_t i = alert->requests.count; i-- > 0;) {
        const SbcEvent *start = alert->requests.items[i];
        const SbcCapEvent *cause = event_of(cbe, start);
        /* A start well before the Alert is of an earlier use of the same text. */
        if (cause && cause != event && cause->thread == event->thread &&
            cause->time <= event->time && start->time - slack <= event->time &&
            start->time + timeout >= first->time)
            return start;
    }
    return NULL;
}

const SbcEvent *sbc_running_before(const SbcCbe *cbe, const SbcAlert *alert,
                                   const SbcCapEvent *event)
{
    return sbc_alert_end(alert) >= event->time - cbe->trace->timeout
               ? start_before(cbe, alert, event)
               : NULL;
}

bool sbc_still_says(const SbcCbe *cbe, const SbcEvent *start, const SbcCapBlock *block)
{
    const SbcCapBlock *own = sbc_pairing_of(cbe->trace->cap, start)->block;
    const SbcContent *content = sbc_content(start->message);
    SbcSaying said = sbc_saying(cbe->arena, own, content);
    return said == SBC_SAYS_OTHER ? sbc_cap_same_text(own, block)
                                  : sbc_saying(cbe->arena, block, content) >= said;
}

SbcOnAir sbc_area_on_air(const SbcCbe *cbe, const SbcArea *area)
{
    SbcOnAir air = { .cells.kind = SBC_CELLS };
    air.is_known =
        area && sbc_network_cells_of(cbe->arena, cbe->trace->settings->network, area, &air.cells);
    air.by_tais = air.is_known && !area->as[SBC_CELLS].count && area->as[SBC_TAIS].count;
    air.cells.kind = SBC_CELLS;
    return air;
}

static void add(const SbcCbe *cbe, SbcOnAir *air, SbcOnAir more)
{
    *air = (SbcOnAir){ air->cells.count ? sbc_set_union(cbe->arena, air->cells, more.cells)
                                        : more.cells,
                       air->is_known && more.is_known, air->by_tais || more.by_tais };
}

static const SbcOnAir nothing = { .cells.kind = SBC_CELLS, .is_known = true };

static SbcOnAir burst_on_air(const SbcCbe *cbe, const SbcEvent *lead)
{
    SbcOnAir air = nothing;
    for (size_t i = 0; i < lead->burst->events.count; i++)
        add(cbe, &air, sbc_area_on_air(cbe, lead->burst->events.items[i]->as_request->area));
    return air;
}

SbcOnAir sbc_starts_on_air(const SbcCbe *cbe, SbcEvents leads)
{
    SbcOnAir air = nothing;
    for (size_t i = 0; i < leads.count; i++)
        add(cbe, &air, burst_on_air(cbe, leads.items[i]));
    return air;
}

/* The time in which requests answer a message. Near another of the thread, they answer the nearer.
 */
typedef struct {
    SbcTime from, until;
} Window;

static Window window_of(const SbcCbe *cbe, const SbcCapEvent *event, SbcEvents starts)
{
    Window window = { event->time - cbe->trace->timeout, event->time + cbe->trace->timeout };
    window.from = MAX(window.from, event->changes->time / 2 + event->time / 2);
    if (event->next)
        window.until = MIN(window.until, event->time / 2 + event->next->time / 2);
    if (starts.count)
        window.until = MAX(window.until, starts.items[starts.count - 1]->time);
    return window;
}

static void follow_alert(const SbcCbe *cbe, const SbcCapEvent *event, const SbcAlert *alert,
                         Window window, SbcChange *change)
{
    SbcOnAir air = nothing;
    SbcOnAir before = nothing;
    bool is_answered = false;
    for (size_t i = 0; i < alert->requests.count && alert->requests.items[i]->time <= window.until;
         i++) {
        const SbcEvent *request = alert->requests.items[i];
        SbcOnAir named = burst_on_air(cbe, request);
        if (request->kind == SBC_START_REQUEST) {
            add(cbe, &air, named);
            is_answered |= event_of(cbe, request) == event;
        } else if (request->alert == alert) {
            SbcSet left = sbc_set_without(cbe->arena, air.cells, named.cells);
            if (is_answered && !left.count)
                break; /* the tester tidies up */
            air = (SbcOnAir){ left, air.is_known && named.is_known, air.by_tais || named.by_tais };
            if (request->time >= window.from &&
                (!change->stop || change->stop->position < request->position))
                change->stop = request;
        }
        if (request->time < window.from || (request->kind == SBC_START_REQUEST && !is_answered))
            before = air;
    }
    add(cbe, &change->before, before);
    add(cbe, &change->after, air);
}

SbcChange sbc_follow_change(const SbcCbe *cbe, const SbcCapEvent *event, const SbcCapBlock *block,
                            SbcEvents starts)
{
    SbcChange change = { .before = nothing, .after = nothing };
    Window window = window_of(cbe, event, starts);
    const GPtrArray *alerts = event->thread->alerts;
    for (guint i = 0; i < alerts->len; i++) {
        const SbcAlert *alert = alerts->pdata[i];
        const SbcEvent *start = sbc_running_before(cbe, alert, event);
        bool counts = start && sbc_still_says(cbe, start, block);
        if (counts && (!change.start || change.start->position < start->position))
            change.start = start;
        for (size_t k = 0; k < starts.count; k++)
            counts |= starts.items[k]->alert == alert;
        if (counts)
            follow_alert(cbe, event, alert, window, &change);
    }
    return change;
}
