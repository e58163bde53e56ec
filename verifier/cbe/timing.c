/* A start's period and number of broadcasts against its block. */
#include "cbe/demand.h"

#include "expr/phrase.h"
#include "settings/value.h"

#include <inttypes.h>
#include <math.h>

static void demand_period(SbcCbe *cbe, const SbcEvent *start, const SbcCapInfo *info)
{
    const char *name = cbe->trace->settings->cap_period;
    int64_t period = sbc_period(start->message);
    if (!name || period < 0)
        return;
    const SbcCapField *field = sbc_cap_info_field(info, name);
    const char *place = sbc_cap_place(cbe, info->message, field ? field->line : info->line);
    int64_t wanted = 0;
    SbcFinding finding = {
        .id = "cap.Repetition-Period.value",
        .says = "The period is the CAP message's",
        .result = SBC_UNCHECKED,
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_REPETITION_PERIOD,
    };
    if (field && sbc_parse_whole_seconds(field->value, G_MAXINT32, &wanted, NULL)) {
        finding.result = period == wanted ? SBC_PASS : SBC_FAIL;
        finding.expected =
            sbc_arena_printf(cbe->arena, "%" PRId64 " s, the %s in %s", wanted, field->name, place);
        finding.actual = sbc_arena_printf(cbe->arena, "%" PRId64 " s", period);
    } else {
        finding.actual = sbc_arena_printf(cbe->arena, "%s has no %s in whole seconds", place, name);
    }
    sbc_demand(cbe, start, finding);
    sbc_settle(cbe, start, SBC_SETTING_PERIOD);
    sbc_settle(cbe, start, SBC_SETTING_NEW_PERIOD);
}

static const char *expiry_place(SbcCbe *cbe, const SbcCapInfo *info)
{
    const SbcCapField *field = sbc_cap_find(info->fields, "expires");
    return sbc_cap_place(cbe, info->message, field ? field->line : info->line);
}

static void demand_continuity(SbcCbe *cbe, const SbcEvent *start, const SbcCapInfo *info,
                              int64_t broadcasts)
{
    bool expires = info->expires != SBC_NEVER;
    bool agrees = expires == (sbc_expiry(start) != SBC_NEVER);
    SbcFinding finding = {
        .id = "cap.Number-of-Broadcasts-Requested.continuous",
        .says = "The broadcast is continuous exactly when the CAP alert never expires",
        .expected =
            sbc_arena_printf(cbe->arena,
                             expires ? "a number above 0, for the expires in %s"
                                     : "0 (until stopped), as the block in %s has no expires",
                             expiry_place(cbe, info)),
        .actual =
            sbc_arena_printf(cbe->arena, "%" PRId64 "%s", broadcasts,
                             agrees || !expires ? "" : ", so the CBC must stop the alert itself"),
        .advice = expires ? NULL : "If the number comes from elsewhere, give -o broadcasts:NUMBER",
        .result = agrees    ? SBC_PASS
                  : expires ? SBC_WARN
                            : SBC_FAIL,
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED,
    };
    sbc_demand(cbe, start, finding)->step_check = "continuous";
}

/* A CBC may count from when the block begins, or from when it sends the start. */
static void demand_span(SbcCbe *cbe, const SbcEvent *start, const SbcCapInfo *info)
{
    double period = (double)sbc_period(start->message);
    double span = sbc_seconds(sbc_expiry(start) - start->time);
    double end = sbc_seconds(sbc_expiry(start));
    bool spans = fabs(span - sbc_seconds(info->expires - info->begins)) <= period ||
                 fabs(end - sbc_seconds(sbc_cap_time(cbe->trace->cap, info->expires))) <= period ||
                 fabs(end - sbc_seconds(info->expires)) <= period;
    SbcFinding finding = {
        .id = "cap.Number-of-Broadcasts-Requested.span",
        .says = "Period times number spans the time until the CAP alert expires",
        .expected = sbc_arena_printf(
            cbe->arena, "%s, give or take a period, until the expires in %s",
            sbc_phrase_duration(cbe->arena, info->expires - info->begins), expiry_place(cbe, info)),
        .actual = sbc_phrase_duration(cbe->arena, sbc_expiry(start) - start->time),
        .result = spans ? SBC_PASS : SBC_WARN,
        .topic = SBC_ABOUT_VALUE,
        .ie = SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED,
    };
    sbc_demand(cbe, start, finding)->step_check = "span";
}

void sbc_demand_timing(SbcCbe *cbe, const SbcEvent *start)
{
    const SbcSettings *settings = cbe->trace->settings;
    const SbcCapPairing *pairing = sbc_pairing_of(cbe->trace->cap, start);
    const SbcCapInfo *info = pairing->block->info;
    int64_t broadcasts = sbc_number(start->message, SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED);
    if (pairing->is_sequel)
        return;
    demand_period(cbe, start, info);
    if (broadcasts < 0 || sbc_period(start->message) < 0 || info->expires <= info->begins)
        return;
    bool is_given = settings->broadcasts != SBC_UNSET ||
                    (pairing->block->event->changes && settings->new_broadcasts != SBC_UNSET);
    if (info->expires != SBC_NEVER || !is_given)
        demand_continuity(cbe, start, info, broadcasts);
    if (info->expires != SBC_NEVER && sbc_expiry(start) != SBC_NEVER)
        demand_span(cbe, start, info);
    if (info->expires != SBC_NEVER || !is_given) {
        sbc_settle(cbe, start, SBC_SETTING_BROADCASTS);
        sbc_settle(cbe, start, SBC_SETTING_NEW_BROADCASTS);
    }
}
