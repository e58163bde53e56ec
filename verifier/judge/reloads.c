/* After a restart, a CBC sends its running alerts to that eNB again (TS 29.168 4.3.3E.2). */
#include "judge/checker.h"

/* Whether the alert is on in the restarted cells, and stays on until its reload is due. */
static bool is_hit_by(const SbcAlert *alert, const SbcEvent *restart, SbcTime due)
{
    static const SbcIeId lists[SBC_AREA_KINDS] = { SBC_IE_RESTARTED_CELL_LIST,
                                                   SBC_IE_LIST_OF_TAIS_RESTART,
                                                   SBC_IE_LIST_OF_EAIS_RESTART };
    for (const SbcLeg *leg = alert->legs; leg && leg->pair->cbc == restart->pair->cbc;
         leg = leg->next) {
        const SbcArea *area = leg->footprint.area;
        if (!area || !sbc_is_accepted(leg->start) || leg->expires <= restart->time ||
            (leg->ended_by && leg->ended_by->time < due))
            continue;
        int kind = sbc_area_shared_kind(area, area);
        if (kind < 0 || sbc_set_overlaps(area->as[kind], sbc_places(restart->message, lists[kind])))
            return true;
    }
    return false;
}

/* The alert's latest reload for each eNB, and under 0 its latest that names none. */
static GHashTable *index_reloads(const SbcAlert *alert)
{
    static const SbcPlace any = 0;
    GHashTable *reloads = g_hash_table_new(sbc_place_hash, g_int64_equal);
    for (size_t i = 0; i < alert->events.count; i++) {
        SbcEvent *event = alert->events.items[i];
        SbcSet enb = sbc_places(event->message, SBC_IE_GLOBAL_ENB_ID);
        if (event->kind == SBC_START_REQUEST &&
            (event->account == SBC_AS_RELOAD || event->as_request->previous))
            g_hash_table_insert(reloads, (SbcPlace *)(enb.count ? enb.items : &any), event);
    }
    return reloads;
}

/* A CBC ignores a second indication shortly after the first, which it has acted on. */
static bool is_reloaded(GHashTable *reloads, const SbcPlace *enb, SbcTime since)
{
    const SbcEvent *reload = g_hash_table_lookup(reloads, enb);
    return reload && reload->time >= since;
}

void sbc_check_reloads(SbcChecker *checker, const SbcAlert *alert)
{
    const SbcTrace *trace = checker->judging->trace;
    SbcEvents restarts = trace->leads[SBC_RESTART_INDICATION];
    g_autoptr(GHashTable) reloads = NULL;
    const SbcEvent *first = NULL;
    size_t count = 0;
    SbcTime end = restarts.count ? sbc_alert_end(alert) : 0;
    for (size_t i = sbc_events_from(restarts, alert->start->position);
         i < restarts.count && restarts.items[i]->time < end; i++) {
        const SbcEvent *restart = restarts.items[i];
        SbcTime due = restart->time + trace->timeout;
        SbcClaim claim = { restart, restart->pair, SBC_CBC, trace->timeout, restart->time, due };
        SbcDoubt doubt;
        if (sbc_account_of(&checker->judging->outcome, restart) == SBC_AS_OUTSIDE ||
            !is_hit_by(alert, restart, due))
            continue;
        reloads = reloads ? reloads : index_reloads(alert);
        SbcSet enb = sbc_places(restart->message, SBC_IE_GLOBAL_ENB_ID);
        SbcTime since = restart->time - trace->timeout;
        if (!enb.count || is_reloaded(reloads, enb.items, since) ||
            is_reloaded(reloads, &(SbcPlace){ 0 }, since) || sbc_doubt(trace, &claim, &doubt))
            continue;
        first = count++ ? first : restart;
    }
    if (!first)
        return;
    SbcFinding finding = {
        .id = "protocol.reload.missing",
        .says = "After a restart the CBC sends the running alert again",
        .expected = sbc_message_spec(SBC_START_REQUEST)->name,
        .actual = count == 1 ? "none"
                             : sbc_arena_printf(checker->sheet->arena,
                                                "none, nor after %zu more restarts", count - 1),
        .source = "TS 29.168 4.3.3E.2",
        .frames = { sbc_frame(first), sbc_frame(alert->start) },
        .result = SBC_WARN,
        .topic = SBC_ABOUT_MISSING,
        .party = SBC_CBC,
    };
    sbc_sheet_add(checker->sheet, NULL, &finding);
}
