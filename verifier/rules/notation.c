#include "rules/notation.h"

#include "cbs/meaning.h"
#include "sbcap/message.h"

#include <math.h>

const char *sbc_number_name(unsigned value, SbcNotation notation)
{
    static const char *const errors[] = { "not-understood", "missing", "another error" };
    switch (notation) {
    case SBC_NOTATION_TRUTH:
        return value > 1 ? NULL : value ? "yes" : "no";
    case SBC_NOTATION_CAUSE:
        return sbc_cause_name(value);
    case SBC_NOTATION_CRITICALITY:
        return value <= SBC_CRITICALITY_INVALID ? sbc_criticality_name(value) : NULL;
    case SBC_NOTATION_ERROR:
        return value < G_N_ELEMENTS(errors) ? errors[value] : NULL;
    case SBC_NOTATION_IE:
        return sbc_ie_name(value);
    default:
        return NULL;
    }
}

/* To the millisecond, with a point whatever the locale. */
static void append_decimal(GString *out, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_string_append(out,
                    g_ascii_formatd(digits, sizeof digits, "%.13g", round(number * 1e3) / 1e3));
}

void sbc_number_append(GString *out, double number, SbcNotation notation)
{
    bool whole = number >= 0 && number <= UINT32_MAX && number == floor(number);
    unsigned value = whole ? (unsigned)number : 0;
    const char *name = whole ? sbc_number_name(value, notation) : NULL;

    static const struct {
        const char *before, *after;
    } units[SBC_NOTATION_TRUTH + 1] = {
        [SBC_NOTATION_PAGES] = { .after = "page" },
        [SBC_NOTATION_BROADCASTS] = { .after = "broadcast" },
        [SBC_NOTATION_ITEMS] = { .after = "item" },
        [SBC_NOTATION_CODE] = { .before = "message code" },
        [SBC_NOTATION_UPDATE] = { .before = "update number" },
    };
    if (units[notation].before)
        g_string_append_printf(out, "%s ", units[notation].before);
    if (name && notation == SBC_NOTATION_CAUSE)
        g_string_append_printf(out, "%s (%u)", name, value);
    else if (name)
        g_string_append(out, name);
    else if (whole && notation == SBC_NOTATION_IE)
        g_string_append_printf(out, "IE %u", value);
    else if (whole && (notation == SBC_NOTATION_HEX || notation == SBC_NOTATION_OCTET))
        g_string_append_printf(out, "0x%0*x", notation == SBC_NOTATION_HEX ? 4 : 2, value);
    else if (whole && notation == SBC_NOTATION_REFERENCE)
        g_string_append_printf(out, "%u/0x%04x", value >> 16, value & 0xffff);
    else if (whole && notation == SBC_NOTATION_SCOPE && value < 4)
        g_string_append_printf(out, "scope %u (%s)", value, sbc_scope_name(value));
    else
        append_decimal(out, number);
    if (notation == SBC_NOTATION_SECONDS)
        g_string_append(out, " s");
    if (units[notation].after)
        g_string_append_printf(out, " %s%s", units[notation].after, number == 1 ? "" : "s");
}

void sbc_numbers_append(GString *out, SbcNumbers numbers, SbcNotation notation)
{
    for (size_t i = 0; i < numbers.count; i++) {
        g_string_append(out, i ? ", " : "");
        size_t first = i;
        while ((notation == SBC_NOTATION_DECIMAL || notation == SBC_NOTATION_PAGES) &&
               i + 1 < numbers.count && numbers.items[i + 1] == numbers.items[i] + 1)
            i++;
        if (i > first)
            g_string_append_printf(out, "%" G_GUINT64_FORMAT "-", numbers.items[first]);
        sbc_number_append(out, (double)numbers.items[i], notation);
    }
}
