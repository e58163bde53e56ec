#include "cbs/meaning.h"

const char *sbc_scope_name(unsigned scope)
{
    static const char *const names[] = {
        "cell wide, immediate",
        "PLMN wide",
        "tracking area wide",
        "cell wide",
    };
    return names[scope & 3];
}

/* The alerts that have an identifier for the local language and one for additional languages. */
#define BOTH(name) name, name ", additional language"

static const struct {
    uint16_t local;
    uint16_t additional;
    const char *local_name;
    const char *additional_name;
} twins[] = {
    { 4370, 4383, BOTH("presidential / EU-Alert level 1") },
    { 4371, 4384, BOTH("extreme / EU-Alert level 2") },
    { 4372, 4385, BOTH("extreme / EU-Alert level 2") },
    { 4373, 4386, BOTH("severe / EU-Alert level 3") },
    { 4374, 4387, BOTH("severe / EU-Alert level 3") },
    { 4375, 4388, BOTH("severe / EU-Alert level 3") },
    { 4376, 4389, BOTH("severe / EU-Alert level 3") },
    { 4377, 4390, BOTH("severe / EU-Alert level 3") },
    { 4378, 4391, BOTH("severe / EU-Alert level 3") },
    { 4379, 4392, BOTH("child abduction / EU-Amber") },
    { 4380, 4393, BOTH("monthly test") },
    { 4381, 4394, BOTH("exercise") },
    { 4382, 4395, BOTH("operator defined") },
    { 4396, 4397, BOTH("public safety / EU-Alert level 4") },
    { 4398, 4399, BOTH("state or local test") },
};

/* The rest of TS 23.041 9.4.1.2.2. Each row starts after the one before it. */
static const struct {
    uint16_t last;
    SbcIdentifier meaning;
} ranges[] = {
    { 999, { .name = "allocated by the GSMA" } },
    { 1003, { .name = "location services" } },
    { 4095, { .name = "reserved", .forbidden = true } },
    { 4351, { .name = "SIM data download" } },
    { 4352, { .name = "ETWS earthquake", .etws = true } },
    { 4353, { .name = "ETWS tsunami", .etws = true } },
    { 4354, { .name = "ETWS earthquake and tsunami", .etws = true } },
    { 4355, { .name = "ETWS test", .etws = true } },
    { 4356, { .name = "ETWS other emergency", .etws = true } },
    { 4359, { .name = "ETWS, for future use", .etws = true } },
    { 4399, { .name = "reserved for public warning", .forbidden = true } },
    { 4400, { .name = "geo-fencing trigger" } },
    { 4410, { .name = "for devices without a user interface" } },
    { 4411, { .name = "test for devices without a user interface" } },
    { 4421, { .name = "ETWS for devices without a user interface", .etws = true } },
    { 4422, { .name = "ETWS test for devices without a user interface", .etws = true } },
    { 6399, { .name = "reserved for public warning", .forbidden = true } },
    { 6400, { .name = "EU-Info" } },
    { 40959, { .name = "reserved", .forbidden = true } },
    { 45055, { .name = "operator specific" } },
    { 65535, { .name = "reserved", .forbidden = true } },
};

SbcIdentifier sbc_identifier(unsigned identifier)
{
    for (size_t i = 0; i < G_N_ELEMENTS(twins); i++) {
        if (identifier == twins[i].local)
            return (SbcIdentifier){ twins[i].local_name, .counterpart = twins[i].additional };
        if (identifier == twins[i].additional)
            return (SbcIdentifier){ twins[i].additional_name, .additional = true,
                                    .counterpart = twins[i].local };
    }
    size_t row = 0;
    while (row + 1 < G_N_ELEMENTS(ranges) && identifier > ranges[row].last)
        row++;
    return ranges[row].meaning;
}

const char *sbc_warning_type_name(unsigned warning_type)
{
    static const char *const names[] = {
        "earthquake", "tsunami", "earthquake and tsunami", "test", "other",
    };
    unsigned type = warning_type >> 9;
    return type < G_N_ELEMENTS(names) ? names[type] : NULL;
}

void sbc_timing_append(GString *out, uint32_t period, uint32_t broadcasts)
{
    if (broadcasts == 1)
        g_string_append(out, "once");
    else if (period == 0 && broadcasts == 0)
        g_string_append(out, "no broadcast");
    else if (period == 0)
        g_string_append_printf(out, "%u times with no period (invalid)", broadcasts);
    else if (broadcasts == 0)
        g_string_append_printf(out, "every %u s until stopped", period);
    else
        g_string_append_printf(out, "every %u s, %u times", period, broadcasts);
}
