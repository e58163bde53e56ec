/* Puts what cbe/ has found on the sheet of the run that has the message. */
#include "judge/checker.h"

#include "expr/settings.h"

#include <string.h>

enum {
    /* The bits of `demands_taken`. A start's own demands, which steps take over, come first. */
    MOST_TAKEN = 64,
};

static const SbcCbeDemands *demands_on(const SbcChecker *checker, const SbcEvent *event)
{
    const SbcCbe *cbe = checker->judging->outcome.cbe;
    return cbe && event ? &cbe->of_events[event->position] : NULL;
}

const SbcCbeDemand *sbc_take_demand(SbcChecker *checker, const SbcCheck *check)
{
    const SbcCbeDemands *demands = demands_on(checker, checker->judging->scene.focus);
    const SbcCbeDemand *demand = demands ? demands->first : NULL;
    for (unsigned i = 0; demand && i < MOST_TAKEN; demand = demand->next, i++) {
        const char *dot = strrchr(check->label.id, '.');
        if (demand->step_check && demand->finding.ie == check->ie && dot &&
            g_str_equal(dot + 1, demand->step_check) && sbc_reads_setting(check->condition)) {
            checker->demands_taken |= UINT64_C(1) << i;
            return demand;
        }
    }
    return NULL;
}

bool sbc_check_demand(SbcChecker *checker, const SbcCheck *check, const SbcCbeDemand *demand)
{
    const SbcScene *scene = &checker->judging->scene;
    SbcFinding finding = sbc_finding_at(scene->focus, scene->self, demand->finding);
    finding.id = check->label.id;
    finding.source = check->label.source;
    bool failed = sbc_sheet_add(checker->sheet, scene->focus, &finding);
    checker->blamed |= failed ? SBC_BIT(finding.ie) : 0;
    return failed;
}

bool sbc_is_settled(const SbcChecker *checker, const SbcUnknown *unknown)
{
    const SbcCbeDemands *demands = demands_on(checker, sbc_scene_now(&checker->judging->scene));
    SbcSettingKey key = 0;
    return demands && sbc_lacks_setting(unknown, &key) && (demands->settled >> key & 1);
}

void sbc_check_demands(SbcChecker *checker, const SbcEvent *event, const SbcSlot *slot)
{
    const SbcCbe *cbe = checker->judging->outcome.cbe;
    if (!cbe)
        return;
    const SbcCbeDemand *demand = event ? demands_on(checker, event)->first : cbe->of_capture.first;
    for (unsigned i = 0; demand; demand = demand->next, i++) {
        SbcFinding finding = demand->finding;
        finding.step = slot ? slot->step->name : NULL;
        bool is_said = event && demand->step_check &&
                       ((checker->blamed & SBC_BIT(finding.ie)) ||
                        (i < MOST_TAKEN && checker->demands_taken >> i & 1));
        bool needs_evidence = finding.result == SBC_FAIL && demand->claim.cause;
        if (!is_said && (!needs_evidence || sbc_check_evidence(checker, &demand->claim, &finding)))
            sbc_sheet_add(checker->sheet, event, &finding);
    }
}
