#include "cbe/demand.h"

#include "expr/phrase.h"

SbcCbeDemand *sbc_demand(SbcCbe *cbe, const SbcEvent *request, SbcFinding finding)
{
    SbcCbeDemands *demands = request ? &cbe->of_events[request->position] : &cbe->of_capture;
    SbcCbeDemand *demand = sbc_arena_array(cbe->arena, SbcCbeDemand, 1);
    demand->finding = finding;
    demand->finding.frames[0] = sbc_frame(request);
    demand->finding.party = SBC_CBC;
    cbe->has_failure |= finding.result == SBC_FAIL;
    if (finding.result == SBC_PASS)
        demand->finding.advice = NULL;
    *(demands->last ? &demands->last->next : &demands->first) = demand;
    return demands->last = demand;
}

void sbc_settle(SbcCbe *cbe, const SbcEvent *request, SbcSettingKey key)
{
    SbcEvents copies = request->burst->events;
    for (size_t i = 0; i < copies.count; i++)
        cbe->of_events[copies.items[i]->position].settled |= 1U << key;
}

SbcClaim sbc_claim_no_request(const SbcEvent *cause, const SbcPair *pair, SbcTime from,
                              SbcTime until)
{
    SbcClaim claim = { cause, pair ? pair : cause->pair, SBC_CBC, MAX(until - cause->time, 0), from,
                       until };
    const GPtrArray *pairs = cause->pair->of_cbc;
    for (guint i = 0; !pair && i < pairs->len; i++) {
        if (sbc_find_loss(pairs->pdata[i], SBC_CBC, from, until))
            claim.pair = pairs->pdata[i];
    }
    return claim;
}

const char *sbc_cap_place(SbcCbe *cbe, const SbcCapMessage *message, unsigned line)
{
    return sbc_arena_printf(cbe->arena, "%s:%u", message->path, line);
}

const char *sbc_cap_event_words(SbcCbe *cbe, const SbcCapEvent *event)
{
    const char *words = sbc_arena_printf(
        cbe->arena, "the %s in %s", sbc_cap_type_name(event->message->type), event->message->path);
    SbcTime first = cbe->trace->topology->first_time;
    if (event->time == SBC_NEVER || event->time < first)
        return words;
    return sbc_arena_printf(cbe->arena, "%s (at %s)", words,
                            sbc_phrase_duration(cbe->arena, event->time - first));
}

const char *sbc_cells_words(SbcCbe *cbe, SbcSet cells)
{
    g_autoptr(GString) words = g_string_new(NULL);
    sbc_network_append_cells(words, cbe->trace->settings->network, cells);
    return sbc_arena_strdup(cbe->arena, words->str);
}
