#include "judge/check_ids.h"

#include "base/error.h"
#include "cbe/cbe.h"
#include "judge/s1ap.h"
#include "sbcap/faults.h"

/* Those that this folder and campaign/ give. A test finds any that is missing here. */
static const char *const own_ids[] = {
    "capture.clock",
    "capture.complete",
    "capture.conflict",
    "capture.cut-short",
    "capture.limit",
    "capture.loss",
    "capture.named-otherwise",
    "capture.no-messages",
    "capture.other-alert",
    "capture.plan",
    "capture.rival",
    "capture.satisfies",
    "capture.saved-result",
    "capture.set-aside",
    "capture.stray",
    "capture.unread",
    "protocol.Broadcast-Cancelled-Area-List.tai",
    "protocol.Broadcast-Scheduled-Area-List.tai",
    "protocol.Cause.refused",
    "protocol.Data-Coding-Scheme.copy",
    "protocol.Error-Indication.unexpected",
    "protocol.Extended-Repetition-Period.copy",
    "protocol.Global-ENB-ID.reload",
    "protocol.Message-Identifier.echo",
    "protocol.Number-of-Broadcasts-Requested.copy",
    "protocol.Repetition-Period.copy",
    "protocol.Repetition-Period.reload",
    "protocol.Serial-Number.echo",
    "protocol.Serial-Number.scope",
    "protocol.Warning-Message-Content.changed",
    "protocol.Warning-Message-Content.copy",
    "protocol.indication.late",
    "protocol.indication.missing",
    "protocol.message.well-formed",
    "protocol.ppid",
    "protocol.reload.missing",
    "protocol.request.owed",
    "protocol.response.late",
    "protocol.response.missing",
    "protocol.response.unasked",
    NULL,
};

bool sbc_check_exists(const SbcRules *rules, const char *check_id, GError **error)
{
    const char *const *lists[] = { own_ids, sbc_fault_checks(), sbc_cbe_checks() };
    SbcNearest nearest = sbc_nearest_to(check_id);
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        for (const char *const *id = lists[i]; *id; id++) {
            if (g_str_equal(*id, check_id))
                return true;
            sbc_nearest_offer(&nearest, *id);
        }
    }
    g_autoptr(SbcArena) arena = sbc_arena_new();
    if (sbc_rules_have_check(rules, check_id, &nearest) ||
        sbc_is_s1ap_check(check_id, arena, &nearest))
        return true;
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    return sbc_fail(error, "no check is called \"%s\"%s", check_id, suggestion);
}
