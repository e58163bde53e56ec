#include "sbcap/finding.h"

#include <glib.h>

int sbc_severity(SbcResult result)
{
    static const uint8_t severities[SBC_RESULT_LIMIT] = {
        [SBC_NOTE] = 1, [SBC_MANUAL] = 2,       [SBC_UNCHECKED] = 3, [SBC_WAIVED] = 4,
        [SBC_WARN] = 5, [SBC_INCONCLUSIVE] = 6, [SBC_FAIL] = 7,
    };
    return severities[result];
}

const char *sbc_result_name(SbcResult result)
{
    static const char *const names[] = { "pass",      "inconclusive", "fail",   "warn",
                                         "unchecked", "manual",       "waived", "note" };
    G_STATIC_ASSERT(G_N_ELEMENTS(names) == SBC_RESULT_LIMIT);
    return names[result];
}
