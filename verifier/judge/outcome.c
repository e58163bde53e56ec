#include "judge/outcome.h"

void sbc_headline_append(GString *out, SbcResult verdict, const unsigned counts[SBC_RESULT_LIMIT])
{
    static const struct {
        SbcResult result;
        const char *one, *several;
    } parts[] = {
        { SBC_FAIL, "failure", "failures" },         { SBC_INCONCLUSIVE, "undecided", "undecided" },
        { SBC_UNCHECKED, "unchecked", "unchecked" }, { SBC_WARN, "warning", "warnings" },
        { SBC_WAIVED, "waived", "waived" },          { SBC_MANUAL, "manual", "manual" },
    };
    for (const char *letter = sbc_result_name(verdict); *letter; letter++)
        g_string_append_c(out, g_ascii_toupper(*letter));
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        unsigned count = counts[parts[i].result];
        if (count)
            g_string_append_printf(out, ", %u %s", count,
                                   count == 1 ? parts[i].one : parts[i].several);
    }
}
