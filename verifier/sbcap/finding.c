#include "sbcap/finding.h"

#include <glib.h>

const char *sbc_result_name(SbcResult result)
{
    static const char *const names[] = { "pass",      "inconclusive", "fail",   "warn",
                                         "unchecked", "manual",       "waived", "note" };
    G_STATIC_ASSERT(G_N_ELEMENTS(names) == SBC_RESULT_LIMIT);
    return names[result];
}
